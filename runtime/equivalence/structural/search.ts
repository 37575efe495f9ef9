// The complete search for a witness of ≅sa.
//
// Where refinement leaves a register without a partner or a reference, each possibility is tried in
// turn, with refinement after it. Every renaming that remains is put to the exact comparison.

import type { Budget } from "../../../lang/limits/budget.js";
import { LimitError } from "../../../lang/limits/limits.js";
import { compareTransposed } from "../transposition/compare.js";
import { completion } from "./completion.js";
import { orientFreeExchanges } from "./free-exchange.js";
import { UNMATCHED, type Matching, type Snapshot } from "./matching.js";
import { Refiner } from "./refine.js";
import { Symmetries } from "./symmetries.js";

/** A failure that took more rounds than this is worth looking for a symmetry to avoid. */
const COSTLY_ROUNDS = 2;
/** The search for a symmetry only saves time, so it may give up. */
const FAILURES_PER_SYMMETRY = 8;

export interface Witness {
  /** By symbol of the first thread, twice its image, plus 1 if it is exchanged. */
  readonly renaming: Int32Array;
  readonly transposed: boolean;
}

/** The last renaming that the exact comparison refused, and a node near the difference. */
export interface NearMiss {
  readonly renaming: Int32Array;
  readonly suspect: number;
}

/** What the search did, for reports and for tests. */
export interface SearchCounts {
  choices: number;
  comparisons: number;
  symmetries: number;
}

/** One open question: the partner of a register or, if it has one, whether they are exchanged. */
interface Level {
  readonly register: number;
  readonly orienting: boolean;
  readonly snapshot: Snapshot;
  /** Literals of the second side: twice the partner, plus its reference when orienting. The next is last. */
  choices: number[];
  readonly failed: number[];
  /** The choice being explored, and the work done before it. */
  current?: { readonly choice: number; readonly work: number };
  costlyFailure?: number;
}

export class Search {
  readonly counts: SearchCounts = { choices: 0, comparisons: 0, symmetries: 0 };
  nearMiss: NearMiss | undefined;
  private readonly matching: Matching;
  private readonly budget: Budget;
  private readonly refiner: Refiner;
  private readonly levels: Level[] = [];
  private readonly symmetries = new Symmetries();
  private failuresLeft = Infinity;
  private savedColours = 0;
  /** The register whose choices last ran out. Asking about it first skips choices that have no bearing on it. */
  private culprit: number | undefined;

  constructor(matching: Matching, budget: Budget) {
    this.matching = matching;
    this.budget = budget;
    this.refiner = new Refiner(matching, budget);
  }

  /** A witness, or undefined when there is none. */
  find(): Witness | undefined {
    const { matching, refiner, budget } = this;
    budget.begin("telling the registers apart");
    if (!matching.matchPorts() || !refiner.refineByLanes() || !refiner.refine(1)) return undefined;
    orientFreeExchanges(matching, budget);
    do {
      if (!refiner.refine()) return undefined;
    } while (orientFreeExchanges(matching, budget) || refiner.learnTurns());
    budget.begin(matching.isComplete ? "comparing the threads" : "searching for a renumbering");
    return this.explore();
  }

  private explore(): Witness | undefined {
    do {
      const depth = this.levels.length;
      // Registers that still tie are often interchangeable, so a guess now and then saves the descent.
      if (this.matching.isComplete || (depth & (depth - 1)) === 0) {
        const witness = this.tryCompletions();
        if (witness !== undefined) return witness;
      }
      if (!this.matching.isComplete) this.openLevel();
    } while (this.advance());
    return undefined;
  }

  private tryCompletions(): Witness | undefined {
    const [a, b] = this.matching.sides;
    const renamings = [completion(this.matching, true)];
    if (this.matching.open[0].length > 0 && this.levels.length === 0) {
      const inOrder = completion(this.matching, false);
      if (inOrder.some((image, symbol) => image !== renamings[0][symbol])) renamings.push(inOrder);
    }
    for (const renaming of renamings) {
      this.counts.comparisons++;
      const comparison = compareTransposed(a.thread, b.thread, renaming, this.budget);
      if (comparison.equal) return { renaming, transposed: !comparison.identical };
      this.nearMiss = { renaming, suspect: comparison.suspect };
    }
    return undefined;
  }

