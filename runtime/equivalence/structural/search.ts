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
import { lookAhead, splitBy, type Sighting } from "./lookahead.js";
import type { Matching } from "./matching.js";
import { Refiner } from "./refine.js";
import { Symmetries } from "./symmetries.js";
import { SymmetrySearch } from "./symmetry-search.js";

/** A search for a symmetry may spend this many passes more than the failure that it could save repeating. */
const PASSES_FOR_A_SYMMETRY = 16;
/** The parts of all effort that may go to looking ahead, and to searches for a symmetry that find none. */
const LOOKAHEAD_SHARE = 1 / 2;
const FRUITLESS_SHARE = 1 / 4;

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

/** A failed choice that would be worth not repeating. */
interface Setback {
  readonly choice: Image;
  readonly cost: number;
}

/** Of one level: its costliest and its latest setback, and the cost of the cheap failures since. */
interface Setbacks {
  worst?: Setback;
  latest?: Setback;
  cheapCost: number;
}

export class Search extends Backtracking<Witness> {
  nearMiss: NearMiss | undefined;
  private comparisons = 0;
  private readonly guesses: BackOff;
  private readonly setbacks = new WeakMap<Level, Setbacks>();
  /** The second side against itself, as of one level. */
  private mirror: { readonly level: Level; readonly matching: Matching } | undefined;
  private fruitlessEffort = 0;
  private lookahead: Generator<void, Sighting | undefined> | undefined;
  private lookaheadEffort = 0;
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
    for (;;) {
      do {
        if (!refiner.refine(matching)) return undefined;
      } while (orientFreeExchanges(matching, budget) || refiner.learnTurns(matching));
      budget.begin(matching.isComplete ? "comparing the threads" : "searching for a renumbering");
      const witness = this.explore();
      const { sighting } = this;
      if (sighting === undefined) return witness;
      // Start again from finer cells. The next look ahead waits, so that a search gets twice as long each time.
      this.unwind();
      this.lookahead = this.sighting = undefined;
      this.lookaheadEffort = effort.spent;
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
    const { effort, refiner } = this.workings;
    const setbacks = this.setbacks.get(level) ?? { cheapCost: 0 };
    this.setbacks.set(level, setbacks);
    const cost = (setbacks.cheapCost += effort.spent - level.spentBefore);
    if (cost >= effort.pass) {
      setbacks.latest = { choice: level.choice, cost };
      if (cost > (setbacks.worst?.cost ?? 0)) setbacks.worst = setbacks.latest;
      setbacks.cheapCost = 0;
    }
    while (this.lookaheadEffort < LOOKAHEAD_SHARE * effort.spent) {
      const before = effort.spent;
      const step = (this.lookahead ??= lookAhead(this.matching, this.levels[0].mark, refiner)).next();
      this.lookaheadEffort += effort.spent - before;
      if (step.done) return (this.sighting = step.value) === undefined;
    }
    return true;
  }

  protected override isFutile(level: Level, choice: Image): boolean {
    if (super.isFutile(level, choice)) return true;
    const { worst, latest } = this.setbacks.get(level)!;
    const isSymmetric =
      this.findSymmetry(level, worst, choice) ||
      (latest !== worst && this.findSymmetry(level, latest, choice));
    if (isSymmetric) level.failures.add(choice);
    return isSymmetric;
  }

  private findSymmetry(level: Level, setback: Setback | undefined, choice: Image): boolean {
    const { effort, symmetries } = this.workings;
    if (setback === undefined || this.fruitlessEffort > FRUITLESS_SHARE * effort.spent) return false;
    if (this.mirror?.level !== level) this.mirror = { level, matching: this.matching.copy([1, 1]) };
    const before = effort.spent;
    const allowance = setback.cost + PASSES_FOR_A_SYMMETRY * effort.pass;
    const symmetry = new SymmetrySearch(this.mirror.matching, this.workings).find(
      setback.choice,
      choice,
      allowance,
    );
    if (symmetry === undefined) this.fruitlessEffort += effort.spent - before;
    else if (symmetries.moveCount < effort.budget.limits.states)
      symmetries.add(symmetry, this.matching.sides[1].registers);
    return symmetry !== undefined;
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
