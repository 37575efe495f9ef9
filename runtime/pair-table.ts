// Numbers pairs of integers in the order met. Unlike a Map it stays off the heap and has no size cap.

import { IntList, mix } from "./arrays.js";

export class PairTable {
  readonly firsts = new IntList();
  readonly seconds = new IntList();
  private readonly firstNumber: number;
  private numbersPlusOne = new Int32Array(32);

  /** The numbers below `firstNumber` are left to the caller. */
  constructor(firstNumber = 0) {
    this.firstNumber = this.firsts.length = this.seconds.length = firstNumber;
  }

  get size(): number {
    return this.firsts.length;
  }

  /** The number of the pair. It is the former `size` if the pair is new. */
  intern(first: number, second: number): number {
    const slot = this.slotFor(first, second);
    if (this.numbersPlusOne[slot] !== 0) return this.numbersPlusOne[slot] - 1;
    this.firsts.push(first);
    this.seconds.push(second);
    const { size } = this;
    this.numbersPlusOne[slot] = size;
    if (2 * size > this.numbersPlusOne.length) this.grow();
    return size - 1;
  }

  private slotFor(first: number, second: number): number {
    const { numbersPlusOne, firsts, seconds } = this;
    const mask = numbersPlusOne.length - 1;
    for (let slot = mix(first, second) & mask; ; slot = (slot + 1) & mask) {
      const pair = numbersPlusOne[slot] - 1;
      if (pair < 0 || (firsts.items[pair] === first && seconds.items[pair] === second)) return slot;
    }
  }

  /** The pairs are distinct, so each takes the first free slot without a look at the others. */
  private grow(): void {
    const slots = (this.numbersPlusOne = new Int32Array(2 * this.numbersPlusOne.length));
    const mask = slots.length - 1;
    for (let pair = this.firstNumber; pair < this.size; pair++) {
      let slot = mix(this.firsts.items[pair], this.seconds.items[pair]) & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = pair + 1;
    }
  }
}

/** For callers whose number 0 stands for a constant, such as false or the empty set. */
export class NonZeroPairTable extends PairTable {
  constructor() {
    super(1);
  }
}
