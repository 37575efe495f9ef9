// Runs the examples of docs/language.md and docs/words.md. One that is followed by a `text` block must give that diagnostic.
// Any other must compile without a warning, and compute what its `… gives …` comments say.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { lower, projectFlat } from "../../compiler/program/compile.js";
import { Budget } from "../../lang/limits/budget.js";
import { renderDiagnostic } from "../../lang/diagnostics/render.js";
import { formatSource } from "../../lang/format/format.js";
import { RESERVED_WORDS } from "../../lang/syntax/scanner.js";
import { bitCount } from "../../runtime/pga/header.js";
import { runSequence } from "../../runtime/services/run.js";
import { diagnosticsFrom, sourceOf } from "./support.js";

const manual = ["language", "words"]
  .map((page) => readFileSync(new URL(`../../docs/${page}.md`, import.meta.url), "utf8"))
  .join("\n");
const examples = [...manual.matchAll(/```alg\n([^`]*(?:`[^`]+)*)```\n(?:\n```text\n([^]*?)\n```)?/g)].map(
  ([, text, message]) => ({ text, message }),
);

const compile = (text) => projectFlat(lower(sourceOf(text), { budget: new Budget() }), new Budget());

function bitsOf(ports, assignments) {
  const values = Object.fromEntries(assignments.split(" ").map((assignment) => assignment.split("=")));
  return ports.flatMap(({ name, width }) =>
    Array.from({ length: width }, (_, index) => (Number(values[name]) >> index) & 1),
  );
}

test("every example is found", () => {
  expect(examples).toHaveLength(manual.split("```alg").length - 1);
});

test.each(examples.filter(({ message }) => !message))(
  "example %# computes what it says",
  async ({ text }) => {
    const { sequence, header, warnings } = compile(text);
    const { inputs, outputs } = header.ports;
    const runs = [...text.matchAll(/^\/\/ (.*) gives (.*)$/gm)];
    expect(warnings).toEqual([]);
    expect(runs).not.toEqual([]);
    for (const [, given, wanted] of runs) {
      const run = runSequence(
        sequence,
        { inputs: bitsOf(inputs, given), outputCount: bitCount(outputs) },
        new Budget(),
      );
      expect(run.outcome === "inaction" ? "inaction" : [...run.outputs]).toEqual(
        wanted === "inaction" ? wanted : bitsOf(outputs, wanted),
      );
    }
    expect(await formatSource(sourceOf(text))).toBe(text);
  },
);

test.each(examples.filter(({ message }) => message))(
  "example %# gives its diagnostic",
  ({ text, message }) => {
    let warnings = [];
    const errors = diagnosticsFrom(() => ({ warnings } = compile(text)));
    expect(
      renderDiagnostic([...errors, ...warnings][0])
        .slice(0, message.length + 1)
        .trimEnd(),
    ).toBe(message);
  },
);

test("the manual has the reserved words of the code", () => {
  expect(manual.replaceAll("\n  ", " ")).toContain(RESERVED_WORDS.map((word) => `\`${word}\``).join(" "));
});
