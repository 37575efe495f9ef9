// The grammar of `.pga` text, in one pass and without recursion:
//
//   sequence = term (";" term)* ";"?
//   term     = (instruction | "(" sequence ")") ("*" | "ω" | "^w" | "^" number)*
//
// The notations above PGA have the same grammar, with other instructions and no repetition.

import type { Budget } from "../../lang/limits/budget.js";
import type { Diagnostic } from "../../lang/diagnostics/diagnostic.js";
import { LimitError } from "../../lang/limits/limits.js";
import type { SourceFile } from "../../lang/diagnostics/source.js";
import { Alphabet } from "../alphabet.js";
import { Assembler } from "./assembler.js";
import { readBasic } from "./basic.js";
import { ControlReader } from "./controls.js";
import { FastReader } from "./fast-reader.js";
import { BACKWARD_JUMP, LABEL, DIALECTS, type Dialect } from "./listing.js";
import { END, Fault, instructionSpan, MOST_FAULTS, Scanner } from "./scanner.js";
import { HALT, LONG_JUMP, PLAIN } from "./sequence.js";

const BANG = 0x21;
const HASH = 0x23;
const OPEN = 0x28;
const CLOSE = 0x29;
const MINUS = 0x2d;
const SEMICOLON = 0x3b;
const LETTER_L = 0x4c;
const BACKSLASH = 0x5c;
const SHARP = 0x266f;

/** A low guess at the characters to an instruction, so that the arrays seldom grow. */
const CHARACTERS_PER_INSTRUCTION = 6;

