import fc from "fast-check";
import { expect, test } from "vitest";
import { Budget } from "../../../lang/limits/budget.js";
import { compareBehaviour } from "../../../runtime/equivalence/behavioural.js";
import { sequenceTexts, threadOf } from "../../support/sequences.js";
import { caseLines } from "../../support/cases.js";

const compare = (x, y) => compareBehaviour(x, y, new Budget());
const head = (thread, node) => (node < 2 ? node : thread.alphabet.actionText(thread.actions[node]));

/** The length of a shortest path to a difference, by a search of all pairs of nodes. */
function distanceToDifference(x, y) {
  const distances = new Map([[`${x.root} ${y.root}`, 0]]);
  for (const [pair, distance] of distances) {
    const [i, j] = pair.split(" ").map(Number);
    if (head(x, i) !== head(y, j)) return distance;
    for (const next of i < 2 ? [] : [`${x.onTrue[i]} ${y.onTrue[j]}`, `${x.onFalse[i]} ${y.onFalse[j]}`]) {
      if (!distances.has(next)) distances.set(next, distance + 1);
    }
  }
  return undefined;
}

test("≡b agrees with the recorded verdicts", () => {
  const lines = caseLines("pairs.jsonl");
  const cases = lines.map((line) => JSON.parse(line));
  expect(cases.map(({ a, b }) => compare(threadOf(a), threadOf(b)).equivalent)).toEqual(
    cases.map(({ verdicts }) => verdicts.b),
  );
});

test("a difference comes with a shortest path to it, for infinite threads too", () => {
  const threads = sequenceTexts({ actions: ["a", "a", "a", "a", "b"], maxLength: 8 }).map(threadOf);
  fc.assert(
    fc.property(threads, threads, (x, y) => {
      const result = compare(x, y);
      expect(result.path?.replies.length).toBe(distanceToDifference(x, y));
      if (result.equivalent) return;
      for (const [thread, side] of [
        [x, "left"],
        [y, "right"],
      ]) {
        let node = thread.root;
        result.path.replies.forEach((reply, step) => {
          expect([node, head(thread, node)]).toEqual([
            result.path[side][step],
            x.alphabet.actionText(result.path.actions[step]),
          ]);
          node = (reply ? thread.onTrue : thread.onFalse)[node];
        });
        expect(node).toBe(result[side]);
      }
      expect(head(x, result.left)).not.toBe(head(y, result.right));
    }),
    { numRuns: 1500 },
  );
});

test("alphabets may differ in order and size, and threads may be deep", () => {
  expect(compare(threadOf("#3; c; b; (a; b)*"), threadOf("a; (b; a)*")).equivalent).toBe(true);
  expect(compare(threadOf("aux:9007199254740992.get"), threadOf("aux:9007199254740993.get")).equivalent).toBe(
    false,
  );
  expect(compare(threadOf("a*"), threadOf("((a)^200000; b)*")).path.replies).toHaveLength(200_000);
});
