// The answer when the budget runs out: what stopped the work, what was established, and the flag to raise.

import { OutOfTime } from "../../lang/limits/budget.js";
import { LimitError, LIMITS } from "../../lang/limits/limits.js";
import type { SolverFailure } from "../../runtime/function/search/stage.js";
import type { Answer } from "../verdict/result.js";

type Cause = OutOfTime | LimitError | SolverFailure;

export function undecidedAnswer(cause: Cause, established?: string): Answer {
  const notes = established === undefined ? [] : [`established so far: ${established}`];
  return { verdict: "undecided", reason: reasonFor(cause), notes };
}

function reasonFor(cause: Cause): string {
  if (cause instanceof OutOfTime) return `${cause.message}; allow more with --timeout`;
  if (!(cause instanceof LimitError)) return cause.message;
  const { flag, counts } = LIMITS[cause.limit];
  return `the work passed the limit on ${counts}; raise it with ${flag}`;
}
