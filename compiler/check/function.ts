// The relation `function`, with its counterexample in the user's names.

import type { Budget } from "../../lang/limits/budget.js";
import { LimitError } from "../../lang/limits/limits.js";
import { decideSteps } from "../../runtime/equivalence/steps/decide.js";
import { decideFunction } from "../../runtime/equivalence/function.js";
import type { SearchOptions } from "../../runtime/function/search/search.js";
import { auxNames } from "../wording/evidence.js";
import { listed } from "../wording/names.js";
import { counterexampleOf } from "../verdict/counterexample.js";
import type { Pair } from "../verdict/pair.js";
import type { Answer } from "../verdict/result.js";
import { undecidedAnswer } from "./undecided.js";

export async function checkFunction(pair: Pair, budget: Budget, options?: SearchOptions): Promise<Answer> {
  const { a, b, labels } = pair;
  const [first, second] = [a, b].map((subject) => subject.netlist ?? subject.thread(budget));
  const result = await decideFunction(first, second, pair.shape, budget, options);
  if (result.verdict === "undecided") {
    const mayAsk = result.cause instanceof LimitError && !options?.skip?.includes("stronger relation");
    return mayAsk && (await bySteps(pair, budget, options))
      ? { verdict: "equivalent" }
      : undecidedAnswer(result.cause);
  }
  if (result.verdict === "equivalent") return { verdict: "equivalent" };
  const { counterexample, noFunction } = result;
  const unwritten = noFunction && listed(auxNames(pair[noFunction.side], noFunction.auxOnes));
  return {
    verdict: "different",
    reason: noFunction
      ? `${labels[noFunction.side]} computes no function: its result depends on what ${unwritten} held at the start`
      : "there is an input on which their results differ",
    counterexample: counterexampleOf(pair, counterexample, noFunction),
  };
}

/** A circuit may pass a limit that the threads keep. The same steps, as ≅sa has, still show one function. */
async function bySteps({ a, b }: Pair, budget: Budget, options?: SearchOptions): Promise<boolean> {
  if (a.netlist || b.netlist || !(a.readsOnlyWritten(budget) || b.readsOnlyWritten(budget))) return false;
  return (await decideSteps(a.thread(budget), b.thread(budget), budget, options)).verdict === "equivalent";
}
