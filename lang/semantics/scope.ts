// Resolves names: first the enclosing blocks, then the module's own top level, then its imports.
// A name that is called is looked for among procs only, so a register may share its name with an imported proc.

import type * as ast from "../ast.js";
import type { Declaration, Proc } from "../checked.js";
import type { Span } from "../diagnostics/source.js";
import { adviseOnUnknown } from "./advice.js";
import type { Context } from "./context.js";
import { importedGlobals, isConstOrProc, isExported, type Global, type Module } from "./modules.js";

/** The functions that need no import, each with its number of arguments. */
export const BUILT_IN = new Map([
  ["len", 1],
  ["zext", 2],
  ["sext", 2],
]);

/** What is being checked: a top-level declaration, the top level's statements, or a proc's. */
export type Region = "globals" | "main" | "proc";

export interface Local {
  readonly name: ast.Name;
  /** Absent if it has an error, which is then not reported again at each use. */
  readonly declaration: Declaration | undefined;
  /** A `goto` that gets here without passing the declaration. */
  skippedBy?: Span;
}

export function describeDeclaration(declaration: Declaration): string {
  switch (declaration.kind) {
    case "loopIndex":
      return "a loop index";
    case "parameter":
      return `a \`${declaration.type}\` parameter`;
    case "input":
    case "output":
      return `an ${declaration.kind}`;
    default:
      return `a ${declaration.kind}`;
  }
}

export function reportDuplicate(name: ast.Name, first: Span, { errors }: Context): void {
  errors.add(name.span, `\`${name.text}\` is already declared`, {
    notes: [{ message: "the first declaration is here", span: first }],
  });
}

export class Scope {
  readonly context: Context;
  readonly module: Module;
  private readonly region: Region;
  private readonly blocks: Map<string, Local>[] = [];
  /** The latest declaration of each name in a block that has ended. */
  private readonly ended = new Map<string, Local>();
  private readonly reportedUnknown = new Set<string>();
  private readonly spoilt = new Set<Declaration | undefined>();

  constructor(context: Context, module: Module, region: Region) {
    this.context = context;
    this.module = module;
    this.region = region;
  }

  enter(): void {
    this.blocks.push(new Map());
  }

  leave(): void {
    for (const [text, local] of this.blocks.pop()!) this.ended.set(text, local);
  }

  /** The name is visible from here to the offset `end`. */
  declare(name: ast.Name, declaration: Declaration | undefined, end: number): Local {
    const block = this.blocks[this.blocks.length - 1];
    const first = block.get(name.text);
    if (first) reportDuplicate(name, first.name.span, this.context);
    if (declaration) this.context.observer?.declared(declaration, { ...name.span, end });
    const local = { name, declaration };
    block.set(name.text, local);
    return local;
  }

  /** Gives undefined only where an error has been reported. */
  resolve(name: ast.Name): Declaration | undefined {
    const local = this.findLocal(name.text);
    const declaration = local ? this.useLocal(name, local) : this.resolveGlobal(name);
    if (declaration) this.context.observer?.used(name.span, declaration);
    return this.spoilt.has(declaration) ? undefined : declaration;
  }

  /** From here on, a use of this declaration counts as an error that has been reported. */
  spoil(declaration: Declaration): void {
    this.spoilt.add(declaration);
  }

  hasProc(text: string): boolean {
    return this.findProcs(text).length > 0;
  }

  resolveProc(name: ast.Name): Proc | undefined {
    const global = this.onlyOne(name, this.findProcs(name.text));
    if (global?.declaration?.kind === "proc") {
      this.context.observer?.used(name.span, global.declaration);
      return global.declaration;
    }
    if (this.hasProc(name.text)) return undefined;
    const other = this.findLocal(name.text) ?? this.findGlobals(name.text).at(0);
    if (other === undefined) this.reportUnknown(name, "proc");
    else {
      const what = other.declaration ? `${describeDeclaration(other.declaration)}, not a proc` : "not a proc";
      this.context.errors.add(name.span, `\`${name.text}\` is ${what}`, {
        hint: "an index goes in square brackets",
      });
    }
    return undefined;
  }

