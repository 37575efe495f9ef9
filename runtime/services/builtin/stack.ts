// A bounded stack of naturals that changes in place, and can number its states and go back to them.
//
// A numbered state is a number for the cells under the top, paired with the top. So equal states have equal
// numbers, and saving or loading costs only as much as has changed.

import { grown, IntList } from "../../arrays.js";
import { PairTable } from "../../pair-table.js";
import { calculate, isNatural } from "./arithmetic.js";
import {
  CALCULATE,
  CALCULATE_WITH,
  CUT,
  DROP,
  PICK,
  PUSH,
  PUT,
  TEST,
  TOP_BELOW,
  TOP_EQUALS,
} from "./methods.js";

export const EMPTY_STACK = 0;
const LARGEST_INT32 = 0x7fffffff;

export interface StackBounds {
  /** The most cells. */
  readonly size: number;
  /** The largest natural in a cell. */
  readonly max: number;
}

export class Stack {
  height = 0;
  /** Cells moved, saved, loaded or compared so far. All else takes constant time. */
  work = 0;
  private readonly size: number;
  private readonly max: number;
  private cells = new Float64Array(16);
  /** By height up to `saved`, the number of the state that the cells under it form. */
  private statesByHeight = new Int32Array(16);
  private saved = 0;
  private readonly states = new PairTable();
  private readonly heights = new IntList();
  /** A pair holds 32-bit integers, so a larger natural is held as the complement of its position here. */
  private readonly largeValues: number[] = [];
  private readonly largeValuePositions = new Map<number, number>();

  constructor({ size, max }: StackBounds) {
    this.size = size;
    this.max = max;
    this.states.intern(-1, 0);
    this.heights.push(0);
  }

  get stateCount(): number {
    return this.states.size;
  }

  /** Processes a method and gives its reply. One that lacks cells or room replies false and changes nothing. */
  perform(code: number, first: number, second: number): boolean {
    const { cells, height } = this;
    switch (code) {
      case TOP_BELOW:
        return height > 0 && cells[height - 1] < first;
      case TOP_EQUALS:
        return height > 0 && cells[height - 1] === first;
      case PUSH:
        return this.setTop(height, first);
      case PICK:
        return first < height && this.setTop(height, cells[height - 1 - first]);
      case DROP:
        return first <= height && this.settle(height - first, height - first);
      case TEST:
        return height > 0 && this.settle(height - 1, height - 1) && cells[height - 1] !== 0;
      case CALCULATE:
        return height > 1 && this.setTop(height - 2, calculate(second, cells[height - 2], cells[height - 1]));
      case CALCULATE_WITH:
        return (
          height > 0 &&
          isNatural(first) &&
          this.setTop(height - 1, calculate(second, cells[height - 1], first))
        );
      case PUT:
        if (first + 1 >= height) return false;
        cells[height - 2 - first] = cells[height - 1];
        return this.settle(height - 1, height - 2 - first);
      default:
        return code === CUT && this.cut(first, second);
    }
  }

  /** The number of the present state. */
  save(): number {
    const { cells, height, statesByHeight, heights } = this;
    this.work += height - this.saved;
    for (let below = this.saved; below < height; below++) {
      const state = this.states.intern(statesByHeight[below], this.encode(cells[below]));
      if (state === heights.length) heights.push(below + 1);
      statesByHeight[below + 1] = state;
    }
    this.saved = height;
    return statesByHeight[height];
  }

  load(state: number): void {
    const { cells, statesByHeight } = this;
    const height = this.heights.items[state];
    for (let level = height; level > this.saved || statesByHeight[level] !== state; level--, this.work++) {
      statesByHeight[level] = state;
      cells[level - 1] = this.topOf(state);
      state = this.states.firsts.items[state];
    }
    this.height = this.saved = height;
  }

  /** Whether this is the present state. Unlike `save` it numbers nothing new. */
  isIn(state: number): boolean {
    if (this.heights.items[state] !== this.height) return false;
    for (let level = this.height; level > this.saved; level--, this.work++) {
      if (this.cells[level - 1] !== this.topOf(state)) return false;
      state = this.states.firsts.items[state];
    }
    return this.statesByHeight[this.saved] === state;
  }

  /** Makes `value` the top, at `position`, if the bounds allow it. */
  private setTop(position: number, value: number): boolean {
    if (!(value >= 0 && value <= this.max && position < this.size)) return false;
    if (position + 1 === this.cells.length) {
      this.cells = grown(this.cells);
      this.statesByHeight = grown(this.statesByHeight);
    }
    this.cells[position] = value;
    return this.settle(position + 1, position);
  }

  private cut(kept: number, removed: number): boolean {
    const { cells, height } = this;
    if (kept + removed > height) return false;
    for (let position = height - kept; position < height; position++)
      cells[position - removed] = cells[position];
    this.work += kept;
    return this.settle(height - removed, height - kept - removed);
  }

  private settle(height: number, unchanged: number): true {
    this.height = height;
    if (unchanged < this.saved) this.saved = unchanged;
    return true;
  }

  private encode(value: number): number {
    if (value <= LARGEST_INT32) return value | 0;
    if (!this.largeValuePositions.has(value))
      this.largeValuePositions.set(value, this.largeValues.push(value) - 1);
    return ~this.largeValuePositions.get(value)!;
  }

  private topOf(state: number): number {
    const code = this.states.seconds.items[state];
    return code >= 0 ? code : this.largeValues[~code];
  }
}
