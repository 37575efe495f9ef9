// The control flow of a thread that runs on real registers.
//
// A `set` has one possible reply, a read with equal branches does nothing, and whatever cannot
// terminate is inaction. Reads that all lead to a `set` of one register, and from there to one node,
// are taken as a single step: an assignment.

import type { Budget } from "../../../lang/diagnostics/budget.js";
import { GET, SET_0, SET_1, methodOf, symbolOf } from "../../alphabet.js";
import { IntList } from "../../arrays.js";
import { FIRST_ACTION_NODE, INACTION, TERMINATION, type Thread } from "../../threads/thread.js";
import { Tree } from "../../tree.js";

export class Flow {
  readonly actions: Int32Array;
  readonly start: number;
  /** By node, where each reply leads. Both are the same for a `set`. */
  readonly yes: Int32Array;
  readonly no: Int32Array;
  /** By node, where its assignment ends, or INACTION if it starts none. */
  readonly exits: Int32Array;
  /** By node, the register that its assignment sets. */
  readonly targets: Int32Array;
  /** The steps that `start` leads to, TERMINATION included, each before its successors. */
  readonly steps: Int32Array;
  private readonly postDominators: Tree;
  private readonly ranks: Int32Array;
  private readonly mirroredRanks: Int32Array;

  constructor(thread: Thread, budget: Budget) {
    const size = Math.max(thread.root + 1, FIRST_ACTION_NODE);
    this.actions = thread.actions;
    this.yes = new Int32Array(size);
    this.no = new Int32Array(size);
    this.exits = new Int32Array(size);
    this.targets = new Int32Array(size);
    this.postDominators = new Tree(size, TERMINATION);
    const standIns = new Int32Array(size);
    standIns[TERMINATION] = TERMINATION;
    for (let node = FIRST_ACTION_NODE; node < size; node++) {
      budget.tick();
      const method = methodOf(thread.actions[node]);
      const yes = (this.yes[node] = standIns[(method === SET_0 ? thread.onFalse : thread.onTrue)[node]]);
      const no = (this.no[node] = standIns[(method === SET_1 ? thread.onTrue : thread.onFalse)[node]]);
      standIns[node] = yes === no && (method === GET || yes === INACTION) ? yes : node;
      if (standIns[node] === node) this.postDominators.add(node, this.classify(node));
    }
    this.start = standIns[thread.root];
    this.ranks = new Int32Array(size);
    this.mirroredRanks = new Int32Array(size);
    this.steps = this.order(this.yes, this.no, this.ranks, budget);
    this.order(this.no, this.yes, this.mirroredRanks, budget);
  }

  /** Whether every terminating run through the step `from` goes through the step `to`. */
  alwaysReaches(from: number, to: number): boolean {
    return this.postDominators.contains(to, from);
  }

  /** True only if no run has both steps: two topological orders disagree on which comes first. */
  excludes(a: number, b: number): boolean {
    return this.ranks[a] < this.ranks[b] !== this.mirroredRanks[a] < this.mirroredRanks[b];
  }

  /** Notes the assignment that `node` starts, if any, and returns its post-dominator. */
  private classify(node: number): number {
    const { exits, targets } = this;
    const [yes, no] = [this.yes[node], this.no[node]];
    if (yes === no) {
      targets[node] = symbolOf(this.actions[node]);
      return (exits[node] = yes);
    }
    if (yes === INACTION || no === INACTION) return yes === INACTION ? no : yes;
    if (exits[yes] === INACTION || exits[yes] !== exits[no] || targets[yes] !== targets[no])
      return this.postDominators.commonAncestor(yes, no);
    targets[node] = targets[yes];
    return (exits[node] = exits[yes]);
  }

  /** The steps in reverse depth-first post-order. Each gets its place in the post-order as its rank. */
  private order(firsts: Int32Array, seconds: Int32Array, ranks: Int32Array, budget: Budget): Int32Array {
    const [path, finished] = [new IntList(), new IntList()];
    ranks[INACTION] = -1;
    if (this.start !== INACTION) path.push(this.start);
    while (path.length > 0) {
      budget.tick();
      const node = path.items[path.length - 1];
      const first = this.exits[node] || firsts[node];
      const second = this.exits[node] || seconds[node];
      if (ranks[first] === 0) path.push(first);
      else if (ranks[second] === 0) path.push(second);
      else {
        finished.push(path.pop());
        ranks[node] = finished.length;
      }
    }
    return finished.view().reverse();
  }
}
