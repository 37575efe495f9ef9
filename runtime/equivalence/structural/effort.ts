// The work of one search, counted in nodes visited. The clock would make its course differ from run to run.

import type { Budget } from "../../../lang/limits/budget.js";

export class Effort {
  spent = 0;
  readonly budget: Budget;
  /** About what it costs to go over both threads once, to compare them or for a batch of runs. */
  readonly pass: number;

  constructor(budget: Budget, nodes: number) {
    this.budget = budget;
    this.pass = 2 * nodes + 16;
  }

  spend(nodes: number): void {
    this.spent += nodes;
    this.budget.tick(nodes);
  }
}

/** Exponential back-off, for a costly step that may be of no use. It is tried ever more rarely while it is not. */
export class BackOff {
  private readonly effort: Effort;
  private passes = 0;
  private dueAt = 0;

  constructor(effort: Effort) {
    this.effort = effort;
  }

  get isDue(): boolean {
    return this.effort.spent >= this.dueAt;
  }

  record(wasOfUse: boolean): void {
    this.passes = wasOfUse ? 0 : Math.min(2 * this.passes + 1, LONGEST_PAUSE);
    this.dueAt = this.effort.spent + this.passes * this.effort.pass;
  }
}

/** In passes. */
const LONGEST_PAUSE = 63;
