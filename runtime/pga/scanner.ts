// The characters and words of `.pga` text, in every spelling.

import type { Diagnostic } from "../../lang/diagnostics/diagnostic.js";
import type { SourceFile, Span } from "../../lang/diagnostics/source.js";

const SPACE = 0x20;
const LINE_FEED = 0x0a;
const SLASH = 0x2f;
const DELETE = 0x7f;
/** What `peek` gives at the end of the text. */
export const END = -1;
/** How many faults one reading reports. */
export const MOST_FAULTS = 20;

// The zero-width characters arrive unseen with text that is copied from a PDF or a web page.
const BLANK = /[\s\u0085\u200b\u2060]+|\/\/[^\r\n]*/y;
const NAME_PART = /[\p{L}\p{M}\p{N}_'′@]+/uy;
const NAME_START = /[\p{L}_]/uy;
const NAME_JOINT = /\s*([.:])[^\S\r\n]*/y;
const DIGITS = /\d+/y;
const SIGNS = /[+\-\u2010-\u2015\u2212\ufe63\uff0d]/y;
const HINTS = new Map([
  [",", "instructions are separated by `;`"],
  ["/", "a comment starts with `//`"],
]);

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

  natural(): bigint | undefined {
    const digits = this.match(DIGITS);
    return digits ? BigInt(digits[0]) : undefined;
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

  nextCharacter(): string {
    const code = this.text.codePointAt(this.offset);
    return code === undefined ? "" : String.fromCodePoint(code);
  }

  fault(start: number, message: string, hint?: string): Fault {
    return new Fault(message, this.spanFrom(start), hint);
  }

  unexpected(expected: string): Fault {
    const character = this.nextCharacter();
    const code = character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0");
    const found = /[\p{C}\ufffd]/u.test(character) ? `the character U+${code}` : `\`${character}\``;
    const message = `expected ${expected}, but ${character ? `found ${found}` : "the text ends"}`;
    return this.fault(this.offset, message, HINTS.get(character));
  }
}

/** What follows a test that opens a conditional or a loop. */
export const OPENING = /\s*\{(\s*\*)?/y;
const CONTROL = /(?:\\*[#♯]+\s*[L£]?|£)\s*\d+|!|\}(?:\s*\{)?|\{\s*\*|\*\s*\}/y;

/** The text of the instruction that `readPga` gave this origin. */
export function instructionSpan(source: SourceFile, origin: number): Span {
  const scanner = new Scanner(source, origin);
  if (!scanner.match(CONTROL)) {
    if (scanner.sign()) scanner.peek();
    scanner.name();
    scanner.match(OPENING);
  }
  return scanner.spanFrom(origin);
}
