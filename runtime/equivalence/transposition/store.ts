// The nodes of two threads in one table, cut into blocks.
//
// A block is the part of a thread from a node `start` to a node `end` that every path from `start` meets.
// In `if a { x } else { y }; z` the smallest blocks are the whole `if`, and z.
//
// Inaction is stored as one more action, on a register of its own, followed by termination. Paths that end
// differently still differ, and all of them end in one node.

import type { Budget } from "../../../lang/limits/budget.js";
import { LimitError } from "../../../lang/limits/limits.js";
import { SET_0, actionOf, methodOf, symbolOf, type Alphabet } from "../../alphabet.js";
import { IntList, grown } from "../../arrays.js";
import { assert } from "../../assert.js";
import type { NodeId, SymbolId } from "../../ids.js";
import { PostDominators } from "../../threads/branching.js";
import {
  FIRST_ACTION_NODE,
  INACTION,
  TERMINATION,
  ThreadBuilder,
  type Thread,
} from "../../threads/thread.js";
import { exchangeOf, imageOf, renamedAction, type Renaming } from "../renaming.js";

export class BlockStore {
  readonly nodes: ThreadBuilder;
  /** The alphabet's symbols, the spare ones after them, and the one for inaction. */
  readonly symbolCount: number;
  /** How many nodes have been gone through, as a measure of work. */
  visits = 0;
  private readonly budget: Budget;
  private readonly joins: PostDominators;
  /** Scratch space by node. An image is valid while its mark is the current `stamp`. */
  private marks: Int32Array;
  private images: Int32Array;
  private stamp = 0;
  private readonly stack = new IntList();
  private readonly collected = new IntList();
  /** By symbol, 1 more than its number in the shapes being made, and the symbols that have one. */
  private readonly standardNumbers: Int32Array;
  private readonly numbered: SymbolId[] = [];

  constructor(alphabet: Alphabet, expectedNodes: number, budget: Budget, spareSymbols = 0) {
    this.nodes = new ThreadBuilder(alphabet, expectedNodes);
    this.symbolCount = alphabet.size + spareSymbols + 1;
    this.standardNumbers = new Int32Array(this.symbolCount);
    this.budget = budget;
    const capacity = this.nodes.actions.length;
    this.marks = new Int32Array(capacity);
    this.images = new Int32Array(capacity);
    this.joins = new PostDominators(capacity);
  }

  /** Adds a thread under a renaming. The origin of each new node is its number in the thread, times `sign`. */
  load(thread: Thread, renaming: Renaming | undefined, sign: 1 | -1): NodeId {
    const { actions, onTrue, onFalse, root } = thread;
    const { nodes, images } = this;
    images[TERMINATION] = TERMINATION;
    images[INACTION] = nodes.node(actionOf(this.symbolCount - 1, SET_0), TERMINATION, TERMINATION, 0);
    for (let node = FIRST_ACTION_NODE; node <= root; node++) {
      const symbol = symbolOf(actions[node]);
      const image = renaming === undefined ? imageOf(symbol) : renaming[symbol];
      const exchanged = exchangeOf(image);
      const action = renamedAction(actions[node], image);
      const yes = images[onTrue[node]];
      const no = images[onFalse[node]];
      images[node] = nodes.node(action, exchanged ? no : yes, exchanged ? yes : no, sign * node);
    }
    this.budget.tick(root);
    return images[root];
  }

  /** Brings heights and joins up to date. Whoever adds nodes calls it before asking about them. */
  measure(): void {
    const { size } = this.nodes;
    if (size > this.marks.length) this.grow();
    this.budget.tick(size - this.joins.size);
    this.joins.extend(this.nodes, size);
  }

  /** The most actions on a path of the block. */
  height(start: NodeId, end = TERMINATION): number {
    ASSERT: assert(start < this.joins.size, "a node is measured before it is asked about");
    return this.joins.heights[start] - this.joins.heights[end];
  }

  /** The first node after `node` that all its paths meet. */
  join(node: NodeId): NodeId {
    return this.joins.tree.parents[node];
  }

