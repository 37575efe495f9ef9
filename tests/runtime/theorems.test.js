// The paper's two theorems, with the left side decided by the checker and the right side by the algebra.

import fc from "fast-check";
import { expect, test } from "vitest";
import { Budget } from "../../lang/limits/budget.js";
import {
  apply,
  booleanRegister,
  compose,
  depth,
  exchange,
  extract,
  family,
  renumber,
  trackingUse,
  use,
} from "../../runtime/algebra.js";
import { compareBehaviour } from "../../runtime/equivalence/behavioural.js";
import { decideComputational } from "../../runtime/equivalence/computational.js";
import { decideStructural } from "../../runtime/equivalence/structural/decide.js";
import { instructionLists, threadOf } from "../support/sequences.js";

/** The contents of the two registers of a kind. */
const CONTENTS = ["00", "01", "10", "11"];

const registers = (kind, bits) =>
  family({
    [`${kind}:1`]: booleanRegister(bits[0] === "1"),
    [`${kind}:2`]: booleanRegister(bits[1] === "1"),
  });
const holds = (decide, x, y) => decide(threadOf(x), threadOf(y), new Budget()).verdict === "equivalent";

/** Y is X with two neighbours swapped, which may or may not keep the algorithm, and then with χ and ρ applied. */
const pairs = fc
  .tuple(instructionLists({ maxLength: 8, maxJump: 3 }), fc.nat(), fc.subarray([1, 2]), fc.boolean())
  .map(([instructions, choice, exchanged, isRenumbered]) => {
    const at = choice % instructions.length;
    const swapped = instructions.toSpliced(at, 2, ...instructions.slice(at, at + 2).reverse());
    const [x, y] = [instructions, swapped].map((list) => `${list.join("; ")}; !; !`);
    return [x, String(renumber(exchange(y, exchanged), isRenumbered ? { 1: 2, 2: 1 } : {}))];
  });

/** For each auxiliary content, the result and the number of steps on every input. */
function observations(text) {
  const [thread, outputs] = [extract(text), registers("out", "00")];
  const observe = (u) => {
    const result = [...apply(use(thread, u), outputs).values()].map(({ key }) => key);
    return `${result.join(" ")} in ${depth(trackingUse(trackingUse(thread, u), outputs))}`;
  };
  return CONTENTS.map((aux) =>
    CONTENTS.map((inputs) => observe(compose(registers("in", inputs), registers("aux", aux)))).join(", "),
  );
}

test("Theorem 1: ≅sa sequences give the same results in the same number of steps", () => {
  const seen = { beyondBehaviour: 0, unlike: 0 };
  fc.assert(
    fc.property(pairs, ([x, y]) => {
      const [ofX, ofY] = [x, y].map(observations);
      const isAlike = ofX.every((observation) => ofY.includes(observation));
      if (!isAlike) seen.unlike++;
      if (!holds(decideStructural, x, y)) return;
      expect(isAlike).toBe(true);
      if (!compareBehaviour(threadOf(x), threadOf(y), new Budget()).equivalent) seen.beyondBehaviour++;
    }),
    { numRuns: 200 },
  );
  expect(Math.min(seen.beyondBehaviour, seen.unlike)).toBeGreaterThan(10);
});

test("the converse of Theorem 1 fails", () => {
  const [x, y] = [0, 1].map((bit) => `aux:1.set:0; aux:1.set:${bit}; !`);
  expect(observations(x)).toEqual(observations(y));
  expect(holds(decideStructural, x, y)).toBe(false);
});

test("Theorem 2: ≅sa implies ≅sc, but what no input reaches counts for ≅sa alone", () => {
  const behindContradiction = (text, bit) => `+in:1.get; +in:1.get; #3; out:1.set:${bit}; !; ${text}`;
  let implications = 0;
  fc.assert(
    fc.property(pairs, ([x, y]) => {
      if (!holds(decideStructural, x, y)) return;
      implications++;
      expect(holds(decideComputational, x, y)).toBe(true);
      const guarded = [behindContradiction(x, 0), behindContradiction(y, 1)];
      expect([holds(decideStructural, ...guarded), holds(decideComputational, ...guarded)]).toEqual([
        false,
        true,
      ]);
    }),
    { numRuns: 200 },
  );
  expect(implications).toBeGreaterThan(50);
});
