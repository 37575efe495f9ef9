// Guesses a whole renaming that agrees with a matching. Only an exact comparison can confirm it.

import type { SymbolId } from "../../ids.js";
import { imageOf, type Renaming } from "../renaming.js";
import type { Matching } from "./matching.js";

/** Within a cell, registers pair up in order of first use. With `keepNames`, namesakes pair up before that. */
export function completion(matching: Matching, keepNames: boolean): Renaming {
  const [a, b] = matching.sides;
  const renaming = new Int32Array(a.cells.length);
  const pair = (symbol: SymbolId, partner: SymbolId): void => {
    // Two registers without references are not exchanged.
    renaming[symbol] = imageOf(partner, a.references[symbol] ^ b.references[partner]);
  };
  if (matching.isComplete) {
    for (let place = 0; place < a.order.length; place++) pair(a.order[place], b.order[place]);
    return renaming;
  }
  const isPaired = [new Uint8Array(a.cells.length), new Uint8Array(b.cells.length)];
  for (const symbol of keepNames ? a.registers : []) {
    const namesake = namesakeOf(matching, symbol);
    if (namesake === undefined || isPaired[1][namesake] === 1) continue;
    pair(symbol, namesake);
    isPaired[0][symbol] = isPaired[1][namesake] = 1;
  }
  const [rest, otherRest] = matching.sides.map(({ registers, cells }, number) => {
    const [byCell, places] = [new Int32Array(registers.length).fill(-1), matching.starts.slice()];
    for (const symbol of registers)
      if (isPaired[number][symbol] === 0) byCell[places[cells[symbol]]++] = symbol;
    return byCell;
  });
  rest.forEach((symbol, place) => symbol >= 0 && pair(symbol, otherRest[place]));
  return renaming;
}

/** The register of the second side with the name of this one, if it is in the same cell. */
export function namesakeOf({ sides: [a, b] }: Matching, symbol: SymbolId): SymbolId | undefined {
  const namesake = a.thread === b.thread ? symbol : b.thread.alphabet.find(a.thread.alphabet, symbol);
  const isUsed = namesake !== undefined && b.order[b.places[namesake]] === namesake;
  return isUsed && b.cells[namesake] === a.cells[symbol] ? namesake : undefined;
}
