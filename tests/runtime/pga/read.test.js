import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Budget } from "../../../lang/limits/budget.js";
import { PgacError } from "../../../lang/diagnostics/diagnostic.js";
import { instructionSpan } from "../../../runtime/pga/read.js";
import { instructionText, sequenceText, writePga } from "../../../runtime/pga/write.js";
import { extract } from "../../../runtime/threads/extract.js";
import { Random } from "../../support/random.js";
import { readText, registerActions, sequenceOf, sequenceTexts } from "../../support/sequences.js";

const reprinted = (text) => sequenceText(sequenceOf(text));

describe("spellings", () => {
  test.each([
    [
      "+in:1.get; #3; aux:1.set:0; -aux:1.get; out:1.set:1; !;",
      "+in:1.get; #3; aux:1.set:0; -aux:1.get; out:1.set:1; !",
    ],
    ...["*", "^w", "^ω", "ω", " ^ {\\omega}", "∗", "**", "^2*", "*^2"].map((mark) => [
      `a; (b; c;)${mark}`,
      mark === "^2*" ? "a; (b; c; b; c)*" : "a; (b; c)*",
    ]),
    ["a; b*", "a; (b)*"],
    ["+aux:1.getω", "(+aux:1.get)*"],
    ["(a; (b)^2)^2; #1^{3}", "a; b; b; a; b; b; #1; #1; #1"],
    ["((a; b); c)", "a; b; c"],
    ["(a; (b)*; c)*; (d)^99999999999999999999", "a; (b)*"],
    ["a; b; c; \\\\#2; d", "a; (b; c)*"],
    ["a; \\\\#3", "(a; #0; #0)*"],
    ["+a; \\#1; #2; \\#4", "(+a; #5; #0; #0; #0; #0)*"],
    ["−a; – b; ‑c; + d; # 2", "-a; -b; -c; +d; #2"],
    ["\ufeffa;\u00a0b\t;\r\nc; // d; é\rf;\u200b! //", "a; b; c; f; !"],
    [
      "aux : 01 . set : 1; f.m:3; größe.läs; __proto__; constructor",
      "aux:1.set:1; f.m:3; größe.läs; __proto__; constructor",
    ],
    ["aux:1.getx; aux:1.set:10; in:1; input; !", "aux:1.getx; aux:1.set:10; in:1; input; !"],
    [
      "(#10000000000000000000000; #2147483647)^2",
      "#10000000000000000000000; #2147483647; #10000000000000000000000; #2147483647",
    ],
  ])("%j", (text, expected) => expect(reprinted(text)).toBe(expected));

  test("large register numbers stay distinct", () => {
    const numbers = [
      "1",
      "4194304",
      "4294967297",
      "9007199254740992",
      "9007199254740993",
      `1${"0".repeat(400)}`,
    ];
    const text = numbers.map((number) => `aux:${number}.get`).join("; ");
    expect(reprinted(text)).toBe(text);
    expect(sequenceOf(`${text}; ${text}`).alphabet.size).toBe(numbers.length);
  });

  test("the fast lane reads what the parser reads, and leaves it the rest", () => {
    const random = new Random(Number(process.env.SEED ?? 1));
    const numbers = ["1", "007", "999999999", "1000000000", "4294967296", "4294967297", "0", ""];
    const methods = [".get", ".set:0", ".set:1", ".set:2", ".set:", ".set:10", ".ge", ".gets", ""];
    const outcome = (text) => {
      try {
        return reprinted(text);
      } catch (error) {
        return error.diagnostics.length;
      }
    };
    for (const number of numbers) {
      const actions = methods.map((method) => `${random.pick(["in", "aux", "out"])}:${number}${method}`);
      for (const instruction of [
        `#${number}`,
        ...actions.map((action) => random.pick(["", "+", "-"]) + action),
      ])
        expect(outcome(`${instruction};!;`), instruction).toBe(outcome(`${instruction} ;! ;`));
    }
  });

  test("what is written reads back the same, with or without spaces", () => {
    const texts = sequenceTexts({ actions: [...registerActions(), "a", "f.m:3"] });
    fc.assert(
      fc.property(texts, (text) => {
        expect(reprinted([...writePga(sequenceOf(text))].join(""))).toBe(text);
        expect(reprinted(text.replaceAll(";", " ;"))).toBe(text);
      }),
    );
  });

  test("each origin spans its instruction, across windows and after wide characters", () => {
    const random = new Random(1);
    const choices = ["+aux:123456.set:1", "in:7.get", "-stack.topeq:12", "#1234", "!", "größe"];
    const instructions = Array.from({ length: 60_000 }, () => random.pick(choices));
    const text = instructions.map((one) => one + random.pick([";", ";\n", "; ", "; // 😀\n"])).join("");
    const sequence = sequenceOf(text);
    const spanned = Array.from(sequence.origins, (origin) => {
      const { start, end } = instructionSpan({ path: "", text }, origin);
      return text.slice(start, end);
    });
    expect(spanned).toEqual(instructions);
    expect(instructions.map((_, position) => instructionText(sequence, position))).toEqual(instructions);
  });
});

