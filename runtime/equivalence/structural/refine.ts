// Colour refinement: splits the cells of a matching by lanes, by runs and by weights, until none finds anything new.
// Each method gives false if what it saw refutes every witness that agrees with the matching.

import { symbolOf } from "../../alphabet.js";
import { IntList, mix } from "../../arrays.js";
import { FIRST_ACTION_NODE, type Thread } from "../../threads/thread.js";
import { checksum, UNORIENTED } from "./colouring.js";
import { BackOff, type Effort } from "./effort.js";
import { Lanes } from "./lanes.js";
import type { Matching, Side } from "./matching.js";
import { narrowed } from "./narrowing.js";
import { BLOCKED, caution, interestOf, newStrategy, run } from "./runs.js";
import { ALL_TURNS, Turns } from "./turns.js";
import { Weigher } from "./weights.js";

/** Passes of 32 runs go on while each halves the registers that tie. */
const MOST_PASSES = 6;
/** Each run tells a register about one bit. */
const RUNS_IN_A_BATCH = 8;
/** What a round of weights costs beside its nodes. */
const ROUND_COST = 8;

/** One refiner serves every matching of the same two threads. */
export class Refiner {
  private readonly effort: Effort;
  private readonly runs: BackOff;
  private readonly weighers = new Map<Thread, Weigher>();
  private turns: Turns[] | undefined;
  /** The registers of the new cells, each followed by its reference. */
  private readonly changed = new IntList();
  private readonly byWeights = { cells: 0, effort: 1 };
  private cellsByLastBatch = 0;
  private salt = 0;
  private batches = 0;

  constructor(effort: Effort) {
    this.effort = effort;
    this.runs = new BackOff(effort);
  }

  /** The cheapest refinement, which settles most programs. It comes before any choice, and is never undone. */
  refineByLanes(matching: Matching): boolean {
    const [a, b] = matching.sides;
    const lanes = new Lanes(a.thread, b.thread);
    for (let pass = 0, ties = Infinity; pass < MOST_PASSES && !matching.isComplete; pass++) {
      const salt = ++this.salt;
      this.effort.spend(this.effort.pass);
      const endAlike = lanes.recolour(a, salt, "all") === lanes.recolour(b, salt, "all");
      if (!endAlike || checksum(a) !== checksum(b) || !matching.splitAll()) return false;
      const tiesBefore = ties;
      ties = 0;
      for (let cell = matching.firstOpenCell; cell < matching.cellCount; cell++)
        if (matching.sizeOf(cell) > 1) ties += matching.sizeOf(cell);
      if (2 * ties >= tiesBefore) break;
    }
    return true;
  }

  /** By runs and weights. A batch of runs costs a whole pass, so it pauses while the weights make cells more cheaply. */
  refine(matching: Matching, mostRounds = Infinity): boolean {
    const { effort, byWeights } = this;
    for (let round = 0; round < mostRounds && !matching.isComplete; round++) {
      const before = matching.cellCount;
      const weightsAreDone = matching.firstUnweighed === before;
      if (this.runs.isDue || (weightsAreDone && this.cellsByLastBatch > 0)) {
        const agree = this.runBatch(matching);
        this.cellsByLastBatch = matching.cellCount - before;
        this.runs.record(!agree || this.cellsByLastBatch / effort.pass > byWeights.cells / byWeights.effort);
        if (!agree) return false;
      }
      if (matching.isComplete || matching.firstUnweighed === matching.cellCount) break;
      const [cellCount, spent] = [matching.cellCount, effort.spent];
      if (!this.weigh(matching)) return false;
      byWeights.cells += matching.cellCount - cellCount;
      byWeights.effort += effort.spent - spent;
      if (matching.cellCount === cellCount && this.cellsByLastBatch === 0) break;
    }
    return true;
  }

  /** One round of weights. It looks only at the blocks in which a register has changed colour since the last. */
  weigh(matching: Matching): boolean {
    const { sides, cellCount, firstUnweighed } = matching;
    if (firstUnweighed === cellCount) return true;
    // A sum of 0 has no slopes, so the new cells draw other colours. Under a witness both sides have the same sum.
    while (!this.observeSlopes(matching, sides[0])) {
      for (let cell = firstUnweighed; cell < cellCount; cell++)
        matching.recolour(cell, mix(matching.colours[cell], 0));
    }
    const hasSlopes = sides.length === 1 || this.observeSlopes(matching, sides[1]);
    matching.firstUnweighed = cellCount;
    return matching.split() && hasSlopes;
  }

