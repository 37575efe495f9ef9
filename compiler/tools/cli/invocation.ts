// One use of a command: its budget, the files that it has read, and where its results go.

import { fstatSync, type Stats } from "node:fs";
import type { Importer } from "../../../lang/analyse.js";
import { Budget, OutOfTime } from "../../../lang/limits/budget.js";
import { inputError, PgacError, type Diagnostic } from "../../../lang/diagnostics/diagnostic.js";
import { renderDiagnostic } from "../../../lang/diagnostics/render.js";
import type { SourceFile } from "../../../lang/diagnostics/source.js";
import { dialectOfPath } from "../../../runtime/pga/listing.js";
import { withControl } from "../../loops/control.js";
import { lower, type IrProgram } from "../../program/compile.js";
import { isCircuitFormat, loadProgram, type ProgramFile } from "../../operations/load.js";
import { languageOf, refuseUnusedDefines, type Subject, type SubjectOptions } from "../../program/subject.js";
import { fileImporter } from "../files.js";
import { readProgramFile } from "../program-files.js";
import { statOf } from "../paths.js";
import type { Reported, ReportedProgram } from "../report/report.js";
import { refuseOverwriting } from "./destination.js";
import { limitsOf, type CommonOptions } from "./options.js";
import { Progress } from "./progress.js";
import { saveFile, type Content } from "./save.js";
import { isLargeSequence, loadedSubject, onBothCores, type loadJob } from "./second-core.js";
import { isOutputClosed, STANDARD_ERROR, usesColour, writeError, writeOutput } from "./streams.js";

const progress = new Progress();

export function report(diagnostics: readonly Diagnostic[]): void {
  if (diagnostics.length === 0) return;
  progress.clear();
  const colour = usesColour(STANDARD_ERROR);
  writeError(diagnostics.map((diagnostic) => `${renderDiagnostic(diagnostic, { colour })}\n`).join("\n"));
}

export class Invocation {
  readonly budget: Budget;
  /** Every text that was read, imports too. */
  readonly sources: SourceFile[] = [];
  /** `run` sets this before it loads its program. */
  flatten: SubjectOptions["flatten"];
  private readonly options: CommonOptions;
  /** The programs that were read, by the path that was given. */
  private readonly files = new Map<string, ProgramFile>();
  private readonly loaded = new Map<string, Subject>();
  private readonly supplied = new Map<string, { file: ProgramFile; importer: Importer }>();
  private readonly inputs: (Stats | undefined)[] = [];

  /** `timeout` bounds all the work, reading included. */
  constructor(options: CommonOptions, timeout = options.timeout) {
    this.options = options;
    this.budget = this.newBudget(timeout);
  }

  newBudget(timeout: number | undefined): Budget {
    return new Budget({ timeout, limits: limitsOf(this.options), onProgress: progress.report });
  }

  /** Makes `file.path` stand for a program that is not on the disk, whose imports `importer` finds. */
  supply(file: ProgramFile, importer: Importer): void {
    this.supplied.set(file.path, { file, importer });
  }

  read(path: string): ProgramFile {
    return this.remember(path, this.supplied.get(path)?.file ?? readProgramFile(path, this.options.language));
  }

  private remember(path: string, file: ProgramFile): ProgramFile {
    this.inputs.push(path === "-" ? fstatSync(0) : statOf(path));
    this.files.set(path, file);
    if ("text" in file) this.sources.push(file);
    return file;
  }

  /** The IR of a source, which is not expanded. */
  lower(source: SourceFile): IrProgram {
    const { define: defines } = this.options;
    const ir = lower(source, { defines, importer: this.importerFor(source.path), budget: this.budget });
    refuseUnusedDefines(defines, [{ path: source.path, compiled: { ir } }]);
    return ir;
  }

  /**
   * Reads the large sequences among `paths` and extracts their threads, on both cores. `load` then finds them.
   * It is a loss for `congruent`, which needs no thread.
   */
  async loadAhead(paths: readonly string[], budgetOfEach = () => this.budget): Promise<void> {
    const large = [...new Set(paths)].filter(isLargeSequence);
    if (large.length < 2 || this.options.language !== undefined) return;
    const here = (path: string): void => {
      const budget = budgetOfEach();
      try {
        const subject = this.loadQuietly(path, budget);
        this.loaded.set(path, subject);
        subject.thread(budget);
      } catch (error) {
        // Whoever needs what failed meets the error again, and reports it in its turn.
        if (!(error instanceof PgacError || error instanceof OutOfTime)) throw error;
      }
    };
    await onBothCores<string, void, typeof loadJob>(large, here, {
      name: "load",
      input: (path) => {
        const { limits, secondsLeft } = budgetOfEach();
        // A worker starts late and cold, so of two threads this one extracts both sooner than it could wait for one.
        const extracts = large.length > 2;
        return { path, dialect: dialectOfPath(path)!, extracts, bounds: { limits, timeout: secondsLeft } };
      },
      result: (output, path) => {
        const { subject, source } = loadedSubject(path, output);
        this.remember(path, source);
        this.loaded.set(path, subject);
      },
    });
  }

