// The result of a thread as a circuit over its inputs and the initial auxiliary content.
// A variable is named by its register's symbol in the shared alphabet.

import type { Budget } from "../../../lang/limits/budget.js";
import { AUX, IN, OUT } from "../../alphabet.js";
import type { Thread } from "../../threads/thread.js";
import { registersOf, type Side } from "../sides.js";
import { FALSE, type Circuit } from "./circuit.js";
import { Execution } from "./execute.js";
import { Flow } from "./flow.js";
import { Lifetimes } from "./lifetimes.js";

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
  /** The thread that was translated: the given one, or a much smaller one with the same results. */
  readonly thread?: Thread;
}

export function translate(circuit: Circuit, side: Side, budget: Budget): Translation {
  budget.begin("turning a thread into a circuit");
  const lifetimes = new Lifetimes(side.thread, budget);
  const thread = compacted(side.thread, lifetimes, budget);
  const flow = new Flow(thread, budget);
  const { kinds, size } = thread.alphabet;
  const resultWith = (isFree: (aux: number) => boolean): Result => {
    const initial = (register: number): number =>
      kinds[register] === IN || (kinds[register] === AUX && isFree(register))
        ? circuit.variable(side.symbols[register])
        : FALSE;
    return resultOf(new Execution(circuit, flow, size, initial, budget), side);
  };
  let mayDepend = false;
  const result = resultWith((aux) => {
    mayDepend ||= lifetimes.mayBeReadFirst[aux] === 1;
    return false;
  });
  const varied = mayDepend ? resultWith((aux) => lifetimes.mayBeReadFirst[aux] === 1) : undefined;
  return { result, dependence: varied ? differences(circuit, result, varied) : [], thread };
}

/** Sharing registers can leave an old value in a multiplexer, so it is done only where it halves the thread. */
function compacted(thread: Thread, lifetimes: Lifetimes, budget: Budget): Thread {
  const shared = lifetimes.withSharedTemporaries();
  // The second pass drops the writes whose reads the first has dropped.
  return 2 * shared.root < thread.root ? new Lifetimes(shared, budget).withSharedTemporaries() : thread;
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
