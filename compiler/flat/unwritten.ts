// Finds the reads of auxiliary registers that some path reaches before any write.
//
// One sweep gives each instruction the set of registers written on all paths to it. The sets form a tree, each
// one register larger than its parent, and only the present one is spelled out. Moving to another undoes and
// redoes the writes in between, which for structured code is little.
//
// In `s = 0; if a { t = 0; } z = t;` the tree is {} ← {s} ← {s, t}. The read of t is reached with the last two,
// whose intersection {s} lacks t.

import type { Budget } from "../../lang/limits/budget.js";
import { AUX, GET, methodOf, symbolOf } from "../../runtime/alphabet.js";
import { IntList } from "../../runtime/arrays.js";
import { HALT, JUMP, PLAIN, type Sequence } from "../../runtime/pga/sequence.js";

const UNREACHED = 0;
const EMPTY = 1;

/** Tangled jumps can make the sweep quadratic. Past this much work it gives up. */
const WORK_PER_INSTRUCTION = 32;
const LEAST_WORK = 20_000_000;

/** Calls `report` with the position of each such read in a finite sequence, in order. False if it gave up. */
export function findUnwrittenReads(
  sequence: Sequence,
  budget: Budget,
  report: (position: number) => void,
): boolean {
  const { opcodes, operands, alphabet } = sequence;
  const sets = new WrittenSets(alphabet.size);
  const setAt = new Int32Array(opcodes.length);
  const mostWork = LEAST_WORK + WORK_PER_INSTRUCTION * opcodes.length;
  setAt[0] = EMPTY;
  for (let position = 0; position < opcodes.length && sets.work < mostWork; position++) {
    const opcode = opcodes[position];
    const operand = operands[position];
    if (setAt[position] === UNREACHED || opcode === HALT || (opcode === JUMP && operand === 0)) continue;
    budget.tick();
    sets.moveTo(setAt[position]);
    if (opcode !== JUMP && alphabet.kinds[symbolOf(operand)] === AUX && !sets.has(symbolOf(operand))) {
      if (methodOf(operand) === GET) report(position);
      else sets.add(symbolOf(operand));
    }
    const next = position + (opcode === JUMP ? operand : 1);
    if (next < opcodes.length) setAt[next] = sets.intersect(setAt[next]);
    if (opcode !== JUMP && opcode !== PLAIN && next + 1 < opcodes.length)
      setAt[next + 1] = sets.intersect(setAt[next + 1]);
  }
  return sets.work < mostWork;
}

class WrittenSets {
  work = 0;
  private present = EMPTY;
  private readonly parents = new IntList();
  private readonly symbols = new IntList();
  /** By symbol, the ancestor of the present set that added it, or 0. */
  private readonly addedBy: Int32Array;
  private readonly path = new IntList();

  constructor(symbolCount: number) {
    // The empty set adds a symbol of its own, so that it counts as an ancestor of every set.
    this.addedBy = new Int32Array(symbolCount + 1);
    this.create(UNREACHED, symbolCount);
    this.addedBy[symbolCount] = this.create(UNREACHED, symbolCount);
  }

  has(symbol: number): boolean {
    return this.addedBy[symbol] !== 0;
  }

  add(symbol: number): void {
    this.addedBy[symbol] = this.present = this.create(this.present, symbol);
  }

  moveTo(set: number): void {
    if (set === this.present) return;
    const { path, addedBy } = this;
    const ancestor = this.climb(set);
    for (; this.present !== ancestor; this.present = this.parents.items[this.present], this.work++) {
      addedBy[this.symbols.items[this.present]] = 0;
    }
    while (path.length > 0) {
      this.present = path.pop();
      addedBy[this.symbols.items[this.present]] = this.present;
    }
  }

  /** What `set` has in common with the present one. */
  intersect(set: number): number {
    if (set === UNREACHED || set === this.present) return this.present;
    const { path } = this;
    let common = this.climb(set);
    while (path.length > 0) {
      const step = path.pop();
      const symbol = this.symbols.items[step];
      if (this.has(symbol)) common = this.parents.items[step] === common ? step : this.create(common, symbol);
    }
    return common;
  }

  /** The nearest ancestor that `set` shares with the present one. The sets on the way are left in `path`. */
  private climb(set: number): number {
    for (; this.addedBy[this.symbols.items[set]] !== set; set = this.parents.items[set], this.work++) {
      this.path.push(set);
    }
    return set;
  }

  private create(parent: number, symbol: number): number {
    this.parents.push(parent);
    this.symbols.push(symbol);
    return this.parents.length - 1;
  }
}
