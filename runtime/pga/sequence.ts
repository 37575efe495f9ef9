// A PGA instruction sequence in first canonical form: X, or X; Y* with the period Y from `repeatFrom` on.

import { symbolOf, type Alphabet } from "../alphabet.js";
import { grown } from "../arrays.js";

export const PLAIN = 0;
export const POSITIVE_TEST = 1;
export const NEGATIVE_TEST = 2;
export const JUMP = 3;
export const HALT = 4;

/** The operand of a jump whose length is this or more. `longJumps` has the exact length. */
export const LONG_JUMP = 0x7fffffff;

export interface Sequence {
  readonly alphabet: Alphabet;
  /** PLAIN, POSITIVE_TEST, NEGATIVE_TEST, JUMP or HALT, by position from 0. Never empty. */
  readonly opcodes: Uint8Array;
  /** The action, or the length of the jump, by position. */
  readonly operands: Int32Array;
  readonly longJumps: ReadonlyMap<number, bigint>;
  /** Where the period starts. It is `opcodes.length` for a finite sequence. */
  readonly repeatFrom: number;
  /** By position, a number that leads whoever made the sequence back to the source. */
  readonly origins: Int32Array;
}

export class SequenceBuilder {
  readonly alphabet: Alphabet;
  opcodes: Uint8Array;
  operands: Int32Array;
  origins: Int32Array;
  length = 0;
  readonly longJumps = new Map<number, bigint>();

  constructor(alphabet: Alphabet, capacity = 16) {
    this.alphabet = alphabet;
    this.opcodes = new Uint8Array(capacity);
    this.operands = new Int32Array(capacity);
    this.origins = new Int32Array(capacity);
  }

  /** Appends an instruction and returns its position. */
  add(opcode: number, operand: number, origin: number): number {
    const position = this.length++;
    if (position === this.opcodes.length) {
      this.opcodes = grown(this.opcodes);
      this.operands = grown(this.operands);
      this.origins = grown(this.origins);
    }
    this.opcodes[position] = opcode;
    this.operands[position] = operand;
    this.origins[position] = origin;
    return position;
  }

  addJump(distance: bigint, origin: number): number {
    if (distance < LONG_JUMP) return this.add(JUMP, Number(distance), origin);
    this.longJumps.set(this.length, distance);
    return this.add(JUMP, LONG_JUMP, origin);
  }

  finish(repeatFrom = this.length): Sequence {
    return {
      alphabet: this.alphabet,
      opcodes: this.opcodes.subarray(0, this.length),
      operands: this.operands.subarray(0, this.length),
      origins: this.origins.subarray(0, this.length),
      longJumps: this.longJumps,
      repeatFrom,
    };
  }
}

export function isFiniteSequence(sequence: Sequence): boolean {
  return sequence.repeatFrom === sequence.opcodes.length;
}

/** 1 for each symbol that some instruction acts on. The alphabet may hold others, from dropped instructions. */
export function symbolsOf({ alphabet, opcodes, operands }: Sequence): Uint8Array {
  const occurs = new Uint8Array(alphabet.size);
  for (let position = 0; position < opcodes.length; position++) {
    if (opcodes[position] < JUMP) occurs[symbolOf(operands[position])] = 1;
  }
  return occurs;
}

/** The position `distance` after `position`, wrapped into the period. It is -1 past the end of a finite sequence. */
export function positionAfter(sequence: Sequence, position: number, distance: number | bigint): number {
  const { repeatFrom } = sequence;
  const { length } = sequence.opcodes;
  if (distance < length - position) return position + Number(distance);
  if (repeatFrom === length) return -1;
  const period = length - repeatFrom;
  const reduced = typeof distance === "number" ? distance : Number(distance % BigInt(period));
  return repeatFrom + ((((position + reduced - repeatFrom) % period) + period) % period);
}

/** The exact length of the jump at `position`. */
export function jumpLength(sequence: Sequence, position: number): number | bigint {
  const operand = sequence.operands[position];
  return operand === LONG_JUMP ? sequence.longJumps.get(position)! : operand;
}
