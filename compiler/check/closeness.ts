// How close two different programs are, found on a small budget of its own.

import { Budget } from "../../lang/limits/budget.js";
import { LimitError } from "../../lang/limits/limits.js";
import { decideComputational } from "../../runtime/equivalence/computational.js";
import { runThread } from "../../runtime/services/run.js";
import { checkFunction } from "./function.js";
import { SIDES, type Pair } from "../verdict/pair.js";
import type { Answer, Closeness, Verdict } from "../verdict/result.js";

const SECONDS_FOR_SC = 1.5;
const SECONDS_FOR_FUNCTION = 2;
/** Pruning repeated reads can be exponential, and this stops it before it takes much memory. */
const STATES_FOR_SC = 2_000_000;

const SAME_COMPUTATIONALLY = [
  "they are ≅sc, so `--relation sa` or `--relation sc` shows how they match",
  "they are ≅sc: the same algorithm once repeated reads of an input are known to agree",
];

/** `relation` is the one under which they are different. */
export async function closenessOf(
  pair: Pair,
  relation: "t" | "sa" | "sc",
  budget: Budget,
): Promise<Closeness> {
  const sc = relation === "sc" ? "different" : computationalVerdict(pair, relation, budget);
  if (sc === "equivalent") return { sc, text: SAME_COMPUTATIONALLY[relation === "t" ? 0 : 1] };
  const { verdict, counterexample, reason } = await functionAnswer(pair, budget);
  const computesNone = counterexample?.computesNoFunction !== undefined;
  // ≅sc keeps each result, but from other auxiliary contents. So one of two that differ must not depend on those.
  const refutes = (bits: string): boolean => oneReadsOnlyWritten(pair, bits, budget);
  return {
    sc:
      sc === "undecided" && counterexample && !computesNone && refutes(counterexample.bits)
        ? "different"
        : sc,
    function: verdict,
    ...(counterexample && !computesNone && { counterexample }),
    text: computesNone ? reason! : sentence(sc, verdict),
  };
}

/** Whether one of the two runs on this input reads no auxiliary register before writing it. */
function oneReadsOnlyWritten(pair: Pair, bits: string, { limits }: Budget): boolean {
  const options = { inputs: Uint8Array.from(bits, Number), outputCount: pair.shape.outputs };
  // The verdict is known by now, so the deadline must not interrupt these runs.
  const untimed = new Budget({ limits });
  return SIDES.some((side) => !runThread(pair[side].thread(untimed), options, untimed).unwrittenRead);
}

function computationalVerdict({ a, b }: Pair, relation: "t" | "sa", budget: Budget): Verdict {
  const portion = budget.portion(SECONDS_FOR_SC, { states: Math.min(STATES_FOR_SC, budget.limits.states) });
  const structural = relation === "sa" ? ({ verdict: "different" } as const) : undefined;
  return decideComputational(a.thread(budget), b.thread(budget), portion, structural).verdict;
}

async function functionAnswer(pair: Pair, budget: Budget): Promise<Answer> {
  try {
    // Loading the SAT solver would take much of the budget, and it is slow to stop.
    return await checkFunction(pair, budget.portion(SECONDS_FOR_FUNCTION), { skip: ["solver"] });
  } catch (error) {
    if (error instanceof LimitError) return { verdict: "undecided" };
    throw error;
  }
}

function sentence(sc: Verdict, sameFunction: Verdict): string {
  if (sameFunction === "different") return "they compute different functions";
  const scUnknown = "whether they are ≅sc is unknown (try `--relation sc`)";
  if (sameFunction === "equivalent")
    return `they compute the same function${sc === "different" ? " by another algorithm" : `, and ${scUnknown}`}`;
  const functionUnknown = "whether they compute the same function is unknown (try `--relation function`)";
  return `${sc === "different" ? "they are not ≅sc" : scUnknown}, and ${functionUnknown}`;
}
