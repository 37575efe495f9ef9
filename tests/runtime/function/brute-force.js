// The paper's "computes", by running a thread on every input and every auxiliary content.

import { FIRST_ACTION_NODE, TERMINATION } from "../../../runtime/threads/thread.js";
import { foci } from "./programs.js";

export function allBits(width) {
  return Array.from({ length: 2 ** width }, (_, value) => (value + 2 ** width).toString(2).slice(1));
}

/** The output bits, or undefined for inaction. */
export function resultOf(thread, bits, outputs, auxOnes = []) {
  const ones = new Set([...foci("in", bits.length).filter((_, i) => bits[i] === "1"), ...auxOnes]);
  let node = thread.root;
  while (node >= FIRST_ACTION_NODE) {
    const [focus, method] = thread.alphabet.actionText(thread.actions[node]).split(".");
    if (method === "set:1") ones.add(focus);
    if (method === "set:0") ones.delete(focus);
    node = ones.has(focus) ? thread.onTrue[node] : thread.onFalse[node];
  }
  return node === TERMINATION
    ? foci("out", outputs)
        .map((focus) => Number(ones.has(focus)))
        .join("")
    : undefined;
}

export function outcomeOf(...run) {
  const bits = resultOf(...run);
  return bits === undefined ? { outcome: "inaction" } : { outcome: "terminated", bits };
}

/** The results from auxiliary zeros, and whether every other auxiliary content gives the same. */
export function tableOf(thread, { inputs, aux, outputs }) {
  const contents = allBits(aux).map((bits) => foci("aux", aux).filter((_, i) => bits[i] === "1"));
  const table = new Map(allBits(inputs).map((bits) => [bits, resultOf(thread, bits, outputs)]));
  const isFunction = [...table].every(([bits, result]) =>
    contents.every((ones) => resultOf(thread, bits, outputs, ones) === result),
  );
  return { table, isFunction, isTotal: ![...table.values()].includes(undefined) };
}

const STAGES = [
  "stronger relation",
  "simulation",
  "enumeration",
  "windows",
  "diagrams",
  "sweeping",
  "solver",
];

/** Search options that leave just these stages. */
export function only(...stages) {
  return { skip: STAGES.filter((stage) => !stages.includes(stage)) };
}
