// Reduced ordered binary decision diagrams, on which equal functions are equal numbers.
//
// A diagram is `2 * node`, plus 1 for its negation, with FALSE and TRUE as in a circuit. Higher levels are
// nearer the root. An operation that takes too many steps gives TOO_LARGE, and so does any that uses that.

import { IntList } from "../../arrays.js";
import { FALSE, TRUE, type Circuit } from "../circuit/circuit.js";
import { NonZeroPairTable } from "../../pair-table.js";

export const TOO_LARGE = -1;

/** Operations recurse once a level. */
const MOST_DEPTH = 1500;

export class Diagrams {
  /** The work done so far. */
  steps = 0;
  private lastStep = 0;
  /** A node is a level and a pair of branches, of which the one for 0 is never negated. */
  private readonly nodes = new NonZeroPairTable();
  private readonly branches = new NonZeroPairTable();
  /** As in a circuit, the order of the operands tells the operation. */
  private readonly operations = new NonZeroPairTable();
  private readonly results = new IntList();

  constructor() {
    this.results.push(TOO_LARGE);
  }

  /** Levels start at 1. */
  variable(level: number): number {
    return this.node(level, FALSE, TRUE);
  }

  /** The diagram of a circuit's `gate`, from the diagrams of the nodes of its operands. */
  gate(circuit: Circuit, gate: number, left: number, right: number, mostSteps: number): number {
    if (left === TOO_LARGE || right === TOO_LARGE) return TOO_LARGE;
    this.lastStep = this.steps + mostSteps;
    return this.apply(
      circuit.isXor(gate),
      left ^ (circuit.left(gate) & 1),
      right ^ (circuit.right(gate) & 1),
      0,
    );
  }

  /** The levels to set to 1 so that `diagram`, which is not FALSE, is true. */
  satisfyingLevels(diagram: number): number[] {
    const levels = [];
    while (diagram !== TRUE) {
      const level = this.nodes.firsts.items[diagram >> 1];
      const bit = this.branch(diagram, level, 0) === FALSE ? 1 : 0;
      if (bit === 1) levels.push(level);
      diagram = this.branch(diagram, level, bit);
    }
    return levels;
  }

  private apply(isXor: boolean, a: number, b: number, depth: number): number {
    const flip = isXor ? (a ^ b) & 1 : 0;
    const low = Math.min(a, b) & (isXor ? ~1 : ~0);
    const high = Math.max(a, b) & (isXor ? ~1 : ~0);
    if (isXor && (low === FALSE || low === high)) return a ^ b;
    if (low === FALSE || low === (high ^ 1)) return FALSE;
    if (low === TRUE || low === high) return high;
    const operation = isXor ? this.operations.intern(high, low) : this.operations.intern(low, high);
    if (operation === this.results.length) this.results.push(TOO_LARGE);
    if (this.results.items[operation] !== TOO_LARGE) return this.results.items[operation] ^ flip;
    if (++this.steps > this.lastStep || depth > MOST_DEPTH) return TOO_LARGE;
    const level = Math.max(this.nodes.firsts.items[low >> 1], this.nodes.firsts.items[high >> 1]);
    const onZero = this.apply(isXor, this.branch(low, level, 0), this.branch(high, level, 0), depth + 1);
    if (onZero === TOO_LARGE) return TOO_LARGE;
    const onOne = this.apply(isXor, this.branch(low, level, 1), this.branch(high, level, 1), depth + 1);
    if (onOne === TOO_LARGE) return TOO_LARGE;
    return (this.results.items[operation] = this.node(level, onZero, onOne)) ^ flip;
  }

  private branch(diagram: number, level: number, bit: number): number {
    if (this.nodes.firsts.items[diagram >> 1] !== level) return diagram;
    const pair = this.nodes.seconds.items[diagram >> 1];
    return (bit === 1 ? this.branches.seconds : this.branches.firsts).items[pair] ^ (diagram & 1);
  }

  private node(level: number, onZero: number, onOne: number): number {
    if (onZero === onOne) return onZero;
    const flip = onZero & 1;
    return 2 * this.nodes.intern(level, this.branches.intern(onZero ^ flip, onOne ^ flip)) + flip;
  }
}
