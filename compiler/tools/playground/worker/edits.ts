// The result of `diff` as a list, and as marks for the two margins.

import { lineStarts, type SourceFile } from "../../../../lang/diagnostics/source.js";
import type { DiffResult } from "../../../diff/result.js";
import type { Side } from "../../../verdict/result.js";
import { editList, markedLines } from "../../report/edits.js";
import { markup, prose } from "../../report/markup.js";
import { NO_EDITS, type Both, type EditMark, type Edits } from "../protocol.js";
import { placeButton } from "./programs.js";

export function editsOf(diff: DiffResult, sources: Both<SourceFile>): Edits {
  // Where the whole program is one edit, the verdict has said it all.
  if (diff.edits.every(({ explanation }) => explanation)) return NO_EDITS;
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
    html: markup`<h3>${prose(diff.text)}</h3>${list}`.html,
    marks: { a: marksOf("a"), b: marksOf("b") },
  };
}
