// Hands out a source's comments in reading order, and lays out lines that are statements or comments.

import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import type { Span } from "../diagnostics/source.js";

const { hardline, join, lineSuffix, literalline } = builders;

export function textOf({ source, start, end }: Span): string {
  return source.text.slice(start, end);
}

/** Exactly as written, later lines with their own indentation. */
export function verbatim(span: Span): Doc {
  return join(literalline, textOf(span).split("\n"));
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

  constructor(start: number | undefined) {
    this.end = start;
  }

  addComments(comments: readonly Span[]): void {
    for (const comment of comments) {
      if (this.end === undefined || this.gapBefore(comment).includes("\n"))
        this.add(comment, verbatim(comment));
      else {
        // As a suffix, a line comment does not count towards the width of the code before it.
        const text = [" ", verbatim(comment)];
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
  }

  private gapBefore({ source, start }: Span): string {
    return source.text.slice(this.end, start);
  }
}
