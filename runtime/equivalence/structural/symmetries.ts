// Automorphism pruning. A symmetry is a renaming that takes the second thread to itself, up to ≡t.
//
// If one keeps the cells and references in force, and takes a failed choice to another choice, that one would
// fail as well. Without this, k interchangeable parts would cost k! attempts.

import { IntList } from "../../arrays.js";
import type { Column, SymbolId } from "../../ids.js";
import { exchanged, exchangeOf, imageOf, targetOf, type Image, type Renaming } from "../renaming.js";
import { UNORIENTED } from "./colouring.js";
import type { Side } from "./matching.js";

const NO_MOVE = -1;

/** Each is kept as its moves: the registers that it moves or exchanges, with their images. */
export class Symmetries {
  /** By move. */
  private readonly sources = new IntList();
  private readonly images = new IntList();
  private readonly owners = new IntList();
  /** The moves of each register, as a linked list. */
  private readonly latestMoves: Int32Array;
  private readonly earlierMoves = new IntList();
  /** By symmetry, and once more for the end. */
  private readonly firstMoves = [0];

  constructor(symbolCount: number) {
    this.latestMoves = new Int32Array(symbolCount).fill(NO_MOVE);
  }

  get count(): number {
    return this.firstMoves.length - 1;
  }

  get moveCount(): number {
    return this.sources.length;
  }

  add(renaming: Renaming, registers: Column<SymbolId>): void {
    for (const symbol of registers) {
      if (renaming[symbol] === imageOf(symbol)) continue;
      this.earlierMoves.push(this.latestMoves[symbol]);
      this.latestMoves[symbol] = this.moveCount;
      this.sources.push(symbol);
      this.images.push(renaming[symbol]);
      this.owners.push(this.count);
    }
    this.firstMoves.push(this.moveCount);
  }

  /** Each symmetry that moves the register, and where to. */
  *movesOf(symbol: SymbolId): Generator<[symmetry: number, image: Image]> {
    for (let move = this.latestMoves[symbol]; move !== NO_MOVE; move = this.earlierMoves.items[move])
      yield [this.owners.items[move], this.images.items[move]];
  }

  keeps(symmetry: number, { cells, references }: Side): boolean {
    for (let move = this.firstMoves[symmetry]; move < this.firstMoves[symmetry + 1]; move++) {
      const symbol = this.sources.items[move];
      const image = this.images.items[move];
      if (cells[targetOf(image)] !== cells[symbol]) return false;
      if (references[symbol] === UNORIENTED) continue;
      if (references[targetOf(image)] !== (references[symbol] ^ exchangeOf(image))) return false;
    }
    return true;
  }
}

/** The choices of one level that have failed, and their orbits. Ask only while the side is as the level found it. */
export class Failures {
  private readonly failed = new Set<Image>();
  private readonly symmetries: Symmetries;
  private readonly side: Side;
  /** Whether the level asks about an exchange. If not, a choice is a partner, exchanged or not. */
  private readonly isOrienting: boolean;
  /** Later symmetries are found at this level or below, so they keep its cells. Earlier ones are tested, once. */
  private readonly earlierCount: number;
  private readonly applicable = new Map<number, boolean>();

  constructor(symmetries: Symmetries, side: Side, isOrienting: boolean) {
    this.symmetries = symmetries;
    this.side = side;
    this.isOrienting = isOrienting;
    this.earlierCount = symmetries.count;
  }

  add(choice: Image): void {
    this.failed.add(choice);
  }

  includes(choice: Image): boolean {
    const orbit = new Set([choice]);
    // A set's iterator also visits the members that are added meanwhile.
    for (const member of orbit) {
      if (this.failed.has(member)) {
        for (const doomed of orbit) this.failed.add(doomed);
        return true;
      }
      for (const [symmetry, image] of this.symmetries.movesOf(targetOf(member))) {
        if (!this.applies(symmetry)) continue;
        orbit.add(this.isOrienting ? exchanged(image, exchangeOf(member)) : imageOf(targetOf(image)));
      }
    }
    return false;
  }

  private applies(symmetry: number): boolean {
    if (symmetry >= this.earlierCount) return true;
    if (!this.applicable.has(symmetry))
      this.applicable.set(symmetry, this.symmetries.keeps(symmetry, this.side));
    return this.applicable.get(symmetry)!;
  }
}
