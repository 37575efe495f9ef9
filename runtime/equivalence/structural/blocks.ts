// A thread as its smallest blocks in sequence, and the blocks in which each register occurs.
//
// Children have smaller numbers than their parents, so a block is a range of nodes, and it starts at a node that
// no edge jumps over. An equivalent thread may be cut differently: nothing here is an invariant of ≅sa.

import { symbolOf } from "../../alphabet.js";
import { IntList } from "../../arrays.js";
import type { Column, NodeId } from "../../ids.js";
import { FIRST_ACTION_NODE, TERMINATION, type Thread } from "../../threads/thread.js";

export class Blocks {
  /** Block b has the nodes from `cuts[b]` down to, but not with, `cuts[b + 1]`. The last cut is TERMINATION. */
  readonly cuts: Column<NodeId>;
  /** The blocks of register s, in order, are `occurrences[firsts[s]]` up to `occurrences[firsts[s + 1]]`. */
  readonly firsts: Int32Array;
  readonly occurrences: Int32Array;

  constructor({ actions, onTrue, onFalse, root, alphabet }: Thread) {
    const [cuts, pairs] = [new IntList(), new IntList()];
    const firsts = new Int32Array(alphabet.size + 1);
    const blocksSoFar = new Int32Array(alphabet.size);
    for (let node = root, lowestReached = root; node >= FIRST_ACTION_NODE; node--) {
      if (lowestReached === node) cuts.push(node);
      lowestReached = Math.min(lowestReached, onTrue[node], onFalse[node]);
      const symbol = symbolOf(actions[node]);
      if (blocksSoFar[symbol] === cuts.length) continue;
      blocksSoFar[symbol] = cuts.length;
      firsts[symbol]++;
      pairs.push(symbol);
      pairs.push(cuts.length - 1);
    }
    cuts.push(TERMINATION);
    for (let symbol = 1; symbol < firsts.length; symbol++) firsts[symbol] += firsts[symbol - 1];
    this.occurrences = new Int32Array(pairs.length / 2);
    while (pairs.length > 0) {
      const block = pairs.pop();
      this.occurrences[--firsts[pairs.pop()]] = block;
    }
    this.cuts = cuts.view();
    this.firsts = firsts;
  }

  get count(): number {
    return this.cuts.length - 1;
  }
}
