// A short run of the fuzzers. `npm run fuzz` is the long one.

import { expect, test } from "vitest";
import { programSeeds } from "../support/programs.js";
import { fuzz } from "./cases.js";

test.each([
  ["values", 40, ["compiled", "refused as text", "refused in expansion"]],
  ["tokens", 80, ["compiled", "refused as text"]],
  ["sequences", 300, ["read", "refused as text"]],
  ["notations", 600, ["read", "refused as text"]],
])("mutated %s end in a right result or in diagnostics", (name, count, expected) => {
  expect(programSeeds(count).map((seed) => fuzz(name, seed))).toEqual(expect.arrayContaining(expected));
});
