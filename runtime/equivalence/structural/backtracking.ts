// Individualisation and refinement: the tree of choices under a matching, depth first.
//
// A level takes one register of the first side, and tries each partner in its cell or, if it has only one, both
// ways to exchange it. Refinement after a choice either refutes it or leaves fewer possibilities for the next level.

import { LimitError } from "../../../lang/limits/limits.js";
import type { SymbolId } from "../../ids.js";
import { imageOf, type Image } from "../renaming.js";
import { namesakeOf } from "./completion.js";
import type { Effort } from "./effort.js";
import type { Mark, Matching } from "./matching.js";
import type { Refiner } from "./refine.js";
import { Setbacks } from "./setbacks.js";
import { Failures, type Symmetries } from "./symmetries.js";

/** What all the searches on two threads share. */
export interface Workings {
  readonly effort: Effort;
  readonly refiner: Refiner;
  readonly symmetries: Symmetries;
}

export interface Level {
  readonly register: SymbolId;
  readonly mark: Mark;
  readonly failures: Failures;
  readonly setbacks: Setbacks;
  /** The choice being explored, the effort spent before it, and whether it has survived refinement. */
  choice: Image;
  spentBefore: number;
  hasSurvived: boolean;
  /** The next is last. Most levels never need a second choice, so the list is made when the first fails. */
  others?: Image[];
}

export abstract class Backtracking<Result> {
  /** How many choices have been tried. */
  choices = 0;
  /** The effort that went into dismissing choices without a descent. */
  protected effortOnDismissals = 0;
  protected readonly matching: Matching;
  protected readonly workings: Workings;
  protected readonly levels: Level[] = [];
  /** The register whose choices last ran out. Asking about it first skips choices that have no bearing on it. */
  private culprit: SymbolId | undefined;
  private listedChoices = 0;

  constructor(matching: Matching, workings: Workings) {
    this.matching = matching;
    this.workings = workings;
  }

  /** Called for each matching that survives refinement. It ends the search with a result, or may `open` a level. */
  protected abstract visit(): Result | undefined;

  /** Asked after each failure. False stops the search. */
  protected abstract goesOn(): boolean;

  /** Whether the choice is sure to fail as well. */
  protected isFutile(level: Level, choice: Image): boolean {
    return level.failures.includes(choice);
  }

  protected explore(): Result | undefined {
    for (;;) {
      const depth = this.levels.length;
      const result = this.visit();
      if (result !== undefined) return result;
      if (this.levels.length > depth && this.survives(this.levels[depth])) continue;
      if (!this.backtrack()) return undefined;
    }
  }

  /** By default it asks about a register with the fewest choices, and tries its namesake first. */
  protected open(register = this.mostConstrained(), partner = namesakeOf(this.matching, register)): void {
    const { matching, workings } = this;
    const [a, b] = matching.sides;
    this.levels.push({
      register,
      mark: matching.mark(),
      failures: new Failures(workings.symmetries, b, matching.sizeOf(a.cells[register]) === 1),
      setbacks: new Setbacks(workings.effort.pass),
      choice: imageOf(partner ?? b.order[a.places[register]]),
      spentBefore: 0,
      hasSurvived: false,
    });
  }

  /** Takes back all choices, after the search was stopped. */
  protected unwind(): void {
    this.matching.restore(this.levels[0].mark);
    this.levels.length = this.listedChoices = 0;
  }

  private mostConstrained(): SymbolId {
    const { matching, culprit } = this;
    const { cells, order } = matching.sides[0];
    if (culprit !== undefined && matching.isOpen(cells[culprit])) return culprit;
    let best = matching.firstOpenCell;
    for (let cell = best + 1; cell < matching.cellCount && matching.sizeOf(best) > 2; cell++)
      if (matching.isOpen(cell) && matching.sizeOf(cell) < matching.sizeOf(best)) best = cell;
    return order[matching.starts[best]];
  }

  private survives(level: Level): boolean {
    const { effort, refiner } = this.workings;
    this.choices++;
    level.spentBefore = effort.spent;
    this.matching.choose([imageOf(level.register), level.choice]);
    level.hasSurvived = refiner.refine(this.matching);
    if (!level.hasSurvived) this.effortOnDismissals += effort.spent - level.spentBefore;
    return level.hasSurvived;
  }

  /** Moves on from a failure to the next choice that survives. False if there is none, or the search is stopped. */
  private backtrack(): boolean {
    for (let level = this.levels.at(-1); level !== undefined; level = this.levels.at(-1)) {
      this.matching.restore(level.mark);
      level.failures.add(level.choice);
      level.setbacks.add(level.choice, this.workings.effort.spent - level.spentBefore, level.hasSurvived);
      if (!this.goesOn()) return false;
      const others = (level.others ??= this.choicesFor(level.register));
      let choice = others.pop();
      while (choice !== undefined && this.isFutile(level, choice)) choice = others.pop();
      if (choice === undefined) {
        this.culprit = level.register;
        this.listedChoices -= this.matching.sizeOf(this.matching.sides[0].cells[level.register]);
        this.levels.pop();
        continue;
      }
      level.choice = choice;
      if (this.survives(level)) return true;
    }
    return false;
  }

  private choicesFor(register: SymbolId): Image[] {
    const { matching } = this;
    const { limits } = this.workings.effort.budget;
    const partners = matching.membersOf(matching.sides[0].cells[register], matching.sides[1]);
    this.listedChoices += partners.length;
    if (this.listedChoices > limits.states) throw new LimitError("states", limits);
    return partners.length === 1 ? [imageOf(partners[0], 1)] : Array.from(partners, (one) => imageOf(one));
  }
}
