// The edits between two sources, as a list, and as marks for the two margins.

import { PgacError } from "../../../../lang/diagnostics/diagnostic.js";
import { lineStarts, type SourceFile } from "../../../../lang/diagnostics/source.js";
import { OutOfTime, type Budget } from "../../../../lang/limits/budget.js";
import { diffSubjects } from "../../../diff/diff.js";
import type { DiffResult } from "../../../diff/result.js";
import { scriptBetween } from "../../../edits/script.js";
import type { Side } from "../../../verdict/result.js";
import { editList, markedLines } from "../../report/edits.js";
import { markup, prose } from "../../report/markup.js";
import { NO_EDITS, type Both, type EditMark, type Edits } from "../protocol.js";
import { browserNote, placeButton, subjectOf } from "./programs.js";

/** None where the whole program would be one edit, since the verdict has then said it all. */
export async function editsBetween(sources: Both<SourceFile>, budget: Budget): Promise<Edits> {
  try {
    const [a, b] = [subjectOf(sources.a, budget), subjectOf(sources.b, budget)];
    if (!a.compiled || !b.compiled || !scriptBetween(a.compiled.origin, b.compiled.origin, budget))
      return NO_EDITS;
    const diff = await diffSubjects(a, b, budget);
    return diff.edits.every(({ explanation }) => explanation) ? NO_EDITS : editsOf(diff, sources);
  } catch (error) {
    if (error instanceof OutOfTime || error instanceof PgacError) return NO_EDITS;
    throw error;
  }
}

function editsOf(diff: DiffResult, sources: Both<SourceFile>): Edits {
  const list = editList(diff, ({ side, file, line, text }, label) => {
    if (file !== sources[side].path) return label;
    const start = lineStarts(sources[side])[line - 1];
    return placeButton(side, { start, end: start + text.length }, label);
  });
  const marksOf = (side: Side): EditMark[] =>
    markedLines(diff, side)
      .filter(({ file }) => file === sources[side].path)
      .map(({ line, badge }) => ({ line, badge }));
  return {
    html: markup`<h3>${prose(diff.text)}</h3>${list}<dl class="facts">${browserNote(diff.notes)}</dl>`.html,
    marks: { a: marksOf("a"), b: marksOf("b") },
  };
}
