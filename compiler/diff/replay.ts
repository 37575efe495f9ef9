// Leads from the first program to the second through real programs, and judges each step.
//
// In each round the pieces that are left are sorted by trial runs. The groups that seem harmless are applied one
// by one, each with a proof. A proof that fails gives an input, which sharpens the trials of the next round.
// What is never harmless is a bug. Each bug is judged on top of the harmless edits alone, so none masks another.

import { Budget, OutOfTime, unlessExhausted } from "../../lang/limits/budget.js";
import { registerCounts } from "../../runtime/threads/registers.js";
import { depth } from "../../runtime/threads/steps.js";
import { Grouper } from "../edits/grouping.js";
import { groupsOf, type Group } from "../edits/links.js";
import { editedSpans } from "../edits/spans.js";
import { without } from "../edits/sets.js";
import { OTHER_RESULTS, stepKey, type Trials } from "../edits/trials.js";
import type { Version } from "../edits/version.js";
import { Subject } from "../program/subject.js";
import { Pair } from "../verdict/pair.js";
import { judge, reaches, refuteByRuns, settled, UNSETTLED, type Comparison } from "./judge.js";
import { partingOf } from "./parting.js";
import { RUNGS, type Cost, type Judgement, type Parting, type Rung } from "./result.js";

/** The search for edits that belong together may compile this many instructions, which takes a few seconds. */
const SEARCH_EFFORT = 30_000_000;
/** A first look at the whole is short, since its edits are often easier to prove one by one. */
const GLANCE_SECONDS = 4;
const GLANCE_SECONDS_PER_INSTRUCTION = 1e-5;
/** Past this many instructions, to say where an edit reorders the reads would take as long as its proof. */
const MOST_TO_EXPLAIN = 300_000;

export interface Step {
  /** What is applied before it. */
  readonly base: Group;
  readonly group: Group;
  judgement: Judgement;
  readonly cost?: Cost;
  parting?: Parting;
}

/** Starts `judge` on another core, and resolves once that has the work. The result is undefined if it fails there. */
export type Delegate = (before: Subject, after: Subject, lowest: Rung | undefined) => Promise<Started>;

type Started = { readonly result: Promise<Judgement | undefined> };
/** By `stepKey`. */
type Ahead = Map<string, Started>;

export class Replay {
  /** The first program against the second. */
  whole: Judgement = UNSETTLED;
  /** Each follows the one before. */
  private readonly chain: Step[] = [];
  /** The rest, as far as it is understood. */
  private others: Step[];
  private readonly trials: Trials;
  private readonly ends: Comparison;
  private readonly budget: Budget;
  private readonly delegate: Delegate | undefined;

  constructor(trials: Trials, budget: Budget, delegate?: Delegate) {
    this.delegate = delegate;
    this.trials = trials;
    this.budget = budget;
    const { first, last, script } = trials;
    this.ends = { pair: new Pair(first.subject, last.subject), before: first, after: last };
    this.others = unsettled(groupsOf(script.pieces));
  }

  get steps(): Step[] {
    return [...this.chain, ...this.others];
  }

  /** What is not settled when time runs out stays "unknown". */
  async run(): Promise<void> {
    try {
      this.whole = refuteByRuns(this.ends, this.trials.inputs, this.budget) ?? UNSETTLED;
      if (this.whole.keeps === "nothing") this.sketch();
      else if (this.trials.script.pieces.length > 1) {
        const seconds = GLANCE_SECONDS + GLANCE_SECONDS_PER_INSTRUCTION * this.trials.cost;
        this.whole = await judge(
          this.ends,
          this.whole,
          this.part(1 / 4, "the whole").portion(seconds),
          "steps",
        );
      }
      await this.replay();
      await this.finish();
      for (const step of this.steps) this.explain(step);
    } catch (error) {
      if (!(error instanceof OutOfTime)) throw error;
    }
    this.conclude();
  }

  private get applied(): Group {
    return this.chain.flatMap(({ group }) => group);
  }

