// How many actions a thread performs, over all replies.

import { IntList } from "../arrays.js";
import type { NodeId } from "../ids.js";
import { FIRST_ACTION_NODE, type Thread } from "./thread.js";

/** The paper's depth: the most actions before termination or inaction. It is Infinity for an infinite thread. */
export function depth({ root, finite, onTrue, onFalse }: Thread): number {
  if (!finite) return Infinity;
  const depths = new Int32Array(onTrue.length);
  for (let node = FIRST_ACTION_NODE; node <= root; node++) {
    depths[node] = Math.max(depths[onTrue[node]], depths[onFalse[node]]) + 1;
  }
  return depths[root];
}

/** The fewest actions before termination or inaction. It is Infinity if no path ends. */
export function leastSteps({ root, onTrue, onFalse }: Thread): number {
  const distances = new Int32Array(onTrue.length).fill(-1);
  const queue = new IntList();
  const reach = (node: NodeId, distance: number): void => {
    if (distances[node] >= 0) return;
    distances[node] = distance;
    queue.push(node);
  };
  reach(root, 0);
  for (let index = 0; index < queue.length; index++) {
    const node = queue.items[index];
    if (node < FIRST_ACTION_NODE) return distances[node];
    reach(onTrue[node], distances[node] + 1);
    reach(onFalse[node], distances[node] + 1);
  }
  return Infinity;
}
