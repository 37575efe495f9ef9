// Runs and compares programs that are held in memory.

import { createHash } from "node:crypto";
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

/** Equal exactly for equal finite threads, however much each shares: the hash of its nodes, numbered depth first. */
export function digestOf({ root, actions, alphabet, onTrue, onFalse }) {
  const [numbers, lines, waiting] = [new Map(), new Map(), [root]];
  const numberOf = (node) =>
    node >= FIRST_ACTION_NODE ? numbers.get(node) : node === TERMINATION ? "S" : "D";
  while (waiting.length > 0) {
    const node = waiting.at(-1);
    const unnumbered = [node, onTrue[node], onFalse[node]].map((each) => numberOf(each) === undefined);
    if (!unnumbered[0]) waiting.pop();
    else if (unnumbered[1] || unnumbered[2]) waiting.push(unnumbered[1] ? onTrue[node] : onFalse[node]);
    else {
      const line = `${alphabet.actionText(actions[node])} ${numberOf(onTrue[node])} ${numberOf(onFalse[node])}`;
      if (!lines.has(line)) lines.set(line, lines.size);
      numbers.set(node, lines.get(line));
    }
  }
  return createHash("sha256")
    .update(`${[...lines.keys()].join("\n")} ${numberOf(root)}`)
    .digest("hex")
    .slice(0, 32);
}