  /** Labels the groups that change the results alone, in case time runs out before the sorting is done. */
  private sketch(): void {
    const { trials } = this;
    const budget = this.part(1, "running the edits");
    for (const [index, { group }] of this.others.entries()) {
      if (trials.effect([], group, budget).level !== OTHER_RESULTS) continue;
      const judgement = refuteByRuns(this.comparison([], group, budget)!, trials.inputs, budget, {
        shrinks: false,
      });
      this.others[index] = { base: [], group, judgement: judgement ?? UNSETTLED };
    }
  }

  private async replay(): Promise<void> {
    const { trials } = this;
    // If the whole keeps a rung, edits that keep less must make up for each other, and so are one.
    const floor = RUNGS.find((rung) => rung === this.whole.keeps);
    const grouper = new Grouper(trials, SEARCH_EFFORT, this.budget);
    for (;;) {
      const base = this.applied;
      const { harmless, harmful } = grouper.sort(base, this.part(1, "sorting the edits"));
      const bugs = harmless.length > 0 ? harmful : grouper.bugsAmong(harmful);
      this.others = [
        ...unsettled(harmless),
        ...(floor ? unsettled(bugs) : bugs.map((bug) => this.ran(base, bug))),
      ];
      if (harmless.length === 0) break;
      const ahead = await this.delegated(harmless, floor);
      for (const group of harmless) await this.apply(group, floor, ahead);
    }
    if (floor === undefined || this.others.length === 0) return;
    const rest = this.ran(this.applied, without(trials.script.pieces, this.applied));
    this.chain.push({ ...rest, judgement: settled(UNSETTLED, floor, "equivalent") });
    this.others = [];
  }

  /** Starts the later half of the proofs elsewhere, trusting that each edit before them will prove harmless. */
  private async delegated(groups: readonly Group[], floor: Rung | undefined): Promise<Ahead> {
    const ahead: Ahead = new Map();
    for (let index = Math.ceil(groups.length / 2); this.delegate && index < groups.length; index++) {
      const base = [...this.applied, ...groups.slice(0, index).flat()];
      const [before, after] = [base, [...base, ...groups[index]]].map((pieces) =>
        this.trials.version(pieces, this.budget),
      );
      if (!before || !after?.hasShapeOf(before)) break;
      ahead.set(stepKey(base, groups[index]), await this.delegate(before.subject, after.subject, floor));
    }
    return ahead;
  }

  private async apply(group: Group, floor: Rung | undefined, ahead: Ahead): Promise<void> {
    const step = this.ran(this.applied, group);
    const isAll = group.length === this.trials.script.pieces.length;
    if (isAll && step.judgement.keeps !== "nothing") step.judgement = this.whole;
    const found =
      step.judgement.keeps === "unknown" ? await ahead.get(stepKey(step.base, group))?.result : undefined;
    // A counterexample needs the programs' names, and so is found again here.
    if (found && found.keeps !== "nothing") step.judgement = found;
    else if (step.cost) await this.prove(step, isAll ? 1 : 1 / 2, floor);
    const { judgement } = step;
    const isKept = step.cost && (floor ? reaches(judgement, floor) : judgement.keeps !== "nothing");
    this.others = this.others.filter((other) => other.group !== group);
    (isKept ? this.chain : this.others).push(floor && !isKept ? unsettled([group])[0] : step);
    if (!isKept) this.trials.refute(step.base, group, judgement.counterexample?.bits);
  }

  /** Gives the time that is left to what is undecided. */
  private async finish(): Promise<void> {
    const open = this.steps.filter(({ judgement, cost }) => cost && judgement.undecided.length > 0);
    open.sort((x, y) => Number(y.judgement.keeps === "unknown") - Number(x.judgement.keeps === "unknown"));
    const mustAskWhole = Number(this.whole.keeps === "unknown" && this.others.length > 0);
    for (const [index, step] of open.entries())
      await this.prove(step, 1 / (open.length - index + mustAskWhole));
    this.conclude();
    if (this.whole.undecided.length === 0) return;
    const inputs = this.steps.flatMap(({ judgement }) => judgement.counterexample?.bits ?? []);
    this.whole =
      refuteByRuns(this.ends, inputs, this.budget) ??
      (await judge(this.ends, this.whole, this.part(1, "the whole")));
  }

