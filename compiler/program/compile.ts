// The compiler's entry: from source text to the IR, and from there to either projection.

import { analyse, analyseOperators, type AnalyseOptions, type Importer } from "../../lang/analyse.js";
import type { SourceFile } from "../../lang/diagnostics/source.js";
import { STANDARD_LIBRARY } from "../generated/stdlib.js";
import type { IrProgram } from "../ir/ir.js";
import { lowerChecked } from "../lower/program.js";

export { printIr } from "../ir/print.js";
export { project } from "../phi/project.js";
export { flatten as projectFlat, type FlatCode } from "../flat/flatten.js";
export type { IrProgram };

export type LowerOptions = Pick<AnalyseOptions, "importer" | "defines" | "budget">;

/** Faults that depend on the values of naturals inside loops and calls show only when the result is projected. */
export function lower(source: SourceFile, options: LowerOptions): IrProgram {
  const checked = analyse(source, {
    ...options,
    importer: withStandardLibrary(options.importer),
    libraryModules: () => STANDARD_LIBRARY.keys(),
  });
  const { budget } = options;
  let operators: ReturnType<typeof analyseOperators> | undefined;
  const libraryProc: NonNullable<typeof operators> = (name) =>
    (operators ??= analyseOperators({ importer: withStandardLibrary(undefined), budget }))(name);
  return lowerChecked(checked, libraryProc, budget);
}

export function withStandardLibrary(importer: Importer | undefined): Importer {
  return (specifier, from) => {
    const text = STANDARD_LIBRARY.get(specifier);
    return text === undefined ? importer?.(specifier, from) : { path: specifier, text };
  };
}
