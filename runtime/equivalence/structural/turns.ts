// Which turn on its register each node is: the first action on it, the second, and so on.
//
// A transposition keeps turns. But in `t = 0; if a { t = 1; } z = t;` the read of t is turn 1 on one path and
// turn 2 on the other. So only turn 0 is told apart for t, and all its later actions count as turn 1.

import { symbolOf } from "../../alphabet.js";
import type { Column, NodeId, SymbolId } from "../../ids.js";
import { FIRST_ACTION_NODE, type Thread } from "../../threads/thread.js";
import type { Blocks } from "./blocks.js";

/** Each register takes a pass over its blocks, from its first use to its last. This bounds their sum. */
const MOST_STEPS = 20_000_000;
const NO_PATH = 0x7fffffff;
export const ALL_TURNS = 0x7fffffff;

export class Turns {
  /** By node, the fewest earlier actions on its register. */
  readonly least: Int32Array;
  /** By symbol, a k such that the lesser of k and a node's turn is the same on every path to that node. */
  readonly known: Int32Array;
  private readonly thread: Thread;
  private readonly blocks: Blocks;
  /** By symbol, its highest and its lowest node. */
  private readonly highest: Column<NodeId>;
  private readonly lowest: Column<NodeId>;
  /** By node: its highest parent, and the fewest and the most earlier actions on the register in hand. */
  private readonly parents: Column<NodeId>;
  private readonly fewest: Int32Array;
  private readonly most: Int32Array;

  constructor(thread: Thread, blocks: Blocks) {
    const { actions, onTrue, onFalse, root, alphabet } = thread;
    this.thread = thread;
    this.blocks = blocks;
    [this.known, this.highest, this.lowest] = [0, 1, 2].map(() => new Int32Array(alphabet.size));
    [this.least, this.parents, this.fewest, this.most] = [0, 1, 2, 3].map(
      () => new Int32Array(root + FIRST_ACTION_NODE),
    );
    for (let node = FIRST_ACTION_NODE; node <= root; node++) {
      this.highest[symbolOf(actions[node])] = this.parents[onTrue[node]] = this.parents[onFalse[node]] = node;
      this.lowest[symbolOf(actions[node])] ||= node;
    }
    // If the steps do not suffice for all registers, the costliest are left with no known turn.
    const costs = this.known.map((_, symbol) => this.costOf(symbol));
    let bound = root;
    while (costs.reduce((sum, cost) => (cost <= bound ? sum + cost : sum), 0) > MOST_STEPS) bound >>= 2;
    costs.forEach((cost, symbol) => {
      if (cost <= bound) this.count(symbol);
    });
  }

  private costOf(symbol: SymbolId): number {
    const { cuts, firsts, occurrences } = this.blocks;
    let cost = 0;
    for (let at = firsts[symbol]; at < firsts[symbol + 1]; at++) {
      const block = occurrences[at];
      cost += Math.min(cuts[block], this.highest[symbol]) - Math.max(cuts[block + 1], this.lowest[symbol]);
    }
    return cost;
  }

  private count(symbol: SymbolId): void {
    const { actions, onTrue, onFalse } = this.thread;
    const { cuts, firsts, occurrences } = this.blocks;
    const { parents, fewest, most, least } = this;
    let known = ALL_TURNS;
    for (let at = firsts[symbol], fewestBefore = 0, mostBefore = 0; at < firsts[symbol + 1]; at++) {
      const top = Math.min(cuts[occurrences[at]], this.highest[symbol]);
      const end = Math.max(cuts[occurrences[at] + 1], this.lowest[symbol] - 1);
      for (let node = end; node < top; node++) {
        // A path that comes from above the register's highest node has not met it.
        fewest[node] = parents[node] > top ? 0 : NO_PATH;
        most[node] = 0;
      }
      fewest[top] = fewestBefore;
      most[top] = mostBefore;
      for (let node = top; node > end; node--) {
        let low = fewest[node];
        let high = most[node];
        if (symbolOf(actions[node]) === symbol) {
          least[node] = low;
          if (high > low && low < known) known = low;
          low++;
          high++;
        }
        const yes = onTrue[node];
        const no = onFalse[node];
        if (low < fewest[yes]) fewest[yes] = low;
        if (high > most[yes]) most[yes] = high;
        if (low < fewest[no]) fewest[no] = low;
        if (high > most[no]) most[no] = high;
      }
      fewestBefore = fewest[end];
      mostBefore = most[end];
    }
    this.known[symbol] = known;
  }
}
