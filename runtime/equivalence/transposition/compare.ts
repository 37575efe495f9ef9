// Decides ≡t exactly, under a given renaming.
//
// A goal "p ≡t q" is replaced by goals on shallower threads that are together necessary and sufficient,
// so nothing is ever retried, and one failed goal settles it. The steps, cheapest first:
//
//   cancel  a block of one side meets a ready block of the other that has a path in common with it;
//   divide  one path of a block is hoisted out of a prefix of the other side, which leaves a local goal;
//   parse   both start with one long expression, whose operands may stand in any order;
//   split   the root action of one side is hoisted out of the other, once for each reply.
//
// Take `t = a; u = b; v = t` against `u = b; t = a; v = t`. The block `v = t` is one node on both sides. Then
// `t = a` cancels against the second block, which shares no register with the first, and `u = b` is left.
//
// The steps rest on blocks cancelling from both ends, which docs/paper.md proves.

import type { Budget } from "../../../lang/limits/budget.js";
import { symbolOf } from "../../alphabet.js";
import { assert } from "../../assert.js";
import type { NodeId, SymbolId } from "../../ids.js";
import { TERMINATION, type Thread } from "../../threads/thread.js";
import { NO_IMAGE, type Renaming } from "../renaming.js";
import { BlockList, NO_BLOCK, type BlockId } from "./block-list.js";
import { Commutation } from "./commutation.js";
import { Expressions } from "./expressions.js";
import { Goals } from "./goals.js";
import { INCOMPLETE, Path } from "./path.js";
import { compareReordered } from "./reordered.js";
import { BlockStore } from "./store.js";

export type Comparison =
  /** `identical` means that no transposition was needed. */
  | { readonly equal: true; readonly identical: boolean }
  /** `suspect` is a node near the difference: n in the first thread, -n in the second, or 0 for none. */
  | { readonly equal: false; readonly suspect: number };

/** How often each step was taken, so that tests can tell which ones they reach. */
export interface ComparisonCounts {
  cancelIdentical: number;
  cancelNested: number;
  cancelLast: number;
  commute: number;
  divide: number;
  parse: number;
  split: number;
}

export function newCounts(): ComparisonCounts {
  return { cancelIdentical: 0, cancelNested: 0, cancelLast: 0, commute: 0, divide: 0, parse: 0, split: 0 };
}

export function compareTransposed(
  a: Thread,
  b: Thread,
  renaming: Renaming,
  budget: Budget,
  counts = newCounts(),
): Comparison {
  if (renaming.includes(NO_IMAGE)) {
    const suspect = a.actions.findLastIndex((action) => renaming[symbolOf(action)] === NO_IMAGE);
    return { equal: false, suspect };
  }
  const plain = compareReordered(a, b, renaming, budget);
  if (plain !== "neither") return { equal: true, identical: plain === "identical" };
  // Memory that is never touched costs nothing, and growing a table of millions of nodes costs much.
  const store = new BlockStore(b.alphabet, 2 * (a.root + b.root), budget);
  const [p, q] = [store.load(a, renaming, 1), store.load(b, undefined, -1)];
  if (p === q) return { equal: true, identical: true };
  store.measure();
  const comparer = new Comparer(store, budget, counts);
  return comparer.decide(p, q)
    ? { equal: true, identical: false }
    : { equal: false, suspect: comparer.suspect };
}

/** Up to so many actions before one large block are hoisted one by one. */
const SHORT_LEAD = 8;
/** A block up to this height is not parsed as an expression, since hoisting its actions is quicker. */
const SHORT_EXPRESSION = 12;

export class Comparer {
  private readonly store: BlockStore;
  private readonly budget: Budget;
  private readonly counts: ComparisonCounts;
  private readonly goals: Goals;
  private commutation: Commutation | undefined;
  private expressions: Expressions | undefined;
  private readonly path: Path;
  private readonly lists: readonly [BlockList, BlockList];
  /** The node that the current step started from. */
  private current = TERMINATION;

  constructor(store: BlockStore, budget: Budget, counts = newCounts()) {
    this.store = store;
    this.budget = budget;
    this.counts = counts;
    this.goals = new Goals(store);
    this.path = new Path(store, budget);
    this.lists = [new BlockList(store), new BlockList(store)];
  }

