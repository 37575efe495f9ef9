// What is known about the registers of one thread, in terms that no renumbering or exchange can change.
//
// A register's colour is a hash of what has been observed about it. Its reference is the bit value that
// observations are taken relative to. A witness of ≅sa keeps colours and takes references to references.
// Two hashes that collide only make a class larger.

import { AUX, type Alphabet } from "../../alphabet.js";
import { IntList, mix } from "../../arrays.js";
import { usedRegisters } from "../../threads/registers.js";
import type { Thread } from "../../threads/thread.js";

export const UNORIENTED = -1;

export class Colouring {
  readonly thread: Thread;
  /** The symbols that the thread uses, in order of first use. */
  readonly registers: Int32Array;
  /** By symbol. */
  readonly colours: Int32Array;
  /** 0, 1 or UNORIENTED, by symbol. */
  readonly references: Int8Array;
  /** The registers that have a reference, in the order they got it. */
  readonly oriented: IntList;

  constructor(thread: Thread, registers = usedRegisters(thread)) {
    const { size, kinds } = thread.alphabet;
    this.thread = thread;
    this.registers = registers;
    this.colours = initialColours(thread.alphabet);
    this.references = new Int8Array(size).fill(UNORIENTED);
    this.oriented = new IntList(registers.length + 1);
    for (let index = 0; index < registers.length; index++) {
      if (kinds[registers[index]] !== AUX) this.orient(registers[index], 0);
    }
  }

  get unorientedCount(): number {
    return this.registers.length - this.oriented.length;
  }

  orient(symbol: number, reference: number): void {
    this.references[symbol] = reference;
    this.oriented.push(symbol);
  }

  /** Keeps only the first `count` references that were given. */
  forgetReferencesAfter(count: number): void {
    while (this.oriented.length > count) this.references[this.oriented.pop()] = UNORIENTED;
  }

  copy(): Colouring {
    const copy = new Colouring(this.thread, this.registers);
    copy.colours.set(this.colours);
    copy.forgetReferencesAfter(0);
    for (const symbol of this.oriented.view()) copy.orient(symbol, this.references[symbol]);
    return copy;
  }

  /** A hash of the multiset of colours. */
  checksum(): number {
    const { registers, colours } = this;
    let sum = 0;
    for (let index = 0; index < registers.length; index++)
      sum = (sum + mix(colours[registers[index]], 0)) | 0;
    return sum;
  }
}

/** By symbol. Each input and output has a colour of its own, and the auxiliary registers share one. */
export function initialColours({ size, kinds, numbers }: Alphabet): Int32Array {
  const colours = new Int32Array(size);
  for (let symbol = 0; symbol < size; symbol++) {
    if (kinds[symbol] !== AUX) colours[symbol] = mix(kinds[symbol] + 1, numbers[symbol] | 0);
  }
  return colours;
}
