// A program of any notation, as the checker, the runner and the other tools see it.

import type { Importer } from "../../lang/analyse.js";
import type { Budget } from "../../lang/limits/budget.js";
import { inputError, type PgacError } from "../../lang/diagnostics/diagnostic.js";
import type { SourceFile, Span } from "../../lang/diagnostics/source.js";
import type { Netlist } from "../../runtime/circuits/netlist.js";
import type { Shape } from "../../runtime/function/sides.js";
import { counterFoci } from "../../runtime/loops/counter.js";
import { bitCount, type Header } from "../../runtime/pga/header.js";
import { dialectOfPath, type Listing, type Dialect } from "../../runtime/pga/listing.js";
import { instructionSpan, readPga } from "../../runtime/pga/read.js";
import { isFiniteSequence } from "../../runtime/pga/sequence.js";
import { behaviourOf } from "../../runtime/services/behaviour.js";
import {
  registerCounts,
  whyNotRegisterActions,
  whyNotRegisterThread,
  type Objection,
} from "../../runtime/threads/registers.js";
import type { Thread } from "../../runtime/threads/thread.js";
import { findUnwrittenReads } from "../flat/unwritten.js";
import { lower, project, projectFlat, type FlatCode, type IrProgram } from "./compile.js";
import type { Code } from "../../runtime/pga/code.js";

export type Language = "alg" | Dialect;

export interface SubjectOptions {
  /** The default comes from the path's extension, or else from the text. */
  readonly language?: Language;
  readonly defines?: ReadonlyMap<string, number>;
  readonly importer?: Importer;
  /** In place of φ′, for a program that is loaded only to be run. */
  readonly flatten?: (ir: IrProgram, budget: Budget) => FlatCode;
}

/** What only a source program has. */
export interface Compiled {
  readonly ir: IrProgram;
  readonly flat: FlatCode;
  /** What it was compiled from. The importer gives the files as they were then, and reads nothing. */
  readonly origin: {
    readonly source: SourceFile;
    readonly importer: Importer;
    readonly defines?: ReadonlyMap<string, number>;
  };
}

export class Subject {
  readonly path: string;
  /** For a source program this is φ′, whose thread is |φ| / S. */
  readonly code: Code;
  readonly compiled: Compiled | undefined;
  /** The program as it was written, if `code` is its projection from a higher notation. */
  readonly listing: Listing | undefined;
  private readonly notes: readonly string[];
  private knownThread: Thread | undefined;
  private knownShape: Shape | undefined;

  constructor(
    path: string,
    code: Code,
    known: { compiled?: Compiled; listing?: Listing; thread?: Thread; notes?: readonly string[] } = {},
  ) {
    this.path = path;
    this.code = code;
    this.compiled = known.compiled;
    this.listing = known.listing;
    this.notes = known.notes ?? [];
    this.knownThread = known.thread;
  }

  withNotes(notes: readonly string[]): Subject {
    const { path, code, compiled, listing, knownThread: thread } = this;
    return new Subject(path, code, { compiled, listing, thread, notes });
  }

  get header(): Header {
    return this.code.header;
  }

  /** A circuit's gates. Questions about the function start from these, and so need no thread. */
  get netlist(): Netlist | undefined {
    return (this.code as Code & { readonly netlist?: Netlist }).netlist;
  }

  /** Whether the projection is a finite sequence that needs no service. */
  get isFlat(): boolean {
    return this.header.services.length === 0 && isFiniteSequence(this.code.sequence);
  }

  /** The numbers of input and output bits, unless the program declares none. */
  get declaredShape(): Shape | undefined {
    const { ports } = this.header;
    return ports && { inputs: bitCount(ports.inputs), outputs: bitCount(ports.outputs) };
  }

  get shape(): Shape {
    return (this.knownShape ??= this.declaredShape ?? registerCounts(this.code.sequence));
  }

  /** What a reader of any verdict on this program should know. */
  get caveats(): string[] {
    const bound = this.header.cuttingStackBound;
    if (bound === undefined) return [...this.notes];
    return [
      `in ${this.path} the stack bound of ${bound} cuts a path short, and that path ends in inaction`,
      ...this.notes,
    ];
  }

  /** True only if no path reads an auxiliary register before writing it, so that the program computes a function. */
  readsOnlyWritten(budget: Budget): boolean {
    let isClean = true;
    return this.isFlat && findUnwrittenReads(this.code.sequence, budget, () => (isClean = false)) && isClean;
  }

  /** φ(P), with its loops and calls. A sequence is its own φ. */
  phi(budget: Budget): Code {
    return this.compiled ? project(this.compiled.ir, budget, this.compiled.flat) : this.code;
  }