  private findLocal(text: string): Local | undefined {
    for (let depth = this.blocks.length - 1; depth >= 0; depth--) {
      const local = this.blocks[depth].get(text);
      if (local) return local;
    }
    return undefined;
  }

  private findGlobals(text: string): Global[] {
    const own = this.module.globalsByName.get(text);
    return own ? [own] : importedGlobals(this.module, text);
  }

  private findProcs(text: string): Global[] {
    const own = this.module.globalsByName.get(text);
    if (own?.keyword === "proc") return [own];
    return importedGlobals(this.module, text).filter(({ keyword }) => keyword === "proc");
  }

  private useLocal(name: ast.Name, { declaration, skippedBy }: Local): Declaration | undefined {
    if (skippedBy === undefined) return declaration;
    this.context.errors.add(
      name.span,
      `\`${name.text}\` has no value here when a \`goto\` skips its declaration`,
      {
        notes: [{ message: "this is the jump", span: skippedBy }],
        hint: "move the const above the `goto`",
      },
    );
    return undefined;
  }

  private resolveGlobal(name: ast.Name): Declaration | undefined {
    const found = this.findGlobals(name.text);
    if (found.length === 0) this.reportUnknown(name, "name");
    const global = this.onlyOne(name, found);
    if (global === undefined || isConstOrProc(global)) return global?.declaration;

    const { span } = global.syntax.name;
    const notes = [{ message: "it is declared here", span }];
    if (this.region === "proc") {
      const hint = "pass it as a parameter";
      this.context.errors.add(name.span, `a proc cannot see the top-level register \`${name.text}\``, {
        notes,
        hint,
      });
    } else if (this.region === "main" && global.keyword === "var" && name.span.start < span.start) {
      this.context.errors.add(name.span, `\`${name.text}\` is used before its declaration`, { notes });
    } else return global.declaration;
    return undefined;
  }

  private onlyOne(name: ast.Name, found: readonly Global[]): Global | undefined {
    if (found.length <= 1) return found.at(0);
    const paths = found.map(({ module }) => module.syntax.span.source.path);
    this.context.errors.add(
      name.span,
      `\`${name.text}\` is ambiguous: it comes from ${paths.join(" and from ")}`,
      {
        notes: found.map(({ syntax }) => ({ message: "it is declared here", span: syntax.name.span })),
        hint: "rename one of them, or declare your own, which wins",
      },
    );
    return undefined;
  }

  private reportUnknown(name: ast.Name, wanted: "name" | "proc"): void {
    const { errors } = this.context;
    if (this.reportedUnknown.has(name.text)) return;
    this.reportedUnknown.add(name.text);
    const message = `unknown ${wanted} \`${name.text}\``;
    const ended = wanted === "name" ? this.ended.get(name.text) : undefined;
    if (ended) {
      const notes = [{ message: "this declaration ends with its block", span: ended.name.span }];
      errors.add(name.span, message, { notes, hint: "declare it before that block" });
    } else if (errors.isFull) errors.add(name.span, message);
    else
      errors.add(name.span, message, {
        hint: adviseOnUnknown(name, wanted, this.visibleNames(wanted), this.context),
      });
  }

  private *visibleNames(wanted: "name" | "proc"): Iterable<string> {
    if (wanted === "proc") yield* BUILT_IN.keys();
    else for (const block of this.blocks.toReversed()) yield* block.keys();
    for (const module of [this.module, ...this.module.imports.values()]) {
      for (const [text, global] of module.globalsByName) {
        const isVisible =
          module === this.module ? isConstOrProc(global) || this.region !== "proc" : isExported(global);
        if (isVisible && (global.keyword === "proc") === (wanted === "proc")) yield text;
      }
    }
  }
}
