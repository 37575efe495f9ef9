// What an editor asks of a source: what each name means, and which names are visible where.
// Errors do not stop it, since a text that is being typed seldom parses.

import type { Declaration, Label } from "./checked.js";
import { ErrorList } from "./diagnostics/errors.js";
import type { SourceFile, Span } from "./diagnostics/source.js";
import type { AnalyseOptions, Observer } from "./semantics/context.js";
import { isConstOrProc, isExported, loadModules, type Module } from "./semantics/modules.js";
import { checkProgram } from "./semantics/program.js";

export type Meaning = Declaration | Label;

/** A meaning, and the text where its name stands or is visible. */
export interface Mention {
  readonly span: Span;
  readonly meaning: Meaning;
}

export class Survey {
  private readonly main: Module;
  private readonly mentions: Mention[] = [];
  private readonly scopes: Mention[] = [];

  /** Throws only when a limit or the time is passed. */
  constructor(source: SourceFile, options: AnalyseOptions) {
    const observer: Observer = {
      declared: (meaning, span) => {
        if (span.source !== source) return;
        this.scopes.push({ span, meaning });
        this.mentions.push({ span: meaning.span, meaning });
      },
      used: (span, meaning) => {
        if (span.source === source) this.mentions.push({ span, meaning });
      },
    };
    const context = { ...options, errors: new ErrorList(), observer };
    const modules = loadModules(source, context);
    checkProgram(modules, context);
    this.main = modules[modules.length - 1];
    for (const { declaration } of this.main.globals) {
      if (declaration) observer.used(declaration.span, declaration);
    }
  }

  mentionAt(offset: number): Mention | undefined {
    return this.mentions.find(({ span }) => touches(span, offset));
  }

  /** The module named by the import path at `offset`. */
  importAt(offset: number): SourceFile | undefined {
    const found = [...this.main.imports].find(([{ specifierSpan }]) => touches(specifierSpan, offset));
    return found?.[1].syntax.span.source;
  }

  labelsAt(offset: number): Meaning[] {
    return this.localsAt(offset).filter(({ kind }) => kind === "label");
  }

  /** One meaning for each name: the one that would win. */
  namesAt(offset: number): Meaning[] {
    const { main } = this;
    const inProc = this.procAt(offset) !== undefined;
    const imported = [...main.imports.values()].flatMap(({ globals }) => globals.filter(isExported));
    const own = main.globals.filter(
      (global) =>
        isConstOrProc(global) || (!inProc && (global.keyword !== "var" || global.syntax.span.start < offset)),
    );
    const meanings = [
      ...[...imported, ...own].flatMap(({ declaration }) => declaration ?? []),
      ...this.localsAt(offset).filter(({ kind }) => kind !== "label"),
    ];
    return [...new Map(meanings.map((meaning) => [meaning.name, meaning])).values()];
  }

  /** The labels of the top level surround the procs too, but cannot be reached from them. */
  private localsAt(offset: number): Meaning[] {
    const proc = this.procAt(offset);
    const visible = this.scopes.filter(({ span }) => encloses(span, offset));
    return visible.map(({ meaning }) => meaning).filter(({ span }) => !proc || touches(proc, span.start));
  }

  private procAt(offset: number): Span | undefined {
    return this.main.syntax.statements.find(({ kind, span }) => kind === "proc" && encloses(span, offset))
      ?.span;
  }
}

function touches({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset <= end;
}

/** A block that is not closed yet reaches to the very end of the text. */
function encloses(span: Span, offset: number): boolean {
  return touches(span, offset) && (offset < span.end || span.source.text[offset - 1] !== "}");
}