  /**
   * Lets the weights see turns, and tells whether they see more than before. How many are known depends on a
   * thread's layout, so a cell takes the fewest that any of its registers has. No choice may be in force.
   */
  learnTurns(matching: Matching): boolean {
    if (matching.isComplete) return false;
    const { sides } = matching;
    const weighers = sides.map(({ thread }) => this.weigherOf(thread));
    const turns = (this.turns ??= weighers.map(({ thread, blocks }) => new Turns(thread, blocks)));
    const known = new Int32Array(matching.cellCount).fill(ALL_TURNS);
    sides.forEach(({ registers, cells }, number) => {
      for (const symbol of registers)
        known[cells[symbol]] = Math.min(known[cells[symbol]], turns[number].known[symbol]);
    });
    let seesMore = false;
    sides.forEach(({ cells }, number) => {
      const { thread, turns: seen } = weighers[number];
      for (let node = FIRST_ACTION_NODE; node <= thread.root; node++) {
        const turn = Math.min(turns[number].least[node], known[cells[symbolOf(thread.actions[node])]]);
        seesMore ||= turn !== seen[node];
        seen[node] = turn;
      }
    });
    this.effort.spend(this.effort.pass);
    if (seesMore) matching.firstUnweighed = 0;
    return seesMore;
  }

  /** Weighs the threads without their guards from here on, if that loses nothing. No choice may be in force. */
  dropGuards(matching: Matching): void {
    const threads = matching.isComplete ? undefined : narrowed(matching);
    if (threads === undefined) return;
    matching.sides.forEach(({ thread }, number) => this.weighers.set(thread, new Weigher(threads[number])));
    this.turns = undefined;
    matching.firstUnweighed = 0;
  }

  /** Observes how the new cells have changed the slopes. False, with nothing observed, if the sum of paths is 0. */
  private observeSlopes(matching: Matching, side: Side): boolean {
    const { starts, ends, parents, cellCount, firstUnweighed } = matching;
    const { order, cells, colours, references } = side;
    const { changed } = this;
    const weigher = this.weigherOf(side.thread);
    let nodes = ROUND_COST;
    changed.length = 0;
    for (let cell = firstUnweighed; cell < cellCount; cell++) {
      for (let place = starts[cell]; place < ends[cell]; place++) {
        nodes += weigher.select(order[place]);
        changed.push(order[place]);
        changed.push(references[order[place]]);
      }
    }
    this.effort.spend(nodes);
    const product = weigher.weigh(side);
    if (product !== 0) weigher.addSlopes(product, 1);
    if (product !== 0 && firstUnweighed > 0) {
      // The old slopes are worked out again under the old colours, so that backtracking has none to restore.
      for (let at = 0; at < changed.length; at += 2) {
        const symbol = changed.items[at];
        let cell = cells[symbol];
        while (cell >= firstUnweighed) cell = parents[cell];
        colours[symbol] = matching.colours[cell];
        if (matching.oriented[cell] === 0) references[symbol] = UNORIENTED;
      }
      weigher.addSlopes(weigher.weigh(side), -1);
      for (let at = 0; at < changed.length; at += 2) {
        const symbol = changed.items[at];
        colours[symbol] = matching.colours[cells[symbol]];
        references[symbol] = changed.items[at + 1];
      }
    }
    weigher.recolour(side, side.observed);
    return product !== 0;
  }

  private weigherOf(thread: Thread): Weigher {
    let weigher = this.weighers.get(thread);
    if (weigher === undefined) this.weighers.set(thread, (weigher = new Weigher(thread)));
    return weigher;
  }

  private runBatch(matching: Matching): boolean {
    const [a, b] = matching.sides;
    let interest = this.interest(matching);
    let agree = true;
    for (let count = 0; agree && count < RUNS_IN_A_BATCH; count++) {
      this.effort.spend(this.effort.pass >> 3);
      const strategy = newStrategy(++this.salt);
      const leaf = run(a, strategy, interest);
      if (leaf === BLOCKED && count === RUNS_IN_A_BATCH / 2) interest = caution(a);
      agree = leaf === BLOCKED || (run(b, strategy) === leaf && checksum(a) === checksum(b));
    }
    return matching.splitAll() && agree;
  }

  /** Leads toward open registers. After the first batch it also aims at one, which may be in a small arm. */
  private interest(matching: Matching): Int32Array {
    const { thread } = matching.sides[0];
    const isOpen = matching.openRegisters();
    let target = this.batches++ === 0 ? 0 : (mix(this.salt, 0) >>> 0) % (thread.root + 1);
    while (target >= FIRST_ACTION_NODE && isOpen[symbolOf(thread.actions[target])] === 0) target--;
    return interestOf(thread, isOpen, target);
  }
}
