import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Budget } from "../../../lang/limits/budget.js";
import {
  D,
  depth,
  equal,
  extract,
  instructionAt,
  leastSteps,
  parts,
  postconditional,
  prefix,
  S,
  sequence,
  solve,
} from "../../../runtime/algebra.js";
import { Alphabet } from "../../../runtime/alphabet.js";
import { instructionSpan } from "../../../runtime/pga/read.js";
import { behaviourOf } from "../../../runtime/services/behaviour.js";
import {
  registerCounts,
  whyNotRegisterSequence,
  whyNotRegisterThread,
} from "../../../runtime/threads/registers.js";
import { ThreadBuilder } from "../../../runtime/threads/thread.js";
import {
  finiteTexts,
  instructionLists,
  sequenceOf,
  sequenceTexts,
  threadOf,
} from "../../support/sequences.js";

const small = { actions: ["a", "b"], maxLength: 14 };
const terms = sequenceTexts(small);

/** The number of classes of nodes that behave alike, by naive refinement. */
function distinctNodes({ actions, onTrue, onFalse }) {
  let classes = Array.from(actions, (action, node) => (node < 2 ? -1 - node : action));
  for (let round = 0; round < actions.length; round++) {
    const keys = classes.map((own, node) =>
      node < 2 ? node : `${own} ${classes[onTrue[node]]} ${classes[onFalse[node]]}`,
    );
    classes = keys.map((key) => keys.indexOf(key));
  }
  return new Set(classes).size;
}

