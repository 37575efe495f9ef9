// Backpatching in the order of the steps. An edge whose target node does not exist yet waits for a step of the IR.
// The earliest step is taken first, so by then all ways into it are known, and it is expanded once for them all.
//
// Until it has its target, an edge's cell in `Nodes.edges` links to the next edge that waits with it, in a ring.
// In `if a { x = 1; } y = 1;` two edges wait for the write to y: the false one of the read, and the one after the
// write to x. Exchanging their links joins their rings, and `resolve` then walks the ring and fills in the node.

import { IntList } from "../../runtime/arrays.js";
import { assert } from "../../runtime/assert.js";
import { NONE, type Nodes } from "./templates.js";

export class Agenda {
  /** The ring that waited for the step last taken. */
  ring = 0;
  /** Each open call has a binary heap. That of the innermost starts here. */
  floor = 0;
  private readonly nodes: Nodes;
  private readonly steps = new IntList();
  private readonly rings = new IntList();

  constructor(nodes: Nodes) {
    this.nodes = nodes;
  }

  get end(): number {
    return this.steps.length;
  }

  /** Lets an edge that was not waiting wait for `step`. */
  addEdge(step: number, edge: number): void {
    this.nodes.edges[edge] = edge;
    this.addRing(step, edge);
  }

  /** Makes a step take its turn though no edge leads to it. */
  addVisit(step: number): void {
    this.addEdge(step, 2 * NONE);
  }

  addRing(step: number, ring: number): void {
    const { floor } = this;
    let hole = this.steps.length;
    this.steps.push(step);
    this.rings.push(ring);
    const steps = this.steps.items;
    const rings = this.rings.items;
    while (hole > floor) {
      const parent = floor + ((hole - floor - 1) >> 1);
      if (steps[parent] <= step) break;
      steps[hole] = steps[parent];
      rings[hole] = rings[parent];
      hole = parent;
    }
    steps[hole] = step;
    rings[hole] = ring;
  }

  /** The earliest step. `ring` is then all that waited for it. */
  take(): number {
    const { floor } = this;
    const { edges } = this.nodes;
    ASSERT: assert(this.end > floor, "an edge of the innermost call is waiting");
    const step = this.steps.items[floor];
    const ring = (this.ring = this.removeFirst());
    while (this.steps.length > floor && this.steps.items[floor] === step) {
      const other = this.removeFirst();
      const following = edges[ring];
      edges[ring] = edges[other];
      edges[other] = following;
    }
    return step;
  }

  /** Makes every edge of `ring` lead to `node`. */
  resolve(node: number): void {
    const { edges } = this.nodes;
    let edge = this.ring;
    do {
      const following = edges[edge];
      edges[edge] = node;
      edge = following;
    } while (edge !== this.ring);
  }

  private removeFirst(): number {
    const { floor } = this;
    const steps = this.steps.items;
    const rings = this.rings.items;
    const first = rings[floor];
    const step = this.steps.pop();
    const ring = this.rings.pop();
    const end = this.steps.length;
    let hole = floor;
    for (let child = floor + 1; child < end; child = 2 * hole - floor + 1) {
      if (child + 1 < end && steps[child + 1] < steps[child]) child++;
      if (steps[child] >= step) break;
      steps[hole] = steps[child];
      rings[hole] = rings[child];
      hole = child;
    }
    steps[hole] = step;
    rings[hole] = ring;
    return first;
  }
}
