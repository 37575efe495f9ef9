// Numbers pairs of integers in the order met.

import { IntList, mix } from "./arrays.js";
import { HashIndex, NO_ENTRY } from "./hash-index.js";

export class PairTable {
  readonly firsts = new IntList();
  readonly seconds = new IntList();
  private readonly index = new HashIndex();

  /** The numbers below `firstNumber` are left to the caller. */
  constructor(firstNumber = 0) {
    this.firsts.length = this.seconds.length = firstNumber;
  }

  get size(): number {
    return this.firsts.length;
  }

  /** The number of the pair. It is the former `size` if the pair is new. */
  intern(first: number, second: number): number {
    const { index, firsts, seconds } = this;
    for (let pair = index.first(mix(first, second)); pair !== NO_ENTRY; pair = index.next()) {
      if (firsts.items[pair] === first && seconds.items[pair] === second) return pair;
    }
    index.add(firsts.length);
    firsts.push(first);
    seconds.push(second);
    return firsts.length - 1;
  }
}

/** For callers whose number 0 stands for a constant, such as false or the empty set. */
export class NonZeroPairTable extends PairTable {
  constructor() {
    super(1);
  }
}
