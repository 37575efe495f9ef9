// One thread's path in a run of both, indexed by register.
//
// If the pairing were a witness, both sides would do the same on each register. So an event is matched if the
// other side does the same at the same turn of the same register. Registers go by numbers that both sides share.

import { AUX, GET, methodOf, symbolOf } from "../../alphabet.js";
import { mix } from "../../arrays.js";
import type { Column, NodeId, SymbolId } from "../../ids.js";
import type { Branching } from "../../threads/branching.js";
import { FIRST_ACTION_NODE, type Thread } from "../../threads/thread.js";
import { exchangeOf, renamedAction, targetOf, type Renaming } from "../renaming.js";
import { NO_EVENT, type Path } from "./path.js";
import { EITHER, type Replies } from "./replies.js";

export const NO_SYMBOL = -1;

/** One side of a pairing. */
export interface Paired {
  readonly side: 0 | 1;
  readonly branching: Branching;
  /** To the shared numbers, and by shared number back to a symbol or NO_SYMBOL. */
  readonly renaming: Renaming;
  readonly symbols: Column<SymbolId>;
  /** Whether each of its auxiliary registers has a partner. */
  readonly isAllPaired: boolean;
}

/** Which of two branches a run should take: positive for the first, negative for the second, or 0 for either. */
export type Steering = (yes: NodeId, no: NodeId) => number;

export class PathLog implements Path {
  readonly paired: Paired;
  readonly side: 0 | 1;
  readonly thread: Thread;
  readonly nodes: Column<NodeId>;
  readonly replies: Uint8Array;
  readonly end: NodeId;
  /** By event, its renamed action, and its turn. */
  private readonly actions: Int32Array;
  private readonly turns: Int32Array;
  /** The events of a register are those of `byRegister` from its start to that of the next. */
  private readonly starts: Int32Array;
  private readonly byRegister: Int32Array;
  private targets: Int32Array | undefined;

  constructor(paired: Paired, source: Replies, steering?: Steering) {
    const { renaming, symbols, branching } = paired;
    const { actions, onTrue, onFalse, root } = branching.thread;
    const [nodes, renamed, turns] = [0, 1, 2].map(() => new Int32Array(branching.heights[root]));
    const replies = new Uint8Array(nodes.length);
    const counts = new Int32Array(symbols.length + 1);
    const contents = new Int8Array(symbols.length).fill(EITHER);
    let node = root;
    let length = 0;
    for (; node >= FIRST_ACTION_NODE; length++) {
      const image = renaming[symbolOf(actions[node])];
      const register = targetOf(image);
      const action = (renamed[length] = renamedAction(actions[node], image));
      const turn = (turns[length] = counts[register]++);
      const yes = onTrue[node];
      const no = onFalse[node];
      const isWrite = methodOf(action) !== GET;
      let reply = isWrite ? (contents[register] = methodOf(action)) : EITHER;
      if (!isWrite || yes !== no) {
        const pull = steering === undefined ? 0 : steering(yes, no);
        const wish = pull === 0 ? EITHER : (pull > 0 ? 1 : 0) ^ exchangeOf(image);
        reply = contents[register] = source.reply(register, turn, contents[register], wish);
      }
      nodes[length] = node;
      node = (replies[length] = reply ^ exchangeOf(image)) === 1 ? yes : no;
    }
    this.paired = paired;
    this.side = paired.side;
    this.thread = branching.thread;
    this.nodes = nodes.subarray(0, length);
    this.replies = replies.subarray(0, length);
    this.end = node;
    this.actions = renamed;
    this.turns = turns;
    this.starts = counts;
    this.byRegister = new Int32Array(length);
    this.index();
  }

  get length(): number {
    return this.nodes.length;
  }

  register(event: number): number {
    return symbolOf(this.actions[event]);
  }

  isAuxiliary(event: number): boolean {
    return this.thread.alphabet.kinds[this.paired.symbols[this.register(event)]] === AUX;
  }

  /** How many events the same register had before. */
  turn(event: number): number {
    return this.turns[event];
  }

  /** With the pairing's exchange applied. */
  method(event: number): number {
    return methodOf(this.actions[event]);
  }

  /** Likewise. */
  seenReply(event: number): number {
    return this.replies[event] ^ exchangeOf(this.paired.renaming[this.paired.symbols[this.register(event)]]);
  }

