// Splits two threads into the cases of one action, and drops the branches that each case rules out.
//
// `x; if a { y } else { z }` and `if a { x; y } else { x; z }` have different blocks. With the read of a hoisted
// to the front of both, they are `x; y` in one case and `x; z` in the other. That holds even if x reads a too.

import { GET, methodOf, symbolOf } from "../../alphabet.js";
import type { ActionId, NodeId, SymbolId } from "../../ids.js";
import { TERMINATION } from "../../threads/thread.js";
import type { Path } from "../transposition/path.js";
import type { BlockStore } from "../transposition/store.js";
import type { NodePair } from "./align.js";

export interface Cases {
  readonly action: ActionId;
  /** By reply, what is left of the two. */
  readonly rests: readonly NodePair[];
}

/** On the first action of the larger first block, if that can be hoisted out of the other side before `ends`. */
export function casesOf(store: BlockStore, path: Path, starts: NodePair, ends: NodePair): Cases | undefined {
  const [own, other] = starts.map((start) => store.height(start, store.join(start)));
  const action = store.nodes.actions[starts[own < other ? 1 : 0]];
  const prefixes = starts.map((start, side) => store.copy(start, ends[side], TERMINATION));
  const rests: NodePair[] = [];
  for (const reply of methodOf(action) === GET ? [0, 1] : [methodOf(action)]) {
    path.setToEvent(action, reply);
    const hoisted = prefixes.map((prefix) => path.hoistFrom(prefix));
    if (hoisted.some((rest) => rest < 0)) return undefined;
    const [p, q] = hoisted.map((rest, side) =>
      store.copy(knowing(store, rest, symbolOf(action), reply), TERMINATION, ends[side]),
    );
    rests[reply] = [p, q];
  }
  return { action, rests };
}

/** The thread for a register that holds `content`: until it is written, its reads have one branch. */
function knowing(store: BlockStore, root: NodeId, symbol: SymbolId, content: number): NodeId {
  const { nodes } = store;
  const images = new Map<NodeId, NodeId>();
  const imageOf = (node: NodeId): NodeId => images.get(node) ?? node;
  for (const node of store.collect(root, TERMINATION).view()) {
    const action = nodes.actions[node];
    let [yes, no] = [imageOf(nodes.onTrue[node]), imageOf(nodes.onFalse[node])];
    if (symbolOf(action) === symbol) {
      if (methodOf(action) !== GET) continue;
      yes = no = content === 1 ? yes : no;
    }
    const image = nodes.node(action, yes, no, nodes.origins[node]);
    if (image !== node) images.set(node, image);
  }
  store.measure();
  return imageOf(root);
}
