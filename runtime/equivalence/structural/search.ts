// The complete search for a witness of ≅sa.
//
// Refinement comes first, and settles most programs. What it leaves open is searched by backtracking, and each
// renaming that remains is put to the exact comparison. Three aids may cut that short: a guess at the rest, a
// symmetry between two choices, and a look ahead. Each is rationed by the effort that the search itself has spent.

import type { Budget } from "../../../lang/limits/budget.js";
import { targetOf, type Image, type Renaming } from "../renaming.js";
import { compareTransposed } from "../transposition/compare.js";
import { Backtracking, type Level } from "./backtracking.js";
import { completion } from "./completion.js";
import { BackOff, Effort } from "./effort.js";
import { orientFreeExchanges } from "./free-exchange.js";
import { isLarge, lookAhead, splitBy, type Sighting } from "./lookahead.js";
import type { Matching } from "./matching.js";
import { Refiner } from "./refine.js";
import type { Setback } from "./setbacks.js";
import { Symmetries } from "./symmetries.js";
import { SymmetrySearch } from "./symmetry-search.js";

/** A chain of n copies takes n / 2 rounds of refinement, though a guess is right unless it has been reordered. */
const ROUNDS_BEFORE_A_GUESS = 4;
/** A search for a symmetry may spend this many passes, and a little of the failure that it could save repeating. */
const PASSES_FOR_A_SYMMETRY = 16;
/** In passes. */
const LONG_DESCENT = 32;
/** Looking ahead may cost this much of what went into dismissing choices one by one, which it could have saved. */
const LOOKAHEAD_SHARE = 1 / 2;
/** The part of all effort, spent or saved by symmetries, that may go to searches for a symmetry that find none. */
const FRUITLESS_SHARE = 1 / 8;

export interface Witness {
  readonly renaming: Renaming;
  readonly transposed: boolean;
}

/** The last renaming that the exact comparison refused, and a node near the difference. */
export interface NearMiss {
  readonly renaming: Renaming;
  readonly suspect: number;
}

/** What the search did, for reports and for tests. */
export interface SearchCounts {
  readonly choices: number;
  readonly comparisons: number;
  readonly symmetries: number;
  /** In passes over both threads. */
  readonly effort: number;
}

export class Search extends Backtracking<Witness> {
  nearMiss: NearMiss | undefined;
  private comparisons = 0;
  private readonly guesses: BackOff;
  /** The second side against itself, as of one level. */
  private mirror: { readonly level: Level; readonly matching: Matching } | undefined;
  private fruitlessEffort = 0;
  private savedEffort = 0;
  private lookahead: Generator<void, Sighting | undefined> | undefined;
  private lookaheadEffort = 0;
  /** How far the last look ahead had to go. */
  private rounds = 2;
  private sighting: Sighting | undefined;

  constructor(matching: Matching, budget: Budget) {
    const [a, b] = matching.sides;
    const effort = new Effort(budget, a.thread.root);
    super(matching, { effort, refiner: new Refiner(effort), symmetries: new Symmetries(b.cells.length) });
    this.guesses = new BackOff(effort);
  }

  get counts(): SearchCounts {
    const { effort, symmetries } = this.workings;
    const { choices, comparisons } = this;
    return { choices, comparisons, symmetries: symmetries.count, effort: effort.spent / effort.pass };
  }

  /** A witness, or undefined when there is none. */
  find(): Witness | undefined {
    const { matching } = this;
    const { refiner, effort } = this.workings;
    const { budget } = effort;
    budget.begin("telling the registers apart");
    if (!refiner.refineByLanes(matching) || !refiner.refine(matching, 1)) return undefined;
    orientFreeExchanges(matching, budget);
    if (!refiner.refine(matching, ROUNDS_BEFORE_A_GUESS)) return undefined;
    if (!matching.isComplete && matching.firstUnweighed < matching.cellCount) {
      const witness = this.tryCompletions();
      if (witness !== undefined) return witness;
      // So early a guess says little about where a difference lies.
      this.nearMiss = undefined;
    }
    refiner.dropGuards(matching);
    for (;;) {
      do {
        if (!refiner.refine(matching)) return undefined;
      } while (orientFreeExchanges(matching, budget) || refiner.learnTurns(matching));
      budget.begin(matching.isComplete ? "comparing the threads" : "searching for a renumbering");
      const witness = this.explore();
      if (witness !== undefined || this.levels.length === 0) return witness;
      // The search was stopped for a sighting, and starts again from finer cells.
      const sighting = this.sighting!;
      this.unwind();
      this.lookahead = this.sighting = undefined;
      this.rounds = sighting.rounds;
      if (!splitBy(sighting, matching)) return undefined;
    }
  }

