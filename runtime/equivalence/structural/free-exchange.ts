// Gives a reference to registers whose exchange changes nothing, such as the t of `t = !t`.
//
// No observation can orient them, and reading one blocks every run. But a witness stays a witness when
// it is composed with such an exchange, so for a whole class of them any references will do.

import type { Budget } from "../../../lang/limits/budget.js";
import { GET, methodOf, symbolOf } from "../../alphabet.js";
import { FIRST_ACTION_NODE, type Thread } from "../../threads/thread.js";
import { UNORIENTED, type Colouring } from "./colouring.js";
import type { Matching } from "./matching.js";

/** Whether any register got a reference. */
export function orientFreeExchanges({ sides }: Matching, budget: Budget): boolean {
  if (sides[0].unorientedCount === 0) return false;
  const test = new ExchangeTest(sides[0].thread, budget);
  const classIsFree = new Map<number, boolean>();
  for (const symbol of unoriented(sides[0])) {
    const colour = sides[0].colours[symbol];
    if (classIsFree.get(colour) !== false) classIsFree.set(colour, test.changesNothing(symbol));
  }
  let any = false;
  for (const side of sides) {
    for (const symbol of unoriented(side)) {
      if (classIsFree.get(side.colours[symbol]) !== true) continue;
      side.orient(symbol, 0);
      any = true;
    }
  }
  return any;
}

function unoriented({ registers, references }: Colouring): Int32Array {
  return registers.filter((symbol) => references[symbol] === UNORIENTED);
}

class ExchangeTest {
  private readonly thread: Thread;
  private readonly budget: Budget;
  /** By symbol: its highest node, its lowest, and a node that every path to any of them meets. */
  private readonly highest: Int32Array;
  private readonly lowest: Int32Array;
  private readonly entrances: Int32Array;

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

  changesNothing(symbol: number): boolean {
    // The first test follows from the second, and fails much sooner.
    return this.keeps(this.highest[symbol], symbol) && this.keeps(this.entrances[symbol], symbol);
  }

  /** Whether exchanging the register leaves the subthread at `start` as it is. */
  private keeps(start: number, symbol: number): boolean {
    const { actions, onTrue, onFalse } = this.thread;
    const images = new Map([[start, start]]);
    const assign = (node: number, image: number): boolean => {
      if (node < this.lowest[symbol] || image < FIRST_ACTION_NODE) return node === image;
      if (!images.has(node)) images.set(node, image);
      return images.get(node) === image;
    };
    // A map's iterator also visits the entries that are added meanwhile.
    for (const [node, image] of images) {
      this.budget.tick(4);
      const action = actions[node];
      const exchanged = symbolOf(action) === symbol;
      if (actions[image] !== (exchanged && methodOf(action) !== GET ? action ^ 1 : action)) return false;
      if (!assign(onTrue[node], (exchanged ? onFalse : onTrue)[image])) return false;
      if (!assign(onFalse[node], (exchanged ? onTrue : onFalse)[image])) return false;
    }
    return true;
  }
}
