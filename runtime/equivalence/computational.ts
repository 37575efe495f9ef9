// ≅sc: two threads are ≅sc exactly when they are ≅sa once their impossible branches are pruned.
// Pruning can be exponential, so the two answers that do not need it are tried first.

import type { Budget } from "../../lang/diagnostics/budget.js";
import type { Thread } from "../threads/thread.js";
import { decideStructural, undecided, type StructuralVerdict } from "./structural/decide.js";
import { computationalFingerprint } from "./structural/fingerprint.js";
import { pruneRepeatedReads } from "./trace.js";

/** `threads` are the two that the witness or near miss is about: the given ones, or their pruned forms. */
export type ComputationalVerdict = StructuralVerdict & { readonly threads: readonly [Thread, Thread] };

/** `structural` is the verdict on ≅sa, if the caller has it already. */
export function decideComputational(
  a: Thread,
  b: Thread,
  budget: Budget,
  structural?: StructuralVerdict,
): ComputationalVerdict {
  const threads = [a, b] as const;
  try {
    budget.begin("running both threads");
    // One pass nearly always shows a difference that more would.
    const differ = (passes?: number): boolean =>
      computationalFingerprint(a, budget, passes) !== computationalFingerprint(b, budget, passes);
    if (differ(1) || differ()) return { verdict: "different", threads };
    const unpruned = structural ?? decideStructural(a, b, budget);
    if (unpruned.verdict === "equivalent") return { ...unpruned, threads };
    budget.begin("pruning the impossible branches of repeated reads");
    const pruned = [pruneRepeatedReads(a, budget), pruneRepeatedReads(b, budget)] as const;
    if (pruned[0] === a && pruned[1] === b) return { ...unpruned, threads };
    return { ...decideStructural(pruned[0], pruned[1], budget), threads: pruned };
  } catch (error) {
    return { ...undecided(error), threads };
  }
}
