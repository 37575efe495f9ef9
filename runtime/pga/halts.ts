// Finds the instruction at which a finite sequence stops.

import { HALT, isFiniteSequence, JUMP, NEGATIVE_TEST, POSITIVE_TEST, type Sequence } from "./sequence.js";

/**
 * The origin of the `!` or `#0` that follows the action with this origin and reply, with only jumps between.
 * Without an origin the search starts at the first instruction.
 */
export function haltAfter(
  sequence: Sequence,
  origin: number | undefined,
  reply: boolean,
): number | undefined {
  const { opcodes, operands, origins } = sequence;
  if (!isFiniteSequence(sequence)) return undefined;
  let position = 0;
  if (origin !== undefined) {
    const action = origins.findIndex((own, at) => own === origin && opcodes[at] < JUMP);
    if (action < 0) return undefined;
    position = action + (opcodes[action] === (reply ? NEGATIVE_TEST : POSITIVE_TEST) ? 2 : 1);
  }
  while (opcodes[position] === JUMP && operands[position] > 0) position += operands[position];
  return opcodes[position] === HALT || opcodes[position] === JUMP ? origins[position] : undefined;
}
