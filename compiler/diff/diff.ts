// `diff`: the edits that lead from one program to another, and what each of them keeps.

import { lineStarts, lineText, locate, type SourceFile } from "../../lang/diagnostics/source.js";
import { OutOfTime, type Budget } from "../../lang/limits/budget.js";
import { checkSubjects } from "../check/check.js";
import { describe } from "../edits/describe.js";
import { scriptBetween, type Script } from "../edits/script.js";
import { editedSpans } from "../edits/spans.js";
import { Trials } from "../edits/trials.js";
import { Version } from "../edits/version.js";
import type { Subject } from "../program/subject.js";
import { Pair, SIDES } from "../verdict/pair.js";
import type { Side } from "../verdict/result.js";
import { portPairing } from "../wording/ports.js";
import { judge, reaches, settled, UNSETTLED } from "./judge.js";
import { costOf, Replay, type Delegate, type Step } from "./replay.js";
import type { Cost, DiffResult, Edit, EditedLine, Judgement } from "./result.js";
import { editText, summaryText } from "./wording.js";

const NO_OUTPUTS =
  "there are no outputs, so no edit can change the results; for a module, compare a program that imports it";
const NO_COST: Cost = { steps: 0, registers: 0 };

/** When time runs out, the edits that are not settled are "unknown". */
export async function diffSubjects(
  a: Subject,
  b: Subject,
  budget: Budget,
  delegate?: Delegate,
): Promise<DiffResult> {
  const pair = new Pair(a, b);
  let script: Script | undefined;
  try {
    if (a.compiled && b.compiled) script = scriptBetween(a.compiled.origin, b.compiled.origin, budget);
    else for (const side of SIDES) pair[side].registerThread("`diff`", budget);
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    return unfinishedDiff(error);
  }
  if (script === undefined) return asOneEdit(pair, budget);
  const replay = new Replay(new Trials(script, new Version(a), new Version(b)), budget, delegate);
  await replay.run();
  const { whole, steps } = replay;
  // Equal texts can still differ, as when the two were loaded with other defines.
  if (steps.length === 0 && !reaches(whole, "sa") && !whole.undecided.includes("sa"))
    return asOneEdit(pair, budget);
  const ordered = steps.sort((x, y) => x.group[0].id - y.group[0].id);
  return resultOf(
    pair,
    whole,
    ordered.map((step) => editOf(pair, step, script)),
    budget,
  );
}

/** The result when time ran out before the edits were found. */
export function unfinishedDiff({ message }: OutOfTime): DiffResult {
  return { ...UNSETTLED, text: `undecided: ${message}; allow more with --timeout`, edits: [], notes: [] };
}

function resultOf({ a, b }: Pair, whole: Judgement, edits: Edit[], budget: Budget): DiffResult {
  const ports = new Version(a).hasShapeOf(new Version(b))
    ? portPairing(a.header.ports, b.header.ports)
    : undefined;
  const isOpen = [whole, ...edits].some(({ undecided }) => undecided.length > 0);
  const late =
    isOpen && Number.isFinite(budget.secondsLeft)
      ? ["to settle what is undecided, allow more time with --timeout"]
      : [];
  const idle = a.compiled && a.shape.outputs + b.shape.outputs === 0 ? [NO_OUTPUTS] : [];
  const notes = [...new Set([...a.caveats, ...b.caveats]), ...idle, ...late];
  return { ...whole, text: summaryText(whole, edits), ...(ports && { ports }), edits, notes };
}

function editOf(pair: Pair, { group, judgement, cost, parting }: Step, { changes }: Script): Edit {
  const lines = SIDES.flatMap((side) =>
    editedSpans(group, side, changes).map((span) => editedLine(side, span.source, locate(span).line)),
  );
  const isInMain = lines.some(({ side, file }) => file === pair[side].path);
  const [a, b] = SIDES.map((side) => {
    const file = (isInMain ? undefined : lines.find((line) => line.side === side)?.file) ?? pair[side].path;
    return {
      file,
      lines: lines.filter((line) => line.side === side && line.file === file).map(({ line }) => line),
    };
  });
  const reordered = judgement.keeps === "steps" && parting?.reordered;
  const what = describe(group, changes) + (reordered ? `, which reorders the uses of \`${reordered}\`` : "");
  return {
    ...worded(judgement, what, cost),
    files: { a: a.file, b: b.file },
    a: a.lines,
    b: b.lines,
    lines,
    ...(parting && { parting }),
  };
}

function editedLine(side: Side, source: SourceFile, line: number): EditedLine {
  return { side, file: source.path, line, text: lineText(source, line) };
}

function worded(
  judgement: Judgement,
  what: string,
  measured?: Cost,
): Judgement & Pick<Edit, "text" | "cost"> {
  // Paths that no input takes may have grown, and they cost nothing.
  const cost = reaches(judgement, "steps") ? NO_COST : measured;
  return { ...judgement, text: editText(judgement, what, cost), ...(cost && { cost }) };
}

async function asOneEdit(pair: Pair, budget: Budget): Promise<DiffResult> {
  const comparison = { pair, before: new Version(pair.a), after: new Version(pair.b) };
  const half = budget.portion(budget.secondsLeft / 2);
  const explanation = await checkSubjects(pair.a, pair.b, { relation: "sa", explain: true }, half);
  const { verdict, closeness, difference, reason } = explanation;
  let judgement = settled(UNSETTLED, "sa", verdict);
  let cost: Cost | undefined;
  try {
    cost = costOf(comparison, budget);
    const counterexample = closeness?.counterexample;
    if (closeness?.steps) judgement = settled(judgement, "steps", closeness.steps);
    if (closeness?.function === "equivalent") judgement = settled(judgement, "function", "equivalent");
    if (difference?.kind === "different-ports") judgement = { keeps: "nothing", undecided: [], reason };
    else if (counterexample && closeness.steps === "different")
      judgement = { keeps: "nothing", undecided: [], counterexample };
    else judgement = await judge(comparison, judgement, budget);
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
  }
  const [a, b] = SIDES.map((side) => allLines(pair[side]));
  const edit = {
    ...worded(judgement, "the whole program is rewritten", cost),
    files: { a: pair.a.path, b: pair.b.path },
    a,
    b,
    lines: [],
    explanation,
  };
  return resultOf(pair, judgement, [edit], budget);
}

/** An instruction sequence may have millions of lines, and lists none. */
function allLines({ compiled }: Subject): number[] {
  if (compiled === undefined) return [];
  const { source } = compiled.origin;
  const lines = Array.from(lineStarts(source), (_, index) => index + 1);
  return lines.filter((line) => lineText(source, line).trim() !== "");
}
