// Every size limit, in one table. The command makes a flag of each row.

import { PgacError, type Diagnostic } from "../diagnostics/diagnostic.js";
import { atCaller } from "../diagnostics/library.js";

export const LIMITS = {
  instructions: { flag: "--max-instructions", default: 40_000_000, counts: "instructions in one sequence" },
  registers: { flag: "--max-registers", default: 4_000_000, counts: "registers in one program" },
  steps: {
    flag: "--max-steps",
    default: 100_000_000,
    counts: "steps to expand loops and calls, or of one run",
  },
  states: { flag: "--max-states", default: 20_000_000, counts: "states of one thread" },
  tokens: { flag: "--max-tokens", default: 300_000, counts: "tokens in one statement" },
  nesting: { flag: "--max-nesting", default: 200, counts: "levels of nesting" },
} as const;

export type LimitName = keyof typeof LIMITS;
export type Limits = Readonly<Record<LimitName, number>>;

export class LimitError extends PgacError {
  override readonly name: string = "LimitError";
  readonly limit: LimitName;

  constructor(limit: LimitName, limits: Limits, place: Pick<Diagnostic, "span" | "notes"> = {}) {
    const { flag, counts } = LIMITS[limit];
    const message = `this passes the limit of ${limits[limit].toLocaleString("en-US")} ${counts}`;
    super([atCaller({ severity: "error", message, hint: `raise the limit with ${flag}`, ...place })]);
    this.limit = limit;
  }
}

export function withDefaultLimits(overrides: Partial<Limits> = {}): Limits {
  const entries = Object.entries(LIMITS).map(([name, row]) => [
    name,
    overrides[name as LimitName] ?? row.default,
  ]);
  return Object.fromEntries(entries) as Limits;
}
