// Reads the lines of numbers that both circuit formats consist of, straight from the bytes.

import { inputError, type PgacError } from "../../lang/diagnostics/diagnostic.js";
import type { SourceFile, Span } from "../../lang/diagnostics/source.js";
import { LimitError, type Limits } from "../../lang/limits/limits.js";

const [TAB, LF, CR, SPACE, ZERO] = [9, 10, 13, 32, 48];
/** Literals are held in 32 bits. */
const LARGEST_NUMBER = 2 ** 31 - 1;
const LONGEST_QUOTE = 24;
export const COPY_AGAIN = "write or copy the file again";

/** A number of the header, with its place. */
export interface Count {
  readonly value: number;
  readonly span: Span;
}

export class Cursor {
  readonly path: string;
  readonly bytes: Uint8Array;
  /** Its text is decoded only when a message needs it. */
  readonly source: SourceFile;
  offset = 0;
  /** Where the last number or word starts. */
  start = 0;

  constructor(path: string, bytes: Uint8Array) {
    let text: string | undefined;
    this.path = path;
    this.bytes = bytes;
    this.source = {
      path,
      get text() {
        return (text ??= new TextDecoder().decode(bytes));
      },
    };
  }

  get isAtEnd(): boolean {
    return this.offset >= this.bytes.length;
  }

  /** Skips blanks, and tells whether the line has nothing more. */
  isAtLineEnd(): boolean {
    const { bytes } = this;
    while (bytes[this.offset] === SPACE || bytes[this.offset] === TAB) this.offset++;
    return this.isAtEnd || bytes[this.offset] === LF || bytes[this.offset] === CR;
  }

  /** Goes to the next line that is not empty, unless this one has more. False at the end of the file. */
  findLine(): boolean {
    while (this.isAtLineEnd() && !this.isAtEnd) this.offset++;
    return !this.isAtEnd;
  }

  /** As `findLine`, for one of the lines that the header promises. */
  needLine(found: number, promised: number, things: string): void {
    if (!this.findLine()) throw this.cutShort(`it ends after ${found} of its ${promised} ${things}`);
  }

  /** Takes exactly one line break, since binary data may follow. */
  endLine(): void {
    if (!this.isAtLineEnd()) throw this.unexpected("the end of the line");
    if (this.bytes[this.offset] === CR) this.offset++;
    if (this.bytes[this.offset] === LF) this.offset++;
  }

  /** `what` completes "expected …". */
  number(what: string): number {
    this.isAtLineEnd();
    const { bytes } = this;
    const start = this.offset;
    let end = start;
    let value = 0;
    for (; end < bytes.length && bytes[end] >= ZERO && bytes[end] <= ZERO + 9; end++)
      value = 10 * value + bytes[end] - ZERO;
    if (end === start || bytes[end] > SPACE) throw this.unexpected(what);
    this.start = start;
    this.offset = end;
    if (value > LARGEST_NUMBER)
      throw this.error(`${what} is too large: pgac takes at most ${LARGEST_NUMBER}`);
    return value;
  }

  count(what: string): Count {
    return { value: this.number(what), span: { source: this.source, start: this.start, end: this.offset } };
  }

  /** The bytes up to the next blank, one character each, and at most as many as a message would quote. */
  word(): string {
    this.isAtLineEnd();
    this.start = this.offset;
    let word = "";
    while (this.bytes[this.offset] > SPACE && word.length < LONGEST_QUOTE)
      word += String.fromCharCode(this.bytes[this.offset++]);
    return word;
  }

  restOfLine(): string {
    const { bytes, offset } = this;
    this.offset = this.lineEnd(offset);
    return new TextDecoder().decode(bytes.subarray(offset, this.offset)).trim();
  }

  /** From `start` to the end of its line. All before it must be ASCII, so that bytes count as characters. */
  lineFrom(start: number): Span {
    return { source: this.source, start, end: this.lineEnd(start) };
  }

  /** Refuses a header before any memory is set aside for it, if the rest of the file cannot keep its word. */
  needRoom({ value, span }: Count, things: string, leastBytes: number): void {
    // The last line may lack its break.
    if (value * leastBytes <= this.bytes.length - this.offset + 1) return;
    const message = `the header promises ${value} ${things}, which the file is too short to hold`;
    throw inputError(message, { span, hint: "the file is cut short, or its header is wrong" });
  }

  /** At the last number or word. */
  error(message: string, hint?: string): PgacError {
    const before = new TextDecoder().decode(this.bytes.subarray(0, this.start)).length;
    const span = { source: this.source, start: before, end: before + this.offset - this.start };
    return inputError(message, { span, hint });
  }

  cutShort(how: string, hint = COPY_AGAIN): PgacError {
    while (this.offset > 0 && !(this.bytes[this.offset - 1] > SPACE)) this.offset--;
    this.start = this.offset;
    return this.error(`this file is cut short: ${how}`, hint);
  }

  unexpected(what: string): PgacError {
    const isLineShort = this.isAtLineEnd();
    if (this.isAtEnd) return this.cutShort(`it ends where ${what} should stand`);
    const word = this.word();
    const found = /^[!-~]+$/.test(word) ? `\`${word}\`` : "something that is not ASCII text";
    return this.error(`expected ${what}, but found ${isLineShort ? "the end of the line" : found}`);
  }

  private lineEnd(from: number): number {
    const { bytes } = this;
    while (from < bytes.length && bytes[from] !== LF && bytes[from] !== CR) from++;
    return from;
  }
}

/** Every input, gate and output takes a register. */
export function needRegisters(registers: number, limits: Limits, span: Span): void {
  if (registers > limits.registers) throw new LimitError("registers", limits, { span });
}
