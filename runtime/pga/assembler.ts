// Builds the first canonical form of a term while it is read from left to right.

import { inputError } from "../../lang/diagnostics/diagnostic.js";
import { LimitError, type Limits } from "../../lang/limits/limits.js";
import type { Span } from "../../lang/diagnostics/source.js";
import type { Alphabet } from "../alphabet.js";
import { grown } from "../arrays.js";
import { JUMP, LONG_JUMP, SequenceBuilder, type Sequence } from "./sequence.js";

/** Each is an entry of a Map, which a power could otherwise fill until the heap runs out. */
const MOST_LONG_JUMPS = 4_000_000;

export class Assembler extends SequenceBuilder {
  private readonly limits: Limits;
  private readonly spanOf: (origin: number) => Span | undefined;
  private repeatFrom = -1;

  constructor(alphabet: Alphabet, limits: Limits, spanOf: Assembler["spanOf"], capacity?: number) {
    super(alphabet, capacity);
    this.limits = limits;
    this.spanOf = spanOf;
  }

  /** Whatever follows an infinite sequence is dropped, by PGA3. */
  get isInfinite(): boolean {
    return this.repeatFrom >= 0;
  }

  instruction(opcode: number, operand: number, origin: number): void {
    if (this.isInfinite) return;
    if (this.length >= this.limits.instructions) this.refuse(origin);
    this.add(opcode, operand, origin);
  }

  /** For a caller that fills the columns itself. Gives how many of `count` more instructions it may add. */
  makeRoom(count: number): number {
    const room = this.isInfinite ? 0 : Math.min(count, this.limits.instructions - this.length);
    this.growTo(this.length + room);
    return room;
  }

  jump(distance: number | bigint, origin: number): void {
    if (this.isInfinite) return;
    if (distance >= LONG_JUMP) this.longJumps.set(this.length, BigInt(distance));
    this.instruction(JUMP, Math.min(Number(distance), LONG_JUMP), origin);
  }

  /** Replaces the instructions from `start` on by `count` ≥ 1 copies of them. */
  power(start: number, count: number, origin: number): void {
    const size = this.length - start;
    if (this.isInfinite || size === 0) return;
    const end = start + size * count;
    this.reserve(end, origin);
    for (let filled = this.length; filled < end; filled += filled - start) {
      for (const column of [this.opcodes, this.operands, this.origins]) {
        column.copyWithin(filled, start, start + Math.min(filled - start, end - filled));
      }
    }
    for (let position = this.length; this.longJumps.size > 0 && position < end; position++) {
      if (this.opcodes[position] !== JUMP || this.operands[position] !== LONG_JUMP) continue;
      if (this.longJumps.size >= MOST_LONG_JUMPS) {
        const message = `this passes the limit of ${MOST_LONG_JUMPS} jumps that are longer than ${LONG_JUMP - 1}`;
        throw inputError(message, { span: this.spanOf(origin) });
      }
      this.longJumps.set(position, this.longJumps.get(position - size)!);
    }
    this.length = end;
  }

  /** Repeats the instructions from `start` on for ever. */
  repeat(start: number): void {
    if (!this.isInfinite) this.repeatFrom = start;
  }

  /** PGLA's `\\#n`. A sequence shorter than n is first padded with `#0`. */
  repeatLast(count: number, origin: number): void {
    if (this.isInfinite) return;
    this.reserve(count, origin);
    while (this.length < count) this.add(JUMP, 0, origin);
    this.repeat(this.length - count);
  }

  override finish(): Sequence {
    return super.finish(this.isInfinite ? this.repeatFrom : this.length);
  }

  private reserve(length: number, origin: number): void {
    if (length > this.limits.instructions || length >= LONG_JUMP) this.refuse(origin);
    this.growTo(length);
  }

  private growTo(length: number): void {
    if (length <= this.opcodes.length) return;
    this.opcodes = grown(this.opcodes, length);
    this.operands = grown(this.operands, length);
    this.origins = grown(this.origins, length);
  }

  private refuse(origin: number): never {
    throw new LimitError("instructions", this.limits, { span: this.spanOf(origin) });
  }
}
