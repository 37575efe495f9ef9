// The renamings found so far that take the second thread to itself, up to ≡t.
//
// If one of them holds all earlier choices in place and takes a failed choice to another choice,
// that one would fail as well. Without this, k interchangeable parts would cost k! attempts.

import { UNORIENTED } from "./colouring.js";
import { UNMATCHED, type Matching } from "./matching.js";

/** A register that moves or is exchanged, and its entry in the renaming. */
type Move = readonly [symbol: number, image: number];

export class Symmetries {
  private readonly found: Move[][] = [];

  add(renaming: Int32Array, registers: Int32Array): void {
    const moved = registers.filter((symbol) => renaming[symbol] !== 2 * symbol);
    this.found.push(Array.from(moved, (symbol) => [symbol, renaming[symbol]]));
  }

  /**
   * Everything that the applicable symmetries make of the given literals. A literal is twice a symbol,
   * plus 1 for the exchanged register.
   */
  orbitOf(literals: Iterable<number>, matching: Matching): Set<number> {
    const partners = matching.partners[1];
    const { references } = matching.sides[1];
    const isFree = ([symbol, image]: Move): boolean =>
      partners[symbol] === UNMATCHED || (image >> 1 === symbol && references[symbol] === UNORIENTED);
    const images = new Map<number, number[]>();
    for (const moves of this.found) {
      if (!moves.every(isFree)) continue;
      for (const [symbol, image] of moves) {
        const known = images.get(symbol);
        if (known === undefined) images.set(symbol, [image]);
        else known.push(image);
      }
    }
    const orbit = new Set(literals);
    for (const literal of orbit)
      for (const image of images.get(literal >> 1) ?? []) orbit.add(image ^ (literal & 1));
    return orbit;
  }
}
