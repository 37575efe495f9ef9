// What each register is given over many runs, as hashes by which to pair the registers of two threads.
// A hash covers only a register's first writes, so it does not change when the two threads part later on.

import { mix } from "../../arrays.js";
import { initialColours } from "../structural/colouring.js";
import {
  FIRST_READ_VALUE,
  Lanes,
  READ,
  READ_PARITY,
  VALUES,
  WORDS,
  WRITES,
  WRITTEN,
} from "../structural/lanes.js";
import type { Branching } from "../../threads/branching.js";

/** By symbol. The hashes are relative to the reference, so an exchange keeps them. */
export interface Key {
  readonly hashes: Int32Array;
  readonly references: Int8Array;
  /** 1 where the values depend on the run. Constants say little about who is whose partner. */
  readonly varies: Uint8Array;
}

export interface Signatures {
  /** The first write, the first two, and so on. */
  readonly prefixes: readonly Key[];
  /** Those writes, and the reads too. */
  readonly whole: Key;
  /** What the first read finds, which a dead store does not change. */
  readonly firstRead: Key;
  /** Longer prefixes are all the same. */
  readonly mostWrites: number;
}

/** Only for `symbols`. Noise gives each read a reply of its own, which tells apart even copies of one bit. */
export function signaturesOf(
  { thread, heights }: Branching,
  symbols: Int32Array,
  lanes: Lanes,
  noisy: "all" | "none",
  passes: number,
): Signatures {
  const seeds = initialColours(thread.alphabet);
  const references = new Int8Array(seeds.length).fill(-1);
  const key = (own = references): Key => ({
    hashes: new Int32Array(seeds.length),
    references: own,
    varies: new Uint8Array(seeds.length),
  });
  const prefixes = Array.from({ length: WRITES }, () => key());
  const signatures = { prefixes, whole: key(), firstRead: key(references.slice()), mostWrites: 1 };
  for (let salt = 1; salt <= passes; salt++) {
    lanes.run({ salt, seeds, noisy, heights }, thread);
    signatures.mostWrites = Math.max(signatures.mostWrites, record(signatures, symbols, lanes.words, salt));
  }
  accumulate(signatures, symbols);
  return signatures;
}

/** Adds a pass to the hash of each single write, and returns the most writes that a register had. */
function record(
  { prefixes, whole, firstRead }: Signatures,
  symbols: Int32Array,
  words: Int32Array,
  salt: number,
): number {
  let mostWrites = 0;
  for (let index = 0; index < symbols.length; index++) {
    const symbol = symbols[index];
    const at = WORDS * symbol;
    let level = 0;
    for (; level < WRITES && words[at + WRITTEN + level] !== 0; level++)
      fold(prefixes[level], symbol, salt, words[at + WRITTEN + level], words[at + VALUES + level]);
    mostWrites = Math.max(mostWrites, level);
    whole.hashes[symbol] = mix(whole.hashes[symbol], words[at + READ_PARITY]);
    fold(firstRead, symbol, salt, words[at + READ], words[at + FIRST_READ_VALUE]);
  }
  return mostWrites;
}

/** Turns the hashes of single writes into those of prefixes. A write that never happens changes nothing. */
function accumulate({ prefixes, whole }: Signatures, symbols: Int32Array): void {
  for (let index = 0; index < symbols.length; index++) {
    const symbol = symbols[index];
    let hash = prefixes[0].hashes[symbol];
    for (let level = 1; level < WRITES; level++) {
      const { hashes, varies } = prefixes[level];
      hash = hashes[symbol] = hashes[symbol] === 0 ? hash : mix(hash, hashes[symbol]);
      varies[symbol] |= prefixes[level - 1].varies[symbol];
    }
    whole.hashes[symbol] = mix(whole.hashes[symbol], hash);
    whole.varies[symbol] = 1;
  }
}

function fold(key: Key, symbol: number, salt: number, lanes: number, values: number): void {
  if (key.references[symbol] < 0 && lanes !== 0)
    key.references[symbol] = (values & lanes & -lanes) === 0 ? 0 : 1;
  const relative = (key.references[symbol] === 1 ? ~values : values) & lanes;
  if (relative !== 0 && relative !== lanes) key.varies[symbol] = 1;
  key.hashes[symbol] = mix(mix(key.hashes[symbol] ^ salt, lanes), relative);
}
