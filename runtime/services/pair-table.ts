// Numbers pairs of integers in the order met. Unlike a Map it stays off the heap and has no size cap.

import { IntList, mix } from "../arrays.js";

export class PairTable {
  readonly firsts = new IntList();
  readonly seconds = new IntList();
  private numbersPlusOne = new Int32Array(16);

  get size(): number {
    return this.firsts.length;
  }

  /** The number of the pair. It is the former `size` if the pair is new. */
  intern(first: number, second: number): number {
    const slot = this.slotFor(first, second);
    if (this.numbersPlusOne[slot] !== 0) return this.numbersPlusOne[slot] - 1;
    this.firsts.push(first);
    this.seconds.push(second);
    this.numbersPlusOne[slot] = this.size;
    if (2 * this.size > this.numbersPlusOne.length) this.grow();
    return this.size - 1;
  }

  private slotFor(first: number, second: number): number {
    const mask = this.numbersPlusOne.length - 1;
    for (let slot = mix(mix(0, first), second) & mask; ; slot = (slot + 1) & mask) {
      const pair = this.numbersPlusOne[slot] - 1;
      if (pair < 0 || (this.firsts.items[pair] === first && this.seconds.items[pair] === second)) return slot;
    }
  }

  private grow(): void {
    this.numbersPlusOne = new Int32Array(2 * this.numbersPlusOne.length);
    for (let pair = 0; pair < this.size; pair++) {
      this.numbersPlusOne[this.slotFor(this.firsts.items[pair], this.seconds.items[pair])] = pair + 1;
    }
  }
}
