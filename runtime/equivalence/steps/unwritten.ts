// What can be said of a run that reads unwritten registers, before their partners are known.
//
// If they are few, every content is tried. Otherwise three-valued simulation gives bounds: such a read takes
// both branches, and what is written before they join again may be either bit.

import type { Budget } from "../../../lang/limits/budget.js";
import { AUX, GET, IN, methodOf, OUT, symbolOf } from "../../alphabet.js";
import { mix } from "../../arrays.js";
import type { NodeId, SymbolId } from "../../ids.js";
import { FIRST_ACTION_NODE, INACTION, TERMINATION, type Thread } from "../../threads/thread.js";
import { exchangeOf, NO_IMAGE, targetOf, type Renaming } from "../renaming.js";
import { nextCase, Observer, type Start } from "./runs.js";

const EITHER = 2;
const MAYBE_UNWRITTEN = 3;
const UNREACHED = 2 ** 31 - 1;

/** It holds whatever the registers without a source contain. */
export interface Estimate {
  /** Those of them that the run may read before it writes them, in order. */
  readonly unwritten: ReadonlySet<SymbolId>;
  readonly fewestSteps: number;
  readonly mostSteps: number;
  readonly fewestRegisters: number;
  readonly mostRegisters: number;
  /** By shared symbol, the outputs whose last content is certain. */
  readonly outputs: ReadonlyMap<SymbolId, number>;
}

export function estimate(thread: Thread, sources: Renaming, start: Start, budget: Budget): Estimate {
  const { actions, onTrue, onFalse, root } = thread;
  const { kinds } = thread.alphabet;
  budget.tick(root + sources.length);
  const contents = sources.map((source, symbol) => {
    if (source === NO_IMAGE) return MAYBE_UNWRITTEN;
    return kinds[symbol] === IN || kinds[symbol] === AUX ? start(targetOf(source)) ^ exchangeOf(source) : 0;
  });
  const unwritten = new Set<SymbolId>();
  const [surelyUsed, maybeUsed] = [new Uint8Array(sources.length), new Uint8Array(sources.length)];
  // By node, bounds on the steps before it.
  const fewest = new Int32Array(root + FIRST_ACTION_NODE).fill(UNREACHED);
  const most = new Int32Array(root + FIRST_ACTION_NODE);
  // The nodes that are reached and not yet passed. If there is only one, every run meets it.
  let waiting = 1;
  const reach = (node: NodeId, from: NodeId): void => {
    if (fewest[node] === UNREACHED) waiting++;
    fewest[node] = Math.min(fewest[node], fewest[from] + 1);
    most[node] = Math.max(most[node], most[from] + 1);
  };
  fewest[root] = 0;
  for (let node = root; node >= FIRST_ACTION_NODE; node--) {
    if (fewest[node] === UNREACHED) continue;
    const [symbol, method] = [symbolOf(actions[node]), methodOf(actions[node])];
    const isCertain = waiting-- === 1;
    maybeUsed[symbol] = 1;
    if (isCertain) surelyUsed[symbol] = 1;
    const reply = method === GET ? contents[symbol] : method;
    if (reply === MAYBE_UNWRITTEN) unwritten.add(symbol);
    if (contents[symbol] !== reply) contents[symbol] = isCertain ? reply : Math.max(contents[symbol], EITHER);
    if (reply !== 0) reach(onTrue[node], node);
    if (reply !== 1) reach(onFalse[node], node);
  }
  const outputs = new Map<SymbolId, number>();
  contents.forEach((content, symbol) => {
    if (kinds[symbol] === OUT && content < EITHER) outputs.set(targetOf(sources[symbol]), content);
  });
  return {
    unwritten,
    fewestSteps: Math.min(fewest[INACTION], fewest[TERMINATION]),
    mostSteps: Math.max(most[INACTION], most[TERMINATION]),
    fewestRegisters: surelyUsed.reduce((sum, used) => sum + used, 0),
    mostRegisters: maybeUsed.reduce((sum, used) => sum + used, 0),
    outputs,
  };
}

/** True only if the two runs differ, however the unwritten registers are matched. */
export function contradict(a: Estimate, b: Estimate): boolean {
  if (a.mostSteps < b.fewestSteps || b.mostSteps < a.fewestSteps) return true;
  if (a.mostRegisters < b.fewestRegisters || b.mostRegisters < a.fewestRegisters) return true;
  return [...a.outputs].some(([output, bit]) => b.outputs.get(output) === 1 - bit);
}

/** A hash of all the runs from `start`, which every renaming keeps. Undefined if there are more than `mostRuns`. */
export function hashOfAllRuns(
  thread: Thread,
  sources: Renaming,
  start: Start,
  mostRuns: number,
  budget: Budget,
): number | undefined {
  const bits: number[] = [];
  for (let [sum, runs] = [0, 0]; runs < mostRuns; runs++) {
    budget.tick(sources.length);
    const observer = new Observer(thread, sources);
    let asked = 0;
    observer.observe(start, budget, () => (bits[asked++] ??= 0));
    sum = (sum + mix(observer.checksum, 0)) | 0;
    if (!nextCase(bits)) return sum;
  }
  return undefined;
}
