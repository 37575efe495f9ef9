// Hands out a source's comments in reading order, and lays out lines that are statements or comments.

import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { lineText, locate, type Span } from "../diagnostics/source.js";

const IGNORE = /^(?:\/\/\s*prettier-ignore\s*|\/\*\s*prettier-ignore\s*\*\/)$/;

const { hardline, join, lineSuffix, literalline } = builders;

export function textOf({ source, start, end }: Span): string {
  return source.text.slice(start, end);
}

/** Exactly as written, later lines with their own indentation. */
export function verbatim(span: Span): Doc {
  return join(literalline, textOf(span).split("\n"));
}

export function isIgnore(comment: Span): boolean {
  return IGNORE.test(textOf(comment));
}

export function shareLine({ source, end }: Span, { start }: Span): boolean {
  return !source.text.slice(end, start).includes("\n");
}

/** Later lines keep their place relative to the line on which `anchor` starts, wherever that is moved. */
function movedWith(anchor: Span, comment: Span): Doc {
  if (!textOf(comment).includes("\n")) return textOf(comment);
  return moved(comment, indentationOf(lineText(anchor.source, locate(anchor).line)));
}

/** Later lines are indented anew, after losing what indentation they share, up to `margin`. */
function moved(comment: Span, margin: number): Doc {
  const [first, ...rest] = textOf(comment).split("\n");
  const shared = rest.reduce((least, text) => Math.min(least, indentationOf(text)), margin);
  return join(hardline, [first, ...rest.map((text) => text.slice(shared))]);
}

function indentationOf(text: string): number {
  return /^[ \t]*$/.test(text) ? Infinity : text.search(/[^ \t]/);
}

export class Comments {
  private readonly spans: readonly Span[];
  private next = 0;

  constructor(spans: readonly Span[]) {
    this.spans = spans;
  }

  hasBefore(offset: number): boolean {
    return this.next < this.spans.length && this.spans[this.next].start < offset;
  }

  /** Whether a `prettier-ignore` follows `code` on the same line, before the offset `limit`. */
  spares(code: Span, limit: number): boolean {
    for (let index = this.next; index < this.spans.length && this.spans[index].start < limit; index++) {
      const comment = this.spans[index];
      if (comment.start < code.end) continue;
      if (!shareLine(code, comment)) return false;
      if (isIgnore(comment)) return true;
    }
    return false;
  }

  takeBefore(offset: number): Span[] {
    const first = this.next;
    while (this.hasBefore(offset)) this.next++;
    return this.spans.slice(first, this.next);
  }
}

/** One item a line. A comment stays on the line it shared, and a run of blank lines becomes one. */
export class Lines {
  readonly parts: Doc[] = [];
  /** Where the last item ended. Absent at the start of the file. */
  private end: number | undefined;
  private last: Span | undefined;

  constructor(start: number | undefined) {
    this.end = start;
  }

  addComments(comments: readonly Span[]): void {
    for (const comment of comments) {
      if (this.end === undefined || this.gapBefore(comment).includes("\n"))
        this.add(comment, movedWith(comment, comment));
      else {
        // As a suffix, a line comment does not count towards the width of the code before it.
        // After a brace, whose line may be the last of a long head, the later lines go with what follows.
        const text = [" ", this.last ? movedWith(this.last, comment) : moved(comment, Infinity)];
        this.parts.push(textOf(comment).startsWith("//") ? lineSuffix(text) : text);
        this.end = comment.end;
      }
    }
  }

  add(span: Span, doc: Doc): void {
    if (this.parts.length > 0 && /\n[^\S\n]*\n/.test(this.gapBefore(span))) this.parts.push(hardline);
    if (this.end !== undefined) this.parts.push(hardline);
    this.parts.push(doc);
    this.end = span.end;
    this.last = span;
  }

  private gapBefore({ source, start }: Span): string {
    return source.text.slice(this.end, start);
  }
}
