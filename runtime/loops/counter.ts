// Control registers: a loop's counter taken as a part of the service family S, so that the thread uses it and
// does not show it. A loop that such a counter steers unrolls, and its thread is finite.

import { OutOfTime, type Budget } from "../../lang/limits/budget.js";
import { LimitError } from "../../lang/limits/limits.js";
import { AUX, GET, IN, methodOf, symbolOf } from "../alphabet.js";
import type { SymbolId } from "../ids.js";
import { booleanRegister } from "../services/family.js";
import type { Service } from "../services/service.js";
import { use } from "../services/use.js";
import { Branching } from "../threads/branching.js";
import { FIRST_ACTION_NODE, type Thread } from "../threads/thread.js";
import { cutAt } from "./cut.js";
import { childrenFirst, Loops } from "./cycles.js";

const SECONDS_FOR_ADVICE = 3;

/** S has one initial state, while an auxiliary register may hold anything at the start. */
class UnwrittenRead extends Error {
  readonly symbol: SymbolId;

  constructor(symbol: SymbolId) {
    super("a control register is read before it is written");
    this.symbol = symbol;
  }
}

/** The thread using these registers, or one of them that it reads before writing. */
export function hide(
  thread: Thread,
  registers: readonly SymbolId[],
  budget: Budget,
): Thread | { unwritten: SymbolId } {
  const unwritten = (symbol: SymbolId): Service => ({
    key: "unwritten",
    reply(method) {
      if (method === "get") throw new UnwrittenRead(symbol);
      return method === "set:1";
    },
    derive: (method) => booleanRegister(method === "set:1"),
  });
  try {
    return use(
      thread,
      new Map(registers.map((symbol) => [thread.alphabet.focusText(symbol), unwritten(symbol)])),
      budget,
    );
  } catch (error) {
    if (error instanceof UnwrittenRead) return { unwritten: error.symbol };
    throw error;
  }
}

export interface Counter {
  /** In the order of their numbers. */
  readonly registers: readonly SymbolId[];
  /** The finite thread that hiding them leaves. */
  readonly thread: Thread;
}

/** Registers whose hiding makes an infinite thread finite, if some are found. There may be more than it takes. */
export function findCounter(thread: Thread, budget: Budget): Counter | undefined {
  return counterAmong(thread, independentRegisters(thread, budget), budget);
}

/** The foci of a counter that can spare none of its registers, for advice, which is worth only a moment. */
export function counterFoci(thread: Thread, budget: Budget): string[] | undefined {
  const portion = budget.portion(SECONDS_FOR_ADVICE);
  let counter: Counter | undefined;
  try {
    counter = findCounter(thread, portion);
    for (const symbol of counter?.registers ?? []) {
      const others = counter!.registers.filter((other) => other !== symbol);
      counter = counterAmong(thread, others, portion) ?? counter;
    }
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
  }
  return counter?.registers.map((symbol) => thread.alphabet.focusText(symbol));
}

function counterAmong(thread: Thread, registers: readonly SymbolId[], budget: Budget): Counter | undefined {
  try {
    while (registers.length > 0) {
      const hidden = hide(thread, registers, budget);
      if (!("unwritten" in hidden)) return hidden.finite ? { registers, thread: hidden } : undefined;
      registers = registers.filter((symbol) => symbol !== hidden.unwritten);
    }
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
  }
  return undefined;
}

/**
 * The auxiliary registers that a loop reads and that hold no data. Inputs hold data, and so does a register that is
 * written between a test of data and the node where its branches join. A test that leaves a loop has no such join.
 */
function independentRegisters(thread: Thread, budget: Budget): SymbolId[] {
  const cut = cutAt(thread, new Loops(thread).heads, budget);
  const { alphabet, root, actions, onTrue, onFalse, origins } = cut;
  const { joins } = new Branching(cut);
  const holdsData = alphabet.kinds.map((kind) => Number(kind === IN));
  for (let changed = true; changed; budget.tick(root)) {
    changed = false;
    // By node, the last join that a test of data before it still waits for. Later nodes have smaller numbers.
    const awaited = new Int32Array(root + 1).fill(root);
    for (let node = root; node >= FIRST_ACTION_NODE; node--) {
      const symbol = symbolOf(actions[node]);
      if (awaited[node] < node && methodOf(actions[node]) !== GET && holdsData[symbol] === 0) {
        holdsData[symbol] = 1;
        changed = true;
      }
      const opens = holdsData[symbol] === 1 && origins[node] > 0 && origins[joins[node]] !== 0;
      const join = opens ? Math.min(awaited[node], joins[node]) : awaited[node];
      awaited[onTrue[node]] = Math.min(awaited[onTrue[node]], join);
      awaited[onFalse[node]] = Math.min(awaited[onFalse[node]], join);
    }
  }
  const wanted = new Uint8Array(alphabet.size);
  for (const symbol of readInLoops(thread)) wanted[symbol] = 1 - holdsData[symbol];
  return [...alphabet.inOrder(AUX, wanted)];
}

/** The registers read after a loop head, by a node that leads to a back edge. */
function readInLoops(thread: Thread): Set<SymbolId> {
  const { actions, onTrue, onFalse } = thread;
  const loops = new Loops(thread);
  const leadsBack = new Uint8Array(actions.length);
  for (const node of loops.order) {
    const [yes, no] = [onTrue[node], onFalse[node]];
    leadsBack[node] =
      leadsBack[yes] | leadsBack[no] | Number(loops.isBackEdge(node, yes) || loops.isBackEdge(node, no));
  }
  const reads = childrenFirst(thread, loops.heads).filter(
    (node) => leadsBack[node] === 1 && methodOf(actions[node]) === GET,
  );
  return new Set(reads.map((node) => symbolOf(actions[node])));
}
