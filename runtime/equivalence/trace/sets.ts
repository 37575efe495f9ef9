// Sets of small numbers as shared binary tries. Equal sets get one number, and an operation on
// sets that differ little from earlier ones costs about the height of the trie.

import { mix } from "../../arrays.js";
import { NonZeroPairTable } from "../../pair-table.js";

export const EMPTY = 0;

/** A trie of height 0 is a word of 2^5 bits. */
const WORD_SHIFT = 5;
const [UNION, INTERSECTION] = [1, 2];
/** The key, the two operands and the result. */
const MEMO_FIELDS = 4;

export class SharedSets {
  private readonly forks = new NonZeroPairTable();
  private readonly height: number;
  /** Recent results. A newer one may overwrite an older. */
  private readonly memo: Int32Array;

  /** The members are below `bound`. */
  constructor(bound: number) {
    this.height = Math.max(1, Math.ceil(Math.log2(bound)) - WORD_SHIFT);
    this.memo = new Int32Array(MEMO_FIELDS << Math.min(this.height + 8, 20));
  }

  /** Every set's number is below this, since even the smallest trie has a fork. */
  get size(): number {
    return this.forks.size;
  }

  has(set: number, member: number): boolean {
    for (let height = this.height; height > 0; height--) {
      set = goesRight(member, height) ? this.forks.seconds.items[set] : this.forks.firsts.items[set];
    }
    return (set & (1 << member)) !== 0;
  }

  with(set: number, member: number, height = this.height): number {
    if (height === 0) return set | (1 << member);
    const [left, right] = [this.forks.firsts.items[set], this.forks.seconds.items[set]];
    return goesRight(member, height)
      ? this.forks.intern(left, this.with(right, member, height - 1))
      : this.forks.intern(this.with(left, member, height - 1), right);
  }

  union(a: number, b: number): number {
    return this.combine(UNION, a, b, this.height);
  }

  intersection(a: number, b: number): number {
    return this.combine(INTERSECTION, a, b, this.height);
  }

  private combine(operation: number, a: number, b: number, height: number): number {
    if (height === 0 || a === b || a === EMPTY || b === EMPTY) return operation === UNION ? a | b : a & b;
    const { memo, forks } = this;
    const key = 4 * height + operation;
    const entry = (mix(a + key, b) << 2) & (memo.length - 1);
    if (memo[entry] === key && memo[entry + 1] === a && memo[entry + 2] === b) return memo[entry + 3];
    const left = this.combine(operation, forks.firsts.items[a], forks.firsts.items[b], height - 1);
    const right = this.combine(operation, forks.seconds.items[a], forks.seconds.items[b], height - 1);
    memo[entry] = key;
    memo[entry + 1] = a;
    memo[entry + 2] = b;
    return (memo[entry + 3] = left === EMPTY && right === EMPTY ? EMPTY : forks.intern(left, right));
  }
}

function goesRight(member: number, height: number): boolean {
  return ((member >> (WORD_SHIFT + height - 1)) & 1) === 1;
}
