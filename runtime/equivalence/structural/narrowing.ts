// Takes the guards off a body, for the weights alone.
//
// `if a { … }` is one block however long its body is, and so is all that follows `if a { halt; }`. Each round of
// weights would look at the whole of it. But let a settled register, and its partner, always give one reply: the
// paths that remain depend only on the paths there were, so every witness is still one, and the body falls into blocks.

import { symbolOf } from "../../alphabet.js";
import { branchingOf } from "../../threads/branching.js";
import { FIRST_ACTION_NODE, TERMINATION, ThreadBuilder, type Thread } from "../../threads/thread.js";
import type { CellId, Matching, Side } from "./matching.js";
import { interestOf } from "./runs.js";

/** A guard is worth taking off if a path through its block has more actions on open registers than this. */
const LONG_BODY = 32;

/** The threads of both sides, or undefined if there is no guard or an action on an open register would be lost. */
export function narrowed(matching: Matching): Thread[] | undefined {
  const [{ thread, cells, references }] = matching.sides;
  const { actions, onTrue, onFalse, root } = thread;
  const isOpen = matching.openRegisters();
  const interest = interestOf(thread, isOpen);
  const { joins } = branchingOf(thread);
  /** By cell, the reply relative to the reference. */
  const replies = new Map<CellId, number>();
  for (let node = root; node >= FIRST_ACTION_NODE;) {
    const symbol = symbolOf(actions[node]);
    if (isOpen[symbol] === 0 && interest[node] - interest[joins[node]] > LONG_BODY) {
      const reply = interest[onTrue[node]] >= interest[onFalse[node]] ? 1 : 0;
      if (!replies.has(cells[symbol])) replies.set(cells[symbol], reply ^ references[symbol]);
      node = reply === 1 ? onTrue[node] : onFalse[node];
    } else node = joins[node];
  }
  if (replies.size === 0) return undefined;
  const threads = matching.sides.map((side) => withReplies(side, replies));
  const countOpen = (some: Thread): number =>
    some.actions.subarray(FIRST_ACTION_NODE).reduce((sum, action) => sum + isOpen[symbolOf(action)], 0);
  return countOpen(threads[0]) === countOpen(thread) ? threads : undefined;
}

function withReplies({ thread, cells, references }: Side, replies: ReadonlyMap<CellId, number>): Thread {
  const { actions, onTrue, onFalse, root } = thread;
  const builder = new ThreadBuilder(thread.alphabet, root);
  const copies = new Int32Array(root + FIRST_ACTION_NODE);
  copies[TERMINATION] = TERMINATION;
  for (let node = FIRST_ACTION_NODE; node <= root; node++) {
    const symbol = symbolOf(actions[node]);
    const reply = replies.get(cells[symbol]);
    const only = reply === undefined ? undefined : (reply === references[symbol] ? onFalse : onTrue)[node];
    copies[node] = builder.node(
      actions[node],
      copies[only ?? onTrue[node]],
      copies[only ?? onFalse[node]],
      0,
    );
  }
  return builder.finish(copies[root]);
}
