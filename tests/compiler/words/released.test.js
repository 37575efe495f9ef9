// Programs of the release before words keep their threads, register numbers included.
// released.jsonl has the digest of each thread as commit 10c00e6 compiled it, and is never regenerated.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { textOf } from "../../examples/support.js";
import { flatOf, threadOf } from "../../support/compiling.js";
import { digestOf } from "./support.js";

const lines = readFileSync(new URL("released.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n");
const digest = (program) => digestOf(threadOf(flatOf(program)));

test.each(lines.map((line) => JSON.parse(line)))("$name", ({ path, text = textOf(path), files, thread }) => {
  expect(digest({ text, files })).toBe(thread);
});

test("a digest tells register numbers apart, and nothing but the thread", () => {
  const [first, renumbered, longer] = [
    "var s, t; s = 1;",
    "var t, s; s = 1;",
    "var s, t; if 1 { s = 1; }",
  ].map(digest);
  expect([first === renumbered, first === longer]).toEqual([false, true]);
});

test("a name of the user's is not made ambiguous by the library's signed procs", () => {
  const files = { "./own": "proc less_signed(z: bit) { z = 1; } proc shift_right_signed() {}" };
  const text =
    'import "std/compare"; import "std/bits"; import "./own"; output z; less_signed(z); shift_right_signed();';
  expect(digest({ text, files })).toBe(digest("output z; z = 1;"));
});
