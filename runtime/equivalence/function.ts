// The `function` relation: whether two threads compute the same partial function.

import type { Budget } from "../../lang/limits/budget.js";
import { IN, OUT } from "../alphabet.js";
import { mix } from "../arrays.js";
import type { Thread } from "../threads/thread.js";
import { Circuit } from "../function/circuit/circuit.js";
import { differences, translate } from "../function/circuit/translate.js";
import { search, type Method, type SearchOptions, type Undecided } from "../function/search/search.js";
import { bitsOf, sidesOf, widthOf, type Shape } from "../function/sides.js";
import {
  Runner,
  confirmedInputs,
  dependenceAt,
  differ,
  type Dependence,
  type Outcome,
} from "../function/witness.js";

const PROBES = 2;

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

/** Both threads must be finite and over the register instructions. Running out of time is "undecided". */
export async function decideFunction(
  a: Thread,
  b: Thread,
  shape: Shape,
  budget: Budget,
  options: SearchOptions = {},
): Promise<FunctionVerdict> {
  const { first, second, swapped } = sidesOf(a, b);
  // Termination and inaction then both leave the empty family, so every thread computes every function.
  if (widthOf(first.shared, OUT, shape.outputs) === 0) return { verdict: "equivalent", by: "no outputs" };
  const runners = { a: new Runner(swapped ? second : first), b: new Runner(swapped ? first : second) };
  const ones = options.skip?.includes("simulation") ? undefined : probe(runners.a, runners.b, budget);
  if (ones) return { verdict: "different", by: "simulation", ...evidence(runners, ones, shape, budget) };
  const result = await search(
    () => {
      const circuit = new Circuit();
      const [x, y] = [translate(circuit, first, budget), translate(circuit, second, budget)];
      return {
        circuit,
        roots: [...x.dependence, ...y.dependence, ...differences(circuit, x.result, y.result)],
      };
    },
    budget,
    options,
  );
  if (result.status === "unknown")
    return { verdict: "undecided", cause: result.cause, reason: result.reason };
  if (result.status === "none") return { verdict: "equivalent", by: result.by };
  return { verdict: "different", by: result.by, ...evidence(runners, result.ones, shape, budget) };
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
  return { counterexample: at(confirmedInputs(a.side, ones, shows, a.cost + b.cost, budget)) };
}
