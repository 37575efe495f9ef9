// The pairs of nodes that must still be shown ≡t.
//
// The two nodes of a goal are merged at once in a union-find structure, as in Hopcroft and Karp's test for
// automata. So no pair is examined twice, and after "p ≡t q" the goal "p ≡t r" becomes "q ≡t r". Assuming the
// open goals is sound by induction: the nodes of a class have one height, and each goal is reduced to lower ones.

import type { NodeId } from "../../ids.js";
import { TERMINATION } from "../../threads/thread.js";
import type { BlockStore } from "./store.js";

/** Blocks up to this height have their registers numbered from 0, so that the rounds of a loop are one goal. */
const SHAPE_HEIGHT = 32;

export interface Goal {
  readonly p: NodeId;
  readonly q: NodeId;
  /** If the registers were renumbered, the origin of the first block that gave this goal. Otherwise 0. */
  readonly origin: number;
}

export class Goals {
  currentHeight = Infinity;
  private currentOrigin = 0;
  private readonly store: BlockStore;
  private readonly open: Goal[] = [];
  private readonly merged = new Map<number, number>();

  constructor(store: BlockStore) {
    this.store = store;
  }

  clear(): void {
    this.open.length = 0;
    this.merged.clear();
  }

  /** False if the heights alone refute it. */
  add(p: NodeId, q: NodeId, origin = this.currentOrigin): boolean {
    if (this.store.height(p) !== this.store.height(q)) return false;
    const classOfP = this.classOf(p);
    const classOfQ = this.classOf(q);
    if (classOfP !== classOfQ) {
      this.merged.set(classOfP, classOfQ);
      this.open.push({ p: classOfP, q: classOfQ, origin });
    }
    return true;
  }

  /** Adds two blocks of equal height. */
  addBlocks(start: NodeId, end: NodeId, otherStart: NodeId, otherEnd: NodeId): void {
    const { store } = this;
    if (store.height(start, end) > SHAPE_HEIGHT)
      this.add(store.copy(start, end, TERMINATION), store.copy(otherStart, otherEnd, TERMINATION));
    else this.add(...store.shapesOf(start, end, otherStart, otherEnd), this.suspectFor(start));
  }

  next(): Goal | undefined {
    const goal = this.open.pop();
    if (goal !== undefined) {
      this.currentHeight = this.store.height(goal.p);
      this.currentOrigin = goal.origin;
    }
    return goal;
  }

  /** The origin to blame when the current goal fails at `node`. Renumbered nodes stand for many blocks. */
  suspectFor(node: NodeId): number {
    return this.currentOrigin || this.store.nodes.origins[node];
  }

  private classOf(node: NodeId): NodeId {
    let root = node;
    for (let next = this.merged.get(root); next !== undefined; next = this.merged.get(root)) root = next;
    for (let member = node; member !== root;) {
      const next = this.merged.get(member)!;
      this.merged.set(member, root);
      member = next;
    }
    return root;
  }
}
