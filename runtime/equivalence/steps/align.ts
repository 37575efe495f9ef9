// Reorders the blocks of two threads so that partners stand side by side.
//
// Blocks change places only if they commute on real registers, as two do that only read what they share. So a
// poor choice of partners costs time, and never a wrong verdict.
//
// Partners are told by weight. For `A; B; C; D` against `C; B; A; D`, the shortest prefixes of one weight have
// three blocks each, and only those are reordered.

import type { Budget } from "../../../lang/limits/budget.js";
import { GET, methodOf, symbolOf } from "../../alphabet.js";
import type { ActionId, NodeId } from "../../ids.js";
import { TERMINATION } from "../../threads/thread.js";
import { BlockList, NO_BLOCK, type BlockId } from "../transposition/block-list.js";
import { Commutation } from "../transposition/commutation.js";
import type { BlockStore } from "../transposition/store.js";
import type { LocalProver } from "./local.js";
import { Weights } from "./weights.js";

/** Prefixes of one weight are always sought this many blocks far. */
const SHORT_SEARCH = 256;

export type NodePair = readonly [NodeId, NodeId];

export class Aligner {
  private readonly store: BlockStore;
  private readonly budget: Budget;
  private readonly commutation: Commutation;
  private lists: readonly [BlockList, BlockList] | undefined;
  private readonly weights: Weights;
  /** The blocks that fruitless searches may still pass. Each node in an unmatched loop would search all the rest. */
  private searchCredit: number;

  constructor(store: BlockStore, prover: LocalProver, budget: Budget) {
    this.store = store;
    this.budget = budget;
    this.weights = new Weights(store.nodes);
    this.searchCredit = 4 * store.nodes.size;
    this.commutation = new Commutation(
      store,
      budget,
      (p, q) =>
        prover.provesByCases(p, TERMINATION, q, TERMINATION) ||
        prover.provesByTransposition(p, TERMINATION, q, TERMINATION),
    );
  }

  /** Where the shortest prefixes of one weight end, if there are any. */
  balancedEnds(p: NodeId, q: NodeId): NodePair | undefined {
    if (p === TERMINATION || q === TERMINATION) return undefined;
    const { store, weights } = this;
    weights.extend();
    let [x, y] = [store.join(p), store.join(q)];
    if (weights.keyOf(p, x) === weights.keyOf(q, y)) return [x, y];
    const end = store.commonJoin(p, q);
    const farthest = weights.of(p, q) === 0 ? Infinity : Math.max(SHORT_SEARCH, this.searchCredit);
    let passed = 0;
    for (; passed < farthest; passed++) {
      this.budget.tick();
      const lead = weights.of(p, x) - weights.of(q, y);
      if (lead === 0 && weights.keyOf(p, x) === weights.keyOf(q, y)) return [x, y];
      if ((lead < 0 ? x : y) === end) break;
      if (lead < 0) x = store.join(x);
      else y = store.join(y);
    }
    this.searchCredit -= passed;
    return undefined;
  }

  /** The two with their blocks before `ends` reordered, if that gives them shorter prefixes of one weight. */
  aligned(starts: NodePair, ends: NodePair): NodePair | undefined {
    const { store } = this;
    if (starts.every((start, side) => store.join(start) === ends[side])) return undefined;
    const lists = (this.lists ??= [new BlockList(store, "any reads"), new BlockList(store, "any reads")]);
    lists.forEach((list, side) => {
      list.clear();
      list.prepend(starts[side], ends[side]);
    });
    const [p, q] = this.orders(lists).map((order, side) =>
      order.reduceRight(
        (rest, block) => store.copy(lists[side].start(block), lists[side].end(block), rest),
        ends[side],
      ),
    );
    const nearer = this.balancedEnds(p, q);
    return nearer && store.height(p, nearer[0]) < store.height(starts[0], ends[0]) ? [p, q] : undefined;
  }

  /** Takes every block of both lists, each followed soon by its partners. */
  private orders(lists: readonly [BlockList, BlockList]): [BlockId[], BlockId[]] {
    const [leader, follower] = lists;
    const orders: [BlockId[], BlockId[]] = [[], []];
    const byWeight = new Map<number, BlockId[]>();
    for (const block of follower.remaining().reverse()) {
      const weight = this.weightOf(follower, block);
      if (byWeight.get(weight)?.push(block) === undefined) byWeight.set(weight, [block]);
    }
    while (leader.size > 0) {
      const block = leader.first();
      const candidates = byWeight.get(this.weightOf(leader, block)) ?? [];
      while (candidates.length > 0 && follower.isTaken(candidates.at(-1)!)) candidates.pop();
      const partner = candidates.at(-1);
      if (partner === undefined || !this.mayComeFirst(follower, partner)) {
        this.takeUntilBalanced(lists, orders);
        continue;
      }
      leader.take(block);
      follower.take(partner);
      orders[0].push(block);
      orders[1].push(partner);
    }
    return [orders[0], orders[1].concat(follower.remaining())];
  }

  private mayComeFirst(list: BlockList, block: BlockId): boolean {
    return list.isReady(block) || this.commutation.passesObstacles(list, block);
  }

  /** Takes the leader's first block, and then from each side what the other has done and it has not. */
  private takeUntilBalanced(lists: readonly BlockList[], orders: readonly BlockId[][]): void {
    // By kind of action, how many more the leader has done. Writes go first, since a register has many readers.
    const [writes, reads] = [new Map<ActionId, number>(), new Map<ActionId, number>()];
    for (let side = 0, block = lists[0].first(); block !== NO_BLOCK;) {
      const before = orders[side].length;
      lists[side].takeWithPredecessors(block, orders[side]);
      for (const taken of orders[side].slice(before)) {
        for (const kind of this.weights.heaviestPath(lists[side].start(taken), lists[side].end(taken))) {
          this.budget.tick(8);
          const leads = methodOf(kind) === GET ? reads : writes;
          const lead = (leads.get(kind) ?? 0) + (side === 0 ? 1 : -1);
          if (lead === 0) leads.delete(kind);
          else leads.set(kind, lead);
        }
      }
      const [owed] = writes.size > 0 ? writes : reads;
      if (owed === undefined) return;
      side = owed[1] > 0 ? 1 : 0;
      block = lists[side].firstOn(symbolOf(owed[0]));
    }
  }

  private weightOf(list: BlockList, block: BlockId): number {
    return this.weights.keyOf(list.start(block), list.end(block));
  }
}
