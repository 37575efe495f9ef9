// The characters and words of `.pga` text. Register instructions in their usual spelling are read
// without allocation, since there may be millions. Everything rarer goes through a regular expression.

import type { Diagnostic } from "../../lang/diagnostics/diagnostic.js";
import type { SourceFile, Span } from "../../lang/diagnostics/source.js";
import { actionOf, AUX, GET, IN, OUT, type Alphabet, type RegisterKind } from "../alphabet.js";

const SPACE = 0x20;
const LINE_FEED = 0x0a;
const SLASH = 0x2f;
const ZERO = 0x30;
const SEMICOLON = 0x3b;
const DELETE = 0x7f;
/** What `peek` gives at the end of the text. */
export const END = -1;

// The zero-width characters arrive unseen with text that is copied from a PDF or a web page.
const BLANK = /[\s\u0085\u200b\u2060]+|\/\/[^\r\n]*/y;
const NAME_PART = /[\p{L}\p{M}\p{N}_'′@]+/uy;
const NAME_START = /[\p{L}_]/uy;
const NAME_JOINT = /\s*([.:])[^\S\r\n]*/y;
const DIGITS = /\d+/y;
const SIGNS = /[+\-\u2010-\u2015\u2212\ufe63\uff0d]/y;

/** A fault in one instruction. The reader notes it and goes on after the next `;`. */
export class Fault extends Error {
  readonly diagnostic: Diagnostic;

  constructor(message: string, span: Span, hint?: string) {
    super(message);
    this.diagnostic = { severity: "error", message, span, ...(hint && { hint }) };
  }
}

export class Scanner {
  readonly source: SourceFile;
  readonly text: string;
  offset: number;

  constructor(source: SourceFile, offset = 0) {
    this.source = source;
    this.text = source.text;
    this.offset = offset;
  }

  /** Skips white space and comments, and gives the code of the next character. */
  peek(): number {
    const { text } = this;
    while (this.offset < text.length) {
      const code = text.charCodeAt(this.offset);
      if (code > SPACE && code < DELETE && code !== SLASH) return code;
      if (code === LINE_FEED || code === SPACE) this.offset++;
      else if (!this.match(BLANK)) return code;
    }
    return END;
  }

  /** Consumes what the sticky `pattern` matches here. */
  match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.offset;
    const found = pattern.exec(this.text);
    if (found) this.offset = pattern.lastIndex;
    return found;
  }

  /** From `start` to here, and at least one character. */
  spanFrom(start: number): Span {
    return { source: this.source, start, end: Math.min(Math.max(this.offset, start + 1), this.text.length) };
  }

  /** Consumes a plus, or a minus in any of its typographic forms. */
  sign(): string | undefined {
    return this.match(SIGNS)?.[0];
  }

  /** Consumes a decimal number, which is a bigint if it has more than nine digits. */
  natural(): number | bigint | undefined {
    const { text, offset: start } = this;
    let offset = start;
    let value = 0;
    for (; offset < text.length && offset - start < 10; offset++) {
      const digit = text.charCodeAt(offset) - ZERO;
      if (digit < 0 || digit > 9) break;
      value = value * 10 + digit;
    }
    if (offset - start === 10) return BigInt(this.match(DIGITS)![0]);
    this.offset = offset;
    return offset === start ? undefined : value;
  }

  /** Consumes a plainly spelt register action that `;` follows, or else nothing and gives -1. */
  registerAction(alphabet: Alphabet): number {
    const start = this.offset;
    const kind = this.registerKind();
    const number = kind === undefined ? undefined : this.natural();
    const method = number ? this.registerMethod() : undefined;
    if (method !== undefined && this.text.charCodeAt(this.offset) === SEMICOLON) {
      return actionOf(alphabet.register(kind!, number!), method);
    }
    this.offset = start;
    return -1;
  }

  /** Consumes any basic instruction, and gives it without the white space around its dots and colons. */
  name(): string | undefined {
    NAME_START.lastIndex = this.offset;
    if (!NAME_START.test(this.text)) return undefined;
    let name = this.match(NAME_PART)![0];
    for (let joint = this.match(NAME_JOINT); joint; joint = this.match(NAME_JOINT)) {
      name += joint[1] + (this.match(NAME_PART)?.[0] ?? "");
    }
    return name;
  }

  private registerKind(): RegisterKind | undefined {
    if (this.four(0x61, 0x75, 0x78, 0x3a)) return AUX; // aux:
    if (this.four(0x6f, 0x75, 0x74, 0x3a)) return OUT; // out:
    if (!this.text.startsWith("in:", this.offset)) return undefined;
    this.offset += 3;
    return IN;
  }

  private registerMethod(): number | undefined {
    if (this.four(0x2e, 0x67, 0x65, 0x74)) return GET; // .get
    if (!this.four(0x2e, 0x73, 0x65, 0x74) || this.text.charCodeAt(this.offset) !== 0x3a) return undefined; // .set:
    const bit = this.text.charCodeAt(this.offset + 1) - ZERO;
    this.offset += 2;
    return bit === 0 || bit === 1 ? bit : undefined;
  }

  /** Consumes the four characters with these codes. It is twice as fast as `startsWith`. */
  private four(first: number, second: number, third: number, fourth: number): boolean {
    const { text, offset } = this;
    const found =
      text.charCodeAt(offset) === first &&
      text.charCodeAt(offset + 1) === second &&
      text.charCodeAt(offset + 2) === third &&
      text.charCodeAt(offset + 3) === fourth;
    if (found) this.offset += 4;
    return found;
  }
}

const JUMP_OR_HALT = /\\*[#♯]\s*\d+|!/y;

/** The text of the instruction that `readPga` gave this origin. */
export function instructionSpan(source: SourceFile, origin: number): Span {
  const scanner = new Scanner(source, origin);
  if (!scanner.match(JUMP_OR_HALT)) {
    if (scanner.sign()) scanner.peek();
    scanner.name();
  }
  return scanner.spanFrom(origin);
}
