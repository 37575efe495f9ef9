// Diagnostics as text for a terminal: the headline, an excerpt with carets, the notes and the hint.

import type { Diagnostic, Note } from "./diagnostic.js";
import { formatLocation, lineText, locate, type Span } from "./source.js";

export interface RenderOptions {
  readonly colour?: boolean;
}

export interface ExcerptOptions extends RenderOptions {
  /** Chooses the colour of the carets. */
  readonly tone?: "error" | "warning" | "note";
}

const ANSI = { error: "1;31", warning: "1;33", note: "1;36", hint: "1;32", strong: "1", faint: "2" } as const;

/** A longer line is shown as a window of this many characters, which starts a little before the span. */
const WINDOW = 120;
const LEAD = 40;
const TAB = "    ";

function paint(text: string, style: keyof typeof ANSI, { colour }: RenderOptions): string {
  return colour ? `\x1b[${ANSI[style]}m${text}\x1b[0m` : text;
}

/** Without a final line break. */
export function renderDiagnostic(diagnostic: Diagnostic, options: RenderOptions = {}): string {
  const { severity, message, span, notes = [], hint } = diagnostic;
  const lines = [`${prefix(span, options)}${paint(`${severity}:`, severity, options)} ${printable(message)}`];
  if (span) lines.push(renderExcerpt(span, { ...options, tone: severity }));
  for (const note of notes) lines.push(renderNote(note, options));
  if (hint !== undefined) lines.push(`  ${paint("hint:", "hint", options)} ${printable(hint)}`);
  return lines.join("\n");
}

function renderNote({ message, span }: Note, options: RenderOptions): string {
  const line = `  ${prefix(span, options)}${paint("note:", "note", options)} ${printable(message)}`;
  return span ? `${line}\n${renderExcerpt(span, options)}` : line;
}

function prefix(span: Span | undefined, options: RenderOptions): string {
  return span ? `${paint(`${printable(formatLocation(locate(span)))}:`, "strong", options)} ` : "";
}

/** Two lines: the span's first line with its number, and carets under the span. */
export function renderExcerpt(span: Span, options: ExcerptOptions = {}): string {
  const { line, column } = locate(span);
  const text = lineText(span.source, line);
  const start = Math.min(column - 1, text.length);
  const left = text.length > WINDOW ? wholeCharacter(text, Math.max(0, start - LEAD)) : 0;
  const right = wholeCharacter(text, Math.min(text.length, left + WINDOW));
  const end = Math.max(start, Math.min(start + span.end - span.start, right));

  const before = (left > 0 ? "…" : "") + printable(text.slice(left, start));
  const marked = printable(text.slice(start, end));
  const after = printable(text.slice(end, right)) + (right < text.length ? "…" : "");
  const carets = paint("^".repeat(Math.max(1, widthOf(marked))), options.tone ?? "note", options);
  const number = String(line).padStart(5);
  return [
    `${paint(`${number} |`, "faint", options)} ${before}${marked}${after}`.trimEnd(),
    `${paint(`${" ".repeat(number.length)} |`, "faint", options)} ${" ".repeat(widthOf(before))}${carets}`,
  ].join("\n");
}

/** Moves an offset out of the middle of a surrogate pair. */
function wholeCharacter(text: string, offset: number): number {
  return offset > 0 && text.codePointAt(offset - 1)! > 0xffff ? offset + 1 : offset;
}

/** Control characters and direction marks in a user's text must not steer the terminal. */
export function printable(text: string): string {
  // oxlint-disable-next-line no-control-regex
  return text.replace(/[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g, (found) =>
    found === "\t" ? TAB : "\ufffd",
  );
}

/** Terminal cells: none for a combining mark, two for East Asian scripts and emoji. */
function widthOf(text: string): number {
  let width = 0;
  for (const character of text) {
    if (character < "\u0300") width += 1;
    else if (/[\p{Mn}\p{Me}\p{Cf}]/u.test(character)) continue;
    else
      width +=
        /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\u{1f300}-\u{1faff}\u{20000}-\u{3fffd}]/u.test(
          character,
        )
          ? 2
          : 1;
  }
  return width;
}