  protected override visit(): Witness | undefined {
    const level = this.levels.at(-1);
    if (level?.setbacks.deep.some((setback) => this.findSymmetry(level, setback, level.choice))) {
      // It fails without a descent, and is no deep setback.
      level.hasSurvived = false;
      return undefined;
    }
    const { isComplete } = this.matching;
    // Registers that still tie are often interchangeable, so a guess now and then saves the descent.
    if (isComplete || this.guesses.isDue) {
      const witness = this.tryCompletions();
      if (witness !== undefined) return witness;
      this.guesses.record(false);
    }
    if (!isComplete) this.open();
    return undefined;
  }

  protected override goesOn(): boolean {
    return !this.hasSighting();
  }

  protected override isFutile(level: Level, choice: Image): boolean {
    if (super.isFutile(level, choice)) return true;
    const setback = this.hasSighting() ? undefined : level.setbacks.takeShallow();
    const isSymmetric = setback !== undefined && this.findSymmetry(level, setback, choice);
    if (isSymmetric) level.failures.add(choice);
    return isSymmetric;
  }

  /** Looks ahead as far as its share of the effort allows. */
  private hasSighting(): boolean {
    const { effort, refiner } = this.workings;
    if (this.sighting !== undefined) return true;
    // A new start would have to repeat such a descent.
    if (this.levels[0].setbacks.deep[0]?.cost > LONG_DESCENT * effort.pass) return false;
    while (this.lookaheadEffort < LOOKAHEAD_SHARE * this.effortOnDismissals) {
      const before = effort.spent;
      this.lookahead ??= lookAhead(this.matching, this.levels[0].mark, refiner, this.rounds);
      const step = this.lookahead.next();
      this.lookaheadEffort += effort.spent - before;
      if (step.done) return (this.sighting = step.value) !== undefined;
    }
    return false;
  }

  private findSymmetry(level: Level, setback: Setback, choice: Image): boolean {
    const { effort, symmetries } = this.workings;
    if (this.fruitlessEffort > FRUITLESS_SHARE * (effort.spent + this.savedEffort)) return false;
    if (this.mirror?.level !== level) {
      this.mirror = { level, matching: this.matching.copy([1, 1]) };
      this.mirror.matching.restore(level.mark);
    }
    const before = effort.spent;
    const allowance = PASSES_FOR_A_SYMMETRY * effort.pass + (FRUITLESS_SHARE * setback.cost) / 4;
    const symmetry = new SymmetrySearch(this.mirror.matching, this.workings).find(
      setback.choice,
      choice,
      allowance,
    );
    if (isLarge(this.mirror.matching, this.mirror.matching.sides[0].cells[targetOf(choice)]))
      this.effortOnDismissals += effort.spent - before;
    if (symmetry === undefined) {
      this.fruitlessEffort += effort.spent - before;
      return false;
    }
    this.savedEffort += setback.cost;
    if (symmetries.moveCount < effort.budget.limits.states)
      symmetries.add(symmetry, this.matching.sides[1].registers);
    return true;
  }

  private tryCompletions(): Witness | undefined {
    const { matching } = this;
    const { effort } = this.workings;
    const [a, b] = matching.sides;
    const renamings = [completion(matching, true)];
    if (!matching.isComplete && this.levels.length === 0) {
      const inOrder = completion(matching, false);
      if (inOrder.some((image, symbol) => image !== renamings[0][symbol])) renamings.push(inOrder);
    }
    for (const renaming of renamings) {
      this.comparisons++;
      effort.spend(effort.pass);
      const comparison = compareTransposed(a.thread, b.thread, renaming, effort.budget);
      if (comparison.equal) return { renaming, transposed: !comparison.identical };
      this.nearMiss = { renaming, suspect: comparison.suspect };
    }
    return undefined;
  }
}
