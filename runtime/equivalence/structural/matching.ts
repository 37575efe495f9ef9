// The colourings of two threads side by side, and the registers that are matched so far.
//
// A colour that only one register on each side has forces their match. A colour that is commoner on
// one side refutes every witness that agrees with the matches and references so far.

import { IntList, mix } from "../../arrays.js";
import { HashIndex, NO_ENTRY } from "../../hash-index.js";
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
    const [first, second] = this.open;
    const index = new HashIndex(first.length);
    // By class: its size, how many of the second side have joined it, and the last of those.
    const [classes, sizes, joined, lasts] = [0, 1, 2, 3].map(() => new Int32Array(first.length));
    for (let place = 0; place < first.length; place++)
      sizes[(classes[place] = index.numberOf(a.colours[first[place]]))]++;
    for (let place = 0; place < second.length; place++) {
      const found = index.first(b.colours[second[place]]);
      if (found === NO_ENTRY || ++joined[found] > sizes[found]) return false;
      lasts[found] = second[place];
    }
    this.openClasses = index.size;
    for (let place = 0; place < first.length; place++) {
      this.classSizes[first[place]] = sizes[classes[place]];
      if (sizes[classes[place]] > 1) continue;
      this.match(first[place], lasts[classes[place]]);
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
