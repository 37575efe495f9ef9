// The replies for one run of both threads. Registers go by their shared numbers, and bits are seen through the pairing.

import { mix } from "../../arrays.js";
import type { Thread } from "../../threads/thread.js";

/** The content of a register that the run has not touched, and the wish of a run that is not steered. */
export const EITHER = -1;

export interface Replies {
  /** `wish` is the reply that steering would like. */
  reply(register: number, turn: number, content: number, wish: number): number;
}

/** How often to go over some threads: as often as takes so many `nodes`, within bounds. */
export function affordable(
  { least, most, nodes }: Readonly<Record<"least" | "most" | "nodes", number>>,
  sides: readonly { readonly thread: Thread }[],
): number {
  const size = sides.reduce((sum, { thread }) => sum + thread.actions.length, 0);
  return Math.max(least, Math.min(most, Math.floor(nodes / size)));
}

/** Enough to try every input of a small program. */
const COUNTED_BITS = 10;

/** Real registers, which only leave open what they hold at the start. So the run takes a possible path. */
export class RealReplies implements Replies {
  /** By register. */
  readonly initial: Int8Array;
  /** How many initial contents the run has needed. */
  asked = 0;
  private readonly round: number;

  constructor(round: number, registerCount: number) {
    this.round = round;
    this.initial = new Int8Array(registerCount).fill(EITHER);
  }

  reply(register: number, _turn: number, content: number, wish: number): number {
    if (content !== EITHER) return content;
    if (this.initial[register] === EITHER) {
      this.initial[register] = wish === EITHER ? startingBit(this.round, register, this.asked) : wish;
      this.asked++;
    }
    return this.initial[register];
  }
}

/**
 * Even rounds count through the first bits that a run asks for, and draw the others. Odd rounds also try the
 * inputs that programs treat apart: all 0, all 1, and nearly so.
 */
export function startingBit(round: number, register: number, asked: number): number {
  if (round % 2 === 0 && asked < COUNTED_BITS) return (round >> (asked + 1)) & 1;
  const drawn = mix(mix(round, register), 0);
  if (round % 4 !== 3) return drawn & 1;
  return ((round >> 2) & 1) ^ (round > 7 && drawn % 8 === 0 ? 1 : 0);
}

/** Any reply to any action, as the paper allows. The kth action on a register gets the same on both sides. */
export class FreeReplies implements Replies {
  /** The replies that steering chose, by the hash of a register and a turn. */
  private readonly chosen = new Map<number, number>();
  private readonly round: number;
  private readonly isConstant: (register: number) => boolean;

  constructor(round: number, isConstant: FreeReplies["isConstant"]) {
    this.round = round;
    this.isConstant = isConstant;
  }

  reply(register: number, turn: number, content: number, wish: number): number {
    const { round, chosen } = this;
    if (content !== EITHER && this.isConstant(register)) return content;
    // Four rounds share a hash and invert it at different turns, so any two neighbours get all four replies.
    const key = mix(mix(round >> 2, register), turn) ^ ((round >> (turn & 1)) & 1);
    if (wish !== EITHER && !chosen.has(key)) chosen.set(key, wish);
    return (chosen.size > 0 ? chosen.get(key) : undefined) ?? key & 1;
  }
}
