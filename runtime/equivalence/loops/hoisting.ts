// Decides whether two regular threads have the same paths under some renaming, by coinduction.
//
// A goal is a node of one thread, the leader, and a residual of the other. The leader's action is hoisted out of
// the residual, which leaves one goal for each reply. Each thread leads in goals of its own. For X = a ∘ b ∘ X and
// Y = b ∘ a ∘ Y, X leads in (X, Y), then in (b ∘ X, b ∘ Y), and then in (X, Y) again. When no new goal turns up the
// paths are the same, and an action that cannot be hoisted shows that they are not. The goals are taken breadth
// first, so any such action is met in the end. But new goals may turn up for ever, hence the allowance.
//
// A register gets its partner, and then its exchange, when a goal first needs it. Backtracking tries the others.

import type { Budget } from "../../../lang/limits/budget.js";
import { LimitError } from "../../../lang/limits/limits.js";
import { GET, methodOf, symbolOf } from "../../alphabet.js";
import { IntList } from "../../arrays.js";
import type { ActionId, NodeId, SymbolId } from "../../ids.js";
import { PairTable } from "../../pair-table.js";
import { FIRST_ACTION_NODE, type Thread } from "../../threads/thread.js";
import { emptyRenaming, imageOf, renamedAction, type Renaming } from "../renaming.js";
import { Residuals, type Obstacle } from "./residuals.js";

const OPEN = -1;
/** What a goal costs in time and memory, in nodes. */
const GOAL_WORK = 16;

/** Which registers may be partners. Here the symbols of the second thread go on from those of the first. */
export interface Choices {
  partnersOf(symbol: SymbolId): Iterable<SymbolId>;
  mayExchange(symbol: SymbolId): boolean;
}

/** A goal that failed, in the nodes and symbols of `residuals`. */
export interface Failure {
  /** 0 if the first thread leads, or 1. */
  readonly side: number;
  readonly leader: NodeId;
  /** The leader's node in the goal that left this one. */
  readonly previous?: NodeId;
  readonly follower: NodeId;
  /** What the follower had to do first, unless the leader is a leaf or its register has no partner. */
  readonly wanted?: ActionId;
  readonly obstacle?: Obstacle;
}

interface Level {
  /** Each step makes the next choice, and the last takes it back. */
  readonly choices: Iterator<void>;
  readonly next: number;
  readonly goalCount: number;
}

export class Hoisting {
  readonly residuals: Residuals;
  /** A failure that no choice has come past. */
  furthest: Failure | undefined;
  /** Whether some action was hoisted past another. */
  transposed = false;
  private readonly choices: Choices;
  private readonly budget: Budget;
  /** How many symbols the first thread has, and how many action nodes. */
  private readonly firstSize: number;
  private readonly firstNodes: number;
  /** By symbol. */
  private readonly partners: Int32Array;
  private readonly exchanges: Int8Array;
  /** Pairs of twice the leader plus its side, and the follower. They outlast backtracking, which only shortens the queue. */
  private readonly goals = new PairTable();
  private readonly queue = new IntList();
  /** By goal, its last place in the queue. By place, the leader that left it. */
  private readonly places = new IntList();
  private readonly causes = new IntList();
  private next = 0;
  /** The greatest `next` so far. */
  private reached = 0;

  constructor(a: Thread, b: Thread, choices: Choices, budget: Budget) {
    this.choices = choices;
    this.budget = budget;
    this.firstSize = a.alphabet.size;
    this.firstNodes = a.actions.length - FIRST_ACTION_NODE;
    this.partners = new Int32Array(a.alphabet.size + b.alphabet.size).fill(OPEN);
    this.exchanges = new Int8Array(this.partners.length).fill(OPEN);
    this.residuals = new Residuals(budget);
    const [x, y] = [this.residuals.load(a, 0), this.residuals.load(b, this.firstSize)];
    this.require(0, x, y, OPEN);
    this.require(1, y, x, OPEN);
  }

  /**
   * `allowance` bounds the work between two choices, and "unsettled" means that no renaming was proved but
   * some was given up. After `mostFailures` it is "stopped". Call it once.
   */
  search(allowance: number, mostFailures = Infinity): Renaming | "different" | "unsettled" | "stopped" {
    const levels: Level[] = [];
    let result: "different" | "unsettled" = "different";
    for (let failures = 0; failures < mostFailures;) {
      const stop = this.advance(allowance);
      if (stop === "closed") return this.renaming();
      if (stop === "given up") result = "unsettled";
      if (typeof stop === "string") failures++;
      else levels.push({ choices: stop, next: this.next, goalCount: this.queue.length });
      while (levels.at(-1)?.choices.next().done) levels.pop();
      const level = levels.at(-1);
      if (level === undefined) return result;
      this.next = level.next;
      this.queue.length = this.causes.length = level.goalCount;
    }
    return "stopped";
  }

  /** Where the leader stood at the furthest failure, as an action node of its own thread. */
  get hardest(): { side: number; node: NodeId } | undefined {
    if (this.furthest === undefined) return undefined;
    const { side, leader, previous } = this.furthest;
    const node = leader < FIRST_ACTION_NODE ? previous : leader;
    return node === undefined ? undefined : { side, node: node - side * this.firstNodes };
  }

