import fc from "fast-check";
import { expect, test } from "vitest";
import { Budget } from "../../../lang/limits/budget.js";
import { equal, exchange, renumber } from "../../../runtime/algebra.js";
import { compareText } from "../../../runtime/equivalence/textual.js";
import { registerActions, sequenceOf, sequenceTexts } from "../../support/sequences.js";

const compare = (relation, x, y) => compareText(relation, sequenceOf(x), sequenceOf(y), new Budget());
const numberOf = (focus) => Number(focus.slice(4));

const SUBSETS = [[], [1], [2], [3], [1, 2], [1, 3], [2, 3], [1, 2, 3]];
const PERMUTATIONS = ["123", "132", "213", "231", "312", "321"].map(([a, b, c]) => ({ 1: +a, 2: +b, 3: +c }));

const RELATIONS = {
  x: {
    images: (x) => SUBSETS.map((subset) => exchange(x, subset)),
    byWitness: (x, mapping) =>
      exchange(
        x,
        mapping.filter(({ exchanged }) => exchanged).map(({ from }) => numberOf(from)),
      ),
  },
  r: {
    images: (x) => PERMUTATIONS.map((permutation) => renumber(x, permutation)),
    byWitness: (x, mapping) =>
      renumber(x, Object.fromEntries(mapping.map(({ from, to }) => [numberOf(from), numberOf(to)]))),
  },
};

test.each(["x", "r"])("≡%s agrees with trying every witness", (relation) => {
  const { images, byWitness } = RELATIONS[relation];
  const texts = sequenceTexts({ actions: registerActions({ inputs: 1, aux: 3, outputs: 1 }), maxLength: 7 });
  const edits = fc.constantFrom(
    ["", ""],
    ["", ""],
    ["+", "-"],
    ["set:0", "set:1"],
    ["aux:1", "aux:2"],
    ["+", ""],
    ["#1", "#2"],
    ["*", ""],
    [/^([^(]*)\((.*)\)/, "$1$2; ($2; $2)"],
  );
  const verdicts = fc.sample(fc.tuple(texts, fc.nat(5), edits), 600).map(([x, choice, edit]) => {
    const y = String(images(x)[choice]).replace(...edit);
    const result = compare(relation, x, y);
    expect(result.equivalent, `${x} against ${y}`).toBe(images(x).some((image) => equal(image, y)));
    expect(compare(relation, y, x).n).toBe(result.n);
    if (result.equivalent) expect(equal(byWitness(x, result.mapping), y)).toBe(true);
    return result.equivalent;
  });
  expect(verdicts.filter((verdict) => !verdict).length).toBeGreaterThan(60);
  expect(verdicts.filter(Boolean).length).toBeGreaterThan(60);
});

test("a plain get fixes no polarity", () => {
  expect(compare("x", "aux:1.get; aux:1.set:0", "aux:1.get; aux:1.set:1").mapping).toEqual([
    { from: "aux:1", to: "aux:1", exchanged: true },
  ]);
});

test.each([
  [
    "x",
    "aux:1.set:0; aux:1.set:0",
    "aux:1.set:0; aux:1.set:1",
    2,
    "need aux:1 exchanged, but instruction 1 needs it as it is",
  ],
  ["x", "+aux:1.set:0", "+aux:1.set:1", 1, "whether or not 0 and 1 are exchanged"],
  ["x", "aux:1.get", "aux:2.get", 1, "act on different registers"],
  ["x", "out:1.set:0", "out:1.set:1", 1, "differ in their method or their sign"],
  [
    "r",
    "aux:1.get; aux:2.get",
    "aux:3.get; aux:3.get",
    2,
    "pair aux:2 with aux:3, but instruction 1 pairs aux:1 with aux:3",
  ],
  ["r", "#10000000000000000000000", "#10000000000000000000001", 1, "are different instructions"],
  ["r", "!", "!; #0", 2, "different lengths, 1 and 2"],
  ["r", "(!)*", "!; !", 3, "different lengths, ω and 2"],
])("≡%s of %s and %s fails at instruction %i", (relation, x, y, n, reason) => {
  expect(compare(relation, x, y)).toMatchObject({
    equivalent: false,
    n,
    reason: expect.stringContaining(reason),
  });
});
