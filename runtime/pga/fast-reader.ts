// Reads the common case fast: instructions spelt as pgac writes them, each directly followed by `;`.
// It stops before anything else, which the parser then reads or refuses.

import { actionOf, AUX, FOREIGN, GET, IN, OUT } from "../alphabet.js";
import type { Assembler } from "./assembler.js";
import { HALT, JUMP, NEGATIVE_TEST, PLAIN, POSITIVE_TEST } from "./sequence.js";

const TAB = 0x09;
const LINE_FEED = 0x0a;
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
/** More than is ever looked at past the first zero byte. */
const LOOKAHEAD = 32;
/** Instructions to a call. The engine compiles a function that it calls often once, and one long loop several times. */
const STRETCH = 64;
const WINDOW = 1 << 16;
/** Not a register instruction, and not a label. */
const OTHER_INSTRUCTION = /([+-]?)(?!(?:in|aux|out):|L\d+;)([A-Za-z_]\w*(?:[.:]\w+){0,8});/y;

/** Reads from a window of the text as bytes, which is twice as fast as `charCodeAt`. */
export class FastReader {
  private readonly text: string;
  private readonly assembler: Assembler;
  private readonly bytes: Uint8Array;
  private readonly words: DataView;
  private readonly encoder = new TextEncoder();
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
    const { assembler, windowStart } = this;
    // An instruction takes at least two characters.
    // The parser deals with what follows a repetition, and with the instruction that passes the limit.
    const mostLength = assembler.length + assembler.makeRoom((this.windowLength + 1) >> 1);
    let at = offset - windowStart;
    for (let before = -1; assembler.length > before && assembler.length < mostLength;) {
      before = assembler.length;
      const goal = Math.min(before + STRETCH, mostLength);
      at = this.instructions(at, goal);
      if (assembler.length < goal) at = this.otherInstruction(at);
    }
    return windowStart + at;
  }

  /** Bytes past the window are zero, so an instruction that crosses its end is left to the parser. */
  private moveWindow(offset: number): void {
    const { bytes, encoder } = this;
    const piece = this.text.slice(offset, offset + WINDOW);
    const { read, written } = encoder.encodeInto(piece, bytes);
    if (read < piece.length || written > read)
      encoder.encodeInto(piece.replace(/[\u0080-\uffff]/g, "?"), bytes);
    this.windowStart = offset;
    this.windowLength = piece.length;
    bytes.fill(0, piece.length);
  }

  /** The loop that all large files spend their time in, and so one function with everything in locals. */
  private instructions(start: number, mostLength: number): number {
    const { bytes, words, windowStart, assembler } = this;
    const { alphabet, opcodes, operands, origins } = assembler;
    let { length } = assembler;
    while (length < mostLength) {
      let first = bytes[start];
      while (first === LINE_FEED || first === SPACE || first === CARRIAGE_RETURN || first === TAB)
        first = bytes[++start];
      let at = start + 1;
      let opcode = HALT;
      let operand = 0;
      if (first === HASH) {
        opcode = JUMP;
        for (let digit = bytes[at] ^ ZERO; digit < 10; digit = bytes[++at] ^ ZERO)
          operand = (Math.imul(operand, 10) + digit) | 0;
        if (at === start + 1 || at > start + 1 + MOST_DIGITS) break;
      } else if (first !== BANG) {
        opcode = first === PLUS ? POSITIVE_TEST : first === MINUS ? NEGATIVE_TEST : PLAIN;
        if (opcode === PLAIN) at = start;
        const focus = words.getInt32(at, true);
        const kind =
          focus === AUX_COLON
            ? AUX
            : focus === OUT_COLON
              ? OUT
              : (focus & 0xffffff) === IN_COLON
                ? IN
                : FOREIGN;
        if (kind === FOREIGN) break;
        const firstDigit = (at += kind === IN ? 3 : 4);
        let number = 0;
        for (let digit = bytes[at] ^ ZERO; digit < 10; digit = bytes[++at] ^ ZERO)
          number = (Math.imul(number, 10) + digit) | 0;
        if (number === 0 || at > firstDigit + MOST_DIGITS) break;
        const word = words.getInt32(at, true);
        const method = word === DOT_GET ? GET : bytes[at + 5] ^ ZERO;
        if (word !== DOT_GET && (word !== DOT_SET || bytes[at + 4] !== COLON || method > 1)) break;
        at += method === GET ? 4 : 6;
        if (bytes[at] !== SEMICOLON) break;
        operand = actionOf(alphabet.register(kind, number), method);
      }
      if (bytes[at] !== SEMICOLON) break;
      opcodes[length] = opcode;
      operands[length] = operand;
      origins[length++] = windowStart + start;
      start = at + 1;
    }
    assembler.length = length;
    return start;
  }

  /** Adds an instruction with any other plain action, if one stands here. The rare case would slow the loop above. */
  private otherInstruction(start: number): number {
    const { assembler, windowStart } = this;
    OTHER_INSTRUCTION.lastIndex = windowStart + start;
    const [whole, sign, name] = OTHER_INSTRUCTION.exec(this.text) ?? [];
    if (whole === undefined || start + whole.length > this.windowLength) return start;
    const opcode = sign === "" ? PLAIN : sign === "+" ? POSITIVE_TEST : NEGATIVE_TEST;
    assembler.add(opcode, assembler.alphabet.action(name), windowStart + start);
    return start + whole.length;
  }
}
