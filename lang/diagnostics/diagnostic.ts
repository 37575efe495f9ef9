// Diagnostics are data. The command, the editor server and the playground each render them.

import { formatLocation, locate, type Span } from "./source.js";

/** A further fact, such as a loop index or one call of the chain that led to a fault. */
export interface Note {
  readonly message: string;
  readonly span?: Span;
}

export interface Diagnostic {
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly span?: Span;
  readonly notes?: readonly Note[];
  /** What to do about it. */
  readonly hint?: string;
}

/** Bad input. Any other exception from pgac is a fault in pgac. */
export class PgacError extends Error {
  override readonly name: string = "PgacError";
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(headline).join("\n"));
    this.diagnostics = diagnostics;
  }
}

export function headline({ severity, message, span }: Diagnostic): string {
  return `${span ? `${formatLocation(locate(span))}: ` : ""}${severity}: ${message}`;
}

/** A `PgacError` that holds one diagnostic. */
export function inputError(
  message: string,
  details: Omit<Diagnostic, "severity" | "message"> = {},
): PgacError {
  return new PgacError([{ severity: "error", message, ...details }]);
}

/** Names the file in what has no place of its own. The error keeps its class, and any other passes unchanged. */
export function inFile(path: string, error: unknown): unknown {
  if (!(error instanceof PgacError)) return error;
  const diagnostics = error.diagnostics.map((diagnostic) =>
    diagnostic.span ? diagnostic : { ...diagnostic, message: `${path}: ${diagnostic.message}` },
  );
  return Object.assign(error, { diagnostics, message: diagnostics.map(headline).join("\n") });
}
