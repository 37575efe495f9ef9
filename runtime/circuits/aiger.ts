// Reads combinational AIGER, up to version 1.9. Literal 2v is variable v, and 2v + 1 its negation. NAND in ASCII:
//
//   aag 3 2 0 1 1  the last variable, and the numbers of inputs, latches, outputs and AND gates
//   2              the inputs
//   4
//   7              the output
//   6 4 2          literal 6 is 4 AND 2
//
// The binary form, `aig`, numbers the inputs and gates in order. It leaves out their own literals, and has
// each gate as two differences, 6 - 4 and 4 - 2, in groups of seven bits.

import { inputError, type PgacError } from "../../lang/diagnostics/diagnostic.js";
import type { Span } from "../../lang/diagnostics/source.js";
import { Budget } from "../../lang/limits/budget.js";
import { COPY_AGAIN, Cursor, needRegisters } from "./cursor.js";
import type { Netlist } from "./netlist.js";
import { inOrder, type Gates, type Lines } from "./order.js";
import { readSymbols, type PortCounts } from "./symbols.js";

interface Header extends PortCounts {
  readonly isBinary: boolean;
  readonly lastVariable: number;
  readonly gates: number;
  readonly line: Span;
}

const FIELDS = ["the last variable", "inputs", "latches", "outputs", "AND gates"];
/** Version 1.9 adds these, and a header may stop before any of them. */
const LATER_FIELDS = [
  "bad-state properties",
  "invariant constraints",
  "justice properties",
  "fairness constraints",
];

export function readAiger(cursor: Cursor, budget: Budget): Netlist {
  const header = readHeader(cursor, budget);
  const gates = (header.isBinary ? readBinary : readAscii)(cursor, header, budget);
  const { inputs, outputs } = readSymbols(cursor, header, header.isBinary, budget);
  const moved = inputs.moved ?? outputs.moved;
  const message = `${cursor.path} does not list the bits of \`${moved}\` in a row from 0, so pgac puts them in that order`;
  const hint = "in a copy without symbols, the bits keep the order of the file";
  return {
    ...(moved === undefined ? gates : rearranged(gates, inputs.positions, outputs.positions)),
    ports: { inputs: inputs.ports, outputs: outputs.ports },
    warnings: moved === undefined ? [] : [{ severity: "warning", message, hint }],
    inputCount: header.inputs,
    isXor: new Uint8Array(header.gates),
    noun: "gate",
    headerLine: header.line,
  };
}

/** `inputs` and `outputs` give each bit's position in the file. */
function rearranged(gates: Gates, inputs: readonly number[], outputs: readonly number[]): Gates {
  const signals = new Int32Array(inputs.length + 1);
  inputs.forEach((position, bit) => (signals[position + 1] = bit + 1));
  const moved = (literal: number): number => 2 * (signals[literal >> 1] ?? literal >> 1) + (literal & 1);
  const { length } = gates.numbers;
  return {
    lefts: gates.lefts.map(moved),
    rights: gates.rights.map(moved),
    numbers: gates.numbers,
    outputs: Int32Array.from(outputs, (position) => moved(gates.outputs[position])),
    lineOf: (item) => gates.lineOf(item < length ? item : length + outputs[item - length]),
  };
}

function readHeader(cursor: Cursor, budget: Budget): Header {
  const start = cursor.offset;
  const word = cursor.word();
  if (word !== "aig" && word !== "aag") throw cursor.error("an AIGER file starts with `aig` or `aag`");
  const fields = [...FIELDS, ...LATER_FIELDS];
  const counts = fields.flatMap((field, index) =>
    index >= FIELDS.length && cursor.isAtLineEnd()
      ? []
      : cursor.count(index ? `the number of ${field}` : field),
  );
  // The rest of the file may be binary, and is not worth decoding for the sake of this line.
  const text = new TextDecoder().decode(cursor.bytes.subarray(0, cursor.offset));
  const line = { source: { path: cursor.path, text }, start, end: text.length };
  cursor.endLine();
  const [last, inputs, latches, outputs, gates, properties, ...temporal] = counts;
  for (const count of [latches, ...temporal].filter(({ value }) => value > 0)) {
    throw inputError(
      `this circuit has ${fields[counts.indexOf(count)]}, and pgac takes only combinational ones`,
      {
        span: count.span,
        hint: count === latches ? "ABC's `comb` turns each latch into an input and an output" : undefined,
      },
    );
  }
  const isBinary = word === "aig";
  cursor.needRoom(gates, "gates", isBinary ? 2 : "2 0 0\n".length);
  if (!isBinary) cursor.needRoom(inputs, "inputs", 2);
  for (const count of properties ? [outputs, properties] : [outputs]) cursor.needRoom(count, "outputs", 2);
  const defined = inputs.value + gates.value;
  if (isBinary ? last.value !== defined : last.value < defined) {
    const message = `the last variable is ${last.value}, but the inputs and gates take ${defined}`;
    throw inputError(message, { span: last.span });
  }
  const ports = { inputs: inputs.value, outputs: outputs.value, properties: properties?.value ?? 0 };
  needRegisters(defined + ports.outputs + ports.properties, budget.limits, line);
  return { ...ports, isBinary, lastVariable: last.value, gates: gates.value, line };
}

