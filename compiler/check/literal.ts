// The relations that allow no reordering, so that the first difference is plain: b, x, r and ct.

import { Budget } from "../../lang/limits/budget.js";
import { shortestParting } from "../../runtime/equivalence/mismatch/lockstep.js";
import { compareText } from "../../runtime/equivalence/textual.js";
import { decideTrace } from "../../runtime/equivalence/trace.js";
import { explainParting } from "../explain/parting.js";
import { summariseMapping, viewOf } from "../explain/variables.js";
import type { Pair } from "../verdict/pair.js";
import type { Answer } from "../verdict/result.js";
import { undecidedAnswer } from "./undecided.js";

export function checkBehaviour(pair: Pair, budget: Budget): Answer {
  const parting = shortestParting(pair.a.thread(budget), pair.b.thread(budget), undefined, budget);
  if (parting === undefined) return { verdict: "equivalent" };
  return { verdict: "different", ...explainParting(pair, parting, "b", budget) };
}

export async function checkTrace(pair: Pair, budget: Budget): Promise<Answer> {
  const [a, b] = [pair.a.thread(budget), pair.b.thread(budget)];
  const result = await decideTrace(a, b, budget);
  if (result.verdict === "undecided") return undecidedAnswer(result.cause);
  if (result.verdict === "equivalent") return result;
  // The verdict is known by now, so the deadline must not interrupt the walk to its place.
  const parting = shortestParting(a, b, result.bits, new Budget({ limits: budget.limits }))!;
  return { verdict: "different", ...explainParting(pair, parting, "ct", budget) };
}

export function checkText(pair: Pair, relation: "x" | "r", budget: Budget): Answer {
  const result = compareText(relation, pair.a.code.sequence, pair.b.code.sequence, budget);
  if (result.equivalent) {
    const { mapping } = result;
    return { verdict: "equivalent", mapping, variables: summariseMapping(pair, viewOf(mapping)) };
  }
  const places = [result, ...(result.earlier ? [result.earlier] : [])].flatMap(
    ({ n, leftOrigin, rightOrigin }) => [
      ...pair.place("a", leftOrigin, `instruction ${n}`),
      ...pair.place("b", rightOrigin, `instruction ${n}`),
    ],
  );
  return {
    verdict: "different",
    reason: `at instruction ${result.n}, ${result.reason}`,
    difference: { kind: "different-instruction", places },
  };
}
