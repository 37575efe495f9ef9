// Behavioural equivalence, ≡b: bisimulation of two regular threads, by Hopcroft and Karp's method.
//
// Both threads are walked in step, breadth first. A pair whose nodes are already in one class is skipped,
// so there are fewer pairs than nodes, and the first mismatch lies at the end of a shortest path.

import type { Budget } from "../../lang/limits/budget.js";
import { jointSymbols, translated } from "../alphabet.js";
import { IntList } from "../arrays.js";
import type { ActionId, Column, NodeId } from "../ids.js";
import { FIRST_ACTION_NODE, type Thread } from "../threads/thread.js";

/** Where two threads first part: they do different things after the same actions with the same replies. */
export interface Parting {
  /** A node of each thread. Either may be INACTION or TERMINATION. */
  readonly left: NodeId;
  readonly right: NodeId;
  /** The way there from the roots, by step: the node of each thread, their action in the left alphabet, and its reply. */
  readonly path: {
    readonly left: Column<NodeId>;
    readonly right: Column<NodeId>;
    readonly actions: Column<ActionId>;
    readonly replies: Uint8Array;
  };
}

export type BehaviouralResult = { readonly equivalent: true } | ({ readonly equivalent: false } & Parting);

export function compareBehaviour(left: Thread, right: Thread, budget: Budget): BehaviouralResult {
  budget.begin("comparing the threads");
  const [leftSymbols, rightSymbols] = jointSymbols(left.alphabet, right.alphabet);
  const pairs = new Pairs(left.actions.length, right.actions.length);
  pairs.join(left.root, right.root, -1);
  for (let pair = 0; pair < pairs.lefts.length; pair++) {
    budget.tick();
    const x = pairs.lefts.items[pair];
    const y = pairs.rights.items[pair];
    const hasLeaf = x < FIRST_ACTION_NODE || y < FIRST_ACTION_NODE;
    if (
      hasLeaf
        ? x !== y
        : translated(left.actions[x], leftSymbols) !== translated(right.actions[y], rightSymbols)
    ) {
      return { equivalent: false, left: x, right: y, path: pairs.pathTo(pair, left) };
    }
    if (hasLeaf) continue;
    pairs.join(left.onTrue[x], right.onTrue[y], 2 * pair + 1);
    pairs.join(left.onFalse[x], right.onFalse[y], 2 * pair);
  }
  return { equivalent: true };
}

class Pairs {
  readonly lefts: IntList;
  readonly rights: IntList;
  /** Twice the pair that led here, plus the reply. */
  private readonly steps: IntList;
  private readonly leftSize: number;
  /** A union-find forest over the left nodes and then the right ones. A root holds minus its size. */
  private readonly parents: Int32Array;

  constructor(leftSize: number, rightSize: number) {
    [this.lefts, this.rights, this.steps] = [0, 1, 2].map(() => new IntList(leftSize));
    this.leftSize = leftSize;
    this.parents = new Int32Array(leftSize + rightSize).fill(-1);
  }

  join(left: NodeId, right: NodeId, step: number): void {
    const { parents } = this;
    const first = this.find(left);
    const second = this.find(this.leftSize + right);
    if (first === second) return;
    const larger = parents[first] <= parents[second] ? first : second;
    const smaller = first + second - larger;
    parents[larger] += parents[smaller];
    parents[smaller] = larger;
    this.lefts.push(left);
    this.rights.push(right);
    this.steps.push(step);
  }

  pathTo(pair: number, { actions }: Thread): Parting["path"] {
    const backward = new IntList();
    for (let step = this.steps.items[pair]; step >= 0; step = this.steps.items[step >> 1])
      backward.push(step);
    const steps = backward.view().reverse();
    const left = steps.map((step) => this.lefts.items[step >> 1]);
    return {
      left,
      right: steps.map((step) => this.rights.items[step >> 1]),
      actions: left.map((node) => actions[node]),
      replies: new Uint8Array(steps.map((step) => step & 1)),
    };
  }

  private find(node: number): number {
    while (this.parents[node] >= 0) node = this.parents[node];
    return node;
  }
}
