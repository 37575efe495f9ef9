// The highest rung that can be proved between two programs.

import { OutOfTime, type Budget } from "../../lang/limits/budget.js";
import { LimitError } from "../../lang/limits/limits.js";
import { decideSteps } from "../../runtime/equivalence/steps/decide.js";
import { decideStructural } from "../../runtime/equivalence/structural/decide.js";
import { shrink } from "../../runtime/function/shrink.js";
import type { Outcome } from "../../runtime/function/witness.js";
import { checkFunction } from "../check/function.js";
import type { Version } from "../edits/version.js";
import { counterexampleOf } from "../verdict/counterexample.js";
import type { Pair } from "../verdict/pair.js";
import type { Verdict } from "../verdict/result.js";
import { counted } from "../wording/names.js";
import { RUNGS, type Judgement, type Rung } from "./result.js";

export const UNSETTLED: Judgement = { keeps: "unknown", undecided: RUNGS };

/** Several inputs are shrunk in one `diff`, so each gets this part of the usual effort. */
const SHRINKING_SHARE = 1 / 8;

export interface Comparison {
  /** It names the two in a reason. */
  readonly pair: Pair;
  readonly before: Version;
  readonly after: Version;
}

/** Whether the rung is proved. */
export function reaches({ keeps }: Judgement, rung: Rung): boolean {
  return RUNGS.slice(0, RUNGS.indexOf(rung) + 1).some((higher) => higher === keeps);
}

/** Takes in a verdict on one rung. A proof settles the rungs below it, and a refutation those above. */
export function settled(known: Judgement, rung: Rung, verdict: Verdict): Judgement {
  if (verdict === "undecided" || !known.undecided.includes(rung)) return known;
  const position = known.undecided.indexOf(rung);
  if (verdict === "equivalent") return { keeps: rung, undecided: known.undecided.slice(0, position) };
  return {
    ...known,
    keeps: rung === "function" ? "nothing" : known.keeps,
    undecided: known.undecided.slice(position + 1),
  };
}

/** "nothing", if the ports or one of the inputs show it. An input that `isWanted` is preferred. */
export function refuteByRuns(
  { pair, before, after }: Comparison,
  inputs: readonly string[],
  budget: Budget,
  {
    isWanted = () => true,
    shrinks = true,
  }: { isWanted?: (input: string) => boolean; shrinks?: boolean } = {},
): Judgement | undefined {
  if (!before.hasShapeOf(after)) {
    const [a, b] = [before.subject.shape, after.subject.shape];
    const kind = a.inputs === b.inputs ? "outputs" : "inputs";
    const reason = `${counted(a[kind], `${kind.slice(0, -1)} bit`)} before, and ${b[kind]} after`;
    return { keeps: "nothing", undecided: [], reason };
  }
  const differs = (input: string): boolean => before.differsFrom(after, input, budget);
  const shows = [(input: string) => differs(input) && isWanted(input), differs].find((test) =>
    inputs.some(test),
  );
  if (shows === undefined) return undefined;
  const found = inputs.find(shows)!;
  const bitsOf = (ones: readonly number[]): string => {
    const bits = new Uint8Array(found.length);
    for (const one of ones) bits[one] = 1;
    return bits.join("");
  };
  const ones = Array.from(found, (_, index) => index).filter((index) => found[index] === "1");
  const cost =
    (before.run(found, budget).steps + after.run(found, budget).steps + found.length + 1000) /
    SHRINKING_SHARE;
  const bits = shrinks ? bitsOf(shrink(ones, (fewer) => shows(bitsOf(fewer)), cost, budget)) : found;
  const [a, b] = [before, after].map((version): Outcome => {
    const result = version.run(bits, budget);
    return result.bits === null ? { outcome: "inaction" } : { outcome: "terminated", bits: result.bits };
  });
  return { keeps: "nothing", undecided: [], counterexample: counterexampleOf(pair, { bits, a, b }) };
}

/** Settles what `known` leaves undecided, down to the rung `lowest`. It returns when the budget runs out. */
export async function judge(
  { pair, before, after }: Comparison,
  known: Judgement,
  budget: Budget,
  lowest: Rung = "function",
): Promise<Judgement> {
  let judgement = known;
  const isOpen = (rung: Rung): boolean =>
    judgement.undecided.includes(rung) && RUNGS.indexOf(rung) <= RUNGS.indexOf(lowest);
  // Whether the results are the same matters most, so time is left for that.
  const share = (): Budget => (isOpen("function") ? budget.portion(budget.secondsLeft / 2) : budget);
  try {
    const [a, b] = [before.subject.thread(budget), after.subject.thread(budget)];
    if (isOpen("steps") && before.fingerprint(budget) !== after.fingerprint(budget))
      judgement = settled(judgement, "steps", "different");
    const structural = isOpen("sa") ? decideStructural(a, b, share()) : undefined;
    if (structural) judgement = settled(judgement, "sa", structural.verdict);
    if (isOpen("steps")) {
      const { verdict } = await decideSteps(a, b, share(), {
        structural: structural ?? { verdict: "different" },
      });
      judgement = settled(judgement, "steps", verdict);
    }
    if (!isOpen("function")) return judgement;
    const { verdict, counterexample, reason } = await checkFunction(pair, budget, {
      skip: ["stronger relation"],
    });
    // A program that computes no function may still be the same algorithm as another.
    if (counterexample?.computesNoFunction)
      return { keeps: "nothing", undecided: judgement.undecided.slice(0, -1), counterexample, reason };
    return { ...settled(judgement, "function", verdict), ...(counterexample && { counterexample }) };
  } catch (error) {
    if (error instanceof OutOfTime || error instanceof LimitError) return judgement;
    throw error;
  }
}
