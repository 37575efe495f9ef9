// Splits a source into tokens and comments. It never fails: what it cannot read is a token that no rule accepts.

import type { SourceFile, Span } from "../diagnostics/source.js";

/** The symbols that stand for a whole class of tokens. Any other token is its own symbol. */
export const NAME = "N";
export const NUMBER = "0";
export const STRING = "S";
export const UNREADABLE = "U";

// prettier-ignore
export const RESERVED_WORDS: readonly string[] = [
  "abort", "assert", "break", "const", "continue", "else", "for", "goto", "halt", "if", "import", "proc", "return", "var",
];

/** Keywords only where a name could not stand, so `proc reverse(input: bits)` is fine. */
export const CONTEXTUAL_WORDS: readonly string[] = [
  "in",
  "input",
  "limit",
  "output",
  "reverse",
  "stack",
  "while",
];

export class Tokens {
  readonly source: SourceFile;
  readonly symbols: string[] = [];
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  readonly comments: Span[] = [];

  constructor(source: SourceFile) {
    this.source = source;
  }

  /** Empty before the first token and after the last. */
  text(index: number): string {
    return index in this.symbols ? this.source.text.slice(this.starts[index], this.ends[index]) : "";
  }

  /** The tokens `from..to`. */
  span(from: number, to = from + 1): Span {
    return { source: this.source, start: this.starts[from], end: this.ends[to - 1] };
  }

  startsLine(index: number): boolean {
    return index === 0 || /[\n\r]/.test(this.source.text.slice(this.ends[index - 1], this.starts[index]));
  }
}

export interface ScanOptions {
  /** Offsets in the text. The default is all of it. */
  readonly start?: number;
  readonly end?: number;
  /** Leave out what stands between braces, to be scanned if it is ever needed. */
  readonly skipBodies?: boolean;
}

/** Unicode classes take milliseconds to compile, so only a text that needs them pays for them. */
export function scan(source: SourceFile, options: ScanOptions = {}): Tokens {
  let tokens = split(source, tokenPattern("[A-Za-z_]", "\\w", "g"), options);
  if (tokens.symbols.includes(UNREADABLE)) {
    tokens = split(source, tokenPattern("[\\p{ID_Start}_]", "\\p{ID_Continue}", "gu"), options);
  }
  markContextualWords(tokens);
  return tokens;
}

function split(source: SourceFile, next: RegExp, options: ScanOptions): Tokens {
  const text = source.text.slice(0, options.end);
  const tokens = new Tokens(source);
  next.lastIndex = options.start ?? 0;
  for (let match = next.exec(text); match !== null; match = next.exec(text)) {
    const [, lineComment, word, digits, string, punctuation] = match;
    const start = match.index;
    if (lineComment !== undefined) {
      tokens.comments.push({ source, start, end: start + lineComment.trimEnd().length });
      continue;
    }
    let symbol = punctuation ?? UNREADABLE;
    if (word !== undefined) symbol = RESERVED_WORDS.includes(word) ? word : NAME;
    else if (digits !== undefined) symbol = NUMBER;
    else if (string !== undefined) symbol = STRING;
    else if (punctuation === "/*") {
      const close = text.indexOf("*/", start + 2);
      next.lastIndex = close < 0 ? text.length : close + 2;
      if (close >= 0) {
        tokens.comments.push({ source, start, end: next.lastIndex });
        continue;
      }
      symbol = UNREADABLE;
    }
    tokens.symbols.push(symbol);
    tokens.starts.push(start);
    tokens.ends.push(start + match[0].length);
    if (options.skipBodies && symbol === "{") next.lastIndex = closingBrace(text, next.lastIndex);
  }
  return tokens;
}

/** The offset of the `}` that closes the `{` just before `start`, or the end of the text. */
function closingBrace(text: string, start: number): number {
  const next = /[{}]|\/\/[^\n\r]*|\/\*[^]*?(?:\*\/|$)|"[^"\n\r]*"/g;
  next.lastIndex = start;
  let depth = 1;
  for (let match = next.exec(text); match !== null; match = next.exec(text)) {
    if (match[0] === "{") depth++;
    else if (match[0] === "}" && --depth === 0) return match.index;
  }
  return text.length;
}

function tokenPattern(start: string, part: string, flags: string): RegExp {
  const alternatives = [
    String.raw`(//[^\n\r]*)`,
    `(${start}${part}*)`,
    String.raw`(\d${part}*(?:\.\d+)?)`,
    String.raw`("[^"\n\r]*")`,
    String.raw`(/\*|\+\+|\.\.|(?:&&|\|\||<<<?|>>>?|[-+*/%&|^!<>=:])=?|[?;,()[\]{}])`,
    String.raw`[^\s\u200b]`,
  ];
  return new RegExp(alternatives.join("|"), flags);
}

function markContextualWords(tokens: Tokens): void {
  const { symbols } = tokens;
  let phraseStart = 0;
  for (let index = 0; index < symbols.length; index++) {
    const symbol = symbols[index];
    const endsLabel = symbol === ":" && index === phraseStart + 1;
    if (endsLabel || symbol === ";" || symbol === "{" || symbol === "}") phraseStart = index + 1;
    if (symbol !== NAME) continue;
    const word = tokens.text(index);
    if (isKeywordAt(word, symbols, index, phraseStart)) symbols[index] = word;
  }
}

function isKeywordAt(word: string, symbols: readonly string[], index: number, phraseStart: number): boolean {
  switch (word) {
    case "in":
      return symbols[index - 2] === "for";
    case "reverse":
      return symbols[index - 1] === "in" && startsOperand(symbols, index + 1);
    case "input":
    case "output":
      return index === phraseStart && symbols[index + 1] === NAME;
    case "stack":
      return (
        index === phraseStart && startsOperand(symbols, index + 1) && !assigns(restOfPhrase(symbols, index))
      );
    case "while":
      return (
        index === phraseStart && symbols[index + 1] !== ":" && restOfPhrase(symbols, index).at(-1) === "{"
      );
    case "limit":
      return symbols[phraseStart] === "while" && [NAME, NUMBER, ")", "]"].includes(symbols[index - 1]);
    default:
      return false;
  }
}

/** Up to and with the next `;`, `{` or `}`. */
function restOfPhrase(symbols: readonly string[], from: number): string[] {
  let end = from;
  while (end < symbols.length && !";{}".includes(symbols[end])) end++;
  return symbols.slice(from, end + 1);
}

function assigns(symbols: readonly string[]): boolean {
  return symbols.some((symbol) => symbol.endsWith("=") && !["==", "!=", "<=", ">=", ":="].includes(symbol));
}

/** A `[` starts an operand only as in `[1, 2][i]`. Otherwise it is a subscript of the word before it. */
function startsOperand(symbols: readonly string[], from: number): boolean {
  if (symbols[from] !== "[") return [NAME, NUMBER, "(", "!"].includes(symbols[from]);
  for (let [index, depth] = [from, 0]; index < symbols.length; index++) {
    const symbol = symbols[index];
    if (symbol === "[") depth++;
    else if (symbol === "]" && --depth === 0) return symbols[index + 1] === "[";
    else if (
      (symbol === ".." && depth === 1) ||
      symbol === "in" ||
      symbol === "for" ||
      ";{}".includes(symbol)
    )
      break;
  }
  return false;
}