const REPETITION = /\*(?!\s*\})|[∗ω𝜔]|\^\s*(?:[*wω𝜔]|\\omega|\{\s*(?:[*wω𝜔]|\\omega)\s*\})/uy;
const POWER = /\^\s*(?:(\d+)|\{\s*(\d+)\s*\})/y;
const BACKSLASHES = /(\\\\?)\s*[#♯]/y;
const STARTS_TERM = /^[\p{L}_!#+\-−(\\£{}*]/u;
const UP_TO_SEPARATOR = /[^;()/]+|\//y;
/** The hint for a `#` that is followed by this character in place of a number. */
const AFTER_HASH = new Map([
  [MINUS, "a backward jump is `\\#n`"],
  [HASH, "an absolute jump is `##n`, and a goto is `##Ln`"],
  [LETTER_L, "a goto is `##Ln`, and belongs to PGLDg"],
  [BACKSLASH, "LaTeX's `\\#\\#n` is the absolute jump `##n`, which belongs to PGLD"],
]);

export class Parser {
  readonly assembler: Assembler;
  readonly faults: Diagnostic[] = [];
  readonly controls = new ControlReader();
  /** The origin of the first instruction with each opcode that PGA lacks. */
  readonly firsts = new Map<number, number>();
  /** The origin of the first basic instruction that would be a label in a notation with labels. */
  firstLikeLabel: number | undefined;
  private firstRepetition: number | undefined;
  private readonly dialect: Dialect;
  private readonly scanner: Scanner;
  private readonly fastReader: FastReader;
  private readonly budget: Budget;
  /** For each open parenthesis, its offset and the position of its first instruction. */
  private readonly groups: { offset: number; position: number }[] = [];

  constructor(source: SourceFile, dialect: Dialect, budget: Budget) {
    const capacity = Math.ceil(source.text.length / CHARACTERS_PER_INSTRUCTION) + 1;
    this.scanner = new Scanner(source);
    this.dialect = dialect;
    this.budget = budget;
    this.assembler = new Assembler(
      new Alphabet(),
      budget.limits,
      (at) => instructionSpan(source, at),
      capacity,
    );
    this.fastReader = new FastReader(source.text, this.assembler);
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
    const backward = this.firsts.get(BACKWARD_JUMP);
    if (this.dialect !== "pga" && this.firstRepetition !== undefined)
      this.note(
        this.firstRepetition,
        `${DIALECTS[this.dialect].title} has no repetition: its programs are finite lists`,
      );
    else if (backward !== undefined && this.assembler.isInfinite)
      this.note(backward, "a sequence with backward jumps cannot also have repetition");
  }

  private terms(): void {
    const { scanner, assembler, budget, fastReader } = this;
    while (scanner.peek() !== END) {
      const start = scanner.offset;
      scanner.offset = fastReader.read(start);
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
    if (scanner.peek() === CLOSE) throw this.scanner.fault(offset, "these parentheses hold no instruction");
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
        if (!group) throw this.scanner.fault(scanner.offset - 1, "this `)` closes nothing");
        position = group.position;
      } else if (scanner.match(REPETITION)) {
        this.firstRepetition ??= scanner.offset - 1;
        this.assembler.repeat(position);
      } else if (scanner.text[scanner.offset] === "^") {
        this.power(position);
      } else if (STARTS_TERM.test(scanner.nextCharacter())) {
        const span = { source: scanner.source, start: end, end };
        const isAtBracket =
          /[{}]\*?$/.test(scanner.text.slice(end - 2, end)) || /[}*]/.test(scanner.nextCharacter());
        const hint = "each bracket is an instruction of its own, as in `+a{; b; }{; c; }` and `{*; a; *}`";
        throw new Fault("missing `;` between two instructions", span, isAtBracket ? hint : undefined);
      } else {
        throw scanner.unexpected("`;`");
      }
    }
  }

  private power(position: number): void {
    const start = this.scanner.offset;
    const digits = this.scanner.match(POWER);
    if (!digits) throw this.scanner.fault(start, "expected a number, `w` or `ω` after `^`");
    const count = Number(digits[1] ?? digits[2]);
    if (count === 0)
      throw this.scanner.fault(start, "a power must be at least 1, since no sequence is empty");
    this.assembler.power(position, count, start);
  }

  private instruction(code: number): void {
    const { scanner, assembler } = this;
    const start = scanner.offset;
    const control = this.controls.read(scanner, code);
    if (control?.opcode === LABEL && code === LETTER_L && !DIALECTS[this.dialect].controls.includes(LABEL)) {
      this.firstLikeLabel ??= start;
      assembler.instruction(
        PLAIN,
        assembler.alphabet.action(scanner.text.slice(start, scanner.offset)),
        start,
      );
    } else if (control) {
      this.add(control.opcode, control.operand, start);
    } else if (code === HASH || code === SHARP) {
      scanner.offset++;
      assembler.jump(this.distance(start), start);
    } else if (code === BANG) {
      scanner.offset++;
      assembler.instruction(HALT, 0, start);
    } else if (code === BACKSLASH) {
      this.backwardInstruction(start);
    } else {
      const { opcode, name } = readBasic(scanner);
      this.add(opcode, assembler.alphabet.action(name), start);
    }
  }

  private add(opcode: number, operand: number, origin: number): void {
    if (opcode > HALT && !this.firsts.has(opcode)) this.firsts.set(opcode, origin);
    this.assembler.instruction(opcode, operand, origin);
  }

  private backwardInstruction(start: number): void {
    const backslashes = this.scanner.match(BACKSLASHES)?.[1];
    if (backslashes === undefined) throw this.scanner.fault(start, "expected `\\#n` or `\\\\#n`");
    const distance = this.distance(start);
    if (backslashes.length === 1)
      return this.add(BACKWARD_JUMP, Math.min(Number(distance), LONG_JUMP), start);
    if (distance === 0n) throw this.scanner.fault(start, "`\\\\#0` repeats no instruction");
    if (this.groups.length > 0)
      throw this.scanner.fault(start, "`\\\\#n` closes the whole sequence, and cannot stand in parentheses");
    if (this.assembler.length === 0 && this.faults.length === 0) {
      throw this.scanner.fault(start, "no instruction stands before this `\\\\#n`");
    }
    this.firstRepetition ??= start;
    this.assembler.repeatLast(Number(distance), start);
  }

  private distance(start: number): bigint {
    const { scanner } = this;
    const code = scanner.peek();
    const distance = scanner.natural();
    if (distance !== undefined) return distance;
    throw scanner.fault(start, "expected a number after `#`", AFTER_HASH.get(code));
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

  private note(offset: number, message: string): void {
    this.faults.push(new Fault(message, instructionSpan(this.scanner.source, offset)).diagnostic);
  }
}
