import { expect, test } from "vitest";
import { printIr } from "../../../compiler/program/compile.js";
import { EVERY_FORM } from "../../lang/support.js";
import { irOf } from "../../support/compiling.js";

test("the IR of every form, beside its source", async () => {
  const text = EVERY_FORM.replace('"std/arith"', '"./add.alg"');
  const add = `proc add(x: bits, y: bits, z: bits) {
  const ODD = [1, 3, len(x)], REST = ODD[1..len(ODD)];
  for i in 0..len(z) { z[i] = pick(x[i], y[i], REST[i % 2] + [2, 4][i & 1]); }
}
proc pick(x: bit, y: bit, n: nat): bit {
  if !(n > 9) || n == 12 { return x ^ y; }
}`;
  const ir = printIr(irOf({ text, files: { "./add.alg": add } }));
  await expect([text, add, ir].join(`\n${"-".repeat(80)}\n`)).toMatchFileSnapshot(
    "__snapshots__/every-form.txt",
  );
});

test("a chain of operators has a number of steps that is linear in its length", () => {
  const stepsOf = (count) =>
    irOf(`input a; output z; z = ${Array(count).fill("(a & !a | a)").join(" ^ ")};`).steps.length;
  expect(stepsOf(30) - stepsOf(20)).toBe(stepsOf(20) - stepsOf(10));
});
