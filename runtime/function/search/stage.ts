// What the stages of a search hand back to it.

/** The names of the variables that are 1 in values that make a root true. */
export interface Found {
  readonly ones: readonly number[];
}

/** By name, values of the variables that matter. */
export type Valuation = ReadonlyMap<number, boolean>;

/** The question takes the SAT solver, which cannot be used or cannot go on. The message says why. */
export class SolverFailure extends Error {
  override readonly name = "SolverFailure";
}
