// Calls a proc of the standard library in many shapes at once, and holds each result to a model on BigInt.

import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { compileText, randomBits } from "./programs.js";
import { Random } from "../support/random.js";

export const MODULES = ["bits", "compare", "arith", "signed", "sort", "crypto"];
export const IMPORTS = MODULES.map((module) => `import "std/${module}";\n`).join("");

/** Each public proc and const, with the comment above it. */
export function declarationsOf(module) {
  const text = readFileSync(new URL(`../../stdlib/${module}.alg`, import.meta.url), "utf8");
  return [...text.matchAll(/^((?:\/\/.*\n)*)(?:proc (([^_]\w*).*?) \{|const (\w+))/gm)].map(
    ([, comment, signature, proc, constant]) => ({
      name: proc ?? constant,
      signature,
      contract: comment.replaceAll(/^\/\/ /gm, "").trim(),
    }),
  );
}

/** Every list with one item from each of the lists. */
export function combinations(...lists) {
  return lists.reduce((heads, list) => heads.flatMap((head) => list.map((item) => [...head, item])), [[]]);
}

export function range(end) {
  return Array.from({ length: end }, (_, index) => index);
}

/** Where a result may start, counted from the start of an operand. The proc's own comment says. */
function allowedShifts(name) {
  const { contract } = MODULES.flatMap(declarationsOf).find((declaration) => declaration.name === name);
  return /Aliasing: .*(any overlap|overlap x and y in any way)/.test(contract) ? [-1, 0, 1] : [0];
}

const isSmall = (widths) => widths.reduce((sum, width) => sum + width) <= 9;

/**
 * A shape has the widths of the `operands` and `results`, and perhaps a `natural`. It is called with outputs as its
 * results, and if it is small, also with each result laid over each operand.
 */
function callsOf(shape, shifts) {
  if (!isSmall(shape.operands)) return [shape];
  const overlaps = combinations(range(shape.results.length), range(shape.operands.length), shifts);
  return [
    shape,
    ...overlaps.map(([result, operand, shift]) => ({ ...shape, overlap: { result, operand, shift } })),
  ];
}

function statementsOf(write, { operands, results, natural, overlap }, index) {
  const outputs = results.map((_, result) => `z${index}_${result}`);
  const inputs = operands.map((_, operand) => `x${operand}`);
  const head = `output ${outputs.map((output, result) => `${output}[${results[result]}]`).join(", ")};\n`;
  // Results start as ones in some runs, so that a bit which is never written shows.
  if (!overlap)
    return `${head}if ones { ${outputs.map((output) => `${output} = !0;`).join(" ")} }\n${write(inputs, outputs, natural)}`;
  const { result, operand, shift } = overlap;
  const from = `pool[1..${1 + operands[operand]}]`;
  const to = `pool[${1 + shift}..${1 + shift + results[result]}]`;
  const call = write(inputs.with(operand, from), outputs.with(result, to), natural);
  const size = 2 + Math.max(operands[operand], results[result]);
  return `${head}{ var pool[${size}] = !0; ${from} = ${inputs[operand]}; ${call} ${outputs[result]} = ${to}; }`;
}

/** All values if there are few. Otherwise the edges, close pairs, and random values of all lengths. */
function valuesOf(widths, random) {
  if (isSmall(widths)) return combinations(...widths.map((width) => range(2 ** width).map(BigInt)));
  const edges = combinations(
    ...widths.map((width) => [0n, 1n, 1n << BigInt(width - 1), (1n << BigInt(width)) - 1n]),
  );
  const close = range(4).map(() => {
    const value = randomBits(random, Math.min(...widths));
    return widths.map(() => value ^ BigInt(random.below(2)));
  });
  const others = range(10).map((round) =>
    widths.map((width) => randomBits(random, round % 2 ? width : random.below(width))),
  );
  return [...edges, ...close, ...others];
}

/**
 * `write(operands, results, natural)` gives the statement, and by default passes them in their usual order.
 * `model(values, shape)` gives a value or a list of them, which are cut to their widths here, or "inaction".
 */
export function expectModel({ name, shapes, model, write = usualCall(name) }) {
  const shifts = allowedShifts(name);
  for (const key of new Set(shapes.map(({ operands }) => operands.join()))) {
    const alike = shapes.filter(({ operands }) => operands.join() === key);
    const calls = alike.flatMap((shape) => callsOf(shape, shifts));
    const widths = alike[0].operands;
    const inputs = widths.map((width, operand) => `x${operand}[${width}]`).join(", ");
    const statements = calls.map((call, index) => statementsOf(write, call, index));
    const run = compileText(`${IMPORTS}input ${inputs}, ones;\n${statements.join("\n")}`);
    const random = new Random(1);
    for (const values of valuesOf(widths, random)) {
      const given = Object.fromEntries(values.map((value, operand) => [`x${operand}`, value]));
      const outputs = run({ ...given, ones: random.below(2) });
      const wrong = calls.find((call, index) => !agrees(outputs, index, call, model(values, call)));
      if (wrong) expect.fail(`${name} of ${values.join(", ")} is wrong in ${JSON.stringify(wrong)}`);
    }
  }
}

function agrees(outputs, index, { results }, modelled) {
  if (modelled === "inaction") return outputs === "inaction";
  return results.every(
    (width, result) =>
      outputs[`z${index}_${result}`] === BigInt.asUintN(width, BigInt([modelled].flat()[result])),
  );
}

function usualCall(name) {
  return (operands, results, natural) =>
    `${name}(${[...operands, natural ?? [], ...results].flat().join(", ")});`;
}

/** For a proc that returns a bit. */
export function asCondition(name) {
  return (operands, [result]) => `${result}[0] = ${name}(${operands.join(", ")});`;
}

export function shapesOf(operandWidths, resultWidths) {
  return combinations(combinations(...operandWidths), combinations(...resultWidths)).map(
    ([operands, results]) => ({ operands, results }),
  );
}
