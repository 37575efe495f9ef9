// One path of a thread, taken as a word of events (an action with its reply) for each register, and hoisting
// it out of another thread: moving its actions to the front, and keeping the branches that its replies choose.
//
// Hoisting "b replies 1" out of `if a { if b { x } else { y } } else { if b { z } }` leaves
// `if a { x } else { z }`. The cost is the number of nodes that stand before the path's last action.

import type { Budget } from "../../../lang/limits/budget.js";
import { LimitError } from "../../../lang/limits/limits.js";
import { symbolOf } from "../../alphabet.js";
import { IntList } from "../../arrays.js";
import type { ActionId, NodeId, SymbolId } from "../../ids.js";
import { NonZeroPairTable } from "../../pair-table.js";
import { TERMINATION } from "../../threads/thread.js";
import type { BlockStore } from "./store.js";

/** Some path does another action first on one of the registers. */
export const CONFLICT = -1;
/** Some path ends before it has done all the actions. `awaited` has the registers. */
export const INCOMPLETE = -2;
const NOT_BUILT = -3;

const NO_EVENT = -1;

/** A node that stays in the result, and whose branches are being built. */
interface Frame {
  readonly node: NodeId;
  /** Numbers the sequence of events done so far. */
  readonly progress: number;
  /** How many they are. */
  readonly doneCount: number;
  /** Numbers the node together with `progress`. */
  readonly key: number;
  /** What is left of the true branch, once that is built. */
  yes: NodeId;
}

export class Path {
  private readonly store: BlockStore;
  private readonly budget: Budget;
  /** By event: its action, its reply, and the next event on its register. */
  private readonly actions = new IntList();
  private readonly replies = new IntList();
  private readonly laterEvents = new IntList();
  /** By symbol, the first event on it that is not done. */
  private readonly awaitedEvents: Int32Array;
  private readonly done = new IntList();

  constructor(store: BlockStore, budget: Budget) {
    this.store = store;
    this.budget = budget;
    this.awaitedEvents = new Int32Array(store.symbolCount).fill(NO_EVENT);
  }

  /** Becomes a single action with its reply. */
  setToEvent(action: ActionId, reply: number): void {
    this.clear();
    this.append(action, reply);
    this.link();
  }

  /** Becomes a short path through a block. */
  setToPathOf(start: NodeId, end: NodeId): void {
    const { actions, onTrue, onFalse } = this.store.nodes;
    this.clear();
    for (let node = start; node !== end;) {
      const reply = this.store.height(onTrue[node]) <= this.store.height(onFalse[node]) ? 1 : 0;
      this.append(actions[node], reply);
      node = reply === 1 ? onTrue[node] : onFalse[node];
    }
    this.link();
  }

  /** The registers on which some event is not done. */
  awaited(): SymbolId[] {
    const symbols: SymbolId[] = [];
    for (let event = 0; event < this.actions.length; event++) {
      const symbol = symbolOf(this.actions.items[event]);
      if (this.awaitedEvents[symbol] === event) symbols.push(symbol);
    }
    return symbols;
  }

  /** Whether this is a whole path of the block, up to the order of actions on different registers. */
  isPathOf(start: NodeId, end: NodeId): boolean {
    this.undoTo(0);
    let node = start;
    while (node !== end && node !== CONFLICT) node = this.awaits(node) ? this.perform(node) : CONFLICT;
    return node === end && this.done.length === this.actions.length;
  }

  /** What is left of `root` after this path, or CONFLICT or INCOMPLETE if the path cannot come first. */
  hoistFrom(root: NodeId): number {
    const { nodes } = this.store;
    const [progresses, keys, results] = [new NonZeroPairTable(), new NonZeroPairTable(), [NOT_BUILT]];
    const frames: Frame[] = [];
    this.undoTo(0);
    for (let node = root, progress = 0; ;) {
      while (node > TERMINATION && this.awaits(node)) {
        progress = progresses.intern(progress, nodes.actions[node]);
        node = this.perform(node);
      }
      if (node === CONFLICT) return CONFLICT;
      if (this.done.length < this.actions.length) {
        if (node === TERMINATION) return INCOMPLETE;
        const key = keys.intern(node, progress);
        if (key === results.length) {
          this.account(results.push(NOT_BUILT));
          frames.push({ node, progress, doneCount: this.done.length, key, yes: NOT_BUILT });
          node = nodes.onTrue[node];
          continue;
        }
        node = results[key];
      }
      let frame = frames.at(-1);
      for (; frame !== undefined && frame.yes !== NOT_BUILT; frame = frames.at(-1)) {
        node = results[frame.key] = nodes.node(
          nodes.actions[frame.node],
          frame.yes,
          node,
          nodes.origins[frame.node],
        );
        frames.pop();
      }
      if (frame === undefined) {
        this.store.measure();
        return node;
      }
      frame.yes = node;
      this.undoTo(frame.doneCount);
      progress = frame.progress;
      node = nodes.onFalse[frame.node];
    }
  }

  private account(states: number): void {
    this.budget.tick(4);
    if (states > this.budget.limits.states) throw new LimitError("states", this.budget.limits);
  }

  private awaits(node: NodeId): boolean {
    return this.awaitedEvents[symbolOf(this.store.nodes.actions[node])] !== NO_EVENT;
  }

  /** Does the awaited event on the node's register, and returns the branch for its reply. */
  private perform(node: NodeId): number {
    const { actions, onTrue, onFalse } = this.store.nodes;
    const symbol = symbolOf(actions[node]);
    const event = this.awaitedEvents[symbol];
    if (this.actions.items[event] !== actions[node]) return CONFLICT;
    this.budget.tick();
    this.awaitedEvents[symbol] = this.laterEvents.items[event];
    this.done.push(event);
    return this.replies.items[event] === 1 ? onTrue[node] : onFalse[node];
  }

  private undoTo(doneCount: number): void {
    while (this.done.length > doneCount) {
      const event = this.done.pop();
      this.awaitedEvents[symbolOf(this.actions.items[event])] = event;
    }
  }

  private clear(): void {
    for (let event = 0; event < this.actions.length; event++) {
      this.awaitedEvents[symbolOf(this.actions.items[event])] = NO_EVENT;
    }
    this.actions.length = this.replies.length = this.laterEvents.length = this.done.length = 0;
  }

  private append(action: ActionId, reply: number): void {
    this.actions.push(action);
    this.replies.push(reply);
    this.laterEvents.push(NO_EVENT);
  }

  private link(): void {
    for (let event = this.actions.length - 1; event >= 0; event--) {
      const symbol = symbolOf(this.actions.items[event]);
      this.laterEvents.items[event] = this.awaitedEvents[symbol];
      this.awaitedEvents[symbol] = event;
    }
  }
}
