// Runs and compares programs that are held in memory.

import { check, load } from "../../../compiler/index.js";
import { FIRST_ACTION_NODE, TERMINATION } from "../../../runtime/threads/thread.js";

/** Follows a thread with real registers. Inputs and outputs are each one number. A `var` must be written first. */
export function runThread({ root, actions, alphabet, onTrue, onFalse }, input) {
  const aux = new Map();
  let [node, output] = [root, 0n];
  while (node >= FIRST_ACTION_NODE) {
    const [, kind, number, written] = /^(\w+):(\d+)\.(?:get|set:(\d))$/.exec(
      alphabet.actionText(actions[node]),
    );
    const weight = kind === "aux" ? 0n : 1n << BigInt(number - 1);
    if (written === undefined && kind === "aux" && !aux.has(number))
      throw new Error(`aux:${number} is unwritten`);
    const reply =
      written === undefined ? (kind === "in" ? (input & weight) !== 0n : aux.get(number)) : written === "1";
    if (kind === "aux") aux.set(number, reply);
    if (kind === "out") output = reply ? output | weight : output & ~weight;
    node = (reply ? onTrue : onFalse)[node];
  }
  return node === TERMINATION ? output : "inaction";
}

export async function verdictOf(left, right) {
  return (await check(load(left, { path: "a.alg" }), load(right, { path: "b.alg" }))).verdict;
}
