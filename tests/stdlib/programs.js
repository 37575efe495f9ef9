// Compiles a text once, to run it on many named values.

import { expect } from "vitest";
import { load, run } from "../../compiler/index.js";

/** The text must raise no warning, and no run may read a register that it has not written. */
export function compileText(text) {
  const program = load(text, { path: "main.alg" });
  expect(program.warnings.map(({ message }) => message)).toEqual([]);
  return (values) => {
    const { outcome, outputs, notes } = run(program, values);
    if (notes.length > 0) throw new Error(notes.join("\n"));
    if (outcome === "inaction") return outcome;
    return Object.fromEntries(Object.entries(outputs).map(([name, value]) => [name, BigInt(value)]));
  };
}

export function randomBits(random, width) {
  let value = 0n;
  for (let filled = 0; filled < width; filled += 16) value = (value << 16n) | BigInt(random.below(1 << 16));
  return BigInt.asUintN(width, value);
}
