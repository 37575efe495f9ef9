// How close two different programs are, found on a small budget of its own.

import { Budget } from "../../lang/limits/budget.js";
import { LimitError, type Limits } from "../../lang/limits/limits.js";
import { mix } from "../../runtime/arrays.js";
import { decideComputational } from "../../runtime/equivalence/computational.js";
import { decideSteps } from "../../runtime/equivalence/steps/decide.js";
import { runThread } from "../../runtime/services/run.js";
import { checkFunction } from "./function.js";
import { SIDES, type Pair } from "../verdict/pair.js";
import type { Answer, Closeness, Side, Verdict } from "../verdict/result.js";

const LARGE_THREAD = 50_000;
const SECONDS_FOR_SC = 1.5;
/** For `steps`, and again for the function. It grows with the threads, whose circuits take time to build. */
const LEAST_SECONDS = 2;
const SECONDS_PER_NODE = 3e-6;
/** Pruning repeated reads can be exponential, and this stops it before it takes much memory. */
const STATES_FOR_SC = 2_000_000;
/** A search for the partners of unwritten registers ends soon or hardly ever. Each trial runs both threads. */
const LEAST_TRIALS = 32;
const NODES_FOR_TRIALS = 1_000_000;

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
  // A real bug shows in one run. Its counterexample then settles every rung, which spares asking each.
  const early = runsDiffer(pair, budget) ? await functionAnswer(pair, budget) : undefined;
  const shown = early?.counterexample;
  if (shown && !shown.computesNoFunction && oneReadsOnlyWritten(pair, shown.bits, budget)) {
    const found = { sc: "different", steps: "different", function: "different" } as const;
    return { ...found, counterexample: shown, text: sentence(found) };
  }
  const sc = relation === "sc" ? "different" : computationalVerdict(pair, relation, budget);
  if (sc === "equivalent") return { sc, steps: sc, text: SAME_COMPUTATIONALLY[relation === "t" ? 0 : 1] };
  const steps = await stepsVerdict(pair, relation, budget);
  // With the same steps, it holds of both or of neither. The verdict is known by now, so no deadline may interrupt it.
  const computesFunction = (side: Side): boolean =>
    pair[side].readsOnlyWritten(new Budget({ limits: budget.limits }));
  const { verdict, counterexample, reason }: Answer =
    steps === "equivalent" && SIDES.some(computesFunction)
      ? { verdict: steps }
      : (early ?? (await functionAnswer(pair, budget)));
  const example = counterexample?.computesNoFunction ? undefined : counterexample;
  // Both relations keep each result, but from other auxiliary contents. So one of two that differ must not depend on those.
  const isRefuted =
    example && [sc, steps].includes("undecided") && oneReadsOnlyWritten(pair, example.bits, budget);
  const found = {
    sc: isRefuted || steps === "different" ? "different" : sc,
    steps: isRefuted ? "different" : steps,
    function: verdict,
  } as const;
  const computesNone = counterexample && !example && steps !== "equivalent";
  return {
    ...found,
    ...(example && { counterexample: example }),
    text: computesNone ? reason! : sentence(found),
  };
}

/** On a few random inputs. Only large threads are tried, since for others there is no time to gain. */
function runsDiffer({ a, b, shape }: Pair, { limits }: Budget): boolean {
  const untimed = new Budget({ limits });
  if (a.thread(untimed).root < LARGE_THREAD + shape.inputs + shape.outputs) return false;
  return [1, 2, 3].some((seed) => {
    const inputs = Uint8Array.from({ length: shape.inputs }, (_, bit) => mix(bit, seed) >>> 31);
    const options = { inputs, outputCount: shape.outputs };
    const [x, y] = [a, b].map((subject) => runThread(subject.thread(untimed), options, untimed));
    return x.outputs.some((bit, index) => bit !== y.outputs[index]);
  });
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

function portionFor({ a, b }: Pair, budget: Budget, limits?: Partial<Limits>): Budget {
  return budget.portion(
    LEAST_SECONDS + SECONDS_PER_NODE * (a.thread(budget).root + b.thread(budget).root),
    limits,
  );
}

async function stepsVerdict(pair: Pair, relation: "t" | "sa" | "sc", budget: Budget): Promise<Verdict> {
  const portion = portionFor(pair, budget, { states: Math.min(STATES_FOR_SC, budget.limits.states) });
  const structural = relation === "t" ? undefined : ({ verdict: "different" } as const);
  const [a, b] = [pair.a.thread(budget), pair.b.thread(budget)];
  const mostTrials = LEAST_TRIALS + NODES_FOR_TRIALS / (a.root + b.root);
  return (await decideSteps(a, b, portion, { structural, mostTrials })).verdict;
}

async function functionAnswer(pair: Pair, budget: Budget): Promise<Answer> {
  try {
    return await checkFunction(pair, portionFor(pair, budget), { skip: ["stronger relation"] });
  } catch (error) {
    if (error instanceof LimitError) return { verdict: "undecided" };
    throw error;
  }
}

function sentence({ steps, function: results }: Readonly<Record<"steps" | "function", Verdict>>): string {
  if (steps === "equivalent") return "they take the same steps on every input";
  if (results === "different") return "they compute different functions";
  const stepsUnknown = "whether they take the same steps is unknown (try `--relation steps`)";
  if (results === "equivalent")
    return `they compute the same function${steps === "different" ? " by another algorithm" : `, and ${stepsUnknown}`}`;
  const functionUnknown = "whether they compute the same function is unknown (try `--relation function`)";
  return `${steps === "different" ? "they take other steps" : stepsUnknown}, and ${functionUnknown}`;
}
