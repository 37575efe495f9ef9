// Asks whether any run of a miter becomes inactive: first of the starts at hand, and then of a circuit.

import type { Budget } from "../../../lang/limits/budget.js";
import { GET, methodOf, symbolOf } from "../../alphabet.js";
import { Circuit } from "../../function/circuit/circuit.js";
import { supportOf } from "../../function/circuit/cone.js";
import { Execution } from "../../function/circuit/execute.js";
import { Flow } from "../../function/circuit/flow.js";
import { search, type SearchOptions } from "../../function/search/search.js";
import type { SymbolId } from "../../ids.js";
import { follow, INACTION, TERMINATION, type Thread } from "../../threads/thread.js";
import { RANDOM_STARTS, type Start } from "./runs.js";

const UNKNOWN = -1;

export interface Miter {
  readonly thread: Thread;
  /** Its symbols are those of the shared numbering, which has more than its alphabet. */
  readonly symbolCount: number;
}

/** Some starts on which it becomes inactive, or none if there are none. Throws what stopped the work. */
export async function partingStarts(
  miter: Miter,
  atHand: readonly Start[],
  budget: Budget,
  options: SearchOptions,
): Promise<readonly Start[]> {
  const { thread, symbolCount } = miter;
  if (thread.root === TERMINATION) return [];
  const known = atHand.find((start) => becomesInactive(miter, start, budget));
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

function becomesInactive({ thread, symbolCount }: Miter, start: Start, budget: Budget): boolean {
  const contents = new Int8Array(symbolCount).fill(UNKNOWN);
  const leaf = follow(thread, (node) => {
    budget.tick();
    const [symbol, method] = [symbolOf(thread.actions[node]), methodOf(thread.actions[node])];
    if (method !== GET) contents[symbol] = method;
    return (contents[symbol] === UNKNOWN ? start(symbol) : contents[symbol]) === 1;
  });
  return leaf === INACTION;
}
