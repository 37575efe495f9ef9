// The edits of tests/cases/edits.jsonl get their labels on their lines, alone and together.
// The programs are cut down to a few rounds here, and the benchmark has them at full size.

import { describe, expect, test } from "vitest";
import { caseLines, caseText } from "../../support/cases.js";
import { diffOf, edited } from "./support.js";

const CASES = caseLines("edits.jsonl").map(JSON.parse);
const LADDER = ["sa", "steps", "function", "nothing"];
const SMALLER = {
  "programs/sha256.alg": [
    ["t in 16..64", "t in 16..17"],
    ["t in 0..64", "t in 15..17"],
  ],
  "programs/keccak.alg": [["ROUNDS = 24", "ROUNDS = 1"]],
  "programs/aes.alg": [
    ["ROUNDS = 10", "ROUNDS = 2"],
    ["0..16 { sbox", "0..2 { sbox"],
    ["var t[128]", "var t[128] = s"],
  ],
  "programs/quicksort.alg": [
    ["N = 8", "N = 4"],
    ["W = 8", "W = 3"],
  ],
};

function linesOf(text, part) {
  const first = text.slice(0, text.indexOf(part)).split("\n").length;
  return part.split("\n").map((_, index) => first + index);
}

async function expectLabels(before, cases) {
  const after = edited(before, ...cases.map(({ find, replace }) => [find, replace]));
  const result = await diffOf(before, after);
  const inOrder = cases.toSorted((x, y) => before.indexOf(x.find) - before.indexOf(y.find));
  expect(result.edits.map(({ keeps }) => keeps)).toEqual(inOrder.map(({ keeps }) => keeps));
  expect(result.keeps).toBe(LADDER.findLast((rung) => cases.some(({ keeps }) => keeps === rung)));
  result.edits.forEach(({ keeps, a, b, counterexample, undecided }, index) => {
    expect(a.length * b.length).toBeGreaterThan(0);
    expect(linesOf(before, inOrder[index].find)).toEqual(expect.arrayContaining(a));
    expect(linesOf(after, inOrder[index].replace)).toEqual(expect.arrayContaining(b));
    expect(undecided).toEqual([]);
    if (keeps === "nothing") expect(counterexample.a.bits).not.toBe(counterexample.b.bits);
  });
}

describe.each(Object.keys(SMALLER))("%s", (path) => {
  const text = edited(caseText(path), ...SMALLER[path]);
  const cases = CASES.filter(({ program }) => program === path);

  test.each(cases)("$replace keeps $keeps", (one) => expectLabels(text, [one]));
  test("all at once", () => expectLabels(text, cases));
});
