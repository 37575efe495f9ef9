// A fault that shows inside the standard library was made by its caller, so that is where it is reported.

import type { Diagnostic } from "./diagnostic.js";
import type { Span } from "./source.js";

/** A module of the standard library has its specifier as its path. */
export function isInLibrary({ source }: Span): boolean {
  return /^std\/\w+$/.test(source.path);
}

/** The notes must start with the trail of loops and calls. Of the library's own part, only the place is kept. */
export function atCaller(diagnostic: Diagnostic): Diagnostic {
  const { span, notes = [] } = diagnostic;
  if (span === undefined || !isInLibrary(span)) return diagnostic;
  const position = notes.findIndex((note) => note.span !== undefined && !isInLibrary(note.span));
  if (position < 0) return diagnostic;
  const call = notes[position];
  const inside = { message: `the place is here, ${call.message}`, span };
  return { ...diagnostic, span: call.span, notes: [inside, ...notes.slice(position + 1)] };
}

/** One call may lead to several places in the library, and is warned about once. */
export function atCallers(warnings: readonly Diagnostic[]): Diagnostic[] {
  const calls = new Set<Span | undefined>();
  return warnings.flatMap((warning) => {
    const moved = atCaller(warning);
    if (moved === warning) return warning;
    if (calls.has(moved.span)) return [];
    calls.add(moved.span);
    return moved;
  });
}
