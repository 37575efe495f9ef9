// The `function` relation: whether two threads compute the same partial function.

import type { Budget } from "../../lang/limits/budget.js";
import { Alphabet, IN, OUT } from "../alphabet.js";
import { mix } from "../arrays.js";
import type { Netlist } from "../circuits/netlist.js";
import { Circuit } from "../function/circuit/circuit.js";
import { differences, translate, type Translation } from "../function/circuit/translate.js";
import { compareNetlists, NetlistSide } from "../function/netlist.js";
import {
  search,
  type Method,
  type Question,
  type SearchOptions,
  type Undecided,
} from "../function/search/search.js";
import { bitsOf, sideOf, widthOf, type Shape, type Side } from "../function/sides.js";
import {
  Runner,
  confirmedInputs,
  dependenceAt,
  differ,
  type Dependence,
  type Outcome,
} from "../function/witness.js";
import { compareThreads } from "../threads/order.js";
import type { Thread } from "../threads/thread.js";
import { decideSteps } from "./steps/decide.js";

const PROBES = 2;
/** One run refutes `steps` for most pairs. For the rest it is the likeliest proof, and gets most of the time. */
const SHARE_FOR_STEPS = 0.75;

/** An input, `in:1` first, and how each thread ends on it when the auxiliary registers start at 0. */
export interface Counterexample {
  readonly bits: string;
  readonly a: Outcome;
  readonly b: Outcome;
}

export type FunctionVerdict =
  | { readonly verdict: "equivalent"; readonly by: Method | "no outputs" }
  | {
      readonly verdict: "different";
      readonly by: Method;
      /** The two outcomes differ, or else `noFunction` is given and has the same input. */
      readonly counterexample: Counterexample;
      /** A thread that computes no function at all. */
      readonly noFunction?: Dependence & { readonly side: "a" | "b" };
    }
  | ({ readonly verdict: "undecided" } & Undecided);

/** A thread must be finite and over the register instructions. Running out of time is "undecided". */
export async function decideFunction(
  a: Thread | Netlist,
  b: Thread | Netlist,
  shape: Shape,
  budget: Budget,
  options: SearchOptions = {},
): Promise<FunctionVerdict> {
  // The sides are taken in an order of their own, so that the search goes the same way for either argument order.
  const swapped = compare(a, b) > 0;
  const shared = new Alphabet();
  const [first, second] = (swapped ? [b, a] : [a, b]).map((own) =>
    "root" in own ? sideOf(own, shared) : new NetlistSide(own, shared),
  );
  // Termination and inaction then both leave the empty family, so every thread computes every function.
  if (widthOf(shared, OUT, shape.outputs) === 0) return { verdict: "equivalent", by: "no outputs" };
  const runners = { a: new Runner(swapped ? second : first), b: new Runner(swapped ? first : second) };
  const ones = options.skip?.includes("simulation") ? undefined : probe(runners.a, runners.b, budget);
  if (ones) return { verdict: "different", by: "simulation", ...evidence(runners, ones, shape, budget) };
  const result = await search(() => questionAbout(first, second, budget, options), budget, options);
  if (result.status === "unknown") return { verdict: "undecided", cause: result.cause };
  if (result.status === "none") return { verdict: "equivalent", by: result.by };
  return { verdict: "different", by: result.by, ...evidence(runners, result.ones, shape, budget) };
}

function compare(a: Thread | Netlist, b: Thread | Netlist): number {
  if ("root" in a) return "root" in b ? compareThreads(a, b) : 1;
  return "root" in b ? -1 : compareNetlists(a, b);
}

/** Whether the results can differ, or either can depend on the initial auxiliary content. */
function questionAbout(
  first: Side | NetlistSide,
  second: Side | NetlistSide,
  budget: Budget,
  options: SearchOptions,
): Question {
  const circuit = new Circuit();
  const translated = (side: Side | NetlistSide): Translation =>
    "thread" in side ? translate(circuit, side, budget) : side.translate(circuit, budget);
  const [x, seam, y] = [translated(first), circuit.size, translated(second)];
  return {
    circuit,
    seam,
    roots: [...x.dependence, ...y.dependence, ...differences(circuit, x.result, y.result)],
    // Threads that take the same steps, as those that are ≅sa or ≅sc do, give the same results from renamed
    // auxiliary contents. So if one computes a function, the other computes it too.
    async byStrongerRelation() {
      if (!("thread" in first && "thread" in second)) return undefined;
      const pairs = [[first.thread, second.thread]];
      if (x.thread !== first.thread || y.thread !== second.thread) pairs.push([x.thread!, y.thread!]);
      for (const [a, b] of pairs) {
        const { verdict } = await decideSteps(
          a,
          b,
          budget.portion(SHARE_FOR_STEPS * budget.secondsLeft),
          options,
        );
        if (verdict === "equivalent") return { circuit, roots: x.dependence };
      }
      return undefined;
    },
  };
}

/** Two real runs cost far less than building a circuit, and tell most unrelated functions apart. */
function probe(a: Runner, b: Runner, budget: Budget): number[] | undefined {
  const { kinds, size } = a.side.shared;
  for (let seed = 1; seed <= PROBES && budget.secondsLeft > 0; seed++) {
    const ones = [];
    for (let symbol = 0; symbol < size; symbol++)
      if (kinds[symbol] !== OUT && mix(seed, symbol) < 0) ones.push(symbol);
    if (differ(a.run(ones), b.run(ones))) return ones;
  }
  return undefined;
}

function evidence(
  runners: Readonly<Record<"a" | "b", Runner>>,
  ones: readonly number[],
  shape: Shape,
  budget: Budget,
): Pick<Extract<FunctionVerdict, { verdict: "different" }>, "counterexample" | "noFunction"> {
  const { a, b } = runners;
  const { shared } = a.side;
  const at = (inputs: readonly number[]): Counterexample => ({
    bits: bitsOf(shared, IN, shape.inputs, inputs, budget),
    a: a.outcome(inputs, shape, budget),
    b: b.outcome(inputs, shape, budget),
  });
  for (const side of ["a", "b"] as const) {
    const dependence = dependenceAt(runners[side], ones, shape, budget);
    if (dependence === undefined) continue;
    const inputs = ones.filter(
      (one) => shared.kinds[one] === IN && dependence.bits[shared.numbers[one] - 1] === "1",
    );
    return { counterexample: at(inputs), noFunction: { side, ...dependence } };
  }
  const shows = (inputs: readonly number[]): boolean => differ(a.run(inputs), b.run(inputs));
  return { counterexample: at(confirmedInputs(shared, ones, shows, a.cost + b.cost, budget)) };
}
