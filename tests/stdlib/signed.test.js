import { describe, test } from "vitest";
import { asCondition, expectModel } from "./support.js";

const signed = (values, { operands: [width] }) => values.map((value) => BigInt.asIntN(width, value));

describe.each([
  ["small", [0, 1, 2, 4]],
  ["large", [33]],
])("at %s widths", (_, widths) => {
  test.each([
    { name: "less_signed", holds: ([x, y]) => x < y },
    { name: "less_equal_signed", holds: ([x, y]) => x <= y },
    { name: "greater_signed", holds: ([x, y]) => x > y },
    { name: "greater_equal_signed", holds: ([x, y]) => x >= y },
  ])("$name", ({ name, holds }) =>
    expectModel({
      name,
      model: (values, shape) => holds(signed(values, shape)),
      shapes: widths.map((width) => ({ operands: [width, width], results: [1] })),
      write: asCondition(name),
    }),
  );

  test("shift_right_signed", () =>
    expectModel({
      name: "shift_right_signed",
      model: (values, shape) => signed(values, shape)[0] >> BigInt(shape.natural),
      shapes: widths.flatMap((width) =>
        [0, 1, 3, 40].map((natural) => ({ operands: [width], results: [width], natural })),
      ),
    }));
});
