// Runs both threads under one pairing, round after round, and keeps each side's earliest parting.

import type { Budget } from "../../../lang/limits/budget.js";
import { IN } from "../../alphabet.js";
import { mix } from "../../arrays.js";
import { FIRST_ACTION_NODE } from "../../threads/thread.js";
import { STEERING_MARGIN } from "../structural/lanes.js";
import { byAssignment, diagnose } from "./diagnose.js";
import type { Mismatch } from "./mismatch.js";
import { PathLog, type Paired, type Steering } from "./path-log.js";
import { NO_EVENT } from "./path.js";
import { affordable, FreeReplies, RealReplies, type Replies } from "./replies.js";

export interface TestOptions {
  /** Whether each input keeps its reply throughout a run, as under ≅sc. */
  readonly constantInputs: boolean;
  /** An input to try first, `in:1` first. */
  readonly bits?: string;
}

const ROUNDS = {
  /** After a first parting, in case another round shows an earlier one. */
  earliest: { least: 2, most: 64, nodes: 300_000 },
  real: { least: 4, most: 2048, nodes: 1_000_000 },
  free: { least: 40, most: 4000, nodes: 40_000_000 },
};

/** Where one side first has no match. The greater its `rank`, the earlier it is in the thread. */
export interface Parting {
  readonly mismatch: Mismatch;
  /** That side first. */
  readonly logs: readonly PathLog[];
  readonly event: number;
  readonly rank: number;
}

export class Tester {
  /** Whether some real run has differed in a way that no other pairing could mend. */
  isConfirmed = false;
  private readonly sides: readonly Paired[];
  /** A node near the difference: positive in the first thread, negative in the second, or 0. */
  private readonly suspect: number;
  private readonly options: TestOptions;
  private readonly budget: Budget;
  /** The most initial contents that a real run has needed. */
  private mostAsked = 0;

  constructor(sides: readonly Paired[], suspect: number, options: TestOptions, budget: Budget) {
    this.sides = sides;
    this.suspect = suspect;
    this.options = options;
    this.budget = budget;
  }

  /** The earliest of each side that has one. If one `isKnown` already, only an earlier one is of use. */
  partings(replies: "real" | "free", isKnown = false): Parting[] {
    const branchings = this.sides.map(({ branching }) => branching);
    const [enough, most] = [ROUNDS.earliest, ROUNDS[replies]].map((rounds) => affordable(rounds, branchings));
    const earliest: Parting[] = [];
    const isVague = (parting: Parting): boolean => parting.mismatch.kind === "different-action";
    for (let round = 0; round < most; round++) {
      // Two writes of equal bits say little, and another input may tell them apart.
      if ((isKnown || earliest.length > 0) && round >= (earliest.some(isVague) ? 4 * enough : enough)) break;
      if (replies === "real" && round > 2 * 2 ** this.mostAsked + 1) break;
      const logs = replies === "real" ? this.realRuns(round) : this.freeRuns(round, enough);
      this.budget.tick(logs[0].length + logs[1].length + logs[0].paired.symbols.length);
      const events = logs.map((log, index) => log.firstUnmatched(logs[1 - index]));
      const part = events.some((event) => event !== NO_EVENT) || logs[0].end !== logs[1].end;
      if (part && replies === "real") this.isConfirmed ||= logs[0].fingerprint() !== logs[1].fingerprint();
      logs.forEach((log, index) => {
        const [other, event] = [logs[1 - index], events[index]];
        if (event === NO_EVENT) return;
        const [rank, known] = [rankOf(log, event), earliest[index]];
        if (known !== undefined && (rank < known.rank || (rank === known.rank && !isVague(known)))) return;
        earliest[index] = { mismatch: diagnose(log, other, event), logs: [log, other], event, rank };
      });
      if (part && earliest.length === 0)
        earliest[0] = { mismatch: { kind: "different-ending" }, logs, event: logs[0].length, rank: 0 };
    }
    return Object.values(earliest);
  }

