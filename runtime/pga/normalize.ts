// Minimal canonical forms of instruction sequences.

import type { Budget } from "../../lang/limits/budget.js";
import { landingPositions } from "./jumps.js";
import { isFiniteSequence, JUMP, jumpLength, LONG_JUMP, type Sequence } from "./sequence.js";

export interface NormalizeOptions {
  /**
   * "first", the default, is the same instruction sequence with the shortest prefix and period.
   * "second" also has no jump to a jump, and the shortest jumps into the period. It keeps the thread.
   */
  readonly form?: "first" | "second";
}

export function normalize(
  sequence: Sequence,
  budget: Budget,
  { form = "first" }: NormalizeOptions = {},
): Sequence {
  budget.begin("normalizing");
  if (isFiniteSequence(sequence)) return form === "first" ? sequence : joinFiniteChains(sequence, budget);
  let current = withShortestPrefix(withShortestPeriod(sequence, budget), sameInstruction);
  // A shorter period makes jumps shorter, which may show a still shorter period.
  while (form === "second") {
    const resolved = withShortestJumps(current, budget);
    current = withShortestPrefix(withShortestPeriod(resolved, budget), congruentInstruction);
    if (current.opcodes.length === resolved.opcodes.length) break;
  }
  return current;
}

function sameInstruction(sequence: Sequence, first: number, second: number): boolean {
  const opcode = sequence.opcodes[first];
  if (opcode !== sequence.opcodes[second]) return false;
  if (opcode === JUMP) return jumpLength(sequence, first) === jumpLength(sequence, second);
  return opcode > JUMP || sequence.operands[first] === sequence.operands[second];
}

/** From just before the period, jumps whose lengths differ by whole periods land on the same instruction. */
function congruentInstruction(sequence: Sequence, first: number, second: number): boolean {
  const { opcodes, operands } = sequence;
  if (opcodes[first] !== JUMP || opcodes[second] !== JUMP) return sameInstruction(sequence, first, second);
  return (operands[first] - operands[second]) % (second - first) === 0;
}

/** The shortest period divides the present one, so it is found by trying to divide out each prime factor. */
function withShortestPeriod(sequence: Sequence, budget: Budget): Sequence {
  const { repeatFrom } = sequence;
  let period = sequence.opcodes.length - repeatFrom;
  const repeatsEvery = (distance: number): boolean => {
    budget.tick(period);
    for (let position = repeatFrom + distance; position < repeatFrom + period; position++) {
      if (!sameInstruction(sequence, position - distance, position)) return false;
    }
    return true;
  };
  for (let rest = period, factor = 2; rest > 1; factor = factor * factor > rest ? rest : factor + 1) {
    for (; rest % factor === 0; rest /= factor) {
      if (repeatsEvery(period / factor)) period /= factor;
    }
  }
  return truncated(sequence, repeatFrom, period);
}

/** PGA4 from right to left, for as long as the prefix and the period end alike. */
function withShortestPrefix(sequence: Sequence, alike: typeof sameInstruction): Sequence {
  const period = sequence.opcodes.length - sequence.repeatFrom;
  let prefix = sequence.repeatFrom;
  while (prefix > 0 && alike(sequence, prefix - 1, prefix - 1 + period)) prefix--;
  return truncated(sequence, prefix, period);
}

function truncated(sequence: Sequence, prefix: number, period: number): Sequence {
  const length = prefix + period;
  return {
    alphabet: sequence.alphabet,
    opcodes: sequence.opcodes.subarray(0, length),
    operands: sequence.operands.subarray(0, length),
    origins: sequence.origins.subarray(0, length),
    longJumps: new Map([...sequence.longJumps].filter(([position]) => position < length)),
    repeatFrom: prefix,
  };
}

function withShortestJumps(sequence: Sequence, budget: Budget): Sequence {
  const landings = landingPositions(sequence, budget);
  const period = sequence.opcodes.length - sequence.repeatFrom;
  const operands = sequence.operands.map((operand, position) => {
    if (sequence.opcodes[position] !== JUMP) return operand;
    const landing = landings[position];
    return landing < 0 ? 0 : landing - position + (landing < position ? period : 0);
  });
  return { ...sequence, operands, longJumps: new Map() };
}

/** A jump out of the sequence keeps its exact length, since something could be concatenated there. */
function joinFiniteChains(sequence: Sequence, budget: Budget): Sequence {
  const joined = { ...sequence, operands: sequence.operands.slice(), longJumps: new Map(sequence.longJumps) };
  const { opcodes, operands } = joined;
  for (let position = opcodes.length - 1; position >= 0; position--) {
    budget.tick();
    const target = position + operands[position];
    if (opcodes[position] !== JUMP || target >= opcodes.length || opcodes[target] !== JUMP) continue;
    const total = operands[target] === 0 ? 0 : operands[position] + operands[target];
    if (total >= LONG_JUMP)
      joined.longJumps.set(position, BigInt(operands[position]) + BigInt(jumpLength(joined, target)));
    operands[position] = Math.min(total, LONG_JUMP);
  }
  return joined;
}
