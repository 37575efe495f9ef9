// What is left of an infinite thread once some of its actions have been hoisted out and done.
//
// Hoisting a out of X = b ∘ a ∘ X leaves b ∘ X: a finite front over a node of the thread. The thread's nodes all
// behave differently and the fronts are hash-consed with them, so residuals that behave alike are one node.

import type { Budget } from "../../../lang/limits/budget.js";
import { LimitError } from "../../../lang/limits/limits.js";
import { actionOf, GET, methodOf, symbolOf } from "../../alphabet.js";
import { IntList, mix } from "../../arrays.js";
import { HashIndex, NO_ENTRY } from "../../hash-index.js";
import type { ActionId, NodeId, SymbolId } from "../../ids.js";
import { FIRST_ACTION_NODE, type Thread } from "../../threads/thread.js";

const SAMPLES = 12;
/** A long search passes this, the most that `visits` can hold. */
const LAST_VISIT = 2 ** 31 - 1;

/** Why an action cannot come first. */
export type Obstacle =
  /** A path does something else first on its register. */
  | { readonly kind: "other-action"; readonly node: NodeId }
  /** A path ends in this leaf without it, after the action of `last` if there is one. */
  | { readonly kind: "ending"; readonly leaf: NodeId; readonly last?: NodeId }
  /** A path goes round the loop at `node` for ever without it. Some other path does it, at `later`. */
  | { readonly kind: "loop"; readonly node: NodeId; readonly later?: NodeId };

export class Residuals {
  readonly actions = new IntList();
  readonly onTrue = new IntList();
  readonly onFalse = new IntList();
  readonly origins = new IntList();
  /** How many nodes all hoisting has passed. */
  work = 0;
  private readonly budget: Budget;
  private readonly index = new HashIndex();
  /** By node: the last hoist that met it, negative while its children are searched, and what is left on each reply. */
  private readonly visits = new IntList();
  private readonly rests = [new IntList(), new IntList()];
  private visit = 0;
  private readonly path = new IntList();
  private readonly front = new IntList();

  constructor(budget: Budget) {
    this.budget = budget;
    for (let leaf = 0; leaf < FIRST_ACTION_NODE; leaf++) this.add(0, 0, 0, 0);
  }

  /** Adds a thread with its symbols from `firstSymbol` on, which no other thread here may have. Gives its root. */
  load({ root, actions, onTrue, onFalse, origins }: Thread, firstSymbol: SymbolId): NodeId {
    const shift = this.actions.length - FIRST_ACTION_NODE;
    const moved = (node: NodeId): NodeId => (node < FIRST_ACTION_NODE ? node : node + shift);
    for (let node = FIRST_ACTION_NODE; node < actions.length; node++) {
      const action = actionOf(firstSymbol + symbolOf(actions[node]), methodOf(actions[node]));
      this.node(action, moved(onTrue[node]), moved(onFalse[node]), origins[node]);
    }
    return moved(root);
  }

  /** What is left of `root` on the replies 0 and 1, if every path does this action first on its register. */
  hoist(root: NodeId, action: ActionId): readonly [NodeId, NodeId] | Obstacle {
    const obstacle = this.findFront(root, action);
    if (obstacle) return obstacle;
    const { actions, onTrue, onFalse, origins, front, rests } = this;
    for (let place = 0; place < front.length; place++) {
      const node = front.items[place];
      for (const rest of rests) {
        const [yes, no] = [rest.items[onTrue.items[node]], rest.items[onFalse.items[node]]];
        const left = this.node(actions.items[node], yes, no, origins.items[node]);
        rest.items[node] = left;
      }
    }
    // Both threads are in here, and each of them may be as large as the limit.
    if (actions.length > 2 * this.budget.limits.states) throw new LimitError("states", this.budget.limits);
    return [rests[0].items[root], rests[1].items[root]];
  }

