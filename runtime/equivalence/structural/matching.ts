// Which registers of two threads may still be partners: an ordered partition, as in nauty, of both at once.
//
// A cell holds equally many registers of each side, and a witness takes a cell's registers on one side to its
// registers on the other. They have one colour, and either all have a reference or none has. So a cell of one
// pair with references is settled, and when all cells are, one renaming is left.
//
// To refine, give some registers new colours, list them in `observed`, and call `split`. If the cell
// {p q r | x y z} is seen as {1 2 1 | 2 1 1}, then {q | x} splits off. Seen as {1 2 1 | 2 2 1}, it refutes every
// witness. The largest part keeps the cell and its colour, so a register changes colour O(log n) times (Hopcroft).

import { IntList, mix } from "../../arrays.js";
import { assert } from "../../assert.js";
import type { Column, Id, SymbolId } from "../../ids.js";
import { exchangeOf, targetOf, type Image } from "../renaming.js";
import { UNORIENTED, type Colouring } from "./colouring.js";
import { NO_PART, Parts } from "./parts.js";

export type CellId = Id<"cell">;

export interface Side extends Colouring {
  /** The registers, cell by cell. A cell has the same range of places on every side. */
  readonly order: Column<SymbolId>;
  /** By symbol. */
  readonly places: Int32Array;
  readonly cells: Column<CellId>;
  /** The registers with new colours, and perhaps new references, that `split` has yet to look at. */
  readonly observed: IntList;
}

/** A state to come back to. */
export interface Mark {
  readonly cellCount: number;
  readonly firstOpen: CellId;
}

export class Matching {
  /** Two, except that a side can also be refined on its own. */
  readonly sides: readonly Side[];
  /** Cells are numbered in the order they were made. */
  cellCount = 1;
  /** The weights have yet to see the colours of the cells from this one on. */
  firstUnweighed: CellId = 0;
  /** A hash of all that `split` has been shown. Neither the layout nor the numbering of a thread changes it. */
  history = 0;
  /** By cell: its range of places, and the cell that it split off from. */
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly parents: Column<CellId>;
  readonly colours: Int32Array;
  /** By cell, 1 if its registers have references. */
  readonly oriented: Int32Array;
  private firstOpen: CellId = 0;
  private readonly parts: Parts;

  /** All registers start in one cell. The sides must have equally many. */
  constructor(colourings: readonly Colouring[]) {
    const { length } = colourings[0].registers;
    // A cell whose registers all get references stays behind empty, which happens once for each at most.
    const column = (): Int32Array => new Int32Array(2 * length + 1);
    [this.starts, this.ends, this.parents, this.colours, this.oriented] = [0, 1, 2, 3, 4].map(column);
    this.ends[0] = length;
    this.parts = new Parts(2 * length + 1);
    this.sides = colourings.map(({ thread, registers, colours, references }) => {
      const [places, cells] = [new Int32Array(colours.length), new Int32Array(colours.length)];
      for (let place = 0; place < length; place++) places[registers[place]] = place;
      const observed = new IntList(length + 1);
      return { thread, registers, colours, references, order: registers.slice(), places, cells, observed };
    });
  }

  /** The same cells for the given sides. `copy([1, 1])` holds the second thread against itself. */
  copy(sideNumbers: readonly number[]): Matching {
    const sides = sideNumbers.map((number) => this.sides[number]);
    const copy = new Matching(
      sides.map((side) => ({ ...side, colours: side.colours.slice(), references: side.references.slice() })),
    );
    for (const column of ["starts", "ends", "parents", "colours", "oriented"] as const)
      copy[column].set(this[column].subarray(0, this.cellCount));
    for (const column of ["order", "places", "cells"] as const)
      sides.forEach((side, index) => copy.sides[index][column].set(side[column]));
    copy.cellCount = this.cellCount;
    copy.firstUnweighed = this.firstUnweighed;
    copy.firstOpen = this.firstOpen;
    return copy;
  }

  sizeOf(cell: CellId): number {
    return this.ends[cell] - this.starts[cell];
  }

  /** Not copied. */
  membersOf(cell: CellId, side: Side): Column<SymbolId> {
    return side.order.subarray(this.starts[cell], this.ends[cell]);
  }

  /** Whether the cell leaves a partner or an exchange undecided. */
  isOpen(cell: CellId): boolean {
    return this.sizeOf(cell) > this.oriented[cell];
  }

  /** By symbol of the first side, 1 if its cell is open. */
  openRegisters(): Uint8Array {
    const [{ registers, cells }] = this.sides;
    const isOpen = new Uint8Array(cells.length);
    for (const symbol of registers) isOpen[symbol] = this.isOpen(cells[symbol]) ? 1 : 0;
    return isOpen;
  }

  /** It is `cellCount` if no cell is open. */
  get firstOpenCell(): CellId {
    while (this.firstOpen < this.cellCount && !this.isOpen(this.firstOpen)) this.firstOpen++;
    return this.firstOpen;
  }

  get isComplete(): boolean {
    return this.firstOpenCell === this.cellCount;
  }

