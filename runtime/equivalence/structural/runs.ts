// Observes registers by a run in which each replies with a hash of its own colour and history.
//
// Such replies do not depend on the order of actions on different registers, so equivalent threads
// leave the same histories. One run costs one path, and carries what is known from its start to its end.
// Random replies never get past `if x == y { … }` on long words, so one side may steer: it fixes the replies
// to a few histories, and both sides then run under the same fixed replies.

import { GET, methodOf, symbolOf } from "../../alphabet.js";
import { mix } from "../../arrays.js";
import type { NodeId } from "../../ids.js";
import { FIRST_ACTION_NODE, type Thread } from "../../threads/thread.js";
import { UNORIENTED, type Colouring } from "./colouring.js";

/** The run read a register that has no reference, so its histories prove nothing. */
export const BLOCKED = -1;

/** A branch is steered when the other one would miss more interesting actions than this. */
const TOLERATED_LOSS = 8;
/** More than any path can collect otherwise. */
const TARGET_INTEREST = 2 ** 30;

export interface Strategy {
  readonly salt: number;
  /** Replies, relative to the register's reference, by history. */
  readonly fixedReplies: Map<number, number>;
}

export function newStrategy(salt: number): Strategy {
  return { salt: mix(salt, 0), fixedReplies: new Map() };
}

/** By node, the most actions on interesting registers that a path from it has. Reaching `target` outweighs all. */
export function interestOf(thread: Thread, isInteresting: Uint8Array, target: NodeId = 0): Int32Array {
  const { actions, onTrue, onFalse, root } = thread;
  const interest = new Int32Array(root + FIRST_ACTION_NODE);
  for (let node = FIRST_ACTION_NODE; node <= root; node++) {
    const own = node === target ? TARGET_INTEREST : isInteresting[symbolOf(actions[node])];
    interest[node] = own + Math.max(interest[onTrue[node]], interest[onFalse[node]]);
  }
  return interest;
}

/** An interest that leads round the reads of registers without a reference, any of which may block a run. */
export function caution({ thread, references }: Colouring): Int32Array {
  const { actions, onTrue, onFalse, root } = thread;
  const interest = new Int32Array(root + FIRST_ACTION_NODE);
  for (let node = FIRST_ACTION_NODE; node <= root; node++) {
    const isUnoriented = references[symbolOf(actions[node])] === UNORIENTED;
    const own = !isUnoriented ? 0 : methodOf(actions[node]) === GET ? -4 * TOLERATED_LOSS : 1;
    interest[node] = own + Math.max(interest[onTrue[node]], interest[onFalse[node]]);
  }
  return interest;
}

/**
 * Adds a run to the colours, and returns its leaf. A BLOCKED run leaves the colouring as it was.
 * With `interest`, it fixes replies in the strategy so as to follow that.
 */
export function run(colouring: Colouring, strategy: Strategy, interest?: Int32Array): NodeId {
  const { colours, references } = colouring;
  const [coloursBefore, referencesBefore] = [colours.slice(), references.slice()];
  const undo = (): void => {
    colours.set(coloursBefore);
    references.set(referencesBefore);
  };
  let leaf = walk(colouring, strategy, interest);
  if (interest !== undefined && strategy.fixedReplies.size > 0) {
    // A reply fixed late may belong to a history that another register had earlier.
    undo();
    leaf = walk(colouring, strategy);
  }
  if (leaf === BLOCKED) undo();
  return leaf;
}

function walk(colouring: Colouring, strategy: Strategy, interest?: Int32Array): NodeId {
  const { colours, references, thread } = colouring;
  const { actions, onTrue, onFalse } = thread;
  const { salt, fixedReplies } = strategy;
  let someAreFixed = fixedReplies.size > 0;
  let node = thread.root;
  while (node >= FIRST_ACTION_NODE) {
    const symbol = symbolOf(actions[node]);
    const method = methodOf(actions[node]);
    let reference = references[symbol];
    if (reference === UNORIENTED) {
      if (method === GET) return BLOCKED;
      references[symbol] = reference = method;
    }
    const history = (colours[symbol] = mix(
      colours[symbol] ^ salt,
      method === GET ? GET : method ^ reference,
    ));

    const yes = onTrue[node];
    const no = onFalse[node];
    if (
      interest !== undefined &&
      Math.abs(interest[yes] - interest[no]) > TOLERATED_LOSS &&
      !fixedReplies.has(history)
    ) {
      fixedReplies.set(history, (interest[yes] > interest[no] ? 1 : 0) ^ reference);
      someAreFixed = true;
    }
    const reply = (someAreFixed ? (fixedReplies.get(history) ?? history & 1) : history & 1) ^ reference;

    // The reply is random, so arithmetic beats a branch that the processor would have to guess.
    node = no ^ ((yes ^ no) & -reply);
  }
  return node;
}
