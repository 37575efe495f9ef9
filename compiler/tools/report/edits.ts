// A result of `diff` as HTML, and the lines that it marks. The report and the playground both show it.

import type { DiffResult, Edit, EditedLine } from "../../diff/result.js";
import type { Side } from "../../verdict/result.js";
import { counted } from "../../wording/names.js";
import { exampleTable } from "./explanation.js";
import { badgeLabel, badgeTitle, type Badge } from "./keeps.js";
import { markup, prose, type Content, type Markup } from "./markup.js";

/** Makes `label` lead to a line, if the page shows that. */
export type LineLink = (line: EditedLine, label: Content) => Content;

export interface MarkedLine extends EditedLine {
  readonly badge: Badge;
}

/** An inverted variable is one edit on many lines. */
const MOST_RUNS = 6;

export function markedLines({ edits }: DiffResult, side: Side): MarkedLine[] {
  return edits.flatMap((edit, index) => {
    const badge = badgeOf(edit, index);
    return edit.lines.filter((line) => line.side === side).map((line) => ({ ...line, badge }));
  });
}

export function editList({ edits }: DiffResult, link: LineLink): Content {
  const items = edits.map((edit, index) => {
    const [before, after] = (["a", "b"] as const).map((side) => linesOf(edit, side, link));
    const places =
      before && after
        ? [before, " → ", after]
        : before
          ? ["removed at ", before]
          : after && ["added at ", after];
    const example =
      edit.counterexample &&
      !edit.explanation?.closeness?.counterexample &&
      exampleTable(edit.counterexample, ["without it", "with it"]);
    return markup`<li id="edit-${index + 1}">${badgeMarkup(badgeOf(edit, index))}<div><p>${prose(edit.text)}</p>
<p class="lines">${places}</p>${example}</div></li>`;
  });
  return items.length > 0 && markup`<ol class="edits">${items}</ol>`;
}

export function badgeMarkup(badge: Badge): Markup {
  const title = badgeTitle(badge);
  return markup`<span class="badge keeps-${badge.keeps}" role="img" title="${title}" aria-label="${title}">${badgeLabel(badge)}</span>`;
}

function badgeOf({ keeps, text }: Edit, index: number): Badge {
  return { number: index + 1, keeps, text };
}

/** Such as "old.alg:3-5, 9". False if the edit has no line on this side. */
function linesOf({ lines }: Edit, side: Side, link: LineLink): Content {
  const runs: { first: EditedLine; last: number }[] = [];
  for (const line of lines.filter((each) => each.side === side)) {
    const run = runs.at(-1);
    if (run?.first.file === line.file && run.last + 1 === line.line) run.last++;
    else runs.push({ first: line, last: line.line });
  }
  const shown = runs.slice(0, MOST_RUNS).map(({ first, last }, index) => {
    const file = index > 0 && runs[index - 1].first.file === first.file ? "" : `${first.file}:`;
    return [index > 0 && ", ", link(first, `${file}${first.line}${last > first.line ? `-${last}` : ""}`)];
  });
  const more = runs.length - MOST_RUNS;
  return runs.length > 0 && [shown, more > 0 && ` and ${counted(more, "more place")}`];
}
