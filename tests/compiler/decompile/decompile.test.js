import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { lower, projectFlat } from "../../../compiler/program/compile.js";
import { decompile } from "../../../compiler/decompile/decompile.js";
import { Budget, OutOfTime } from "../../../lang/limits/budget.js";
import { formatSource } from "../../../lang/format/format.js";
import { compareBehaviour } from "../../../runtime/equivalence/behavioural.js";
import { extract } from "../../../runtime/threads/extract.js";
import { flatOf } from "../../support/compiling.js";
import { randomProgram as programWithCalls } from "../../support/programs.js";
import { Random } from "../../support/random.js";
import { finiteTexts, readText, registerActions, threadOf } from "../../support/sequences.js";

function compiled(text) {
  const budget = new Budget();
  const { sequence, header } = projectFlat(lower({ path: "test.alg", text }, { budget }), budget);
  return { thread: extract(sequence, budget), ports: header.ports };
}

/** Decompiles, and holds the result to the thread. */
function roundTrip({ thread, ports }) {
  const source = decompile(thread, ports, new Budget());
  expect(compareBehaviour(compiled(source).thread, thread, new Budget()).equivalent, source).toBe(true);
  return source;
}

function fromSequence(text) {
  const { sequence, header } = readText(text);
  return roundTrip({ thread: extract(sequence, new Budget()), ports: header.ports });
}

const fromSource = (text) => roundTrip(compiled(text));
const repeated = (count, part) => Array.from({ length: count }, (_, index) => part(index + 1)).join("; ");
const deepestIndent = (source) =>
  source.split("\n").reduce((most, line) => Math.max(most, line.search(/\S/)), 0) / 2;

const DECLARATIONS = "input a, b, c, d;\noutput y, z;\n";

function randomExpression(random, depth) {
  if (depth === 0 || random.chance(0.2)) return random.pick(["a", "b", "c", "!a", "!d", "t", "u", "!u"]);
  const operand = () => randomExpression(random, depth - 1);
  if (random.chance(0.1)) return `(${random.pick(["t", "y"])} := ${random.chance(0.3) ? "1" : operand()})`;
  return `${random.pick(["", "!"])}(${operand()} ${random.pick(["&&", "||", "&", "|", "^", "=="])} ${operand()})`;
}

function randomBlock(random, depth) {
  const statement = () => {
    const value = randomExpression(random, random.below(4));
    if (random.chance(0.1)) return `if ${value} { ${random.pick(["halt", "abort", "goto end"])}; }`;
    if (depth === 0 || random.chance(0.5)) return `${random.pick(["t", "u", "y", "z"])} = ${value};`;
    return `if ${value} { ${randomBlock(random, depth - 1)} } else { ${randomBlock(random, depth - 1)} }`;
  };
  return Array.from({ length: random.below(4) }, statement).join(" ");
}

const randomProgram = (random) => `${DECLARATIONS}var t, u; ${randomBlock(random, 3)} end: z = t;`;

describe("the behaviour is exactly the thread", () => {
  it("for random sequences", () => {
    const dense = { actions: registerActions({ inputs: 1, aux: 1, outputs: 0 }), maxLength: 25, maxJump: 4 };
    const texts = fc.oneof(finiteTexts(), finiteTexts(dense), finiteTexts({ maxLength: 80, maxJump: 12 }));
    fc.assert(
      fc.property(texts, (text) => void fromSequence(text)),
      { numRuns: 400 },
    );
  });

  it("for random programs", () => {
    const random = new Random(Number(process.env.SEED ?? 1));
    for (let round = 0; round < 100; round++) fromSource(randomProgram(random));
  });

  it("for random programs with loops and calls", () => {
    const first = 1000 * Number(process.env.SEED ?? 1);
    for (let seed = first; seed < first + 30; seed++) {
      const { sequence, header } = flatOf(programWithCalls(seed));
      roundTrip({ thread: extract(sequence, new Budget()), ports: header.ports });
    }
  });

  it("for threads with no action", () => {
    expect(["!", "#0", "#7; in:1.get"].map(fromSequence)).toEqual(["halt;\n", "abort;\n", "abort;\n"]);
  });
});

