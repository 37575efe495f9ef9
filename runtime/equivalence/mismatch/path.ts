// One path through a thread, as an explanation tells of it. An event is a position on the path.

import { GET, methodOf, OTHER, symbolOf } from "../../alphabet.js";
import type { ActionId, Column, NodeId, SymbolId } from "../../ids.js";
import type { Thread } from "../../threads/thread.js";

export const NO_EVENT = -1;
/** In place of a reply that changes nothing on either side. */
export const ANY_REPLY = 2;

export interface Path {
  /** Whether it is of the first (0) or the second (1) program. */
  readonly side: 0 | 1;
  readonly thread: Thread;
  /** By event. */
  readonly nodes: Column<NodeId>;
  readonly replies: Uint8Array;
  /** The node after the last event. */
  readonly end: NodeId;
}

export interface Act {
  readonly path: Path;
  readonly event: number;
}

export type Acts = readonly [Act, Act];

/** A reply that no real register gives. A read's contradicts an `earlier` action, and a write's its own bit. */
export interface FalseReply {
  readonly act: Act;
  readonly earlier?: Act;
}

export function actAt(path: Path, event: number): Act {
  return { path, event };
}

export function optionalAct(path: Path, event: number): Act | undefined {
  return event === NO_EVENT ? undefined : { path, event };
}

export function actsAt(path: Path, other: Path, event: number, otherEvent: number): Acts {
  return [actAt(path, event), actAt(other, otherEvent)];
}

export function actionAt({ path, event }: Act): ActionId {
  return path.thread.actions[path.nodes[event]];
}

export function symbolAt(act: Act): SymbolId {
  return symbolOf(actionAt(act));
}

export function isRead(act: Act): boolean {
  return methodOf(actionAt(act)) === GET;
}

export function replyAt({ path, event }: Act): number {
  return path.replies[event];
}

/** The first false reply of a path, or the last that is wanted. A path that has none is possible. */
export function falseReplyOf(path: Path, isWanted?: (event: number) => boolean): FalseReply | undefined {
  const { thread, nodes, replies } = path;
  // By symbol, the event that last set or showed the register's content.
  const witnesses = new Int32Array(thread.alphabet.size).fill(NO_EVENT);
  const contentAfter = (event: number): number => {
    const method = methodOf(thread.actions[nodes[event]]);
    return method === GET ? replies[event] : method;
  };
  let found: FalseReply | undefined;
  for (let event = 0; event < nodes.length; event++) {
    const action = thread.actions[nodes[event]];
    const isAny = replies[event] === ANY_REPLY;
    if (methodOf(action) === OTHER || (isAny && methodOf(action) === GET)) continue;
    if (methodOf(action) !== GET || witnesses[symbolOf(action)] === NO_EVENT)
      witnesses[symbolOf(action)] = event;
    const earlier = witnesses[symbolOf(action)];
    if (isAny || replies[event] === contentAfter(earlier) || isWanted?.(event) === false) continue;
    found = { act: { path, event }, ...(earlier < event && { earlier: { path, event: earlier } }) };
    if (isWanted === undefined) break;
  }
  return found;
}
