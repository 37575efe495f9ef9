// Where each `var` and each call finds its registers, as a function of the naturals in scope.
//
// The expansion knows that offset for every instance. Here the list of instances becomes a decision diagram
// whose branches are runs of one key on which the offset is affine. An affine offset is then a few
// multiplications, and any other is a table that is no longer than the list.
//
// In `for i in 0..4 { var t[8]; }` the offsets of t are 0, 8, 16 and 24: one run of the key i, with slope 8.

import type { Budget } from "../../lang/limits/budget.js";
import { CALL_OFFSET, FIRST_PARAMETER, NONE, type Expansion, type Template } from "../flat/templates.js";
import type { IrProc, Loop, Slot, Step } from "../ir/ir.js";

/** `constant`, plus what `choice` gives if there is one. */
export interface Offset {
  readonly constant: number;
  readonly choice: Choice | undefined;
}

export interface Choice {
  readonly id: number;
  readonly key: Slot | "depth";
  readonly runs: readonly Run[];
}

/** For keys from `first` to `last`, it adds `slope` times the distance from the end where that term is least. */
export interface Run extends Offset {
  readonly first: number;
  readonly last: number;
  readonly slope: number;
}

/** One instance of a step. */
interface Sample {
  readonly template: Template;
  readonly round: number;
  readonly offset: number;
}

interface Key {
  readonly name: Choice["key"];
  readonly valueIn: (sample: Sample) => number;
}

export class Offsets {
  /** The procs of which some call has registers, and which therefore carry a base. */
  readonly allocating = new Set<IrProc>();
  private readonly expansion: Expansion;
  private readonly budget: Budget;
  private readonly byStep = new Map<Step, Offset>();
  private readonly choices = new Map<string, Choice>();

  constructor(expansion: Expansion, budget: Budget) {
    this.expansion = expansion;
    this.budget = budget;
    for (const { proc, ownRegisters, calleeRegisters } of expansion.templates) {
      if (ownRegisters + calleeRegisters > 0) this.allocating.add(proc);
    }
    for (const [step, samples] of this.collect()) {
      this.choices.clear();
      this.byStep.set(step, this.fit(samples, this.keysOf(step, samples[0].template.proc), 0));
    }
  }

  /** From the base of the frame that the step runs in. */
  of(step: Step): Offset {
    return this.byStep.get(step) ?? { constant: 0, choice: undefined };
  }

  private collect(): Map<Step, Sample[]> {
    const { ir, nodes, templates } = this.expansion;
    const samples = new Map<Step, Sample[]>();
    for (const template of templates) {
      for (let node = template.last; node !== NONE; node = nodes.previous[node]) {
        this.budget.tick();
        const step = ir.steps[nodes.steps[node]];
        const offset = this.offsetAt(step, nodes.operands[node], template);
        if (offset === undefined) continue;
        if (!samples.has(step)) samples.set(step, []);
        samples.get(step)!.push({ template, round: nodes.rounds[node], offset });
      }
    }
    return samples;
  }

  private offsetAt(step: Step, operand: number, { ownRegisters }: Template): number | undefined {
    if (step.kind === "declare") return operand;
    if (step.kind !== "call" || operand < 0 || !this.allocating.has(step.operand.callee)) return undefined;
    const { templates, callRecords } = this.expansion;
    const callee = templates[callRecords[operand]];
    // A call with no registers keeps its caller's base, so that it does not tell paths apart.
    return callee.ownRegisters + callee.calleeRegisters === 0
      ? 0
      : ownRegisters + callRecords[operand + CALL_OFFSET];
  }

  /** All that an offset can depend on. The depth counts only where the stack bound cuts calls off. */
  private keysOf(step: Step, proc: IrProc): Key[] {
    const { keys, rounds, cuts } = this.expansion;
    const counters: Key[] = [];
    for (let loop: Loop | undefined = step.loop; loop !== undefined; loop = loop.outer) {
      const loopsInside = counters.length;
      const valueIn = ({ round }: Sample): number => {
        for (let level = 0; level < loopsInside; level++) round = rounds.outer[round];
        return rounds.values[round];
      };
      counters.unshift({ name: loop.counter, valueIn });
    }
    const parameters = proc.parameters
      .filter(({ isAddress }) => !isAddress)
      .map(({ slot }): Key => ({
        name: slot,
        valueIn: ({ template }) => keys.at(template.id, FIRST_PARAMETER + slot.index),
      }));
    const depth: Key[] =
      cuts.length > 0 ? [{ name: "depth", valueIn: ({ template }) => template.depth }] : [];
    return [...depth, ...parameters, ...counters];
  }

  /** The samples agree on the keys before `level`. */
  private fit(samples: readonly Sample[], keys: readonly Key[], level: number): Offset {
    this.budget.tick(samples.length);
    const [some] = samples;
    if (samples.every(({ offset }) => offset === some.offset))
      return { constant: some.offset, choice: undefined };
    while (samples.every((sample) => keys[level].valueIn(sample) === keys[level].valueIn(some))) level++;
    const groups = new Map<number, Sample[]>();
    for (const sample of samples) {
      const value = keys[level].valueIn(sample);
      if (groups.has(value)) groups.get(value)!.push(sample);
      else groups.set(value, [sample]);
    }
    const runs: Run[] = [];
    for (const value of Float64Array.from(groups.keys()).sort()) {
      extend(runs, value, this.fit(groups.get(value)!, keys, level + 1));
    }
    if (runs.length === 1 && runs[0].slope === 0) return runs[0];
    const least = runs.reduce((constant, run) => Math.min(constant, run.constant), Infinity);
    const relativeRuns = runs.map((run) => ({ ...run, constant: run.constant - least }));
    return { constant: least, choice: this.choiceOf(level, keys[level].name, relativeRuns) };
  }

  /** Choices that compute the same share one object, which lets the runs of outer keys grow. */
  private choiceOf(level: number, key: Choice["key"], runs: readonly Run[]): Choice {
    const parts = runs.map(({ first, last, slope, constant, choice }) =>
      [runs.length > 1 || slope > 0 ? first : "", slope < 0 ? last : "", slope, constant, choice?.id].join(),
    );
    const text = `${level} ${parts.join(" ")}`;
    if (!this.choices.has(text)) this.choices.set(text, { id: this.choices.size, key, runs });
    return this.choices.get(text)!;
  }
}

/** Adds a key that is above all before it to the last run if it lies on that line, and else starts a run. */
function extend(runs: Run[], key: number, { constant, choice }: Offset): void {
  const run = runs.at(-1);
  if (run !== undefined && run.choice === choice) {
    const atLast = run.constant + Math.max(run.slope, 0) * (run.last - run.first);
    const [rise, distance] = [constant - atLast, key - run.last];
    if (rise % distance === 0 && (run.first === run.last || rise / distance === run.slope)) {
      runs[runs.length - 1] = {
        ...run,
        last: key,
        slope: rise / distance,
        constant: Math.min(run.constant, constant),
      };
      return;
    }
  }
  runs.push({ first: key, last: key, slope: 0, constant, choice });
}
