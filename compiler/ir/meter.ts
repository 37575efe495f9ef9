// Counts the work of one pass against the limit on steps, and keeps the clock ticking.

import type { Budget } from "../../lang/limits/budget.js";
import type { Diagnostic } from "../../lang/diagnostics/diagnostic.js";
import { LimitError, type LimitName } from "../../lang/limits/limits.js";

export class Meter {
  private readonly budget: Budget;
  private stepsLeft: number;

  constructor(budget: Budget) {
    this.budget = budget;
    this.stepsLeft = budget.limits.steps;
  }

  /** Whether the limit is now passed. */
  spend(steps: number): boolean {
    this.budget.tick(steps);
    return (this.stepsLeft -= steps) < 0;
  }

  limitError(place: Pick<Diagnostic, "span" | "notes" | "hint">, limit: LimitName = "steps"): LimitError {
    return new LimitError(limit, this.budget.limits, place);
  }
}
