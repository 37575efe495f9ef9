// Proves that two blocks take the same steps, whatever the registers hold before them.
// A failure refutes nothing, since the contents on which they differ may never arise.

import type { Budget } from "../../../lang/limits/budget.js";
import type { NodeId } from "../../ids.js";
import { PairTable } from "../../pair-table.js";
import { TERMINATION } from "../../threads/thread.js";
import { Comparer } from "../transposition/compare.js";
import { Expressions } from "../transposition/expressions.js";
import type { BlockStore } from "../transposition/store.js";
import { differingStart } from "./exhaustive.js";

/** Blocks up to this height are small enough to try on every content. */
export const SMALL_HEIGHT = 32;
const MOST_CASES = 1024;

export class LocalProver {
  private readonly store: BlockStore;
  private readonly budget: Budget;
  private readonly shapes = new PairTable();
  /** By pair of shapes. A loop poses the same question in every round. */
  private readonly results: boolean[] = [];
  private readonly expressions: Expressions;
  private comparer: Comparer | undefined;

  constructor(store: BlockStore, budget: Budget) {
    this.store = store;
    this.budget = budget;
    this.expressions = new Expressions(store, budget, "any reads");
  }

  /** By trying every content of the registers that they read, as for `a & b ^ a & c` and `a & c ^ a & b`. */
  provesByCases(start: NodeId, end: NodeId, otherStart: NodeId, otherEnd: NodeId): boolean {
    const { store } = this;
    if (Math.max(store.height(start, end), store.height(otherStart, otherEnd)) > SMALL_HEIGHT) return false;
    const [p, q] = store.shapesOf(start, end, otherStart, otherEnd);
    return (this.results[this.shapes.intern(p, q)] ??=
      differingStart(store.nodes, [p, q], MOST_CASES, this.budget) === "none");
  }

  /** As one long expression with its operands in two orders, even if some come twice. */
  provesAsExpression(start: NodeId, end: NodeId, otherStart: NodeId, otherEnd: NodeId): boolean {
    const outcomes = this.expressions.outcomes(start, end, otherStart, otherEnd);
    return outcomes?.every(([p, q]) => this.store.identical(p, end, q, otherEnd)) ?? false;
  }

  provesByTransposition(start: NodeId, end: NodeId, otherStart: NodeId, otherEnd: NodeId): boolean {
    const { store } = this;
    if (store.height(start, end) !== store.height(otherStart, otherEnd)) return false;
    this.comparer ??= new Comparer(store, this.budget);
    return this.comparer.decide(
      store.copy(start, end, TERMINATION),
      store.copy(otherStart, otherEnd, TERMINATION),
    );
  }
}
