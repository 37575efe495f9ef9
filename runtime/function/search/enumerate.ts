// Settles the roots that depend on few variables by trying every input. For multipliers nothing is faster.

import type { Budget } from "../../../lang/limits/budget.js";
import { coneOf, type Cone } from "../circuit/cone.js";
import type { Found } from "./stage.js";
import { columnOf, Simulator } from "./simulate.js";

const MOST_VARIABLES = 34;
/** Roots beyond so many unrelated groups are left to other stages. */
const MOST_GROUPS = 1024;

/** Variable nodes, or undefined for too many. */
type Support = readonly number[] | undefined;

/** `effort` is the number of gate evaluations on a word that may be spent. */
export function enumerate(cone: Cone, effort: number, budget: Budget): Cone | Found {
  const settled = new Set<number>();
  for (const { support, roots } of groupsOf(cone, budget).reverse()) {
    const words = Math.ceil(2 ** support.length / 32);
    if (words > effort) continue;
    const part = coneOf(cone.circuit, roots, budget);
    const cost = words * part.circuit.size;
    if (cost > effort) continue;
    effort -= cost + cone.circuit.size;
    const found = tryEveryInput(part, words, budget);
    if (found) return found;
    for (const root of roots) settled.add(root);
  }
  if (settled.size === 0) return cone;
  return { ...cone, roots: cone.roots.filter((root) => !settled.has(root)) };
}

function tryEveryInput(cone: Cone, allWords: number, budget: Budget): Found | undefined {
  const simulator = new Simulator(cone, Math.min(allWords, 64), budget);
  const { variables, words, values } = simulator;
  for (let first = 0; first < allWords; first += words) {
    variables.forEach((variable, index) => {
      for (let word = 0; word < words; word++)
        values[variable * words + word] = columnOf(index, first + word);
    });
    const found = simulator.run();
    if (found) return found;
  }
  return undefined;
}

/** The roots with small supports, widest first. A root joins a group whose support covers its own. */
function groupsOf(cone: Cone, budget: Budget): { support: readonly number[]; roots: number[] }[] {
  const supports = supportsOf(cone, budget);
  const narrow = cone.roots.flatMap((root) => {
    const support = supports[root >> 1];
    return support ? [{ support, roots: [root] }] : [];
  });
  const groups: typeof narrow = [];
  for (const own of narrow.sort((a, b) => b.support.length - a.support.length)) {
    budget.tick(1 + 8 * groups.length);
    const group = groups.find(({ support }) => own.support.every((variable) => support.includes(variable)));
    if (group) group.roots.push(own.roots[0]);
    else if (groups.length < MOST_GROUPS) groups.push(own);
  }
  return groups;
}

function supportsOf({ circuit }: Cone, budget: Budget): Support[] {
  const supports: Support[] = [[]];
  for (let node = 1; node < circuit.size; node++) {
    budget.tick(4);
    supports.push(
      circuit.isGate(node)
        ? union(supports[circuit.left(node) >> 1], supports[circuit.right(node) >> 1])
        : [node],
    );
  }
  return supports;
}

function union(a: Support, b: Support): Support {
  if (a === undefined || b === undefined) return undefined;
  if (a === b) return a;
  const added = b.filter((variable) => !a.includes(variable));
  if (added.length === 0) return a;
  if (a.length + added.length === b.length) return b;
  return a.length + added.length > MOST_VARIABLES ? undefined : a.concat(added);
}
