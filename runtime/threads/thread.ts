// A regular thread as a graph with one node for each distinct subthread.

import type { Alphabet } from "../alphabet.js";
import { grown, mix } from "../arrays.js";
import { assert } from "../assert.js";
import { HashIndex, NO_ENTRY } from "../hash-index.js";
import type { ActionId, Column, NodeId } from "../ids.js";

/** The node of inaction, D in the paper. */
export const INACTION = 0;
/** The node of termination, S in the paper. */
export const TERMINATION = 1;
export const FIRST_ACTION_NODE = 2;

/**
 * Node n ≥ FIRST_ACTION_NODE is `onTrue[n] ⊴ actions[n] ⊵ onFalse[n]`. Each of these is reachable from the
 * root, and no two behave alike. In a finite thread a node's number is greater than its children's.
 */
export interface Thread {
  readonly alphabet: Alphabet;
  readonly root: NodeId;
  readonly finite: boolean;
  readonly actions: Column<ActionId>;
  readonly onTrue: Column<NodeId>;
  readonly onFalse: Column<NodeId>;
  /** The origin (see `Sequence.origins`) of one of the instructions that behave as this node. */
  readonly origins: Int32Array;
}

/** Laid out as a thread, but nodes may behave alike and stand in any order. */
export type Graph = Omit<Thread, "finite">;

/** The leaf at the end of one path. `replyTo` is asked about each node on the way. */
export function follow({ root, onTrue, onFalse }: Thread, replyTo: (node: NodeId) => boolean): NodeId {
  let node = root;
  while (node >= FIRST_ACTION_NODE) node = replyTo(node) ? onTrue[node] : onFalse[node];
  return node;
}

/** How many nodes are listed under one child before the rest go to the hash table. */
const LISTED_PARENTS = 4;

/**
 * Builds finite threads from the leaves up, by hash-consing: equal subthreads get one node, so ≡b is equality
 * of numbers. A node is looked for in a short list under its later child, which is usually still in the cache.
 */
export class ThreadBuilder {
  readonly alphabet: Alphabet;
  actions: Column<ActionId>;
  onTrue: Column<NodeId>;
  onFalse: Column<NodeId>;
  origins: Int32Array;
  size = FIRST_ACTION_NODE;
  private firstParents: Int32Array;
  private nextParents: Int32Array;
  private readonly unlisted = new HashIndex();

  constructor(alphabet: Alphabet, expectedNodes = 0) {
    const capacity = expectedNodes + 16;
    this.alphabet = alphabet;
    this.actions = new Int32Array(capacity);
    this.onTrue = new Int32Array(capacity);
    this.onFalse = new Int32Array(capacity);
    this.origins = new Int32Array(capacity);
    this.firstParents = new Int32Array(capacity);
    this.nextParents = new Int32Array(capacity);
  }

  /** The node of `onTrue ⊴ action ⊵ onFalse`. It keeps the origin that it was first given. */
  node(action: ActionId, onTrue: NodeId, onFalse: NodeId, origin: number): NodeId {
    const child = onTrue > onFalse ? onTrue : onFalse;
    let listed = 0;
    for (let parent = this.firstParents[child]; parent > 0; parent = this.nextParents[parent], listed++) {
      if (this.isNode(parent, action, onTrue, onFalse)) return parent;
    }
    if (listed === LISTED_PARENTS) return this.hashedNode(action, onTrue, onFalse, origin);
    const node = this.add(action, onTrue, onFalse, origin);
    this.nextParents[node] = this.firstParents[child];
    return (this.firstParents[child] = node);
  }

  /** The thread of `root`, without the nodes that it cannot reach. The builder stays usable. */
  finish(root: NodeId): Thread {
    const end = Math.max(root + 1, FIRST_ACTION_NODE);
    const renumbered = new Int32Array(end);
    renumbered[root] = 1;
    let size = FIRST_ACTION_NODE;
    for (let node = root; node >= FIRST_ACTION_NODE; node--) {
      if (renumbered[node] === 0) continue;
      renumbered[this.onTrue[node]] = renumbered[this.onFalse[node]] = 1;
      size++;
    }
    if (size === end) return this.finishWhole(root);
    const [actions, onTrue, onFalse, origins] = [0, 1, 2, 3].map(() => new Int32Array(size));
    renumbered[INACTION] = INACTION;
    renumbered[TERMINATION] = TERMINATION;
    for (let node = FIRST_ACTION_NODE, kept = FIRST_ACTION_NODE; node < end; node++) {
      if (renumbered[node] === 0) continue;
      actions[kept] = this.actions[node];
      onTrue[kept] = renumbered[this.onTrue[node]];
      onFalse[kept] = renumbered[this.onFalse[node]];
      origins[kept] = this.origins[node];
      renumbered[node] = kept++;
    }
    return { alphabet: this.alphabet, root: size - 1, finite: true, actions, onTrue, onFalse, origins };
  }

  /** As `finish`, for a caller that knows `root` to reach every node before it. */
  finishWhole(root: NodeId): Thread {
    const [actions, onTrue, onFalse, origins] = [this.actions, this.onTrue, this.onFalse, this.origins].map(
      (column) => column.subarray(0, Math.max(root + 1, FIRST_ACTION_NODE)),
    );
    return { alphabet: this.alphabet, root, finite: true, actions, onTrue, onFalse, origins };
  }

  private isNode(node: NodeId, action: ActionId, onTrue: NodeId, onFalse: NodeId): boolean {
    return this.actions[node] === action && this.onTrue[node] === onTrue && this.onFalse[node] === onFalse;
  }

  private add(action: ActionId, onTrue: NodeId, onFalse: NodeId, origin: number): NodeId {
    const node = this.size++;
    ASSERT: assert(onTrue < node && onFalse < node, "a node comes after its children");
    if (node === this.actions.length) this.growNodes();
    this.actions[node] = action;
    this.onTrue[node] = onTrue;
    this.onFalse[node] = onFalse;
    this.origins[node] = origin;
    return node;
  }

  private hashedNode(action: ActionId, onTrue: NodeId, onFalse: NodeId, origin: number): NodeId {
    const { unlisted } = this;
    const hash = mix(mix(action, onTrue), onFalse);
    for (let node = unlisted.first(hash); node !== NO_ENTRY; node = unlisted.next()) {
      if (this.isNode(node, action, onTrue, onFalse)) return node;
    }
    unlisted.add(this.size);
    return this.add(action, onTrue, onFalse, origin);
  }

  private growNodes(): void {
    this.actions = grown(this.actions);
    this.onTrue = grown(this.onTrue);
    this.onFalse = grown(this.onFalse);
    this.origins = grown(this.origins);
    this.firstParents = grown(this.firstParents);
    this.nextParents = grown(this.nextParents);
  }
}
