// A result of `diff` as text for a terminal.

import { printable } from "../../lang/diagnostics/render.js";
import { gather } from "../edits/sets.js";
import { SIDES } from "../verdict/pair.js";
import { counterexampleLines, renderResult } from "../verdict/render.js";
import type { Side } from "../verdict/result.js";
import { counted } from "../wording/names.js";
import type { DiffResult, Edit } from "./result.js";

const MOST_LINES = 8;
const MOST_RANGES = 6;
const WIDEST_LINE = 160;

/** Without a final line break. `paths` name the two programs in a counterexample. */
export function renderDiff(
  result: DiffResult,
  paths: readonly [string, string] = ["first", "second"],
): string {
  const { text, ports, edits, counterexample, notes } = result;
  const isWhole = edits.some(({ explanation }) => explanation);
  const lines = [text, ...(ports && !isWhole ? [ports] : [])];
  let standsApart = true;
  for (const edit of edits) {
    const details = detailsOf(edit, paths);
    if (standsApart || details.length > 0) lines.push("");
    lines.push(`${placeText(edit, "a")} → ${placeText(edit, "b")}  ${edit.text}`, ...details);
    standsApart = details.length > 0;
  }
  if (counterexample && !edits.some((edit) => edit.counterexample))
    lines.push("", ...counterexampleLines(counterexample, paths));
  const said = edits.flatMap(({ explanation }) => explanation?.notes ?? []);
  for (const note of notes) if (!said.includes(note)) lines.push(`note: ${note}`);
  return lines.map(printable).join("\n");
}

/** `new.alg:3,7-9 lib.alg:2` */
function placeText({ files, lines }: Edit, side: Side): string {
  const own = lines.filter((line) => line.side === side);
  const places = gather(own, ({ file }) => [file]).map((inFile) => {
    const runs = gather(inFile.entries(), ([index, { line }]) => [line - index]);
    const ranges = runs.map((run) => [...new Set([run[0][1].line, run.at(-1)![1].line])].join("-"));
    return `${inFile[0].file}:${(ranges.length > MOST_RANGES ? [...ranges.slice(0, MOST_RANGES), "…"] : ranges).join()}`;
  });
  return places.join(" ") || files[side];
}

function detailsOf(edit: Edit, paths: readonly [string, string]): string[] {
  const { keeps, explanation, counterexample, reason, parting } = edit;
  if (explanation) {
    // What `diff` went on to prove takes the place of "how close".
    const shown = { ...explanation, closeness: undefined, counterexample };
    const why = reason === undefined || reason === explanation.reason ? [] : [reason];
    return [...renderResult(shown, paths).split("\n"), ...why].map((line) => line && `  ${line}`);
  }
  if (keeps !== "nothing" && keeps !== "unknown") return [];
  const where = parting?.file === undefined ? "" : `, at ${parting.file}:${parting.line}`;
  return [
    ...SIDES.flatMap((side) => quotedLines(edit, side)),
    ...(parting ? [`  first difference${where}: ${parting.text}`] : []),
    ...(reason === undefined ? [] : [`  ${reason}`]),
    ...(counterexample ? counterexampleLines(counterexample, ["without it", "with it"]) : []),
  ];
}

function quotedLines({ lines }: Edit, side: Side): string[] {
  const texts = lines.filter((line) => line.side === side).map(({ text }) => text.trim());
  const shown =
    texts.length <= MOST_LINES + 1
      ? texts
      : [...texts.slice(0, MOST_LINES), `… and ${counted(texts.length - MOST_LINES, "more line")}`];
  return shown.map(
    (text) =>
      `  ${side === "a" ? "-" : "+"} ${text.length > WIDEST_LINE ? `${text.slice(0, WIDEST_LINE)}…` : text}`,
  );
}
