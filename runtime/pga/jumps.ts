// Follows chains of jumps, in linear time for a whole sequence.

import type { Budget } from "../../lang/limits/budget.js";
import { IntList } from "../arrays.js";
import { JUMP, jumpLength, positionAfter, type Sequence } from "./sequence.js";

/** The chain meets `#0` or never ends. */
export const STUCK = -2;
const UNKNOWN = -3;

/**
 * By position, the first instruction from there on that is not a jump. It is STUCK, or -1 for a chain that
 * leaves a finite sequence.
 */
export function landingPositions(sequence: Sequence, budget: Budget): Int32Array {
  const { opcodes } = sequence;
  const landings = new Int32Array(opcodes.length).fill(UNKNOWN);
  const chain = new IntList();
  for (let start = 0; start < opcodes.length; start++) {
    budget.tick();
    let position = start;
    while (position >= 0 && landings[position] === UNKNOWN && opcodes[position] === JUMP) {
      // A chain that comes back here finds this mark.
      landings[position] = STUCK;
      chain.push(position);
      position = positionAfter(sequence, position, jumpLength(sequence, position));
    }
    if (position >= 0 && opcodes[position] !== JUMP) landings[position] = position;
    const landing = position < 0 ? position : landings[position];
    while (chain.length > 0) landings[chain.pop()] = landing;
  }
  return landings;
}
