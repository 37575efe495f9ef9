// Cuts the tokens into phrases: a simple statement with its `;`, a label, or a head with its `{`.
// Also guards the depth of nesting, before anything recurses on it.

import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { PgacError } from "../diagnostics/diagnostic.js";
import { LimitError, type Limits } from "../limits/limits.js";
import type { Span } from "../diagnostics/source.js";
import { NAME, NUMBER, type Tokens } from "./scanner.js";

/** One past the last token of the phrase that starts at `from`. */
export function phraseEnd({ symbols }: Tokens, from: number): number {
  if (symbols[from] === NAME && symbols[from + 1] === ":") return from + 2;
  for (let index = from; index < symbols.length; index++) {
    const symbol = symbols[index];
    if (symbol === ";" || symbol === "{") return index + 1;
    if (symbol === "}") return index;
  }
  return symbols.length;
}

/** One past the `}` that closes the `{` just before `from`. */
export function blockEnd({ symbols }: Tokens, from: number): number {
  let [index, depth] = [from, 1];
  for (; index < symbols.length && depth > 0; index++) {
    if (symbols[index] === "{") depth++;
    else if (symbols[index] === "}") depth--;
  }
  return index;
}

/** Every open block, bracket, `!` and `?`, and every earlier subscript of one operand, is a level. */
export function checkNesting(tokens: Tokens, from: number, to: number, blocks: number, limits: Limits): void {
  if (blocks + to - from <= limits.nesting) return;
  const outside: { level: number; floor: number }[] = [];
  // An operator goes back to the floor, which is the level of the expression that it stands in.
  let [level, floor] = [blocks, blocks];
  for (let index = from; index < to; index++) {
    const symbol = tokens.symbols[index];
    if (symbol === "(" || symbol === "[") {
      outside.push({ level, floor });
      floor = ++level;
    } else if (symbol === ")" || symbol === "]") {
      ({ level, floor } = outside.pop() ?? { level: blocks, floor: blocks });
      level++;
    } else if (symbol === "!" || symbol === "{") level++;
    else if (symbol === "?") level = ++floor;
    else if (symbol === ",") level = floor = (outside.at(-1)?.level ?? blocks - 1) + 1;
    else if (symbol !== NAME && symbol !== NUMBER) level = floor;
    if (level > limits.nesting && symbol !== ")" && symbol !== "]") {
      throw new LimitError("nesting", limits, { span: tokens.span(index) });
    }
  }
}

/** The nesting limit keeps recursion within the engine's stack, unless it has been raised too far. */
export function withinStack<Result>(work: () => Result, place: () => Span): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Error && /call stack|too much recursion|stack overflow/i.test(error.message)))
      throw error;
    const diagnostic: Diagnostic = {
      severity: "error",
      message: "the nesting here passes the limit of the JavaScript stack",
      span: place(),
      hint: "nest less deeply: --max-nesting cannot raise this limit",
    };
    throw new PgacError([diagnostic]);
  }
}
