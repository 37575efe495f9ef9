// Compares two nodes of a store exactly, by running both on every content of the registers that they read.

import type { Budget } from "../../../lang/limits/budget.js";
import { GET, methodOf, symbolOf } from "../../alphabet.js";
import type { NodeId, SymbolId } from "../../ids.js";
import { TERMINATION, type ThreadBuilder } from "../../threads/thread.js";
import { nextCase, type Start } from "./runs.js";

/** A start on which their words differ, or "none", or "too many" after `mostCases`. */
export function differingStart(
  nodes: ThreadBuilder,
  roots: readonly NodeId[],
  mostCases: number,
  budget: Budget,
): Start | "none" | "too many" {
  // The contents of the registers, in the order in which they are asked for.
  const bits: number[] = [];
  for (let cases = 0; cases < mostCases; cases++) {
    const asked = new Map<SymbolId, number>();
    const initial = (symbol: SymbolId): number => {
      if (!asked.has(symbol)) asked.set(symbol, (bits[asked.size] ??= 0));
      return asked.get(symbol)!;
    };
    const [own, other] = roots.map((root) => wordsOf(nodes, root, initial, budget));
    const agree = own.size === other.size && [...own].every(([symbol, word]) => other.get(symbol) === word);
    if (!agree) return (symbol) => asked.get(symbol) ?? 0;
    if (!nextCase(bits)) return "none";
  }
  return "too many";
}

/** The methods on each register, which fix the replies too. */
function wordsOf(nodes: ThreadBuilder, root: NodeId, initial: Start, budget: Budget): Map<SymbolId, string> {
  const { actions, onTrue, onFalse } = nodes;
  const words = new Map<SymbolId, string>();
  const written = new Map<SymbolId, number>();
  for (let node = root; node !== TERMINATION;) {
    budget.tick(8);
    const [symbol, method] = [symbolOf(actions[node]), methodOf(actions[node])];
    words.set(symbol, (words.get(symbol) ?? "") + method);
    if (method !== GET) written.set(symbol, method);
    node = (written.get(symbol) ?? initial(symbol)) === 1 ? onTrue[node] : onFalse[node];
  }
  return words;
}
