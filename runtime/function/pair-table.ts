// Numbers pairs of integers in the order they are first seen, outside the JavaScript heap.

import { grown, mix } from "../arrays.js";

export class PairTable {
  firsts = new Int32Array(16);
  seconds = new Int32Array(16);
  size: number;
  private readonly reserved: number;
  private slots = new Int32Array(32);

  /** The numbers below `reserved`, 1 to 16 of them, are left for the caller's constants. */
  constructor(reserved = 1) {
    this.size = this.reserved = reserved;
  }

  /** The pair's number, or 0 if it has none. */
  find(first: number, second: number): number {
    return this.slots[this.slotFor(first, second)];
  }

  /** The pair's number, which is the former `size` if the pair is new. */
  intern(first: number, second: number): number {
    const slot = this.slotFor(first, second);
    if (this.slots[slot] !== 0) return this.slots[slot];
    const pair = this.size++;
    if (pair === this.firsts.length) {
      this.firsts = grown(this.firsts);
      this.seconds = grown(this.seconds);
    }
    this.firsts[pair] = first;
    this.seconds[pair] = second;
    this.slots[slot] = pair;
    if (3 * this.size > 2 * this.slots.length) this.growSlots();
    return pair;
  }

  private slotFor(first: number, second: number): number {
    const { slots, firsts, seconds } = this;
    const mask = slots.length - 1;
    for (let slot = mix(first, second) & mask; ; slot = (slot + 1) & mask) {
      const pair = slots[slot];
      if (pair === 0 || (firsts[pair] === first && seconds[pair] === second)) return slot;
    }
  }

  private growSlots(): void {
    this.slots = new Int32Array(2 * this.slots.length);
    for (let pair = this.reserved; pair < this.size; pair++) {
      this.slots[this.slotFor(this.firsts[pair], this.seconds[pair])] = pair;
    }
  }
}
