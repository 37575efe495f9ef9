// Gives a reference to registers whose exchange changes nothing, such as the t of `t = !t`.
//
// No observation can orient them, and reading one blocks every run. But a witness stays a witness when
// it is composed with such an exchange, so for a whole cell of them any references will do.

import type { Budget } from "../../../lang/limits/budget.js";
import { symbolOf } from "../../alphabet.js";
import type { Column, NodeId, SymbolId } from "../../ids.js";
import { FIRST_ACTION_NODE, type Thread } from "../../threads/thread.js";
import { imageOf, renamedAction } from "../renaming.js";
import type { Matching } from "./matching.js";

/** Whether any register got a reference. No choice may be in force. */
export function orientFreeExchanges(matching: Matching, budget: Budget): boolean {
  const { sides, cellCount } = matching;
  let test: ExchangeTest | undefined;
  for (let cell = matching.firstOpenCell; cell < cellCount; cell++) {
    if (matching.oriented[cell] === 1) continue;
    const isFree = (symbol: SymbolId): boolean =>
      (test ??= new ExchangeTest(sides[0].thread, budget)).changesNothing(symbol);
    if (!matching.membersOf(cell, sides[0]).every(isFree)) continue;
    for (const side of sides) {
      for (const symbol of matching.membersOf(cell, side)) {
        side.references[symbol] = 0;
        side.observed.push(symbol);
      }
    }
  }
  return matching.split() && matching.cellCount > cellCount;
}

class ExchangeTest {
  private readonly thread: Thread;
  private readonly budget: Budget;
  /** By symbol: its highest node, its lowest, and a node that every path to any of them meets. */
  private readonly highest: Column<NodeId>;
  private readonly lowest: Column<NodeId>;
  private readonly entrances: Column<NodeId>;

  constructor(thread: Thread, budget: Budget) {
    const { actions, onTrue, onFalse, root, alphabet } = thread;
    this.thread = thread;
    this.budget = budget;
    this.highest = new Int32Array(alphabet.size);
    this.lowest = new Int32Array(alphabet.size);
    this.entrances = new Int32Array(alphabet.size);
    for (let node = root, entrance = root, lowestReached = root; node >= FIRST_ACTION_NODE; node--) {
      const symbol = symbolOf(actions[node]);
      if (lowestReached === node) entrance = node;
      this.highest[symbol] ||= node;
      this.entrances[symbol] ||= entrance;
      this.lowest[symbol] = node;
      if (onTrue[node] >= FIRST_ACTION_NODE) lowestReached = Math.min(lowestReached, onTrue[node]);
      if (onFalse[node] >= FIRST_ACTION_NODE) lowestReached = Math.min(lowestReached, onFalse[node]);
    }
  }

  changesNothing(symbol: SymbolId): boolean {
    // The second test decides. The first looks at fewer nodes, and most registers fail it.
    return this.keeps(this.highest[symbol], symbol) && this.keeps(this.entrances[symbol], symbol);
  }

  /** Whether exchanging the register leaves the subthread at `start` as it is. */
  private keeps(start: NodeId, symbol: SymbolId): boolean {
    const { actions, onTrue, onFalse } = this.thread;
    const images = new Map([[start, start]]);
    const assign = (node: NodeId, image: NodeId): boolean => {
      if (node < this.lowest[symbol] || image < FIRST_ACTION_NODE) return node === image;
      if (!images.has(node)) images.set(node, image);
      return images.get(node) === image;
    };
    // A map's iterator also visits the entries that are added meanwhile.
    for (const [node, image] of images) {
      this.budget.tick(4);
      const action = actions[node];
      const exchanged = symbolOf(action) === symbol;
      if (actions[image] !== (exchanged ? renamedAction(action, imageOf(symbol, 1)) : action)) return false;
      if (!assign(onTrue[node], (exchanged ? onFalse : onTrue)[image])) return false;
      if (!assign(onFalse[node], (exchanged ? onTrue : onFalse)[image])) return false;
    }
    return true;
  }
}
