// ≅sa and ≡t on finite threads over the registers.

import { OutOfTime, type Budget } from "../../../lang/limits/budget.js";
import { LimitError } from "../../../lang/limits/limits.js";
import { AUX, methodOf, symbolOf } from "../../alphabet.js";
import { FIRST_ACTION_NODE, type Thread } from "../../threads/thread.js";
import { compareTransposed, NO_IMAGE } from "../transposition/compare.js";
import { Colouring, usedRegisters } from "./colouring.js";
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
    const matching = new Matching(new Colouring(first), new Colouring(second));
    const search = new Search(matching, budget);
    const { counts } = search;
    try {
      const witness = search.find();
      return witness
        ? { verdict: "equivalent", witness, counts }
        : { verdict: "different", nearMiss: search.nearMiss, counts };
    } catch (error) {
      return { ...undecided(error), established: progressOf(matching, counts), counts };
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

/** The renaming that changes nothing. A register that the alphabet of `b` lacks gets NO_IMAGE. */
export function sameNames(a: Thread, b: Thread): Int32Array {
  const renaming = new Int32Array(a.alphabet.size);
  for (const symbol of usedRegisters(a)) {
    const namesake = b.alphabet.find(a.alphabet, symbol);
    renaming[symbol] = namesake === undefined ? NO_IMAGE : 2 * namesake;
  }
  return renaming;
}

/** The same work is done for either order of the arguments, so even "undecided" does not depend on it. */
function inFixedOrder(
  a: Thread,
  b: Thread,
  decide: (first: Thread, second: Thread) => StructuralVerdict,
): StructuralVerdict {
  const order = compareLayouts(a, b);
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

/** A total order, in which only threads that are equal node for node tie. */
function compareLayouts(a: Thread, b: Thread): number {
  if (a.root !== b.root) return a.root - b.root;
  for (let node = FIRST_ACTION_NODE; node <= a.root; node++) {
    const x = symbolOf(a.actions[node]);
    const y = symbolOf(b.actions[node]);
    const order =
      a.onTrue[node] - b.onTrue[node] ||
      a.onFalse[node] - b.onFalse[node] ||
      methodOf(a.actions[node]) - methodOf(b.actions[node]) ||
      a.alphabet.kinds[x] - b.alphabet.kinds[y];
    if (order !== 0) return order;
    const exact =
      a.alphabet.numbers[x] <= Number.MAX_SAFE_INTEGER && b.alphabet.numbers[y] <= Number.MAX_SAFE_INTEGER;
    const own = exact ? a.alphabet.numbers[x] : a.alphabet.focusText(x);
    const other = exact ? b.alphabet.numbers[y] : b.alphabet.focusText(y);
    if (own !== other) return own < other ? -1 : 1;
  }
  return 0;
}

/** A register of `to` that is no image gets NO_IMAGE. */
function inverse(renaming: Int32Array, from: Thread, to: Thread): Int32Array {
  const result = new Int32Array(to.alphabet.size).fill(NO_IMAGE);
  for (const symbol of usedRegisters(from))
    if (renaming[symbol] !== NO_IMAGE) result[renaming[symbol] >> 1] = 2 * symbol + (renaming[symbol] & 1);
  return result;
}

function progressOf(matching: Matching, { choices, comparisons }: SearchCounts): string {
  const { registers, thread } = matching.sides[0];
  const auxiliary = registers.filter((symbol) => thread.alphabet.kinds[symbol] === AUX);
  const settled = auxiliary.filter((symbol) => matching.isSettled(symbol));
  return choices === 0
    ? `no invariant told them apart, and ${settled.length} of ${auxiliary.length} auxiliary registers have a forced partner`
    : `no invariant told them apart, and the search made ${choices} choices and compared ${comparisons} renumberings`;
}
