// The loops of an infinite thread, found by depth-first search. An edge to a node that the search has not
// finished is a back edge, and its target is a loop head. Every cycle has a back edge.

import { IntList } from "../arrays.js";
import type { Column, NodeId } from "../ids.js";
import { FIRST_ACTION_NODE, type Thread } from "../threads/thread.js";

/** The action nodes that the roots reach, each after its children, back edges apart. No edge enters a `cut` node. */
export function childrenFirst(
  thread: Thread,
  roots: Iterable<NodeId>,
  cut: Iterable<NodeId> = [],
): Column<NodeId> {
  const { onTrue, onFalse } = thread;
  const [CUT, SEEN] = [1, 2];
  const marks = new Uint8Array(onTrue.length).fill(SEEN, 0, FIRST_ACTION_NODE);
  for (const node of cut) marks[node] = CUT;
  const [path, order] = [new IntList(), new IntList(onTrue.length)];
  for (const root of roots) {
    if (marks[root] !== SEEN) path.push(root);
    while (path.length > 0) {
      const node = path.items[path.length - 1];
      marks[node] = SEEN;
      if (marks[onTrue[node]] === 0) path.push(onTrue[node]);
      else if (marks[onFalse[node]] === 0) path.push(onFalse[node]);
      else order.push(path.pop());
    }
  }
  return order.view();
}

export class Loops {
  /** The action nodes, each after its children, back edges apart. */
  readonly order: Column<NodeId>;
  /** An outer loop comes before the loops in it, and those before the loops after it. */
  readonly heads: readonly NodeId[];
  /** By node, its place in `order`, from 1. */
  private readonly ranks: Int32Array;

  constructor(thread: Thread) {
    const { root, onTrue, onFalse } = thread;
    const order = (this.order = childrenFirst(thread, [root]));
    const ranks = (this.ranks = new Int32Array(onTrue.length));
    for (let place = 0; place < order.length; place++) ranks[order[place]] = place + 1;
    const heads = new Set<NodeId>();
    for (let node = FIRST_ACTION_NODE; node < onTrue.length; node++) {
      if (this.isBackEdge(node, onTrue[node])) heads.add(onTrue[node]);
      if (this.isBackEdge(node, onFalse[node])) heads.add(onFalse[node]);
    }
    this.heads = [...heads].sort((x, y) => ranks[y] - ranks[x]);
  }

  isBackEdge(from: NodeId, to: NodeId): boolean {
    return this.ranks[to] >= this.ranks[from];
  }
}