  /** One program, whose consts need not take all the `-D` names. */
  loadQuietly(path: string, budget = this.budget): Subject {
    const { language, define: defines } = this.options;
    return (
      this.loaded.get(path) ??
      loadProgram(
        this.read(path),
        { language, defines, importer: this.importerFor(path), flatten: this.flatten },
        budget,
      )
    );
  }

  /** Reports the warnings of all the programs, or the errors of all. */
  load(...paths: string[]): Subject[] {
    if (paths.filter((path) => path === "-").length > 1)
      throw inputError("only one program can come from standard input");
    const errors: Diagnostic[] = [];
    const loaded = new Map<string, Subject>();
    for (const path of new Set(paths)) {
      try {
        loaded.set(path, this.loadQuietly(path));
      } catch (error) {
        if (!(error instanceof PgacError)) throw error;
        errors.push(...error.diagnostics);
      }
    }
    if (errors.length > 0) throw new PgacError(errors);
    refuseUnusedDefines(this.options.define, [...loaded.values()]);
    for (const { code } of loaded.values()) report(code.warnings);
    return withControl(
      paths.map((path) => loaded.get(path)!),
      this.options.control,
      this.budget,
    );
  }

  /** Writes the page about the programs at `paths`. There are no `subjects` if time ran out before they were loaded. */
  async writeReport(
    destination: string,
    about: Pick<Reported, "result" | "diff">,
    paths: readonly string[],
    subjects: readonly Subject[],
  ): Promise<void> {
    const { reportPage } = await import("../report/report.js");
    const [a, b] = paths.map((path, side) => this.shown(path, subjects.at(side)));
    const files = [...new Set([...this.sources, a.source, b.source])];
    this.write(destination, [
      reportPage({ ...about, programs: { a, b }, files, defines: this.options.define }),
    ]);
  }

  private shown(path: string, subject: Subject | undefined): ReportedProgram {
    const warnings = subject?.code.warnings ?? [];
    const file = this.files.get(path) ?? this.read(path);
    // A circuit's places are in the text that its reader makes of it, since it may be binary.
    if ("bytes" in file)
      return {
        source: subject?.code.placeOf(0)?.span.source ?? { path: file.path, text: "" },
        language: "pga",
        warnings,
      };
    const { language } = this.options;
    return {
      source: file,
      language: language === undefined || isCircuitFormat(language) ? languageOf(file) : language,
      warnings,
    };
  }

  /** Prints `value` under `--json`, and otherwise the text. */
  print(value: unknown, text: () => string): void {
    this.write(undefined, [`${this.options.json ? JSON.stringify(value) : text()}\n`]);
  }

  /** Text to a file or to standard output. Under `--json` the latter gets `{ output }` or `{ text }`. */
  emit(path: string | undefined, text: Iterable<string>): void {
    const toFile = path !== undefined && path !== "-";
    const pieces = this.timed(text);
    if (toFile || !this.options.json) this.write(path, pieces);
    if (this.options.json) this.print(toFile ? { output: path } : { text: [...pieces].join("") }, String);
  }

  /** Pieces are made as they are written, which takes seconds for a long sequence. */
  private *timed(text: Iterable<string>): Iterable<string> {
    this.budget.begin("writing the result");
    for (const piece of text) {
      this.budget.tick(piece.length);
      yield piece;
    }
  }

  /** No path, or `-`, is standard output. */
  write(path: string | undefined, content: Content): void {
    progress.clear();
    if (path !== undefined && path !== "-") {
      refuseOverwriting(path, this.inputs);
      return saveFile(path, content);
    }
    for (const piece of content) {
      if (isOutputClosed()) break;
      writeOutput(piece);
    }
  }

  private importerFor(path: string): Importer {
    return (specifier, from) => {
      const source = (this.supplied.get(path)?.importer ?? fileImporter)(specifier, from);
      if (source === undefined) return undefined;
      this.inputs.push(statOf(source.path));
      this.sources.push(source);
      return source;
    };
  }
}
