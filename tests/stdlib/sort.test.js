import { describe, expect, test } from "vitest";
import { Random } from "../support/random.js";
import { compileText, randomBits } from "./programs.js";
import { expectModel, IMPORTS, range } from "./support.js";

test.each([[[0, 1, 2, 3, 4]], [[33, 64]]])("compare_swap at widths %j", (widths) =>
  expectModel({
    name: "compare_swap",
    shapes: widths.map((n) => ({ operands: [n, n], results: [n, n] })),
    write: ([x, y], [low, high]) =>
      `{ var p[len(${x})] = ${x}, q[len(p)] = ${y}; compare_swap(p, q); compare_swap(p, p); ${low} = p; ${high} = q; }`,
    model: ([x, y]) => (x < y ? [x, y] : [y, x]),
  }),
);

function sorted(list, count, width) {
  return range(count)
    .map((index) => BigInt.asUintN(width, list >> BigInt(index * width)))
    .sort((x, y) => Number(x - y))
    .reduceRight((sum, word) => (sum << BigInt(width)) | word, 0n);
}

describe.each(["insertion_sort", "bitonic_sort"])("%s", (name) => {
  function expectSorts(count, width, lists) {
    const run = compileText(
      `${IMPORTS}input x[${count * width}]; output z[len(x)]; var w[len(x)] = x; ${name}(w, ${width}); z = w;`,
    );
    expect(lists.map((x) => run({ x }).z)).toEqual(lists.map((x) => sorted(x, count, width)));
  }

  // A network that sorts all lists of zeros and ones sorts all lists.
  test.each([...range(12).map((count) => [count, 1]), [5, 2], [3, 3]])(
    "all lists of %i words of %i bits",
    (count, width) => expectSorts(count, width, range(2 ** (count * width)).map(BigInt)),
  );

  test.each([
    [16, 8],
    [21, 7],
    [5, 65],
  ])("random lists of %i words of %i bits", (count, width) => {
    const random = new Random(count);
    expectSorts(
      count,
      width,
      range(30).map(() => randomBits(random, count * width)),
    );
  });
});
