// Bisimilarity of the nodes of a graph with cycles, by Hopcroft's partition refinement in O(n log n).

import type { Budget } from "../../lang/limits/budget.js";
import { IntList } from "../arrays.js";
import { FIRST_ACTION_NODE, type Graph } from "./thread.js";

/** For each node a class, which is the same exactly for nodes that behave alike. D and S keep their numbers. */
export function bisimilarityClasses(graph: Graph, budget: Budget): Int32Array {
  const partition = new Partition(graph);
  const inverses = [graph.onTrue, graph.onFalse].map(invert);
  const sources = new IntList();
  // A split gives the new number to the smaller half, so each node is in O(log n) of these blocks.
  for (let block = 0; block < partition.size; block++) {
    for (const { first, next } of inverses) {
      sources.length = 0;
      for (let slot = partition.starts[block]; slot < partition.ends[block]; slot++) {
        for (let node = first[partition.nodes[slot]]; node !== 0; node = next[node]) sources.push(node);
      }
      budget.tick(sources.length + 1);
      partition.split(sources);
    }
  }
  return partition.blocks;
}

/** For each node, a linked list of the nodes that `successors` takes to it. */
function invert(successors: Int32Array): { first: Int32Array; next: Int32Array } {
  const first = new Int32Array(successors.length);
  const next = new Int32Array(successors.length);
  for (let node = FIRST_ACTION_NODE; node < successors.length; node++) {
    next[node] = first[successors[node]];
    first[successors[node]] = node;
  }
  return { first, next };
}

/** Each block is a range of `nodes`. At first there is a block for D, one for S and one for each action. */
class Partition {
  size = FIRST_ACTION_NODE;
  readonly nodes: Int32Array;
  readonly blocks: Int32Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  private readonly slots: Int32Array;
  private readonly markCounts: Int32Array;
  private readonly touched = new IntList();

  constructor({ alphabet, actions }: Graph) {
    const column = (): Int32Array => new Int32Array(actions.length);
    [this.nodes, this.blocks, this.starts, this.ends] = [column(), column(), column(), column()];
    [this.slots, this.markCounts] = [column(), column()];
    const { nodes, blocks, starts, ends, slots } = this;
    const blockOfAction = new Int32Array(4 * alphabet.size);
    const counts = column();
    for (let node = 0; node < actions.length; node++) {
      blocks[node] = node < FIRST_ACTION_NODE ? node : (blockOfAction[actions[node]] ||= this.size++);
      counts[blocks[node]]++;
    }
    for (let block = 1; block < this.size; block++)
      starts[block] = ends[block] = starts[block - 1] + counts[block - 1];
    for (let node = 0; node < actions.length; node++) nodes[(slots[node] = ends[blocks[node]]++)] = node;
  }

  /** Parts these distinct nodes from the other nodes of their blocks. */
  split(marked: IntList): void {
    const { nodes, blocks, starts, slots, markCounts, touched } = this;
    for (let index = 0; index < marked.length; index++) {
      const node = marked.items[index];
      const block = blocks[node];
      if (markCounts[block] === 0) touched.push(block);
      const front = starts[block] + markCounts[block]++;
      nodes[slots[node]] = nodes[front];
      slots[nodes[front]] = slots[node];
      nodes[front] = node;
      slots[node] = front;
    }
    while (touched.length > 0) this.splitOffMarked(touched.pop());
  }

  private splitOffMarked(block: number): void {
    const { nodes, blocks, starts, ends, markCounts } = this;
    const middle = starts[block] + markCounts[block];
    markCounts[block] = 0;
    if (middle === ends[block]) return;
    const smaller = this.size++;
    if (middle - starts[block] <= ends[block] - middle) {
      starts[smaller] = starts[block];
      ends[smaller] = starts[block] = middle;
    } else {
      ends[smaller] = ends[block];
      starts[smaller] = ends[block] = middle;
    }
    for (let slot = starts[smaller]; slot < ends[smaller]; slot++) blocks[nodes[slot]] = smaller;
  }
}
