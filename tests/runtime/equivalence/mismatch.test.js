import fc from "fast-check";
import { expect, test } from "vitest";
import { Budget } from "../../../lang/limits/budget.js";
import { locateMismatch } from "../../../runtime/equivalence/mismatch/locate.js";
import { possibleParting, shortestParting } from "../../../runtime/equivalence/mismatch/lockstep.js";
import { falseReplyOf } from "../../../runtime/equivalence/mismatch/path.js";
import { decideStructural } from "../../../runtime/equivalence/structural/decide.js";
import { finiteThreads, threadOf } from "../../support/sequences.js";

function locate(a, b, options = {}) {
  const nameOf = (side, symbol) => [a, b][side].alphabet.numbers[symbol];
  return locateMismatch(
    a,
    b,
    { constantInputs: false, nameOf, namesAreNumbers: true, ...options },
    new Budget(),
  );
}

const actionOf = ({ path: { thread, nodes }, event }) =>
  thread.alphabet.actionText(thread.actions[nodes[event]]);

/** Walks the path from the root, and tells whether real registers could give its replies. */
function isPossible({ thread, nodes, replies, end }, inputs = new Map()) {
  const contents = new Map();
  let [node, possible] = [thread.root, true];
  replies.forEach((reply, event) => {
    expect(nodes[event]).toBe(node);
    const [focus, method] = thread.alphabet.actionText(thread.actions[node]).split(".");
    const store = focus.startsWith("in") ? inputs : contents;
    if (method !== "get") store.set(focus, Number(method.at(-1)));
    if (!store.has(focus)) store.set(focus, reply);
    possible &&= store.get(focus) === reply;
    node = (reply === 1 ? thread.onTrue : thread.onFalse)[node];
  });
  expect(node).toBe(end);
  return possible;
}

test("two different threads get a mismatch, alike in either order, whose paths are as possible as it says", () => {
  fc.assert(
    fc.property(finiteThreads(), finiteThreads(), (a, b) => {
      const [forward, backward] = [
        decideStructural(a, b, new Budget()),
        decideStructural(b, a, new Budget()),
      ];
      fc.pre(forward.verdict === "different");
      const { mismatch, paths, falseReply } = locate(a, b, { nearMiss: forward.nearMiss });
      expect(locate(b, a, { nearMiss: backward.nearMiss }).mismatch.kind).toBe(mismatch.kind);
      const inputs = new Map();
      expect(paths.every((path) => isPossible(path, inputs))).toBe(falseReply === undefined);
      if (mismatch.kind === "extra-action") expect(mismatch.counts[0]).toBeGreaterThan(mismatch.counts[1]);
    }),
    { numRuns: Number(process.env.RUNS ?? 500) },
  );
});

test("a renumbered and exchanged register is paired, so that the later difference is found", () => {
  const a = threadOf("+in:1.get; #3; aux:1.set:0; #2; aux:1.set:1; +aux:1.get; out:1.set:1; out:2.set:1; !");
  const b = threadOf("+in:1.get; #3; aux:7.set:1; #2; aux:7.set:0; -aux:7.get; out:1.set:1; out:2.set:0; !");
  expect(locate(a, b).mismatch.writes.map(actionOf).sort()).toEqual(["out:2.set:0", "out:2.set:1"]);
});

test("a given input shows a difference that few inputs do", () => {
  const key = "0110100110010110100101100110100110010110";
  const copy = (at) => `+in:${at}.get; #3; aux:${at}.set:0; #2; aux:${at}.set:1; `;
  const guard = (bit, at) => `${bit === "1" ? "-" : "+"}aux:${at}.get; !; `;
  const start = [copy, (at) => guard(key[at - 1], at)]
    .flatMap((part) => key.split("").map((_, at) => part(at + 1)))
    .join("");
  const [a, b] = [0, 1].map((bit) => threadOf(`${start}out:1.set:${bit}; !`));
  expect(locate(a, b).falseReply).toBeDefined();
  expect(locate(a, b, { bits: key })).toMatchObject({ mismatch: { kind: "different-value" } });
  expect(locate(a, b, { bits: key }).falseReply).toBeUndefined();
});

test("in lockstep, a possible parting is found behind a shorter impossible one, even in a loop", () => {
  const [a, b] = [0, 1].map((bit) =>
    threadOf(`(aux:1.set:1; -aux:1.get; out:1.set:${bit}; +in:1.get; out:2.set:${bit})*`),
  );
  const shortest = shortestParting(a, b, undefined, new Budget());
  expect(actionOf(falseReplyOf(shortest[0]).act)).toBe("aux:1.get");
  const [path] = possibleParting(shortest, new Budget());
  expect([isPossible(path), a.alphabet.actionText(a.actions[path.end])]).toEqual([true, "out:2.set:0"]);
});
