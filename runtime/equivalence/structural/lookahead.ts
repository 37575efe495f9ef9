// A vertex invariant, in nauty's terms, for cells that refinement cannot split though they have little symmetry.
//
// In a regular graph every vertex looks like every other, and a wrong partner shows only far from the vertex. So
// each register of a cell is individualised on its own side, and coloured by what a few rounds of weights then
// see. Two rounds tell the vertices on a triangle or a square from the rest, and refinement does the remainder.

import { imageOf } from "../renaming.js";
import type { Column, SymbolId } from "../../ids.js";
import type { CellId, Mark, Matching } from "./matching.js";
import type { Refiner } from "./refine.js";

/** The search gets through a smaller cell as quickly. */
export function isLarge(matching: Matching, cell: CellId): boolean {
  return matching.sizeOf(cell) >= 8;
}

/** How a cell splits: for each side, its registers and their new colours, as seen after so many rounds. */
export interface Sighting {
  readonly sides: readonly { readonly symbols: Column<SymbolId>; readonly colours: Int32Array }[];
  readonly rounds: number;
}

/** Looks ever further from the matching as it was at `root`, until a cell splits. It pauses after each register. */
export function* lookAhead(
  matching: Matching,
  root: Mark,
  refiner: Refiner,
  fewestRounds: number,
): Generator<void, Sighting | undefined> {
  const alone = matching.sides.map((_, number) => matching.copy([number]));
  for (const side of alone) side.restore(root);
  let cells = Array.from({ length: root.cellCount }, (_, cell) => cell)
    .filter((cell) => isLarge(alone[0], cell))
    .sort((one, other) => alone[0].sizeOf(one) - alone[0].sizeOf(other));
  for (let rounds = fewestRounds; cells.length > 0; rounds += rounds >> 1) {
    const unfinished = new Set<CellId>();
    for (const cell of cells) {
      const sides = [];
      for (const side of alone) {
        const symbols = side.membersOf(cell, side.sides[0]).slice();
        const colours = new Int32Array(symbols.length);
        for (let index = 0; index < symbols.length; index++) {
          side.history = 0;
          side.choose([imageOf(symbols[index])]);
          for (let round = 0; round < rounds; round++) refiner.weigh(side);
          if (side.firstUnweighed < side.cellCount) unfinished.add(cell);
          colours[index] = side.history;
          side.restore(root);
          yield;
        }
        sides.push({ symbols, colours });
      }
      const first = sides[0].colours[0];
      if (sides.some(({ colours }) => colours.some((colour) => colour !== first))) return { sides, rounds };
    }
    cells = [...unfinished];
  }
  return undefined;
}

/** Splits the cell of a sighting. False if that refutes every witness. */
export function splitBy(sighting: Sighting, matching: Matching): boolean {
  matching.sides.forEach((side, number) => {
    sighting.sides[number].symbols.forEach((symbol, index) => {
      side.colours[symbol] = sighting.sides[number].colours[index];
      side.observed.push(symbol);
    });
  });
  return matching.split();
}
