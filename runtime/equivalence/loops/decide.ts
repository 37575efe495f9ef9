// ≅sa and ≡t on regular threads over the registers, finite or not: the same finite and infinite paths, after
// one renaming. docs/paper.md has the definition. Three steps, cheapest first:
//
//   cut      if the two are equivalent loop by loop, the procedure for finite threads proves it at its own speed;
//   colour   runs tell most different threads apart, and leave few partners for each register;
//   hoist    a search for a renaming under which hoisting comes back to goals that it has met.

import { OutOfTime, type Budget } from "../../../lang/limits/budget.js";
import { LimitError } from "../../../lang/limits/limits.js";
import { cutAt, loopTests } from "../../loops/cut.js";
import { compareThreads } from "../../threads/order.js";
import { usedRegisters } from "../../threads/registers.js";
import type { Thread } from "../../threads/thread.js";
import { inverse, type Renaming } from "../renaming.js";
import { decideStructural, decideTransposition } from "../structural/decide.js";
import { choicesFor, type LoopRelation } from "./choices.js";
import { coloursOf, steered, type Colours } from "./colours.js";
import { Hoisting } from "./hoisting.js";

export type LoopVerdict =
  | {
      readonly verdict: "equivalent";
      readonly witness: { readonly renaming: Renaming; readonly transposed: boolean };
    }
  | { readonly verdict: "different" }
  /** `drifts` means that hoisting found no difference, and new goals all the time. */
  | { readonly verdict: "undecided"; readonly cause: OutOfTime | LimitError; readonly drifts: boolean };

const FIRST_ALLOWANCE = 1 << 12;
/** How many failures the search may have. */
const FIRST_PATIENCE = 64;
const GROWTH = 16;

/** The witness goes from `a` to `b`. The same work is done for either order of the two. */
export function decideLooping(a: Thread, b: Thread, relation: LoopRelation, budget: Budget): LoopVerdict {
  if (a.finite !== b.finite) return { verdict: "different" };
  const isSwapped = compareThreads(a, b) > 0;
  const [first, second] = isSwapped ? [b, a] : [a, b];
  try {
    const result = byCutting(first, second, relation, budget) ?? byHoisting(first, second, relation, budget);
    if (!isSwapped || result.verdict !== "equivalent") return result;
    return { ...result, witness: { ...result.witness, renaming: inverse(result.witness.renaming, b, a) } };
  } catch (error) {
    if (error instanceof OutOfTime || error instanceof LimitError)
      return { verdict: "undecided", cause: error, drifts: false };
    throw error;
  }
}

/** It can only prove "equivalent", so it leaves half of the time. */
function byCutting(a: Thread, b: Thread, relation: LoopRelation, budget: Budget): LoopVerdict | undefined {
  budget.begin("cutting the loops");
  const [first, second] = [a, b].map((thread) => cutAt(thread, loopTests(thread, budget), budget));
  const decide = relation === "t" ? decideTransposition : decideStructural;
  const result = decide(first, second, budget.portion(budget.secondsLeft / 2));
  if (result.verdict !== "equivalent") return undefined;
  const { renaming, transposed } = result.witness;
  return { verdict: "equivalent", witness: { renaming: renaming.slice(0, a.alphabet.size), transposed } };
}

/**
 * The search starts over for two reasons. Where it fails again and again, runs that are steered there may tell
 * registers apart, of which k would otherwise cost k! attempts. And a renaming that never settles must not hide
 * one that does, so the allowance grows.
 */
function byHoisting(a: Thread, b: Thread, relation: LoopRelation, budget: Budget): LoopVerdict {
  budget.begin("running both threads");
  const { states } = budget.limits;
  let known: readonly Colours[] = [coloursOf(a, budget), coloursOf(b, budget)];
  let allowance = FIRST_ALLOWANCE + a.actions.length + b.actions.length;
  let patience = FIRST_PATIENCE;
  while (known[0].fingerprint === known[1].fingerprint) {
    budget.begin("hoisting actions round the loops");
    const choices = choicesFor([a, b], relation, [known[0].colours, known[1].colours], false);
    const hoisting = new Hoisting(a, b, choices, budget);
    const found = hoisting.search(Math.min(allowance, states), patience);
    if (found === "different") break;
    if (typeof found !== "string")
      return { verdict: "equivalent", witness: { renaming: found, transposed: hoisting.transposed } };
    if (found === "stopped") {
      const { hardest } = hoisting;
      const before = colourCount(a, known[0]);
      if (hardest) known = steered([a, b], known, hardest.side, hardest.node, budget);
      if (colourCount(a, known[0]) <= before) patience *= GROWTH;
    } else if (allowance < states) allowance *= GROWTH;
    else return { verdict: "undecided", cause: new LimitError("states", budget.limits), drifts: true };
  }
  return { verdict: "different" };
}

function colourCount(thread: Thread, { colours }: Colours): number {
  return new Set(usedRegisters(thread).map((symbol) => colours[symbol])).size;
}
