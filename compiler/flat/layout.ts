// Writes a finite sequence from its last instruction to its first, so that every jump's target is known.
// A position counts from the end, and so stays the same as the sequence grows.

import type { Alphabet } from "../../runtime/alphabet.js";
import type { Sequence } from "../../runtime/pga/sequence.js";
import { JUMP, NEGATIVE_TEST, PLAIN, POSITIVE_TEST, SequenceBuilder } from "../../runtime/pga/sequence.js";

const MOST_INSTRUCTIONS_PER_ACTION = 3;

export class BackwardLayout {
  private readonly builder: SequenceBuilder;

  constructor(alphabet: Alphabet, expectedActions: number) {
    this.builder = new SequenceBuilder(alphabet, MOST_INSTRUCTIONS_PER_ACTION * expectedActions + 1);
  }

  get length(): number {
    return this.builder.length;
  }

  /** Writes `!` or `#0`, and returns its position. */
  stop(opcode: number, origin: number): number {
    return this.builder.add(opcode, 0, origin);
  }

  /** Writes an action and the fewest jumps to its successors, and returns its position. */
  action(action: number, onTrue: number, onFalse: number, origin: number): number {
    if (onTrue === onFalse) {
      this.continueAt(onTrue, origin);
      return this.builder.add(PLAIN, action, origin);
    }
    const next = this.builder.length - 1;
    // A test runs the next instruction on one reply, and skips it on the other.
    const skipsOnTrue = onTrue === next ? onFalse !== next - 1 : onTrue === next - 1 && onFalse === next;
    const near = skipsOnTrue ? onFalse : onTrue;
    const far = skipsOnTrue ? onTrue : onFalse;
    if (near !== next || far !== next - 1) {
      this.continueAt(far, origin);
      this.jump(near, origin);
    }
    return this.builder.add(skipsOnTrue ? NEGATIVE_TEST : POSITIVE_TEST, action, origin);
  }

  finish(entry: number, origin: number): Sequence {
    this.continueAt(entry, origin);
    const sequence = this.builder.finish();
    for (const column of [sequence.opcodes, sequence.operands, sequence.origins]) column.reverse();
    return sequence;
  }

  private continueAt(target: number, origin: number): void {
    if (target !== this.builder.length - 1) this.jump(target, origin);
  }

  private jump(target: number, origin: number): void {
    this.builder.add(JUMP, this.builder.length - target, origin);
  }
}
