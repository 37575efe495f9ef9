// Pairs the auxiliary registers of two different threads as well as it can, so that what they have in
// common lines up and the first difference stands out. It serves explanations only, never a verdict.

import { AUX } from "../../alphabet.js";
import { IntList, mix } from "../../arrays.js";
import { usedRegisters } from "../structural/colouring.js";
import type { Outline } from "../../threads/outline.js";
import { Signer, type Key, type Signatures } from "./signatures.js";

export const UNPAIRED = -1;

/** A hash of what the user calls a register of the first (0) or the second (1) thread. */
export type NameOf = (side: number, symbol: number) => number;

type Lists = readonly [Int32Array, Int32Array];

/** 32 runs a pass. Fewer would let some of a hundred thousand AND gates agree by chance. */
const NOISY_PASSES = 3;
const FAITHFUL_PASSES = 2;

/** By symbol of the first thread, twice its partner, plus 1 if it is exchanged, or UNPAIRED. */
export function pairRegisters(
  outlines: readonly Outline[],
  nameOf: NameOf,
  namesAreNumbers: boolean,
): Int32Array {
  const pairing = new Pairing(outlines, nameOf);
  const signers = outlines.map((outline) => new Signer(outline));
  const sign = (noisy: "all" | "none", passes: number): Signatures[] =>
    signers.map((signer, side) => signer.sign(pairing.open[side], noisy, passes));
  const noisy = sign("all", NOISY_PASSES);
  pairing.bySignatures(noisy);
  // With true replies, registers still agree when only the order of some reads has changed.
  if (pairing.hasChoice) pairing.bySignatures(sign("none", FAITHFUL_PASSES));
  const firstWrites = noisy.map(({ prefixes }) => prefixes[0]);
  if (pairing.hasChoice && (!namesAreNumbers || pairing.keepsMostNames())) pairing.byNames(firstWrites);
  pairing.byKeys(firstWrites, false);
  return pairing.renaming;
}

/** The pairing that a programmer who changed one line has in mind. Instances of one name go in order. */
export function pairNamesakes(outlines: readonly Outline[], nameOf: NameOf): Int32Array {
  const pairing = new Pairing(outlines, nameOf);
  const firstWrites = outlines.map(
    (outline, side) => new Signer(outline).sign(pairing.open[side], "none", 1).prefixes[0],
  );
  pairing.byNames(firstWrites);
  pairing.byKeys(firstWrites, false);
  return pairing.renaming;
}

class Pairing {
  readonly renaming: Int32Array;
  private readonly taken: Uint8Array;
  private readonly nameOf: NameOf;
  /** The unpaired registers, in order of first use. */
  open: Lists;

  constructor(outlines: readonly Outline[], nameOf: NameOf) {
    const [a, b] = outlines.map(({ thread }) => thread);
    this.renaming = new Int32Array(a.alphabet.size).fill(UNPAIRED);
    this.taken = new Uint8Array(b.alphabet.size);
    this.nameOf = nameOf;
    const [first, second] = [a, b].map((thread) =>
      kept(usedRegisters(thread), (symbol) => thread.alphabet.kinds[symbol] === AUX),
    );
    this.open = [first, second];
  }

  get hasChoice(): boolean {
    return this.open[0].length > 0 && this.open[1].length > 0;
  }

  /** The longer the history that two registers share, the sooner they are paired. */
  bySignatures(signatures: readonly Signatures[]): void {
    const longest = Math.max(...signatures.map(({ mostWrites }) => mostWrites));
    const [first, second] = signatures.map(({ whole, prefixes, firstRead }) => [
      whole,
      ...prefixes.slice(0, longest).reverse(),
      firstRead,
    ]);
    first.forEach((key, index) => this.byKeys([key, second[index]], true));
  }

  /** Among registers with one hash, namesakes go together, and the rest in order of first use. */
  byKeys(keys: readonly Key[], mustVary: boolean): void {
    if (!this.hasChoice) return;
    const [first, second] = this.open.map((open, side) =>
      mustVary ? kept(open, (symbol) => keys[side].varies[symbol] === 1) : open,
    );
    const hashOf: NameOf = (side, symbol) => keys[side].hashes[symbol];
    const tied = this.sweep([first, second], hashOf, keys, true);
    this.sweep(tied, (side, symbol) => mix(hashOf(side, symbol), this.nameOf(side, symbol)), keys);
    this.sweep(this.unpaired(tied), hashOf, keys);
    this.open = this.unpaired(this.open);
  }

