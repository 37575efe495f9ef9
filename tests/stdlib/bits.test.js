import { describe, expect, test } from "vitest";
import { compileText } from "./programs.js";
import { asCondition, combinations, expectModel, IMPORTS, range, shapesOf } from "./support.js";

const digits = (value, width) => range(width).map((index) => (value >> BigInt(index)) & 1n);
const numberOf = (bits) => bits.reduceRight((sum, bit) => 2n * sum + bit, 0n);
const ones = (value) => value.toString(2).replaceAll("0", "").length;
const rotated = (value, width, by) =>
  numberOf(digits(value, width).map((_, i, bits) => bits[(i + by) % width]));

describe.each([
  ["small", [0, 1, 2, 3, 5, 7]],
  ["large", [33, 64, 129]],
])("at %s widths", (_, widths) => {
  const anyWidths = shapesOf([widths], [widths]);
  const oneWidth = widths.map((width) => ({ operands: [width], results: [width] }));
  const withCounts = (shapes) =>
    combinations(shapes, [0, 1, 3, 8, 65]).map(([shape, natural]) => ({ ...shape, natural }));
  const conditions = shapesOf([widths], [[1]]);

  test.each([
    { name: "copy", shapes: anyWidths, model: ([x]) => x },
    { name: "shift_left", shapes: withCounts(anyWidths), model: ([x], { natural }) => x << BigInt(natural) },
    { name: "shift_right", shapes: withCounts(anyWidths), model: ([x], { natural }) => x >> BigInt(natural) },
    {
      name: "rotate_left",
      shapes: withCounts(oneWidth),
      model: ([x], { operands: [n], natural }) => rotated(x, n, natural * (n - 1)),
    },
    {
      name: "rotate_right",
      shapes: withCounts(oneWidth),
      model: ([x], { operands: [n], natural }) => rotated(x, n, natural),
    },
    {
      name: "reverse",
      shapes: oneWidth,
      model: ([x], { operands: [n] }) => numberOf(digits(x, n).reverse()),
    },
    { name: "is_zero", shapes: conditions, write: asCondition("is_zero"), model: ([x]) => x === 0n },
    { name: "parity", shapes: conditions, write: asCondition("parity"), model: ([x]) => ones(x) % 2 },
    { name: "popcount", shapes: anyWidths, model: ([x]) => ones(x) },
    {
      name: "leading_zeros",
      shapes: anyWidths,
      model: ([x], { operands: [n] }) => n - 1 - digits(x, n).lastIndexOf(1n),
    },
  ])("$name", expectModel);
});

describe.each([
  ["small", [0, 1, 3, 4]],
  ["large", [33, 64]],
])("at %s widths", (_, widths) => {
  test("select", () =>
    expectModel({
      name: "select",
      shapes: shapesOf([[1], widths, widths], [widths]),
      write: ([condition, x, y], [z]) => `select(${condition}[0], ${x}, ${y}, ${z});`,
      model: ([condition, x, y]) => (condition ? x : y),
    }));

  test("swap", () =>
    expectModel({
      name: "swap",
      shapes: widths.map((n) => ({ operands: [n, n], results: [n, n] })),
      write: ([x, y], [first, second]) =>
        `{ var p[len(${x})] = ${x}, q[len(p)] = ${y}; swap(p, q); swap(p, p); ${first} = p; ${second} = q; }`,
      model: ([x, y]) => [y, x],
    }));
});

test("a count may be the largest natural", () => {
  const run = compileText(`${IMPORTS}const K = ${2 ** 53 - 1}; input x[5]; output a[5], b[5], c[5], d[5];
    shift_left(x, K, a); shift_right(x, K, b); rotate_left(x, K, c); rotate_right(x, K, d);`);
  expect(run({ x: 0b00110n })).toEqual({ a: 0n, b: 0n, c: 0b01100n, d: 0b00011n });
});
