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
import { subthread } from "../threads/construct.js";
import { FIRST_ACTION_NODE, type Thread } from "../threads/thread.js";
import { cutAt } from "./cut.js";
import { childrenFirst, Loops } from "./cycles.js";

const SECONDS_FOR_ADVICE = 3;
/** Beyond the thread's own. */
const STATES_FOR_ADVICE = 1 << 20;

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

/** The finite thread that hiding a counter leaves, if one steers the loops. */
export function withoutCounter(thread: Thread, budget: Budget): Thread | undefined {
  const { skeleton, registers } = suspectsIn(thread, budget);
  const counter = counterAmong(skeleton, registers, budget);
  return counter && (hide(thread, counter, budget) as Thread);
}

/** The foci of a counter that can spare none of its registers. It is for advice, which is worth only a moment. */
export function counterFoci(thread: Thread, budget: Budget): string[] | undefined {
  const states = Math.min(STATES_FOR_ADVICE + thread.actions.length, budget.limits.states);
  const portion = budget.portion(SECONDS_FOR_ADVICE, { states });
  let counter: readonly SymbolId[] | undefined;
  try {
    const { skeleton, registers } = suspectsIn(thread, portion);
    counter = counterAmong(skeleton, registers, portion);
    for (const symbol of counter ?? []) {
      const others = counter!.filter((other) => other !== symbol);
      counter = counterAmong(skeleton, others, portion) ?? counter;
    }
  } catch (error) {
    if (!(error instanceof OutOfTime || error instanceof LimitError)) throw error;
  }
  return counter?.map((symbol) => thread.alphabet.focusText(symbol));
}

/** Those of the registers that are written before they are read, if hiding them leaves a finite thread. */
function counterAmong(
  thread: Thread,
  registers: readonly SymbolId[],
  budget: Budget,
): readonly SymbolId[] | undefined {
  while (registers.length > 0) {
    const hidden = hide(thread, registers, budget);
    if (!("unwritten" in hidden)) return hidden.finite ? registers : undefined;
    registers = registers.filter((symbol) => symbol !== hidden.unwritten);
  }
  return undefined;
}

/**
 * The auxiliary registers that a loop reads and that hold no data, and the thread with one action in place of
 * each stretch that touches none of them. Trying a counter on that does not cost a copy of the body for each round.
 */
function suspectsIn(thread: Thread, budget: Budget): { registers: SymbolId[]; skeleton: Thread } {
  const loops = new Loops(thread);
  const branching = new Branching(cutAt(thread, loops.heads, budget));
  const { joins, thread: cut } = branching;
  const holdsData = dataRegisters(branching, budget);
  const isSuspect = new Uint8Array(holdsData.length);
  for (const symbol of readInLoops(thread, loops)) isSuspect[symbol] = 1 - holdsData[symbol];
  // By node of the cut form, the first suspect's action from there on. Later nodes have smaller numbers.
  const firsts = new Int32Array(cut.root + 1);
  // By node of the thread, where the blocks from it that touch no suspect end, or 0.
  const exits = new Int32Array(thread.actions.length);
  for (let node = FIRST_ACTION_NODE; node <= cut.root; node++) {
    firsts[node] = isSuspect[symbolOf(cut.actions[node])]
      ? node
      : Math.max(firsts[cut.onTrue[node]], firsts[cut.onFalse[node]]);
    const [own, join] = [cut.origins[node], cut.origins[joins[node]]];
    if (own > 0 && join > 0 && firsts[node] <= joins[node]) exits[own] = exits[join] || join;
  }
  const [onTrue, onFalse] = [thread.onTrue, thread.onFalse].map((column) =>
    column.map((child, node) => exits[node] || child),
  );
  return {
    registers: [...cut.alphabet.inOrder(AUX, isSuspect)],
    skeleton: subthread({ ...thread, onTrue, onFalse }, thread.root, budget),
  };
}

/**
 * By symbol of a cut form, 1 for the inputs, and for each register that is written between a test of such data
 * and that test's join. A test that leaves a loop has no join, so a loop may also end early.
 */
function dataRegisters({ thread, joins }: Branching, budget: Budget): Uint8Array {
  const { alphabet, root, actions, onTrue, onFalse, origins } = thread;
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
  return holdsData;
}

/** The registers read after a loop head, by a node that leads to a back edge. */
function readInLoops(thread: Thread, loops: Loops): Set<SymbolId> {
  const { actions, onTrue, onFalse } = thread;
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
