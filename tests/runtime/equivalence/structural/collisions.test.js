// With a tiny prime, weights collide and sums of paths are 0 all the time. That may cost time, but never a verdict.

import { expect, test, vi } from "vitest";
import { Budget } from "../../../../lang/limits/budget.js";
import { decideStructural } from "../../../../runtime/equivalence/structural/decide.js";
import { Random, SEED } from "../../../support/random.js";
import { cubicPair, permutationPair } from "./cases.js";

const PATH = "../../../../runtime/equivalence/structural/modular.js";

vi.mock("../../../../runtime/equivalence/structural/modular.js", () => {
  const PRIME = 31;
  return {
    reduced: (value) => value % PRIME,
    residueOf: (hash) => ((hash >>> 8) % (PRIME - 1)) + 1,
    reciprocal: (residue) => [...Array(PRIME).keys()].find((other) => (other * residue) % PRIME === 1),
    negated: (residue) => PRIME - residue,
  };
});

test.each([
  ["cubic graphs", cubicPair, 50],
  ["permutations", permutationPair, 200],
])("%s", (_, makePair, count) => {
  const random = new Random(SEED);
  for (let round = 0; round < count; round++) {
    const { threads, same } = makePair(random);
    const { verdict } = decideStructural(...threads, new Budget());
    expect(verdict, `round ${round}`).toBe(same ? "equivalent" : "different");
  }
});

test("the real arithmetic is exact up to the largest sums", async () => {
  const { negated, reciprocal, reduced } = await vi.importActual(PATH);
  const [prime, random] = [negated(0), new Random(SEED)];
  for (let round = 0; round < 2000; round++) {
    const multiple = prime * random.below(2 ** 26);
    for (const value of [multiple, multiple + 1, multiple + prime - 1, multiple + random.below(prime)])
      expect(reduced(value)).toBe(value % prime);
    const residue = round < 2 ? [1, prime - 1][round] : 1 + random.below(prime - 1);
    expect((reciprocal(residue) * residue) % prime).toBe(1);
  }
});
