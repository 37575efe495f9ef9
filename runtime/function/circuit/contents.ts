// What the registers hold, as literals, while the steps of a thread are taken in topological order.
//
// Nothing is copied at a branch. Each register has a stack of writes, each under a scope, and holds the
// value of the topmost write whose scope is entered. Writes become multiplexers only when they are read.

import type { Budget } from "../../../lang/limits/budget.js";
import type { Circuit } from "./circuit.js";
import { WHOLE_RUN, type Scopes } from "./scopes.js";

interface Write {
  readonly scope: number;
  readonly value: number;
}

/** A read passes over at most this many writes from other arms. More are merged, so as not to meet them again. */
const MOST_SKIPPED = 64;

export class Contents {
  private readonly circuit: Circuit;
  private readonly scopes: Scopes;
  private readonly budget: Budget;
  private readonly initial: (register: number) => number;
  /** By register, the value below its stack, or -1 if that is still the initial one and was never read. */
  private readonly settled: Int32Array;
  private readonly stacks: (Write[] | undefined)[] = [];

  constructor(circuit: Circuit, scopes: Scopes, size: number, initial: Contents["initial"], budget: Budget) {
    this.circuit = circuit;
    this.scopes = scopes;
    this.budget = budget;
    this.initial = initial;
    this.settled = new Int32Array(size).fill(-1);
    this.stacks.length = size;
  }

  write(register: number, scope: number, value: number): void {
    if (scope === WHOLE_RUN) {
      this.settled[register] = value;
      this.stacks[register] = undefined;
    } else this.cover((this.stacks[register] ??= []), { scope, value });
  }

  /** The content of `register`, given that `scope` is entered. */
  read(register: number, scope: number): number {
    const stack = this.stacks[register];
    if (stack === undefined) return this.settledValue(register);
    const certain = stack.findLastIndex((write) => this.scopes.tree.contains(write.scope, scope));
    const base = stack[certain] ?? { scope: WHOLE_RUN, value: this.settledValue(register) };
    return certain === stack.length - 1
      ? base.value
      : this.merge(register, scope, base, this.withArmsJoined(stack.splice(certain + 1)));
  }

  private settledValue(register: number): number {
    if (this.settled[register] < 0) this.settled[register] = this.initial(register);
    return this.settled[register];
  }

  /** Puts `write` on `stack`, in place of the writes that it hides. */
  private cover(stack: Write[], write: Write): void {
    while (stack.length > 0 && this.scopes.tree.contains(write.scope, stack.at(-1)!.scope)) stack.pop();
    stack.push(write);
  }

  /** `writes`, with those in the two arms of one test made into one, which hides the value from before. */
  private withArmsJoined(writes: readonly Write[]): Write[] {
    const { scopes } = this;
    const joined: Write[] = [];
    for (const write of writes) {
      joined.push(write);
      while (joined.length > 1) {
        const [earlier, later] = joined.slice(-2);
        const scope = scopes.tree.commonAncestor(earlier.scope, later.scope);
        const test = scopes.entered(later.scope, scope);
        if (scopes.entered(earlier.scope, scope) !== (test ^ 1)) break;
        this.cover(joined, { scope, value: this.circuit.mux(test, later.value, earlier.value) });
      }
    }
    return joined;
  }

  /** The value after `base` and the uncertain `writes` above it. They go back on the stack, merged if possible. */
  private merge(register: number, reader: number, base: Write, writes: readonly Write[]): number {
    const { scopes } = this;
    const maySkip = writes.filter((write) => scopes.excludes(write.scope, reader)).length <= MOST_SKIPPED;
    const skipped: number[] = [];
    let { scope: validIn, value } = base;
    for (const write of writes) {
      this.budget.tick(8);
      (this.stacks[register] ??= []).push(write);
      if (maySkip && scopes.excludes(write.scope, reader)) {
        skipped.push(write.scope);
        continue;
      }
      const common = scopes.tree.commonAncestor(write.scope, reader);
      value = this.circuit.mux(scopes.entered(write.scope, common), write.value, value);
      if (scopes.tree.depths[common] > scopes.tree.depths[validIn]) validIn = common;
      if (skipped.every((scope) => scopes.excludes(scope, validIn))) this.write(register, validIn, value);
    }
    return value;
  }
}