  /** The first node that all paths of both nodes meet. */
  commonJoin(a: NodeId, b: NodeId): NodeId {
    return this.joins.tree.commonAncestor(a, b);
  }

  /** The nodes of a block, children first. The list is reused by the next call. */
  collect(start: NodeId, end: NodeId): IntList {
    const { marks, stack, collected } = this;
    const { onTrue, onFalse } = this.nodes;
    ASSERT: assert(this.joins.tree.contains(end, start), "every path of a block meets its end");
    const stamp = ++this.stamp;
    collected.length = 0;
    marks[end] = stamp;
    if (start !== end) stack.push(start);
    while (stack.length > 0) {
      const node = stack.items[stack.length - 1];
      if (marks[onTrue[node]] !== stamp) stack.push(onTrue[node]);
      else if (marks[onFalse[node]] !== stamp) stack.push(onFalse[node]);
      else {
        marks[node] = stamp;
        collected.push(stack.pop());
      }
    }
    this.visits += collected.length;
    this.budget.tick(collected.length);
    return collected;
  }

  /** The block, followed by `continuation` in place of `end`. */
  copy(start: NodeId, end: NodeId, continuation: NodeId, rename?: (symbol: SymbolId) => SymbolId): NodeId {
    if (end === continuation && rename === undefined) return start;
    const result = this.copyTo(this.nodes, start, end, continuation, rename);
    this.measure();
    return result;
  }

  /** As `copy`, into any builder, of which `continuation` is a node. */
  copyTo(
    builder: ThreadBuilder,
    start: NodeId,
    end: NodeId,
    continuation: NodeId,
    rename?: (symbol: SymbolId) => SymbolId,
  ): NodeId {
    const { items, length } = this.collect(start, end);
    const { nodes, images } = this;
    images[end] = continuation;
    for (let index = 0; index < length; index++) {
      const node = items[index];
      const own = nodes.actions[node];
      const action = rename === undefined ? own : actionOf(rename(symbolOf(own)), methodOf(own));
      const origin = nodes.origins[node];
      images[node] = builder.node(action, images[nodes.onTrue[node]], images[nodes.onFalse[node]], origin);
    }
    return images[start];
  }

  /** Two blocks by themselves, with their registers numbered from 0. Each round of a loop gives the same two nodes. */
  shapesOf(start: NodeId, end: NodeId, otherStart: NodeId, otherEnd: NodeId): [NodeId, NodeId] {
    const p = this.copy(start, end, TERMINATION, this.standardNumber);
    const q = this.copy(otherStart, otherEnd, TERMINATION, this.standardNumber);
    while (this.numbered.length > 0) this.standardNumbers[this.numbered.pop()!] = 0;
    return [p, q];
  }

  /** Whether two blocks are the same, node for node. */
  identical(start: NodeId, end: NodeId, otherStart: NodeId, otherEnd: NodeId): boolean {
    if (start === end) return otherStart === otherEnd;
    const { marks, images, stack } = this;
    const { actions, onTrue, onFalse } = this.nodes;
    const stamp = ++this.stamp;
    marks[end] = marks[start] = stamp;
    images[end] = otherEnd;
    images[start] = otherStart;
    stack.push(start);
    let same = true;
    while (same && stack.length > 0) {
      const node = stack.pop();
      const other = images[node];
      same = other !== otherEnd && actions[node] === actions[other];
      for (let reply = 0; same && reply < 2; reply++) {
        const branches = reply === 1 ? onTrue : onFalse;
        const child = branches[node];
        if (marks[child] === stamp) same = images[child] === branches[other];
        else {
          marks[child] = stamp;
          images[child] = branches[other];
          stack.push(child);
        }
      }
    }
    stack.length = 0;
    return same;
  }

  private readonly standardNumber = (symbol: SymbolId): SymbolId =>
    (this.standardNumbers[symbol] ||= this.numbered.push(symbol)) - 1;

  private grow(): void {
    const { size } = this.nodes;
    // Both threads are in here, and each of them may be as large as the limit.
    if (size > 2 * this.budget.limits.states) throw new LimitError("states", this.budget.limits);
    this.marks = grown(this.marks, size);
    this.images = grown(this.images, size);
  }
}
