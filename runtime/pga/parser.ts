// The grammar of `.pga` text, in one pass and without recursion:
//
//   sequence = term (";" term)* ";"?
//   term     = (instruction | "(" sequence ")") ("*" | "ω" | "^w" | "^" number)*

import type { Budget } from "../../lang/limits/budget.js";
import type { Diagnostic } from "../../lang/diagnostics/diagnostic.js";
import { LimitError } from "../../lang/limits/limits.js";
import type { SourceFile } from "../../lang/diagnostics/source.js";
import { Alphabet } from "../alphabet.js";
import { Assembler } from "./assembler.js";
import { PlainRun } from "./plain-run.js";
import { END, Fault, instructionSpan, Scanner } from "./scanner.js";
import { HALT, NEGATIVE_TEST, PLAIN, POSITIVE_TEST } from "./sequence.js";

const BANG = 0x21;
const HASH = 0x23;
const OPEN = 0x28;
const CLOSE = 0x29;
const PLUS = 0x2b;
const MINUS = 0x2d;
const SEMICOLON = 0x3b;
const BACKSLASH = 0x5c;
const SHARP = 0x266f;

const MOST_FAULTS = 20;
/** A low guess at the characters to an instruction, so that the arrays seldom grow. */
const CHARACTERS_PER_INSTRUCTION = 6;

