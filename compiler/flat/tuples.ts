// Hash-consing for tuples of naturals: each distinct tuple gets the next number from 0.

import { grown, IntList, mix } from "../../runtime/arrays.js";
import { HashIndex, NO_ENTRY } from "../../runtime/hash-index.js";

export class TupleTable {
  size = 0;
  private values = new Float64Array(64);
  private end = 0;
  private hash = 0;
  /** Where each tuple starts in `values`, and last where the one being written does. */
  private readonly starts = new IntList();
  private readonly index = new HashIndex();

  constructor() {
    this.starts.push(0);
  }

  /** Appends to the tuple that `intern` will look up. */
  push(value: number): void {
    if (this.end === this.values.length) this.values = grown(this.values);
    this.values[this.end++] = value;
    this.hash = mix(this.hash, (value | 0) ^ Math.imul(value / 2 ** 32, 0x01000193));
  }

  /** The number of the tuple just written. A new one gets the number that `size` had. */
  intern(): number {
    const { hash, index } = this;
    this.hash = 0;
    for (let tuple = index.first(hash); tuple !== NO_ENTRY; tuple = index.next()) {
      if (!this.equalsWritten(tuple)) continue;
      this.end = this.starts.items[this.size];
      return tuple;
    }
    index.add(this.size);
    this.starts.push(this.end);
    return this.size++;
  }

  at(tuple: number, position: number): number {
    return this.values[this.starts.items[tuple] + position];
  }

  private equalsWritten(tuple: number): boolean {
    const { values, end } = this;
    const starts = this.starts.items;
    let [known, written] = [starts[tuple], starts[this.size]];
    if (starts[tuple + 1] - known !== end - written) return false;
    while (written < end) if (values[known++] !== values[written++]) return false;
    return true;
  }
}
