// Threads that are compared have alphabets of their own. Here their registers get common symbols.

import type { Budget } from "../../lang/limits/budget.js";
import { LimitError } from "../../lang/limits/limits.js";
import { adoptAll, Alphabet, type RegisterKind } from "../alphabet.js";
import { compareThreads } from "../threads/order.js";
import type { Thread } from "../threads/thread.js";

export interface Side {
  readonly thread: Thread;
  readonly shared: Alphabet;
  /** By symbol of the thread's alphabet, its symbol in `shared`. */
  readonly symbols: Int32Array;
}

/** The numbers of input and output registers, n and m in the paper. */
export interface Shape {
  readonly inputs: number;
  readonly outputs: number;
}

export function sideOf(thread: Thread, shared = new Alphabet()): Side {
  return { thread, shared, symbols: adoptAll(shared, thread.alphabet) };
}

/** Both threads, in an order of their own, so that a search goes the same way for either argument order. */
export function sidesOf(a: Thread, b: Thread): { first: Side; second: Side; swapped: boolean } {
  const swapped = compareThreads(a, b) > 0;
  const first = sideOf(swapped ? b : a);
  return { first, second: sideOf(swapped ? a : b, first.shared), swapped };
}

export function registersOf(alphabet: Alphabet, kind: RegisterKind): number[] {
  const symbols = [];
  for (let symbol = 0; symbol < alphabet.size; symbol++)
    if (alphabet.kinds[symbol] === kind) symbols.push(symbol);
  return symbols;
}

/** How many registers of a kind there are: `declared`, or more if the alphabet names a higher one. */
export function widthOf(alphabet: Alphabet, kind: RegisterKind, declared: number): number {
  return registersOf(alphabet, kind).reduce(
    (most, symbol) => Math.max(most, alphabet.numbers[symbol]),
    declared,
  );
}

/** `width`, if that many bits can be written out one by one. */
export function widthWithinLimit(width: number, { limits }: Budget): number {
  if (width <= limits.registers) return width;
  const message = `listing the bits takes one for each register up to number ${width}, used or not`;
  throw new LimitError("registers", limits, { notes: [{ message }] });
}

/** The registers of a kind as text, number 1 first. Those among the symbols `ones` hold 1. */
export function bitsOf(
  alphabet: Alphabet,
  kind: RegisterKind,
  declared: number,
  ones: readonly number[],
  budget: Budget,
): string {
  const bits = new Uint8Array(widthWithinLimit(widthOf(alphabet, kind, declared), budget));
  for (const symbol of ones) if (alphabet.kinds[symbol] === kind) bits[alphabet.numbers[symbol] - 1] = 1;
  return bits.join("");
}
