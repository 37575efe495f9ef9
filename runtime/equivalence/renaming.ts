// A renaming takes the registers of one thread to those of another, and exchanges 0 and 1 on some of them.
// It is the paper's ρ and χ in one, and only this file knows how it is stored.
//
// By symbol of the first thread it holds an image: twice the symbol of the second, plus 1 for an exchange.
// So [4, 1] takes symbol 0 to symbol 2, and symbol 1 to symbol 0 exchanged.

import { actionOf, GET, methodOf } from "../alphabet.js";
import type { ActionId, Column, Id, SymbolId } from "../ids.js";
import { usedRegisters } from "../threads/registers.js";
import type { Thread } from "../threads/thread.js";

/** A register, as it is or exchanged. */
export type Image = Id<"image">;

/** By symbol. What it holds for a symbol that the thread does not use means nothing. */
export type Renaming = Column<Image>;

/** The image of a register that has no partner. */
export const NO_IMAGE: Image = -1;

/** `exchange` is 1 to exchange the register, or 0. */
export function imageOf(target: SymbolId, exchange = 0): Image {
  return (target << 1) | exchange;
}

/** It is negative for NO_IMAGE. */
export function targetOf(image: Image): SymbolId {
  return image >> 1;
}

/** 1 if the register is exchanged, or 0. So `reply ^ exchangeOf(image)` is the reply on the other side. */
export function exchangeOf(image: Image): number {
  return image & 1;
}

/** The image, exchanged once more if `exchange` is 1. */
export function exchanged(image: Image, exchange = 1): Image {
  return image ^ exchange;
}

/** The action on the image of its register. An exchange also swaps the node's branches, which is the caller's part. */
export function renamedAction(action: ActionId, image: Image): ActionId {
  const method = methodOf(action);
  return actionOf(targetOf(image), method === GET ? GET : method ^ exchangeOf(image));
}

/** No register has a partner yet. */
export function emptyRenaming(symbolCount: number): Renaming {
  return new Int32Array(symbolCount).fill(NO_IMAGE);
}

/** From an alphabet to itself. */
export function identityRenaming(symbolCount: number): Renaming {
  const renaming = new Int32Array(symbolCount);
  for (let symbol = 0; symbol < symbolCount; symbol++) renaming[symbol] = imageOf(symbol);
  return renaming;
}

/** Takes each register of `from` to the one with its name, or to NO_IMAGE if the alphabet of `to` has none. */
export function sameNames(from: Thread, to: Thread): Renaming {
  const renaming = new Int32Array(from.alphabet.size);
  for (const symbol of usedRegisters(from)) renaming[symbol] = namesakeOf(symbol, from, to);
  return renaming;
}

export function namesakeOf(symbol: SymbolId, from: Thread, to: Thread): Image {
  const namesake = to.alphabet.find(from.alphabet, symbol);
  return namesake === undefined ? NO_IMAGE : imageOf(namesake);
}

/** The renaming from `to` back to `from`. A register of `to` that is nobody's image gets NO_IMAGE. */
export function inverse(renaming: Renaming, from: Thread, to: Thread): Renaming {
  const result = emptyRenaming(to.alphabet.size);
  for (const symbol of usedRegisters(from)) {
    const image = renaming[symbol];
    if (image !== NO_IMAGE) result[targetOf(image)] = imageOf(symbol, exchangeOf(image));
  }
  return result;
}
