// ≅sa and ≡t on finite threads over the registers.

import { OutOfTime, type Budget } from "../../../lang/limits/budget.js";
import { LimitError } from "../../../lang/limits/limits.js";
import { AUX } from "../../alphabet.js";
import { compareThreads } from "../../threads/order.js";
import type { Thread } from "../../threads/thread.js";
import { inverse, sameNames } from "../renaming.js";
import { compareTransposed } from "../transposition/compare.js";
import { initialColouring } from "./colouring.js";
import { Matching } from "./matching.js";
import { Search, type NearMiss, type SearchCounts, type Witness } from "./search.js";

export type StructuralVerdict = (
  | { readonly verdict: "equivalent"; readonly witness: Witness }
  /** Without a near miss, an invariant told the two apart. */
  | { readonly verdict: "different"; readonly nearMiss?: NearMiss }
  | { readonly verdict: "undecided"; readonly cause: OutOfTime | LimitError; readonly established?: string }
) & { readonly counts?: SearchCounts };

/** The witness and the near miss go from `a` to `b`. */
export function decideStructural(a: Thread, b: Thread, budget: Budget): StructuralVerdict {
  return inFixedOrder(a, b, (first, second) => {
    const matching = matchPorts(first, second);
    if (matching === undefined) return { verdict: "different" };
    const search = new Search(matching, budget);
    try {
      const witness = search.find();
      const { counts } = search;
      return witness
        ? { verdict: "equivalent", witness, counts }
        : { verdict: "different", nearMiss: search.nearMiss, counts };
    } catch (error) {
      return { ...undecided(error), established: progressOf(matching, search.counts) };
    }
  });
}

export function decideTransposition(a: Thread, b: Thread, budget: Budget): StructuralVerdict {
  return inFixedOrder(a, b, (first, second) => {
    const renaming = sameNames(first, second);
    try {
      budget.begin("comparing the threads");
      const comparison = compareTransposed(first, second, renaming, budget);
      return comparison.equal
        ? { verdict: "equivalent", witness: { renaming, transposed: !comparison.identical } }
        : { verdict: "different", nearMiss: { renaming, suspect: comparison.suspect } };
    } catch (error) {
      return undecided(error);
    }
  });
}

/** Turns an exhausted budget into a verdict, and throws anything else again. */
export function undecided(error: unknown): StructuralVerdict & { verdict: "undecided" } {
  if (error instanceof OutOfTime || error instanceof LimitError)
    return { verdict: "undecided", cause: error };
  throw error;
}

/** Decides with the threads in an order of their own, and turns the result round if that swapped them. */
function inFixedOrder(
  a: Thread,
  b: Thread,
  decide: (first: Thread, second: Thread) => StructuralVerdict,
): StructuralVerdict {
  const order = compareThreads(a, b);
  if (order === 0)
    return { verdict: "equivalent", witness: { renaming: sameNames(a, b), transposed: false } };
  if (order < 0) return decide(a, b);
  const result = decide(b, a);
  if (result.verdict === "equivalent") {
    return { ...result, witness: { ...result.witness, renaming: inverse(result.witness.renaming, b, a) } };
  }
  if (result.verdict === "undecided" || result.nearMiss === undefined) return result;
  return {
    ...result,
    nearMiss: { renaming: inverse(result.nearMiss.renaming, b, a), suspect: -result.nearMiss.suspect },
  };
}

/** Puts each input and output in a cell with its namesake. Undefined if the threads do not use the same ones. */
function matchPorts(a: Thread, b: Thread): Matching | undefined {
  const colourings = [initialColouring(a), initialColouring(b)];
  if (colourings[0].registers.length !== colourings[1].registers.length) return undefined;
  const matching = new Matching(colourings);
  for (const { thread, registers, colours, observed } of matching.sides) {
    for (let index = 0; index < registers.length; index++) {
      const symbol = registers[index];
      if (thread.alphabet.kinds[symbol] === AUX) continue;
      // No hash will do here: the exact comparison trusts a renaming to leave the ports alone.
      colours[symbol] = a.alphabet.find(thread.alphabet, symbol) ?? -1;
      observed.push(symbol);
    }
  }
  return matching.split() ? matching : undefined;
}

function progressOf(matching: Matching, { choices, comparisons }: SearchCounts): string {
  const { registers, thread, cells } = matching.sides[0];
  const auxiliary = registers.filter((symbol) => thread.alphabet.kinds[symbol] === AUX);
  const settled = auxiliary.filter((symbol) => !matching.isOpen(cells[symbol]));
  return choices === 0
    ? `no invariant told them apart, and ${settled.length} of ${auxiliary.length} auxiliary registers have a forced partner`
    : `no invariant told them apart, and the search made ${choices} choices and compared ${comparisons} renumberings`;
}