  /** Individualises one register of a cell on each side or, in a cell of one, makes its `exchangeOf` its reference. */
  choose(images: readonly Image[]): void {
    this.sides.forEach(({ colours, references, cells, observed }, index) => {
      const symbol = targetOf(images[index]);
      ASSERT: assert(cells[symbol] === this.sides[0].cells[targetOf(images[0])], "a choice is within a cell");
      if (this.sizeOf(cells[symbol]) === 1) references[symbol] = exchangeOf(images[index]);
      colours[symbol] = this.cellCount;
      observed.push(symbol);
    });
    this.split();
  }

  /** As `split`, after a pass that may have changed any colour. */
  splitAll(): boolean {
    for (const { observed, registers } of this.sides) {
      observed.items.set(registers);
      observed.length = registers.length;
    }
    return this.split();
  }

  /** False if the observations refute every witness. Either way, each register ends with its cell's colour. */
  split(): boolean {
    const isBalanced = this.findParts();
    if (isBalanced) {
      this.placeParts();
      this.sides.forEach((side, number) => this.parts.arrange(number, side.order, side.places));
      this.makeCells();
    }
    for (const side of this.sides) this.resetObserved(side);
    return isBalanced;
  }

  mark(): Mark {
    ASSERT: assert(this.firstUnweighed === this.cellCount, "only a refined matching is marked");
    return { cellCount: this.cellCount, firstOpen: this.firstOpenCell };
  }

  /** Merges the cells made since the mark into those they came from. */
  restore({ cellCount, firstOpen }: Mark): void {
    const { starts, ends, parents } = this;
    while (this.cellCount > cellCount) {
      const cell = --this.cellCount;
      const parent = parents[cell];
      this.fill(starts[cell], ends[cell], parent);
      starts[parent] = Math.min(starts[parent], starts[cell]);
      ends[parent] = Math.max(ends[parent], ends[cell]);
    }
    this.firstUnweighed = cellCount;
    this.firstOpen = firstOpen;
  }

  recolour(cell: CellId, colour: number): void {
    this.colours[cell] = colour;
    this.fill(this.starts[cell], this.ends[cell], cell);
  }

  private findParts(): boolean {
    const { parts, sides } = this;
    parts.clear(sides[0].observed.length);
    if (sides.length === 1) return this.sort(0, sides[0]);
    return (
      this.sort(0, sides[1]) && this.sort(1, sides[0]) && parts.members[0].length === parts.members[1].length
    );
  }

  /** Puts a side's observed registers of open cells into parts, and compares those of settled cells with their partners. */
  private sort(number: number, other: Side): boolean {
    const { parts, starts, ends, oriented } = this;
    const { observed, cells, colours, references } = this.sides[number];
    for (let index = 0; index < observed.length; index++) {
      const symbol = observed.items[index];
      const cell = cells[symbol];
      this.history = (this.history + mix(this.colours[cell], colours[symbol])) | 0;
      if (ends[cell] - starts[cell] > oriented[cell]) {
        const key = (colours[symbol] << 1) | (references[symbol] === UNORIENTED ? 0 : 1);
        if (!parts.add(number, symbol, cell, key)) return false;
      } else if (colours[symbol] !== other.colours[other.order[starts[cell]]]) return false;
    }
    return true;
  }

  /** Each part takes its places from the end of its cell, whose range shrinks to the unobserved registers. */
  private placeParts(): void {
    const { parts, ends, oriented } = this;
    for (let part = 0; part < parts.count; part++) {
      const cell = parts.cells[part];
      parts.starts[part] = ends[cell] -= parts.sizes[part];
      if ((parts.keys[part] & 1) === oriented[cell]) parts.nominate(part);
    }
  }

  private makeCells(): void {
    const { parts, starts, ends, colours, oriented } = this;
    for (let part = 0; part < parts.count; part++) {
      const cell = parts.cells[part];
      const key = parts.keys[part];
      const start = parts.starts[part];
      const end = start + parts.sizes[part];
      const isLargest = parts.largest[cell] === part;
      if (isLargest) parts.largest[cell] = NO_PART;
      if (isLargest && end - start > this.sizeOf(cell)) {
        if (this.sizeOf(cell) > 0)
          this.addCell(cell, starts[cell], ends[cell], mix(~colours[cell], key), oriented[cell]);
        starts[cell] = start;
        ends[cell] = end;
      } else this.addCell(cell, start, end, mix(colours[cell], key), key & 1);
    }
  }

  private resetObserved(side: Side): void {
    const { items, length } = side.observed;
    for (let index = 0; index < length; index++) this.put(side, items[index], side.cells[items[index]]);
    side.observed.length = 0;
  }

  private addCell(parent: CellId, start: number, end: number, colour: number, oriented: number): void {
    const cell = this.cellCount++;
    ASSERT: assert(cell < this.starts.length, "there are at most two cells for each register");
    this.parents[cell] = parent;
    this.starts[cell] = start;
    this.ends[cell] = end;
    this.oriented[cell] = oriented;
    this.recolour(cell, colour);
  }

  private fill(start: number, end: number, cell: CellId): void {
    for (let number = 0; number < this.sides.length; number++) {
      const side = this.sides[number];
      for (let place = start; place < end; place++) this.put(side, side.order[place], cell);
    }
  }

  private put({ cells, colours, references }: Side, symbol: SymbolId, cell: CellId): void {
    cells[symbol] = cell;
    colours[symbol] = this.colours[cell];
    if (this.oriented[cell] === 0) references[symbol] = UNORIENTED;
  }
}
