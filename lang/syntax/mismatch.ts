// Says why a phrase did not parse, and where parsing should go on.

import type { Span } from "../diagnostics/source.js";
import type { Mismatch } from "./grammar.js";
import { recogniseHabit, type Explanation } from "./habits.js";
import { blockEnd, phraseEnd } from "./phrases.js";
import { NAME, RESERVED_WORDS, UNREADABLE, type Tokens } from "./scanner.js";

export interface SyntaxFault extends Explanation {
  readonly span: Span;
  /** The token at which to go on. If the one before is `{`, that opens a block. */
  readonly resume: number;
}

const LONGEST_QUOTED = 30;

/** What word processors and typeset papers put in place of what was typed. */
// prettier-ignore
const LOOKALIKES: Readonly<Record<string, string>> = {
  "−": "-", "–": "-", "—": "-", "“": '"', "”": '"', "„": '"', "‘": '"', "’": '"', "'": '"', "×": "*", "…": "..",
  "≤": "<=", "≥": ">=", "≠": "!=", "¬": "!", "∧": "&", "∨": "|", "⊕": "^", "；": ";", "\u037e": ";",
};

export function explainMismatch(tokens: Tokens, from: number, to: number, mismatch: Mismatch): SyntaxFault {
  const at = from + mismatch.at;
  const expected = describeExpected(mismatch);
  const resume = resumption(tokens, from, at, to);
  const habit = recogniseHabit(tokens, from, at, expected);
  if (habit) return { ...habit, resume };
  if (tokens.symbols[at] === UNREADABLE) return { ...explainUnreadable(tokens, at), resume };

  const isCutShort = at > from && (at === to || tokens.startsLine(at));
  const span = isCutShort ? justAfter(tokens, at - 1) : tokens.span(at);
  const lacksSemicolon = expected === "`;`" && at > from;
  if (lacksSemicolon && (isCutShort || startsStatement(tokens, at))) {
    return {
      span: justAfter(tokens, at - 1),
      message: "expected `;` at the end of this statement",
      resume: at,
    };
  }
  const found = at === tokens.symbols.length ? "the end of the file" : quote(tokens.text(at));
  const message = expected === "" ? `unexpected ${found}` : `expected ${expected}, but found ${found}`;
  const wantsName = expected === "a name" && RESERVED_WORDS.includes(tokens.symbols[at]) && !isCutShort;
  if (wantsName) return { span, message, hint: `${found} is a keyword, so choose another name`, resume };
  if (expected === "`{`")
    return { span, message, hint: "a body is always in braces, even one statement", resume };
  return { span, message, resume };
}

function describeExpected({ at, expected }: Mismatch): string {
  if (at === 0) return "a statement";
  if (expected.includes("a number")) return expected.includes('";"') ? "`;`" : "an expression";
  return expected.replaceAll('"', "`");
}

function startsStatement({ symbols }: Tokens, index: number): boolean {
  return RESERVED_WORDS.includes(symbols[index]) || (symbols[index] === NAME && symbols[index + 1] === "=");
}

/** Usually the next phrase, but some habits bring a `;` or `{` that does not end one. */
function resumption(tokens: Tokens, from: number, at: number, to: number): number {
  const { symbols } = tokens;
  if (symbols[at] === "{" && symbols[at - 1] === "=") return blockEnd(tokens, at + 1);
  if (tokens.text(at) === "#") {
    let index = at + 1;
    while (index < symbols.length && !tokens.startsLine(index)) index++;
    return index;
  }
  let end = to;
  if (symbols[from] === "for") {
    for (let part = 1; part < 3 && symbols[end - 1] === ";"; part++) end = phraseEnd(tokens, end);
  }
  return symbols[end - 1] === "{" ? end : to;
}

function explainUnreadable(tokens: Tokens, at: number): Explanation {
  const [span, text] = [tokens.span(at), tokens.text(at)];
  if (text === "/*") return { span, message: "this comment is never closed", hint: "end it with `*/`" };
  if (text === '"') return { span, message: "this string is not closed on its line" };
  if (text === "\ufffd") {
    return {
      span,
      message: "this character is not valid in the file's encoding",
      hint: "save the file as UTF-8",
    };
  }
  const code = `U+${text.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}`;
  const shown = /^[!-~]$/.test(text) ? quote(text) : /\p{C}/u.test(text) ? code : `${quote(text)} (${code})`;
  const message = `unexpected character ${shown}`;
  return text in LOOKALIKES ? { span, message, hint: `write \`${LOOKALIKES[text]}\`` } : { span, message };
}

function justAfter(tokens: Tokens, index: number): Span {
  return { source: tokens.source, start: tokens.ends[index], end: tokens.ends[index] };
}

function quote(text: string): string {
  return `\`${text.length > LONGEST_QUOTED ? `${text.slice(0, LONGEST_QUOTED)}…` : text}\``;
}
