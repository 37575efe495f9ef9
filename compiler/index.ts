// The package `pgac`. Bad input throws a `PgacError`. No function here touches a file: see `pgac/files`.

import type { Importer } from "../lang/analyse.js";
import { Budget, type BudgetOptions } from "../lang/limits/budget.js";
import { inputError } from "../lang/diagnostics/diagnostic.js";
import { wrapThread, type Thread } from "../runtime/opaque.js";
import { LADDER, type Dialect } from "../runtime/pga/listing.js";
import { diffSubjects } from "./diff/diff.js";
import type { DiffResult } from "./diff/result.js";
import { withControl } from "./loops/control.js";
import { checkedRelation, checkSubjects } from "./check/check.js";
import type { CheckResult, Relation } from "./verdict/result.js";
import { classifySubjects, type Classification } from "./operations/classify.js";
import { exportSubject, ladderText, pgaText, sourceText } from "./operations/convert.js";
import { loadProgram, type Format } from "./operations/load.js";
import { programOf, subjectOf, type Program } from "./program/program.js";
import { describeSubject, verifySubject, type Info, type Verification } from "./operations/inspect.js";
import { subjectIn, type Notation } from "./notations/notation.js";
import { flattenForRun, runSubject, type Inputs, type RunResult, type Step } from "./operations/run.js";
import { refuseUnusedDefines, type Subject, type SubjectOptions } from "./program/subject.js";

export { OutOfTime } from "../lang/limits/budget.js";
export { PgacError, type Diagnostic } from "../lang/diagnostics/diagnostic.js";
export { LimitError } from "../lang/limits/limits.js";
export { renderDiagnostic } from "../lang/diagnostics/render.js";
export { renderDiff } from "./diff/render.js";
export type { DiffResult, Edit, Keeps } from "./diff/result.js";
export { renderResult } from "./verdict/render.js";
export type { CheckResult, Relation, Verdict } from "./verdict/result.js";
export {
  algNotation,
  backwardJumpNotation,
  pglbNotation,
  pglcNotation,
  pgldgNotation,
  pgldNotation,
  pglecNotation,
  pglecwNotation,
  pgleNotation,
  plainNotation,
} from "./notations/notation.js";
export type { Classification, Importer, Info, Inputs, Notation, Program, RunResult, Step, Verification };

/** `timeout` is in seconds. Past it a verdict is "undecided", and other work throws `OutOfTime`. */
export type Bounds = Pick<BudgetOptions, "timeout" | "limits">;

export interface LoadOptions extends Bounds {
  /** Names the text in messages. Its extension gives the language, and without one the text does. */
  readonly path?: string;
  readonly language?: Format;
  /** Values for top-level consts, as `-D` gives them. */
  readonly defines?: Readonly<Record<string, number>>;
  /** Finds the modules that are not in the standard library. */
  readonly importer?: Importer;
}

export interface CheckOptions extends Bounds {
  /** The default is "sa". */
  readonly relation?: Relation;
  /** Registers such as "aux:7" that count as part of S, in each program whose thread is infinite. */
  readonly control?: readonly string[];
}

/** Reads a source, an instruction sequence or a circuit. Binary AIGER needs bytes, and the rest may be text. */
export function load(text: string | Uint8Array, options: LoadOptions = {}): Program {
  return programOf(loadText(text, options, new Budget(options)));
}

function loadText(
  text: string | Uint8Array,
  options: LoadOptions,
  budget: Budget,
  flatten?: SubjectOptions["flatten"],
): Subject {
  if (typeof text !== "string" && !(text instanceof Uint8Array))
    throw inputError("expected the text of a program");
  const { path = "<text>", language, importer } = options;
  const defines = new Map(Object.entries(options.defines ?? {}));
  for (const [name, value] of defines) {
    if (!Number.isSafeInteger(value) || value < 0)
      throw inputError(`the value of \`${name}\` must be a natural number below 2^53`);
  }
  const file = typeof text === "string" ? { path, text } : { path, bytes: new Uint8Array(text) };
  const subject = loadProgram(file, { language, defines, importer, flatten }, budget);
  refuseUnusedDefines(defines, [subject]);
  return subject;
}

