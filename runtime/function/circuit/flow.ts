// The control flow of a thread that runs on real registers.
//
// A `set` has one possible reply, a read with equal branches does nothing, and whatever cannot
// terminate is inaction. Reads that all lead to a `set` of one register, and from there to one node,
// are taken as a single step: an assignment.

import type { Budget } from "../../../lang/limits/budget.js";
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
  private readonly budget: Budget;
  private readonly ranks: Int32Array;
  // A program that is all assignments, such as a circuit, never needs these two.
  private postDominators: Tree | undefined;
  private mirroredRanks: Int32Array | undefined;

  constructor(thread: Thread, budget: Budget) {
    const size = Math.max(thread.root + 1, FIRST_ACTION_NODE);
    this.actions = thread.actions;
    this.budget = budget;
    this.yes = new Int32Array(size);
    this.no = new Int32Array(size);
    this.exits = new Int32Array(size);
    this.targets = new Int32Array(size);
    const standIns = new Int32Array(size);
    standIns[TERMINATION] = TERMINATION;
    for (let node = FIRST_ACTION_NODE; node < size; node++) {
      budget.tick();
      standIns[node] = this.classify(node, standIns[thread.onTrue[node]], standIns[thread.onFalse[node]]);
    }
    this.start = standIns[thread.root];
    this.ranks = standIns.fill(0);
    this.steps = this.order(this.yes, this.no, this.ranks);
  }

  /** Whether every terminating run through the step `from` goes through the step `to`. */
  alwaysReaches(from: number, to: number): boolean {
    return (this.postDominators ??= this.findPostDominators()).contains(to, from);
  }

  /** True only if no run has both steps: two topological orders disagree on which comes first. */
  excludes(a: number, b: number): boolean {
    if (this.mirroredRanks === undefined)
      this.order(this.no, this.yes, (this.mirroredRanks = new Int32Array(this.ranks.length)));
    return this.ranks[a] < this.ranks[b] !== this.mirroredRanks[a] < this.mirroredRanks[b];
  }

  /** Notes where `node` leads and the assignment that it starts, if any. Gives the node that stands for it. */
  private classify(node: number, onTrue: number, onFalse: number): number {
    const { exits, targets } = this;
    const method = methodOf(this.actions[node]);
    const yes = (this.yes[node] = method === SET_0 ? onFalse : onTrue);
    const no = (this.no[node] = method === SET_1 ? onTrue : onFalse);
    if (yes === no) {
      if (method === GET || yes === INACTION) return yes;
      targets[node] = symbolOf(this.actions[node]);
      exits[node] = yes;
    } else if (exits[yes] === exits[no] && targets[yes] === targets[no]) {
      targets[node] = targets[yes];
      exits[node] = exits[yes];
    }
    return node;
  }

  /** Unlike the joins of a thread, these ignore the paths into inaction, on which no result counts. */
  private findPostDominators(): Tree {
    const tree = new Tree(this.exits.length, TERMINATION);
    for (const step of this.steps.toReversed()) {
      this.budget.tick();
      if (step === TERMINATION) continue;
      const yes = this.exits[step] || this.yes[step];
      const no = this.exits[step] || this.no[step];
      tree.add(step, yes === INACTION ? no : no === INACTION ? yes : tree.commonAncestor(yes, no));
    }
    return tree;
  }

  /** The steps in reverse depth-first post-order. Each gets its place in the post-order as its rank. */
  private order(firsts: Int32Array, seconds: Int32Array, ranks: Int32Array): Int32Array {
    const [path, finished] = [new IntList(), new IntList()];
    ranks[INACTION] = -1;
    if (this.start !== INACTION) path.push(this.start);
    while (path.length > 0) {
      this.budget.tick();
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
