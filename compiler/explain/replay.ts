// Finds the very instructions of a path. A thread has one node, and one origin, for all that behave alike, so two
// arms that end with the same statement would otherwise be shown on one line.

import { methodOf } from "../../runtime/alphabet.js";
import type { Path } from "../../runtime/equivalence/mismatch/path.js";
import { HALT, isFiniteSequence, JUMP, NEGATIVE_TEST, POSITIVE_TEST } from "../../runtime/pga/sequence.js";
import type { Code } from "../../runtime/pga/code.js";

/**
 * By event, its position in the sequence, and last the position after them, which may be past the end.
 * Undefined if the path is not simply one through a finite sequence.
 */
export function replay({ sequence, header }: Code, { thread, nodes, replies }: Path): Int32Array | undefined {
  if (header.services.length > 0 || !isFiniteSequence(sequence)) return undefined;
  const { opcodes, operands } = sequence;
  const positions = new Int32Array(nodes.length + 1);
  for (let event = 0, position = 0; ; event++) {
    while (opcodes[position] === JUMP && operands[position] > 0) position += operands[position];
    positions[event] = Math.min(position, opcodes.length);
    if (event === nodes.length) return positions;
    const isAction = opcodes[position] < JUMP;
    if (!isAction || methodOf(operands[position]) !== methodOf(thread.actions[nodes[event]]))
      return undefined;
    position += opcodes[position] === (replies[event] === 1 ? NEGATIVE_TEST : POSITIVE_TEST) ? 2 : 1;
  }
}

const COMMENTS = /\/\/[^\r\n]*|\/\*[^]*?\*\//g;

/** Whether the `!` or `#0` at this position is one that the user put before the end of the program. */
export function isEarlyStop(code: Code, position: number, isSource: boolean): boolean {
  const { opcodes, origins } = code.sequence;
  if (opcodes[position] !== HALT && opcodes[position] !== JUMP) return false;
  const hasMore = opcodes.subarray(position).some((opcode) => opcode < JUMP);
  if (!isSource) return hasMore;
  // The end of a source has an empty span, and the statements that nothing can reach have no instructions.
  const { span, trail } = code.placeOf(origins[position])!;
  const rest = span.source.text.slice(span.end).replace(COMMENTS, "");
  return span.end > span.start && (hasMore || (trail.length === 0 && /^[\s;]*[\p{L}_]/u.test(rest)));
}
