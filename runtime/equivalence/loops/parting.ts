// Where two different regular threads part: the goal at which the renaming that comes furthest fails.

import { OutOfTime, type Budget } from "../../../lang/limits/budget.js";
import { LimitError } from "../../../lang/limits/limits.js";
import { actionOf, methodOf, symbolOf } from "../../alphabet.js";
import type { ActionId, NodeId } from "../../ids.js";
import { compareThreads } from "../../threads/order.js";
import { FIRST_ACTION_NODE, type Thread } from "../../threads/thread.js";
import { choicesFor, type LoopRelation } from "./choices.js";
import { coloursOf } from "./colours.js";
import { Hoisting } from "./hoisting.js";

/** The verdict is known by now, so a good guess is worth only so much. */
const SECONDS = 1.5;
const MOST_FAILURES = 50_000;

/** An action in its own thread's alphabet, or a leaf with the origin of the action before it, if there is one. */
export type Deed =
  | { readonly action: ActionId; readonly origin: number }
  | { readonly leaf: NodeId; readonly origin?: number };

export interface LoopParting {
  /** 0 if the first thread leads, or 1. The other follows. */
  readonly side: number;
  /** What the leader does next. */
  readonly leader: Deed;
  /** The follower's action that would match it. There is none for a leaf, or a register that has no partner. */
  readonly wanted?: ActionId;
  /** What the follower does on some path in its place. For a loop, it is an action of the loop. */
  readonly follower: Deed;
  /** If a loop is in the way: the origin of the wanted action, where some path does it. */
  readonly loop?: { readonly later?: number };
}

export function findParting(
  a: Thread,
  b: Thread,
  relation: LoopRelation,
  budget: Budget,
): LoopParting | undefined {
  if (compareThreads(a, b) > 0) {
    const parting = findParting(b, a, relation, budget);
    return parting && { ...parting, side: 1 - parting.side };
  }
  const portion = budget.portion(SECONDS);
  let hoisting: Hoisting | undefined;
  try {
    const colours = [coloursOf(a, portion).colours, coloursOf(b, portion).colours] as const;
    hoisting = new Hoisting(a, b, choicesFor([a, b], relation, colours, true), portion);
    hoisting.search(budget.limits.states, MOST_FAILURES);
  } catch (error) {
    if (!(error instanceof OutOfTime || error instanceof LimitError)) throw error;
  }
  if (hoisting?.furthest === undefined) return undefined;
  const { actions, origins } = hoisting.residuals;
  const { side, leader, previous, follower, wanted, obstacle } = hoisting.furthest;
  const own = (action: ActionId): ActionId =>
    symbolOf(action) < a.alphabet.size
      ? action
      : actionOf(symbolOf(action) - a.alphabet.size, methodOf(action));
  const originOf = (node?: NodeId): number | undefined =>
    node === undefined ? undefined : origins.items[node];
  const deed = (node: NodeId, before?: NodeId): Deed =>
    node < FIRST_ACTION_NODE
      ? { leaf: node, origin: originOf(before) }
      : { action: own(actions.items[node]), origin: origins.items[node] };
  return {
    side,
    leader: deed(leader, previous),
    wanted: wanted === undefined ? undefined : own(wanted),
    follower:
      obstacle?.kind === "ending" ? deed(obstacle.leaf, obstacle.last) : deed(obstacle?.node ?? follower),
    ...(obstacle?.kind === "loop" && { loop: { later: originOf(obstacle.later) } }),
  };
}
