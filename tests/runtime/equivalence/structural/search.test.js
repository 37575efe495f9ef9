import { describe, expect, test } from "vitest";
import { Budget } from "../../../../lang/limits/budget.js";
import { decideStructural } from "../../../../runtime/equivalence/structural/decide.js";
import { structuralFingerprint } from "../../../../runtime/equivalence/structural/fingerprint.js";
import { cfi, cubic, prism, relabelled, vertexCount } from "../../../support/graphs.js";
import { Random, SEED } from "../../../support/random.js";
import { threadOf } from "../../../support/sequences.js";
import { cycles, graphProgram, range } from "../../../support/shapes.js";
import { branch, copy, disguised, HALT, set, textOf } from "../../../support/statements.js";
import { cfiPair, cubicPair, parityPair, permutationPair, smallPair, unionPair } from "./cases.js";

test.each([
  ["cubic graphs", cubicPair, 60],
  ["unions of regular graphs", unionPair, 30],
  ["Cai-Fürer-Immerman graphs", cfiPair, 12],
  ["parity equations", parityPair, 12],
  ["permutations with inversions", permutationPair, 200],
  ["small programs", smallPair, 60],
])("%s get the verdict of brute force, however they are cut into blocks", (_, makePair, count) => {
  const random = new Random(SEED);
  const verdicts = new Set();
  for (let round = 0; round < count; round++) {
    const { threads, same } = makePair(random);
    const { verdict } = decideStructural(...threads, new Budget());
    expect(verdict, `round ${round}`).toBe(same ? "equivalent" : "different");
    const [own, other] = threads.map((thread) => structuralFingerprint(thread, new Budget()));
    if (same) expect(own).toBe(other);
    verdicts.add(verdict);
  }
  expect(verdicts.size).toBe(2);
});

describe("the effort, in passes over the threads, stays far below the number of registers", () => {
  const aux = (index) => `aux:${index + 1}`;
  const rotation = (count, by) => [
    ...range(count, (i) => set(aux(i), 0)),
    ...range(count, (i) => copy(aux(count + i), aux(i))),
    ...range(count, (i) => copy(aux((i + by) % count), aux(count + i))),
  ];
  const graphs = (random, one, other) =>
    [one, one, other].map((edges) => graphProgram(vertexCount(edges), relabelled(edges, random)));
  const twisted = (random, base) => graphs(random, cfi(base, 0), cfi(base, 1));
  const comparison = range(8, (bit) => {
    const other = `in:${bit + 11}`;
    return branch(`in:${bit + 1}`, [branch(other, [], [HALT])], [branch(other, [HALT])]);
  });
  const squares = (count) => range(count, () => 4);

  test.each([
    ["a rotation", () => [1, 3, 2].map((by) => rotation(400, by)), 60],
    ["a rotation inside an if", () => [1, 3, 2].map((by) => [branch("in:1", rotation(400, by))]), 60],
    [
      "a cubic graph behind a comparison",
      (random) =>
        graphs(random, cubic(400, random), cubic(400, random)).map((body) => [...comparison, ...body]),
      150,
    ],
    ["a cubic graph", (random) => graphs(random, cubic(400, random), cubic(400, random)), 150],
    ["many squares", (random) => graphs(random, cycles(squares(150)), cycles([...squares(148), 8])), 100],
    ["a twisted graph", (random) => twisted(random, cubic(30, random)), 400],
    ["a twisted prism", (random) => twisted(random, prism(20)), 200],
  ])("%s", (_, make, most) => {
    const [original, ...others] = make(new Random(SEED)).map((statements) => threadOf(textOf(statements)));
    const results = others.map((other) => decideStructural(original, other, new Budget()));
    expect(results.map(({ verdict }) => verdict)).toEqual(["equivalent", "different"]);
    for (const { counts } of results) expect(counts.effort).toBeLessThan(most);
  });
});

test("steers runs round the reads that block them, where only runs can give references", () => {
  const random = new Random(SEED);
  const aux = (index) => `aux:${(index % 28) + 1}`;
  const ring = range(14, (i) =>
    branch(aux(2 * i + 1), [set(aux(2 * i), 1), set(aux(2 * i), 0)], [branch(aux(2 * i + 2), [])]),
  );
  for (let round = 0; round < 10; round++) {
    const [a, b] = range(2, () => threadOf(textOf(disguised(ring, random))));
    const { verdict, counts } = decideStructural(a, b, new Budget({ timeout: 20 }));
    expect(verdict).toBe("equivalent");
    expect(counts.comparisons).toBeLessThan(50);
  }
});
