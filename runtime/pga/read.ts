// Reads a file in PGA or a notation above it: its header, its instructions, and whether the two agree.

import type { Budget } from "../../lang/limits/budget.js";
import { inputError, PgacError, type Diagnostic } from "../../lang/diagnostics/diagnostic.js";
import type { SourceFile } from "../../lang/diagnostics/source.js";
import { IN, OUT, symbolOf } from "../alphabet.js";
import { frontWarnings, labelWarning } from "./advice.js";
import { END_LINE, readHeader } from "./header-text.js";
import { bitCount, type Header, type Ports } from "./header.js";
import { sequenceOfListing } from "./ladder.js";
import type { Listing, Dialect } from "./listing.js";
import { Parser } from "./parser.js";
import { misplaced, strangers } from "./rules.js";
import { instructionSpan, MOST_FAULTS } from "./scanner.js";
import { JUMP, type Sequence } from "./sequence.js";

export { instructionSpan };

const ALG_DECLARATION = /^[ \t]*(?:(?:input|output|proc|var|const) +\p{L}|import +")/mu;

export interface PgaFile {
  /** Its origins are offsets in the text, which `instructionSpan` turns into spans. */
  readonly sequence: Sequence;
  readonly header: Header;
  readonly warnings: readonly Diagnostic[];
  /** The program as written, if the sequence is its projection. */
  readonly listing?: Listing;
}

/** Reads PGA, or a program of a higher notation, which it projects. */
export function readPga(source: SourceFile, budget: Budget, dialect: Dialect = "pga"): PgaFile {
  budget.begin("reading instructions");
  const { header, length } = readHeader(source);
  const parser = new Parser(source, dialect, budget);
  parser.sequence();
  const { assembler, firsts, firstLikeLabel } = parser;
  if (length !== undefined) refuseIfCutShort(source, assembler.length, length);
  const faults = [...parser.faults, ...strangers(source, dialect, firsts, assembler)];
  if (faults.length > 0) refuseIfAlgSource(source);
  refuse(faults);
  if (assembler.length === 0) {
    throw inputError("this file is empty: it has no instruction", {
      span: { source, start: 0, end: 0 },
      hint: dialect === "pga" ? "the shortest instruction sequence is `!`" : undefined,
    });
  }
  const written = assembler.finish();
  const listing: Listing | undefined =
    dialect === "pga" && firsts.size === 0
      ? undefined
      : { ...written, dialect: dialect === "pga" ? "pglb" : dialect, labels: parser.controls.labels };
  if (listing) refuse(misplaced(source, listing));
  const sequence = listing ? sequenceOfListing(listing, budget) : written;
  if (header.ports) refuse(undeclaredRegisters(source, sequence, header.ports));
  const warnings = [
    ...(listing?.dialect === "pglb" ? frontWarnings(source, listing) : []),
    ...(firstLikeLabel === undefined ? [] : [labelWarning(source, firstLikeLabel)]),
  ];
  return { sequence, header, warnings, listing };
}

function refuse(faults: readonly Diagnostic[]): void {
  if (faults.length > 0)
    throw new PgacError(faults.toSorted((a, b) => a.span!.start - b.span!.start).slice(0, MOST_FAULTS));
}

/** A file that still has its last line is whole, so its instructions may be edited freely. */
function refuseIfCutShort(source: SourceFile, found: number, declared: number): void {
  const { text } = source;
  if (found > declared || (found === declared && /[\r\n]\/?\/?!? ?e?n?$/.test(text.slice(-END_LINE.length))))
    return;
  if (text.lastIndexOf(END_LINE) >= 0) return;
  const end = text.trimEnd().length;
  throw inputError(
    `this file is cut short: it should have ${declared} instructions and close with \`${END_LINE}\``,
    {
      span: { source, start: end, end },
      hint: "compile or copy it again",
    },
  );
}

function refuseIfAlgSource(source: SourceFile): void {
  const declaration = ALG_DECLARATION.exec(source.text);
  if (!declaration) return;
  throw inputError("this looks like a source program, not an instruction sequence", {
    span: instructionSpan(source, declaration.index + declaration[0].search(/\S/)),
    hint: "give the file the extension .alg",
  });
}

/** The first input and the first output register that lie beyond the ports. */
function undeclaredRegisters(source: SourceFile, sequence: Sequence, ports: Ports): Diagnostic[] {
  const { alphabet, opcodes, operands, origins } = sequence;
  const sides = [
    { kind: IN, word: "input", bits: bitCount(ports.inputs) },
    { kind: OUT, word: "output", bits: bitCount(ports.outputs) },
  ];
  return sides.flatMap(({ kind, word, bits }): Diagnostic[] => {
    const isBeyond = (symbol: number): boolean =>
      alphabet.kinds[symbol] === kind && alphabet.numbers[symbol] > bits;
    if (!alphabet.kinds.subarray(0, alphabet.size).some((_, symbol) => isBeyond(symbol))) return [];
    const position = opcodes.findIndex((opcode, at) => opcode < JUMP && isBeyond(symbolOf(operands[at])));
    if (position < 0) return [];
    const focus = alphabet.focusText(symbolOf(operands[position]));
    const message = `this uses \`${focus}\`, but the header declares ${bits} ${word} ${bits === 1 ? "bit" : "bits"}`;
    return [{ severity: "error", message, span: instructionSpan(source, origins[position]) }];
  });
}
