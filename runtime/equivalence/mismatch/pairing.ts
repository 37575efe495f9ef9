// Pairs the auxiliary registers of two different threads as well as it can, so that what they have in
// common lines up and the first difference stands out. It serves explanations only, never a verdict.

import { AUX } from "../../alphabet.js";
import { IntList, mix } from "../../arrays.js";
import { HashIndex, NO_ENTRY } from "../../hash-index.js";
import type { SymbolId } from "../../ids.js";
import { usedRegisters } from "../../threads/registers.js";
import { emptyRenaming, imageOf, NO_IMAGE, targetOf, type Renaming } from "../renaming.js";
import { Lanes } from "../structural/lanes.js";
import type { Branching } from "../../threads/branching.js";
import { affordable } from "./replies.js";
import { signaturesOf, type Key, type Signatures } from "./signatures.js";

/** A hash of what the user calls a register of the first (0) or the second (1) thread. */
export type NameOf = (side: number, symbol: SymbolId) => number;

type Lists = readonly [Int32Array, Int32Array];

/** 32 runs a pass. With one noisy pass, some of a hundred thousand AND gates would agree by chance. */
const NOISY_PASSES = 2;
/** True replies are often lopsided, so a small program gets more of them. */
const FAITHFUL_PASSES = { least: 1, most: 4, nodes: 1_000_000 };

const SAMPLED_NAMES = 1000;

/** The pairings worth trying: by names, as a programmer who changed one line has in mind, and by values. */
export function pairings(
  branchings: readonly Branching[],
  nameOf: NameOf,
  namesAreNumbers: boolean,
): Renaming[] {
  const byValues = new Pairing(branchings, nameOf);
  const lanes = new Lanes(...branchings.map(({ thread }) => thread));
  const sign = (noisy: "all" | "none", passes: number): Signatures[] =>
    branchings.map((branching, side) => signaturesOf(branching, byValues.open[side], lanes, noisy, passes));
  const noisy = sign("all", NOISY_PASSES);
  byValues.bySignatures(noisy);
  // With true replies, registers still agree when only the order of some reads has changed.
  if (byValues.hasChoice) byValues.bySignatures(sign("none", affordable(FAITHFUL_PASSES, branchings)));
  const firstWrites = noisy.map(({ prefixes }) => prefixes[0]);
  if (byValues.hasChoice && (!namesAreNumbers || byValues.keepsMostNames())) byValues.byNames(firstWrites);
  byValues.byKeys(firstWrites, false);
  if (namesAreNumbers) return [byValues.renaming];

  // Registers that hold constants cannot be paired by their values, so the names may get further.
  const byNames = new Pairing(branchings, nameOf);
  byNames.byNames(firstWrites);
  byNames.complete(byValues.renaming);
  const areEqual = byNames.renaming.every((image, symbol) => image === byValues.renaming[symbol]);
  return areEqual ? [byValues.renaming] : [byNames.renaming, byValues.renaming];
}

class Pairing {
  readonly renaming: Renaming;
  private readonly taken: Uint8Array;
  private readonly nameOf: NameOf;
  /** The unpaired registers, in order of first use. */
  open: Lists;

  constructor(branchings: readonly Branching[], nameOf: NameOf) {
    const [a, b] = branchings.map(({ thread }) => thread);
    this.renaming = emptyRenaming(a.alphabet.size);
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

  /** Takes over the pairs of `other` that are still free. Where both have one pair, `other` knows the exchange. */
  complete(other: Renaming): void {
    other.forEach((image, symbol) => {
      const own = this.renaming[symbol];
      const isFree = own === NO_IMAGE && image !== NO_IMAGE && this.taken[targetOf(image)] === 0;
      if (isFree || targetOf(own) === targetOf(image)) this.renaming[symbol] = image;
    });
  }

  /** A sample will do. */
  keepsMostNames(): boolean {
    const { renaming, nameOf } = this;
    let balance = 0;
    for (let symbol = 0; symbol < renaming.length; symbol += Math.ceil(renaming.length / SAMPLED_NAMES)) {
      if (renaming[symbol] !== NO_IMAGE)
        balance += nameOf(0, symbol) === nameOf(1, targetOf(renaming[symbol])) ? 1 : -1;
    }
    return balance >= 0;
  }

  /** Pairs equal hashes in order. With `uniqueOnly` it leaves those that tie, and returns them. */
  private sweep([first, second]: Lists, hashOf: NameOf, keys: readonly Key[], uniqueOnly = false): Lists {
    const groups = new HashIndex(second.length);
    const groupOf = new Int32Array(second.length);
    for (let place = 0; place < second.length; place++)
      groupOf[place] = groups.numberOf(hashOf(1, second[place]));
    // Each group is a queue of places in `second`, linked by 1 more than the place.
    const [heads, members, askers] = [0, 1, 2].map(() => new Int32Array(groups.size));
    const following = new Int32Array(second.length);
    for (let place = second.length - 1; place >= 0; place--) {
      following[place] = heads[groupOf[place]];
      heads[groupOf[place]] = place + 1;
      members[groupOf[place]]++;
    }
    const asked = new Int32Array(first.length);
    for (let index = 0; index < first.length; index++) {
      asked[index] = groups.first(hashOf(0, first[index]));
      if (asked[index] !== NO_ENTRY) askers[asked[index]]++;
    }
    const isTied = (group: number): boolean =>
      uniqueOnly && group !== NO_ENTRY && askers[group] * members[group] > 1;
    for (let index = 0; index < first.length; index++) {
      const symbol = first[index];
      const group = asked[index];
      if (group === NO_ENTRY || isTied(group) || heads[group] === 0) continue;
      const place = heads[group] - 1;
      heads[group] = following[place];
      const partner = second[place];
      // Namesakes with other values give no reason to think that one is the other's opposite.
      const agree = keys[0].hashes[symbol] === keys[1].hashes[partner];
      const flip = agree && keys[0].references[symbol] + keys[1].references[partner] === 1 ? 1 : 0;
      this.renaming[symbol] = imageOf(partner, flip);
      this.taken[partner] = 1;
    }
    return [
      kept(first, (_, index) => isTied(asked[index])),
      kept(second, (_, place) => isTied(groupOf[place])),
    ];
  }

  private unpaired([first, second]: Lists): Lists {
    return [
      kept(first, (symbol) => this.renaming[symbol] === NO_IMAGE),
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
