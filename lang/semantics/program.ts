// Checks loaded modules and joins them into one program: declarations first, then the top level, then the procs.

import type * as ast from "../ast.js";
import type { CheckedProgram, Constant, Proc, Register } from "../checked.js";
import type { Context } from "./context.js";
import { GlobalsChecker } from "./globals.js";
import { importedGlobals, type Global, type Module } from "./modules.js";
import { BodyChecker } from "./statements.js";

/** `modules` is in the order of `loadModules`. The result is complete only if no error was added. */
export function checkProgram(modules: readonly Module[], context: Context): CheckedProgram {
  const main = modules[modules.length - 1];
  const overrides = matchDefines(main, context.defines ?? new Map());
  const constants: Constant[] = [];
  const checkers = modules.map((module) => new GlobalsChecker(context, module, overrides, constants));
  checkers.forEach((checker, index) => checker.check(modules[index] === main));

  const written = new Map<Proc, { module: Module; syntax: ast.Proc }>();
  const procs = new Set<Proc>();
  for (const { module, keyword, syntax, declaration } of modules.flatMap(({ globals }) => globals)) {
    if (keyword !== "proc" || declaration?.kind !== "proc") continue;
    written.set(declaration, { module, syntax });
    if (!module.isLibrary) procs.add(declaration);
  }
  const onCall = (proc: Proc): void => void procs.add(proc);
  const body = new BodyChecker(context, main, undefined, onCall).check();
  // The set grows meanwhile, by the library procs that turn out to be called.
  for (const proc of procs) {
    const { module, syntax } = written.get(proc)!;
    Object.assign(proc, { body: new BodyChecker(context, module, { syntax, proc }, onCall).check() });
  }

  return {
    source: main.syntax.span.source,
    inputs: registersOf(main, "input"),
    outputs: registersOf(main, "output"),
    stack: checkers[checkers.length - 1].stackDepth(),
    constants,
    procs: [...procs],
    main: body,
    matchedDefines: new Set([...overrides.keys()].map(({ syntax }) => syntax.name.text)),
  };
}

/** A `-D` name means what it would mean in the program, except that the library's consts are left alone. */
function matchDefines(main: Module, defines: ReadonlyMap<string, number>): Map<Global, number> {
  const overrides = new Map<Global, number>();
  for (const [name, value] of defines) {
    const own = main.globalsByName.get(name);
    for (const global of own ? [own] : importedGlobals(main, name)) {
      if (global.keyword === "const" && !global.module.isLibrary) overrides.set(global, value);
    }
  }
  return overrides;
}

function registersOf({ globals }: Module, kind: "input" | "output"): Register[] {
  return globals.flatMap(({ declaration }) => (declaration?.kind === kind ? [declaration] : []));
}
