import { describe, expect, test } from "vitest";
import { compileText } from "./programs.js";
import { expectModel, IMPORTS, range, shapesOf } from "./support.js";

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
  ["small", [0, 1, 2, 3, 5, 8]],
  ["large", [33, 64, 129]],
])("at %s widths", (_, widths) => {
  test.each([
    { name: "increment", model: ([x]) => x + 1n },
    { name: "negate", model: ([x]) => -x },
  ])("$name", (proc) => expectModel({ ...proc, shapes: shapesOf([widths], [widths]) }));
});

test.each(BINARY)("$name at small widths", (proc) => {
  expectModel({
    ...proc,
    shapes: shapesOf(
      [
        [0, 1, 2, 3],
        [0, 1, 2, 3],
      ],
      [[0, 1, 3, 7]],
    ),
  });
  expectModel({
    ...proc,
    shapes: shapesOf(
      [
        [4, 5],
        [4, 5],
      ],
      [[10]],
    ),
  });
});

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
  const lengths = range(14).map((index) => index + 4);
  const calls = lengths.flatMap((m) => lengths.map((n) => ({ m, n, z: `z${m}_${n}` })));
  const run = compileText(`${IMPORTS}input x[17], y[17];
    ${calls.map(({ m, n, z }) => `output ${z}[${m + n}]; multiply_karatsuba(x[0..${m}], y[0..${n}], ${z});`).join("\n")}`);
  for (const [x, y] of [
    [0x1ffffn, 0x1ffffn],
    [0x1b6d7n, 0x0e95bn],
    [0x15555n, 0x1aaaan],
  ]) {
    const products = calls.map(({ m, n, z }) => [z, BigInt.asUintN(m, x) * BigInt.asUintN(n, y)]);
    expect(run({ x, y })).toEqual(Object.fromEntries(products));
  }
});

// One zero divisor stops the whole program, so each width of divisor has a program of its own.
test.each([0, 1, 2, 3, 5])("divide by %i bits", (width) =>
  expectModel({
    name: "divide",
    shapes: [0, 1, 3, 5].flatMap((n) => [
      { operands: [n, width], results: [n, width] },
      { operands: [n, width], results: [2, 4] },
    ]),
    model: divided,
  }),
);

test.each([
  [33, 33],
  [65, 17],
])("divide %i bits by %i", (...widths) =>
  expectModel({ name: "divide", shapes: [{ operands: widths, results: widths }], model: divided }),
);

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
