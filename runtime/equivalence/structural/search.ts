// The complete search for a witness of ≅sa.
//
// Refinement comes first, and settles most programs. What it leaves open is searched by backtracking, and each
// renaming that remains is put to the exact comparison. Three aids may cut that short: a guess at the rest, a
// symmetry between two choices, and a look ahead. Each is rationed by the effort that the search itself has spent.

import type { Budget } from "../../../lang/limits/budget.js";
import type { Image, Renaming } from "../renaming.js";
import { compareTransposed } from "../transposition/compare.js";
import { Backtracking, type Level } from "./backtracking.js";
import { completion } from "./completion.js";
import { BackOff, Effort } from "./effort.js";
import { orientFreeExchanges } from "./free-exchange.js";
import { isLarge, lookAhead, splitBy, type Sighting } from "./lookahead.js";
import type { Matching } from "./matching.js";
import { Refiner } from "./refine.js";
import { Symmetries } from "./symmetries.js";
import { SymmetrySearch } from "./symmetry-search.js";

/** A chain of n copies takes n / 2 rounds of refinement, though a guess is right unless it has been reordered. */
const ROUNDS_BEFORE_A_GUESS = 4;
/** A search for a symmetry may spend this many passes, and a little of the failure that it could save repeating. */
const PASSES_FOR_A_SYMMETRY = 16;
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

/** A failed choice, and the effort that it took. */
interface Setback {
  readonly choice: Image;
  readonly cost: number;
}

/** Of one level: its costliest failure, and the failures since the last search for a symmetry, as the latest of them. */
interface Setbacks {
  worst: Setback;
  recent: Setback;
}

export class Search extends Backtracking<Witness> {
  nearMiss: NearMiss | undefined;
  private comparisons = 0;
  private readonly guesses: BackOff;
  private readonly setbacks = new WeakMap<Level, Setbacks>();
  /** The second side against itself, as of one level. */
  private mirror: { readonly level: Level; readonly matching: Matching } | undefined;
  private fruitlessEffort = 0;
  private savedEffort = 0;
  private lookahead: Generator<void, Sighting | undefined> | undefined;
  private lookaheadEffort = 0;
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
      const { sighting } = this;
      if (witness !== undefined || sighting === undefined) return witness;
      // Start again from finer cells.
      this.unwind();
      this.lookahead = this.sighting = undefined;
      this.rounds = sighting.rounds;
      if (!splitBy(sighting, matching)) return undefined;
    }
  }

  protected override visit(): Witness | undefined {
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

  protected override goesOnAfter(level: Level): boolean {
    const { effort } = this.workings;
    const failure = { choice: level.choice, cost: effort.spent - level.spentBefore };
    const earlier = this.setbacks.get(level);
    this.setbacks.set(level, {
      worst: earlier === undefined || failure.cost > earlier.worst.cost ? failure : earlier.worst,
      recent: { ...failure, cost: failure.cost + (earlier?.recent.cost ?? 0) },
    });
    return !this.hasSighting();
  }

  protected override isFutile(level: Level, choice: Image): boolean {
    if (super.isFutile(level, choice)) return true;
    if (this.hasSighting()) return false;
    const { pass } = this.workings.effort;
    const setbacks = this.setbacks.get(level)!;
    const { worst, recent } = setbacks;
    // Confirming a symmetry costs a pass, so cheap failures must first add up to that.
    if (recent.cost >= pass) setbacks.recent = { ...recent, cost: 0 };
    const suspects = [worst, recent].filter(({ cost }) => cost >= pass);
    if (suspects[0]?.choice === suspects[1]?.choice) suspects.pop();
    const isSymmetric = suspects.some((setback) => this.findSymmetry(level, setback, choice));
    if (isSymmetric) level.failures.add(choice);
    return isSymmetric;
  }

  /** Looks ahead as far as its share of the effort allows. */
  private hasSighting(): boolean {
    const { effort, refiner } = this.workings;
    while (this.sighting === undefined && this.lookaheadEffort < LOOKAHEAD_SHARE * this.effortOnDismissals) {
      const before = effort.spent;
      this.lookahead ??= lookAhead(this.matching, this.levels[0].mark, refiner, this.rounds);
      const step = this.lookahead.next();
      this.lookaheadEffort += effort.spent - before;
      if (step.done) return (this.sighting = step.value) !== undefined;
    }
    return this.sighting !== undefined;
  }

  private findSymmetry(level: Level, setback: Setback, choice: Image): boolean {
    const { effort, symmetries } = this.workings;
    if (this.fruitlessEffort > FRUITLESS_SHARE * (effort.spent + this.savedEffort)) return false;
    if (this.mirror?.level !== level) this.mirror = { level, matching: this.matching.copy([1, 1]) };
    const before = effort.spent;
    const allowance = PASSES_FOR_A_SYMMETRY * effort.pass + (FRUITLESS_SHARE * setback.cost) / 4;
    const symmetry = new SymmetrySearch(this.mirror.matching, this.workings).find(
      setback.choice,
      choice,
      allowance,
    );
    if (isLarge(this.matching, this.matching.sides[0].cells[level.register]))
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
