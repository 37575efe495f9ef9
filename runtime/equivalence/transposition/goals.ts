// The pairs of nodes that must still be shown ≡t.
//
// Pairs are merged into classes as they are added, so none is examined twice, and a node with a second
// partner is compared with its first, which is usually much like it. Assuming the open goals is sound
// because a class has one height, and each goal is reduced to lower ones.

import { TERMINATION } from "../../threads/thread.js";
import type { BlockStore } from "./store.js";

/** Blocks up to this height get standard register numbers, so that each shape is examined once. */
const SHAPE_HEIGHT = 32;

export interface Goal {
  readonly p: number;
  readonly q: number;
  /** For a shape and what follows from it, the origin of the first block that had it. Otherwise 0. */
  readonly origin: number;
}

export class Goals {
  currentHeight = Infinity;
  private currentOrigin = 0;
  private readonly store: BlockStore;
  private readonly open: Goal[] = [];
  private readonly merged = new Map<number, number>();
  /** By symbol, 1 more than its number in the shape being made. */
  private readonly standardNumbers: Int32Array;
  private readonly numbered: number[] = [];

  constructor(store: BlockStore) {
    this.store = store;
    this.standardNumbers = new Int32Array(store.symbolCount);
  }

  clear(): void {
    this.open.length = 0;
    this.merged.clear();
  }

  /** False if the heights alone refute it. */
  add(p: number, q: number, origin = this.currentOrigin): boolean {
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
  addBlocks(start: number, end: number, otherStart: number, otherEnd: number): void {
    const { store } = this;
    const rename = store.height(start, end) <= SHAPE_HEIGHT ? this.standardNumber : undefined;
    const p = store.copy(start, end, TERMINATION, rename);
    const q = store.copy(otherStart, otherEnd, TERMINATION, rename);
    while (this.numbered.length > 0) this.standardNumbers[this.numbered.pop()!] = 0;
    this.add(p, q, rename === undefined ? this.currentOrigin : this.suspectFor(start));
  }

  next(): Goal | undefined {
    const goal = this.open.pop();
    if (goal !== undefined) {
      this.currentHeight = this.store.height(goal.p);
      this.currentOrigin = goal.origin;
    }
    return goal;
  }

  /** The origin to blame when the current goal fails at `node`. A shape's own nodes are shared by many blocks. */
  suspectFor(node: number): number {
    return this.currentOrigin || this.store.nodes.origins[node];
  }

  private readonly standardNumber = (symbol: number): number =>
    (this.standardNumbers[symbol] ||= this.numbered.push(symbol)) - 1;

  private classOf(node: number): number {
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
