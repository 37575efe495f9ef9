// A library module is scanned without its bodies, and each body when it is needed. That must give the same tree.

import { expect, test } from "vitest";
import { STANDARD_LIBRARY } from "../../../compiler/generated/stdlib.js";
import { Budget } from "../../../lang/limits/budget.js";
import { ErrorList } from "../../../lang/diagnostics/errors.js";
import { parse, parseOrThrow } from "../../../lang/syntax/parser.js";
import { scan } from "../../../lang/syntax/scanner.js";
import { diagnosticsFrom, sourceOf } from "../support.js";

function parseOutline(source) {
  const errors = new ErrorList();
  const tree = parse(scan(source, { skipBodies: true }), { errors, budget: new Budget(), deferBodies: true });
  errors.throwIfAny();
  return tree;
}

const withoutSource = (tree) =>
  JSON.parse(JSON.stringify(tree, (key, value) => (key === "source" ? undefined : value)));

test.each([
  ...STANDARD_LIBRARY,
  ["braces in comments", "proc f() { // }\n /* {\n */ { größe = 1; } }\nproc g() {}\nconst k = 1;"],
])("%s", (_, text) => {
  const source = sourceOf(text);
  expect(withoutSource(parseOutline(source))).toEqual(
    withoutSource(parseOrThrow(scan(source), new Budget())),
  );
});

test("a body that is never closed is an error", () => {
  expect(diagnosticsFrom(() => parseOutline(sourceOf("proc f() { { }")))).toMatchObject([
    { message: "this `{` is never closed" },
  ]);
});
