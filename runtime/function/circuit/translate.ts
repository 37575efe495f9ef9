// The result of a thread as a circuit over its inputs and the initial auxiliary content.
// A variable is named by its register's symbol in the shared alphabet.

import type { Budget } from "../../../lang/limits/budget.js";
import { AUX, GET, IN, OUT, methodOf, symbolOf } from "../../alphabet.js";
import { FIRST_ACTION_NODE } from "../../threads/thread.js";
import { registersOf, type Side } from "../sides.js";
import { FALSE, type Circuit } from "./circuit.js";
import { supportOf } from "./cone.js";
import { Execution } from "./execute.js";
import { Flow } from "./flow.js";

export interface Result {
  readonly terminates: number;
  /** By shared symbol. They count only on termination, and a missing one is 0. */
  readonly outputs: ReadonlyMap<number, number>;
}

export interface Translation {
  /** The result when the auxiliary registers start at 0. */
  readonly result: Result;
  /** One of these is true exactly where the initial auxiliary content changes the result. */
  readonly dependence: readonly number[];
}

/** The node visits to spend on showing that registers are written before they are read. */
const WRITTEN_FIRST_EFFORT = 2e8;
const WORD_BITS = 32;

export function translate(circuit: Circuit, side: Side, budget: Budget): Translation {
  budget.begin("turning a thread into a circuit");
  const flow = new Flow(side.thread, budget);
  const { kinds, size } = side.thread.alphabet;
  let hasReadUnwritten = false;
  const resultWith = (isFree: (aux: number) => boolean): Result => {
    const initial = (register: number): number =>
      kinds[register] === IN || (kinds[register] === AUX && isFree(register))
        ? circuit.variable(side.symbols[register])
        : FALSE;
    return resultOf(new Execution(circuit, flow, size, initial, budget), side);
  };
  const general = resultWith(() => (hasReadUnwritten = true));
  const mentioned = hasReadUnwritten ? auxiliariesIn(circuit, general, side, budget) : [];
  if (mentioned.length === 0) return { result: general, dependence: [] };
  const result = resultWith(() => false);
  const free = mayBeReadFirst(flow, mentioned, size, budget);
  if (free.size === 0) return { result, dependence: [] };
  const varied = free.size === mentioned.length ? general : resultWith((aux) => free.has(aux));
  return { result, dependence: differences(circuit, result, varied) };
}

/** Literals of which one is true exactly where the two results differ. */
export function differences(circuit: Circuit, a: Result, b: Result): number[] {
  const outputs = [...new Set([...a.outputs.keys(), ...b.outputs.keys()])];
  const differs = (output: number): number =>
    circuit.and(a.terminates, circuit.xor(a.outputs.get(output) ?? FALSE, b.outputs.get(output) ?? FALSE));
  return [circuit.xor(a.terminates, b.terminates), ...outputs.map(differs)];
}

function resultOf(execution: Execution, { thread, symbols }: Side): Result {
  const { numbers } = thread.alphabet;
  const registers = registersOf(thread.alphabet, OUT);
  registers.sort((a, b) => numbers[a] - numbers[b]);
  const outputs = new Map(registers.map((register) => [symbols[register], execution.finalContent(register)]));
  return { terminates: execution.terminates, outputs };
}

/** The thread's auxiliary registers whose initial content occurs in `result`. */
function auxiliariesIn(
  circuit: Circuit,
  result: Result,
  { thread, symbols }: Side,
  budget: Budget,
): number[] {
  const support = supportOf(circuit, [result.terminates, ...result.outputs.values()], budget);
  const names = new Set(support.map((variable) => circuit.nameOf(variable)));
  return registersOf(thread.alphabet, AUX).filter((own) => names.has(symbols[own]));
}

/** `registers`, less those that every path is seen to write before it reads them. */
function mayBeReadFirst(flow: Flow, registers: readonly number[], size: number, budget: Budget): Set<number> {
  const kept = new Set(registers);
  const needs = new Int32Array(flow.exits.length);
  const bits = new Int32Array(size);
  const affordable = Math.min(registers.length, (WORD_BITS * WRITTEN_FIRST_EFFORT) / needs.length);
  for (let first = 0; first < affordable; first += WORD_BITS) {
    budget.tick(needs.length);
    const batch = registers.slice(first, first + WORD_BITS);
    batch.forEach((register, index) => (bits[register] = 1 << index));
    for (let node = FIRST_ACTION_NODE; node < needs.length; node++) {
      const later = needs[flow.yes[node]] | needs[flow.no[node]];
      const bit = bits[symbolOf(flow.actions[node])];
      needs[node] = methodOf(flow.actions[node]) === GET ? later | bit : later & ~bit;
    }
    for (const register of batch) {
      if ((needs[flow.start] & bits[register]) === 0) kept.delete(register);
      bits[register] = 0;
    }
  }
  return kept;
}
