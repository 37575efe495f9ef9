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

  const bodies = new Bodies(modules, context);
  const body = new BodyChecker(context, main, undefined, bodies.want).check();
  bodies.check();

  return {
    source: main.syntax.span.source,
    inputs: registersOf(main, "input"),
    outputs: registersOf(main, "output"),
    stack: checkers[checkers.length - 1].stackDepth(),
    constants,
    procs: [...bodies.wanted],
    main: body,
    matchedDefines: new Set([...overrides.keys()].map(({ syntax }) => syntax.name.text)),
  };
}

/** Gives the procs of modules of the standard library by name, and checks each when it is first asked for. */
export function checkLibrary(modules: readonly Module[], context: Context): (name: string) => Proc {
  for (const module of modules) new GlobalsChecker(context, module, new Map(), []).check(false);
  const bodies = new Bodies(modules, context);
  return (name) => {
    const proc = importedGlobals(modules[modules.length - 1], name)[0].declaration as Proc;
    bodies.want(proc);
    bodies.check();
    return proc;
  };
}

/** The user's procs are all checked, and the library's only if they are called. */
class Bodies {
  readonly wanted = new Set<Proc>();
  private readonly unchecked = new Map<Proc, { module: Module; syntax: ast.Proc }>();
  private readonly context: Context;

  constructor(modules: readonly Module[], context: Context) {
    this.context = context;
    for (const { module, keyword, syntax, declaration } of modules.flatMap(({ globals }) => globals)) {
      if (keyword !== "proc" || declaration?.kind !== "proc") continue;
      this.unchecked.set(declaration, { module, syntax });
      if (!module.isLibrary) this.wanted.add(declaration);
    }
  }

  readonly want = (proc: Proc): void => void this.wanted.add(proc);

  /** The set grows meanwhile, by the procs that turn out to be called. */
  check(): void {
    for (const proc of this.wanted) {
      const written = this.unchecked.get(proc);
      if (written === undefined) continue;
      this.unchecked.delete(proc);
      const checker = new BodyChecker(
        this.context,
        written.module,
        { syntax: written.syntax, proc },
        this.want,
      );
      Object.assign(proc, { body: checker.check() });
    }
  }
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
