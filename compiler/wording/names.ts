// Registers and places in the user's own words.

import { renderExcerpt } from "../../lang/diagnostics/render.js";
import { locate, type Span } from "../../lang/diagnostics/source.js";
import { AUX, FOREIGN, GET, IN, METHOD_NAMES, methodOf, OTHER, symbolOf } from "../../runtime/alphabet.js";
import type { Alphabet } from "../../runtime/alphabet.js";
import { portBitName, type Port } from "../../runtime/pga/header.js";
import { bitName, type Code } from "../../runtime/pga/code.js";

/** A stretch of a file, as plain data. */
export interface Site {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** UTF-16 offsets in the file's text, `end` excluded. */
  readonly start: number;
  readonly end: number;
  /** The numbered line, and carets under it. */
  readonly excerpt: string;
}

export function siteOf(span: Span): Site {
  return { ...locate(span), start: span.start, end: span.end, excerpt: renderExcerpt(span) };
}

/** `carry` or `a[3]`, or `aux:7` where there is no name. */
export function registerName(code: Code, alphabet: Alphabet, symbol: number): string {
  const [kind, number] = [alphabet.kinds[symbol], alphabet.numbers[symbol]];
  if (kind === AUX) {
    const variable = code.variableOf(number);
    if (variable) return bitName(variable);
  } else if (kind !== FOREIGN) {
    const { ports } = code.header;
    const name = ports && nameAmong(kind === IN ? ports.inputs : ports.outputs, number - 1);
    if (name !== undefined) return name;
  }
  return alphabet.focusText(symbol);
}

function nameAmong(ports: readonly Port[], position: number): string | undefined {
  for (const port of ports) {
    if (position < port.width) return portBitName(port, position);
    position -= port.width;
  }
  return undefined;
}

/** `carry.set:0` */
export function actionName(code: Code, alphabet: Alphabet, action: number): string {
  const method = methodOf(action);
  if (method === OTHER) return alphabet.actionText(action);
  return `${registerName(code, alphabet, symbolOf(action))}.${METHOD_NAMES[method]}`;
}

/** "reads `a`" or "writes 0 to `t`" */
export function actionPhrase(code: Code, alphabet: Alphabet, action: number): string {
  const method = methodOf(action);
  if (method === OTHER) return `performs \`${alphabet.actionText(action)}\``;
  const name = `\`${registerName(code, alphabet, symbolOf(action))}\``;
  return method === GET ? `reads ${name}` : `writes ${method} to ${name}`;
}

/** "3 bits" */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${grouped(count)} ${count === 1 ? noun : plural}`;
}

/** `toLocaleString` would load the locale data, which takes longer than a small check. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** "a, b and c" */
export function listed(items: readonly string[]): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} and ${items.at(-1)}`;
}
