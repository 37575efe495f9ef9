// ASCII AIGER may list its gates in any order and number them at will. This sorts them topologically, by a
// depth-first search that keeps the order of the file wherever it can, and so finds any cycle.

import { inputError } from "../../lang/diagnostics/diagnostic.js";
import type { Budget } from "../../lang/limits/budget.js";
import { IntList } from "../arrays.js";
import type { Cursor } from "./cursor.js";
import { SignalTable, type Netlist } from "./netlist.js";

export type Gates = Pick<Netlist, "lefts" | "rights" | "numbers" | "outputs" | "lineOf">;

/** One section of the file: its literals, line after line, and the offset of each line. */
export interface Lines {
  readonly literals: Int32Array;
  readonly starts: Int32Array;
}

/** In place of the signal of a gate whose operands are being searched. */
const OPEN = -1;

export function inOrder(
  cursor: Cursor,
  { inputs, outputs, gates }: Readonly<Record<"inputs" | "outputs" | "gates", Lines>>,
  lastVariable: number,
  budget: Budget,
): Gates {
  const refuse = (start: number, message: string): never => {
    throw inputError(message, { span: cursor.lineFrom(start) });
  };
  const firstGate = inputs.starts.length + 1;
  const count = gates.starts.length;
  // By variable, the signal that it would have if the file were in order.
  const listed = new SignalTable(Math.min(lastVariable + 1, cursor.bytes.length));
  const define = (literal: number, signal: number, start: number): void => {
    if (literal < 2 || literal % 2 === 1)
      refuse(start, `an input or a gate needs an even literal above 0, and not ${literal}`);
    if (listed.get(literal >> 1) > 0) refuse(start, `literal ${literal} is defined twice`);
    listed.set(literal >> 1, signal);
  };
  inputs.starts.forEach((start, input) => define(inputs.literals[input], input + 1, start));
  gates.starts.forEach((start, gate) => define(gates.literals[3 * gate], firstGate + gate, start));

  // By gate of the file, its true signal, or 0 before the search meets it.
  const signals = new Int32Array(count);
  /** The gate of the file behind a literal. It is negative for an input or a constant. */
  const gateOf = (literal: number, start: number): number => {
    const signal = listed.get(literal >> 1);
    if (signal === 0 && literal > 1) refuse(start, `no input or gate defines literal ${literal & ~1}`);
    return signal - firstGate;
  };
  const translated = (literal: number, start: number): number => {
    const gate = gateOf(literal, start);
    return 2 * (gate < 0 ? gate + firstGate : signals[gate]) + (literal & 1);
  };
  const [lefts, rights, numbers, starts] = [0, 1, 2, 3].map(() => new Int32Array(count));
  const stack = new IntList();
  for (let root = 0, placed = 0; root < count; root++) {
    if (signals[root] === 0) stack.push(root);
    search: while (stack.length > 0) {
      budget.tick();
      const gate = stack.items[stack.length - 1];
      const start = gates.starts[gate];
      signals[gate] = OPEN;
      for (let column = 1; column <= 2; column++) {
        const operand = gateOf(gates.literals[3 * gate + column], start);
        if (operand < 0 || signals[operand] > 0) continue;
        if (signals[operand] === OPEN)
          refuse(start, `the gates form a cycle: literal ${gates.literals[3 * gate]} depends on itself`);
        stack.push(operand);
        continue search;
      }
      numbers[placed] = gates.literals[3 * gate];
      lefts[placed] = translated(gates.literals[3 * gate + 1], start);
      rights[placed] = translated(gates.literals[3 * gate + 2], start);
      starts[placed] = start;
      signals[stack.pop()] = firstGate + placed++;
    }
  }
  return {
    lefts,
    rights,
    numbers,
    outputs: outputs.literals.map((literal, bit) => translated(literal, outputs.starts[bit])),
    lineOf: (item) => cursor.lineFrom(item < count ? starts[item] : outputs.starts[item - count]),
  };
}