/** A program of any notation, which `check` can hold against one of any other. */
export function programIn<P>(notation: Notation<P>, program: P, bounds?: Bounds): Program {
  return programOf(subjectIn(notation, program, new Budget(bounds)));
}

/** The `.pga` text of φ(P), or with `flat` of φ′(P). With `to` it is the projection to that lower notation. */
export function compile(
  program: Program,
  options: Bounds & { readonly flat?: boolean; readonly to?: Dialect } = {},
): string {
  const [subject, budget, { flat, to }] = [subjectOf(program), new Budget(options), options];
  if (to === undefined) return [...pgaText(subject, flat === true, budget)].join("");
  if (flat || !LADDER.includes(to))
    throw inputError(`\`to\` must be one of ${LADDER.join(", ")}, and cannot go with \`flat\``);
  return [...ladderText(subject, to, budget)].join("");
}

/** Source text with exactly the program's behaviour. */
export function decompile(program: Program, bounds?: Bounds): string {
  return sourceText(subjectOf(program), new Budget(bounds));
}

/** |φ(P)| / S, for the functions of `pgac/algebra`. */
export function behaviour(program: Program, bounds?: Bounds): Thread {
  return wrapThread(subjectOf(program).thread(new Budget(bounds)));
}

/**
 * `onStep` hears each action in turn: the tracking use. Given text, it loads that for this run alone, and so takes a
 * source with too many paths for `load`.
 */
export function run(
  program: Program | string,
  inputs: Inputs = {},
  options: LoadOptions & { readonly onStep?: (step: Step) => void } = {},
): RunResult {
  const [budget, { onStep }] = [new Budget(options), options];
  const subject =
    typeof program === "string"
      ? loadText(program, options, budget, flattenForRun(inputs, onStep !== undefined))
      : subjectOf(program);
  return runSubject(subject, inputs, budget, onStep);
}

export async function check(a: Program, b: Program, options: CheckOptions = {}): Promise<CheckResult> {
  const question = { relation: checkedRelation(options.relation ?? "sa"), explain: true };
  const budget = new Budget(options);
  const [first, second] = withControl([a, b].map(subjectOf), options.control, budget);
  return checkSubjects(first, second, question, budget);
}

/** What each edit from `a` to `b` keeps. Past the timeout, the edits that are not settled are "unknown". */
export async function diff(a: Program, b: Program, bounds?: Bounds): Promise<DiffResult> {
  return diffSubjects(subjectOf(a), subjectOf(b), new Budget(bounds));
}

/** The timeout is for each comparison. */
export async function classify(
  programs: readonly Program[],
  options: CheckOptions = {},
): Promise<Classification> {
  const relation = checkedRelation(options.relation ?? "sa");
  return classifySubjects(
    withControl(programs.map(subjectOf), options.control, new Budget(options)),
    relation,
    () => new Budget(options),
  );
}

export function verify(program: Program, bounds?: Bounds): Verification {
  return verifySubject(subjectOf(program), new Budget(bounds));
}

/** The timeout is for the two questions about the function, which are "unknown" past it. */
export async function info(program: Program, { timeout = Infinity, limits }: Bounds = {}): Promise<Info> {
  return describeSubject(subjectOf(program), new Budget({ limits }), timeout);
}

/** Binary AIGER or DIMACS. It is "undecided" if it could not be settled that the program computes a function. */
export async function exportCircuit(
  program: Program,
  options: Bounds & { readonly to: "aiger" | "dimacs"; readonly partial?: boolean },
): ReturnType<typeof exportSubject> {
  const { to: format, partial } = options;
  if (format !== "aiger" && format !== "dimacs") throw inputError('`to` must be "aiger" or "dimacs"');
  return exportSubject(subjectOf(program), { format, partial }, new Budget(options));
}
