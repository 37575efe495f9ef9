// What all stages of one analysis share.

import type { Declaration, Label } from "../checked.js";
import type { Budget } from "../limits/budget.js";
import type { ErrorList } from "../diagnostics/errors.js";
import type { SourceFile, Span } from "../diagnostics/source.js";

/** Finds a module, or gives undefined. Two results with one path are one module. */
export type Importer = (specifier: string, from: SourceFile) => SourceFile | undefined;

export interface AnalyseOptions {
  readonly importer?: Importer;
  /** Values for top-level consts, as `-D` gives them. */
  readonly defines?: ReadonlyMap<string, number>;
  /** The specifiers of the standard library, such as `std/arith`. Asked for only to suggest an import. */
  readonly libraryModules?: () => Iterable<string>;
  readonly budget: Budget;
}

/** Hears what the names mean, for an editor. */
export interface Observer {
  /** `scope` is the text in which a name of a block or proc is visible. */
  declared(declaration: Declaration | Label, scope: Span): void;
  used(span: Span, declaration: Declaration | Label): void;
}

export interface Context extends AnalyseOptions {
  readonly errors: ErrorList;
  readonly observer?: Observer;
}
