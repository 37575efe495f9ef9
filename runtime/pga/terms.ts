// PGA's operators on whole sequences: concatenation, repetition and powers, and equality of the results.

import type { Budget } from "../../lang/limits/budget.js";
import type { Limits } from "../../lang/limits/limits.js";
import { adoptAll, Alphabet, jointSymbols, translated } from "../alphabet.js";
import { Assembler } from "./assembler.js";
import { HALT, JUMP, jumpLength, positionAfter, type Sequence } from "./sequence.js";

export function concatenation(parts: readonly Sequence[], limits: Limits): Sequence {
  return assemble(parts, limits).finish();
}

export function repetition(sequence: Sequence): Sequence {
  return sequence.repeatFrom < sequence.opcodes.length ? sequence : { ...sequence, repeatFrom: 0 };
}

export function power(sequence: Sequence, count: number, limits: Limits): Sequence {
  const assembler = assemble([sequence], limits);
  assembler.power(0, count, 0);
  return assembler.finish();
}

function assemble(parts: readonly Sequence[], limits: Limits): Assembler {
  const assembler = new Assembler(new Alphabet(), limits, () => undefined);
  for (const part of parts) {
    const { opcodes, operands, origins } = part;
    const symbols = adoptAll(assembler.alphabet, part.alphabet);
    const start = assembler.length;
    opcodes.forEach((opcode, at) => {
      if (opcode === JUMP) assembler.jump(jumpLength(part, at), origins[at]);
      else
        assembler.instruction(opcode, opcode === HALT ? 0 : translated(operands[at], symbols), origins[at]);
    });
    if (part.repeatFrom < opcodes.length) assembler.repeat(start + part.repeatFrom);
  }
  return assembler;
}

/** By Fine and Wilf's theorem, periodic sequences that agree for the sum of their periods agree for ever. */
export function positionsToCompare(left: Sequence, right: Sequence): number {
  const period = ({ opcodes, repeatFrom }: Sequence): number => opcodes.length - repeatFrom;
  return Math.max(left.repeatFrom, right.repeatFrom) + period(left) + period(right);
}

/** Extensional equality, which PGA1 to PGA4 axiomatise. */
export function sameSequence(left: Sequence, right: Sequence): boolean {
  return firstDifference(left, right) === undefined;
}

/** The first place, from 0, at which the two have different instructions, or one has none. */
export function firstDifference(left: Sequence, right: Sequence, budget?: Budget): number | undefined {
  const [leftSymbols, rightSymbols] = jointSymbols(left.alphabet, right.alphabet);
  const operand = (side: Sequence, at: number, symbols: Int32Array): number | bigint =>
    side.opcodes[at] === HALT
      ? 0
      : side.opcodes[at] === JUMP
        ? jumpLength(side, at)
        : translated(side.operands[at], symbols);
  for (let index = 0, count = positionsToCompare(left, right); index < count; index++) {
    budget?.tick();
    const i = positionAfter(left, 0, index);
    const j = positionAfter(right, 0, index);
    if (i < 0 || j < 0 || left.opcodes[i] !== right.opcodes[j]) return index;
    if (operand(left, i, leftSymbols) !== operand(right, j, rightSymbols)) return index;
  }
  return undefined;
}
