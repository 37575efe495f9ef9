// Runs a thread on real registers, and colours each register by the words that the runs leave on it.
//
// Threads that take the same steps leave the same collection of words, so unequal colours prove "different".
// A word is hashed as its first bit and then, for each action, whether it reads, keeps or changes the content.
// An exchange alters the first bit alone: `set:1 get set:0` and `set:0 get set:1` are both "keep, read, change".

import type { Budget } from "../../../lang/limits/budget.js";
import { AUX, GET, methodOf, symbolOf } from "../../alphabet.js";
import { IntList, mix } from "../../arrays.js";
import type { SymbolId } from "../../ids.js";
import { FIRST_ACTION_NODE, type Thread } from "../../threads/thread.js";
import { emptyRenaming, exchangeOf, imageOf, NO_IMAGE, targetOf, type Renaming } from "../renaming.js";

/** The content of each register at the start. It takes the symbols of a numbering that two threads share. */
export type Start = (symbol: SymbolId) => number;

export const NO_REGISTER: SymbolId = -1;
const NO_REFERENCE = -1;
/** The lowest bit of a word's hash is the register's content, and the next one keeps the hash from being 0. */
const TOUCHED = 2;

/** By start, how many random bits are and-ed (negative) or or-ed. Long carries and comparisons need uneven odds. */
const BIASES = [...Array.from({ length: 28 }, () => 1), -2, 2, -3, 3, -5, 5, -31, 31];

/** A fixed series, so that every verdict can be repeated. */
export const RANDOM_STARTS: readonly Start[] = BIASES.map(randomStart);

/** More of the series, mostly with uneven odds, which make a whole word 0 or two words equal. */
export function furtherStart(index: number): Start {
  return randomStart([-2, 2, -3, 3, 1][index % 5], BIASES.length + index);
}

function randomStart(bias: number, seed: number): Start {
  return (symbol) => {
    const areAllZero = mix(mix(seed, 1), symbol) >>> (32 - Math.abs(bias)) === 0;
    return Number(areAllZero === bias < 0);
  };
}

/** Counts up in binary. A run appends a 0 for each further bit that it asks for. False after the last case. */
export function nextCase(bits: number[]): boolean {
  while (bits.at(-1) === 1) bits.pop();
  if (bits.length > 0) bits[bits.length - 1] = 1;
  return bits.length > 0;
}

export class Observer {
  readonly thread: Thread;
  /** By symbol. An auxiliary register that no run has touched has 0. */
  readonly colours: Int32Array;
  /** By symbol, the bit that its first bits are taken relative to. */
  readonly references: Int8Array;
  /** A hash of the collection of colours that the runs have given, and of their endings. */
  checksum = 0;
  /** The register that stopped the last run, or NO_REGISTER. */
  unwritten = NO_REGISTER;
  private readonly sources: Renaming;
  /** By symbol, the hash of its word in the current run. */
  private readonly words: Int32Array;
  /** The registers of the current run, each exchanged if its first bit is 1. */
  private readonly touched = new IntList();
  private runs = 0;

  /** `sources` takes the ports to the shared numbering, and those auxiliary registers whose partner is known. */
  constructor(thread: Thread, sources: Renaming) {
    this.thread = thread;
    this.sources = sources;
    this.colours = sources.map((source) => (source === NO_IMAGE ? 0 : mix(targetOf(source), 1)));
    this.references = new Int8Array(sources.length).fill(NO_REFERENCE);
    for (let symbol = 0; symbol < sources.length; symbol++)
      if (sources[symbol] !== NO_IMAGE) this.references[symbol] = exchangeOf(sources[symbol]);
    this.words = new Int32Array(sources.length);
  }

  /**
   * Adds a run to the colours. If it reads an unwritten register without a source, `otherwise` gives the content.
   * Without that, the run is stopped, and adds only that it was.
   */
  observe(start: Start, budget: Budget, otherwise?: () => number): void {
    const { words, touched, colours, references } = this;
    const ending = this.run(start, budget, otherwise);
    let sum = mix(this.checksum, ending);
    for (let index = 0; index < touched.length; index++) {
      const symbol = targetOf(touched.items[index]);
      if (this.unwritten === NO_REGISTER) {
        const firstBit = exchangeOf(touched.items[index]);
        if (references[symbol] === NO_REFERENCE) references[symbol] = firstBit;
        colours[symbol] = mix(colours[symbol], (words[symbol] & ~1) | (firstBit ^ references[symbol]));
        sum = (sum + colours[symbol]) | 0;
      }
      words[symbol] = 0;
    }
    this.checksum = sum;
  }

  /** Gives the leaf, or FIRST_ACTION_NODE if the run was stopped. */
  private run(start: Start, budget: Budget, otherwise?: () => number): number {
    const { words, touched, sources } = this;
    const { actions, onTrue, onFalse, root } = this.thread;
    const salt = mix(++this.runs, 0) << 2;
    this.unwritten = NO_REGISTER;
    touched.length = 0;
    let node = root;
    let steps = 0;
    for (; node >= FIRST_ACTION_NODE; steps++) {
      const symbol = symbolOf(actions[node]);
      const method = methodOf(actions[node]);
      let word = words[symbol];
      if (word === 0) {
        const source = sources[symbol];
        let firstBit: number | undefined = method;
        if (method === GET)
          firstBit = source === NO_IMAGE ? otherwise?.() : start(targetOf(source)) ^ exchangeOf(source);
        if (firstBit === undefined) {
          this.unwritten = symbol;
          break;
        }
        touched.push(imageOf(symbol, firstBit));
        word = salt | firstBit;
      }
      const bit = method === GET ? word & 1 : method;
      words[symbol] = (mix(word >> 2, method === GET ? GET : (word & 1) ^ bit) << 2) | TOUCHED | bit;
      // The bit is random, so arithmetic beats a branch that the processor would have to guess.
      node = onFalse[node] ^ ((onTrue[node] ^ onFalse[node]) & -bit);
    }
    budget.tick(steps + 1);
    return Math.min(node, FIRST_ACTION_NODE);
  }
}

/** Sources in which `in:i` and `out:i` have the number i, for any thread. An output is never read, so they may share it. */
export function portsByNumber({ alphabet: { size, kinds, numbers } }: Thread): Renaming {
  const sources = emptyRenaming(size);
  for (let symbol = 0; symbol < size; symbol++)
    if (kinds[symbol] !== AUX) sources[symbol] = imageOf(numbers[symbol] % 2 ** 29 || 0);
  return sources;
}

/** Equal for threads that take the same steps. Unequal ones prove "different", and equal ones nothing. */
export function stepsFingerprint(thread: Thread, budget: Budget): number {
  const observer = new Observer(thread, portsByNumber(thread));
  for (const start of RANDOM_STARTS) observer.observe(start, budget);
  return observer.checksum;
}
