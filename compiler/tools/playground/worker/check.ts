// Compiles both programs and checks them. Each finding is sent as soon as it is known.

import { Budget, OutOfTime } from "../../../../lang/limits/budget.js";
import type { Diagnostic } from "../../../../lang/diagnostics/diagnostic.js";
import { formatLocation, type SourceFile } from "../../../../lang/diagnostics/source.js";
import { checkSubjects, threadUnder } from "../../../check/check.js";
import { withControl } from "../../../loops/control.js";
import { SIDES } from "../../../verdict/pair.js";
import { headlineOf } from "../../../verdict/render.js";
import type { CheckResult, Relation, Side } from "../../../verdict/result.js";
import { undecidedAnswer } from "../../../check/undecided.js";
import { formatOf } from "../../../operations/load.js";
import { siteOf } from "../../../wording/names.js";
import { diagnosticFact, explanationOf } from "../../report/explanation.js";
import { markup, type Content } from "../../report/markup.js";
import {
  NO_EDITS,
  type Both,
  type CheckNews,
  type Outcome,
  type Problem,
  type Remark,
  type Work,
} from "../protocol.js";
import { editsBetween } from "./edits.js";
import { partnersOf } from "./partners.js";
import {
  browserNote,
  diagnosticsOf,
  placeButton,
  SECONDS,
  sourceOf,
  stretchOf,
  subjectOf,
} from "./programs.js";

const MOST_DIAGNOSTICS = 50;

export async function checkWork(work: Work, tell: (news: CheckNews) => void): Promise<void> {
  const { relation, control } = work;
  let lastPhase = "";
  const newBudget = (): Budget =>
    new Budget({
      timeout: SECONDS,
      onProgress: (phase) => {
        if (phase !== lastPhase) tell({ kind: "phase", phase: (lastPhase = phase) });
      },
    });
  const budget = newBudget();
  const sources = { a: sourceOf("a", work.a), b: sourceOf("b", work.b) };
  for (const side of SIDES) tell({ kind: "language", side, language: formatOf(sources[side]) });
  const found: Diagnostic[] = [];
  let result: CheckResult | undefined;
  try {
    for (const side of SIDES) {
      // Control registers may yet make an infinite thread finite.
      const diagnostics = diagnose(sources[side], control ? undefined : relation, budget).slice(
        0,
        MOST_DIAGNOSTICS,
      );
      tell({ kind: "problems", side, problems: diagnostics.map((each) => problemOf(each, sources[side])) });
      found.push(...diagnostics);
    }
    if (found.every(({ severity }) => severity !== "error")) {
      const subjects = SIDES.map((side) => subjectOf(sources[side], budget));
      const [a, b] = withControl(subjects, control?.match(/[^,\s]+/g) ?? undefined, budget);
      result = await checkSubjects(a, b, { relation, explain: true }, budget);
    }
  } catch (error) {
    if (error instanceof OutOfTime) result = { relation, ...undecidedAnswer(error), notes: [] };
    else found.push(...diagnosticsOf(error));
  }
  tell({ kind: "outcome", outcome: outcomeOf(result, found, sources) });
  if (result?.verdict === "equivalent") tell({ kind: "partners", partners: partnersOf(result, sources) });
  tell({ kind: "edits", edits: result ? await editsBetween(sources, newBudget()) : NO_EDITS });
}

function diagnose(source: SourceFile, relation: Relation | undefined, budget: Budget): readonly Diagnostic[] {
  try {
    const subject = subjectOf(source, budget);
    if (relation && relation !== "congruent") threadUnder(relation, subject, budget);
    return subject.code.warnings;
  } catch (error) {
    if (error instanceof OutOfTime) throw error;
    return diagnosticsOf(error);
  }
}

/** One that has no place in the editor's text is shown at its start. */
function problemOf({ severity, message, span, notes = [], hint }: Diagnostic, source: SourceFile): Problem {
  const spans = [span, ...notes.map((note) => note.span)];
  const here = spans.find((each) => each?.source.path === source.path);
  const { start, end } = here ? stretchOf(siteOf(here), source) : { start: 0, end: 0 };
  return { severity, start, end, message: hint === undefined ? message : `${message}\nhint: ${hint}` };
}

function outcomeOf(
  result: CheckResult | undefined,
  diagnostics: readonly Diagnostic[],
  sources: Both<SourceFile>,
): Outcome {
  const sorted = diagnostics.toSorted(
    (x, y) => Number(y.severity === "error") - Number(x.severity === "error"),
  );
  const facts = sorted.map((diagnostic) =>
    diagnosticFact(diagnostic, (site, span) => {
      const side =
        SIDES.find((each) => sources[each] === span.source) ??
        SIDES.find((each) => sources[each].path === site.file);
      return side
        ? placeButton(side, stretchOf(site, sources[side]), formatLocation(site))
        : formatLocation(site);
    }),
  );
  const note = browserNote([result?.reason, ...diagnostics.map(({ hint }) => hint)]);
  const errors = diagnostics.filter(({ severity }) => severity === "error").length;
  return {
    verdict: result?.verdict ?? "failed",
    headline: result ? headlineOf(result) : `no verdict: there ${errors > 1 ? "are errors" : "is an error"}`,
    html: markup`${result && explanation(result, sources)}<dl class="facts">${facts}${note}</dl>`.html,
    remarks: { a: remarksOf(result, "a", sources.a), b: remarksOf(result, "b", sources.b) },
  };
}

function explanation(result: CheckResult, sources: Both<SourceFile>): Content {
  return explanationOf(result, {
    paths: [sources.a.path, sources.b.path],
    link: (side, site, label) =>
      site.file === sources[side].path ? placeButton(side, stretchOf(site, sources[side]), label) : label,
    pair: ({ text }, row) => markup`<button class="pair" data-row="${row}">${text}</button>`,
  });
}

function remarksOf(result: CheckResult | undefined, side: Side, source: SourceFile): Remark[] {
  return (result?.difference?.places ?? [])
    .filter((place) => place.side === side && place.file === source.path)
    .map((place, index) => ({ ...stretchOf(place, source), message: place.message, isFirst: index === 0 }));
}