describe("thread extraction", () => {
  const singles = instructionLists({ ...small, maxLength: 1 }).map(String);

  test("follows its axioms", () => {
    fc.assert(
      fc.property(terms, singles, fc.nat(5), (x, u, l) => {
        const axioms = [
          ["a", prefix("a", D)],
          [`a; ${x}`, prefix("a", extract(x))],
          ["+a", prefix("a", D)],
          [`+a; ${x}`, postconditional(extract(x), "a", extract(`#2; ${x}`))],
          ["-a", prefix("a", D)],
          [`-a; ${x}`, postconditional(extract(`#2; ${x}`), "a", extract(x))],
          [`#${l}`, D],
          [`#0; ${x}`, D],
          [`#1; ${x}`, extract(x)],
          [`#${l + 2}; ${u}`, D],
          [`#${l + 2}; ${u}; ${x}`, extract(`#${l + 1}; ${x}`)],
          ["!", S],
          [`!; ${x}`, S],
        ];
        for (const [text, thread] of axioms) expect(equal(extract(text), thread), text).toBe(true);
      }),
      { numRuns: 300 },
    );
  });

  test.each([
    ["(#1)*", "D"],
    ["#3; (a; #1)*", "a ∘ T0"],
    ["#3; (a; #2)*", "a ∘ D"],
    ["#2; (a; #2)*", "D"],
    ["(#10000000000000000000000; !; a)*", "S"],
    ["(#10000000000000000000001; !; a; #0; #0)*", "S"],
    ["#10000000000000000000000; !", "D"],
    ["#4294967297; !", "D"],
    ["+a; \\#1; !", "T0 ⊴ a ⊵ S"],
    ["+a; \\#2; #1", "a ∘ D"],
    ["a; \\#0", "a ∘ D"],
  ])("of %s is %s", (text, expected) => expect(String(extract(text))).toBe(`T0 = ${expected}`));

  test("gives the actions that executing the sequence gives", () => {
    fc.assert(
      fc.property(terms, fc.array(fc.boolean(), { minLength: 25 }), (text, replies) => {
        const x = sequence(text);
        const { alphabet, actions, onTrue, onFalse, root } = threadOf(text);
        let [n, node] = [1, root];
        for (const reply of replies) {
          for (let jumps = 0; jumps < 20 && instructionAt(x, n)[0] === "#"; jumps++)
            n += Number(instructionAt(x, n).slice(1));
          const instruction = instructionAt(x, n);
          if (/[#!]/.test(instruction)) {
            expect(node).toBe(instruction === "!" ? 1 : 0);
            return;
          }
          expect(alphabet.actionText(actions[node])).toBe(instruction.at(-1));
          n += instruction[0] === (reply ? "-" : "+") ? 2 : 1;
          node = (reply ? onTrue : onFalse)[node];
        }
      }),
      { numRuns: 300 },
    );
  });

  test("has one node for each distinct subthread, and is finite exactly when it has no cycle", () => {
    fc.assert(
      fc.property(fc.oneof(terms, sequenceTexts({ actions: ["a"], maxLength: 30 })), (text) => {
        const thread = threadOf(text);
        expect(distinctNodes(thread)).toBe(thread.actions.length);
        let frontier = [thread.root];
        const reached = new Set([0, 1]);
        for (let round = 0; round < thread.actions.length; round++) {
          for (const node of frontier) reached.add(node);
          frontier = [
            ...new Set(
              frontier.flatMap((node) => (node < 2 ? [] : [thread.onTrue[node], thread.onFalse[node]])),
            ),
          ];
        }
        expect(reached.size).toBe(thread.actions.length);
        expect(thread.finite).toBe(frontier.length === 0);
      }),
      { numRuns: 1000 },
    );
  });

  test("copes with long chains and long cycles", () => {
    expect(depth(extract("(a)^300000; !"))).toBe(300_000);
    expect(depth(extract("((a)^300000; !)*"))).toBe(300_000);
    expect(threadOf("(((a)^100000; b)^2)*").actions).toHaveLength(100_003);
  });

  test.each(["(a)^5000; !", "((a)^4999; b)*"])("of %s meets the limit on states exactly", (text) => {
    expect(leastSteps(extract(text, { limits: { states: 5000 } }))).toBeGreaterThanOrEqual(5000);
    expect(() => extract(text, { limits: { states: 4999 } })).toThrow("limit of 4,999 states");
  });

  test("a limit names the instruction that passes it", () => {
    const source = { path: "x.pga", text: "a; (b; c; d)*" };
    const budget = new Budget({ limits: { states: 2 } });
    const spanOf = (origin) => instructionSpan(source, origin);
    expect(() => behaviourOf(sequenceOf(source.text), { services: [] }, budget, spanOf)).toThrow(
      "x.pga:1:8: error",
    );
  });

  test("never points at dead code", () => {
    expect(threadOf("a; !; a; !").origins[2]).toBe(0);
  });

  test("shares the many parents of one node", () => {
    const builder = new ThreadBuilder(new Alphabet());
    const build = () => Array.from({ length: 500 }, (_, action) => builder.node(action, 1, 0, 0));
    const nodes = build();
    expect(new Set(nodes).size).toBe(500);
    expect(build()).toEqual(nodes);
  });
});

describe("threads", () => {
  test("depth and least steps follow their equations, and `parts` undoes composition", () => {
    expect([depth(S), depth(D), leastSteps(S), leastSteps(D), parts(S)]).toEqual([0, 0, 0, 0, undefined]);
    const threads = fc.oneof(finiteTexts(small), terms).map(extract);
    fc.assert(
      fc.property(threads, threads, (x, y) => {
        const composed = postconditional(x, "a", y);
        expect(depth(composed)).toBe(Math.max(depth(x), depth(y)) + 1);
        expect(leastSteps(composed)).toBe(Math.min(leastSteps(x), leastSteps(y)) + 1);
        const { action, onTrue, onFalse } = parts(composed);
        expect([action, String(onTrue), String(onFalse)]).toEqual(["a", String(x), String(y)]);
      }),
    );
  });

  test("recursion equations have one solution", () => {
    const x = solve({ X: ["Y", "a", "S"], Y: ["X", "a", "S"], unused: ["D", "b", "D"] }, "X");
    expect(equal(x, extract("(-a; !)*"))).toBe(true);
    expect([depth(x), leastSteps(x), leastSteps(extract("a*"))]).toEqual([Infinity, 1, Infinity]);
    expect(() => solve({ X: ["constructor", "a", "S"] }, "X")).toThrow("`constructor` has no equation");
    expect(() => prefix("+a", S)).toThrow("not a basic action");
    expect(() => depth("a; !")).toThrow("expected a thread");
  });
});

describe("register programs", () => {
  test.each([
    ["in:1.get; f.m; !", 10, "`f.m` is not `get`"],
    ["in:1.set:0; a", 0, "writes an input register"],
    ["+out:1.get; !", 0, "reads an output register"],
    ["+in:1.get; !; (aux:1.get)*", 15, "the thread is infinite: `aux:1.get`"],
  ])("%s is none", (text, origin, message) => {
    expect(whyNotRegisterThread(threadOf(text))).toEqual({
      origin,
      message: expect.stringContaining(message),
    });
  });

  test("dead code counts for a sequence and not for its thread", () => {
    const text = "(in:3.get; aux:7.get; out:2.set:1; !; in:9.get; a)*";
    expect(whyNotRegisterThread(threadOf(text))).toBeUndefined();
    expect(whyNotRegisterSequence(sequenceOf(text)).origin).toBe(text.lastIndexOf("a"));
    expect(registerCounts(threadOf(text))).toEqual({ inputs: 3, outputs: 2, aux: 1 });
    expect(registerCounts(sequenceOf(text)).inputs).toBe(9);
  });
});
