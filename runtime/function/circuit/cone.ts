// The part of a circuit that some literals depend on.

import type { Budget } from "../../../lang/limits/budget.js";
import { IntList } from "../../arrays.js";
import { Circuit, FALSE, imageOf } from "./circuit.js";

/** A circuit and the literals of interest in it. */
export interface Cone {
  readonly circuit: Circuit;
  readonly roots: readonly number[];
  /** Where the circuit compares two sides, the nodes before this one were made for the first. */
  readonly seam?: number;
}

const UNSEEN = -1;

/** A copy with only what `roots` depend on, in depth-first order, which keeps related variables together. */
export function coneOf(source: Circuit, roots: readonly number[], budget: Budget): Cone {
  const circuit = new Circuit();
  const images = new Int32Array(source.size).fill(UNSEEN);
  images[0] = FALSE;
  const path = new IntList();
  for (const root of roots) {
    if (images[root >> 1] === UNSEEN) path.push(root >> 1);
    while (path.length > 0) {
      budget.tick();
      const node = path.items[path.length - 1];
      const isGate = source.isGate(node);
      if (isGate && images[source.left(node) >> 1] === UNSEEN) path.push(source.left(node) >> 1);
      else if (isGate && images[source.right(node) >> 1] === UNSEEN) path.push(source.right(node) >> 1);
      else images[path.pop()] = circuit.copy(source, node, images);
    }
  }
  return { circuit, roots: roots.map((root) => imageOf(root, images)) };
}

/** A copy with only what the roots depend on, in the same order. */
export function trimmed({ circuit: source, roots, seam: oldSeam }: Cone, budget: Budget): Cone {
  const needed = neededBy(source, roots, budget);
  const circuit = new Circuit();
  const images = new Int32Array(source.size);
  let seam: number | undefined;
  for (let node = 1; node < source.size; node++) {
    budget.tick();
    if (node === oldSeam) seam = circuit.size;
    if (needed[node]) images[node] = circuit.copy(source, node, images);
  }
  return { circuit, roots: roots.map((root) => imageOf(root, images)), seam };
}

/** The variable nodes that `roots` depend on. */
export function supportOf(circuit: Circuit, roots: readonly number[], budget: Budget): number[] {
  const needed = neededBy(circuit, roots, budget);
  return circuit.variables().filter((variable) => needed[variable]);
}

function neededBy(circuit: Circuit, roots: readonly number[], budget: Budget): Uint8Array {
  budget.tick(circuit.size);
  const needed = new Uint8Array(circuit.size);
  for (const root of roots) needed[root >> 1] = 1;
  for (let node = circuit.size - 1; node > 0; node--) {
    if (needed[node] && circuit.isGate(node))
      needed[circuit.left(node) >> 1] = needed[circuit.right(node) >> 1] = 1;
  }
  return needed;
}
