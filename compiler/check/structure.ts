// The relations that allow transposition: t, sa and sc.

import type { Budget } from "../../lang/limits/budget.js";
import { decideComputational } from "../../runtime/equivalence/computational.js";
import { decideStructural, decideTransposition } from "../../runtime/equivalence/structural/decide.js";
import { explainDifference } from "../explain/difference.js";
import { explainWitness } from "../explain/witness.js";
import { closenessOf } from "./closeness.js";
import { withEdits } from "./edits.js";
import type { Pair } from "../verdict/pair.js";
import type { Answer } from "../verdict/result.js";
import { undecidedAnswer } from "./undecided.js";

export async function checkStructure(
  pair: Pair,
  relation: "t" | "sa" | "sc",
  explain: boolean,
  budget: Budget,
): Promise<Answer> {
  const [a, b] = [pair.a.thread(budget), pair.b.thread(budget)];
  const decide = relation === "t" ? decideTransposition : decideStructural;
  const result =
    relation === "sc"
      ? decideComputational(a, b, budget)
      : { ...decide(a, b, budget), threads: [a, b] as const };
  const { threads } = result;
  if (result.verdict === "undecided") return undecidedAnswer(result.cause, result.established);
  if (result.verdict === "equivalent") {
    const pruned = threads[0] !== a || threads[1] !== b;
    return explainWitness(pair, threads, result.witness, { pruned, withMapping: relation !== "t" });
  }
  if (!explain) return { verdict: "different" };
  const closeness = await closenessOf(pair, relation, budget);
  const options = {
    nearMiss: result.nearMiss,
    constantInputs: relation === "sc",
    bits: closeness.counterexample?.bits,
  };
  const { reason, difference } = explainDifference(pair, threads, options, budget);
  return withEdits(pair, { verdict: "different", reason, difference, closeness }, budget);
}
