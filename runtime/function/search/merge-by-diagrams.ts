// Builds each gate's decision diagram over the variables, as long as they stay small, and merges gates with
// equal diagrams. That settles adders, comparisons, parities and counters of any build, and no multiplier.

import type { Budget } from "../../../lang/limits/budget.js";
import { Circuit, FALSE, imageOf } from "../circuit/circuit.js";
import { coneOf, type Cone } from "../circuit/cone.js";
import { Diagrams, TOO_LARGE } from "./diagrams.js";
import type { Found } from "./stage.js";

/** This is divided by the number of gates that were too large, since more of them usually follow. */
const STEPS_A_GATE = 40_000;
const STEPS_IN_ALL = 3_000_000;

export function mergeByDiagrams(cone: Cone, budget: Budget): Cone | Found {
  const { circuit, roots } = coneOf(cone.circuit, cone.roots, budget);
  const diagrams = diagramsOf(circuit, budget);
  for (const root of roots) {
    if (diagrams.byNode[root >> 1] === TOO_LARGE || imageOf(root, diagrams.byNode) === FALSE) continue;
    const variables = diagrams.table.satisfyingLevels(imageOf(root, diagrams.byNode));
    return { ones: variables.map((variable) => circuit.nameOf(variable)) };
  }
  const merged = new Circuit();
  const images = new Int32Array(circuit.size);
  const literals = new Map([[FALSE, FALSE]]);
  for (let node = 1; node < circuit.size; node++) {
    budget.tick();
    const diagram = diagrams.byNode[node];
    const known = diagram === TOO_LARGE ? undefined : literals.get(diagram >> 1);
    images[node] = known === undefined ? merged.copy(circuit, node, images) : known ^ (diagram & 1);
    if (diagram !== TOO_LARGE) literals.set(diagram >> 1, images[node] ^ (diagram & 1));
  }
  return { circuit: merged, roots: roots.map((root) => imageOf(root, images)) };
}

/** A variable's level is its node, so a chain of gates adds each new variable at the root, in one step. */
function diagramsOf(circuit: Circuit, budget: Budget): { table: Diagrams; byNode: Int32Array } {
  const table = new Diagrams();
  const byNode = new Int32Array(circuit.size).fill(TOO_LARGE, 1);
  for (let node = 1, failures = 0; node < circuit.size && table.steps < STEPS_IN_ALL; node++) {
    const before = table.steps;
    if (circuit.isGate(node)) {
      const [left, right] = [byNode[circuit.left(node) >> 1], byNode[circuit.right(node) >> 1]];
      byNode[node] = table.gate(circuit, node, left, right, STEPS_A_GATE / (1 + failures));
      if (byNode[node] === TOO_LARGE && table.steps > before) failures++;
    } else byNode[node] = table.variable(node);
    budget.tick(1 + 4 * (table.steps - before));
  }
  return { table, byNode };
}
