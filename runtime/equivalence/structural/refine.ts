// Splits the classes of a matching by lanes, by runs and by weights, until none finds anything new.

import type { Budget } from "../../../lang/limits/budget.js";
import { symbolOf } from "../../alphabet.js";
import { mix } from "../../arrays.js";
import { FIRST_ACTION_NODE } from "../../threads/thread.js";
import { Lanes } from "./lanes.js";
import type { Matching } from "./matching.js";
import { BLOCKED, interestOf, newStrategy, run } from "./runs.js";
import { turnWeighers, Weigher } from "./weights.js";

/** Passes of 32 runs go on while each halves the unmatched registers. */
const MOST_PASSES = 6;
/** Each run tells a register about one bit. */
const RUNS_IN_A_BATCH = 8;
/** Runs that find nothing are tried ever more rarely, down to once in this many rounds. */
const LONGEST_PAUSE = 127;

export class Refiner {
  /** The rounds done so far, as a measure of work. */
  rounds = 0;
  private readonly matching: Matching;
  private readonly budget: Budget;
  private weighers: Weigher[] | undefined;
  private salt = 0;
  private pause = 0;
  private nextRoundWithRuns = 0;

  constructor(matching: Matching, budget: Budget) {
    this.matching = matching;
    this.budget = budget;
  }

  /** The cheapest refinement, which settles most programs. False if no witness agrees with the matching. */
  refineByLanes(): boolean {
    const { matching } = this;
    const lanes = new Lanes(...matching.sides.map(({ thread }) => thread));
    for (let pass = 1, open = Infinity; !matching.isComplete; pass++) {
      const salt = ++this.salt;
      const [own, other] = matching.sides.map((side) => {
        this.budget.tick(side.thread.root);
        return lanes.recolour(side, salt, "all");
      });
      if (own !== other || !matching.classify()) return false;
      if (2 * matching.open[0].length >= open || pass === MOST_PASSES) break;
      open = matching.open[0].length;
    }
    return true;
  }

  /** False if no witness agrees with the matching. */
  refine(mostRounds = Infinity): boolean {
    const { matching } = this;
    if (!matching.classify()) return false;
    for (let round = 0; round < mostRounds && !matching.isComplete; round++) {
      const progress = matching.progress;
      if (this.rounds++ >= this.nextRoundWithRuns) {
        if (!this.runBatch() || !matching.classify()) return false;
        this.pause = matching.progress > progress ? 0 : Math.min(2 * this.pause + 1, LONGEST_PAUSE);
        this.nextRoundWithRuns = this.rounds + this.pause;
      }
      if (!matching.isComplete && !(this.weigh() && matching.classify())) return false;
      if (matching.progress <= progress) break;
    }
    return true;
  }

  /** Lets the weights see turns, and tells whether they see more now. Only before any choice: it is never undone. */
  learnTurns(): boolean {
    if (this.matching.isComplete) return false;
    const before = this.weighers?.[0].letterCount ?? 0;
    this.weighers = turnWeighers(this.matching.sides);
    return this.weighers[0].letterCount > before;
  }

  private weigh(): boolean {
    const salt = ++this.salt;
    this.weighers ??= this.matching.sides.map((side) => new Weigher(side));
    this.budget.tick(4 * this.matching.sides[0].thread.root);
    return this.weighers[0].weigh(salt) === this.weighers[1].weigh(salt);
  }

  private runBatch(): boolean {
    const [a, b] = this.matching.sides;
    const interest = this.interest();
    for (let count = 0; count < RUNS_IN_A_BATCH; count++) {
      this.budget.tick(a.thread.root);
      const strategy = newStrategy(++this.salt);
      const leaf = run(a, strategy, interest);
      if (leaf !== BLOCKED && (run(b, strategy) !== leaf || a.checksum() !== b.checksum())) return false;
    }
    return true;
  }

  /** Leads toward unsettled registers. After the first batch it also aims at one, which may be in a small arm. */
  private interest(): Int32Array {
    const { thread, registers, colours } = this.matching.sides[0];
    const isUnsettled = new Uint8Array(colours.length);
    for (const symbol of registers) isUnsettled[symbol] = this.matching.isSettled(symbol) ? 0 : 1;
    let target = this.rounds === 1 ? 0 : (mix(this.salt, 0) >>> 0) % (thread.root + 1);
    while (target >= FIRST_ACTION_NODE && isUnsettled[symbolOf(thread.actions[target])] === 0) target--;
    return interestOf(thread, isUnsettled, target);
  }
}
