// Turns AIGER's symbol table into ports: `i0 a[0]`, `i1 a[1]` and `i2 c` give `input a[2], c`.
// Names never move a bit, so a file means the same with its table as without.

import { inputError, type Diagnostic } from "../../lang/diagnostics/diagnostic.js";
import type { Budget } from "../../lang/limits/budget.js";
import { portBitName, type Port } from "../pga/header.js";
import type { Cursor } from "./cursor.js";
import type { Netlist } from "./netlist.js";

export interface PortCounts {
  readonly inputs: number;
  readonly outputs: number;
  /** Version 1.9's bad-state properties, which are further outputs. */
  readonly properties: number;
}

const SYMBOL = /^([iob])(\d+)[ \t]+([^]+)$/;
const ELEMENT = /^([^[]+)((?:\[\d{1,9}\]){1,8})$/;

export function readSymbols(
  cursor: Cursor,
  counts: PortCounts,
  isBinary: boolean,
  budget: Budget,
): Pick<Netlist, "ports" | "warnings"> {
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
  const namer = new PortNamer();
  const ports = {
    inputs: namer.ports(inputs, counts.inputs, "i"),
    outputs: namer.ports(outputs, counts.outputs + counts.properties, "o"),
  };
  return { ports, warnings: namer.warnings(cursor.path) };
}

/** The symbols with one name before their indices: how many they are, and the last one's indices, as `[4][63]`. */
interface Stem {
  readonly elements: number;
  readonly last: string;
}

/** The array that those symbols would fill, if they stood in order. */
function arrayOf(name: string, { elements, last }: Stem): Port | undefined {
  const shape = last.match(/\d+/g)!.map((index) => Number(index) + 1);
  if (shape.reduce((product, length) => product * length) !== elements) return undefined;
  return { name, width: elements, isArray: true, ...(shape.length > 1 && { shape }) };
}

class PortNamer {
  /** For each name that is taken, the last number that was put behind it. */
  private readonly taken = new Map<string, number>();
  private scattered: { symbol: string; name: string } | undefined;

  ports(symbols: ReadonlyMap<number, string>, count: number, letter: string): Port[] {
    if (symbols.size === 0)
      return count === 0 ? [] : [{ name: this.unique(letter), width: count, isArray: true }];
    const stems = new Map<string, Stem>();
    for (let position = 0; position < count; position++) {
      const element = ELEMENT.exec(symbols.get(position) ?? "");
      if (element)
        stems.set(element[1], { last: element[2], elements: 1 + (stems.get(element[1])?.elements ?? 0) });
    }
    const ports: Port[] = [];
    for (let position = 0; position < count; position += ports.at(-1)!.width) {
      const symbol = symbols.get(position) ?? letter + position;
      const stem = ELEMENT.exec(symbol)?.[1];
      const array = stem === undefined ? undefined : arrayOf(stem, stems.get(stem)!);
      let found = 0;
      while (array && found < array.width && symbols.get(position + found) === portBitName(array, found))
        found++;
      const port = array && found === array.width ? array : { name: symbol, width: 1, isArray: false };
      ports.push({ ...port, name: this.unique(port.name) });
      if (stem !== undefined && port !== array) this.scattered ??= { symbol, name: ports.at(-1)!.name };
    }
    return ports;
  }

  warnings(path: string): Diagnostic[] {
    if (this.scattered === undefined) return [];
    const { symbol, name } = this.scattered;
    const message = `${path}: \`${symbol}\` is the single bit \`${name}\`, since its array is not listed in order from 0`;
    return [
      { severity: "warning", message, hint: "bits are matched by their positions, and not by their names" },
    ];
  }

  /** A name that `run` takes and that a `.pga` header can hold. */
  private unique(symbol: string): string {
    const plain = symbol.replace(/\]/g, "").replace(/[^\p{L}\p{N}_.$]+/gu, "_") || "_";
    let name = plain;
    while (this.taken.has(name)) {
      this.taken.set(plain, this.taken.get(plain)! + 1);
      name = `${plain}_${this.taken.get(plain)}`;
    }
    this.taken.set(name, 1);
    return name;
  }
}
