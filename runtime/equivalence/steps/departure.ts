// Where two runs on one input first depart from each other, for an explanation. No verdict rests on it.
//
// When no renaming fits, the reader still has one in mind: each register goes with its namesake. The departure
// is the earliest action that its register's namesake does not repeat.

import type { Budget } from "../../../lang/limits/budget.js";
import { AUX, GET, IN, methodOf, symbolOf } from "../../alphabet.js";
import { IntList, mix } from "../../arrays.js";
import { shrink } from "../../function/shrink.js";
import type { NodeId, SymbolId } from "../../ids.js";
import { follow, type Thread } from "../../threads/thread.js";
import { NO_REGISTER, Observer, portsByNumber } from "./runs.js";

const NO_STEP = -1;

/** What an auxiliary register is called, if it has a name. */
export type Namer = (
  symbol: SymbolId,
) => { readonly name: string; readonly proc?: string; readonly index?: number } | undefined;

/** One run, with the auxiliary registers starting at 0. */
export class Trace {
  readonly thread: Thread;
  readonly leaf: NodeId;
  /** By step. */
  readonly nodes = new IntList();
  /** The registers in order of first use. */
  readonly registers: SymbolId[] = [];
  /** The first register that is read before it is written, or NO_REGISTER. */
  unwritten = NO_REGISTER;
  /** By symbol its first step, and by step the next one on the same register. */
  private readonly firstSteps: Int32Array;
  private readonly nextSteps = new IntList();

  /** `ones` has the i of each `in:i` that holds 1. */
  constructor(thread: Thread, ones: ReadonlySet<number>) {
    const { size, kinds, numbers } = thread.alphabet;
    const contents = new Uint8Array(size).map((_, at) => Number(kinds[at] === IN && ones.has(numbers[at])));
    const lastSteps = new Int32Array(size);
    this.thread = thread;
    this.firstSteps = new Int32Array(size).fill(NO_STEP);
    this.leaf = follow(thread, (node) => {
      const [symbol, method] = [symbolOf(thread.actions[node]), methodOf(thread.actions[node])];
      if (this.firstSteps[symbol] === NO_STEP) {
        this.firstSteps[symbol] = this.nodes.length;
        this.registers.push(symbol);
        if (method === GET && kinds[symbol] === AUX && this.unwritten === NO_REGISTER)
          this.unwritten = symbol;
      } else this.nextSteps.items[lastSteps[symbol]] = this.nodes.length;
      lastSteps[symbol] = this.nodes.length;
      this.nodes.push(node);
      this.nextSteps.push(NO_STEP);
      if (method !== GET) contents[symbol] = method;
      return contents[symbol] === 1;
    });
  }

  firstStepOn(symbol: SymbolId): number {
    return symbol === NO_REGISTER ? NO_STEP : this.firstSteps[symbol];
  }

  stepAfter(step: number): number {
    return this.nextSteps.items[step];
  }

  methodAt(step: number): number {
    return methodOf(this.thread.actions[this.nodes.items[step]]);
  }
}

export interface Departure {
  /** For each side, the register, or NO_REGISTER. */
  readonly registers: readonly SymbolId[];
  /** For each side, its action, unless it does no more with the register. */
  readonly nodes: readonly (NodeId | undefined)[];
  /** How many equal actions the register has had before. */
  readonly turn: number;
  /** Whether those were equal only with 0 and 1 exchanged. */
  readonly isInverted: boolean;
}

/** If this one input rules out every renaming: as few of its ones as still do. */
export function decisiveInput(
  threads: readonly Thread[],
  ones: readonly number[],
  budget: Budget,
): readonly number[] | undefined {
  const sources = threads.map(portsByNumber);
  const tellsApart = (some: readonly number[]): boolean => {
    const holdsOne = new Set(some);
    const [own, other] = threads.map((thread, side) => {
      const observer = new Observer(thread, sources[side]);
      observer.observe((number) => Number(holdsOne.has(number)), budget);
      return observer.checksum;
    });
    return own !== other;
  };
  return tellsApart(ones)
    ? shrink(ones, tellsApart, 4 * (threads[0].root + threads[1].root), budget)
    : undefined;
}

