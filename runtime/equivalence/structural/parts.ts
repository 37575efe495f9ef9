// The workspace for one split of a matching. A part is the registers of one cell that were observed alike.

import { grown, IntList, mix } from "../../arrays.js";
import { HashIndex, NO_ENTRY } from "../../hash-index.js";
import type { Column, SymbolId } from "../../ids.js";

export const NO_PART = -1;

export class Parts {
  /** By part: its cell, what was observed, how many registers a side has in it, and its first place. */
  readonly cells: Int32Array;
  readonly keys: Int32Array;
  readonly sizes: Int32Array;
  readonly starts: Int32Array;
  /** By cell, the largest part that was nominated. Whoever reads it sets it back to NO_PART. */
  readonly largest: Int32Array;
  /** For each side, its registers, each followed by its part. */
  readonly members = [new IntList(), new IntList()];
  /** By part, how many registers of the side in hand have been counted or placed. */
  private readonly tallies: Int32Array;
  private readonly index = new HashIndex();

  constructor(mostCells: number) {
    const column = (): Int32Array => new Int32Array(mostCells);
    [this.cells, this.keys, this.sizes, this.starts, this.tallies] = [0, 1, 2, 3, 4].map(column);
    this.largest = column().fill(NO_PART);
  }

  get count(): number {
    return this.index.size;
  }

  clear(registerCount: number): void {
    this.index.clear(registerCount);
    for (const members of this.members) {
      members.length = 0;
      if (members.items.length < 2 * registerCount) members.items = grown(members.items, 2 * registerCount);
    }
  }

  /** The first side makes the parts, and the second joins them. False if there is no room for it. */
  add(side: number, symbol: SymbolId, cell: number, key: number): boolean {
    const { index, cells, keys, sizes, tallies } = this;
    let part = index.first(mix(cell, key));
    while (part !== NO_ENTRY && (cells[part] !== cell || keys[part] !== key)) part = index.next();
    if (part === NO_ENTRY) {
      if (side > 0) return false;
      index.add((part = index.size));
      cells[part] = cell;
      keys[part] = key;
      sizes[part] = tallies[part] = 0;
    }
    this.members[side].push(symbol);
    this.members[side].push(part);
    if (side > 0) return ++tallies[part] <= sizes[part];
    sizes[part]++;
    return true;
  }

  /** A tie goes by the key, since the order of the parts depends on the thread's layout. */
  nominate(part: number): void {
    const { largest, cells, sizes, keys } = this;
    const rival = largest[cells[part]];
    if (rival === NO_PART || (sizes[part] - sizes[rival] || keys[part] - keys[rival]) > 0)
      largest[cells[part]] = part;
  }

  /** Swaps each register of a side into the places of its part. */
  arrange(side: number, order: Column<SymbolId>, places: Int32Array): void {
    const { items, length } = this.members[side];
    const { starts, tallies } = this;
    for (let part = 0; part < this.count; part++) tallies[part] = 0;
    for (let at = 0; at < length; at += 2) {
      const symbol = items[at];
      const place = starts[items[at + 1]] + tallies[items[at + 1]]++;
      order[(places[order[place]] = places[symbol])] = order[place];
      order[(places[symbol] = place)] = symbol;
    }
  }
}
