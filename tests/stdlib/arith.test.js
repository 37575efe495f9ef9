import { describe, expect, test } from "vitest";
import { compileText } from "./programs.js";
import { combinations, expectModel, IMPORTS, range, shapesOf } from "./support.js";

const gcd = (x, y) => (y === 0n ? x : gcd(y, x % y));
const divided = ([x, y]) => (y === 0n ? "inaction" : [x / y, x % y]);

const BINARY = [
  { name: "add", model: ([x, y]) => x + y },
  { name: "add_lookahead", model: ([x, y]) => x + y },
  { name: "subtract", model: ([x, y]) => x - y },
  { name: "multiply", model: ([x, y]) => x * y },
  { name: "multiply_karatsuba", model: ([x, y]) => x * y },
  { name: "gcd", model: ([x, y]) => gcd(x, y) },
];

describe.each([
  ["small", [0, 1, 2, 3, 5, 7]],
  ["large", [33, 64, 129]],
])("at %s widths", (_, widths) => {
  test.each([
    { name: "increment", model: ([x]) => x + 1n },
    { name: "negate", model: ([x]) => -x },
  ])("$name", (proc) => expectModel({ ...proc, shapes: shapesOf([widths], [widths]) }));
});

const SMALL = [0, 1, 2, 3];

test.each(BINARY)("$name at small widths", (proc) =>
  expectModel({
    ...proc,
    shapes: [...shapesOf([SMALL, SMALL], [[1, 3, 7]]), { operands: [5, 4], results: [9] }],
  }),
);

test.each(BINARY)("$name at large widths", (proc) =>
  expectModel({
    ...proc,
    shapes: [
      { operands: [33, 33], results: [67] },
      { operands: [9, 40], results: [32] },
    ],
  }),
);

test("multiply_karatsuba splits every pair of lengths", () => {
  const lengths = range(10).map((index) => index + 4);
  const calls = lengths.flatMap((m) => lengths.map((n) => ({ m, n, z: `z${m}_${n}` })));
  const run = compileText(`${IMPORTS}input x[13], y[13];
    ${calls.map(({ m, n, z }) => `output ${z}[${m + n}]; multiply_karatsuba(x[0..${m}], y[0..${n}], ${z});`).join("\n")}`);
  for (const [x, y] of [
    [0x1fffn, 0x1fffn],
    [0x16d7n, 0x095bn],
    [0x1555n, 0x1aaan],
  ]) {
    const products = calls.map(({ m, n, z }) => [z, BigInt.asUintN(m, x) * BigInt.asUintN(n, y)]);
    expect(run({ x, y })).toEqual(Object.fromEntries(products));
  }
});

test("divide", () =>
  expectModel({
    name: "divide",
    shapes: [
      ...[...combinations(SMALL, SMALL), [5, 3], [33, 33], [65, 17], [9, 40]].map((operands) => ({
        operands,
        results: operands,
      })),
      ...shapesOf([SMALL, SMALL], [[2], [4]]),
    ],
    model: divided,
  }));

test("gcd has rounds enough for a large common factor, and for its slowest inputs", () => {
  const run = compileText(`${IMPORTS}input x[64], y[64]; output z[64]; gcd(x, y, z);`);
  const top = 1n << 63n;
  for (const [x, y] of [
    [(0xdeadbeefn * 6006n) << 9n, (0xdeadbeefn * 4199n) << 5n],
    [2n * top - 1n, top],
    [top + 1n, 2n * top - 1n],
    [top, top],
  ])
    expect(run({ x, y }).z).toBe(gcd(x, y));
});

test.each(BINARY)("$name with one array as all three arguments", ({ name, model }) => {
  const run = compileText(`${IMPORTS}input x[7]; output z[7]; var w[7] = x; ${name}(w, w, w); z = w;`);
  for (const x of range(128).map(BigInt)) expect(run({ x }).z).toBe(BigInt.asUintN(7, model([x, x])));
});
