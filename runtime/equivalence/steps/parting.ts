// Asks whether two threads part on any start, under one renaming. With few inputs, all are tried. Otherwise the
// question is whether any run of their miter becomes inactive: one from the starts at hand, or any that a circuit finds.

import type { Budget } from "../../../lang/limits/budget.js";
import { GET, IN, methodOf, symbolOf } from "../../alphabet.js";
import { Circuit } from "../../function/circuit/circuit.js";
import { supportOf } from "../../function/circuit/cone.js";
import { Execution } from "../../function/circuit/execute.js";
import { Flow } from "../../function/circuit/flow.js";
import { search, type SearchOptions } from "../../function/search/search.js";
import { registersOf } from "../../function/sides.js";
import type { SymbolId } from "../../ids.js";
import { follow, INACTION, TERMINATION, type Thread } from "../../threads/thread.js";
import type { BlockStore } from "../transposition/store.js";
import type { NodePair } from "./align.js";
import { differingStart } from "./exhaustive.js";
import { miterOf, type Allowance } from "./miter.js";
import { RANDOM_STARTS, type Start } from "./runs.js";

const UNKNOWN = -1;
/** Runs of so many steps in all cost no more than a pass over any two threads. */
const FEW_STEPS = 10_000;

/** Two threads in one store, whose symbols are those of the shared numbering. */
export interface Loaded {
  readonly store: BlockStore;
  readonly roots: NodePair;
}

/** Some starts on which they may part, or none if they never do. Throws what stopped the work. */
export async function partingStarts(
  { store, roots }: Loaded,
  allowance: Allowance,
  atHand: readonly Start[],
  budget: Budget,
  options: SearchOptions,
): Promise<readonly Start[]> {
  const { nodes, symbolCount } = store;
  // With few inputs many registers have equal words, and a miter would suffer from how those were paired.
  const mostCases = allowance.passes * Math.max(1, FEW_STEPS / (1 + store.height(roots[0])));
  if (2 ** registersOf(nodes.alphabet, IN).length <= mostCases) {
    const found = differingStart(nodes, roots, mostCases, budget);
    if (found !== "too many") return found === "none" ? [] : [found];
  }
  const thread = miterOf(store, roots, allowance, budget);
  if (thread.root === TERMINATION) return [];
  const known = atHand.find((start) => becomesInactive(thread, symbolCount, start, budget));
  if (known !== undefined) return [known];
  budget.begin("asking whether any input makes the threads part");
  const circuit = new Circuit();
  const initial = (symbol: SymbolId): number => circuit.variable(symbol);
  const parts = new Execution(circuit, new Flow(thread, budget), symbolCount, initial, budget).terminates ^ 1;
  const result = await search(() => ({ circuit, roots: [parts] }), budget, options);
  if (result.status === "unknown") throw result.cause;
  if (result.status === "none") return [];
  // Behind a password lies code that no run has coloured yet. So the bits that do not matter are varied.
  const contents = new Int8Array(symbolCount).fill(UNKNOWN);
  for (const variable of supportOf(circuit, [parts], budget)) contents[circuit.nameOf(variable)] = 0;
  for (const symbol of result.ones) contents[symbol] = 1;
  return RANDOM_STARTS.map(
    (random) => (symbol) => (contents[symbol] === UNKNOWN ? random(symbol) : contents[symbol]),
  );
}

function becomesInactive(thread: Thread, symbolCount: number, start: Start, budget: Budget): boolean {
  const contents = new Int8Array(symbolCount).fill(UNKNOWN);
  const leaf = follow(thread, (node) => {
    budget.tick();
    const [symbol, method] = [symbolOf(thread.actions[node]), methodOf(thread.actions[node])];
    if (method !== GET) contents[symbol] = method;
    return (contents[symbol] === UNKNOWN ? start(symbol) : contents[symbol]) === 1;
  });
  return leaf === INACTION;
}
