// An and-inverter graph that also has exclusive-or gates, built by hash-consing (structural hashing).
//
// A literal is `2 * node`, plus 1 for its negation. Node 0 is false, and a gate's number is greater
// than its operands'. Gates are normalised for negation and operand order, so equal structure is
// an equal literal.

import { NonZeroPairTable } from "../../pair-table.js";

export const FALSE = 0;
export const TRUE = 1;

export class Circuit {
  /** A variable is (0, its name), a conjunction has the smaller literal first, an exclusive or the larger. */
  private readonly nodes = new NonZeroPairTable();

  get size(): number {
    return this.nodes.size;
  }

  isGate(node: number): boolean {
    return this.nodes.firsts.items[node] !== 0;
  }

  isAnd(node: number): boolean {
    return this.isGate(node) && !this.isXor(node);
  }

  isXor(node: number): boolean {
    return this.nodes.firsts.items[node] > this.nodes.seconds.items[node];
  }

  left(gate: number): number {
    return this.nodes.firsts.items[gate];
  }

  right(gate: number): number {
    return this.nodes.seconds.items[gate];
  }

  nameOf(variable: number): number {
    return this.nodes.seconds.items[variable];
  }

  /** The nodes that are variables, in order. */
  variables(): number[] {
    const variables = [];
    for (let node = 1; node < this.size; node++) if (!this.isGate(node)) variables.push(node);
    return variables;
  }

  variable(name: number): number {
    return 2 * this.nodes.intern(0, name);
  }

  and(a: number, b: number): number {
    if (a > b) return this.and(b, a);
    if (a === FALSE || a === (b ^ 1)) return FALSE;
    if (a === TRUE || a === b) return b;
    return (this.isAnd(b >> 1) ? this.shortcut(a, b) : undefined) ?? 2 * this.nodes.intern(a, b);
  }

  or(a: number, b: number): number {
    return this.and(a ^ 1, b ^ 1) ^ 1;
  }

  xor(a: number, b: number): number {
    const low = Math.min(a, b) & ~1;
    const high = Math.max(a, b) & ~1;
    if (low === FALSE || low === high) return a ^ b;
    return 2 * this.nodes.intern(high, low) + ((a ^ b) & 1);
  }

  /** `test ? yes : no`. */
  mux(test: number, yes: number, no: number): number {
    if (test & 1) return this.mux(test ^ 1, no, yes);
    if (test === FALSE || yes === no) return no;
    if (yes >> 1 === test >> 1) return this.mux(test, yes ^ test ^ 1, no);
    if (no >> 1 === test >> 1) return this.mux(test, yes, no ^ test);
    if (yes === (no ^ 1)) return this.xor(test, no);
    if (yes <= TRUE) return yes === TRUE ? this.or(test, no) : this.and(test ^ 1, no);
    if (no <= TRUE) return no === TRUE ? this.or(test ^ 1, yes) : this.and(test, yes);
    // With the sign of `yes` fixed, a register that is stored inverted gives the same gates.
    const flip = yes & 1;
    return this.or(this.and(test, yes ^ flip), this.and(test ^ 1, no ^ flip)) ^ flip;
  }

  /** Makes here the `node` of `source`, given the literals here of the nodes before it. */
  copy(source: Circuit, node: number, images: Int32Array): number {
    if (!source.isGate(node)) return this.variable(source.nameOf(node));
    const [left, right] = [imageOf(source.left(node), images), imageOf(source.right(node), images)];
    return source.isXor(node) ? this.xor(left, right) : this.and(left, right);
  }

  /** A simpler form of `a ∧ b`, if the operands of the conjunction under the later literal `b` show one. */
  private shortcut(a: number, b: number): number | undefined {
    const p = this.left(b >> 1);
    const q = this.right(b >> 1);
    const contradicts = a === (p ^ 1) || a === (q ^ 1);
    if ((b & 1) === 0) return contradicts ? FALSE : a === p || a === q ? b : undefined;
    if (contradicts) return a;
    if (a === p || a === q) return 2 * this.nodes.intern(...ordered(a, (a === p ? q : p) ^ 1));
    if ((a & 1) === 0 || !this.isAnd(a >> 1)) return undefined;
    return this.left(a >> 1) === (p ^ 1) && this.right(a >> 1) === (q ^ 1) ? this.xor(p, q) : undefined;
  }
}

function ordered(a: number, b: number): [number, number] {
  return a < b ? [a, b] : [b, a];
}

/** What `literal` becomes when each node becomes the literal in `images`. */
export function imageOf(literal: number, images: Int32Array): number {
  return images[literal >> 1] ^ (literal & 1);
}