  get suspect(): number {
    return this.goals.suspectFor(this.current);
  }

  decide(p: NodeId, q: NodeId): boolean {
    this.current = p;
    this.goals.clear();
    if (!this.goals.add(p, q)) return false;
    for (let goal = this.goals.next(); goal !== undefined; goal = this.goals.next()) {
      this.budget.tick(16);
      if (!this.reduce(goal.p, goal.q)) return false;
    }
    return true;
  }

  private reduce(p: NodeId, q: NodeId): boolean {
    const { store } = this;
    const end = store.commonJoin(p, q);
    this.current = p;
    if (store.join(p) === end) return this.split(p, q);
    // In `x; if a { halt; } y; if b { halt; } …` the last block starts at `if a` and holds all the rest.
    // Listing its registers at each `if` would be quadratic, so a large last block is cancelled first.
    const [lastOfP, lastOfQ] = [this.lastBlock(p, end), this.lastBlock(q, end)];
    const isLarge = SHORT_LEAD * store.height(lastOfP, end) >= store.height(p, lastOfP);
    if (lastOfQ === q || !isLarge || !this.sharePath(p, lastOfP, q, lastOfQ)) {
      // Inside a long expression a few actions lead to one large block. Hoisting always out of q leaves p as it
      // is. Hoisting out of each in turn would make new versions of both, and goals would seldom repeat.
      if (store.height(p, lastOfP) <= SHORT_LEAD && store.height(lastOfP, end) > SHORT_LEAD)
        return this.split(p, q);
      return lastOfQ === q ? this.split(q, p) : this.reduceLists(p, end, q, end);
    }
    this.counts.cancelLast++;
    return this.goals.add(lastOfP, lastOfQ) && this.reduceLists(p, lastOfP, q, lastOfQ);
  }

  private lastBlock(start: NodeId, end: NodeId): NodeId {
    let node = start;
    while (this.store.join(node) !== end) node = this.store.join(node);
    return node;
  }

  private sharePath(start: NodeId, end: NodeId, otherStart: NodeId, otherEnd: NodeId): boolean {
    if (this.store.height(start, end) !== this.store.height(otherStart, otherEnd)) return false;
    this.path.setToPathOf(start, end);
    return this.path.isPathOf(otherStart, otherEnd);
  }

  /** The leader is the side whose first block seeks a partner. */
  private reduceLists(p: NodeId, endOfP: NodeId, q: NodeId, endOfQ: NodeId): boolean {
    let [leader, follower] = this.lists;
    leader.clear();
    leader.prepend(p, endOfP);
    follower.clear();
    follower.prepend(q, endOfQ);
    while (leader.size > 1 && follower.size > 1) {
      if (this.cancelFirst(leader, follower)) continue;
      [leader, follower] = [follower, leader];
      if (this.cancelFirst(leader, follower)) continue;
      if (this.cancelFirst(leader, follower, true)) continue;
      // The larger block is the likelier to hold the other's statements, and then nothing is left over.
      if (leader.height(leader.first()) < follower.height(follower.first()))
        [leader, follower] = [follower, leader];
      if (!this.divide(leader, follower)) return false;
    }
    const [restOfP, restOfQ] = this.lists.map((list) => list.concatenate(list.remaining(), TERMINATION));
    if (restOfP !== TERMINATION) this.current = restOfP;
    return this.require(restOfP, restOfQ);
  }

  /** Cancels the leader's first block against a ready one, if there is one that has to be its partner. */
  private cancelFirst(leader: BlockList, follower: BlockList, mayAsk = false): boolean {
    const { store } = this;
    const block = leader.first();
    const start = leader.start(block);
    const end = leader.end(block);
    const partner = follower.firstOn(symbolOf(store.nodes.actions[start]));
    if (partner === NO_BLOCK || follower.height(partner) !== leader.height(block)) return false;
    if (!follower.isReady(partner) && !(mayAsk && this.passesObstacles(follower, partner))) return false;
    const otherStart = follower.start(partner);
    const otherEnd = follower.end(partner);
    this.budget.tick();
    if (store.identical(start, end, otherStart, otherEnd)) this.counts.cancelIdentical++;
    else if (this.sharePath(start, end, otherStart, otherEnd)) {
      this.counts.cancelNested++;
      this.goals.addBlocks(start, end, otherStart, otherEnd);
    } else return false;
    leader.take(block);
    follower.take(partner);
    return true;
  }

