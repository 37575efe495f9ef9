import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  concat,
  equal,
  exchange,
  extract,
  instructionAt,
  len,
  normalize,
  power,
  renumber,
  repeat,
  sequence,
} from "../../../runtime/algebra.js";
import { finiteTexts, sequenceOf, sequenceTexts } from "../../support/sequences.js";

const small = { actions: ["a"], maxLength: 5, maxJump: 7 };
const terms = sequenceTexts(small);
const counts = fc.integer({ min: 1, max: 6 });
const unrolled = (x, count = 80) => Array.from({ length: count }, (_, index) => instructionAt(x, index + 1));
const second = (x) => normalize(x, { form: "second" });

describe("the axioms of PGA", () => {
  test.each([
    ["PGA1", (x, y, z) => [concat(concat(x, y), z), concat(x, concat(y, z))]],
    ["PGA2", (x, _y, _z, n) => [repeat(power(x, n)), repeat(x)]],
    ["PGA3", (x, y) => [concat(repeat(x), y), repeat(x)]],
    ["PGA4", (x, y) => [repeat(concat(x, y)), concat(x, repeat(concat(y, x)))]],
    ["powers", (x, _y, _z, n) => [power(x, n + 1), concat(x, power(x, n))]],
    ["the reader", (x, y, z, n) => [`(${x})^${n}; (${y}; ${z})*`, concat(power(x, n), repeat(concat(y, z)))]],
  ])("%s", (_, sides) => {
    fc.assert(
      fc.property(terms, terms, terms, counts, (...values) => {
        const [left, right] = sides(...values);
        expect(equal(left, right)).toBe(true);
        expect(String(normalize(left))).toBe(String(normalize(right)));
      }),
    );
  });

  test("len and i_n follow their equations", () => {
    fc.assert(
      fc.property(terms, terms, counts, (x, y, n) => {
        expect([len("+b"), len(concat(x, y)), len(repeat(x))]).toEqual([1, len(x) + len(y), Infinity]);
        expect([
          instructionAt("+b", 1),
          instructionAt(concat("+b", x), 1),
          instructionAt("+b", n + 1),
        ]).toEqual(["+b", "+b", "#0"]);
        expect(instructionAt(concat("+b", x), n + 1)).toBe(instructionAt(x, n));
      }),
    );
    expect(instructionAt("d; (a; b; c)*", 10n ** 22n + 1n)).toBe("a");
  });

  test("equality is extensional", () => {
    const words = fc
      .array(fc.constantFrom("a", "a", "b"), { minLength: 1, maxLength: 4 })
      .map((word) => word.join(";"));
    const lassos = fc
      .tuple(words, words, fc.constantFrom("", "*", "*"))
      .map(([x, y, star]) => `${x}; (${y})${star}`);
    fc.assert(
      fc.property(lassos, lassos, (x, y) => {
        const same = String(unrolled(sequence(x), 30)) === String(unrolled(sequence(y), 30));
        expect(equal(x, y)).toBe(same);
        expect(String(normalize(x)) === String(normalize(y))).toBe(same);
      }),
      { numRuns: 500 },
    );
    expect(equal("#10000000000000000000000", "#10000000000000000000001")).toBe(false);
  });
});

describe("canonical forms", () => {
  test.each([
    ["a; b; (a; b; a; b)*", "(a; b)*", "(a; b)*"],
    ["c; ((a)^35; b)^12; (((a)^35; b)^30)*", `c; (${"a; ".repeat(35)}b)*`, `c; (${"a; ".repeat(35)}b)*`],
    ["#1; #2; a; #0; #1; #7", "#1; #2; a; #0; #1; #7", "#0; #0; a; #0; #8; #7"],
    [
      "#1; #10000000000000000000000",
      "#1; #10000000000000000000000",
      "#10000000000000000000001; #10000000000000000000000",
    ],
    ["a; #5; a; #3; (a; #7)*", "a; #5; a; #3; (a; #7)*", "(a; #1)*"],
    ["(#2; a; #2; a)*", "(#2; a)*", "(#0; a)*"],
    ["(#10000000000000000000000; a; b)*", "(#10000000000000000000000; a; b)*", "(#1; a; b)*"],
  ])("of %s", (text, first, expectedSecond) => {
    expect([String(normalize(text)), String(second(text))]).toEqual([first, expectedSecond]);
  });

  test("the first is the same sequence", () => {
    fc.assert(
      fc.property(terms, (x) => {
        expect(unrolled(normalize(x))).toEqual(unrolled(sequence(x)));
      }),
    );
  });

  test("the second keeps the thread, has no chained or needlessly long jump, and is a fixed point", () => {
    fc.assert(
      fc.property(sequenceTexts({ ...small, maxLength: 9 }), (x) => {
        const form = second(x);
        expect(equal(extract(form), extract(x))).toBe(true);
        expect(String(second(form))).toBe(String(form));
        const { opcodes, repeatFrom } = sequenceOf(String(form));
        unrolled(form, opcodes.length).forEach((instruction, position) => {
          const distance = Number(/^#(\d+)/.exec(instruction)?.[1] ?? 0);
          if (distance === 0 || position + distance >= len(form)) return;
          expect(instructionAt(form, position + distance + 1)).not.toMatch("#");
          expect(distance).toBeLessThan(opcodes.length - Math.min(position, repeatFrom));
        });
      }),
      { numRuns: 1000 },
    );
  });

  test("the second keeps what a finite sequence does before any other", () => {
    fc.assert(
      fc.property(finiteTexts(small), terms, (x, y) =>
        equal(extract(concat(second(x), y)), extract(concat(x, y))),
      ),
    );
  });
});

describe("χ and ρ", () => {
  test("χ swaps signs and set methods on the chosen auxiliary registers only", () => {
    const text =
      "aux:1.get; +aux:1.get; -aux:1.set:0; aux:1.set:1; +aux:2.get; +in:1.get; #1; +aux:9007199254740993.get";
    expect(String(exchange(text, [1, 9007199254740992n]))).toBe(
      "aux:1.get; -aux:1.get; +aux:1.set:1; aux:1.set:0; +aux:2.get; +in:1.get; #1; +aux:9007199254740993.get",
    );
  });

  test("ρ renumbers auxiliary registers only, and never merges", () => {
    const text = "+aux:1.get; (in:1.get; #2; aux:2.set:0; aux:3.get)*";
    expect(String(renumber(text, { 1: 2, 2: 1 }))).toBe(
      "+aux:2.get; (in:1.get; #2; aux:1.set:0; aux:3.get)*",
    );
    expect(() => renumber(text, { 1: 3 })).toThrow("takes both aux:1 and aux:3 to aux:3");
    expect(() => renumber(text, { 1: 0 })).toThrow("a register number must be");
  });
});

test("bad arguments are refused by name", () => {
  expect(() => power("a", 0)).toThrow("a power must be");
  expect(() => power("a", 10n ** 12n)).toThrow("limit");
  expect(() => instructionAt("a", 1.5)).toThrow("a position must be");
  expect(() => len(extract("a"))).toThrow("expected an instruction sequence");
  expect(() => normalize("a", { form: 2 })).toThrow("the form must be");
});
