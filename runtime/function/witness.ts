// Turns what a search found into evidence, by really running the threads. Nothing here trusts the circuit.

import type { Budget } from "../../lang/limits/budget.js";
import { AUX, GET, IN, OUT, methodOf, symbolOf, type Alphabet } from "../alphabet.js";
import { FIRST_ACTION_NODE, TERMINATION } from "../threads/thread.js";
import type { NetlistSide } from "./netlist.js";
import { shrink } from "./shrink.js";
import { bitsOf, registersOf, type Shape, type Side } from "./sides.js";

/** How a run ends. `bits` has `out:1` first. */
export type Outcome =
  { readonly outcome: "terminated"; readonly bits: string } | { readonly outcome: "inaction" };

/** An input on which the result depends on the initial auxiliary content. */
export interface Dependence {
  /** The input, `in:1` first. */
  readonly bits: string;
  /** The result when every auxiliary register starts at 0. */
  readonly fromZeros: Outcome;
  /** The result when those in `auxOnes` start at 1 instead. */
  readonly fromOnes: Outcome;
  /** Foci, such as `aux:3`. */
  readonly auxOnes: readonly string[];
}

/** The shared symbols of the outputs that end at 1, or undefined for inaction. */
type Ending = readonly number[] | undefined;

/** Runs a side from the state in which just the shared symbols `ones` hold 1. */
export class Runner {
  readonly side: Side | NetlistSide;
  /** The most steps that a run takes. */
  readonly cost: number;
  private readonly outputs: readonly number[];
  private readonly contents: Uint8Array;

  constructor(side: Side | NetlistSide) {
    this.side = side;
    this.outputs = registersOf(side.shared, OUT);
    this.contents = new Uint8Array(side.shared.size);
    this.cost = ("thread" in side ? side.thread.root : side.netlist.isXor.length) + this.outputs.length;
  }

  run(ones: readonly number[]): Ending {
    const { side } = this;
    const contents = this.contents.fill(0);
    for (const symbol of ones) contents[symbol] = 1;
    if (!("thread" in side)) side.run(contents);
    else if (!terminates(side, contents)) return undefined;
    return this.outputs.filter((symbol) => contents[symbol]);
  }

  outcome(ones: readonly number[], shape: Shape, budget: Budget): Outcome {
    const ending = this.run(ones);
    if (ending === undefined) return { outcome: "inaction" };
    return { outcome: "terminated", bits: bitsOf(this.side.shared, OUT, shape.outputs, ending, budget) };
  }
}

function terminates({ thread, symbols }: Side, contents: Uint8Array): boolean {
  const { actions, onTrue, onFalse } = thread;
  let node = thread.root;
  // Shrinking an input takes dozens of runs, and `follow` with its callback is three times slower.
  while (node >= FIRST_ACTION_NODE) {
    const symbol = symbols[symbolOf(actions[node])];
    const method = methodOf(actions[node]);
    if (method !== GET) contents[symbol] = method;
    node = onFalse[node] ^ ((onTrue[node] ^ onFalse[node]) & -contents[symbol]);
  }
  return node === TERMINATION;
}

export function differ(a: Ending, b: Ending): boolean {
  return a && b ? a.length !== b.length || a.some((symbol, index) => symbol !== b[index]) : a !== b;
}

/** The inputs among `ones`, shrunk, on which the caller knows that `shows` holds. */
export function confirmedInputs(
  shared: Alphabet,
  ones: readonly number[],
  shows: (ones: readonly number[]) => boolean,
  cost: number,
  budget: Budget,
): readonly number[] {
  const inputs = inputsAmong(shared, ones);
  if (!shows(inputs)) throw new Error("a run does not confirm the input that the search found");
  return shrink(inputs, shows, cost, budget);
}

/** The dependence on auxiliary content that starting with `ones` shows, if it shows one. */
export function dependenceAt(
  runner: Runner,
  ones: readonly number[],
  shape: Shape,
  budget: Budget,
): Dependence | undefined {
  const { shared } = runner.side;
  const shows = (start: readonly number[]): boolean =>
    differ(runner.run(start), runner.run(inputsAmong(shared, start)));
  if (!shows(ones)) return undefined;
  const fewest = shrink(ones, shows, 2 * runner.cost, budget);
  const auxiliaries = fewest.filter((symbol) => shared.kinds[symbol] === AUX);
  return {
    bits: bitsOf(shared, IN, shape.inputs, fewest, budget),
    fromZeros: runner.outcome(inputsAmong(shared, fewest), shape, budget),
    fromOnes: runner.outcome(fewest, shape, budget),
    auxOnes: auxiliaries
      .sort((a, b) => shared.numbers[a] - shared.numbers[b])
      .map((aux) => shared.focusText(aux)),
  };
}

function inputsAmong(shared: Alphabet, symbols: readonly number[]): number[] {
  return symbols.filter((symbol) => shared.kinds[symbol] === IN);
}
