import { stripVTControlCharacters } from "node:util";
import { expect, test } from "vitest";
import { nearestName } from "../../../lang/diagnostics/nearest.js";
import { renderDiagnostic, renderExcerpt } from "../../../lang/diagnostics/render.js";
import { sourceOf } from "../support.js";

function spanOf(text, part) {
  const start = text.indexOf(part);
  return { source: sourceOf(text), start, end: start + part.length };
}

test("a diagnostic has a headline, an excerpt, notes and a hint, and colour changes nothing else", () => {
  const text = "var t;\nz = t;\n";
  const notes = [{ message: "with i = 3" }, { message: "declared here", span: spanOf(text, "t") }];
  const diagnostic = {
    severity: "warning",
    message: "too early",
    span: spanOf(text, "z = t"),
    notes,
    hint: "wait",
  };
  expect(renderDiagnostic(diagnostic).split("\n")).toEqual([
    "main.alg:2:1: warning: too early",
    "    2 | z = t;",
    "      | ^^^^^",
    "  note: with i = 3",
    "  main.alg:1:5: note: declared here",
    "    1 | var t;",
    "      |     ^",
    "  hint: wait",
  ]);
  const coloured = renderDiagnostic(diagnostic, { colour: true });
  expect(coloured).toContain("\x1b[");
  expect(stripVTControlCharacters(coloured)).toBe(renderDiagnostic(diagnostic));
});

test.each([
  ["tabs", "\tx\t= y;", "y", "    x    = y;", "           ^"],
  ["wide characters", "進位 = 進;", "進;", "進位 = 進;", "       ^^^"],
  ["combining marks", "e\u0301 = y;", "y", "e\u0301 = y;", "    ^"],
  ["escapes", "\x1b[2J\u202e y", "y", "\ufffd[2J\ufffd y", "      ^"],
  ["a span over lines", "if a {\r\n}", "a {\r\n}", "if a {", "   ^^^"],
])("carets line up after %s", (_, text, part, shown, carets) => {
  expect(renderExcerpt(spanOf(text, part))).toBe(`    1 | ${shown}\n      | ${carets}`);
});

test("a very long line is shown as a window", () => {
  const [line, carets] = renderExcerpt(
    spanOf(`${"𝑥".repeat(50_000)}.HERE${"y".repeat(50_000)}`, "HERE"),
  ).split("\n");
  expect(line).toMatch(/^ {4}1 \| …𝑥{1,40}\.HEREy{1,120}…$/u);
  expect(carets.indexOf("^^^^")).toBe(Array.from(line).indexOf("H"));
});

test("a message cannot steer the terminal", () => {
  expect(renderDiagnostic({ severity: "error", message: "no \x1b[0m" })).toBe("error: no \ufffd[0m");
});

test.each([
  ["cary", "carry"],
  ["smu", "sum"],
  ["n", "N"],
  ["q", undefined],
  ["borrow", undefined],
])("the name nearest to %s is %s", (name, expected) => {
  expect(nearestName(name, ["a", "N", "sum", "carry"])).toBe(expected);
});
