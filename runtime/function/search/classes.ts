// The nodes of a circuit that no input so far has told apart, up to negation.
//
// A class is named by its first node. With the values 0110, 1001, 0111 and 0110 on four inputs, the nodes
// 5, 6 and 8 are in class 5, and node 7 is alone. Further inputs only ever split classes.

import { mix } from "../../arrays.js";
import { PairTable } from "../../pair-table.js";
import type { Simulator } from "./simulate.js";

export class Classes {
  /** By node, its class. */
  readonly firsts: Int32Array;
  /** By node, its value when all variables are 0. Rows are compared relative to it, to match negations too. */
  readonly phases: Uint8Array;
  private readonly simulator: Simulator;
  /** The nodes that are not the first of their class, in order. */
  private followers: Int32Array;

  /** `simulator` has just been run with all variables 0. */
  constructor(simulator: Simulator) {
    const { values, words } = simulator;
    const size = values.length / words;
    this.simulator = simulator;
    this.firsts = new Int32Array(size);
    this.phases = new Uint8Array(size);
    this.followers = new Int32Array(size - 1);
    for (let node = 1; node < size; node++) {
      this.phases[node] = values[node * words] & 1;
      this.followers[node - 1] = node;
    }
  }

  /** Splits the classes by the simulator's present rows, and tells how many are new. */
  split(): number {
    const { firsts, followers } = this;
    const parts = new PairTable();
    const firstsOfParts: number[] = [];
    let kept = 0;
    for (let index = 0; index < followers.length; index++) {
      const node = followers[index];
      if (!this.agree(node, firsts[node]))
        firsts[node] = firstsOfParts[parts.intern(firsts[node], this.hashOf(node))] ??= node;
      if (firsts[node] !== node) followers[kept++] = node;
    }
    this.followers = followers.subarray(0, kept);
    return parts.size;
  }

  private agree(a: number, b: number): boolean {
    const { values, words } = this.simulator;
    const flip = this.phases[a] === this.phases[b] ? 0 : ~0;
    for (let word = 0; word < words; word++)
      if ((values[a * words + word] ^ values[b * words + word]) !== flip) return false;
    return true;
  }

  /** A collision only proposes a pair that is then not proved. */
  private hashOf(node: number): number {
    const { values, words } = this.simulator;
    let hash = 0;
    for (let word = 0; word < words; word++)
      hash = mix(hash, values[node * words + word] ^ -this.phases[node]);
    return hash;
  }
}