  private openLevel(): void {
    const { matching } = this;
    const [a, b] = matching.sides;
    const register = this.mostConstrained();
    const partner = matching.partners[0][register];
    const orienting = partner !== UNMATCHED;
    const classmates = matching.open[1].filter((symbol) => b.colours[symbol] === a.colours[register]);
    const choices = orienting
      ? [2 * partner + 1, 2 * partner]
      : Array.from(classmates.reverse(), (symbol) => 2 * symbol);
    this.savedColours += matching.open[0].length;
    if (this.savedColours > this.budget.limits.states) throw new LimitError("states", this.budget.limits);
    this.levels.push({ register, orienting, choices, failed: [], snapshot: matching.snapshot() });
  }

  private mostConstrained(): number {
    const { matching, culprit } = this;
    if (culprit !== undefined && !matching.isSettled(culprit)) return culprit;
    let [best, fewest] = [0, Infinity];
    for (const symbol of matching.sides[0].registers) {
      if (matching.isSettled(symbol)) continue;
      const choices = matching.partners[0][symbol] === UNMATCHED ? matching.classSizes[symbol] : 2;
      if (choices < fewest) [best, fewest] = [symbol, choices];
    }
    return best;
  }

  /** Moves to the next choice that survives refinement. False when none is left. */
  private advance(): boolean {
    for (let level = this.levels.at(-1); level !== undefined; level = this.levels.at(-1)) {
      if (level.current !== undefined) {
        if (--this.failuresLeft < 0) return false;
        this.retract(level, level.current);
      }
      const choice = level.choices.pop();
      if (choice === undefined) {
        this.culprit = level.register;
        this.savedColours -= level.snapshot.colours[0].length;
        this.levels.pop();
        continue;
      }
      this.counts.choices++;
      level.current = { choice, work: this.work };
      choose(this.matching, level.register, choice, level.orienting);
      if (this.refiner.refine()) return true;
    }
    return false;
  }

  private get work(): number {
    return this.refiner.rounds + (COSTLY_ROUNDS + 1) * this.counts.comparisons;
  }

  /** Takes back a failed choice, and drops the choices that a symmetry shows would fail alike. */
  private retract(level: Level, { choice, work }: NonNullable<Level["current"]>): void {
    this.matching.restore(level.snapshot);
    level.failed.push(choice);
    if (this.work - work > COSTLY_ROUNDS) level.costlyFailure = choice;
    if (level.costlyFailure === undefined || this.failuresLeft !== Infinity) return;
    do {
      const doomed = this.symmetries.orbitOf(level.failed, this.matching);
      level.choices = level.choices.filter(
        (next) => !doomed.has(next) && (level.orienting || !doomed.has(next ^ 1)),
      );
    } while (
      level.choices.length > 0 &&
      this.findSymmetry(level.costlyFailure, level.choices.at(-1)!, level.orienting)
    );
  }

  private findSymmetry(from: number, to: number, orienting: boolean): boolean {
    const mirror = this.matching.mirror();
    choose(mirror, from >> 1, to ^ (from & 1), orienting);
    const search = new Search(mirror, this.budget);
    search.failuresLeft = FAILURES_PER_SYMMETRY;
    search.refiner.learnTurns();
    const witness = search.refiner.refine() ? search.explore() : undefined;
    if (witness === undefined) return false;
    this.counts.symmetries++;
    this.symmetries.add(witness.renaming, mirror.sides[0].registers);
    return true;
  }
}

function choose(matching: Matching, register: number, choice: number, orienting: boolean): void {
  if (!orienting) return matching.assume(register, choice >> 1);
  matching.sides[0].orient(register, 0);
  matching.sides[1].orient(choice >> 1, choice & 1);
}
