// What is known about the registers of one thread, in terms that no renumbering or exchange can change.
//
// A register's colour is a hash of what has been observed about it. Its reference is the bit that observations
// are taken relative to: one that is set to 1 and then to 0 has the reference 1, and is seen as "set to its
// reference, and then to the other bit". So is its exchanged twin, whose reference is 0. A witness of ≅sa keeps
// colours and takes references to references. Two hashes that collide only leave more possibilities open.

import { AUX, type Alphabet } from "../../alphabet.js";
import { mix } from "../../arrays.js";
import type { Column, SymbolId } from "../../ids.js";
import { usedRegisters } from "../../threads/registers.js";
import type { Thread } from "../../threads/thread.js";

/** In place of a reference: nothing observed so far tells the register's 0 from its 1. */
export const UNORIENTED = -1;

export interface Colouring {
  readonly thread: Thread;
  /** The symbols that the thread uses, in order of first use. */
  readonly registers: Column<SymbolId>;
  /** By symbol. */
  readonly colours: Int32Array;
  /** 0, 1 or UNORIENTED, by symbol. */
  readonly references: Int8Array;
}

export function initialColouring(thread: Thread): Colouring {
  const { size, kinds } = thread.alphabet;
  const references = new Int8Array(size);
  for (let symbol = 0; symbol < size; symbol++) if (kinds[symbol] === AUX) references[symbol] = UNORIENTED;
  return { thread, registers: usedRegisters(thread), colours: initialColours(thread.alphabet), references };
}

/** By symbol. Each input and output has a colour of its own, and the auxiliary registers share one. */
export function initialColours({ size, kinds, numbers }: Alphabet): Int32Array {
  const colours = new Int32Array(size);
  for (let symbol = 0; symbol < size; symbol++) {
    if (kinds[symbol] !== AUX) colours[symbol] = mix(kinds[symbol] + 1, numbers[symbol] | 0);
  }
  return colours;
}

/** A hash of the multiset of colours. */
export function checksum({ registers, colours }: Colouring): number {
  let sum = 0;
  for (let index = 0; index < registers.length; index++) sum = (sum + mix(colours[registers[index]], 0)) | 0;
  return sum;
}
