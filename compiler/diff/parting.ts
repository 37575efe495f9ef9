// Where the behaviour first differs with an edit, as `check` finds it between the programs without it and with it.
// That shows the one wrong copy in an unrolled loop, and which reads an edit that keeps the steps has reordered.

import { locate } from "../../lang/diagnostics/source.js";
import type { Budget } from "../../lang/limits/budget.js";
import { decideStructural } from "../../runtime/equivalence/structural/decide.js";
import type { Group } from "../edits/links.js";
import type { Script } from "../edits/script.js";
import { editedSpans } from "../edits/spans.js";
import { explainDifference } from "../explain/difference.js";
import type { Pair } from "../verdict/pair.js";
import type { Site } from "../wording/names.js";
import type { Parting } from "./result.js";

/** The second of `pair` is the first program with `base` and `group` applied. `bits` is an input to follow. */
export function partingOf(
  pair: Pair,
  script: Script,
  { base, group, bits }: { readonly base: Group; readonly group: Group; readonly bits?: string },
  budget: Budget,
): Parting | undefined {
  const threads = [pair.a.thread(budget), pair.b.thread(budget)] as const;
  const result = decideStructural(...threads, budget);
  if (result.verdict !== "different") return undefined;
  const { reason, difference, reordered } = explainDifference(
    pair,
    threads,
    { nearMiss: result.nearMiss, constantInputs: false, bits },
    budget,
  );
  if (!reason || !difference?.places.length) return undefined;

  const applied = [...base, ...group];
  const inOwnText = (site: Site): Pick<Site, "file" | "line">[] => {
    if (applied.length === script.pieces.length) return [site];
    const tokens = script.secondPartAt(applied, site.file, site.line)?.tokens ?? [];
    return tokens.map(({ span }) => ({ file: span.source.path, line: locate(span).line }));
  };
  const edited = editedSpans(group, "b", script.changes);
  const place = difference.places.find(({ side }) => side === "b");
  const at = (place ? [place, ...place.trail.flatMap(({ site }) => site ?? [])] : [])
    .flatMap(inOwnText)
    .find(({ file, line }) => edited.some((span) => span.source.path === file && locate(span).line === line));
  return { text: reason, ...(reordered && { reordered }), ...(at && { file: at.file, line: at.line }) };
}
