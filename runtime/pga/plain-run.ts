// The reader's fast lane: instructions spelt as pgac writes them, each directly followed by `;`.
// It stops before anything else, which the parser then reads or refuses.

import { actionOf, AUX, GET, IN, OUT, type RegisterKind } from "../alphabet.js";
import type { Assembler } from "./assembler.js";
import { HALT, JUMP, NEGATIVE_TEST, PLAIN, POSITIVE_TEST } from "./sequence.js";

const TAB = 0x09;
const CARRIAGE_RETURN = 0x0d;
const SPACE = 0x20;
const BANG = 0x21;
const HASH = 0x23;
const PLUS = 0x2b;
const MINUS = 0x2d;
const ZERO = 0x30;
const COLON = 0x3a;
const SEMICOLON = 0x3b;
// Four characters at a time, the first in the lowest byte.
const AUX_COLON = 0x3a787561;
const OUT_COLON = 0x3a74756f;
const IN_COLON = 0x3a6e69;
const DOT_GET = 0x7465672e;
const DOT_SET = 0x7465732e;

const MOST_DIGITS = 9;
/** The most that is looked at past the start of an instruction. */
const LOOKAHEAD = 32;
const WINDOW = 1 << 16;
const OTHER_ACTION = /(?!(?:in|aux|out):)[A-Za-z_]\w*(?:[.:]\w+){0,8}(?=;)/y;

/** Reads from a window of the text as bytes, which is twice as fast as `charCodeAt`. */
export class PlainRun {
  private readonly text: string;
  private readonly assembler: Assembler;
  private readonly bytes: Uint8Array;
  private readonly words: DataView;
  private windowStart = 0;
  private windowLength = 0;

  constructor(text: string, assembler: Assembler) {
    this.text = text;
    this.assembler = assembler;
    this.bytes = new Uint8Array(Math.min(text.length, WINDOW) + LOOKAHEAD);
    this.words = new DataView(this.bytes.buffer);
  }

  /** Adds the instructions from `offset` on, a window of them at most, and gives the offset after them. */
  read(offset: number): number {
    if (offset >= this.windowStart + this.windowLength) this.moveWindow(offset);
    const { bytes, windowStart, windowLength } = this;
    let at = offset - windowStart;
    while (at < windowLength) {
      const code = bytes[at];
      const end = code === SPACE || (code >= TAB && code <= CARRIAGE_RETURN) ? at : this.instruction(at);
      if (end < 0) break;
      at = end + 1;
    }
    return windowStart + at;
  }

  /** Bytes past the window are zero, so an instruction that crosses its end is left to the parser. */
  private moveWindow(offset: number): void {
    const { bytes } = this;
    const piece = this.text.slice(offset, offset + WINDOW).replace(/[\u0080-\uffff]/g, "?");
    this.windowStart = offset;
    this.windowLength = new TextEncoder().encodeInto(piece, bytes).written;
    bytes.fill(0, this.windowLength);
  }

  /** Adds the instruction at `start` and gives the index of its `;`, or else gives -1. */
  private instruction(start: number): number {
    const { bytes, words, assembler } = this;
    const first = bytes[start];
    if (first === BANG) return this.add(HALT, 0, start, start + 1);
    const opcode =
      first === HASH ? JUMP : first === PLUS ? POSITIVE_TEST : first === MINUS ? NEGATIVE_TEST : PLAIN;
    let at = opcode === PLAIN ? start : start + 1;
    let kind: RegisterKind = AUX;
    if (opcode !== JUMP) {
      const word = words.getInt32(at, true);
      if (word === OUT_COLON) kind = OUT;
      else if ((word & 0xffffff) === IN_COLON) kind = IN;
      else if (word !== AUX_COLON) return this.otherAction(opcode, start, at);
      at += kind === IN ? 3 : 4;
    }
    const firstDigit = at;
    let number = 0;
    for (; at - firstDigit < MOST_DIGITS && (bytes[at] ^ ZERO) < 10; at++)
      number = (number * 10 + (bytes[at] ^ ZERO)) | 0;
    if (opcode === JUMP) return at > firstDigit ? this.add(JUMP, number, start, at) : -1;
    const word = words.getInt32(at, true);
    const bit = bytes[at + 5] ^ ZERO;
    const isSet = word === DOT_SET && bytes[at + 4] === COLON && bit < 2;
    const end = at + (isSet ? 6 : 4);
    if (number === 0 || !(isSet || word === DOT_GET) || bytes[end] !== SEMICOLON) return -1;
    return this.add(
      opcode,
      actionOf(assembler.alphabet.register(kind, number), isSet ? bit : GET),
      start,
      end,
    );
  }

  private otherAction(opcode: number, start: number, nameStart: number): number {
    OTHER_ACTION.lastIndex = this.windowStart + nameStart;
    const name = OTHER_ACTION.exec(this.text)?.[0];
    if (name === undefined || nameStart + name.length >= this.windowLength) return -1;
    return this.add(opcode, this.assembler.alphabet.action(name), start, nameStart + name.length);
  }

  private add(opcode: number, operand: number, start: number, end: number): number {
    if (this.bytes[end] !== SEMICOLON) return -1;
    this.assembler.instruction(opcode, operand, this.windowStart + start);
    return end;
  }
}
