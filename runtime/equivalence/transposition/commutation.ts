// Whether two blocks may change places though they share registers, as `if a { t = !t; }` and
// `if b { t = !t; }` may. It is the question "A; B ≡t B; A", asked once for each shape of the pair.

import type { Budget } from "../../../lang/limits/budget.js";
import { IntList } from "../../arrays.js";
import type { NodeId, SymbolId } from "../../ids.js";
import { TERMINATION } from "../../threads/thread.js";
import type { BlockId, BlockList } from "./block-list.js";
import type { BlockStore } from "./store.js";

/** Two blocks of a greater height are not asked about. It also bounds how deeply questions nest. */
const DEEPEST_QUESTION = 1000;

/** A block with its registers numbered 0, 1, 2 and so on, and by number the register that it really has. */
interface Shape {
  readonly node: NodeId;
  readonly symbols: readonly SymbolId[];
}

export class Commutation {
  private readonly store: BlockStore;
  private readonly budget: Budget;
  private readonly areEqual: (p: NodeId, q: NodeId) => boolean;
  private readonly shapes = new Map<number, Shape & { readonly end: NodeId }>();
  /** By the shape of the block that moves. */
  private readonly knownPairs = new Map<number, KnownPair[]>();
  /** By symbol, 1 more than its number in the shape of the block that moves. */
  private readonly numbers: Int32Array;
  private readonly overlap = new IntList();

  constructor(store: BlockStore, budget: Budget, areEqual: (p: NodeId, q: NodeId) => boolean) {
    this.store = store;
    this.budget = budget;
    this.areEqual = areEqual;
    this.numbers = new Int32Array(store.symbolCount);
  }

  /** Whether a block commutes with all that stand before it on its registers, by questions below `goalHeight`. */
  passesObstacles(list: BlockList, block: BlockId, goalHeight = Infinity): boolean {
    const room = Math.min(goalHeight, DEEPEST_QUESTION) - list.height(block);
    if (room <= 0) return false;
    const { numbers } = this;
    const shape = this.shapeOf(list, block);
    shape.symbols.forEach((symbol, number) => (numbers[symbol] = number + 1));
    let passes = true;
    for (const other of list.obstacles(block)) {
      this.budget.tick(8);
      passes = list.height(other) < room && this.passes(shape, this.shapeOf(list, other));
      if (!passes) break;
    }
    for (const symbol of shape.symbols) numbers[symbol] = 0;
    return passes;
  }

  private shapeOf(list: BlockList, block: BlockId): Shape {
    const [start, end] = [list.start(block), list.end(block)];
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

  private passes(block: Shape, other: Shape): boolean {
    const { store, overlap } = this;
    overlap.length = 0;
    for (const symbol of other.symbols) overlap.push(this.numbers[symbol]);
    const pairs = this.knownPairs.get(block.node) ?? [];
    const known = pairs.find(
      (pair) => pair.other === other.node && pair.overlap.every((number, at) => number === overlap.items[at]),
    );
    if (known !== undefined) return known.commute;
    let fresh = block.symbols.length;
    const joint = overlap.view().map((number) => (number > 0 ? number - 1 : fresh++));
    const second = store.copy(other.node, TERMINATION, TERMINATION, (symbol) => joint[symbol]);
    const pair = { other: other.node, overlap: overlap.view().slice() };
    const commute = this.areEqual(
      store.copy(block.node, TERMINATION, second),
      store.copy(second, TERMINATION, block.node),
    );
    this.knownPairs.set(block.node, [{ ...pair, commute }, ...pairs.slice(0, MOST_KNOWN_PAIRS)]);
    return commute;
  }
}

/** The pairs for one shape are searched in turn, so only the latest are kept. */
const MOST_KNOWN_PAIRS = 64;

interface KnownPair {
  readonly other: NodeId;
  /** For each register of the other block, 1 more than its number in this one, or 0. */
  readonly overlap: Int32Array;
  readonly commute: boolean;
}