  /** Each rung is transitive. So the whole keeps one that every step keeps, and loses one that just one step loses. */
  private conclude(): void {
    const { steps } = this;
    const isChain = this.others.every(
      ({ base }, index) => index === 0 && base.length === this.applied.length,
    );
    if (steps.length === 0 || !isChain) return;
    for (const rung of RUNGS) {
      const short = steps.filter(({ judgement }) => !reaches(judgement, rung));
      if (short.length === 0) this.whole = settled(this.whole, rung, "equivalent");
      const isRefuted = short.length === 1 && !short[0].judgement.undecided.includes(rung);
      if (isRefuted && rung !== "function") this.whole = settled(this.whole, rung, "different");
    }
    if (steps.length > 1) return;
    // The one edit is the whole, and what is known of either holds for both.
    if (steps[0].judgement.undecided.length > this.whole.undecided.length) steps[0].judgement = this.whole;
    else if (this.whole.keeps === "unknown") this.whole = steps[0].judgement;
  }

  private explain(step: Step): void {
    const { base, group, judgement, cost } = step;
    const { script } = this.trials;
    // Where the number of registers changes, the work differs in harmless places too.
    const hidesBug =
      judgement.keeps === "nothing" &&
      judgement.reason === undefined &&
      cost?.registers === 0 &&
      editedSpans(group, "b", script.changes).length > 1;
    const reorders = judgement.keeps === "steps" && this.trials.cost <= MOST_TO_EXPLAIN;
    if (!hidesBug && !reorders) return;
    const budget = this.part(1 / 4, "explaining the edits");
    unlessExhausted(() => {
      const { pair } = this.comparison(base, group, budget)!;
      step.parting = partingOf(pair, script, { base, group, bits: judgement.counterexample?.bits }, budget);
    });
  }

  /** The step with its cost, and judged as far as runs can. It has no cost if it does not compile. */
  private ran(base: Group, group: Group): Step {
    const budget = this.part(1, "running the edits");
    const comparison = this.comparison(base, group, budget);
    if (comparison === undefined) return { base, group, judgement: UNSETTLED };
    const { first, last, inputs } = this.trials;
    // An input is of most use if the user's own two programs differ on it too.
    const isWanted = (input: string): boolean =>
      first.hasShapeOf(last) && first.differsFrom(last, input, budget);
    const judgement = refuteByRuns(comparison, inputs, budget, { isWanted }) ?? UNSETTLED;
    return { base, group, judgement, cost: costOf(comparison, budget) };
  }

  private async prove(step: Step, share: number, lowest?: Rung): Promise<void> {
    const { steps } = this;
    const done = steps.filter(({ judgement }) => judgement.keeps !== "unknown").length;
    const budget = this.part(share, `edit ${Math.min(done + 1, steps.length)} of ${steps.length}`);
    step.judgement = await judge(
      this.comparison(step.base, step.group, this.budget)!,
      step.judgement,
      budget,
      lowest,
    );
  }

  private comparison(base: Group, group: Group, budget: Budget): Comparison | undefined {
    const before = this.trials.version(base, budget)!;
    const after = this.trials.version([...base, ...group], budget);
    const named = ({ subject }: Version, name: string): Subject =>
      new Subject(name, subject.code, { compiled: subject.compiled, thread: subject.thread(budget) });
    return (
      after && {
        before,
        after,
        pair: new Pair(named(before, "the program without it"), named(after, "the program with it")),
      }
    );
  }

  /** A share of the time that is left, whose progress is shown under a title. */
  private part(share: number, title: string): Budget {
    const { secondsLeft, limits } = this.budget;
    const onProgress = (phase: string): void => this.budget.begin(`${title}: ${phase}`);
    return new Budget({ timeout: share * secondsLeft, limits, onProgress });
  }
}

function unsettled(groups: readonly Group[]): Step[] {
  return groups.map((group) => ({ base: [], group, judgement: UNSETTLED }));
}

export function costOf({ before, after }: Comparison, budget: Budget): Cost {
  const [old, young] = [before, after].map(({ subject }) => {
    const thread = subject.thread(budget);
    return { steps: depth(thread), registers: registerCounts(thread).aux };
  });
  return { steps: young.steps - old.steps, registers: young.registers - old.registers };
}
