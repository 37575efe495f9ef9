// A finite thread that computes what an infinite one does. A run that never ends has no result, like inaction.
//
// If a counter steers the loops, hiding it unrolls them. Otherwise this is bounded model checking: the thread is
// unrolled to 4, 8, 16, … back edges, after which it is inactive, until an unwinding assertion holds: every run
// that gets so far has repeated a state, and would never end. The assertion is itself a thread, the probe.
// The two take turns, since a counter of 32 bits is too large to hide, though data may end its loop after 8 rounds.

import type { Budget } from "../../lang/limits/budget.js";
import { LimitError } from "../../lang/limits/limits.js";
import { actionOf, AUX, GET, methodOf, OUT, SET_0, SET_1, symbolOf } from "../alphabet.js";
import { analyseFunction } from "../function/analyse.js";
import { stoppedBy, type Undecided } from "../function/search/search.js";
import type { NodeId, SymbolId } from "../ids.js";
import { copyOfAlphabet, registerCounts } from "../threads/registers.js";
import { INACTION, TERMINATION, ThreadBuilder, type Thread } from "../threads/thread.js";
import { withoutCounter } from "./counter.js";
import { childrenFirst, Loops } from "./cycles.js";

const FIRST_BOUND = 4;
/** The states that hiding may take: at least so many, and so many for each node of the unrolling whose turn is next. */
const [LEAST_STATES, STATES_PER_NODE] = [1 << 17, 16];

/** The thread must have register actions only. */
export async function unroll(thread: Thread, budget: Budget): Promise<Thread | Undecided> {
  try {
    return thread.finite ? thread : await unrollLoops(thread, budget);
  } catch (error) {
    return stoppedBy(error);
  }
}

async function unrollLoops(thread: Thread, budget: Budget): Promise<Thread | Undecided> {
  const loops = new Loops(thread);
  const shape = { inputs: registerCounts(thread).inputs, outputs: 1 };
  let tooFew = 0;
  for (let bound = FIRST_BOUND; ; bound *= 2) {
    const share = Math.max(LEAST_STATES, STATES_PER_NODE * bound * thread.actions.length);
    const states = Math.min(share, budget.limits.states);
    try {
      const counted = states > tooFew && withoutCounter(thread, budget.portion(Infinity, { states }));
      if (counted) return counted;
      if (counted === undefined) tooFew = Infinity;
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      tooFew = states;
    }
    budget.begin("unrolling the loops");
    const { computes, total = computes } = await analyseFunction(
      probe(thread, loops, bound, budget),
      shape,
      budget,
      // A probe has no two halves whose gates might be equal.
      { skip: ["windows"] },
    );
    if (total.answer === "unknown") return { cause: total.cause };
    if (total.answer === "no") continue;
    const builder = new ThreadBuilder(thread.alphabet);
    return builder.finish(copies(thread, loops, bound, builder, budget));
  }
}

/** What a probe does at a back edge to `head` after `count` others, before it goes on with `next`. */
type Detour = (head: NodeId, count: number, next: NodeId) => NodeId;

/** One copy of the thread for each number of back edges taken, built from the last. A `set` has only its own reply. */
function copies(
  thread: Thread,
  loops: Loops,
  bound: number,
  builder: ThreadBuilder,
  budget: Budget,
  detour?: Detour,
): NodeId {
  const { alphabet, root, actions, onTrue, onFalse, origins } = thread;
  const [images, reentries] = [new Int32Array(actions.length), new Int32Array(actions.length)];
  images[TERMINATION] = TERMINATION;
  // A probe asks only whether a run is cut off, which is its one way to be inactive.
  images[INACTION] = detour ? TERMINATION : INACTION;
  const target = (from: NodeId, to: NodeId): NodeId => (loops.isBackEdge(from, to) ? reentries : images)[to];
  for (let count = bound; count >= 0; count--) {
    for (const node of loops.order) {
      const method = methodOf(actions[node]);
      const yes = target(node, method === SET_0 ? onFalse[node] : onTrue[node]);
      const no = method === GET ? target(node, onFalse[node]) : yes;
      const isLeftOut = detour && alphabet.kinds[symbolOf(actions[node])] === OUT;
      images[node] = isLeftOut ? yes : builder.node(actions[node], yes, no, origins[node]);
    }
    budget.tick(actions.length);
    for (const head of loops.heads) {
      reentries[head] = detour?.(head, count, images[head]) ?? images[head];
      // Each detour may be as long as there are registers.
      if (builder.size > budget.limits.states) throw new LimitError("states", budget.limits);
    }
  }
  return images[root];
}

/**
 * Terminates unless the run takes more than `bound` back edges without a repeat. As in Brent's cycle detection it
 * saves the state halfway, in registers of its own, and terminates if it meets that state again.
 */
function probe(thread: Thread, loops: Loops, bound: number, budget: Budget): Thread {
  const builder = new ThreadBuilder(copyOfAlphabet(thread));
  const { alphabet } = builder;
  let number = 0;
  const newRegister = (): SymbolId => {
    const { size } = alphabet;
    while (alphabet.register(AUX, ++number) < size);
    return size;
  };
  const saved = stateRegisters(thread, loops).map((symbol) => [symbol, newRegister()]);
  const savedAt = new Map(loops.heads.map((head) => [head, newRegister()]));
  const test = (symbol: SymbolId, yes: NodeId, no: NodeId): NodeId =>
    builder.node(actionOf(symbol, GET), yes, no, 0);
  const set = (symbol: SymbolId, method: number, next: NodeId): NodeId =>
    builder.node(actionOf(symbol, method), next, next, 0);
  const root = copies(thread, loops, bound, builder, budget, (head, count, next) => {
    if (count < bound / 2) return next;
    budget.tick(saved.length);
    if (count === bound / 2) {
      const saving = saved.reduce(
        (rest, [own, copy]) => test(own, set(copy, SET_1, rest), set(copy, SET_0, rest)),
        next,
      );
      return set(savedAt.get(head)!, SET_1, saving);
    }
    const comparing = saved.reduce<NodeId>(
      (rest, [own, copy]) => test(own, test(copy, rest, next), test(copy, next, rest)),
      TERMINATION,
    );
    return test(savedAt.get(head)!, comparing, next);
  });
  return builder.finish([...savedAt.values()].reduce((rest, flag) => set(flag, SET_0, rest), root));
}

/** The registers that are both written and read from some loop head on. No others can make one round differ from another. */
function stateRegisters(thread: Thread, { heads }: Loops): SymbolId[] {
  const [READ, WRITTEN] = [1, 2];
  const uses = new Uint8Array(thread.alphabet.size);
  for (const node of childrenFirst(thread, heads))
    uses[symbolOf(thread.actions[node])] |= methodOf(thread.actions[node]) === GET ? READ : WRITTEN;
  return [...uses.keys()].filter((symbol) => uses[symbol] === (READ | WRITTEN));
}
