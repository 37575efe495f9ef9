// The answer when the budget runs out: what stopped the work, what was established, and the flag to raise.

import { OutOfTime } from "../../lang/limits/budget.js";
import { LIMITS, type LimitError } from "../../lang/limits/limits.js";
import type { Answer } from "../verdict/result.js";

/** Text is the reason that a search gave. */
export function undecidedAnswer(cause: OutOfTime | LimitError | string, established?: string): Answer {
  const notes = established === undefined ? [] : [`established so far: ${established}`];
  if (typeof cause === "string" || cause instanceof OutOfTime) {
    const reason = typeof cause === "string" ? cause : cause.message;
    const advice = reason.startsWith("time ran out") ? "; allow more with --timeout" : "";
    return { verdict: "undecided", reason: reason + advice, notes };
  }
  const { flag, counts } = LIMITS[cause.limit];
  return {
    verdict: "undecided",
    reason: `the work passed the limit on ${counts}; raise it with ${flag}`,
    notes,
  };
}