  thread(budget: Budget): Thread {
    const { code, header } = this;
    const spanOf = (origin: number): Span | undefined => code.placeOf(origin)?.span;
    return (this.knownThread ??= behaviourOf(code.sequence, header, budget, spanOf));
  }

  /** The thread, if it is finite and over the registers. `need` completes "… needs a finite thread". */
  registerThread(need: string, budget: Budget): Thread {
    const thread = this.thread(budget);
    const objection = this.compiled ? undefined : whyNotRegisterThread(thread);
    if (objection === undefined) return thread;
    const requirement = `${need} needs a finite thread over the registers`;
    if (whyNotRegisterActions(thread)) throw this.refusal(objection, requirement);
    const counter = counterFoci(thread, budget);
    const hint = counter?.length
      ? `a counter steers the loop: --control ${counter.join(",")} hides it, which leaves a finite thread`
      : "`run`, `check`, `info` and `export` take programs that loop";
    throw this.refusal(objection, requirement, hint);
  }

  /** As `registerThread`, for work that also takes an infinite thread. */
  threadOverRegisters(need: string, budget: Budget): Thread {
    const thread = this.thread(budget);
    const objection = this.compiled ? undefined : whyNotRegisterActions(thread);
    if (objection === undefined) return thread;
    throw this.refusal(objection, `${need} needs a thread over the registers`);
  }

  refusal(
    { message, origin }: Objection,
    requirement: string,
    hint = "`thread`, `normalize` and `check --relation b` take any instruction sequence",
  ): PgacError {
    const span = this.code.placeOf(origin)?.span;
    return inputError(span ? message : `${this.path}: ${message}`, {
      span,
      notes: [{ message: requirement }],
      hint,
    });
  }
}

export function loadSubject(source: SourceFile, options: SubjectOptions, budget: Budget): Subject {
  const language = options.language ?? languageOf(source);
  if (language !== "alg") return sequenceSubject(source, readPga(source, budget, language));
  const { defines } = options;
  const imported = new Map<string, SourceFile | undefined>();
  const keyOf = (specifier: string, from: SourceFile): string => `${from.path}\0${specifier}`;
  const recording: Importer = (specifier, from) => {
    const module = options.importer?.(specifier, from);
    imported.set(keyOf(specifier, from), module);
    return module;
  };
  const ir = lower(source, { defines, importer: recording, budget });
  const importer: Importer = (specifier, from) => imported.get(keyOf(specifier, from));
  const code = (options.flatten ?? projectFlat)(ir, budget);
  return new Subject(source.path, code, {
    compiled: { ir, flat: code, origin: { source, importer, defines } },
  });
}

/** `thread` is its behaviour, if that is known already. */
export function sequenceSubject(
  source: SourceFile,
  { listing, ...read }: ReturnType<typeof readPga>,
  thread?: Thread,
): Subject {
  const code: Code = {
    ...read,
    placeOf: (origin) => ({ span: instructionSpan(source, origin), trail: [] }),
    variableOf: () => undefined,
  };
  return new Subject(source.path, code, { listing, thread });
}

const COMMENTS = /\/\/[^\r\n]*/g;
/** No instruction sequence has a block of statements, `=`, `"` or `/*`, or two words side by side. */
const SIGN_OF_SOURCE =
  /[="]|(?<![\^\s])\s*\{(?!\s*[;*])|\/\*|(?:^|;)\s*(?:(?:input|output|var|stack)\s+[\p{L}\d_]|(?:halt|abort)\s*;)/u;

export function languageOf({ path, text }: SourceFile): Language {
  if (/\.alg(\.gz)?$/i.test(path)) return "alg";
  const dialect = dialectOfPath(path.replace(/\.gz$/i, ""));
  if (dialect !== undefined) return dialect;
  if (text.startsWith("//! pgac format")) return "pga";
  return SIGN_OF_SOURCE.test(text.replace(COMMENTS, "")) ? "alg" : "pga";
}

/** A misspelt name would otherwise leave the default in force without a word. */
export function refuseUnusedDefines(
  defines: ReadonlyMap<string, number> | undefined,
  subjects: readonly { readonly path: string; readonly compiled?: Pick<Compiled, "ir"> }[],
): void {
  for (const name of defines?.keys() ?? []) {
    if (subjects.some(({ compiled }) => compiled?.ir.matchedDefines.has(name))) continue;
    const where = subjects.length <= 2 ? subjects.map(({ path }) => path).join(" or ") : "these files";
    throw inputError(`there is no top-level \`const ${name}\` to override in ${where}`, {
      hint: subjects.some(({ compiled }) => compiled)
        ? undefined
        : "an instruction sequence has no consts, so give the value when you compile its source",
    });
  }
}