  /**
   * By symbol, 1 if a few sample paths show that `root` cannot start with a read of that register, or else with a
   * write. Trying each of n registers by hoisting would cost n times as much.
   */
  unfitRegisters(root: NodeId, isRead: boolean, symbolCount: number): Uint8Array {
    const [actions, visits] = [this.actions.items, this.visits.items];
    const unfit = new Uint8Array(symbolCount);
    this.budget.tick(symbolCount);
    // By symbol, its first action on the last path that had one, and that path's visit.
    const [firsts, seen] = [new Int32Array(symbolCount), new Int32Array(symbolCount)];
    for (let sample = 0; sample < SAMPLES; sample++) {
      const visit = this.newVisit();
      let node = root;
      while (node >= FIRST_ACTION_NODE && visits[node] !== visit) {
        this.budget.tick();
        visits[node] = visit;
        const action = actions[node];
        const symbol = symbolOf(action);
        if (seen[symbol] !== visit) {
          if ((methodOf(action) === GET) !== isRead || (seen[symbol] !== 0 && firsts[symbol] !== action))
            unfit[symbol] = 1;
          firsts[symbol] = action;
          seen[symbol] = visit;
        }
        node = (mix(node, sample) & 1 ? this.onTrue : this.onFalse).items[node];
      }
      // What an endless path lacks is left to hoisting, which can name the loop.
      if (node >= FIRST_ACTION_NODE) continue;
      for (let symbol = 0; symbol < symbolCount; symbol++) if (seen[symbol] !== visit) unfit[symbol] = 1;
    }
    return unfit;
  }

  /** Lists the nodes before the action in `front`, children first. A loop is blamed only if nothing else is wrong. */
  private findFront(root: NodeId, action: ActionId): Obstacle | undefined {
    const { path, front } = this;
    const [actions, onTrue, onFalse, visits] = [
      this.actions.items,
      this.onTrue.items,
      this.onFalse.items,
      this.visits.items,
    ];
    const visit = this.newVisit();
    let loop: NodeId | undefined;
    let later: NodeId | undefined;
    path.length = front.length = 0;
    // `path` holds each open node, negated once its false branch is taken.
    for (let node = root; ;) {
      this.work++;
      this.budget.tick();
      if (node < FIRST_ACTION_NODE)
        return { kind: "ending", leaf: node, last: path.length > 0 ? Math.abs(path.pop()) : undefined };
      if (symbolOf(actions[node]) === symbolOf(action)) {
        if (actions[node] !== action) return { kind: "other-action", node };
        later = node;
        this.rests[0].items[node] = onFalse[node];
        this.rests[1].items[node] = onTrue[node];
      } else if (visits[node] === -visit) {
        loop ??= node;
      } else if (visits[node] !== visit) {
        visits[node] = -visit;
        path.push(node);
        node = onTrue[node];
        continue;
      }
      while (path.length > 0 && path.items[path.length - 1] < 0) {
        const done = -path.pop();
        visits[done] = visit;
        front.push(done);
      }
      if (path.length === 0) return loop === undefined ? undefined : { kind: "loop", node: loop, later };
      const parent = path.pop();
      path.push(-parent);
      node = onFalse[parent];
    }
  }

  private newVisit(): number {
    if (this.visit === LAST_VISIT) this.visits.items.fill((this.visit = 0));
    return ++this.visit;
  }

  private node(action: ActionId, yes: NodeId, no: NodeId, origin: number): NodeId {
    const { index, actions, onTrue, onFalse } = this;
    for (let node = index.first(mix(mix(action, yes), no)); node !== NO_ENTRY; node = index.next()) {
      if (actions.items[node] === action && onTrue.items[node] === yes && onFalse.items[node] === no)
        return node;
    }
    index.add(actions.length);
    return this.add(action, yes, no, origin);
  }

  private add(action: ActionId, yes: NodeId, no: NodeId, origin: number): NodeId {
    this.actions.push(action);
    this.onTrue.push(yes);
    this.onFalse.push(no);
    this.origins.push(origin);
    this.visits.push(0);
    for (const rest of this.rests) rest.push(0);
    return this.actions.length - 1;
  }
}