const REPETITION = /[*∗ω𝜔]|\^\s*(?:[*wω𝜔]|\\omega|\{\s*(?:[*wω𝜔]|\\omega)\s*\})/uy;
const POWER = /\^\s*(?:(\d+)|\{\s*(\d+)\s*\})/y;
const BACKSLASHES = /(\\\\?)\s*[#♯]/y;
const STARTS_TERM = /^[\p{L}_!#+\-−(\\]/u;
const UP_TO_SEPARATOR = /[^;()/]+|\//y;
const REGISTER_ZERO = /^(in|aux|out):0+\./;
const REPEATED_REGISTER_ACTION = /^(in|aux|out):\d+\.(get|set:[01])[ω𝜔]$/u;

export class Parser {
  readonly assembler: Assembler;
  readonly faults: Diagnostic[] = [];
  private readonly scanner: Scanner;
  private readonly plainRun: PlainRun;
  private readonly budget: Budget;
  /** For each open parenthesis, its offset and the position of its first instruction. */
  private readonly groups: { offset: number; position: number }[] = [];
  private firstBackwardJump = -1;

  constructor(source: SourceFile, budget: Budget) {
    const capacity = Math.ceil(source.text.length / CHARACTERS_PER_INSTRUCTION) + 1;
    this.scanner = new Scanner(source);
    this.budget = budget;
    this.assembler = new Assembler(
      new Alphabet(),
      budget.limits,
      (at) => instructionSpan(source, at),
      capacity,
    );
    this.plainRun = new PlainRun(source.text, this.assembler);
  }

  sequence(): void {
    const { scanner, faults } = this;
    while (scanner.peek() !== END && faults.length < MOST_FAULTS) {
      try {
        this.terms();
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
        faults.push(error.diagnostic);
        this.skipTerm();
      }
    }
    const unclosed = this.groups.at(-1);
    if (unclosed && faults.length < MOST_FAULTS) this.note(unclosed.offset, "this `(` is never closed");
    if (this.firstBackwardJump >= 0 && this.assembler.isInfinite) {
      this.note(this.firstBackwardJump, "a sequence with backward jumps cannot also have repetition");
    }
  }

  private terms(): void {
    const { scanner, assembler, budget, plainRun } = this;
    while (scanner.peek() !== END) {
      const start = scanner.offset;
      scanner.offset = plainRun.read(start);
      budget.tick(scanner.offset - start + 1);
      const code = scanner.peek();
      const position = assembler.length;
      if (code === OPEN) {
        this.open();
      } else if (code !== END) {
        if (code !== CLOSE) this.instruction(code);
        this.endOfTerm(position);
      }
    }
  }

  private open(): void {
    const { scanner, groups, budget } = this;
    const offset = scanner.offset++;
    if (groups.length >= budget.limits.nesting) {
      throw new LimitError("nesting", budget.limits, { span: scanner.spanFrom(offset) });
    }
    groups.push({ offset, position: this.assembler.length });
    if (scanner.peek() === CLOSE) throw this.fault(offset, "these parentheses hold no instruction");
  }

  /** Reads the operators and closing parentheses after the term at `position`, and then the `;`. */
  private endOfTerm(position: number): void {
    const { scanner } = this;
    for (
      let end = scanner.offset, code = scanner.peek();
      code !== END;
      end = scanner.offset, code = scanner.peek()
    ) {
      if (code === SEMICOLON || code === CLOSE) scanner.offset++;
      if (code === SEMICOLON) return;
      if (code === CLOSE) {
        const group = this.groups.pop();
        if (!group) throw this.fault(scanner.offset - 1, "this `)` closes nothing");
        position = group.position;
      } else if (scanner.match(REPETITION)) {
        this.assembler.repeat(position);
      } else if (scanner.text[scanner.offset] === "^") {
        this.power(position);
      } else if (STARTS_TERM.test(this.nextCharacter())) {
        const span = { source: scanner.source, start: end, end };
        throw new Fault("missing `;` between two instructions", span);
      } else {
        throw this.unexpected("`;`");
      }
    }
  }

  private power(position: number): void {
    const start = this.scanner.offset;
    const digits = this.scanner.match(POWER);
    if (!digits) throw this.fault(start, "expected a number, `w` or `ω` after `^`");
    const count = Number(digits[1] ?? digits[2]);
    if (count === 0) throw this.fault(start, "a power must be at least 1, since no sequence is empty");
    this.assembler.power(position, count, start);
  }

  private instruction(code: number): void {
    const { scanner, assembler } = this;
    const start = scanner.offset;
    if (code === HASH || code === SHARP) {
      scanner.offset++;
      assembler.jump(this.distance(start), start);
    } else if (code === BANG) {
      scanner.offset++;
      assembler.instruction(HALT, 0, start);
    } else if (code === BACKSLASH) {
      this.backwardInstruction(start);
    } else {
      const opcode = this.test(code);
      assembler.instruction(opcode, this.action(opcode), start);
    }
  }

  /** Consumes the sign of a test, if there is one, and gives the opcode. */
  private test(code: number): number {
    const { scanner } = this;
    if (!scanner.sign()) return PLAIN;
    scanner.peek();
    return code === PLUS ? POSITIVE_TEST : NEGATIVE_TEST;
  }

  private action(opcode: number): number {
    const { scanner } = this;
    const start = scanner.offset;
    let name = scanner.name();
    if (name === undefined) {
      throw this.unexpected(opcode === PLAIN ? "an instruction" : "a basic instruction after the sign");
    }
    if (/[ω𝜔]$/u.test(name)) {
      if (!REPEATED_REGISTER_ACTION.test(name)) {
        throw this.fault(
          start,
          `the ω of \`${name}\` may be a letter or a repetition`,
          "write `( … )ω` to repeat",
        );
      }
      const bare = name.replace(/.$/u, "");
      scanner.offset -= name.length - bare.length;
      name = bare;
    }
    if (/[.:]([.:]|$)/.test(name)) throw this.fault(start, `the instruction \`${name}\` is incomplete`);
    if (REGISTER_ZERO.test(name)) {
      throw this.fault(
        start,
        `there is no register \`${name.split(".")[0]}\`: registers are numbered from 1`,
      );
    }
    return this.assembler.alphabet.action(name);
  }

  private backwardInstruction(start: number): void {
    const backslashes = this.scanner.match(BACKSLASHES)?.[1];
    if (backslashes === undefined) throw this.fault(start, "expected `\\#n` or `\\\\#n`");
    const distance = this.distance(start);
    if (backslashes.length === 1) {
      if (this.firstBackwardJump < 0) this.firstBackwardJump = start;
      return this.assembler.backwardJump(distance, start);
    }
    if (distance === 0n) throw this.fault(start, "`\\\\#0` repeats no instruction");
    if (this.groups.length > 0)
      throw this.fault(start, "`\\\\#n` closes the whole sequence, and cannot stand in parentheses");
    if (this.assembler.length === 0 && this.faults.length === 0) {
      throw this.fault(start, "no instruction stands before this `\\\\#n`");
    }
    this.assembler.repeatLast(Number(distance), start);
  }

  private distance(start: number): bigint {
    const isNegative = this.scanner.peek() === MINUS;
    const distance = this.scanner.natural();
    if (distance !== undefined) return distance;
    throw this.fault(
      start,
      "expected a number after `#`",
      isNegative ? "a backward jump is `\\#n`" : undefined,
    );
  }

  /** After a fault, goes past the next `;` and keeps count of the parentheses on the way. */
  private skipTerm(): void {
    const { scanner } = this;
    for (let code = scanner.peek(); code !== END; code = scanner.peek()) {
      if (scanner.match(UP_TO_SEPARATOR)) continue;
      const offset = scanner.offset++;
      if (code === SEMICOLON) return;
      if (code === CLOSE) this.groups.pop();
      else if (this.groups.length < this.budget.limits.nesting)
        this.groups.push({ offset, position: this.assembler.length });
    }
  }

  private nextCharacter(): string {
    const code = this.scanner.text.codePointAt(this.scanner.offset);
    return code === undefined ? "" : String.fromCodePoint(code);
  }

  private unexpected(expected: string): Fault {
    const character = this.nextCharacter();
    const code = character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0");
    const found = /[\p{C}\ufffd]/u.test(character) ? `the character U+${code}` : `\`${character}\``;
    const hint =
      character === ","
        ? "instructions are separated by `;`"
        : character === "/"
          ? "a comment starts with `//`"
          : undefined;
    return this.fault(
      this.scanner.offset,
      `expected ${expected}, but ${character ? `found ${found}` : "the text ends"}`,
      hint,
    );
  }

  private fault(start: number, message: string, hint?: string): Fault {
    return new Fault(message, this.scanner.spanFrom(start), hint);
  }

  private note(offset: number, message: string): void {
    this.faults.push(new Fault(message, instructionSpan(this.scanner.source, offset)).diagnostic);
  }
}
