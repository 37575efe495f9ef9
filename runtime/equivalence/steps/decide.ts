// The relation `steps`: whether, under one renaming, two threads do the same to each register on every input.
// docs/steps.md has the definition and the method.

import { OutOfTime, type Budget } from "../../../lang/limits/budget.js";
import { AUX } from "../../alphabet.js";
import { stoppedBy, type SearchOptions, type Undecided } from "../../function/search/search.js";
import { compareThreads } from "../../threads/order.js";
import { usedRegisters } from "../../threads/registers.js";
import type { Thread } from "../../threads/thread.js";
import { decideComputational } from "../computational.js";
import { emptyRenaming, inverse, type Renaming } from "../renaming.js";
import { decideStructural, type StructuralVerdict } from "../structural/decide.js";
import type { Witness } from "../structural/search.js";
import { StepsSearch } from "./search.js";

/** The first turn that each method gets is this long, and grows with the threads. */
const FIRST_SECONDS = 5;
const SECONDS_PER_NODE = 1e-5;

export interface StepsOptions extends SearchOptions {
  /** The verdict on ≅sa, if the caller has it already. */
  readonly structural?: StructuralVerdict;
  /** The most partners to try for registers that are read unwritten. That search can be exponential. */
  readonly mostTrials?: number;
}

export type StepsVerdict =
  | {
      readonly verdict: "equivalent";
      /** For the auxiliary registers of `a`. One that no run touches may have NO_IMAGE. */
      readonly renaming: Renaming;
      /** The witness of ≅sa, if that is what proved it. */
      readonly structural?: Witness;
    }
  /** `ones` has the i of each `in:i` that holds 1, in an input on which the last renaming that was left fails. */
  | { readonly verdict: "different"; readonly ones: readonly number[] }
  | ({ readonly verdict: "undecided" } & Undecided);

/** Both threads must be finite and over the register instructions. */
export async function decideSteps(
  a: Thread,
  b: Thread,
  budget: Budget,
  options: StepsOptions = {},
): Promise<StepsVerdict> {
  const isSwapped = compareThreads(a, b) > 0;
  const search = isSwapped ? new StepsSearch(b, a, options) : new StepsSearch(a, b, options);
  const searched = async (within: Budget): Promise<StepsVerdict> => {
    try {
      const renaming = await search.find(within, options.mostTrials);
      if (renaming === undefined) return { verdict: "different", ones: search.failingInput };
      return { verdict: "equivalent", renaming: isSwapped ? inverse(renaming, b, a) : renaming };
    } catch (error) {
      return { verdict: "undecided", ...stoppedBy(error) };
    }
  };
  try {
    budget.begin("running both threads");
    if (search.isRefutedAtOnce(budget)) return { verdict: "different", ones: search.failingInput };
  } catch (error) {
    return { verdict: "undecided", ...stoppedBy(error) };
  }
  // ≅sa and ≅sc imply the relation, and may be easy where the search is not. So all three take ever longer turns.
  let { structural } = options;
  for (let seconds = FIRST_SECONDS + SECONDS_PER_NODE * (a.root + b.root); ; seconds *= 4) {
    if (structural === undefined || structural.verdict === "undecided")
      structural = decideStructural(a, b, budget.portion(seconds / 4));
    if (structural.verdict === "equivalent")
      return { verdict: "equivalent", renaming: structural.witness.renaming, structural: structural.witness };
    const result = await searched(budget.portion(seconds));
    if (result.verdict !== "undecided" || budget.secondsLeft === 0) return result;
    const stronger = decideComputational(a, b, budget.portion(seconds), structural);
    if (stronger.verdict === "equivalent")
      return { verdict: "equivalent", renaming: onAuxiliaries(a, stronger.threads[0], stronger.witness) };
    if (!needsTime(structural) && !needsTime(stronger)) return needsTime(result) ? searched(budget) : result;
  }
}

function needsTime(result: StructuralVerdict | StepsVerdict): boolean {
  return result.verdict === "undecided" && result.cause instanceof OutOfTime;
}

/** A witness of ≅sc is about a form of `thread` that may have lost some registers, and gained copies of inputs. */
function onAuxiliaries(thread: Thread, form: Thread, witness: Witness): Renaming {
  const renaming = emptyRenaming(thread.alphabet.size);
  for (const symbol of usedRegisters(form))
    if (form.alphabet.kinds[symbol] === AUX) renaming[symbol] = witness.renaming[symbol];
  return renaming;
}
