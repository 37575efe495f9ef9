// The graph that is left when each node stands for its longest reading, and who owns what in it.

import type { Budget } from "../../lang/limits/budget.js";
import { FIRST_ACTION_NODE } from "../../runtime/threads/thread.js";
import { findDominators } from "./dominators.js";
import type { Readings } from "./readings.js";

export class Flow {
  readonly root: number;
  readonly readings: Readings;
  private readonly entries: Uint8Array;
  private readonly sizes: Int32Array;
  /** By node, the highest dominator of anything that the nodes under it lead to. */
  private readonly reaches: Int32Array;
  private readonly joins = new Map<number, number[]>();

  constructor(root: number, readings: Readings, budget: Budget) {
    const { tree, entries } = findDominators(root, (node) => readings.longest(node), budget);
    this.root = root;
    this.readings = readings;
    this.entries = entries;
    const sizes = (this.sizes = new Int32Array(root + 1));
    const reaches = (this.reaches = new Int32Array(root + 1));
    for (let node = FIRST_ACTION_NODE; node < root; node++) {
      if (entries[node] === 0) continue;
      const parent = tree.parents[node];
      const { yes, no } = readings.longest(node);
      sizes[parent] += ++sizes[node];
      reaches[node] = Math.max(reaches[node], tree.parents[yes], tree.parents[no]);
      reaches[parent] = Math.max(reaches[parent], reaches[node]);
      if (entries[node] === 1) continue;
      if (!this.joins.has(parent)) this.joins.set(parent, []);
      this.joins.get(parent)!.push(node);
    }
  }

  /** Whether only one node leads here, so that its text can stand in that node's arm. */
  isOwned(node: number): boolean {
    return node === this.root ? node >= FIRST_ACTION_NODE : this.entries[node] === 1;
  }

  /** The nodes at which paths from `node` meet, and that no path reaches around it. The last comes first. */
  joinsOf(node: number): readonly number[] {
    return this.joins.get(node) ?? [];
  }

  /** How many statements an arm that goes to `node` holds, a jump apart. */
  armSize(node: number): number {
    return this.isOwned(node) ? this.sizes[node] : 0;
  }

  /** Whether an arm that goes to `node` ends the program on all its paths. */
  isDeadEnd(node: number): boolean {
    return node < FIRST_ACTION_NODE || (this.isOwned(node) && this.reaches[node] <= node);
  }
}
