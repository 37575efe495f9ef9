// The colourings of two threads side by side, and the registers that are matched so far.
//
// A colour that only one register on each side has forces their match. A colour that is commoner on
// one side refutes every witness that agrees with the matches and references so far.

import { IntList, mix } from "../../arrays.js";
import { UNORIENTED, type Colouring } from "./colouring.js";

export const UNMATCHED = -1;

export interface Snapshot {
  readonly matchedCount: number;
  readonly orientedCounts: readonly number[];
  /** The colours of the open registers, for each side. */
  readonly colours: readonly Int32Array[];
}

export class Matching {
  readonly sides: readonly [Colouring, Colouring];
  /** For each side, by symbol, the symbol on the other side. */
  readonly partners: readonly [Int32Array, Int32Array];
  /** For each side, its unmatched registers in order of first use, as of the last `classify`. */
  readonly open: [Int32Array, Int32Array];
  /** By symbol of the first side, the size of its class as of the last `classify`. */
  readonly classSizes: Int32Array;
  /** The matched registers of the first side, in the order they were matched. */
  private readonly matched: IntList;
  private openClasses = 0;

  constructor(a: Colouring, b: Colouring) {
    this.sides = [a, b];
    this.matched = new IntList(a.registers.length + 1);
    this.partners = [
      new Int32Array(a.colours.length).fill(UNMATCHED),
      new Int32Array(b.colours.length).fill(UNMATCHED),
    ];
    this.open = [a.registers, b.registers];
    this.classSizes = new Int32Array(a.colours.length);
  }

  /** Whether only one renaming is left. */
  get isComplete(): boolean {
    return this.open[0].length === 0 && this.sides[0].unorientedCount === 0;
  }

  /** Grows whenever a class splits or a register gets a reference. */
  get progress(): number {
    return this.matched.length + this.openClasses + this.sides[0].oriented.length;
  }

  isSettled(symbol: number): boolean {
    return this.partners[0][symbol] !== UNMATCHED && this.sides[0].references[symbol] !== UNORIENTED;
  }

  /** Matches each input and output with itself. False if one is used on one side only. */
  matchPorts(): boolean {
    const [a, b] = this.sides;
    const { alphabet } = a.thread;
    let all = true;
    // So far just the inputs and outputs have references.
    for (const symbol of a.oriented.view()) {
      // Which duplicate of an input goes with which is left to the colours.
      if (alphabet.find(alphabet, symbol) !== symbol) continue;
      const partner = b.thread.alphabet.find(alphabet, symbol);
      if (partner !== undefined && b.references[partner] !== UNORIENTED) this.match(symbol, partner);
      else all = false;
    }
    return all && a.oriented.length === b.oriented.length;
  }

  match(symbol: number, partner: number): void {
    this.partners[0][symbol] = partner;
    this.partners[1][partner] = symbol;
    this.matched.push(symbol);
  }

  /** Matches two registers of a class by choice, and sets them apart from the rest of it. */
  assume(symbol: number, partner: number): void {
    this.match(symbol, partner);
    this.colourPair(symbol);
  }

  /** Makes the forced matches. False if the colours admit no witness. */
  classify(): boolean {
    const [a, b] = this.sides;
    if (a.registers.length !== b.registers.length || !this.pairsAgree()) return false;
    this.dropMatched();
    const classes = new ColourClasses(this.open[0].length);
    const [first, second] = this.open;
    const slots = new Int32Array(first.length);
    for (let index = 0; index < first.length; index++) slots[index] = classes.add(a.colours[first[index]]);
    for (let index = 0; index < second.length; index++) {
      if (!classes.claim(b.colours[second[index]], second[index])) return false;
    }
    this.openClasses = classes.count;
    for (let index = 0; index < slots.length; index++) {
      const symbol = this.open[0][index];
      this.classSizes[symbol] = classes.sizes[slots[index]];
      if (this.classSizes[symbol] > 1) continue;
      this.match(symbol, classes.claimants[slots[index]]);
      this.openClasses--;
    }
    this.dropMatched();
    return this.pairsAgree();
  }

