// The dominator tree of the action nodes that a root reaches, where every edge leads to a smaller number.

import type { Budget } from "../../lang/limits/budget.js";
import { FIRST_ACTION_NODE } from "../../runtime/threads/thread.js";
import { Tree } from "../../runtime/tree.js";

export interface Dominators {
  readonly tree: Tree;
  /** By node, how many nodes lead to it, up to 2. It is 0 for the root and for what the root does not reach. */
  readonly entries: Uint8Array;
}

export function findDominators(
  root: number,
  exitsOf: (node: number) => { readonly yes: number; readonly no: number },
  budget: Budget,
): Dominators {
  const tree = new Tree(root + 1, root);
  const entries = new Uint8Array(root + 1);
  const enter = (node: number, from: number): void => {
    if (node < FIRST_ACTION_NODE) return;
    tree.parents[node] = entries[node] === 0 ? from : tree.commonAncestor(tree.parents[node], from);
    if (entries[node] < 2) entries[node]++;
  };
  for (let node = root; node >= FIRST_ACTION_NODE; node--) {
    budget.tick();
    if (entries[node] > 0) tree.add(node, tree.parents[node]);
    else if (node !== root) continue;
    const { yes, no } = exitsOf(node);
    enter(yes, node);
    if (no !== yes) enter(no, node);
  }
  return { tree, entries };
}
