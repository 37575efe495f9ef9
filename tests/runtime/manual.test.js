// The examples and tables of docs/algebra.md and docs/pga.md.

import { describe, expect, test } from "vitest";
import { decompile } from "../../compiler/decompile/decompile.js";
import { Budget } from "../../lang/limits/budget.js";
import * as algebra from "../../runtime/algebra.js";
import { writePga } from "../../runtime/pga/write.js";
import { asAssertions, codeBlocks as blocks, pageText } from "../support/pages.js";
import { readText, threadOf } from "../support/sequences.js";

const page = (name) => pageText(`docs/${name}.md`);

/** The cells of the table under a heading, without its head. */
function rows(text, heading) {
  const [table] = /(^\|.*\n)+/m.exec(text.slice(text.indexOf(`## ${heading}\n`)));
  const lines = table.trim().split("\n").slice(2);
  return lines.map((line) => line.split(/ *\| */).slice(1, -1));
}

describe("docs/algebra.md", () => {
  const text = page("algebra");

  test.each(blocks(text, "js"))("example %#", (code) => {
    expect.assertions(code.split("// →").length - 1);
    // oxlint-disable-next-line no-implied-eval
    new Function("modules", "expect", asAssertions(code))({ "pgac/algebra": algebra }, expect);
  });

  test("lists every export, and nothing else", () => {
    const cells = ["Instruction sequences", "Threads", "Services"].flatMap((heading) => rows(text, heading));
    const listed = cells.flatMap(([cell]) => [...cell.matchAll(/`(\w+)/g)].map(([, name]) => name));
    expect(new Set(listed)).toEqual(new Set(Object.keys(algebra)));
  });
});

describe("docs/pga.md", () => {
  const text = page("pga");
  const [copy, pasted, compiled] = blocks(text, "pga");
  const code = (cell) => cell.slice(1, -1);

  test("the files are read", () => {
    expect(String(algebra.sequence(pasted))).toBe("-in:1.get; #2; (out:1.set:1; !)*");
    const { sequence, header } = readText(compiled);
    expect([...writePga(sequence, header)].join("")).toBe(compiled);
    expect(decompile(threadOf(copy), undefined, new Budget())).toBe(blocks(text, "alg")[0]);
  });

  test.each(rows(text, "Repetition"))("%s", (_form, _meaning, example, same) => {
    expect(String(algebra.sequence(code(example)))).toBe(code(same));
  });

  test("every spelling of repetition is read", () => {
    for (const mark of rows(text, "Other spellings")[0][1].split(", "))
      expect(String(algebra.sequence(`(a)${code(mark)}`))).toBe("(a)*");
  });

  test.each(rows(text, "What is refused"))("%s is refused", (refused, message) => {
    expect(() => readText(code(refused))).toThrow(message);
  });
});
