// Turns AIGER's symbol table into ports: `i0 a[0]`, `i1 a[1]` and `i2 c` give `input a[2], c`.
// A port takes consecutive registers, so the bits of an array that Yosys has scattered are moved together.

import { inputError } from "../../lang/diagnostics/diagnostic.js";
import type { Budget } from "../../lang/limits/budget.js";
import type { Port } from "../pga/header.js";
import type { Cursor } from "./cursor.js";

export interface PortCounts {
  readonly inputs: number;
  readonly outputs: number;
  /** Version 1.9's bad-state properties, which are further outputs. */
  readonly properties: number;
}

/** The inputs, or the outputs. */
export interface Side {
  readonly ports: readonly Port[];
  /** By bit of the ports, its position in the file. */
  readonly positions: readonly number[];
  /** The first port whose bits have moved. */
  readonly moved?: string;
}

const SYMBOL = /^([iob])(\d+)[ \t]+([^]+)$/;
const ELEMENT = /^([^[]+)((?:\[\d{1,9}\]){1,8})$/;

export function readSymbols(
  cursor: Cursor,
  counts: PortCounts,
  isBinary: boolean,
  budget: Budget,
): Record<"inputs" | "outputs", Side> {
  const [inputs, outputs] = [new Map<number, string>(), new Map<number, string>()];
  const sections = {
    i: { names: inputs, first: 0, count: counts.inputs },
    o: { names: outputs, first: 0, count: counts.outputs },
    b: { names: outputs, first: counts.outputs, count: counts.properties },
  };
  const refuse = (message: string): never => {
    throw isBinary
      ? inputError(`${cursor.path}, at byte ${cursor.start}: ${message}`)
      : cursor.error(message);
  };
  while (cursor.findLine()) {
    budget.tick();
    cursor.start = cursor.offset;
    const line = cursor.restOfLine();
    // ABC puts binary data right after the `c` that opens the comments.
    if (/^c(?!\d)/.test(line)) break;
    const [, letter, position, name] =
      SYMBOL.exec(line) ??
      refuse(
        cursor.isAtEnd && /^[iob]\d*$/.test(line)
          ? "this file is cut short: it ends inside a symbol"
          : "expected a symbol such as `i0 name`, or `c`, since the header promises no more gates",
      );
    const { names, first, count } = sections[letter as keyof typeof sections];
    if (Number(position) >= count) refuse(`this symbol names a bit that the header does not declare`);
    if (names.has(first + Number(position))) refuse(`\`${letter}${Number(position)}\` is named twice`);
    names.set(first + Number(position), name);
  }
  const taken = new Map<string, number>();
  return {
    inputs: sideOf(inputs, counts.inputs, "i", taken),
    outputs: sideOf(outputs, counts.outputs + counts.properties, "o", taken),
  };
}

/** Each port stands where its first bit does. */
function sideOf(
  symbols: ReadonlyMap<number, string>,
  count: number,
  letter: string,
  taken: Map<string, number>,
): Side {
  const all = Array.from({ length: count }, (_, position) => position);
  if (symbols.size === 0 && count > 0)
    return { ports: [{ name: unique(letter, taken), width: count, isArray: true }], positions: all };
  const stems = new Map<string, Element[]>();
  for (const [position, symbol] of symbols) {
    const [, stem, indices] = ELEMENT.exec(symbol) ?? [];
    if (stem === undefined) continue;
    if (!stems.has(stem)) stems.set(stem, []);
    stems.get(stem)!.push({ position, indices: indices.match(/\d+/g)!.map(Number) });
  }
  const arrays = new Map<number, Bits>();
  for (const [stem, elements] of stems) {
    const array = arrayOf(stem, elements);
    for (const position of array?.positions ?? []) arrays.set(position, array!);
  }
  const single = (position: number): Bits => ({
    port: { name: symbols.get(position) ?? letter + position, width: 1, isArray: false },
    positions: [position],
  });
  const found = [...new Set(all.map((position) => arrays.get(position) ?? single(position)))];
  const ports = found.map(({ port }) => ({ ...port, name: unique(port.name, taken) }));
  const moved = found.findIndex(({ positions }) =>
    positions.some((position, bit) => position !== positions[0] + bit),
  );
  return { ports, positions: found.flatMap(({ positions }) => positions), moved: ports[moved]?.name };
}

interface Element {
  readonly position: number;
  readonly indices: readonly number[];
}

interface Bits {
  readonly port: Port;
  readonly positions: readonly number[];
}

/** Undefined unless the elements fill an array exactly, from index 0. */
function arrayOf(name: string, elements: readonly Element[]): Bits | undefined {
  const shape = elements[0].indices.map((_, axis) =>
    elements.reduce((length, { indices }) => Math.max(length, indices[axis] + 1), 0),
  );
  const width = shape.reduce((product, length) => product * length);
  if (width !== elements.length || elements.some(({ indices }) => indices.length !== shape.length))
    return undefined;
  const positions = elements.map(() => -1);
  for (const { position, indices } of elements)
    positions[indices.reduce((offset, index, axis) => offset * shape[axis] + index)] = position;
  if (positions.includes(-1)) return undefined;
  return { port: { name, width, isArray: true, ...(shape.length > 1 && { shape }) }, positions };
}

/** A name that `run` takes and a `.pga` header can hold. `taken` has the last number put behind each name. */
function unique(symbol: string, taken: Map<string, number>): string {
  const plain = symbol.replace(/\]/g, "").replace(/[^\p{L}\p{N}_.$]+/gu, "_") || "_";
  let name = plain;
  while (taken.has(name)) {
    taken.set(plain, taken.get(plain)! + 1);
    name = `${plain}_${taken.get(plain)}`;
  }
  taken.set(name, 1);
  return name;
}
