// The nodes of two threads in one table, cut into blocks.
//
// A block is the part of a thread from a node `start` to a node `end` that every path from `start` meets.
// Inaction is stored as one more action, on a register of its own, followed by termination. That keeps
// the sets of paths apart exactly as before, and lets every path end in the same node.

import type { Budget } from "../../../lang/limits/budget.js";
import { LimitError } from "../../../lang/limits/limits.js";
import { GET, SET_0, actionOf, methodOf, symbolOf, type Alphabet } from "../../alphabet.js";
import { IntList, grown } from "../../arrays.js";
import { Tree } from "../../tree.js";
import {
  FIRST_ACTION_NODE,
  INACTION,
  TERMINATION,
  ThreadBuilder,
  type Thread,
} from "../../threads/thread.js";

export class BlockStore {
  readonly nodes: ThreadBuilder;
  /** The alphabet's symbols and the one for inaction. */
  readonly symbolCount: number;
  private readonly budget: Budget;
  private heights: Int32Array;
  private joins: Tree;
  private measured = FIRST_ACTION_NODE;
  /** Scratch space by node. An image is valid while its mark is the current `visit`. */
  private marks: Int32Array;
  private images: Int32Array;
  private visit = 0;
  private readonly stack = new IntList();
  private readonly collected = new IntList();

  constructor(alphabet: Alphabet, expectedNodes: number, budget: Budget) {
    this.nodes = new ThreadBuilder(alphabet, expectedNodes);
    this.symbolCount = alphabet.size + 1;
    this.budget = budget;
    const capacity = this.nodes.actions.length;
    this.heights = new Int32Array(capacity);
    this.marks = new Int32Array(capacity);
    this.images = new Int32Array(capacity);
    this.joins = new Tree(capacity, TERMINATION);
  }

  /**
   * Adds a thread, with symbol s renamed to `renaming[s] >> 1` and exchanged if `renaming[s]` is odd.
   * The origin of each new node is its number in the thread, times `sign`.
   */
  load(thread: Thread, renaming: Int32Array | undefined, sign: 1 | -1): number {
    const { actions, onTrue, onFalse, root } = thread;
    const { nodes, images } = this;
    images[TERMINATION] = TERMINATION;
    images[INACTION] = nodes.node(actionOf(this.symbolCount - 1, SET_0), TERMINATION, TERMINATION, 0);
    for (let node = FIRST_ACTION_NODE; node <= root; node++) {
      const symbol = symbolOf(actions[node]);
      const method = methodOf(actions[node]);
      const image = renaming === undefined ? symbol << 1 : renaming[symbol];
      const exchanged = image & 1;
      const action = actionOf(image >> 1, method === GET ? GET : method ^ exchanged);
      const yes = images[onTrue[node]];
      const no = images[onFalse[node]];
      images[node] = nodes.node(action, exchanged ? no : yes, exchanged ? yes : no, sign * node);
    }
    this.budget.tick(root);
    return images[root];
  }

  /** Brings heights and joins up to date. Whoever adds nodes calls it before asking about them. */
  measure(): void {
    const { size, onTrue, onFalse } = this.nodes;
    if (size > this.heights.length) this.grow();
    const { heights, joins } = this;
    for (let node = this.measured; node < size; node++) {
      const yes = onTrue[node];
      const no = onFalse[node];
      heights[node] = 1 + Math.max(heights[yes], heights[no]);
      joins.add(node, yes === no ? yes : joins.commonAncestor(yes, no));
    }
    this.budget.tick(size - this.measured);
    this.measured = size;
  }

  /** The most actions on a path of the block. */
  height(start: number, end = TERMINATION): number {
    return this.heights[start] - this.heights[end];
  }

  /** The first node after `node` that all its paths meet. */
  join(node: number): number {
    return this.joins.parents[node];
  }

  /** The first node that all paths of both nodes meet. */
  commonJoin(a: number, b: number): number {
    return this.joins.commonAncestor(a, b);
  }

  /** The nodes of a block, children first. The list is reused by the next call. */
  collect(start: number, end: number): IntList {
    const { marks, stack, collected } = this;
    const { onTrue, onFalse } = this.nodes;
    const visit = ++this.visit;
    collected.length = 0;
    marks[end] = visit;
    if (start !== end) stack.push(start);
    while (stack.length > 0) {
      const node = stack.items[stack.length - 1];
      if (marks[onTrue[node]] !== visit) stack.push(onTrue[node]);
      else if (marks[onFalse[node]] !== visit) stack.push(onFalse[node]);
      else {
        marks[node] = visit;
        collected.push(stack.pop());
      }
    }
    this.budget.tick(collected.length);
    return collected;
  }

  /** The block, followed by `continuation` in place of `end`. */
  copy(start: number, end: number, continuation: number, rename?: (symbol: number) => number): number {
    if (end === continuation && rename === undefined) return start;
    const { items, length } = this.collect(start, end);
    const { nodes, images } = this;
    images[end] = continuation;
    for (let index = 0; index < length; index++) {
      const node = items[index];
      const own = nodes.actions[node];
      const action = rename === undefined ? own : actionOf(rename(symbolOf(own)), methodOf(own));
      const origin = nodes.origins[node];
      images[node] = nodes.node(action, images[nodes.onTrue[node]], images[nodes.onFalse[node]], origin);
    }
    const result = images[start];
    this.measure();
    return result;
  }

  /** Whether two blocks are the same, node for node. */
  identical(start: number, end: number, otherStart: number, otherEnd: number): boolean {
    const { marks, images, stack } = this;
    const { actions, onTrue, onFalse } = this.nodes;
    const visit = ++this.visit;
    marks[end] = marks[start] = visit;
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
        if (marks[child] === visit) same = images[child] === branches[other];
        else {
          marks[child] = visit;
          images[child] = branches[other];
          stack.push(child);
        }
      }
    }
    stack.length = 0;
    return same;
  }

  private grow(): void {
    const { size } = this.nodes;
    // Both threads are in here, and each of them may be as large as the limit.
    if (size > 2 * this.budget.limits.states) throw new LimitError("states", this.budget.limits);
    this.heights = grown(this.heights, size);
    this.marks = grown(this.marks, size);
    this.images = grown(this.images, size);
    const joins = new Tree(this.heights.length, TERMINATION);
    joins.parents.set(this.joins.parents);
    joins.depths.set(this.joins.depths);
    joins.jumps.set(this.joins.jumps);
    this.joins = joins;
  }
}
