import { expect, test } from "vitest";
import { imageOf } from "../../../../runtime/equivalence/renaming.js";
import { UNORIENTED } from "../../../../runtime/equivalence/structural/colouring.js";
import { Failures, Symmetries } from "../../../../runtime/equivalence/structural/symmetries.js";

/** Whether the failure of register 0 dooms register 1, given a symmetry that swaps them and takes 2 and 3 to `images`. */
function isDoomed(images, cells, references) {
  const symmetries = new Symmetries(4);
  symmetries.add([imageOf(1), imageOf(0), ...images], [0, 1, 2, 3]);
  const failures = new Failures(symmetries, { cells, references }, false);
  failures.add(imageOf(0));
  return failures.includes(imageOf(1));
}

test("a symmetry prunes only where it keeps the cells", () => {
  const swap = [imageOf(3), imageOf(2)];
  expect(isDoomed(swap, [0, 0, 1, 1], [0, 0, 0, 0])).toBe(true);
  expect(isDoomed(swap, [0, 0, 1, 2], [0, 0, 0, 0])).toBe(false);
});

test("a symmetry prunes only where it keeps the references", () => {
  const exchange = [imageOf(2, 1), imageOf(3)];
  expect(isDoomed(exchange, [0, 0, 1, 2], [0, 0, UNORIENTED, 0])).toBe(true);
  expect(isDoomed(exchange, [0, 0, 1, 2], [0, 0, 0, 0])).toBe(false);
  expect(isDoomed([imageOf(3, 1), imageOf(2, 1)], [0, 0, 1, 1], [0, 0, 0, 1])).toBe(true);
});
