// Loads a source and all that it imports, and lists the top-level names of each module.

import type * as ast from "../ast.js";
import type { Declaration } from "../checked.js";
import { PgacError } from "../diagnostics/diagnostic.js";
import { nearestName } from "../diagnostics/nearest.js";
import type { SourceFile } from "../diagnostics/source.js";
import { parse } from "../syntax/parser.js";
import { scan } from "../syntax/scanner.js";
import type { Context } from "./context.js";

/** A name declared at the top level of a module. */
export type Global = {
  readonly module: Module;
  /** Absent until it has been checked, and for good if it has an error. */
  declaration?: Declaration;
} & (
  | { readonly keyword: "proc"; readonly syntax: ast.Proc }
  | { readonly keyword: ast.Declarations["keyword"]; readonly syntax: ast.Declarator }
);

export interface Module {
  readonly syntax: ast.Module;
  readonly isLibrary: boolean;
  readonly imports: Map<ast.Import, Module>;
  /** In the order written, duplicates included. */
  readonly globals: Global[];
  readonly globalsByName: Map<string, Global>;
}

export function isConstOrProc({ keyword }: Global): boolean {
  return keyword === "const" || keyword === "proc";
}

/** The standard library keeps its helpers to itself, under names that start with `_`. */
export function isExported(global: Global): boolean {
  return isConstOrProc(global) && !(global.module.isLibrary && global.syntax.name.text.startsWith("_"));
}

/** The different things of that name which the module's own imports offer. */
export function importedGlobals(module: Module, name: string): Global[] {
  const found = new Set<Global>();
  for (const imported of module.imports.values()) {
    const global = imported.globalsByName.get(name);
    if (global && isExported(global)) found.add(global);
  }
  return [...found];
}

export function readModule(source: SourceFile, isLibrary: boolean, { errors, budget }: Context): Module {
  const syntax = parse(scan(source, { skipBodies: isLibrary }), { errors, budget, deferBodies: isLibrary });
  const module: Module = { syntax, isLibrary, imports: new Map(), globals: [], globalsByName: new Map() };
  for (const statement of syntax.statements) {
    if (statement.kind === "proc") module.globals.push({ module, keyword: "proc", syntax: statement });
    if (statement.kind !== "declarations") continue;
    for (const declarator of statement.declarators) {
      module.globals.push({ module, keyword: statement.keyword, syntax: declarator });
    }
  }
  for (const global of module.globals.toReversed()) module.globalsByName.set(global.syntax.name.text, global);
  return module;
}

interface Visit {
  readonly module: Module;
  readonly importsLeft: ast.Import[];
  /** The import being followed. */
  current?: ast.Import;
}

/** Each module comes after those that it imports, so the last is `source`. */
export function loadModules(source: SourceFile, context: Context): Module[] {
  const loaded = new Set<Module>();
  const byPath = new Map<string, Module>();
  const trail: Visit[] = [];

  function enter(file: SourceFile, isLibrary: boolean): Module {
    const module = readModule(file, isLibrary, context);
    const imports = module.syntax.statements.filter((statement) => statement.kind === "import");
    byPath.set(file.path, module);
    trail.push({ module, importsLeft: imports.reverse() });
    return module;
  }

  enter(source, false);
  while (trail.length > 0) {
    const visit = trail[trail.length - 1];
    const statement = (visit.current = visit.importsLeft.pop());
    if (statement === undefined) {
      loaded.add(trail.pop()!.module);
      continue;
    }
    const file = find(statement, context);
    if (file === undefined) continue;
    const known = byPath.get(file.path);
    if (known && !loaded.has(known))
      reportCycle(trail.slice(trail.findIndex(({ module }) => module === known)), context);
    else visit.module.imports.set(statement, known ?? enter(file, statement.specifier.startsWith("std/")));
  }
  return [...loaded];
}

function find({ specifier, specifierSpan }: ast.Import, context: Context): SourceFile | undefined {
  const { importer, errors } = context;
  try {
    const file = importer?.(specifier, specifierSpan.source);
    if (file) return file;
    errors.add(specifierSpan, `cannot find the module "${specifier}"`, {
      hint: adviseOn(specifier, context),
    });
  } catch (error) {
    if (!(error instanceof PgacError)) throw error;
    for (const { span, message, notes, hint } of error.diagnostics)
      errors.add(span ?? specifierSpan, message, { notes, hint });
  }
  return undefined;
}

function adviseOn(specifier: string, { libraryModules }: Context): string {
  const library = [...(libraryModules?.() ?? [])];
  const bare = specifier.replace(/^std\/|\.alg$/g, "");
  const names = library.map((name) => name.slice("std/".length));
  const meant = names.includes(bare) ? bare : nearestName(bare, names);
  if (meant !== undefined) return `did you mean "std/${meant}"?`;
  if (specifier.startsWith("std/") && library.length > 0)
    return `the standard library has ${library.join(", ")}`;
  return 'a path starts from the folder of the importing file, as in "./other.alg"';
}

function reportCycle(cycle: readonly Visit[], { errors }: Context): void {
  const paths = [...cycle, cycle[0]].map(({ module }) => module.syntax.span.source.path);
  const [first, ...rest] = cycle.map(({ current }) => current!.specifierSpan);
  errors.add(first, `import cycle: ${paths.join(" → ")}`, {
    notes: rest.map((span, index) => ({ message: `${paths[index + 1]} imports ${paths[index + 2]}`, span })),
    hint: "move what these files share into a file of its own",
  });
}
