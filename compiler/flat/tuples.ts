// Numbers each distinct tuple of naturals, from 0, in typed arrays.

import { grown, IntList, mix } from "../../runtime/arrays.js";

export class TupleTable {
  size = 0;
  private values = new Float64Array(64);
  private end = 0;
  private hash = 0;
  /** Where each tuple starts in `values`, and last where the one being written does. */
  private readonly starts = new IntList();
  private readonly hashes = new IntList();
  /** Open addressing, with each tuple's number plus one. */
  private slots = new Int32Array(16);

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
    const { hash, slots } = this;
    const mask = slots.length - 1;
    this.hash = 0;
    let slot = hash & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const tuple = slots[slot] - 1;
      if (this.hashes.items[tuple] !== hash || !this.equalsWritten(tuple)) continue;
      this.end = this.starts.items[this.size];
      return tuple;
    }
    slots[slot] = ++this.size;
    this.starts.push(this.end);
    this.hashes.push(hash);
    if (2 * this.size > slots.length) this.growSlots();
    return this.size - 1;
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

  private growSlots(): void {
    const slots = (this.slots = new Int32Array(4 * this.slots.length));
    const mask = slots.length - 1;
    for (let tuple = 0; tuple < this.size; tuple++) {
      let slot = this.hashes.items[tuple] & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = tuple + 1;
    }
  }
}