  /** Meets goals until there is a reason to stop, or a choice to make. */
  private advance(allowance: number): "closed" | "failed" | "given up" | Iterator<void> {
    const { residuals, goals, queue, partners, exchanges } = this;
    const limit = residuals.work + GOAL_WORK * this.next + allowance;
    for (; this.next < queue.length; this.next++) {
      if (this.next > this.reached) [this.reached, this.furthest] = [this.next, undefined];
      if (residuals.work + GOAL_WORK * this.next > limit) return "given up";
      const goal = queue.items[this.next];
      const [side, leader, follower] = [
        goals.firsts.items[goal] & 1,
        goals.firsts.items[goal] >> 1,
        goals.seconds.items[goal],
      ];
      if (leader < FIRST_ACTION_NODE) {
        if (leader === follower) continue;
        return this.fail({ side, leader, follower });
      }
      const action = residuals.actions.items[leader];
      const symbol = symbolOf(action);
      if (partners[symbol] === OPEN) return this.choosePartner(symbol, { side, leader, follower });
      const isOpen = exchanges[symbol] === OPEN;
      if (isOpen && methodOf(action) !== GET) return this.chooseExchange(symbol);
      const exchange = isOpen ? 0 : exchanges[symbol];
      const wanted = renamedAction(action, imageOf(partners[symbol], exchange));
      const rests = residuals.hoist(follower, wanted);
      if ("kind" in rests) return this.fail({ side, leader, follower, wanted, obstacle: rests });
      const [yes, no] = [residuals.onTrue.items[leader], residuals.onFalse.items[leader]];
      // A read whose reply is ignored leaves the same goals either way, so it would only double the search.
      if (isOpen && yes !== no && rests[0] !== rests[1]) return this.chooseExchange(symbol);
      this.require(side, yes, rests[1 ^ exchange], leader);
      this.require(side, no, rests[exchange], leader);
    }
    return "closed";
  }

  private *choosePartner(symbol: SymbolId, goal: Failure): Iterator<void> {
    const { partners } = this;
    let partner = this.nextPartner(symbol, goal, OPEN);
    if (partner === OPEN) this.fail(goal);
    for (; partner !== OPEN; partner = this.nextPartner(symbol, goal, partner)) {
      [partners[symbol], partners[partner]] = [partner, symbol];
      yield;
      partners[symbol] = partners[partner] = OPEN;
    }
  }

  /** The candidate after `last`. They are listed anew, since a list for each of k like registers would take k² space. */
  private nextPartner(symbol: SymbolId, { leader, follower }: Failure, last: SymbolId): SymbolId {
    const { partners, residuals } = this;
    let unfit: Uint8Array | undefined;
    let isPast = last === OPEN;
    for (const other of this.choices.partnersOf(symbol)) {
      this.budget.tick();
      if (isPast && partners[other] === OPEN) {
        // The first is often right, and hoisting tries one candidate for less than it costs to sift them all.
        if (last === OPEN) return other;
        const isRead = methodOf(residuals.actions.items[leader]) === GET;
        unfit ??= residuals.unfitRegisters(follower, isRead, partners.length);
        if (unfit[other] === 0) return other;
      }
      isPast ||= other === last;
    }
    return OPEN;
  }

  private *chooseExchange(symbol: SymbolId): Iterator<void> {
    const { exchanges } = this;
    const partner = this.partners[symbol];
    for (const exchange of this.choices.mayExchange(symbol) ? [0, 1] : [0]) {
      exchanges[symbol] = exchanges[partner] = exchange;
      yield;
    }
    exchanges[symbol] = exchanges[partner] = OPEN;
  }

  private require(side: number, leader: NodeId, follower: NodeId, cause: NodeId): void {
    const { goals, places, queue, budget } = this;
    const goal = goals.intern(2 * leader + side, follower);
    if (goal === places.length) places.push(queue.length);
    if (places.items[goal] < queue.length && queue.items[places.items[goal]] === goal) return;
    if (goals.size > 2 * budget.limits.states) throw new LimitError("states", budget.limits);
    places.items[goal] = queue.length;
    queue.push(goal);
    this.causes.push(cause);
  }

  /** Of two choices that fail at one goal, the one that only a loop stands in the way of says more. */
  private fail(failure: Failure): "failed" {
    const isTelling = ({ obstacle }: Failure): boolean =>
      obstacle?.kind === "loop" && obstacle.later !== undefined;
    if (this.next === this.reached && (!this.furthest || (isTelling(failure) && !isTelling(this.furthest)))) {
      const cause = this.causes.items[this.next];
      this.furthest = { ...failure, previous: cause === OPEN ? undefined : cause };
    }
    return "failed";
  }

  private renaming(): Renaming {
    const { partners, exchanges, firstSize, goals, residuals } = this;
    const renaming = emptyRenaming(firstSize);
    for (let symbol = 0; symbol < firstSize; symbol++) {
      if (partners[symbol] !== OPEN)
        renaming[symbol] = imageOf(partners[symbol] - firstSize, Math.max(exchanges[symbol], 0));
    }
    this.transposed = this.queue.view().some((goal) => {
      const leader = goals.firsts.items[goal] >> 1;
      const [own, other] = [leader, goals.seconds.items[goal]].map((node) =>
        symbolOf(residuals.actions.items[node]),
      );
      return leader >= FIRST_ACTION_NODE && partners[own] !== other;
    });
    return renaming;
  }
}
