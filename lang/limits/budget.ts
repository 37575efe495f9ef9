// What one piece of work may spend. The core runs synchronously, so long loops call `tick` to be stopped.

import { LimitError, withDefaultLimits, type Limits } from "./limits.js";

export interface BudgetOptions {
  /** Seconds of wall-clock time. The default is no bound. */
  readonly timeout?: number;
  readonly limits?: Partial<Limits>;
  /** Told the current phase, many times a second. */
  readonly onProgress?: (phase: string) => void;
}

export class OutOfTime extends Error {
  override readonly name = "OutOfTime";
  readonly phase: string;

  constructor(phase: string) {
    super(`time ran out while ${phase}`);
    this.phase = phase;
  }
}

/** Reading the clock costs as much as some fifty cheap steps. */
const TICKS_BETWEEN_CLOCK_READS = 16_384;

export class Budget {
  readonly limits: Limits;
  private readonly deadline: number;
  private readonly onProgress: BudgetOptions["onProgress"];
  private phase = "starting";
  private ticksLeft = TICKS_BETWEEN_CLOCK_READS;

  constructor({ timeout = Infinity, limits, onProgress }: BudgetOptions = {}) {
    this.limits = withDefaultLimits(limits);
    this.deadline = Date.now() + timeout * 1000;
    this.onProgress = onProgress;
  }

  get secondsLeft(): number {
    return Math.max(0, (this.deadline - Date.now()) / 1000);
  }

  /** Names the work that starts now, so as to complete "time ran out while …". */
  begin(phase: string): void {
    this.phase = phase;
    this.checkClock();
  }

  /** Accounts for `steps` cheap steps, and throws `OutOfTime` past the deadline. */
  tick(steps = 1): void {
    if ((this.ticksLeft -= steps) <= 0) this.checkClock();
  }

  /** A budget for a side question, which ends after `seconds` or with this one. */
  portion(seconds: number, limits: Partial<Limits> = {}): Budget {
    const timeout = Math.min(seconds, this.secondsLeft);
    return new Budget({ timeout, limits: { ...this.limits, ...limits }, onProgress: this.onProgress });
  }

  private checkClock(): void {
    this.ticksLeft = TICKS_BETWEEN_CLOCK_READS;
    this.onProgress?.(this.phase);
    if (Date.now() > this.deadline) throw new OutOfTime(this.phase);
  }
}

/** For work that a verdict stands without. Undefined if time runs out. */
export function inTime<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof OutOfTime) return undefined;
    throw error;
  }
}

/** As `inTime`, and also undefined past a limit. */
export function unlessExhausted<Result>(work: () => Result): Result | undefined {
  try {
    return inTime(work);
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}