  /** Whether a block commutes with all that stand before it on its registers. */
  private passesObstacles(list: BlockList, block: BlockId): boolean {
    this.commutation ??= this.newCommutation();
    // Each question must be shallower than the goal that asks it.
    const passes = this.commutation.passesObstacles(list, block, this.goals.currentHeight);
    if (passes) this.counts.commute++;
    return passes;
  }

  /** A question that fails refutes nothing, so it gets goals of its own. */
  private newCommutation(): Commutation {
    const inner = new Comparer(this.store, this.budget, this.counts);
    return new Commutation(this.store, this.budget, (p, q) => inner.decide(p, q));
  }

  /** With A the leader's first block and π a path of it, finds a prefix W, and requires A; (W after π) ≡t W. */
  private divide(leader: BlockList, follower: BlockList): boolean {
    const { store, path } = this;
    const block = leader.first();
    const [start, end] = [leader.start(block), leader.end(block)];
    this.counts.divide++;
    this.current = start;
    leader.take(block);
    path.setToPathOf(start, end);
    const blocks: BlockId[] = [];
    let [prefix, rest] = [TERMINATION, INCOMPLETE];
    for (let reach = 1; rest === INCOMPLETE; reach *= 2) {
      if (!takeBlocksOn(follower, path.awaited(), reach, blocks)) return false;
      prefix = follower.concatenate(blocks, TERMINATION);
      rest = path.hoistFrom(prefix);
    }
    if (rest < 0) return false;
    follower.prepend(rest, TERMINATION);
    return this.require(store.copy(start, end, rest), prefix);
  }

  /** A goal as deep as the current one is split at once, since only shallower ones may be assumed. */
  private require(p: NodeId, q: NodeId): boolean {
    const height = this.store.height(p);
    if (height !== this.store.height(q)) return false;
    if (p === q) return true;
    if (height >= this.goals.currentHeight) return this.split(p, q);
    this.goals.addBlocks(p, TERMINATION, q, TERMINATION);
    return true;
  }

  private split(p: NodeId, q: NodeId): boolean {
    const { nodes } = this.store;
    ASSERT: assert(this.store.height(p) === this.store.height(q), "the sides of a goal have one height");
    this.current = p;
    const outcomes = nodes.actions[p] === nodes.actions[q] ? undefined : this.outcomesOfExpression(p, q);
    this.counts[outcomes ? "parse" : "split"]++;
    if (outcomes) return outcomes.every(([own, other]) => this.goals.add(own, other));
    for (const reply of [0, 1]) {
      const branches = reply === 1 ? nodes.onTrue : nodes.onFalse;
      let rest = branches[q];
      if (nodes.actions[p] !== nodes.actions[q]) {
        this.path.setToEvent(nodes.actions[p], reply);
        rest = this.path.hoistFrom(q);
      }
      if (rest < 0 || !this.goals.add(branches[p], rest)) return false;
    }
    return true;
  }

  private outcomesOfExpression(p: NodeId, q: NodeId): [NodeId, NodeId][] | undefined {
    const { store } = this;
    if (store.height(p, store.join(p)) <= SHORT_EXPRESSION) return undefined;
    this.expressions ??= new Expressions(store, this.budget, "ignored replies");
    return this.expressions.outcomes(p, TERMINATION, q, TERMINATION);
  }
}

/** Moves the next `count` blocks on each register to `prefix`. False if one of the registers has none. */
function takeBlocksOn(
  list: BlockList,
  symbols: readonly SymbolId[],
  count: number,
  prefix: BlockId[],
): boolean {
  for (let round = 0; round < count; round++) {
    const firsts = symbols.map((symbol) => list.firstOn(symbol));
    if (round === 0 && firsts.includes(NO_BLOCK)) return false;
    for (const block of firsts) if (block !== NO_BLOCK) list.takeWithPredecessors(block, prefix);
  }
  return true;
}
