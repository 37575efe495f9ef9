// Makes a counterexample plainer, by clearing as many of its bits as it can do without.

import { OutOfTime, type Budget } from "../../lang/limits/budget.js";

/** The steps to spend. Being a count and not a time, it gives the same result on any machine. */
const EFFORT = 6e7;

/**
 * A part of `ones` that still `shows` the fault, where one trial takes up to `cost` steps.
 * No single bit more can be cleared, unless the effort or the time ran out first.
 */
export function shrink(
  ones: readonly number[],
  shows: (ones: readonly number[]) => boolean,
  cost: number,
  budget: Budget,
): readonly number[] {
  let trialsLeft = EFFORT / (cost + ones.length);
  try {
    for (let span = ones.length; span > 0;) {
      const before = ones.length;
      for (let start = 0; start < ones.length;) {
        if (trialsLeft-- <= 0) return ones;
        budget.tick(cost);
        const fewer = ones.toSpliced(start, span);
        if (shows(fewer)) ones = fewer;
        else start += span;
      }
      span = span > 1 ? Math.ceil(span / 2) : Number(ones.length < before);
    }
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
  }
  return ones;
}
