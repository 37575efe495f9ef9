// The compiler's errors and warnings for one buffer, in the protocol's form.

import { DiagnosticSeverity, type Diagnostic as EditorDiagnostic } from "vscode-languageserver/node";
import { Budget, OutOfTime } from "../../../lang/limits/budget.js";
import { PgacError, type Diagnostic, type Note } from "../../../lang/diagnostics/diagnostic.js";
import { formatLocation, locate, type SourceFile, type Span } from "../../../lang/diagnostics/source.js";
import { scan } from "../../../lang/syntax/scanner.js";
import { loadProgram } from "../../operations/load.js";
import { isSource, rangeOf, Workspace, type OpenBuffer } from "./workspace.js";

/** The other buffers wait meanwhile. */
export const SECONDS_TO_COMPILE = 2;

export function diagnoseJob({ uri, buffers }: { uri: string; buffers: readonly OpenBuffer[] }): {
  diagnostics: EditorDiagnostic[];
  imports: string[];
} {
  const workspace = new Workspace(buffers);
  return { diagnostics: diagnose(workspace.sourceOf(uri), workspace), imports: [...workspace.searched] };
}

function diagnose(source: SourceFile, workspace: Workspace): EditorDiagnostic[] {
  const budget = new Budget({ timeout: SECONDS_TO_COMPILE });
  let found: readonly Diagnostic[];
  try {
    const language = isSource(source) ? "alg" : undefined;
    found = loadProgram(source, { language, importer: workspace.importer }, budget).code.warnings;
  } catch (error) {
    if (error instanceof OutOfTime) return [unfinished(error.message)];
    if (!(error instanceof PgacError)) throw error;
    found = error.diagnostics;
  }
  return found.map((diagnostic) => translate(diagnostic, source, workspace));
}

export function unfinished(reason: string): EditorDiagnostic {
  const start = { line: 0, character: 0 };
  return {
    source: "pgac",
    severity: DiagnosticSeverity.Information,
    range: { start, end: start },
    message: `not fully checked: ${reason}\nhint: \`pgac compile\` takes as long as it needs`,
  };
}

function translate(diagnostic: Diagnostic, source: SourceFile, workspace: Workspace): EditorDiagnostic {
  const { severity, message, span, hint } = diagnostic;
  const isElsewhere = span !== undefined && span.source.path !== source.path;
  const notes: readonly Note[] = [...(isElsewhere ? [{ message, span }] : []), ...(diagnostic.notes ?? [])];
  const lines = [
    isElsewhere ? `${formatLocation(locate(span))}: ${message}` : message,
    ...(diagnostic.notes ?? []).map((note) => `note: ${note.message}`),
    ...(hint === undefined ? [] : [`hint: ${hint}`]),
  ];
  return {
    source: "pgac",
    severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    range: rangeOf(anchor(diagnostic, source, workspace)),
    message: lines.join("\n"),
    relatedInformation: notes.flatMap((note) => {
      const location = note.span && workspace.locationOf(note.span);
      return location ? [{ location, message: note.message }] : [];
    }),
  };
}

/** A fault in another file is shown at the call that led there, or else at an import. */
function anchor({ span, notes = [] }: Diagnostic, source: SourceFile, workspace: Workspace): Span {
  const here = [span, ...notes.map((note) => note.span)].find((each) => each?.source.path === source.path);
  if (here) return here;
  const tokens = scan(source);
  const paths = tokens.symbols.flatMap((symbol, index) => (symbol === "import" ? [index + 1] : []));
  const leadsThere = (index: number): boolean => {
    try {
      return workspace.importer(tokens.text(index).slice(1, -1), source)?.path === span?.source.path;
    } catch (error) {
      if (error instanceof PgacError) return true;
      throw error;
    }
  };
  const index = span && (paths.find(leadsThere) ?? paths.at(0));
  return index !== undefined && index < tokens.symbols.length
    ? tokens.span(index)
    : { source, start: 0, end: 0 };
}
