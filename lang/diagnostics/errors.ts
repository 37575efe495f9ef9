// Collects errors, so that one run reports several: sorted by place, and capped.

import { PgacError, type Diagnostic } from "./diagnostic.js";
import type { SourceFile, Span } from "./source.js";

const MOST_SHOWN = 20;

export class ErrorList {
  private readonly errors: (Diagnostic & { readonly span: Span })[] = [];

  get isEmpty(): boolean {
    return this.errors.length === 0;
  }

  /** Past this point errors are unlikely to be shown, and so are not worth much work. */
  get isFull(): boolean {
    return this.errors.length > MOST_SHOWN;
  }

  add(span: Span, message: string, details: Pick<Diagnostic, "notes" | "hint"> = {}): void {
    this.errors.push({ severity: "error", message, span, ...details });
  }

  /** Files keep the order of their first error. */
  throwIfAny(): void {
    if (this.isEmpty) return;
    const files: SourceFile[] = [...new Set(this.errors.map(({ span }) => span.source))];
    const sorted = this.errors.toSorted(
      (a, b) => files.indexOf(a.span.source) - files.indexOf(b.span.source) || a.span.start - b.span.start,
    );
    const shown = sorted.slice(0, MOST_SHOWN);
    if (this.isFull) {
      const last = shown[MOST_SHOWN - 1];
      const more = { message: `there are more errors; only the first ${MOST_SHOWN} are shown` };
      shown[MOST_SHOWN - 1] = { ...last, notes: [...(last.notes ?? []), more] };
    }
    throw new PgacError(shown);
  }
}
