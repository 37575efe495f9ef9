// Reads Bristol Fashion. A half adder, whose inputs are the first wires and whose outputs are the last:
//
//   2 4            gates, wires
//   2 1 1          two inputs, of one bit each
//   1 2            one output, of two bits
//   2 1 0 1 2 XOR  reads two wires and writes one: wire 2 is wire 0 XOR wire 1
//   2 1 0 1 3 AND

import { inputError } from "../../lang/diagnostics/diagnostic.js";
import type { Budget } from "../../lang/limits/budget.js";
import { IntList } from "../arrays.js";
import { bitCount, type Port, type Ports } from "../pga/header.js";
import { needRegisters, type Cursor } from "./cursor.js";
import { SignalTable, TRUE, type Netlist } from "./netlist.js";

/** How many wires each type reads for each wire that it writes. Only MAND may write several. */
const OPERANDS = new Map(Object.entries({ XOR: 2, AND: 2, MAND: 2, INV: 1, NOT: 1, EQ: 1, EQW: 1 }));
const SHORTEST_GATE = "1 1 0 1 EQ\n".length;

export function readBristol(cursor: Cursor, budget: Budget): Netlist {
  const headerLine = cursor.lineFrom(cursor.offset);
  const lines = cursor.count("the number of gates");
  const wires = cursor.count("the number of wires");
  cursor.endLine();
  const { ports, outputLine } = readPorts(cursor);
  const [inputCount, outputCount] = [bitCount(ports.inputs), bitCount(ports.outputs)];
  cursor.needRoom(lines, "gates", SHORTEST_GATE);
  if (Math.max(inputCount, outputCount) > wires.value) {
    const ported = `${inputCount} input and ${outputCount} output bits`;
    throw inputError(`${wires.value} wires are too few for ${ported}`, { span: wires.span });
  }
  needRegisters(inputCount + lines.value + outputCount, budget.limits, headerLine);

  const gates = new GateReader(cursor, inputCount, wires.value, lines.value);
  for (let line = 0; line < lines.value; line++) {
    cursor.needLine(line, lines.value, "gates");
    budget.tick(gates.read());
    needRegisters(inputCount + gates.numbers.length + outputCount, budget.limits, headerLine);
  }
  if (cursor.findLine()) throw cursor.unexpected(`the end of the file after ${lines.value} gates`);

  const outputs = new Int32Array(outputCount).map((_, bit) => {
    const wire = wires.value - outputCount + bit;
    if (gates.signalOf(wire) > 0) return 2 * gates.signalOf(wire);
    throw inputError(`no gate writes wire ${wire}, which is an output`, {
      span: cursor.lineFrom(outputLine),
      hint: "the outputs are the last wires",
    });
  });
  const starts = gates.starts.view();
  return {
    inputCount,
    isXor: new Uint8Array(gates.isXor.view()),
    lefts: gates.lefts.view(),
    rights: gates.rights.view(),
    outputs,
    ports,
    noun: "wire",
    numbers: gates.numbers.view(),
    headerLine,
    warnings: [],
    lineOf: (item) => cursor.lineFrom(starts[item] ?? outputLine),
  };
}

function readPorts(cursor: Cursor): { ports: Ports; outputLine: number } {
  const inputs = readWidths(cursor, "input");
  const afterInputs = cursor.offset;
  // The older Bristol Format has one line, with the widths of two inputs and one output.
  const isOlder = inputs.numbers.length === 3 && cursor.findLine() && /[A-Z]$/.test(cursor.restOfLine());
  cursor.offset = afterInputs;
  const named = (prefix: string, widths: number[]): Port[] =>
    widths
      .map((width, index) => ({ name: prefix + index, width, isArray: true }))
      .filter(({ width }) => width);
  if (isOlder) {
    const ports = {
      inputs: named("i", inputs.numbers.slice(0, 2)),
      outputs: named("o", [inputs.numbers[2]]),
    };
    return { ports, outputLine: inputs.start };
  }
  const outputs = readWidths(cursor, "output");
  for (const { numbers, start } of [inputs, outputs]) {
    if (numbers[0] === numbers.length - 1) continue;
    const message = `this line announces ${numbers[0]} widths, but gives ${numbers.length - 1}`;
    throw inputError(message, { span: cursor.lineFrom(start) });
  }
  const ports = {
    inputs: named("i", inputs.numbers.slice(1)),
    outputs: named("o", outputs.numbers.slice(1)),
  };
  return { ports, outputLine: outputs.start };
}

