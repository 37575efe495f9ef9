// Whether two blocks may change places though they share registers, as `if a { t = !t; }` and
// `if b { t = !t; }` may. It is the question "A; B ≡t B; A", asked once for each shape of the pair.

import { IntList } from "../../arrays.js";
import { TERMINATION } from "../../threads/thread.js";
import type { BlockStore } from "./store.js";

/** A block on standard register numbers, and by number the register that it really has. */
export interface Shape {
  readonly node: number;
  readonly symbols: readonly number[];
}

export class Commutation {
  private readonly store: BlockStore;
  private readonly areEqual: (p: number, q: number) => boolean;
  private readonly shapes = new Map<number, Shape & { readonly end: number }>();
  private readonly answers = new Map<number, Answer[]>();
  /** By symbol, 1 more than its standard number in the block that moves. */
  private readonly numbers: Int32Array;
  private readonly overlap = new IntList();

  constructor(store: BlockStore, areEqual: (p: number, q: number) => boolean) {
    this.store = store;
    this.areEqual = areEqual;
    this.numbers = new Int32Array(store.symbolCount);
  }

  shapeOf(start: number, end: number): Shape {
    const known = this.shapes.get(start);
    if (known?.end === end) return known;
    const numbers = new Map<number, number>();
    const node = this.store.copy(start, end, TERMINATION, (symbol) => {
      if (!numbers.has(symbol)) numbers.set(symbol, numbers.size);
      return numbers.get(symbol)!;
    });
    const shape = { node, symbols: [...numbers.keys()], end };
    this.shapes.set(start, shape);
    return shape;
  }

  /** Whether `block` commutes with each of `others`. */
  passesAll(block: Shape, others: Iterable<Shape>): boolean {
    const { numbers } = this;
    block.symbols.forEach((symbol, number) => (numbers[symbol] = number + 1));
    let passes = true;
    for (const other of others) if (!(passes = this.passes(block, other))) break;
    for (const symbol of block.symbols) numbers[symbol] = 0;
    return passes;
  }

  private passes(block: Shape, other: Shape): boolean {
    const { store, overlap } = this;
    overlap.length = 0;
    for (const symbol of other.symbols) overlap.push(this.numbers[symbol]);
    const answers = this.answers.get(block.node) ?? [];
    const known = answers.find(
      (answer) =>
        answer.other === other.node && answer.overlap.every((number, at) => number === overlap.items[at]),
    );
    if (known !== undefined) return known.commute;
    let fresh = block.symbols.length;
    const joint = overlap.view().map((number) => (number > 0 ? number - 1 : fresh++));
    const second = store.copy(other.node, TERMINATION, TERMINATION, (symbol) => joint[symbol]);
    const answer = { other: other.node, overlap: overlap.view().slice() };
    const commute = this.areEqual(
      store.copy(block.node, TERMINATION, second),
      store.copy(second, TERMINATION, block.node),
    );
    this.answers.set(block.node, [{ ...answer, commute }, ...answers.slice(0, MOST_ANSWERS)]);
    return commute;
  }
}

/** The answers for one shape are searched in turn, so only the latest are kept. */
const MOST_ANSWERS = 64;

interface Answer {
  readonly other: number;
  /** For each register of the other block, 1 more than its number in this one, or 0. */
  readonly overlap: Int32Array;
  readonly commute: boolean;
}
