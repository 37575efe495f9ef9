// Searches for a renaming under which two threads take the same steps, by counterexample-guided refinement.
//
// Runs colour the registers, the colours suggest a renaming, and the miter under it either has no run that
// parts, or gives a start that does. That start is run too. It refutes the relation, or splits a colour, or
// shows that the miter was too cautious and needs a larger allowance.
//
// So nothing is ever retracted, unless a run reads an unwritten register. That run depends on the register's
// partner, and each possible partner is tried in turn.

import type { Budget } from "../../../lang/limits/budget.js";
import { LimitError } from "../../../lang/limits/limits.js";
import { AUX, IN } from "../../alphabet.js";
import type { SearchOptions } from "../../function/search/search.js";
import type { SymbolId } from "../../ids.js";
import type { Thread } from "../../threads/thread.js";
import {
  emptyRenaming,
  exchangeOf,
  imageOf,
  NO_IMAGE,
  targetOf,
  type Image,
  type Renaming,
} from "../renaming.js";
import { BlockStore } from "../transposition/store.js";
import { guessRenaming } from "./guess.js";
import type { Allowance } from "./miter.js";
import { partingStarts, type Loaded } from "./parting.js";
import { furtherStart, NO_REGISTER, Observer, RANDOM_STARTS, type Start } from "./runs.js";
import { contradict, estimate, hashOfAllRuns, type Estimate } from "./unwritten.js";

const NO_LAG: Allowance = { reads: 0, moves: 0, passes: 8 };

function widened({ reads, moves, passes }: Allowance): Allowance {
  return { reads: Math.max(3, Math.ceil(1.5 * reads)), moves: Math.max(256, 8 * moves), passes: 2 * passes };
}

/** The steps to spend on trying every content of the unwritten registers, for one start. */
const ALL_RUNS_EFFORT = 5e7;
const MOST_RUNS = 4096;
/** The further random runs for each pass of an allowance, and the most steps for them. */
const RUNS_FOR_A_PASS = 8;
const STEPS_FOR_A_PASS = 300_000;

type Observers = readonly [Observer, Observer];

/** A register of the first thread that a run reads unwritten, and the images not yet tried. The next is last. */
interface Choice {
  readonly register: SymbolId;
  readonly images: Image[];
}

/** The shared numbering has the symbols of `b`, and after them those of `a`, for registers without a partner. */
export class StepsSearch {
  /** The start of the last run that ruled something out. */
  private refutation: Start = RANDOM_STARTS[0];
  private readonly a: Thread;
  private readonly b: Thread;
  private readonly options: SearchOptions;
  private readonly starts = [...RANDOM_STARTS];
  private furtherCount = 0;
  /** The images of the ports of `a`, and of the registers that have been chosen for. */
  private known: Renaming;

  constructor(a: Thread, b: Thread, options: SearchOptions) {
    this.a = a;
    this.b = b;
    this.options = options;
    this.known = this.ports();
  }

  /** After a refutation, the i of each `in:i` that holds 1 in it. */
  get failingInput(): number[] {
    const sources = this.sources();
    const ones = [this.a, this.b].flatMap(({ alphabet: { kinds, numbers } }, side) =>
      Array.from(sources[side].keys())
        .filter((symbol) => kinds[symbol] === IN && this.refutation(targetOf(sources[side][symbol])) === 1)
        .map((symbol) => numbers[symbol]),
    );
    return [...new Set(ones)];
  }

  /** Most pairs that differ do so on any input. */
  isRefutedAtOnce(budget: Budget): boolean {
    return !this.observe(this.newObservers(), this.starts[0], budget);
  }

  /** A renaming of the registers that have partners, or undefined if there is none. */
  async find(budget: Budget, mostTrials = Infinity): Promise<Renaming | undefined> {
    const choices: Choice[] = [];
    let trials = 0;
    this.known = this.ports();
    do {
      if (++trials > mostTrials) throw new LimitError("steps", budget.limits);
      const outcome = await this.refine(choices.length === 0, budget);
      if (outcome === undefined) continue;
      if (outcome instanceof Int32Array) return outcome;
      if (choices.length === 0) {
        const guessed = await this.tryByFlow(budget);
        if (guessed !== undefined || this.differOnAllRuns(budget)) return guessed;
      }
      choices.push(outcome);
    } while (this.advance(choices));
    return undefined;
  }

  /** The flow of data usually tells the partners of all the unwritten registers, which spares a choice for each. */
  private async tryByFlow(budget: Budget): Promise<Renaming | undefined> {
    const guess = guessRenaming(this.newObservers(), this.known, budget);
    for (const symbol of this.estimates(this.refutation, budget)[0].unwritten)
      this.known[symbol] = guess[symbol];
    const outcome = await this.refine(false, budget);
    this.known = this.ports();
    return outcome instanceof Int32Array ? outcome : undefined;
  }

  /** Trying the 2^n contents of n unwritten registers may spare trying their n! matchings. */
  private differOnAllRuns(budget: Budget): boolean {
    const { a, b } = this;
    const sources = this.sources();
    const mostRuns = Math.min(MOST_RUNS, ALL_RUNS_EFFORT / (a.root + b.root));
    for (const start of this.starts) {
      const [own, other] = [a, b].map((thread, side) =>
        hashOfAllRuns(thread, sources[side], start, mostRuns, budget),
      );
      this.refutation = start;
      if (own !== other || own === undefined) return own !== other;
    }
    return false;
  }

