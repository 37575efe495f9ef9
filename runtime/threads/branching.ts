// How a finite thread branches: the height of each node, and its join, where its two branches meet again.
//
// A node's join is its immediate post-dominator. In `if a { x } else { y }; z` the join of a, of x and of y
// is z. Children come before their parents, so one pass finds each join as the nearest common ancestor of
// the two children, in the tree of the joins found so far. Both leaves count as TERMINATION.

import { symbolOf } from "../alphabet.js";
import { grown } from "../arrays.js";
import type { Column, NodeId, SymbolId } from "../ids.js";
import { Tree } from "../tree.js";
import { FIRST_ACTION_NODE, TERMINATION, type Thread } from "./thread.js";

/** Heights and joins for a table of nodes that may go on growing. */
export class PostDominators {
  /** By node, the most actions on a path from it. */
  heights: Int32Array;
  /** A node's parent is its join. */
  readonly tree: Tree;
  /** The nodes below this are covered. */
  size = FIRST_ACTION_NODE;

  constructor(capacity: number) {
    this.heights = new Int32Array(capacity);
    this.tree = new Tree(capacity, TERMINATION);
  }

  /** Covers the nodes below `size`. */
  extend({ onTrue, onFalse }: Pick<Thread, "onTrue" | "onFalse">, size: number): void {
    if (size > this.heights.length) {
      this.heights = grown(this.heights, size);
      this.tree.grow(size);
    }
    const { heights, tree } = this;
    for (let node = this.size; node < size; node++) {
      const yes = Math.max(onTrue[node], TERMINATION);
      const no = Math.max(onFalse[node], TERMINATION);
      heights[node] = 1 + Math.max(heights[yes], heights[no]);
      tree.add(node, yes === no ? yes : tree.commonAncestor(yes, no));
    }
    this.size = size;
  }
}

export class Branching {
  readonly thread: Thread;
  /** By node, the most actions on a path from it. */
  readonly heights: Int32Array;
  /** By node, the first node after it that all its paths meet. */
  readonly joins: Column<NodeId>;

  constructor(thread: Thread) {
    const postDominators = new PostDominators(thread.root + FIRST_ACTION_NODE);
    postDominators.extend(thread, thread.root + 1);
    this.thread = thread;
    this.heights = postDominators.heights;
    this.joins = postDominators.tree.parents;
  }

  /** By node up to `last`, 1 if some path from it meets a node that is wanted. */
  leadsTo(isWanted: (node: NodeId, symbol: SymbolId) => boolean, last = this.thread.root): Uint8Array {
    const { actions, onTrue, onFalse } = this.thread;
    const leads = new Uint8Array(this.heights.length);
    for (let node = FIRST_ACTION_NODE; node <= last; node++) {
      leads[node] =
        leads[onTrue[node]] | leads[onFalse[node]] || Number(isWanted(node, symbolOf(actions[node])));
    }
    return leads;
  }
}

const branchings = new WeakMap<Thread, Branching>();

/** It is worked out once for each thread, since a verdict, its explanation and the questions after it all ask. */
export function branchingOf(thread: Thread): Branching {
  let branching = branchings.get(thread);
  if (branching === undefined) branchings.set(thread, (branching = new Branching(thread)));
  return branching;
}