function readWidths(cursor: Cursor, side: string): { numbers: number[]; start: number } {
  cursor.findLine();
  const start = cursor.offset;
  const numbers = [cursor.number(`the number of ${side}s`)];
  while (!cursor.isAtLineEnd()) numbers.push(cursor.number(`the width of an ${side}`));
  return { numbers, start };
}

class GateReader {
  readonly isXor: IntList;
  readonly lefts: IntList;
  readonly rights: IntList;
  readonly numbers: IntList;
  readonly starts: IntList;
  private readonly cursor: Cursor;
  private readonly inputCount: number;
  private readonly wireCount: number;
  private readonly signals: SignalTable;
  /** The wires of the present line. */
  private readonly wires = new IntList();

  constructor(cursor: Cursor, inputCount: number, wireCount: number, lines: number) {
    const column = (): IntList => new IntList(lines + 1);
    [this.isXor, this.lefts, this.rights, this.numbers, this.starts] = Array.from({ length: 5 }, column);
    this.cursor = cursor;
    this.inputCount = inputCount;
    this.wireCount = wireCount;
    this.signals = new SignalTable(Math.min(wireCount, inputCount + cursor.bytes.length));
  }

  /** 0 for a wire that has no value yet. */
  signalOf(wire: number): number {
    return wire < this.inputCount ? wire + 1 : this.signals.get(wire);
  }

  /** Reads one line, and gives the number of its wires. */
  read(): number {
    const { cursor, wires } = this;
    const start = cursor.offset;
    const reads = cursor.number("the number of wires that a gate reads");
    const writes = cursor.number("the number of wires that the gate writes");
    for (wires.length = 0; wires.length < reads + writes;) wires.push(cursor.number("a wire"));
    const type = this.readType(reads, writes);
    cursor.endLine();
    for (let lane = 0; lane < writes; lane++) {
      const first = wires.items[lane];
      if (type === "EQ" && first > 1) this.refuse(start, `EQ takes the constant 0 or 1, and not ${first}`);
      const left = type === "EQ" ? first : this.literalOf(first, start);
      this.isXor.push(type === "XOR" ? 1 : 0);
      this.lefts.push(type === "INV" || type === "NOT" ? left ^ 1 : left);
      this.rights.push(reads > writes ? this.literalOf(wires.items[writes + lane], start) : TRUE);
    }
    for (let lane = 0; lane < writes; lane++) this.define(wires.items[reads + lane], start);
    return wires.length;
  }

  private readType(reads: number, writes: number): string {
    const { cursor } = this;
    if (cursor.isAtLineEnd()) throw cursor.unexpected("the type of the gate");
    const type = cursor.word();
    const operands = OPERANDS.get(type);
    if (cursor.isAtEnd && [...OPERANDS.keys()].some((known) => known !== type && known.startsWith(type)))
      throw cursor.cutShort(
        `\`${type}\` may be only the start of a type`,
        "a whole file ends with a line break",
      );
    if (operands === undefined) {
      cursor.offset = cursor.start;
      throw cursor.unexpected(`the type of the gate (${[...OPERANDS.keys()].join(", ")})`);
    }
    if (reads === operands * writes && (type === "MAND" ? writes > 0 : writes === 1)) return type;
    const shape = type === "MAND" ? "2n wires and writes n" : `${operands} and writes 1`;
    throw cursor.error(`${type} reads ${shape}, but this gate reads ${reads} and writes ${writes}`);
  }

  private literalOf(wire: number, start: number): number {
    this.needWire(wire, start);
    const signal = this.signalOf(wire);
    if (signal > 0) return 2 * signal;
    const hint = "a gate may read only inputs and earlier gates, so that there is no cycle";
    return this.refuse(start, `this gate reads wire ${wire}, which no gate before it writes`, hint);
  }

  private define(wire: number, start: number): void {
    this.needWire(wire, start);
    if (this.signalOf(wire) > 0) {
      const fault = wire < this.inputCount ? "is an input" : "another gate has written";
      this.refuse(start, `this gate writes wire ${wire}, which ${fault}`);
    }
    this.numbers.push(wire);
    this.starts.push(start);
    this.signals.set(wire, this.inputCount + this.numbers.length);
  }

  private needWire(wire: number, start: number): void {
    if (wire >= this.wireCount)
      this.refuse(start, `there is no wire ${wire}: the header declares ${this.wireCount}, counted from 0`);
  }

  private refuse(start: number, message: string, hint?: string): never {
    throw inputError(message, { span: this.cursor.lineFrom(start), hint });
  }
}
