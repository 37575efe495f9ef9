// Which turn on its register each node is: the first action on it, the second, and so on.
//
// A transposition keeps turns. A node that paths reach after different numbers of actions on its
// register has no one turn, so for each register only the turns before the first such node are known.

import { symbolOf } from "../../alphabet.js";
import { FIRST_ACTION_NODE, type Thread } from "../../threads/thread.js";

/** Each register takes a pass over the nodes from its first use to its last. This bounds their sum. */
const MOST_STEPS = 20_000_000;
const NO_PATH = 0x7fffffff;
export const ALL_TURNS = 0x7fffffff;

export interface Turns {
  /** By node, the fewest earlier actions on its register. */
  readonly least: Int32Array;
  /** By symbol, a k such that the lesser of k and a node's turn is the same on every path to that node. */
  readonly known: Int32Array;
}

const turnsByThread = new WeakMap<Thread, Turns>();

export function turnsOf(thread: Thread): Turns {
  let turns = turnsByThread.get(thread);
  if (turns === undefined) turnsByThread.set(thread, (turns = new TurnFinder(thread).find()));
  return turns;
}

class TurnFinder {
  private readonly thread: Thread;
  private readonly turns: Turns;
  /** By symbol, its highest and its lowest node. */
  private readonly highest: Int32Array;
  private readonly lowest: Int32Array;
  /** By node: its highest parent, and the fewest and the most earlier actions on the register in hand. */
  private readonly parents: Int32Array;
  private readonly fewest: Int32Array;
  private readonly most: Int32Array;

  constructor(thread: Thread) {
    const { actions, onTrue, onFalse, root, alphabet } = thread;
    const size = root + FIRST_ACTION_NODE;
    this.thread = thread;
    this.turns = { least: new Int32Array(size), known: new Int32Array(alphabet.size) };
    [this.highest, this.lowest] = [new Int32Array(alphabet.size), new Int32Array(alphabet.size)];
    [this.parents, this.fewest, this.most] = [0, 1, 2].map(() => new Int32Array(size));
    for (let node = FIRST_ACTION_NODE; node <= root; node++) {
      this.highest[symbolOf(actions[node])] = this.parents[onTrue[node]] = this.parents[onFalse[node]] = node;
      this.lowest[symbolOf(actions[node])] ||= node;
    }
  }

  /** If the steps do not suffice for all registers, those that reach furthest are left out. */
  find(): Turns {
    const { highest, lowest } = this;
    const reaches = highest.map((node, symbol) => node - lowest[symbol]);
    let longest = this.thread.root;
    while (reaches.reduce((sum, reach) => (reach <= longest ? sum + reach : sum), 0) > MOST_STEPS)
      longest >>= 2;
    reaches.forEach((reach, symbol) => {
      if (highest[symbol] > 0 && reach <= longest) this.count(symbol);
    });
    return this.turns;
  }

  private count(symbol: number): void {
    const { actions, onTrue, onFalse } = this.thread;
    const { parents, fewest, most, turns } = this;
    const [top, bottom] = [this.highest[symbol], this.lowest[symbol]];
    for (let node = bottom; node <= top; node++) {
      // A path that comes from above the highest node has not met the register.
      fewest[node] = node === top || parents[node] > top ? 0 : NO_PATH;
      most[node] = 0;
    }
    let known = ALL_TURNS;
    for (let node = top; node >= bottom; node--) {
      let low = fewest[node];
      let high = most[node];
      if (symbolOf(actions[node]) === symbol) {
        turns.least[node] = low;
        if (high > low && low < known) known = low;
        low++;
        high++;
      }
      const yes = onTrue[node];
      const no = onFalse[node];
      if (low < fewest[yes]) fewest[yes] = low;
      if (high > most[yes]) most[yes] = high;
      if (low < fewest[no]) fewest[no] = low;
      if (high > most[no]) most[no] = high;
    }
    turns.known[symbol] = known;
  }
}
