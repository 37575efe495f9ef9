// The pairs of tests/cases/explanations.txt, each of which says what its explanation should show.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { check, load } from "../../../compiler/index.js";

const text = readFileSync(new URL("../../cases/explanations.txt", import.meta.url), "utf8");
const CASES = text
  .split(/^=== /m)
  .slice(1)
  .map((entry) => {
    const [title, , ...lines] = entry.split("\n");
    return [title, ...lines.join("\n").split("---\n")];
  });

/** The kind, what the reason says, and places that are shown, as `a:LINE`. Those of one side are in order. */
const WANTED = {
  "a changed constant": ["different-value", /writes 0 to `c`/, ["a:3", "a:5", "b:3", "b:5"]],
  "an inserted line": ["extra-action", /b\.alg writes \d to `y`/, ["b:4"]],
  "a harmless edit before a bug": ["extra-action", /^an edit changes the results/, ["b:5", "b:3"]],
  "a wrong constant and a wrong rotation": [
    "different-operands",
    /^(?!.*(`before|rotate_right|std\/))/,
    ["a:4", "a:6", "b:4", "b:6"],
  ],
  "two readers exchanged": ["changed-order", /for `s` and then for `c`/, ["a:3", "a:4", "b:3", "b:4"]],
  "a flag in place of break": ["extra-action", /^an extra register: b\.alg writes 0 to `done`/, ["b:3"]],
  "two arms exchanged": ["extra-action", /reads `P\[0\]`/, ["a:11", "b:10"]],
  "a guard in place of break": [
    "extra-action",
    /b\.alg reads `y\[0\]` twice, and a\.alg reads it only once/,
    ["b:9"],
  ],
  "a line appended": ["extra-action", /b\.alg writes `u` twice/, ["b:5"]],
  "an assignment as an if": [
    "extra-action",
    /`a` is 0, a\.alg writes 0 to `z`, and b\.alg does not write it/,
    ["b:3"],
  ],
  "two ways to test for zero (.pga)": [
    "extra-action",
    /`in:1` is 1, a\.pga reads `in:2`, and b\.pga does not/,
    ["b:1"],
  ],
};

test.each(CASES)("%s", async (title, first, second) => {
  const extension = title.includes(".pga") ? "pga" : "alg";
  const [a, b] = [load(first, { path: `a.${extension}` }), load(second, { path: `b.${extension}` })];
  const [kind, reason, places] = WANTED[title];
  for (const result of [await check(a, b), await check(b, a)]) {
    expect(result.difference.kind).toBe(kind);
    expect(result.reason).toMatch(reason);
    const shown = new Set(result.difference.places.map(({ file, line }) => `${file[0]}:${line}`));
    expect(
      [...shown].filter((place) => places.includes(place)).sort((x, y) => x[0].localeCompare(y[0])),
    ).toEqual(places);
  }
});
