// Sequences and threads from text, and fast-check arbitraries of such text.

import fc from "fast-check";
import { Budget } from "../../lang/limits/budget.js";
import { readPga } from "../../runtime/pga/read.js";
import { extract } from "../../runtime/threads/extract.js";

/** The sequence and header of `.pga` text. */
export function readText(text, budget = new Budget()) {
  return readPga({ path: "test.pga", text }, budget);
}

export function sequenceOf(text) {
  return readText(text).sequence;
}

export function threadOf(text) {
  return extract(sequenceOf(text), new Budget());
}

/** The basic instructions that the paper allows on so many registers. */
export function registerActions({ inputs = 2, aux = 2, outputs = 2 } = {}) {
  const on = (kind, count, methods) =>
    Array.from({ length: count }, (_, index) =>
      methods.map((method) => `${kind}:${index + 1}.${method}`),
    ).flat();
  return [
    ...on("in", inputs, ["get"]),
    ...on("aux", aux, ["get", "set:0", "set:1"]),
    ...on("out", outputs, ["set:0", "set:1"]),
  ];
}

/** Non-empty arrays of the texts of instructions. */
export function instructionLists({ actions = registerActions(), maxLength = 12, maxJump = 5 } = {}) {
  const basic = fc
    .tuple(fc.constantFrom("", "+", "-"), fc.constantFrom(...actions))
    .map((parts) => parts.join(""));
  const instruction = fc.oneof(
    { weight: 16, arbitrary: basic },
    { weight: 5, arbitrary: fc.integer({ min: 1, max: maxJump }).map((length) => `#${length}`) },
    { weight: 1, arbitrary: fc.constantFrom("!", "!", "#0") },
  );
  return fc.array(instruction, { minLength: 1, maxLength, size: "max" });
}

/** The texts of finite sequences, most of which can terminate. */
export function finiteTexts(options) {
  const endings = fc.constantFrom(["!"], ["!", "!"], ["!", "!", "!"], []);
  return fc.tuple(instructionLists(options), endings).map((parts) => parts.flat().join("; "));
}

/** The texts of sequences `X; (Y)*` and `(Y)*`. */
export function repeatingTexts(options) {
  return fc.tuple(instructionLists(options), fc.nat()).map(([instructions, choice]) => {
    const start = choice % instructions.length;
    return [...instructions.slice(0, start), `(${instructions.slice(start).join("; ")})*`].join("; ");
  });
}

export function sequenceTexts(options) {
  return fc.oneof(finiteTexts(options), repeatingTexts(options));
}

export function finiteThreads(options) {
  return finiteTexts(options).map(threadOf);
}
