// Computational trace equivalence, ≡ct: the same tracked behaviour for every content of the inputs.
//
// N(x) can be exponential, so it is not built here. The condition on the inputs under which the two traces
// part is a circuit no larger than the product of the threads, and the question is whether it can be true.

import type { Budget } from "../../lang/limits/budget.js";
import { IN } from "../alphabet.js";
import { search, stoppedBy, type SearchOptions, type Undecided } from "../function/search/search.js";
import { shrink } from "../function/shrink.js";
import { bitsOf, registersOf, sidesOf, type Side } from "../function/sides.js";
import type { Thread } from "../threads/thread.js";
import { Product } from "./trace/product.js";

export { pruneRepeatedReads } from "./trace/prune.js";

export type TraceVerdict =
  | { readonly verdict: "equivalent" }
  | {
      readonly verdict: "different";
      /** The input, from `in:1` to the highest that either alphabet has. */
      readonly bits: string;
      /** After equal traces on that input, the threads are at these nodes: unequal actions, or leaves. */
      readonly nodes: { readonly a: number; readonly b: number };
    }
  | ({ readonly verdict: "undecided" } & Undecided);

/** A step of the product walk costs about as much as this many steps of a run. */
const WALK_COST = 30;

/** Both threads must be finite and over the register instructions. Running out of time is "undecided". */
export async function decideTrace(
  a: Thread,
  b: Thread,
  budget: Budget,
  options: SearchOptions = {},
): Promise<TraceVerdict> {
  const { first, second, swapped } = sidesOf(a, b);
  try {
    budget.begin("comparing the traces");
    const verdict = await compare(first, second, budget, options);
    if (verdict.verdict !== "different" || !swapped) return verdict;
    return { ...verdict, nodes: { a: verdict.nodes.b, b: verdict.nodes.a } };
  } catch (error) {
    return { verdict: "undecided", ...stoppedBy(error) };
  }
}

async function compare(
  first: Side,
  second: Side,
  budget: Budget,
  options: SearchOptions,
): Promise<TraceVerdict> {
  const { shared } = first;
  const product = new Product(first, second, budget);
  let nodes: [number, number] | undefined;
  const parts = (ones: readonly number[]): boolean => {
    const parting = product.parting(ones);
    nodes = parting ?? nodes;
    return parting !== undefined;
  };
  // Two plain inputs tell most unrelated programs apart, before the whole product is built.
  let ones: readonly number[] | undefined = [[], registersOf(shared, IN)].find(parts);
  if (ones === undefined) {
    const result = await search(() => product.partingCondition(), budget, options);
    if (result.status === "none") return { verdict: "equivalent" };
    if (result.status === "unknown") throw result.cause;
    ones = result.ones;
    parts(ones);
  }
  if (nodes === undefined) throw new Error("a walk does not confirm the input that the search found");
  ones = shrink(ones, parts, WALK_COST * (first.thread.root + 1), budget);
  return {
    verdict: "different",
    bits: bitsOf(shared, IN, 0, ones, budget),
    nodes: { a: nodes[0], b: nodes[1] },
  };
}