  isWrite(event: number): boolean {
    return event !== NO_EVENT && this.method(event) !== GET;
  }

  eventOn(register: number, turn: number): number {
    const at = this.starts[register] + turn;
    return turn >= 0 && at < this.starts[register + 1] ? this.byRegister[at] : NO_EVENT;
  }

  /** The writes of a register, or its reads. */
  eventsOn(register: number, writes: boolean): Int32Array {
    const events = this.byRegister.subarray(this.starts[register], this.starts[register + 1]);
    return events.filter((event) => this.isWrite(event) === writes);
  }

  /** The event here that has the register and turn of an event of the other side. */
  opposite(other: PathLog, event: number): number {
    return this.eventOn(other.register(event), other.turn(event));
  }

  isMatched(event: number, other: PathLog): boolean {
    const opposite = other.opposite(this, event);
    return opposite !== NO_EVENT && other.actions[opposite] === this.actions[event];
  }

  firstUnmatched(other: PathLog): number {
    for (let event = 0; event < this.nodes.length; event++) if (!this.isMatched(event, other)) return event;
    return NO_EVENT;
  }

  /** A hash of what was done on each register, which no pairing of the auxiliary registers changes. */
  fingerprint(): number {
    const { starts, byRegister, actions, replies } = this;
    let sum = this.end;
    for (let register = 0; register + 1 < starts.length; register++) {
      if (starts[register] === starts[register + 1]) continue;
      const first = byRegister[starts[register]];
      const isAuxiliary = this.isAuxiliary(first);
      const reference = isAuxiliary ? replies[first] : 0;
      let hash = isAuxiliary ? -1 : register;
      for (let at = starts[register]; at < starts[register + 1]; at++)
        hash = mix(
          hash,
          (methodOf(actions[byRegister[at]]) === GET ? 2 : 0) + (replies[byRegister[at]] ^ reference),
        );
      sum = (sum + hash) | 0;
    }
    return sum;
  }

  /** Whether the branches of `earlier` have not yet met again at `event`, which may be `length` for the end. */
  decides(earlier: number, event: number): boolean {
    const { onTrue, onFalse } = this.thread;
    const node = this.nodes[earlier];
    if (earlier >= event || onTrue[node] === onFalse[node]) return false;
    return this.paired.branching.joins[node] < (event < this.length ? this.nodes[event] : FIRST_ACTION_NODE);
  }

  /** The reads just before a write, from the first that decides it: `a` and `b` in `z = a & b` and `if a { z = b; }`. */
  operands(write: number): number[] {
    return Array.from({ length: write - this.firstOperand(write) }, (_, back) => write - 1 - back).reverse();
  }

  /** The event itself if it writes, or else the write that it is an operand of, if any. */
  targetOf(event: number): number {
    if (this.isWrite(event)) return event;
    this.targets ??= new Int32Array(this.length);
    // A stretch of reads is settled at once, as 2 more than the target, or a long one would take quadratic time.
    if (this.targets[event] === 0) {
      let write = event;
      while (write < this.length && !this.isWrite(write)) write++;
      this.targets.fill(NO_EVENT + 2, event, write);
      if (write < this.length) this.targets.fill(write + 2, this.firstOperand(write), write);
    }
    return this.targets[event] - 2;
  }

  /** The write that last set the register of an event. */
  lastWriteBefore(event: number): number {
    for (let turn = this.turn(event) - 1; turn >= 0; turn--) {
      const earlier = this.eventOn(this.register(event), turn);
      if (this.isWrite(earlier)) return earlier;
    }
    return NO_EVENT;
  }

  private firstOperand(write: number): number {
    let first = write;
    for (let read = write - 1; read >= 0 && !this.isWrite(read); read--)
      if (this.decides(read, write)) first = read;
    return first;
  }

  /** A counting sort, which turns the counts in `starts` into the starts. */
  private index(): void {
    const { starts, byRegister, actions, turns } = this;
    for (let register = 0, start = 0; register < starts.length; register++) {
      const count = starts[register];
      starts[register] = start;
      start += count;
    }
    for (let event = 0; event < byRegister.length; event++)
      byRegister[starts[symbolOf(actions[event])] + turns[event]] = event;
  }
}
