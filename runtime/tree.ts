// A tree that grows at its leaves and finds ancestors in logarithmic time, by skew-binary jump pointers.

import { grown } from "./arrays.js";

export class Tree {
  parents: Int32Array;
  depths: Int32Array;
  /** An ancestor: the parent, or the end of the parent's next two jumps when those are equally long. */
  jumps: Int32Array;

  constructor(capacity: number, root: number) {
    this.parents = new Int32Array(capacity);
    this.depths = new Int32Array(capacity);
    this.jumps = new Int32Array(capacity);
    this.parents[root] = this.jumps[root] = root;
  }

  grow(capacity: number): void {
    this.parents = grown(this.parents, capacity);
    this.depths = grown(this.depths, capacity);
    this.jumps = grown(this.jumps, capacity);
  }

  add(node: number, parent: number): void {
    const { depths, jumps } = this;
    const far = jumps[parent];
    this.parents[node] = parent;
    depths[node] = depths[parent] + 1;
    jumps[node] = depths[parent] - depths[far] === depths[far] - depths[jumps[far]] ? jumps[far] : parent;
  }

  /** Whether `node` is `ancestor` or lies below it. */
  contains(ancestor: number, node: number): boolean {
    return this.lifted(node, this.depths[ancestor]) === ancestor;
  }

  commonAncestor(a: number, b: number): number {
    a = this.lifted(a, this.depths[b]);
    b = this.lifted(b, this.depths[a]);
    while (a !== b) {
      const steps = this.jumps[a] === this.jumps[b] ? this.parents : this.jumps;
      a = steps[a];
      b = steps[b];
    }
    return a;
  }

  private lifted(node: number, depth: number): number {
    const { depths, jumps, parents } = this;
    while (depths[node] > depth) node = depths[jumps[node]] >= depth ? jumps[node] : parents[node];
    return node;
  }
}