  /**
   * The same parting on a real run, if it is one of operands. Registers that hold constants give a real run no
   * cause to part there: the pairing takes other constants for an exchange.
   */
  realised({ mismatch, logs: [{ paired }], rank }: Parting): Parting | undefined {
    for (let round = 0; mismatch.kind === "different-operands" && round < ROUNDS.real.least; round++) {
      const [own, other] = paired === this.sides[0] ? this.realRuns(round) : this.realRuns(round).reverse();
      const event = own.nodes.findIndex((_, at) => own.isWrite(at) && rankOf(own, at) === rank);
      const found = event === NO_EVENT ? undefined : byAssignment(own, other, event, event);
      if (found?.kind === mismatch.kind) return { mismatch: found, logs: [own, other], event, rank };
    }
    return undefined;
  }

  private realRuns(round: number): PathLog[] {
    const replies = new RealReplies(round, this.sides[0].symbols.length);
    const { bits } = this.options;
    for (const { symbols, branching } of round === 0 && bits !== undefined ? this.sides : []) {
      const { kinds, numbers } = branching.thread.alphabet;
      symbols.forEach((symbol, register) => {
        if (kinds[symbol] === IN) replies.initial[register] = bits![numbers[symbol] - 1] === "1" ? 1 : 0;
      });
    }
    // The even rounds are not steered, so that they go through all the inputs of a small program.
    const logs = this.runs(
      replies,
      round % 4 === 1 ? this.plan(2 * (round >> 2) + 1, round >= 16) : undefined,
    );
    this.mostAsked = round === 0 && bits !== undefined ? 1 : Math.max(this.mostAsked, replies.asked);
    return logs;
  }

  private freeRuns(round: number, enough: number): PathLog[] {
    const isInput = (register: number): boolean =>
      this.sides.some(({ symbols, branching }) => branching.thread.alphabet.kinds[symbols[register]] === IN);
    const replies = new FreeReplies(round, this.options.constantInputs ? isInput : () => false);
    return this.runs(replies, this.plan(round, round >= enough));
  }

  /** The side that is steered goes first, and the other gets the replies that it chose. */
  private runs(replies: Replies, { index, steering }: Plan = { index: 0 }): PathLog[] {
    const first = new PathLog(this.sides[index], replies, steering);
    const second = new PathLog(this.sides[1 - index], replies);
    return index === 0 ? [first, second] : [second, first];
  }

  /** Runs take turns: unsteered, as deep as one side goes, toward the suspect, and if they may `roam` toward any node. */
  private plan(round: number, roam: boolean): Plan {
    const { sides, suspect } = this;
    const toward = (index: number, target: number): Plan => {
      const leads = sides[index].branching.leadsTo((node) => node === target);
      return { index, steering: (yes, no) => leads[yes] - leads[no] };
    };
    if (round % 3 === 2 && Math.abs(suspect) >= FIRST_ACTION_NODE)
      return toward(suspect > 0 ? 0 : 1, Math.abs(suspect));
    const index = (round >> 1) & 1;
    const { heights, thread } = sides[index].branching;
    if (roam && round % 3 === 0) return toward(index, (mix(round, 0) >>> 0) % (thread.root + 1));
    if (round % 2 === 0) return { index };
    const deeper: Steering = (yes, no) =>
      Math.abs(heights[yes] - heights[no]) > STEERING_MARGIN ? heights[yes] - heights[no] : 0;
    return { index, steering: deeper };
  }
}

interface Plan {
  readonly index: number;
  readonly steering?: Steering;
}

/** All the events of one assignment rank alike, whichever way its operands went: just above what follows it. */
export function rankOf(log: PathLog, event: number): number {
  const write = log.targetOf(event);
  return write === NO_EVENT ? log.nodes[event] : log.paired.branching.joins[log.nodes[write]] + 0.5;
}
