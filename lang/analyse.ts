// The front end's entry: from source text to a checked program.

import type { CheckedProgram, Proc } from "./checked.js";
import { ErrorList } from "./diagnostics/errors.js";
import type { SourceFile } from "./diagnostics/source.js";
import type { AnalyseOptions } from "./semantics/context.js";
import { loadModules } from "./semantics/modules.js";
import { checkLibrary, checkProgram } from "./semantics/program.js";

export type { AnalyseOptions, Importer } from "./semantics/context.js";

/** Throws a `PgacError` that holds every error found, sorted and capped. */
export function analyse(source: SourceFile, options: AnalyseOptions): CheckedProgram {
  const context = { ...options, errors: new ErrorList() };
  options.budget.begin("reading the source");
  const modules = loadModules(source, context);
  // A phrase that was skipped, or a missing module, would only bring false errors about names.
  context.errors.throwIfAny();
  const program = checkProgram(modules, context);
  context.errors.throwIfAny();
  return program;
}

/** The procs that the word operators stand for, by name. The importer must have the standard library. */
export function analyseOperators(options: AnalyseOptions): (name: string) => Proc {
  const context = { ...options, errors: new ErrorList() };
  const source = { path: "operators", text: 'import "std/arith"; import "std/compare";' };
  return checkLibrary(loadModules(source, context), context);
}
