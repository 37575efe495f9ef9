// Growth and hashing for the typed arrays that hold sequences and threads.

type NumberArray = Uint8Array | Int8Array | Int32Array | Uint32Array | Float64Array;

/** A copy of `array` with room for at least `needed` elements. Doubling keeps appends linear. */
export function grown<T extends NumberArray>(array: T, needed = 0): T {
  const Kind = array.constructor as new (length: number) => T;
  const larger = new Kind(Math.max(needed, 2 * array.length, 16));
  larger.set(array);
  return larger;
}

/** Folds `value` into a 32-bit hash. The order of the values matters. */
export function mix(hash: number, value: number): number {
  let bits = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + Math.imul(value, 0x9e3779b1) + 0x7f4a7c15;
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  return bits ^ (bits >>> 13);
}

/** A growable list of 32-bit integers, outside the JavaScript heap. */
export class IntList {
  items: Int32Array;
  length = 0;

  constructor(capacity = 16) {
    this.items = new Int32Array(capacity);
  }

  push(value: number): void {
    if (this.length === this.items.length) this.items = grown(this.items);
    this.items[this.length++] = value;
  }

  pop(): number {
    return this.items[--this.length];
  }

  /** The present elements, not copied. */
  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }
}
