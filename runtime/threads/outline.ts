// The shape of a finite thread's branching: how deep each node is, and where its two branches meet again.

import { symbolOf } from "../alphabet.js";
import { FIRST_ACTION_NODE, TERMINATION, type Thread } from "./thread.js";
import { Tree } from "../tree.js";

const outlines = new WeakMap<Thread, Outline>();

/** An explanation and the questions after it share one. */
export function outlineOf(thread: Thread): Outline {
  let outline = outlines.get(thread);
  if (outline === undefined) outlines.set(thread, (outline = new Outline(thread)));
  return outline;
}

export class Outline {
  readonly thread: Thread;
  /** By node, the most actions on a path from it. */
  readonly heights: Int32Array;
  /** By node, the first node that all its paths meet. Both leaves count as TERMINATION. */
  readonly joins: Int32Array;

  constructor(thread: Thread) {
    const { onTrue, onFalse, root } = thread;
    const heights = new Int32Array(root + FIRST_ACTION_NODE);
    const tree = new Tree(heights.length, TERMINATION);
    for (let node = FIRST_ACTION_NODE; node <= root; node++) {
      const yes = Math.max(onTrue[node], TERMINATION);
      const no = Math.max(onFalse[node], TERMINATION);
      heights[node] = 1 + Math.max(heights[yes], heights[no]);
      tree.add(node, yes === no ? yes : tree.commonAncestor(yes, no));
    }
    this.thread = thread;
    this.heights = heights;
    this.joins = tree.parents;
  }

  /** By node up to `last`, 1 if some path from it meets a node that is wanted. */
  leadsTo(isWanted: (node: number, symbol: number) => boolean, last = this.thread.root): Uint8Array {
    const { actions, onTrue, onFalse } = this.thread;
    const leads = new Uint8Array(this.heights.length);
    for (let node = FIRST_ACTION_NODE; node <= last; node++) {
      leads[node] =
        leads[onTrue[node]] | leads[onFalse[node]] || Number(isWanted(node, symbolOf(actions[node])));
    }
    return leads;
  }
}