/** The earliest on either side. Of two that are equally early, it is the one of the first trace. */
export function firstDeparture(traces: readonly Trace[], namers: readonly Namer[]): Departure | undefined {
  const pairs = pairedRegisters(traces, namers);
  // A variable counts as stored inverted only if all its bits are.
  const groupOf = ([symbol]: readonly SymbolId[]): string | number => namers[0](symbol)?.name ?? symbol;
  const startsAlike = (pair: readonly SymbolId[]): boolean =>
    traces[0].methodAt(traces[0].firstStepOn(pair[0])) === traces[1].methodAt(traces[1].firstStepOn(pair[1]));
  const isAuxiliary = (pair: readonly SymbolId[]): boolean =>
    !pair.includes(NO_REGISTER) && traces[0].thread.alphabet.kinds[pair[0]] === AUX;
  const upright = new Set(pairs.filter((pair) => isAuxiliary(pair) && startsAlike(pair)).map(groupOf));
  let [departure, earliest]: [Departure | undefined, number] = [undefined, Infinity];
  for (const registers of pairs) {
    const exchange = Number(isAuxiliary(registers) && !upright.has(groupOf(registers)));
    let [own, other, turn] = [traces[0].firstStepOn(registers[0]), traces[1].firstStepOn(registers[1]), 0];
    for (; own !== NO_STEP && other !== NO_STEP; turn++) {
      const method = traces[0].methodAt(own);
      if ((method === GET ? GET : method ^ exchange) !== traces[1].methodAt(other)) break;
      [own, other] = [traces[0].stepAfter(own), traces[1].stepAfter(other)];
    }
    const time = Math.min(own === NO_STEP ? Infinity : own, other === NO_STEP ? Infinity : other + 0.5);
    if (time >= earliest) continue;
    const nodes = [own, other].map((step, side) =>
      step === NO_STEP ? undefined : traces[side].nodes.items[step],
    );
    [departure, earliest] = [{ registers, nodes, turn, isInverted: exchange === 1 && turn > 0 }, time];
  }
  return departure;
}

/** The nth instance of a name goes with the nth. The auxiliary registers that are left go in order of first use. */
function pairedRegisters(traces: readonly Trace[], namers: readonly Namer[]): SymbolId[][] {
  const keyOf = (side: number, symbol: SymbolId): string | number => {
    const { alphabet } = traces[side].thread;
    if (alphabet.kinds[symbol] !== AUX) return alphabet.focusText(symbol);
    const variable = namers[side](symbol);
    return variable ? `${variable.proc} ${variable.name} ${variable.index}` : wordHash(traces[side], symbol);
  };
  const waiting = new Map<string | number, SymbolId[]>();
  for (const symbol of traces[1].registers.toReversed()) {
    const key = keyOf(1, symbol);
    if (waiting.get(key)?.push(symbol) === undefined) waiting.set(key, [symbol]);
  }
  const pairs = traces[0].registers.map((symbol) => [
    symbol,
    waiting.get(keyOf(0, symbol))?.pop() ?? NO_REGISTER,
  ]);
  const paired = new Set(pairs.map(([, partner]) => partner));
  const isAuxiliary = (side: number, symbol: SymbolId): boolean =>
    traces[side].thread.alphabet.kinds[symbol] === AUX;
  const single = pairs
    .filter(([symbol, partner]) => partner === NO_REGISTER && isAuxiliary(0, symbol))
    .reverse();
  for (const symbol of traces[1].registers) {
    if (paired.has(symbol)) continue;
    const pair = isAuxiliary(1, symbol) ? single.pop() : undefined;
    if (pair === undefined) pairs.push([NO_REGISTER, symbol]);
    else pair[1] = symbol;
  }
  return pairs;
}

/** Stands in for the name of a register that has none. An exchange keeps it. */
function wordHash(trace: Trace, symbol: SymbolId): number {
  let [hash, step] = [0, trace.firstStepOn(symbol)];
  for (const firstBit = trace.methodAt(step) & 1; step !== NO_STEP; step = trace.stepAfter(step))
    hash = mix(hash, trace.methodAt(step) === GET ? GET : trace.methodAt(step) ^ firstBit);
  return hash;
}
