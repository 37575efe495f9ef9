// Reads the control instructions of the notations above PGLB. They are read in every notation, so that one
// which stands in the wrong file can be told where it belongs.

import { ABSOLUTE_JUMP, ELSE, END_IF, END_LOOP, GOTO, LABEL, LOOP } from "./listing.js";
import { LONG_JUMP } from "./sequence.js";
import type { Scanner } from "./scanner.js";

const FORMS: readonly (readonly [opcode: number, pattern: RegExp])[] = [
  [ABSOLUTE_JUMP, /[#♯]{2}\s*(\d+)/y],
  [GOTO, /[#♯]{2}\s*[L£]\s*(\d+)/y],
  // `L1.get` and `L1x` are basic instructions.
  [LABEL, /(?:L|£\s*)(\d+)(?![\p{L}\p{M}\p{N}_'′@]|\s*[.:])/uy],
  [ELSE, /\}\s*\{(?!\s*\*)/y],
  [END_IF, /\}/y],
  [LOOP, /\{\s*\*/y],
  [END_LOOP, /\*\s*\}/y],
];
const FIRST_CHARACTERS = new Set(Array.from("#♯L£}{*", (character) => character.charCodeAt(0)));

export interface Control {
  readonly opcode: number;
  readonly operand: number;
}

export class ControlReader {
  /** The n of each label `Ln`, in the order met. */
  readonly labels: bigint[] = [];
  private readonly indices = new Map<bigint, number>();

  /** Consumes a control instruction that has no action, if one starts here with the character `code`. */
  read(scanner: Scanner, code: number): Control | undefined {
    if (!FIRST_CHARACTERS.has(code)) return undefined;
    for (const [opcode, pattern] of FORMS) {
      const found = scanner.match(pattern);
      if (!found) continue;
      const digits = found[1] ?? "0";
      // Any position from LONG_JUMP on is past the end.
      const isLabelled = opcode === LABEL || opcode === GOTO;
      return {
        opcode,
        operand: isLabelled ? this.indexOf(BigInt(digits)) : Math.min(Number(digits), LONG_JUMP),
      };
    }
    return undefined;
  }

  private indexOf(label: bigint): number {
    if (!this.indices.has(label)) this.indices.set(label, this.labels.push(label) - 1);
    return this.indices.get(label)!;
  }
}
