// Basic actions as integers, so that sequences and threads fit in typed arrays.
//
// An action is `symbol * 4 + method`. A symbol is a Boolean register (with the method set:0, set:1 or get)
// or the whole text of any other basic instruction (with the method OTHER).

import { grown, IntList } from "./arrays.js";
import type { ActionId, Column, SymbolId } from "./ids.js";

export const SET_0 = 0;
export const SET_1 = 1;
export const GET = 2;
export const OTHER = 3;
export const METHOD_NAMES = ["set:0", "set:1", "get"] as const;

export const IN = 0;
export const AUX = 1;
export const OUT = 2;
export const FOREIGN = 3;
export const KIND_NAMES = ["in", "aux", "out"] as const;

export type RegisterKind = typeof IN | typeof AUX | typeof OUT;

export function actionOf(symbol: SymbolId, method: number): ActionId {
  return (symbol << 2) | method;
}

export function symbolOf(action: ActionId): SymbolId {
  return action >> 2;
}

export function methodOf(action: ActionId): number {
  return action & 3;
}

/** Register numbers below this are looked up in an array, and the rest by their text. */
const DENSE_NUMBERS = 1 << 22;
const REGISTER_ACTION = /^(in|aux|out):0*([1-9]\d*)\.(set:0|set:1|get)$/;

/** Whether a service with this focus would clash with a Boolean register. */
export function isRegisterFocus(focus: string): boolean {
  return /^(in|aux|out):\d+$/.test(focus);
}

/** The symbols of one sequence and of the threads made from it. It only grows. */
export class Alphabet {
  size = 0;
  /** IN, AUX, OUT or FOREIGN, by symbol. */
  kinds = new Uint8Array(16);
  /** The i of `aux:i`, by symbol. It is rounded above 2^53, where only `focusText` is exact. */
  numbers = new Float64Array(16);
  private readonly symbolsPlusOne = [new Int32Array(0), new Int32Array(0), new Int32Array(0)];
  private readonly symbolsByText = new Map<string, number>();
  private readonly texts = new Map<number, string>();

  /** An alphabet that has been posted to another thread arrives without its methods. This gives them back. */
  static revived(posted: Alphabet): Alphabet {
    return Object.assign(new Alphabet(), posted);
  }

  /** What may be transferred, and not copied, when the alphabet is posted. */
  get arrays(): ArrayBufferView[] {
    return [this.kinds, this.numbers, ...this.symbolsPlusOne];
  }

  /** The symbol of a register, which is added if it is new. */
  register(kind: RegisterKind, number: number | bigint): SymbolId {
    if (number >= DENSE_NUMBERS)
      return this.named(`${KIND_NAMES[kind]}:${BigInt(number)}`, kind, Number(number));
    const index = Number(number);
    let table = this.symbolsPlusOne[kind];
    if (index >= table.length) table = this.symbolsPlusOne[kind] = grown(table, index + 1);
    return (table[index] ||= this.add(kind, index) + 1) - 1;
  }

  /** The action for the text of any basic instruction. */
  action(text: string): ActionId {
    const parts = REGISTER_ACTION.exec(text);
    if (parts === null) return actionOf(this.named(text, FOREIGN, 0), OTHER);
    const kind = KIND_NAMES.findIndex((name) => name === parts[1]) as RegisterKind;
    const method = METHOD_NAMES.findIndex((name) => name === parts[3]);
    return actionOf(this.register(kind, BigInt(parts[2])), method);
  }

  /** The symbol here that means what `symbol` means in `other`. It is added if it is new. */
  adopt(other: Alphabet, symbol: SymbolId): SymbolId {
    const text = other.texts.get(symbol);
    const [kind, number] = [other.kinds[symbol], other.numbers[symbol]];
    return text === undefined ? this.register(kind as RegisterKind, number) : this.named(text, kind, number);
  }

  /** As `adopt`, but nothing is added: a program's alphabet must not learn the ports of one it is held against. */
  find(other: Alphabet, symbol: SymbolId): SymbolId | undefined {
    const text = other.texts.get(symbol);
    if (text !== undefined) return this.symbolsByText.get(text);
    const symbolPlusOne = this.symbolsPlusOne[other.kinds[symbol]].at(other.numbers[symbol]);
    return symbolPlusOne ? symbolPlusOne - 1 : undefined;
  }

  /** A further symbol for a register, which acts as a register of its own. No look-up gives it. */
  duplicate(symbol: SymbolId): SymbolId {
    const copy = this.add(this.kinds[symbol], this.numbers[symbol]);
    if (this.texts.has(symbol)) this.texts.set(copy, this.texts.get(symbol)!);
    return copy;
  }

  /** The registers of a kind that are marked, by symbol, in the order of their numbers. */
  inOrder(kind: RegisterKind, marks: Uint8Array): Column<SymbolId> {
    const table = this.symbolsPlusOne[kind];
    const symbols = new IntList(this.size + 1);
    for (let number = 0; number < table.length; number++) {
      if (table[number] > 0 && marks[table[number] - 1] === 1) symbols.push(table[number] - 1);
    }
    const large = [...this.texts.keys()].filter(
      (symbol) => this.kinds[symbol] === kind && marks[symbol] === 1,
    );
    for (const symbol of large.sort((x, y) => this.numbers[x] - this.numbers[y])) symbols.push(symbol);
    return symbols.view();
  }

  /** `aux:3` for a register. For a foreign symbol it is the text before the first dot, if there is one. */
  focusText(symbol: SymbolId): string {
    return (
      this.texts.get(symbol)?.split(".")[0] ?? `${KIND_NAMES[this.kinds[symbol]]}:${this.numbers[symbol]}`
    );
  }

  actionText(action: ActionId): string {
    const [symbol, method] = [symbolOf(action), methodOf(action)];
    return method === OTHER ? this.texts.get(symbol)! : `${this.focusText(symbol)}.${METHOD_NAMES[method]}`;
  }

  /** Whether the paper's register programs may do this: inputs are only read, and outputs only set. */
  isRegisterAction(action: ActionId): boolean {
    const kind = this.kinds[symbolOf(action)];
    return kind === AUX || kind === (methodOf(action) === GET ? IN : OUT);
  }

  private named(text: string, kind: number, number: number): SymbolId {
    let symbol = this.symbolsByText.get(text);
    if (symbol === undefined) {
      symbol = this.add(kind, number);
      this.symbolsByText.set(text, symbol);
      this.texts.set(symbol, text);
    }
    return symbol;
  }

  private add(kind: number, number: number): SymbolId {
    if (this.size === this.kinds.length) {
      this.kinds = grown(this.kinds);
      this.numbers = grown(this.numbers);
    }
    this.kinds[this.size] = kind;
    this.numbers[this.size] = number;
    return this.size++;
  }
}

/** For each of two alphabets, its symbols in a numbering that both share. Neither alphabet changes. */
export function jointSymbols(first: Alphabet, second: Alphabet): [Column<SymbolId>, Column<SymbolId>] {
  const joint = new Alphabet();
  return [adoptAll(joint, first), adoptAll(joint, second)];
}

/** For each symbol of `other`, the symbol of `alphabet` with the same meaning. */
export function adoptAll(alphabet: Alphabet, other: Alphabet): Column<SymbolId> {
  return new Int32Array(other.size).map((_, symbol) => alphabet.adopt(other, symbol));
}

/** The action with its symbol replaced as `symbols` says. */
export function translated(action: ActionId, symbols: Column<SymbolId>): ActionId {
  return actionOf(symbols[symbolOf(action)], methodOf(action));
}