describe("errors", () => {
  test.each([
    ["", "1:1: error: this file is empty"],
    ["// nothing\n", "1:1: error: this file is empty"],
    ["a\nb;", "1:2: error: missing `;`"],
    ["a;;b", "1:3: error: expected an instruction, but found `;`"],
    ["a, b", "1:2: error: expected `;`, but found `,`"],
    ["a; \0", "found the character U+0000"],
    ["+aux:0.get;", "1:2: error: there is no register `aux:0`"],
    ["aux:1.; !", "`aux:1.` is incomplete"],
    ["+", "expected a basic instruction after the sign, but the text ends"],
    ["#;", "expected a number after `#`"],
    ["a; (b", "1:4: error: this `(` is never closed"],
    ["a)", "1:2: error: this `)` closes nothing"],
    ["()*", "hold no instruction"],
    ["(a)^0", "a power must be at least 1"],
    ["(a)^n", "after `^`"],
    ["aω", "may be a letter or a repetition"],
    ["a; \\\\#0", "repeats no instruction"],
    ["\\\\#1", "no instruction stands before"],
    ["(a; \\\\#1)", "cannot stand in parentheses"],
    ["(a; \\#1)*", "1:5: error: a sequence with backward jumps cannot also have repetition"],
    ["// adder\ninput a[2];\noutput z;\nz = a[0];", "2:1: error: this looks like a source program"],
    ["(((a)^1000)^1000)^1000", "1:18: error: this passes the limit of 40,000,000 instructions"],
    [`(a)^1${"0".repeat(400)}`, "1:4: error: this passes the limit"],
    ["a; \\\\#99999999999", "1:4: error: this passes the limit"],
    [
      `${"(".repeat(50_000)}a${")".repeat(50_000)}`,
      "1:201: error: this passes the limit of 200 levels of nesting",
    ],
  ])("case %#", (text, message) => expect(() => readText(text)).toThrow(message));

  test("several come at once, in order, and not without end", () => {
    expect(() => readText("(a b;\n#;\nout:0.set:1; !")).toThrow(/1:1: .*\n.*1:3: .*\n.*2:1: .*\n.*3:1: /);
    expect(() => readText("?;".repeat(1000))).toThrow(/^(.*\n){19}.*$/);
  });

  test("the instruction limit is exact", () => {
    const budget = new Budget({ limits: { instructions: 3 } });
    expect(readText("a; b; c;", budget).sequence.opcodes).toHaveLength(3);
    expect(() => readText("a; b; c; d;", budget)).toThrow("1:10: error: this passes the limit of 3");
  });
});

const COMPILED = `//! pgac format 1
//! input a[2] größe
//! output z[1]
//! service stack stack depth=4 __proto__=9
//! cutting-stack-bound 4
//! length 4
+in:3.get;
(stack.push:1;
out:1.set:1;
#12)*
//! end
`;

