// Proves ≅sc without pruning, where two threads differ only in the order in which they read their inputs.
//
// Exchanging two reads of one input changes only impossible branches, so under ≅sc they commute. Here each
// statement gets a duplicate of the input for itself. A witness of ≅sa takes duplicates to duplicates
// of the same input, and so it is a witness of ≅sc. The lack of one proves nothing.

import type { Budget } from "../../lang/limits/budget.js";
import { actionOf, GET, IN, methodOf, symbolOf } from "../alphabet.js";
import { FIRST_ACTION_NODE, type Thread } from "../threads/thread.js";
import { branchingOf } from "../threads/branching.js";
import { copyOfAlphabet, usedRegisters } from "../threads/registers.js";
import { decideStructural } from "./structural/decide.js";
import type { Witness } from "./structural/search.js";

/** The witness is about `threads`, which have the auxiliary registers of `a` and `b`. */
export function witnessBySeparateReads(
  a: Thread,
  b: Thread,
  budget: Budget,
): { witness: Witness; threads: readonly [Thread, Thread] } | undefined {
  const threads = [withSeparateReads(a), withSeparateReads(b)] as const;
  // With one duplicate of each input, this would only ask about ≅sa again.
  const gains = [a, b].some((own, side) => usedRegisters(threads[side]).length > usedRegisters(own).length);
  if (!gains) return undefined;
  const result = decideStructural(...threads, budget);
  return result.verdict === "equivalent" ? { witness: result.witness, threads } : undefined;
}

function withSeparateReads(thread: Thread): Thread {
  const { onTrue, onFalse, root } = thread;
  const { joins } = branchingOf(thread);
  const alphabet = copyOfAlphabet(thread);
  const actions = thread.actions.slice();
  /** By node, where its statement ends. Reads that follow each other before their branches join are one. */
  const ends = new Int32Array(joins.length);
  const duplicates = new Map<string, number>();
  for (let node = root; node >= FIRST_ACTION_NODE; node--) {
    if (methodOf(actions[node]) !== GET) continue;
    const end = (ends[node] ||= joins[node]);
    if (onTrue[node] > end) ends[onTrue[node]] ||= end;
    if (onFalse[node] > end) ends[onFalse[node]] ||= end;
    const symbol = symbolOf(actions[node]);
    if (alphabet.kinds[symbol] !== IN) continue;
    const key = `${symbol} ${end}`;
    if (!duplicates.has(key)) duplicates.set(key, alphabet.duplicate(symbol));
    actions[node] = actionOf(duplicates.get(key)!, GET);
  }
  return { ...thread, alphabet, actions };
}
