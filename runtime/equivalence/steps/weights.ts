// Weights by which blocks that do the same work are recognised. They guide the proof, and prove nothing.
//
// Reading and writing each register have random weights, and a block weighs as much as its heaviest path.
// So weights add up along a sequence of blocks, and ignore their order and where one ends and the next begins.

import { actionOf, GET, methodOf, SET_0, symbolOf } from "../../alphabet.js";
import { grown, mix } from "../../arrays.js";
import type { ActionId, NodeId } from "../../ids.js";
import { FIRST_ACTION_NODE, type ThreadBuilder } from "../../threads/thread.js";

export class Weights {
  private readonly nodes: ThreadBuilder;
  /** By node, the weight of its heaviest path. With 26 bits for an action, the sums stay exact. */
  private weights = new Float64Array(0);
  /** By node, a second sum along that path. Among a million blocks, many would have one weight by chance. */
  private checksums = new Int32Array(0);
  private size = FIRST_ACTION_NODE;

  constructor(nodes: ThreadBuilder) {
    this.nodes = nodes;
  }

  /** Covers the nodes that have been added since the last call. */
  extend(): void {
    const { size, actions } = this.nodes;
    if (size > this.weights.length) {
      this.weights = grown(this.weights, size);
      this.checksums = grown(this.checksums, size);
    }
    for (; this.size < size; this.size++) {
      const [kind, next] = [kindOf(actions[this.size]), this.heavierBranch(this.size)];
      this.weights[this.size] = 1 + (mix(kind, 0) >>> 6) + this.weights[next];
      this.checksums[this.size] = mix(kind, 1) + this.checksums[next];
    }
  }

  of(start: NodeId, end: NodeId): number {
    return this.weights[start] - this.weights[end];
  }

  /** The weight and the second sum in one number. */
  keyOf(start: NodeId, end: NodeId): number {
    return this.of(start, end) + 2 ** 20 * ((this.checksums[start] - this.checksums[end]) | 0);
  }

  /** Its actions, with both writes given as SET_0. */
  *heaviestPath(start: NodeId, end: NodeId): Generator<ActionId> {
    for (let node = start; node !== end; node = this.heavierBranch(node))
      yield kindOf(this.nodes.actions[node]);
  }

  private heavierBranch(node: NodeId): NodeId {
    const [yes, no] = [this.nodes.onTrue[node], this.nodes.onFalse[node]];
    return this.weights[yes] >= this.weights[no] ? yes : no;
  }
}

function kindOf(action: ActionId): ActionId {
  return methodOf(action) === GET ? action : actionOf(symbolOf(action), SET_0);
}