  snapshot(): Snapshot {
    return {
      matchedCount: this.matched.length,
      orientedCounts: this.sides.map((side) => side.oriented.length),
      colours: this.sides.map((side, index) => this.open[index].map((symbol) => side.colours[symbol])),
    };
  }

  restore({ matchedCount, orientedCounts, colours }: Snapshot): void {
    while (this.matched.length > matchedCount) {
      const symbol = this.matched.pop();
      this.partners[1][this.partners[0][symbol]] = UNMATCHED;
      this.partners[0][symbol] = UNMATCHED;
    }
    for (const symbol of this.matched.view()) this.colourPair(symbol);
    this.sides.forEach((side, index) => {
      side.forgetReferencesAfter(orientedCounts[index]);
      this.open[index] = unmatched(side.registers, this.partners[index]);
      this.open[index].forEach((symbol, place) => (side.colours[symbol] = colours[index][place]));
    });
  }

  /** The second side against itself, with its matched registers held in place. */
  mirror(): Matching {
    const mirror = new Matching(this.sides[1].copy(), this.sides[1].copy());
    for (const symbol of this.matched.view())
      mirror.match(this.partners[0][symbol], this.partners[0][symbol]);
    return mirror;
  }

  private colourPair(symbol: number): void {
    this.sides[0].colours[symbol] = this.sides[1].colours[this.partners[0][symbol]] = mix(symbol, -1);
  }

  private pairsAgree(): boolean {
    const [a, b] = this.sides;
    const { items, length } = this.matched;
    for (let index = 0; index < length; index++) {
      const symbol = items[index];
      const partner = this.partners[0][symbol];
      if (a.colours[symbol] !== b.colours[partner]) return false;
      if ((a.references[symbol] === UNORIENTED) !== (b.references[partner] === UNORIENTED)) return false;
    }
    return true;
  }

  private dropMatched(): void {
    this.open[0] = unmatched(this.open[0], this.partners[0]);
    this.open[1] = unmatched(this.open[1], this.partners[1]);
  }
}

function unmatched(symbols: Int32Array, partners: Int32Array): Int32Array {
  const kept = new Int32Array(symbols.length);
  let count = 0;
  for (let index = 0; index < symbols.length; index++) {
    if (partners[symbols[index]] === UNMATCHED) kept[count++] = symbols[index];
  }
  return kept.subarray(0, count);
}

/** Counts the colours of one side, so that the other side's registers can each claim a place. */
class ColourClasses {
  count = 0;
  /** By slot. */
  readonly sizes: Int32Array;
  readonly claimants: Int32Array;
  private readonly claims: Int32Array;
  private readonly colours: Int32Array;

  constructor(capacity: number) {
    const slots = 2 ** Math.ceil(Math.log2(1.5 * capacity + 2));
    const table = new Int32Array(4 * slots);
    [this.sizes, this.claimants, this.claims, this.colours] = [0, 1, 2, 3].map((column) =>
      table.subarray(column * slots, (column + 1) * slots),
    );
  }

  /** Returns the colour's slot. */
  add(colour: number): number {
    const slot = this.slotOf(colour);
    this.colours[slot] = colour;
    if (this.sizes[slot]++ === 0) this.count++;
    return slot;
  }

  /** False if the class has no place left. */
  claim(colour: number, symbol: number): boolean {
    const slot = this.slotOf(colour);
    this.claimants[slot] = symbol;
    return ++this.claims[slot] <= this.sizes[slot];
  }

  private slotOf(colour: number): number {
    const mask = this.sizes.length - 1;
    let slot = colour & mask;
    while (this.sizes[slot] !== 0 && this.colours[slot] !== colour) slot = (slot + 1) & mask;
    return slot;
  }
}
