// The common case of ≡t, in one pass and without a store: one thread is the other with whole blocks reordered.
//
// A node's number is greater than its children's, so the blocks at the top level are ranges of numbers. Each
// block of the first thread must be, node for node, the first block that the second has left on each of its registers.

import type { Budget } from "../../../lang/limits/budget.js";
import { symbolOf } from "../../alphabet.js";
import type { Column, NodeId } from "../../ids.js";
import { FIRST_ACTION_NODE, INACTION, TERMINATION, type Thread } from "../../threads/thread.js";
import { exchangeOf, renamedAction, targetOf, type Renaming } from "../renaming.js";

/** "neither" refutes nothing. */
export function compareReordered(
  a: Thread,
  b: Thread,
  renaming: Renaming,
  budget: Budget,
): "identical" | "reordered" | "neither" {
  if (a.root !== b.root || a.root < FIRST_ACTION_NODE) return "neither";
  const { actions, onTrue, onFalse } = a;
  const [ends, otherEnds] = [blockEnds(a), blockEnds(b)];
  // The queue of each register in `b`: by symbol its first node that is left, and by node the next one.
  const heads: Column<NodeId> = new Int32Array(b.alphabet.size);
  const nexts: Column<NodeId> = new Int32Array(b.root + 1);
  for (let node = FIRST_ACTION_NODE; node <= b.root; node++) {
    nexts[node] = heads[symbolOf(b.actions[node])];
    heads[symbolOf(b.actions[node])] = node;
  }
  const images: Column<NodeId> = new Int32Array(a.root + 1);
  let isInOrder = true;
  for (let start = a.root; start >= FIRST_ACTION_NODE; start = ends[start]) {
    const end = ends[start];
    const otherStart = (images[start] = heads[targetOf(renaming[symbolOf(actions[start])])]);
    const otherEnd = otherEnds[otherStart];
    // With blocks of equal size, nothing of `b` is left at the end.
    if (otherEnd === INACTION || otherStart - otherEnd !== start - end) return "neither";
    isInOrder &&= otherStart === start;
    budget.tick(start - end);
    for (let node = start; node > end; node--) {
      const image = renaming[symbolOf(actions[node])];
      const symbol = targetOf(image);
      const other = images[node];
      if (b.actions[other] !== renamedAction(actions[node], image) || heads[symbol] > otherStart)
        return "neither";
      while (heads[symbol] > otherEnd) heads[symbol] = nexts[heads[symbol]];
      for (let reply = 0; reply < 2; reply++) {
        const child = reply === 1 ? onTrue[node] : onFalse[node];
        const otherChild = (reply ^ exchangeOf(image)) === 1 ? b.onTrue[other] : b.onFalse[other];
        const agrees =
          child > end
            ? otherChild > otherEnd && (images[child] ||= otherChild) === otherChild
            : otherChild === (child === end ? otherEnd : INACTION);
        if (!agrees) return "neither";
      }
    }
  }
  return isInOrder ? "identical" : "reordered";
}

/** By node, the end of the block at the top level that starts there, or INACTION if none does. */
function blockEnds({ onTrue, onFalse, root }: Thread): Column<NodeId> {
  const ends = new Int32Array(root + 1);
  let [start, lowestReached] = [root, root];
  for (let node = root; node >= FIRST_ACTION_NODE; node--) {
    // No branch so far has passed over this node, so every path meets it.
    if (lowestReached === node && node < root) {
      ends[start] = node;
      start = node;
    }
    lowestReached = Math.min(lowestReached, onTrue[node], onFalse[node]);
  }
  ends[start] = TERMINATION;
  return ends;
}
