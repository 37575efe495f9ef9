// Tells a reader of the literature what pgac makes of a spelling that other papers use.

import type { Diagnostic } from "../../lang/diagnostics/diagnostic.js";
import type { SourceFile } from "../../lang/diagnostics/source.js";
import { BACKWARD_JUMP, type Listing } from "./listing.js";
import { howToAskFor } from "./rules.js";
import { instructionSpan } from "./scanner.js";

const REGISTERS =
  "the paper has the methods `get`, `set:0` and `set:1`, on the foci `in:i`, `aux:i` and `out:i` from i = 1";
/** Each method with other papers' names for it. In `p/q`, p gives the reply and q the new content. */
const SYNONYMS: readonly (readonly [RegExp, string])[] = [
  [/^(get|i\/i)$/, "get"],
  [/^(set:?(0|f|false)|0\/0|f\/f)$/i, "set:0"],
  [/^(set:?(1|t|true)|1\/1|t\/t)$/i, "set:1"],
];

/** Why a basic instruction is no register instruction. It completes a sentence that starts with the instruction. */
export function whyForeign(instruction: string): string {
  const [, focus, method] = /^([^.]*)\.?(.*)$/s.exec(instruction)!;
  const [, kind, number] = /^(in|aux|out)(:\d+)?$/.exec(focus) ?? [];
  if (kind !== undefined) {
    const fault =
      number === undefined ? "no register number" : method === "" ? "no method" : "an unknown method";
    const own = SYNONYMS.find(([pattern]) => pattern.test(method))?.[1];
    return `has ${fault}: ${REGISTERS}${own ? `, so write \`${kind}${number ?? ":1"}.${own}\`` : ""}`;
  }
  if (SYNONYMS.some(([pattern]) => pattern.test(instruction))) return `has no focus: ${REGISTERS}`;
  return "is not `get`, `set:0` or `set:1` on an `in:`, `aux:` or `out:` register";
}

/** For `origin`, where a notation without labels has a basic instruction such as `L0`. */
export function labelWarning(source: SourceFile, origin: number): Diagnostic {
  const span = instructionSpan(source, origin);
  return {
    severity: "warning",
    message: `\`${source.text.slice(span.start, span.end)}\` is a basic instruction here, and a label only in PGLDg and above`,
    span,
    hint: howToAskFor("pgldg"),
  };
}

/** For the first backward jump of a PGLB program that passes its first instruction. */
export function frontWarnings(source: SourceFile, { opcodes, operands, origins }: Listing): Diagnostic[] {
  const position = opcodes.findIndex((opcode, at) => opcode === BACKWARD_JUMP && operands[at] > at);
  if (position < 0) return [];
  return [
    {
      severity: "warning",
      message: "this jumps backward out of the front of the program, which is inaction",
      span: instructionSpan(source, origins[position]),
      hint: "`\\#n` is also how LaTeX writes the forward jump, which here is `#n`",
    },
  ];
}
