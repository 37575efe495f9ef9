// Writes instruction sequences as `.pga` text.

import { END_LINE, headerLines } from "./header-text.js";
import type { Header } from "./header.js";
import { HALT, isFiniteSequence, JUMP, jumpLength, type Sequence } from "./sequence.js";

const SIGNS = ["", "+", "-"];
const INSTRUCTIONS_PER_CHUNK = 4096;

export function instructionText(sequence: Sequence, position: number): string {
  const opcode = sequence.opcodes[position];
  if (opcode === HALT) return "!";
  if (opcode === JUMP) return `#${jumpLength(sequence, position)}`;
  return SIGNS[opcode] + sequence.alphabet.actionText(sequence.operands[position]);
}

/** The text of a file, one instruction a line, in pieces of moderate size. */
export function* writePga(sequence: Sequence, header?: Header): Generator<string, void> {
  if (header) yield `${headerLines(header, sequence.opcodes.length).join("\n")}\n`;
  yield* chunks(sequence, ";\n");
  yield header ? `\n${END_LINE}\n` : "\n";
}

/** The sequence on one line. */
export function sequenceText(sequence: Sequence): string {
  return [...chunks(sequence, "; ")].join("");
}

function* chunks(sequence: Sequence, separator: string): Generator<string, void> {
  const { repeatFrom, opcodes } = sequence;
  for (let start = 0; start < opcodes.length; start += INSTRUCTIONS_PER_CHUNK) {
    const end = Math.min(start + INSTRUCTIONS_PER_CHUNK, opcodes.length);
    let chunk = "";
    for (let position = start; position < end; position++) {
      if (position > 0) chunk += separator;
      if (position === repeatFrom) chunk += "(";
      chunk += instructionText(sequence, position);
    }
    yield chunk;
  }
  if (!isFiniteSequence(sequence)) yield ")*";
}