  byNames(keys: readonly Key[]): void {
    this.sweep(this.open, this.nameOf, keys);
    this.open = this.unpaired(this.open);
  }

  keepsMostNames(): boolean {
    let balance = 0;
    this.renaming.forEach((image, symbol) => {
      if (image !== UNPAIRED) balance += this.nameOf(0, symbol) === this.nameOf(1, image >> 1) ? 1 : -1;
    });
    return balance >= 0;
  }

  /** Pairs equal hashes in order. With `uniqueOnly` it leaves those that tie, and returns them. */
  private sweep([first, second]: Lists, hashOf: NameOf, keys: readonly Key[], uniqueOnly = false): Lists {
    const hashes = new Int32Array(second.length);
    for (let place = 0; place < second.length; place++) hashes[place] = hashOf(1, second[place]);
    const queues = new HashQueues(hashes);
    const slots = new Int32Array(first.length);
    for (let index = 0; index < first.length; index++) slots[index] = queues.ask(hashOf(0, first[index]));
    const tied = new IntList();
    for (let index = 0; index < first.length; index++) {
      const symbol = first[index];
      const isTied = uniqueOnly && queues.isTied(slots[index]);
      if (isTied) tied.push(symbol);
      const place = isTied ? -1 : queues.take(slots[index]);
      if (place < 0) continue;
      const partner = second[place];
      const flip = keys[0].polarities[symbol] + keys[1].polarities[partner] === 1 ? 1 : 0;
      this.renaming[symbol] = 2 * partner + flip;
      this.taken[partner] = 1;
    }
    return [tied.view(), kept(second, (_, place) => uniqueOnly && queues.isTied(queues.slots[place]))];
  }

  private unpaired([first, second]: Lists): Lists {
    return [
      kept(first, (symbol) => this.renaming[symbol] === UNPAIRED),
      kept(second, (symbol) => this.taken[symbol] === 0),
    ];
  }
}

/** A typed array's own `filter` is several times slower. */
function kept(symbols: Int32Array, keep: (symbol: number, index: number) => boolean): Int32Array {
  const list = new IntList(symbols.length + 1);
  for (let index = 0; index < symbols.length; index++)
    if (keep(symbols[index], index)) list.push(symbols[index]);
  return list.view();
}

/** For each hash in a list, the queue of the places that have it. */
class HashQueues {
  /** By place. */
  readonly slots: Int32Array;
  private readonly following: Int32Array;
  private readonly hashes: Int32Array;
  /** By slot: 1 more than the first place ever and than the first place left, and how many ask for it. */
  private readonly firsts: Int32Array;
  private readonly heads: Int32Array;
  private readonly askers: Int32Array;

  constructor(hashes: Int32Array) {
    const size = 2 ** Math.ceil(Math.log2(1.5 * hashes.length + 2));
    this.hashes = hashes;
    this.slots = new Int32Array(hashes.length);
    this.following = new Int32Array(hashes.length);
    this.firsts = new Int32Array(size);
    this.askers = new Int32Array(size);
    for (let place = hashes.length - 1; place >= 0; place--) {
      const slot = (this.slots[place] = this.slotOf(hashes[place]));
      this.following[place] = this.firsts[slot];
      this.firsts[slot] = place + 1;
    }
    this.heads = this.firsts.slice();
  }

  ask(hash: number): number {
    const slot = this.slotOf(hash);
    this.askers[slot]++;
    return slot;
  }

  /** Whether both lists have the slot's hash, and one has it more than once. */
  isTied(slot: number): boolean {
    const first = this.firsts[slot];
    return first > 0 && this.askers[slot] > 0 && (this.askers[slot] > 1 || this.following[first - 1] > 0);
  }

  /** The next place, or -1. */
  take(slot: number): number {
    const place = this.heads[slot] - 1;
    if (place >= 0) this.heads[slot] = this.following[place];
    return place;
  }

  private slotOf(hash: number): number {
    const mask = this.firsts.length - 1;
    let slot = mix(hash, 0) & mask;
    while (this.firsts[slot] !== 0 && this.hashes[this.firsts[slot] - 1] !== hash) slot = (slot + 1) & mask;
    return slot;
  }
}