describe("registers", () => {
  it("keep their numbers", () => {
    expect(fromSequence("aux:4294967297.set:1; aux:1.set:0; aux:3.get; in:3.get; out:1.set:1; !")).toBe(
      "input x[3];\noutput y;\nvar t1, unused2[1], t3, unused4[4294967293], t4294967297;\n\n" +
        "t4294967297 = 1;\nt1 = 0;\nif t3 {}\nif x[2] {}\ny = 1;\n",
    );
    expect(fromSequence("in:1.get; aux:9007199254740990.get; !")).toContain("t9007199254740990");
  });

  it("keep their ports, used or not, whatever those are called", () => {
    const source =
      "input t1, none[0], stack[2], é[1];\noutput input, l1[2];\nvar t; t = stack[1]; input = t & é[0];";
    expect(compiled(fromSource(source)).ports).toEqual(compiled(source).ports);
    const renamed = fromSequence("//! pgac format 1\n//! input if a-b a_b 2x\n+in:1.get; in:4.get; !");
    expect(renamed).toContain("input if_, a_b_, a_b, _2x;");
  });

  it.each([
    ["in:1.set:1; !", "`in:1.set:1` writes an input register"],
    ["out:1.get; !", "`out:1.get` reads an output register"],
    ["a; !", "`a` is not `get`"],
    ["(aux:1.get)*", "the thread is infinite"],
    ["aux:9007199254740993.get; !", "no source program can name `aux:9007199254740993`"],
    ["in:1.get; aux:9007199254740991.get; !", "no source program can name `aux:9007199254740991`"],
    [`out:1${"0".repeat(400)}.set:1; !`, "no source program can name `out:1000"],
    ["in:4294967297.get; !", "limit of 4,000,000 registers"],
  ])("refuses %s", (text, message) => {
    expect(() => decompile(threadOf(text), undefined, new Budget())).toThrow(message);
  });
});

describe("the text", () => {
  it.each([
    "z = a & b;",
    "z = a | !b;",
    "z = a ^ b ^ c;",
    "z = !(a ^ b);",
    "z = a & b ^ c;",
    "z = a ^ (b | c);",
    "z = a & (b ^ c);",
    "z = a && b || c && (a || b);",
    "if (y := a) {\n  z = 1;\n}",
    "if a || b {\n  y = 1;\n}\nz = c;",
    "if a {\n  y = b;\n} else {\n  z = c;\n}\ny = d;",
    "if a {\n  y = 1;\n} else if b {\n  z = 1;\n} else {\n  z = c;\n  y = d;\n}\ny = 0;",
    "if a { abort; }\nif b {\n  y = 1;\n}\nz = 1;",
    "if a { halt; }\ny = 1;\nz = 1;\ny = b;\nz = b;\ny = c;\nz = c;\ny = d;",
    "if a {\n  y = 1;\n  if b { goto l1; }\n}\nz = 1;\nl1:\nz = c;",
  ])("gives back %j", (body) => {
    const source = `${DECLARATIONS}\n${body}\n`;
    expect(fromSource(source)).toBe(source);
  });

  it("is in the formatter's style", async () => {
    const random = new Random(2);
    for (let round = 0; round < 30; round++) {
      const { thread, ports } = compiled(randomProgram(random));
      const text = decompile(thread, ports, new Budget());
      expect(await formatSource({ path: "test.alg", text })).toBe(text);
    }
  });

  const COUNT = 1500;
  it.each([
    [
      "nested ifs",
      `${repeated(COUNT, (i) => `-in:${i}.get; #${4 * (COUNT - i) + 2 + i}; aux:1.set:1; aux:2.get`)}; ${repeated(COUNT, (i) => `out:${i}.set:1`)}; !`,
    ],
    ["a ladder of tests", `${repeated(COUNT, (i) => `+in:${i}.get`)}; out:1.set:1; !`],
    ["early exits", `${repeated(COUNT, (i) => `-in:${i}.get; #3; out:${i}.set:1; !`)}; #0`],
    [
      "a long parity",
      `${repeated(COUNT, (i) => `+in:${i}.get; #7; #3; -in:${i}.get; #4; #1; #1`)}; !; #0; #0; #0`,
    ],
    [
      "writes inside writes",
      `${repeated(COUNT, (i) => `+aux:${i}.set:1; #5; #7; +aux:${i}.set:0; #2; #4`)}; !`,
    ],
  ])("is linear and shallow for %s", (_, text) => {
    const source = fromSequence(text);
    expect(source.length).toBeGreaterThan(COUNT);
    expect(source.length).toBeLessThan(4 * text.length);
    expect(deepestIndent(source)).toBeLessThan(20);
  });
});

it("stops when the time is up", () => {
  expect(() => decompile(threadOf("in:1.get; !"), undefined, new Budget({ timeout: -1 }))).toThrow(OutOfTime);
});

it("keeps a port's shape", () => {
  const header = "//! pgac format 2\n//! input A[2][3]\n//! output z\n";
  const source = fromSequence(`${header}+in:6.get; out:1.set:1; !`);
  expect(source).toContain("input A[2][3];");
  expect(source).toContain("A[1][2]");
});
