import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { check, compile, info, load, run, verify } from "../../compiler/index.js";

const ADDER = 'import "std/arith"; const N = 4; input a[N], b[N]; output sum[N + 1]; add(a, b, sum);';

describe("load", () => {
  test.each([
    ["output z; z = 1;", true],
    ["// x = y\nhalt;", true],
    ["input é;", true],
    ["/* nothing */", true],
    ["// input a; {\n+in:1.get; !", false],
    ["(input; output.var)^{ω}", false],
  ])("tells the language of %j", (text, isSource) => expect(load(text).inputs !== null).toBe(isSource));

  test("overrides consts, and refuses what it cannot override", () => {
    expect(load(ADDER, { defines: { N: 70 } }).outputs).toEqual([{ name: "sum", width: 71, isArray: true }]);
    expect(() => load(ADDER, { defines: { M: 1 } })).toThrow("there is no top-level `const M`");
    expect(() => load(ADDER, { defines: { N: 1.5 } })).toThrow("must be a natural number");
  });
});

describe("run", () => {
  const adder = load(ADDER, { defines: { N: 70 } });

  test("takes each kind of value, from the source and from both projections", () => {
    for (const program of [adder, load(compile(adder)), load(compile(adder, { flat: true }))])
      expect(run(program, { a: 2n ** 69n, b: "0x20_0000_0000_0000_0001" }).outputs).toEqual({
        sum: String(2n ** 70n + 1n),
      });
  });

  test("puts in:1 and out:1 first, and counts register actions", () => {
    const result = run(load("input a[3]; output z[3]; z[0] = a[2];"), "001");
    expect(result).toEqual({ outcome: "terminated", bits: "100", outputs: { z: "1" }, steps: 2, notes: [] });
  });

  test.each([
    [{ a: 1 }, "the input `b` has no value"],
    [{ a: 1, b: 1, c: 1 }, "there is no input `c`"],
    [{ a: 16, b: 0 }, "too wide for the input `a`: it takes 5 bits, and `a` has 4"],
    [{ a: -1, b: 0 }, "`-1` is not a value for the input `a`"],
    [{ a: 1, b: "" }, "is not a value for the input `b`"],
    ["0101", "this program has 8 input bits, but 4 bits are given"],
    ["0101 010", "may only be 0 and 1"],
  ])("refuses %j", (inputs, message) => expect(() => run(load(ADDER), inputs)).toThrow(message));

  test("takes names that objects have anyway", () => {
    const program = load("input constructor; output __proto__; __proto__ = constructor;");
    expect(JSON.stringify(run(program, { constructor: 1 }).outputs)).toBe('{"__proto__":"1"}');
    expect(() => run(program, {})).toThrow("has no value");
  });

  test("gives no outputs after inaction, and says when it had to choose a register's content", () => {
    expect(run(load("output z; var t; z = 1; if !t { abort; }"))).toMatchObject({
      outcome: "inaction",
      bits: null,
      notes: [expect.stringContaining("`t` was read before it was written")],
    });
  });

  test("tracks each action with its line", () => {
    const steps = [];
    run(load("input a; output z;\nvar t = a;\nz = !t;"), { a: 1 }, { onStep: (step) => steps.push(step) });
    expect(steps.map(({ action, name, reply, location }) => [action, name, reply, location.line])).toEqual([
      ["in:1.get", "a.get", 1, 2],
      ["aux:1.set:1", "t.set:1", 1, 2],
      ["aux:1.get", "t.get", 1, 3],
      ["out:1.set:0", "z.set:0", 0, 3],
    ]);
  });
});

describe("info", () => {
  test("measures a source", async () => {
    const text =
      "stack 9; input a, b; output z; proc f(x: bit, y: bit) { var t = x; y = t; } if a { f(b, z); }";
    expect(await info(load(text))).toMatchObject({
      registers: { inputs: 2, outputs: 1, aux: 1 },
      steps: { least: 1, most: 5 },
      stack: { depth: 1, bound: 9 },
      computesFunction: { answer: "yes" },
      total: { answer: "yes" },
    });
  });

  test.each([
    ["input a[2]; output z; if a[1] { abort; }", "yes", "on a=2 it ends in inaction"],
    ["output z; var t[2]; z = t[1];", "no", "it computes no function"],
    ["(a)*", "no", "it computes no function"],
  ])("says why %s is not total", async (text, answer, reason) => {
    expect(await info(load(text))).toMatchObject({
      computesFunction: { answer },
      total: { answer: "no", reason },
    });
  });
});

test("verify holds for a source, and fails for an infinite thread", () => {
  expect(verify(load(ADDER)).checks.map(({ holds }) => holds)).toEqual([true, true, true]);
  expect(verify(load("(in:1.get)*"))).toMatchObject({
    ok: false,
    checks: [{ holds: true }, { holds: false }],
  });
});

test("the flat form of a compiled file has its behaviour and no services", async () => {
  const flat = compile(load(compile(load(ADDER))), { flat: true });
  expect(flat).not.toMatch(/service|\*/);
  expect((await check(load(flat), load(ADDER), { relation: "b" })).verdict).toBe("equivalent");
});

test.each(["format-1.pga", "format-1-flat.pga"])("the stored file %s still opens, whole", async (name) => {
  const fixture = (file) =>
    load(readFileSync(new URL(`fixtures/${file}`, import.meta.url), "utf8"), { path: file });
  const stored = fixture(name);
  expect(run(stored, { a: 5, b: 6, spin: 0 }).outputs).toEqual({ sum: "11", odd: "1", mask: "6" });
  expect(run(stored, { a: 0, b: 0, spin: 1 })).toMatchObject({
    outcome: "inaction",
    notes: [expect.stringContaining("stack bound of 5")],
  });
  expect((await check(stored, fixture("format-1.alg"), { relation: "b" })).verdict).toBe("equivalent");
});

test.each(["format-2.pga", "format-2-flat.pga"])(
  "the stored file %s still opens, with its shapes",
  async (name) => {
    const fixture = (file) =>
      load(readFileSync(new URL(`fixtures/${file}`, import.meta.url), "utf8"), { path: file });
    const stored = fixture(name);
    expect(stored.inputs[0]).toEqual({ name: "rows", width: 8, isArray: true, shape: [2, 2, 2] });
    const { lists, outputs } = run(stored, { rows: "[[1,2],[2,3]]", pick: 1 });
    expect([lists.sums, outputs.first]).toEqual([["3", "1"], "1"]);
    expect((await check(stored, fixture("format-2.alg"), { relation: "b" })).verdict).toBe("equivalent");
  },
);
