// A combinational circuit as a file describes it, gate for gate: nothing is merged, folded or dropped.
//
// Signal 0 is the constant 0, signals 1 to `inputCount` are the inputs, and gate g gives signal
// `inputCount + 1 + g`. As in AIGER, a literal is twice a signal, plus 1 if it is negated.

import type { Diagnostic } from "../../lang/diagnostics/diagnostic.js";
import type { Span } from "../../lang/diagnostics/source.js";
import type { Ports } from "../pga/header.js";

export interface Netlist {
  readonly inputCount: number;
  /** By gate, 1 for XOR and 0 for AND. A gate with one operand is its AND with the literal TRUE. */
  readonly isXor: Uint8Array;
  /** By gate, the literals of its operands. They are constants, inputs or earlier gates. */
  readonly lefts: Int32Array;
  readonly rights: Int32Array;
  /** By output bit, its literal. */
  readonly outputs: Int32Array;
  readonly ports: Ports;
  /** What the format calls the result of a gate, and by gate the number that it has in the file. */
  readonly noun: "gate" | "wire";
  readonly numbers: Int32Array;
  readonly headerLine: Span;
  readonly warnings: readonly Diagnostic[];
  /** The line of a gate. The outputs count on from the last gate. */
  lineOf(item: number): Span;
}

export const FALSE = 0;
export const TRUE = 1;

/** Which signal each number of a file stands for. A file may leave gaps, so only small numbers get an array. */
export class SignalTable {
  private readonly dense: Int32Array;
  private readonly sparse = new Map<number, number>();

  constructor(denseNumbers: number) {
    this.dense = new Int32Array(denseNumbers);
  }

  /** 0 for a number that has no signal. */
  get(number: number): number {
    return number < this.dense.length ? this.dense[number] : (this.sparse.get(number) ?? 0);
  }

  set(number: number, signal: number): void {
    if (number < this.dense.length) this.dense[number] = signal;
    else this.sparse.set(number, signal);
  }
}