describe("the header", () => {
  test("is read, and written back as it was", () => {
    const { sequence, header } = readText(COMPILED.replaceAll("\n", "\r\n"));
    expect(header.ports).toEqual({
      inputs: [
        { name: "a", width: 2, isArray: true },
        { name: "größe", width: 1, isArray: false },
      ],
      outputs: [{ name: "z", width: 1, isArray: true }],
    });
    expect(header.services[0].bounds.depth).toBe(4);
    expect(header.cuttingStackBound).toBe(4);
    expect([...writePga(sequence, header)].join("")).toBe(COMPILED);
  });

  test("tells no ports declared from none at all", () => {
    for (const header of [{ services: [] }, { services: [], ports: { inputs: [], outputs: [] } }]) {
      expect(readText([...writePga(sequenceOf("!"), header)].join("")).header).toEqual(header);
    }
    expect(readText("// plain\n! //! a comment").header).toEqual({ services: [] });
  });

  test.each([
    ["format 1", "format 3\n//! novelty", /^[^\n]*1:1: error: this file has format version 3[^\n]*$/],
    ["pgac format 1", "an adder", "must open with the format version"],
    ["a[2]", "a[two]", "2:1: error: expected a port"],
    ["z[1]", "a", "declares `a` twice"],
    ["a[2]", "a[1]", "7:1: error: this uses `in:3`, but the header declares 2 input bits"],
    ["out:1", "out:2", "9:1: error: this uses `out:2`, but the header declares 1 output bit"],
    ["stack stack", "aux:1 stack", "cannot have the register `aux:1`"],
    ["stack stack", "stack", "expected `//! service FOCUS KIND"],
    ["depth=4", "depth=-1", "expected a number"],
    ["depth=4", "depth=4 depth=5", "gives `depth` twice"],
    ["cutting-stack-bound 4", "service stack stack", "declares the service `stack` twice"],
    ["cutting-stack-bound", "length", "gives `length` twice"],
    ["cutting-stack-bound", "colour", "unknown header line"],
  ])("with %j as %j is refused", (from, to, message) => {
    expect(() => readText(COMPILED.replace(from, to))).toThrow(message);
  });

  test("a file that is cut anywhere in its instructions is refused, and an edited one is not", () => {
    for (let end = COMPILED.indexOf("+in"); end <= COMPILED.indexOf("\n//! end"); end++) {
      expect(() => readText(COMPILED.slice(0, end))).toThrow("cut short");
    }
    expect(sequenceOf(COMPILED.replace("+in:3.get;", "")).opcodes).toHaveLength(3);
  });
});

test("a mutated file gives a sequence that reads back, or located errors", () => {
  const random = new Random(Number(process.env.SEED ?? 1));
  const seeds = [
    COMPILED,
    "+a; \\#1; (−aux:1.get; #3)^2; !",
    "in:1.get;\nf.m:3; (out:2.set:0;!)^ω",
    "a; b; \\\\#2",
  ];
  const pieces = [..."();#!+-\\^*ω.:0 9\n/[]=é\0\ud800".split(""), "//!", "aux:", "99999999999"];
  const outcomes = { read: 0, refused: 0 };
  for (let round = 0; round < 5000; round++) {
    let text = random.pick(seeds);
    for (let edits = 1 + random.below(3); edits > 0; edits--) {
      const at = random.below(text.length + 1);
      text =
        text.slice(0, at) +
        (random.chance(0.7) ? random.pick(pieces) : "") +
        text.slice(at + random.below(3));
    }
    const budget = new Budget({ limits: { instructions: 5000 } });
    try {
      const { sequence } = readText(text, budget);
      extract(sequence, budget);
      expect(reprinted(sequenceText(sequence)), text).toBe(sequenceText(sequence));
      outcomes.read++;
    } catch (error) {
      if (!(error instanceof PgacError)) throw error;
      const isLocated = ({ span }) =>
        span.source.text === text && span.start <= span.end && span.end <= text.length;
      expect(error.diagnostics.every(isLocated), text).toBe(true);
      outcomes.refused++;
    }
  }
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(500);
});
