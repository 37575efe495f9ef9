// Compiles a text once, to run it on many named values.

import { expect } from "vitest";
import { lower, projectFlat } from "../../compiler/compile.js";
import { Budget } from "../../lang/diagnostics/budget.js";
import { bitCount } from "../../runtime/pga/header.js";
import { runSequence } from "../../runtime/services/run.js";

/** The text must raise no warning, and no run may read a register that it has not written. */
export function compileText(text, defines = {}) {
  const budget = new Budget();
  const ir = lower({ path: "main.alg", text }, { budget, defines: new Map(Object.entries(defines)) });
  const { sequence, header, warnings } = projectFlat(ir, budget);
  expect(warnings.map(({ message }) => message)).toEqual([]);
  const { inputs, outputs } = header.ports;
  return (values) => {
    const bits = inputs.flatMap(({ name, width }) =>
      Array.from({ length: width }, (_, index) => Number((values[name] >> BigInt(index)) & 1n)),
    );
    const run = runSequence(sequence, { inputs: bits, outputCount: bitCount(outputs) }, new Budget());
    if (run.unwrittenRead) throw new Error("a register was read before it was written");
    if (run.outcome === "inaction") return "inaction";
    const results = {};
    let next = 0;
    for (const { name, width } of outputs)
      results[name] = run.outputs
        .subarray(next, (next += width))
        .reduceRight((sum, bit) => 2n * sum + BigInt(bit), 0n);
    return results;
  };
}

export function randomBits(random, width) {
  let value = 0n;
  for (let filled = 0; filled < width; filled += 16) value = (value << 16n) | BigInt(random.below(1 << 16));
  return BigInt.asUintN(width, value);
}
