// The conditions under which steps run, as a tree. A scope is entered when its parent is entered and its
// guard holds. Code after a closed `if` is back in the scope from before it, so conditions stay local.

import { TRUE, type Circuit } from "./circuit.js";
import type { Flow } from "./flow.js";
import { Tree } from "../../tree.js";

export const WHOLE_RUN = 0;

/** Up to this many guards are conjoined one by one, which gives the gates of the written condition. */
const SHORT_CHAIN = 16;

export class Scopes {
  readonly tree: Tree;
  private readonly circuit: Circuit;
  private readonly flow: Flow;
  /** By scope, its first step. */
  private readonly heads: Int32Array;
  private readonly guards: Int32Array;
  /** By scope, the conjunction of the guards that its jump in the tree passes. */
  private readonly jumpGuards: Int32Array;
  private size = 1;

  constructor(circuit: Circuit, flow: Flow) {
    // A branch opens two scopes, and there are no more joins than branches.
    const capacity = flow.steps.reduce((sum, step) => sum + (flow.exits[step] ? 0 : 3), 1);
    this.circuit = circuit;
    this.flow = flow;
    this.tree = new Tree(capacity, WHOLE_RUN);
    this.heads = new Int32Array(capacity);
    this.guards = new Int32Array(capacity);
    this.jumpGuards = new Int32Array(capacity);
    this.heads[WHOLE_RUN] = flow.start;
    this.jumpGuards[WHOLE_RUN] = TRUE;
  }

  open(parent: number, guard: number, head: number): number {
    const { circuit, tree, jumpGuards } = this;
    const scope = this.size++;
    tree.add(scope, parent);
    this.heads[scope] = head;
    this.guards[scope] = jumpGuards[scope] = guard;
    if (tree.jumps[scope] !== parent)
      jumpGuards[scope] = circuit.and(circuit.and(guard, jumpGuards[parent]), jumpGuards[tree.jumps[parent]]);
    return scope;
  }

  /** The scope of `step`, which runs when one of the scopes `arms` is entered. */
  join(arms: readonly number[], step: number): number {
    const { circuit, tree } = this;
    const arrivals = this.withIfsClosed(arms);
    if (arrivals.length === 1) return arrivals[0];
    const common = arrivals.reduce((a, b) => tree.commonAncestor(a, b));
    if (this.flow.alwaysReaches(this.heads[common], step)) return common;
    let [within] = arrivals.sort((a, b) => tree.depths[b] - tree.depths[a]);
    let guard = TRUE;
    for (const arrival of arrivals.slice(1)) {
      const wider = tree.commonAncestor(within, arrival);
      guard = circuit.or(circuit.and(guard, this.entered(within, wider)), this.entered(arrival, wider));
      within = wider;
    }
    return this.open(common, guard, step);
  }

  /** `arms`, with both arms of an `if` replaced by the scope around it, so that its test stays out of the guard. */
  private withIfsClosed(arms: readonly number[]): number[] {
    const { guards, tree } = this;
    const closed: number[] = [];
    for (let arm of arms) {
      const isOtherArm = (scope: number): boolean =>
        tree.parents[scope] === tree.parents[arm] && guards[scope] === (guards[arm] ^ 1);
      while (closed.length > 0 && isOtherArm(closed.at(-1)!)) arm = tree.parents[closed.pop()!];
      closed.push(arm);
    }
    return closed;
  }

  /** The condition that `scope` is entered, given that `ancestor` is. */
  entered(scope: number, ancestor: number): number {
    const { depths, jumps, parents } = this.tree;
    const isFar = depths[scope] - depths[ancestor] > SHORT_CHAIN;
    let condition = TRUE;
    while (scope !== ancestor) {
      const jump = isFar && depths[jumps[scope]] >= depths[ancestor];
      condition = this.circuit.and(condition, (jump ? this.jumpGuards : this.guards)[scope]);
      scope = (jump ? jumps : parents)[scope];
    }
    return condition;
  }

  /** True only if no run enters both. */
  excludes(a: number, b: number): boolean {
    return this.flow.excludes(this.heads[a], this.heads[b]);
  }
}