  /** Moves to the next choice. False when none is left. */
  private advance(choices: Choice[]): boolean {
    for (let choice = choices.at(-1); choice !== undefined; choice = choices.at(-1)) {
      this.known[choice.register] = choice.images.pop() ?? NO_IMAGE;
      if (this.known[choice.register] !== NO_IMAGE) return true;
      choices.pop();
    }
    return false;
  }

  /** A witness that extends what is known, or a choice that must be made first, or undefined if there is none. */
  private async refine(isFirst: boolean, budget: Budget): Promise<Renaming | Choice | undefined> {
    budget.begin("running both threads");
    const observers = this.newObservers();
    let choice: Choice | undefined;
    for (const start of this.starts) {
      if (!this.observe(observers, start, budget)) return undefined;
      if (observers[0].unwritten === NO_REGISTER) continue;
      const needed = this.choiceFor(observers, start, budget);
      if (needed === undefined || !isFirst) return needed;
      // Before the first choice, the other runs may still spare the whole search.
      choice ??= needed;
    }
    if (choice !== undefined) return choice;
    let renaming = guessRenaming(observers, this.known, budget);
    for (let allowance = NO_LAG; ;) {
      const starts = await partingStarts(
        this.loadedUnder(renaming, budget),
        allowance,
        this.starts,
        budget,
        this.options,
      );
      if (starts.length === 0)
        return renaming.map((image) => (targetOf(image) < this.b.alphabet.size ? image : NO_IMAGE));
      for (const start of [...starts, ...this.furtherStarts(allowance)]) {
        if (!this.starts.includes(start)) this.starts.push(start);
        if (!this.observe(observers, start, budget)) return undefined;
        if (observers[0].unwritten !== NO_REGISTER) return this.choiceFor(observers, start, budget);
      }
      if (keepsColours(renaming, observers)) allowance = widened(allowance);
      else renaming = guessRenaming(observers, this.known, budget);
    }
  }

  /** A miter that is too cautious mostly gives starts that refute nothing, so runs get a share of the growing effort. */
  private furtherStarts({ passes }: Allowance): Start[] {
    const due = passes * Math.min(RUNS_FOR_A_PASS, STEPS_FOR_A_PASS / (this.a.root + this.b.root));
    const starts: Start[] = [];
    while (this.furtherCount + 1 <= Math.min(due, MOST_RUNS)) starts.push(furtherStart(this.furtherCount++));
    return starts;
  }

  /** Runs both threads. False if that rules out every renaming that extends what is known. */
  private observe(observers: Observers, start: Start, budget: Budget): boolean {
    for (const observer of observers) observer.observe(start, budget);
    if (observers[0].checksum === observers[1].checksum) return true;
    this.refutation = start;
    return false;
  }

  /** For a run that has just read an unwritten register. Undefined if no partner can help. */
  private choiceFor([a, b]: Observers, start: Start, budget: Budget): Choice | undefined {
    const [own, other] = this.estimates(start, budget);
    this.refutation = start;
    if (contradict(own, other)) return undefined;
    const partners = [...other.unwritten].filter((symbol) => b.colours[symbol] === a.colours[a.unwritten]);
    const images = partners.flatMap((partner) => [imageOf(partner, 0), imageOf(partner, 1)]);
    return { register: a.unwritten, images: images.reverse() };
  }

  private estimates(start: Start, budget: Budget): Estimate[] {
    return this.sources().map((sources, side) =>
      estimate(side === 0 ? this.a : this.b, sources, start, budget),
    );
  }

  private loadedUnder(renaming: Renaming, budget: Budget): Loaded {
    const { a, b } = this;
    budget.begin("comparing the threads");
    const store = new BlockStore(b.alphabet, 2 * (a.root + b.root), budget, a.alphabet.size);
    const total = renaming.map((image, symbol) => (image === NO_IMAGE ? this.spareImage(symbol) : image));
    const roots = [store.load(a, total, 1), store.load(b, undefined, -1)] as const;
    store.measure();
    return { store, roots };
  }

  private newObservers(): Observers {
    const sources = this.sources();
    return [new Observer(this.a, sources[0]), new Observer(this.b, sources[1])];
  }

  /** For each thread, where its ports and its chosen registers are in the shared numbering. */
  private sources(): readonly [Renaming, Renaming] {
    const { size, kinds } = this.b.alphabet;
    const own = emptyRenaming(size).map((none, symbol) => (kinds[symbol] === AUX ? none : imageOf(symbol)));
    for (const image of this.known)
      if (image !== NO_IMAGE && targetOf(image) < size) own[targetOf(image)] = imageOf(targetOf(image));
    return [this.known, own];
  }

  private ports(): Renaming {
    const { alphabet } = this.a;
    return emptyRenaming(alphabet.size).map((none, symbol) => {
      if (alphabet.kinds[symbol] === AUX) return none;
      const namesake = this.b.alphabet.find(alphabet, symbol);
      return namesake === undefined ? this.spareImage(symbol) : imageOf(namesake);
    });
  }

  private spareImage(symbol: SymbolId): Image {
    return imageOf(this.b.alphabet.size + symbol);
  }
}

function keepsColours(renaming: Renaming, [a, b]: Observers): boolean {
  return renaming.every((image, symbol) => {
    if (a.thread.alphabet.kinds[symbol] !== AUX || a.colours[symbol] === 0) return true;
    const partner = targetOf(image);
    const exchange = a.references[symbol] ^ b.references[partner];
    return a.colours[symbol] === b.colours[partner] && exchange === exchangeOf(image);
  });
}
