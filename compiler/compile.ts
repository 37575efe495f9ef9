// The compiler's entry: from source text to the IR, and from there to either projection.

import { analyse, type AnalyseOptions, type Importer } from "../lang/analyse.js";
import type { Budget } from "../lang/diagnostics/budget.js";
import type { SourceFile } from "../lang/diagnostics/source.js";
import { flatten, type SourceProjection } from "./flat/flatten.js";
import { STANDARD_LIBRARY } from "./generated/stdlib.js";
import type { IrProgram } from "./ir/ir.js";
import { lowerChecked } from "./ir/lower.js";

export { printIr } from "./ir/print.js";
export { project } from "./projection/project.js";
export type { IrProgram, SourceProjection };

export type LowerOptions = Pick<AnalyseOptions, "importer" | "defines" | "budget">;

/** Faults that depend on the values of naturals inside loops and calls show only when the result is projected. */
export function lower(source: SourceFile, options: LowerOptions): IrProgram {
  const checked = analyse(source, {
    ...options,
    importer: withStandardLibrary(options.importer),
    libraryModules: () => STANDARD_LIBRARY.keys(),
  });
  return lowerChecked(checked, options.budget);
}

/** φ′: a finite sequence over `in:`, `aux:` and `out:` alone. */
export function projectFlat(ir: IrProgram, budget: Budget): SourceProjection {
  return flatten(ir, budget).projection;
}

function withStandardLibrary(importer: Importer | undefined): Importer {
  return (specifier, from) => {
    const text = STANDARD_LIBRARY.get(specifier);
    return text === undefined ? importer?.(specifier, from) : { path: specifier, text };
  };
}