function readLiteral(cursor: Cursor, { lastVariable }: Header): number {
  const literal = cursor.number("a literal");
  const largest = 2 * lastVariable + 1;
  if (literal > largest) throw cursor.error(`the header allows no literal above ${largest}`);
  if (cursor.isAtEnd && literal > 0 && 10 * literal <= largest)
    throw cursor.cutShort(
      `${literal} may be only the start of a literal`,
      "a whole file ends with a line break",
    );
  return literal;
}

/** Reads `count` lines of `width` literals each. */
function readLines(
  cursor: Cursor,
  header: Header,
  [count, things, width]: readonly [number, string, number],
  budget: Budget,
): Lines {
  const [literals, starts] = [new Int32Array(count * width), new Int32Array(count)];
  for (let line = 0; line < count; line++) {
    budget.tick();
    cursor.needLine(line, count, things);
    starts[line] = cursor.offset;
    for (let column = 0; column < width; column++)
      literals[width * line + column] = readLiteral(cursor, header);
    cursor.endLine();
  }
  return { literals, starts };
}

function readAscii(cursor: Cursor, header: Header, budget: Budget): Gates {
  const inputs = readLines(cursor, header, [header.inputs, "inputs", 1], budget);
  const outputs = readLines(cursor, header, [header.outputs + header.properties, "outputs", 1], budget);
  const gates = readLines(cursor, header, [header.gates, "gates", 3], budget);
  return inOrder(cursor, { inputs, outputs, gates }, header.lastVariable, budget);
}

function readBinary(cursor: Cursor, header: Header, budget: Budget): Gates {
  const outputs = readLines(
    cursor,
    header,
    [header.outputs + header.properties, "outputs", 1],
    budget,
  ).literals;
  const [lefts, rights, numbers] = [0, 1, 2].map(() => new Int32Array(header.gates));
  for (let gate = 0; gate < header.gates; gate++) {
    budget.tick();
    cursor.start = cursor.offset;
    const own = 2 * (header.inputs + 1 + gate);
    const left = own - readDifference(cursor);
    const right = left - readDifference(cursor);
    if (left === own || right < 0 || cursor.offset > cursor.bytes.length)
      throw binaryFault(cursor, header, gate, left === own);
    numbers[gate] = own;
    lefts[gate] = left;
    rights[gate] = right;
  }
  // Binary gates have no lines, so they are shown by those of the ASCII form.
  let ascii: Gates | undefined;
  const gates = { lefts, rights, numbers, outputs };
  const lineOf = (item: number): Span => {
    if (ascii === undefined) {
      const listing = new Cursor(cursor.path, new TextEncoder().encode(asciiForm(header, gates)));
      listing.restOfLine();
      // A verdict may be known by now, so the deadline must not interrupt this.
      ascii = readAscii(listing, header, new Budget());
    }
    return ascii.lineOf(item);
  };
  return { ...gates, lineOf };
}

/** Past the end of the file it reads zeros. A difference of more than five bytes is larger than any literal. */
function readDifference(cursor: Cursor): number {
  for (let value = 0, weight = 1; weight <= 2 ** 28; weight *= 128) {
    const byte = cursor.bytes[cursor.offset++] ?? 0;
    value += (byte & 127) * weight;
    if (byte < 128) return value;
  }
  return Infinity;
}

function binaryFault(cursor: Cursor, header: Header, gate: number, readsItself: boolean): PgacError {
  const which = `the gate with literal ${2 * (header.inputs + 1 + gate)}, at byte ${cursor.start},`;
  const message =
    cursor.offset > cursor.bytes.length
      ? `this file is cut short: it ends at byte ${cursor.bytes.length}, after ${gate} of its ${header.gates} gates`
      : `${which} ${readsItself ? "reads itself, which is a cycle" : "has an operand below 0"}`;
  return inputError(message, { span: header.line, hint: `${COPY_AGAIN}, as binary data` });
}

function asciiForm(header: Header, { lefts, rights, numbers, outputs }: Omit<Gates, "lineOf">): string {
  const { source, start } = header.line;
  const lines: (string | number)[] = [source.text.slice(start).replace("aig", "aag")];
  for (let input = 1; input <= header.inputs; input++) lines.push(2 * input);
  for (const output of outputs) lines.push(output);
  numbers.forEach((own, gate) => lines.push(`${own} ${lefts[gate]} ${rights[gate]}`));
  return `${lines.join("\n")}\n`;
}
