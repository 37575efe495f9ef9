import { describe, expect, test } from "vitest";
import { renderDiagnostic } from "../../../lang/diagnostics/render.js";
import { Budget } from "../../../lang/limits/budget.js";
import { D, equal, extract, S, solve } from "../../../runtime/algebra.js";
import { wrapSequence } from "../../../runtime/opaque.js";
import { lowered } from "../../../runtime/pga/ladder.js";
import { instructionSpan, readPga } from "../../../runtime/pga/read.js";
import { JUMP } from "../../../runtime/pga/sequence.js";
import { sequenceText } from "../../../runtime/pga/write.js";
import { whyNotRegisterSequence } from "../../../runtime/threads/registers.js";
import { equationsOf } from "../../oracle/notations.js";
import { NOTATION_NAMES, randomListing } from "../../support/notations.js";
import { Random, SEED } from "../../support/random.js";

const read = (name, text) => readPga({ path: `test.${name}`, text }, new Budget(), name);
const threadIn = (name, text) => extract(wrapSequence(read(name, text).sequence));

describe.each(NOTATION_NAMES)("%s", (name) => {
  const random = new Random(SEED);
  const programs = Array.from({ length: 150 }, () => randomListing(name, random));

  test("each step down is a program of its notation, and behaves as the direct interpreter says", () => {
    for (const program of programs) {
      const text = program.join("; ");
      const [equations, start] = equationsOf(name, program);
      const expected = { S, D }[start] ?? solve(equations, start);
      const { listing } = read(name, text);
      expect(sequenceText(listing)).toBe(text);
      for (const lower of NOTATION_NAMES.slice(0, NOTATION_NAMES.indexOf(name) + 1)) {
        const projected = sequenceText(lowered(listing, lower, new Budget()));
        expect(equal(threadIn(lower, projected), expected), `${text} as ${projected}`).toBe(true);
      }
    }
  });

  test("each action points at the instruction that was written", () => {
    for (const program of programs) {
      const source = { path: "", text: program.join(";\n") };
      const { opcodes, origins } = readPga(source, new Budget(), name).sequence;
      const spans = Array.from(origins, (origin) => instructionSpan(source, origin));
      const texts = spans.map(({ start, end }) => source.text.slice(start, end));
      expect(program).toEqual(expect.arrayContaining(texts));
      expect(texts.filter((_, at) => opcodes[at] < JUMP)).toEqual(
        program.filter((text) => /[a-z]/.test(text)),
      );
    }
  });
});

test.each([
  ["pgldg", "£1; ♯♯ £ 01", "L1; ##L1"],
  [
    "pgldg",
    "L99999999999999999999; L1.get; ##L99999999999999999998",
    "L99999999999999999999; L1.get; ##L99999999999999999998",
  ],
  ["pglecw", "− a { *; {  *; * }; *}; +b {; } {; };", "-a{*; {*; *}; *}; +b{; }{; }"],
  ["pgld", "(a; ##1)^2", "a; ##1; a; ##1"],
])("%s: %s is read", (name, text, plain) => {
  expect(sequenceText(read(name, text).listing)).toBe(plain);
});

test("a jump of any length leaves the text", () => {
  for (const [name, jump] of [
    ["pglc", "#"],
    ["pglc", "\\#"],
    ["pgld", "##"],
  ])
    expect(String(threadIn(name, `a; ${jump}${"9".repeat(30)}; b`))).toBe(String(extract("a; !")));
});

const MISTAKES = [
  ...[
    "a; ##4",
    "##L0; L0",
    "£0; a",
    "+a{; b; }{; c; }",
    "+a{; {*; *}; }",
    "(a)*; ##1",
    "#1; ##1",
    "\\#\\#4",
    "#L0",
  ].map((text) => ["pga", text]),
  ...[
    "L0; a; !",
    "a; \\#2",
    "in:1.i/i; !",
    "aux:1.c/c",
    "out.1/1",
    "aux:1.com",
    "aux:1.set:T",
    "out.set:1",
    "out",
    "in:1",
    "set:T",
    "f.m",
  ].map((text) => ["pga", text]),
  ["pglb", "(a)*"],
  ["pglb", "a; \\\\#1"],
  ["pglc", "a; !"],
  ["pgld", "a; #2; b"],
  ["pgld", "L1; ##1"],
  ["pgldg", "##L"],
  ["pgle", "+a; b; -c"],
  ["pglec", "+a; b"],
  ["pglec", "a{; }"],
  ["pglec", "+a{ b }"],
  ["pglec", "+a{; }; }"],
  ["pglec", "+a{; }{; }{; }"],
  ["pglec", "+a{; -b{; }"],
  ["pglecw", "+a{*; }"],
  ["pglecw", "+a{; *}"],
  ["pglecw", "{*; a *}"],
];

test("each mistake is told what was meant", async () => {
  const told = MISTAKES.map(([name, text]) => {
    let said;
    try {
      const { warnings, sequence } = read(name, text);
      said =
        warnings.length > 0
          ? warnings.map((warning) => renderDiagnostic(warning))
          : [whyNotRegisterSequence(sequence).message];
    } catch (error) {
      said = error.diagnostics.map((diagnostic) => renderDiagnostic(diagnostic));
    }
    return `=== ${name}: ${text}\n${said.join("\n")}\n`;
  });
  await expect(told.join("\n")).toMatchFileSnapshot("__snapshots__/mistakes.txt");
});
