// Whether a thread computes a function, and whether that function is total.

import type { Budget } from "../../lang/limits/budget.js";
import { IN, OUT } from "../alphabet.js";
import type { Thread } from "../threads/thread.js";
import { Circuit } from "./circuit/circuit.js";
import { translate, type Translation } from "./circuit/translate.js";
import { search, type SearchOptions, type Undecided } from "./search/search.js";
import { bitsOf, sideOf, widthOf, type Shape, type Side } from "./sides.js";
import { Runner, confirmedInputs, dependenceAt, type Dependence } from "./witness.js";

/** Whether a thread has some property. */
export type Property<Witness> =
  | { readonly answer: "yes" }
  | { readonly answer: "no"; readonly witness: Witness }
  | ({ readonly answer: "unknown" } & Undecided);

export interface FunctionAnalysis {
  readonly computes: Property<Dependence>;
  /** Missing when no function is computed. The witness is an input that ends in inaction. */
  readonly total?: Property<{ readonly bits: string }>;
}

/** The thread must be finite and over the register instructions. Running out of time is "unknown". */
export function analyseFunction(
  thread: Thread,
  shape: Shape,
  budget: Budget,
  options: SearchOptions = {},
): Promise<FunctionAnalysis> {
  return new Analyser(thread, shape, budget, options).analyse();
}

export class Analyser {
  readonly side: Side;
  readonly circuit = new Circuit();
  private readonly shape: Shape;
  private readonly budget: Budget;
  private readonly options: SearchOptions;
  private translated: Translation | undefined;

  constructor(thread: Thread, shape: Shape, budget: Budget, options: SearchOptions = {}) {
    this.side = sideOf(thread);
    this.shape = shape;
    this.budget = budget;
    this.options = options;
  }

  get translation(): Translation {
    return (this.translated ??= translate(this.circuit, this.side, this.budget));
  }

  /** Without outputs termination and inaction both leave the empty family, so the total function is computed. */
  get hasOutputs(): boolean {
    return widthOf(this.side.shared, OUT, this.shape.outputs) > 0;
  }

  async analyse(): Promise<FunctionAnalysis> {
    if (!this.hasOutputs) return { computes: { answer: "yes" }, total: { answer: "yes" } };
    const computes = await this.computes();
    if (computes.answer === "no") return { computes };
    const total = await this.alwaysTerminates();
    return { computes, total: computes.answer === "unknown" && total.answer === "yes" ? computes : total };
  }

  computes(): Promise<Property<Dependence>> {
    return this.never(
      () => this.translation.dependence,
      (runner, ones) => {
        const dependence = dependenceAt(runner, ones, this.shape, this.budget);
        if (dependence === undefined)
          throw new Error("a run does not confirm the dependence that the search found");
        return dependence;
      },
    );
  }

  /** Whether every input terminates when the auxiliary registers start at 0. */
  alwaysTerminates(): Promise<Property<{ bits: string }>> {
    const { side, shape, budget } = this;
    return this.never(
      () => [this.translation.result.terminates ^ 1],
      (runner, ones) => {
        const inputs = confirmedInputs(side.shared, ones, (start) => !runner.run(start), runner.cost, budget);
        return { bits: bitsOf(side.shared, IN, shape.inputs, inputs, budget) };
      },
    );
  }

  /** "yes" if none of the literals `faults` can be true. */
  private async never<Witness>(
    faults: () => readonly number[],
    witnessAt: (runner: Runner, ones: readonly number[]) => Witness,
  ): Promise<Property<Witness>> {
    const result = await search(
      () => ({ circuit: this.circuit, roots: faults() }),
      this.budget,
      this.options,
    );
    if (result.status === "none") return { answer: "yes" };
    if (result.status === "unknown") return { answer: "unknown", cause: result.cause };
    return { answer: "no", witness: witnessAt(new Runner(this.side), result.ones) };
  }
}
