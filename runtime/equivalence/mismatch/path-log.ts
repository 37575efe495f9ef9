// One thread's side of a run in which the kth action on a register gets the same reply on both sides.
//
// If the pairing were a witness, both sides would do the same on each register. An event is a position
// on the path, and a register is known by a number that both sides share.

import { GET, IN, methodOf, symbolOf } from "../../alphabet.js";
import { IntList, mix } from "../../arrays.js";
import type { NodeId, SymbolId } from "../../ids.js";
import { exchangeOf, renamedAction, targetOf, type Renaming } from "../renaming.js";
import { FIRST_ACTION_NODE } from "../../threads/thread.js";
import type { Branching } from "../../threads/branching.js";

export const NO_EVENT = -1;
/** An explanation compares no more of the conditions and operands that lead to an action. */
const MOST_DECIDERS = 24;
const FARTHEST_DECIDER = 10_000;

export interface Replies {
  readonly round: number;
  /** The replies that steering chose, by the hash of a register and a count. */
  readonly fixed: Map<number, number>;
  readonly constantInputs: boolean;
}

/** Which of two branches a run must take: positive for the first, negative for the second, or 0 for either. */
export type Steering = (yes: NodeId, no: NodeId) => number;

export class PathLog {
  readonly side: 0 | 1;
  readonly branching: Branching;
  leaf = 0;
  /** To the shared numbers. */
  private readonly registers: Renaming;
  /** By event. */
  private readonly nodes: IntList;
  private readonly turns: IntList;
  /** The actions, renamed. */
  private readonly letters: IntList;
  /** By register, how many events it has, and where they start in `byRegister`. */
  private readonly counts: Int32Array;
  private readonly starts: Int32Array;
  private readonly byRegister: Int32Array;

  constructor(side: 0 | 1, branching: Branching, registers: Renaming, registerCount: number) {
    this.side = side;
    this.branching = branching;
    this.registers = registers;
    this.counts = new Int32Array(registerCount);
    this.starts = new Int32Array(registerCount);
    this.byRegister = new Int32Array(branching.heights[branching.thread.root]);
    [this.nodes, this.turns, this.letters] = [0, 1, 2].map(() => new IntList(this.byRegister.length + 1));
  }

  get length(): number {
    return this.nodes.length;
  }

  run({ round, fixed, constantInputs }: Replies, steering?: Steering): void {
    const { actions, onTrue, onFalse, root, alphabet } = this.branching.thread;
    const { nodes, turns, letters, counts, registers } = this;
    nodes.length = turns.length = letters.length = 0;
    counts.fill(0);
    let node = root;
    while (node >= FIRST_ACTION_NODE) {
      const symbol = symbolOf(actions[node]);
      const flip = exchangeOf(registers[symbol]);
      const register = targetOf(registers[symbol]);
      const turn = counts[register]++;
      nodes.push(node);
      turns.push(turn);
      letters.push(renamedAction(actions[node], registers[symbol]));
      const yes = onTrue[node];
      const no = onFalse[node];
      node = no;
      if (yes === no) continue;
      const asked = constantInputs && alphabet.kinds[symbol] === IN ? 0 : turn;
      // Four rounds share a hash and invert it at different turns, so any two neighbours get all four replies.
      const key = mix(mix(round >> 2, register), asked) ^ ((round >> (asked & 1)) & 1);
      const wish = steering === undefined ? 0 : steering(yes, no);
      if (wish !== 0 && !fixed.has(key)) fixed.set(key, (wish > 0 ? 1 : 0) ^ flip);
      if ((((fixed.size > 0 ? fixed.get(key) : undefined) ?? key & 1) ^ flip) === 1) node = yes;
    }
    this.leaf = node;
    this.index();
  }

  node(event: number): NodeId {
    return event < this.length ? this.nodes.items[event] : this.leaf;
  }

  register(event: number): number {
    return symbolOf(this.letters.items[event]);
  }

  registerOf(symbol: SymbolId): number {
    return targetOf(this.registers[symbol]);
  }

  /** How many events the same register had before. */
  turn(event: number): number {
    return this.turns.items[event];
  }

  /** With the pairing's exchange applied. */
  method(event: number): number {
    return methodOf(this.letters.items[event]);
  }

  isWrite(event: number): boolean {
    return event !== NO_EVENT && this.method(event) !== GET;
  }

  count(register: number): number {
    return this.counts[register];
  }

  eventOn(register: number, turn: number): number {
    return turn >= 0 && turn < this.counts[register]
      ? this.byRegister[this.starts[register] + turn]
      : NO_EVENT;
  }

  /** The event here that has the register and turn of an event of the other side. */
  opposite(other: PathLog, event: number): number {
    return this.eventOn(other.register(event), other.turn(event));
  }

  isMatched(event: number, other: PathLog): boolean {
    const opposite = other.opposite(this, event);
    return opposite !== NO_EVENT && other.method(opposite) === this.method(event);
  }

  firstUnmatched(other: PathLog): number {
    for (let event = 0; event < this.length; event++) if (!this.isMatched(event, other)) return event;
    return NO_EVENT;
  }

  /** Whether the branches of `earlier` have not yet met again at `event`, which may be `length` for the end. */
  decides(earlier: number, event: number): boolean {
    const { joins, thread } = this.branching;
    const node = this.node(earlier);
    if (earlier >= event || thread.onTrue[node] === thread.onFalse[node]) return false;
    return joins[node] < Math.max(this.node(event), FIRST_ACTION_NODE);
  }

  /** The operands and conditions that led to an event, nearest first. */
  deciders(event: number): number[] {
    const deciders: number[] = [];
    const earliest = Math.max(0, event - FARTHEST_DECIDER);
    for (let earlier = event - 1; earlier >= earliest && deciders.length < MOST_DECIDERS; earlier--) {
      if (this.decides(earlier, event)) deciders.push(earlier);
    }
    return deciders;
  }

  /** The event itself if it writes, or else the next write if the event is one of its operands. */
  assignmentOf(event: number): number {
    let write = event;
    while (write < this.length && !this.isWrite(write)) write++;
    return write < this.length && (write === event || this.decides(event, write)) ? write : NO_EVENT;
  }

  /** The write that last set the register of an event. */
  lastWriteBefore(event: number): number {
    for (let turn = this.turn(event) - 1; turn >= 0; turn--) {
      const earlier = this.eventOn(this.register(event), turn);
      if (this.isWrite(earlier)) return earlier;
    }
    return NO_EVENT;
  }

  private index(): void {
    const { counts, starts, byRegister } = this;
    for (let register = 1; register < counts.length; register++)
      starts[register] = starts[register - 1] + counts[register - 1];
    for (let event = 0; event < this.length; event++)
      byRegister[starts[this.register(event)] + this.turn(event)] = event;
  }
}
