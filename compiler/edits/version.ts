// One program on the way from the first to the second, and what running it shows.

import type { Budget } from "../../lang/limits/budget.js";
import { stepsFingerprint } from "../../runtime/equivalence/steps/runs.js";
import { runThread } from "../../runtime/services/run.js";
import type { Subject } from "../program/subject.js";

export interface Result {
  /** The output bits, or null for inaction. */
  readonly bits: string | null;
  readonly steps: number;
  /** Whether the run read an auxiliary register before writing it, and so might have ended otherwise. */
  readonly isUncertain: boolean;
}

export class Version {
  readonly subject: Subject;
  private knownFingerprint: number | undefined;
  private readonly results = new Map<string, Result>();

  constructor(subject: Subject) {
    this.subject = subject;
  }

  /** Unequal ones prove that two versions do not take the same steps. */
  fingerprint(budget: Budget): number {
    return (this.knownFingerprint ??= stepsFingerprint(this.subject.thread(budget), budget));
  }

  /** `input` has the bits, `in:1` first. */
  run(input: string, budget: Budget): Result {
    let result = this.results.get(input);
    if (result === undefined) {
      const options = { inputs: Uint8Array.from(input, Number), outputCount: this.subject.shape.outputs };
      const { outcome, outputs, steps, unwrittenRead } = runThread(
        this.subject.thread(budget),
        options,
        budget,
      );
      const bits = outcome === "terminated" ? outputs.join("") : null;
      this.results.set(input, (result = { bits, steps, isUncertain: unwrittenRead !== undefined }));
    }
    return result;
  }

  hasShapeOf({ subject: { shape } }: Version): boolean {
    return this.subject.shape.inputs === shape.inputs && this.subject.shape.outputs === shape.outputs;
  }

  /** Whether the input proves that the two, which have one shape, keep no rung. */
  differsFrom(other: Version, input: string, budget: Budget): boolean {
    const [x, y] = [this.run(input, budget), other.run(input, budget)];
    // Without outputs every thread computes the one function that there is.
    return x.bits !== y.bits && !(x.isUncertain && y.isUncertain) && this.subject.shape.outputs > 0;
  }
}
