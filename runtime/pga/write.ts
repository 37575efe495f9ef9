// Writes instruction sequences as `.pga` text, and programs of the notations above PGA likewise.

import { END_LINE, headerLines } from "./header-text.js";
import type { Header } from "./header.js";
import { GOTO, LABEL, SPELLINGS, type Listing } from "./listing.js";
import { HALT, JUMP, jumpLength, type Sequence } from "./sequence.js";

const SIGNS = ["", "+", "-"];
const INSTRUCTIONS_PER_CHUNK = 4096;

export function instructionText(sequence: Sequence, position: number): string {
  const opcode = sequence.opcodes[position];
  if (opcode === HALT) return "!";
  if (opcode === JUMP) return `#${jumpLength(sequence, position)}`;
  return SIGNS[opcode] + sequence.alphabet.actionText(sequence.operands[position]);
}

/** Like `instructionText`, for a notation above PGA. */
function listedText({ alphabet, opcodes, operands, labels }: Listing, position: number): string {
  const [opcode, operand] = [opcodes[position], operands[position]];
  if (opcode < JUMP) return SIGNS[opcode] + alphabet.actionText(operand);
  const number = opcode === LABEL || opcode === GOTO ? labels[operand] : operand;
  return SPELLINGS[opcode].replace(/[an]/, (hole) =>
    hole === "a" ? alphabet.actionText(operand) : String(number),
  );
}

/** The text of a file, one instruction a line, in pieces of moderate size. */
export function* writePga(program: Sequence | Listing, header?: Header): Generator<string, void> {
  if (header) yield `${headerLines(header, program.opcodes.length).join("\n")}\n`;
  yield* chunks(program, ";\n");
  yield header ? `\n${END_LINE}\n` : "\n";
}

/** The program on one line. */
export function sequenceText(program: Sequence | Listing): string {
  return [...chunks(program, "; ")].join("");
}

function* chunks(program: Sequence | Listing, separator: string): Generator<string, void> {
  const { length } = program.opcodes;
  const isListing = "dialect" in program;
  const repeatFrom = isListing ? length : program.repeatFrom;
  for (let start = 0; start < length; start += INSTRUCTIONS_PER_CHUNK) {
    const end = Math.min(start + INSTRUCTIONS_PER_CHUNK, length);
    let chunk = "";
    for (let position = start; position < end; position++) {
      if (position > 0) chunk += separator;
      if (position === repeatFrom) chunk += "(";
      chunk += isListing ? listedText(program, position) : instructionText(program, position);
    }
    yield chunk;
  }
  if (repeatFrom < length) yield ")*";
}
