// Declares the registers so that the compiler gives each the number that it has in the thread.

import type { Budget } from "../../lang/limits/budget.js";
import { inputError } from "../../lang/diagnostics/diagnostic.js";
import { LimitError } from "../../lang/limits/limits.js";
import { RESERVED_WORDS } from "../../lang/syntax/scanner.js";
import { AUX, IN, OUT, type Alphabet } from "../../runtime/alphabet.js";
import { bitCount, lengthsText, portBitName, type Port, type Ports } from "../../runtime/pga/header.js";
import { occurringSymbols } from "../../runtime/threads/registers.js";
import type { Thread } from "../../runtime/threads/thread.js";
import { LINE_WIDTH } from "./expressions.js";

export interface NamedRegisters {
  readonly declarations: string[];
  /** By symbol, the register as an expression. */
  readonly names: string[];
}

export function nameRegisters(thread: Thread, declared: Ports | undefined, budget: Budget): NamedRegisters {
  const { alphabet } = thread;
  const symbols = symbolsByKind(thread);
  const highest = symbols.map((list) => (list.length > 0 ? alphabet.numbers[list[list.length - 1]] : 0));
  const taken = new Set(RESERVED_WORDS);
  const inputs = covering(declared?.inputs ?? [], highest[IN], "x");
  const outputs = covering(declared?.outputs ?? [], highest[OUT], "y");
  const ports = withLegalNames([...inputs, ...outputs], taken);
  for (const kind of [IN, OUT, AUX]) {
    // Inputs, outputs and variables share one range of addresses, which are naturals.
    if (highest[kind] + (kind === AUX ? bitCount(ports) : 0) <= Number.MAX_SAFE_INTEGER) continue;
    const focus = alphabet.focusText(symbols[kind].at(-1)!);
    throw inputError(`no source program can name \`${focus}\`: a program has fewer than 2^53 registers`, {
      hint: "renumber the registers",
    });
  }
  if (bitCount(ports) > budget.limits.registers) throw new LimitError("registers", budget.limits);

  const names = Array.from({ length: alphabet.size }, () => "");
  const declarations = [
    ...declare("input", namePorts(ports.slice(0, inputs.length), symbols[IN], alphabet, names)),
    ...declare("output", namePorts(ports.slice(inputs.length), symbols[OUT], alphabet, names)),
    ...declare("var", nameVariables(symbols[AUX], alphabet, taken, names)),
  ];
  return { declarations, names };
}

/** The registers that occur, by kind and in order of number. */
function symbolsByKind(thread: Thread): number[][] {
  const { kinds, numbers } = thread.alphabet;
  const symbols: number[][] = [[], [], []];
  occurringSymbols(thread).forEach((occurs, symbol) => {
    if (occurs === 1) symbols[kinds[symbol]].push(symbol);
  });
  return symbols.map((list) => list.sort((first, second) => numbers[first] - numbers[second]));
}

/** The ports, and an array called `name` for the registers up to `highest` that they leave out. */
function covering(ports: readonly Port[], highest: number, name: string): readonly Port[] {
  const width = highest - bitCount(ports);
  return width > 0 ? [...ports, { name, width, isArray: width > 1 }] : ports;
}

/** A header may name a port as no source can. Names that are fine are served first, and so never change. */
function withLegalNames(ports: readonly Port[], taken: Set<string>): Port[] {
  const legal = (name: string): string =>
    name.replace(/\P{ID_Continue}/gu, "_").replace(/^(?![\p{ID_Start}_])/u, "_");
  const kept = ports.map(({ name }) => name === legal(name) && !taken.has(name) && taken.add(name));
  return ports.map((port, index) => (kept[index] ? port : { ...port, name: claim(legal(port.name), taken) }));
}

function claim(wanted: string, taken: Set<string>): string {
  let name = wanted;
  while (taken.has(name)) name += "_";
  taken.add(name);
  return name;
}

/** Fills in `names`, and gives the declarators. */
function namePorts(ports: Port[], symbols: number[], { numbers }: Alphabet, names: string[]): string[] {
  let [first, next] = [1, 0];
  return ports.map((port) => {
    const { name, width } = port;
    for (; next < symbols.length && numbers[symbols[next]] < first + width; next++) {
      names[symbols[next]] = portBitName(port, numbers[symbols[next]] - first);
    }
    first += width;
    return name + lengthsText(port);
  });
}

/** `aux:7` is `t7`. An array that nothing touches fills each gap in the numbers. */
function nameVariables(
  symbols: number[],
  { numbers }: Alphabet,
  taken: Set<string>,
  names: string[],
): string[] {
  const declarators: string[] = [];
  let next = 1;
  for (const symbol of symbols) {
    const number = numbers[symbol];
    if (number > next) declarators.push(`${claim(`unused${next}`, taken)}[${number - next}]`);
    declarators.push((names[symbol] = claim(`t${number}`, taken)));
    next = number + 1;
  }
  return declarators;
}

/** As many declarators to a statement as fit on its line. */
function declare(keyword: string, declarators: readonly string[]): string[] {
  const lines: string[] = [];
  let line = "";
  for (const declarator of declarators) {
    if (line !== "" && `${line}, ${declarator};`.length > LINE_WIDTH) {
      lines.push(`${line};`);
      line = "";
    }
    line += line === "" ? `${keyword} ${declarator}` : `, ${declarator}`;
  }
  if (line !== "") lines.push(`${line};`);
  return lines;
}
