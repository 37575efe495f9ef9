// The one hash table, by open addressing with linear probing. Unlike a Map it stays off the heap and has no size cap.
//
// It maps 32-bit hashes to entries, which are naturals. The caller keeps the keys, and compares them:
//
//   for (let entry = index.first(hash); entry !== NO_ENTRY; entry = index.next()) if (isKey(entry)) return entry;
//   index.add(newEntry);

import { assert } from "./assert.js";

export const NO_ENTRY = -1;

export class HashIndex {
  /** How many entries there are. */
  size = 0;
  /** A slot is two elements: a hash, and 1 more than its entry. */
  private slots: Int32Array;
  /** 1 less than the length of `slots` that is in use. */
  private mask: number;
  /** The search in progress: its hash, and the slot where it stands. */
  private hash = 0;
  private at = 0;

  constructor(expectedEntries = 0) {
    this.slots = new Int32Array(lengthFor(expectedEntries));
    this.mask = this.slots.length - 1;
  }

  /** Empties it, in time proportional to the entries expected and not to those there were. */
  clear(expectedEntries: number): void {
    const length = lengthFor(expectedEntries);
    if (length > this.slots.length) this.slots = new Int32Array(length);
    else this.slots.fill(0, 0, length);
    this.mask = length - 1;
    this.size = 0;
  }

  /** Starts a search, and gives the first entry with this hash. Its low bits must be well mixed. */
  first(hash: number): number {
    this.hash = hash;
    this.at = (hash << 1) - 2;
    return this.next();
  }

  next(): number {
    const { slots, hash, mask } = this;
    let at = (this.at + 2) & mask;
    while (slots[at + 1] !== 0 && slots[at] !== hash) at = (at + 2) & mask;
    this.at = at;
    return slots[at + 1] - 1;
  }

  /** Adds an entry for the hash of the last search, which must have ended in NO_ENTRY. */
  add(entry: number): void {
    const { slots, at } = this;
    ASSERT: assert(slots[at + 1] === 0, "an entry is added where a search ended");
    slots[at] = this.hash;
    slots[at + 1] = entry + 1;
    if (3 * ++this.size > this.mask) this.grow();
  }

  /** Where a hash is its own key: numbers the hashes from 0, in the order met. */
  numberOf(hash: number): number {
    const known = this.first(hash);
    if (known !== NO_ENTRY) return known;
    this.add(this.size);
    return this.size - 1;
  }

  private grow(): void {
    const old = this.slots.subarray(0, this.mask + 1);
    const slots = (this.slots = new Int32Array(2 * old.length));
    const mask = (this.mask = slots.length - 1);
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let at = (old[from] << 1) & mask;
      while (slots[at + 1] !== 0) at = (at + 2) & mask;
      slots[at] = old[from];
      slots[at + 1] = old[from + 1];
    }
  }
}

/** A power of two that leaves a third of the slots empty. */
function lengthFor(entries: number): number {
  return 2 << (32 - Math.clz32(entries + (entries >> 1) + 4));
}
