import { describe, test } from "vitest";
import { asCondition, expectModel, shapesOf } from "./support.js";

describe.each([
  ["small", [0, 1, 2, 3, 4]],
  ["large", [33, 128]],
])("at %s widths", (_, widths) => {
  test.each([
    { name: "equal", model: ([x, y]) => x === y },
    { name: "less", model: ([x, y]) => x < y },
    { name: "less_equal", model: ([x, y]) => x <= y },
    { name: "greater", model: ([x, y]) => x > y },
    { name: "greater_equal", model: ([x, y]) => x >= y },
  ])("$name", (proc) =>
    expectModel({ ...proc, shapes: shapesOf([widths, widths], [[1]]), write: asCondition(proc.name) }),
  );

  test.each([
    { name: "min", model: ([x, y]) => (x < y ? x : y) },
    { name: "max", model: ([x, y]) => (x < y ? y : x) },
  ])("$name", (proc) =>
    expectModel({ ...proc, shapes: shapesOf([widths, widths], [[widths[1], widths.at(-1)]]) }),
  );
});
