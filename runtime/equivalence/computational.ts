// ≅sc: two threads are ≅sc exactly when they are ≅sa once their impossible branches are pruned.
// Pruning can be exponential, so the answers that do not need it are tried first.

import type { Budget } from "../../lang/limits/budget.js";
import type { Thread } from "../threads/thread.js";
import { witnessBySeparateReads } from "./separate-reads.js";
import { decideStructural, undecided, type StructuralVerdict } from "./structural/decide.js";
import { computationalFingerprint } from "./structural/fingerprint.js";
import { pruneRepeatedReads } from "./trace.js";

const SECONDS_PER_NODE = 1e-5;

/** `threads` are the two that the witness or near miss is about: the given ones, or forms that are ≅sc to them. */
export type ComputationalVerdict = StructuralVerdict & { readonly threads: readonly [Thread, Thread] };

/** `structural` is the verdict on ≅sa, if the caller has it already. */
export function decideComputational(
  a: Thread,
  b: Thread,
  budget: Budget,
  structural?: StructuralVerdict,
): ComputationalVerdict {
  const threads = [a, b] as const;
  // A search that can only prove "equivalent" must leave time for the one that settles it.
  const attempt = (): Budget => budget.portion(1 + SECONDS_PER_NODE * (a.root + b.root));
  try {
    budget.begin("running both threads");
    const differ = (passes?: number): boolean =>
      computationalFingerprint(a, budget, passes) !== computationalFingerprint(b, budget, passes);
    // One pass nearly always shows a difference that more would.
    if (differ(1)) return { verdict: "different", threads };
    const unpruned = structural ?? decideStructural(a, b, attempt());
    if (unpruned.verdict === "equivalent") return { ...unpruned, threads };
    const separate = witnessBySeparateReads(a, b, attempt());
    if (separate) return { verdict: "equivalent", ...separate };
    if (differ()) return { verdict: "different", threads };
    budget.begin("pruning the impossible branches of repeated reads");
    const pruned = [pruneRepeatedReads(a, budget), pruneRepeatedReads(b, budget)] as const;
    if (pruned[0] === a && pruned[1] === b && unpruned.verdict !== "undecided")
      return { ...unpruned, threads };
    return { ...decideStructural(pruned[0], pruned[1], budget), threads: pruned };
  } catch (error) {
    return { ...undecided(error), threads };
  }
}
