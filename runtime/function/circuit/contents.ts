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
/** A full adder written with `if` has three: both bits 1, both 0, and the rest. */
const MOST_ARMS = 3;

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

  /** `writes`, with those in the arms of one choice made into one, which hides the value from before. */
  private withArmsJoined(writes: readonly Write[]): Write[] {
    const joined: Write[] = [];
    for (const write of writes) {
      joined.push(write);
      for (let arms = 2; arms <= Math.min(MOST_ARMS, joined.length); arms++) {
        const whole = this.asOne(joined.slice(-arms));
        if (whole === undefined) continue;
        this.cover(joined, whole);
        arms = 1;
      }
    }
    return joined;
  }

  /** One write for `arms`, if the outermost of them is made exactly when none of the others is. */
  private asOne(arms: readonly Write[]): Write | undefined {
    const { circuit, scopes } = this;
    const { tree } = scopes;
    const outermost = arms.reduce((a, b) => (tree.depths[a.scope] < tree.depths[b.scope] ? a : b));
    const scope = tree.parents[outermost.scope];
    const others = arms.filter((arm) => arm !== outermost);
    if (!others.every((arm) => tree.contains(scope, arm.scope))) return undefined;
    const tests = others.map((arm) => scopes.entered(arm.scope, scope));
    const isOther = tests.reduce((a, b) => circuit.or(a, b));
    if (scopes.entered(outermost.scope, scope) !== (isOther ^ 1)) return undefined;
    const other = others.reduce((value, arm, i) => circuit.mux(tests[i], arm.value, value), others[0].value);
    return { scope, value: circuit.mux(isOther, other, outermost.value) };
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
