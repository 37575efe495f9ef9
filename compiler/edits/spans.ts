// Where an edit is in the two texts.

import { locate, type Span } from "../../lang/diagnostics/source.js";
import type { Side } from "../verdict/result.js";
import type { Change, Changes } from "./changes.js";
import { changesOf, type Group } from "./links.js";
import { gather } from "./sets.js";
import { partsOf, type Part, type Token } from "./tree.js";

/** The tokens that a change touches on one side. Where it has none in a phrase, it is the one before. */
function touched(change: Change, side: Side, { placing, replacing, partners }: Changes): readonly Token[] {
  const [part, tokens] = [change[side], side === "a" ? change.removed : change.added];
  if (part === undefined || tokens.length > 0) return tokens;
  if (change.kind === "replace") return [part.tokens[Math.max(0, change.at[Number(side === "b")] - 1)]];
  // What has changed inside a moved statement is another's.
  const isUnchanged = (inner: Part): boolean =>
    !placing.has(inner) && !replacing.has(side === "a" ? inner : partners.get(inner)!);
  return partsOf(part, isUnchanged).flatMap((inner) => inner.tokens);
}

/** One span on each edited line, file by file. */
export function editedSpans(group: Group, side: Side, changes: Changes): Span[] {
  const spans = changesOf(group).flatMap((change) => touched(change, side, changes).map(({ span }) => span));
  return gather(spans, ({ source }) => [source]).flatMap((inFile) =>
    gather(
      inFile.sort((x, y) => x.start - y.start),
      (span) => [locate(span).line],
    ).map((onLine) => ({ ...onLine[0], end: onLine.at(-1)!.end })),
  );
}

/** The lines that say most about an edit: those that are not merely moved, if it has any. */
export function tellingSpans(group: Group, side: Side, changes: Changes): Span[] {
  const others = group.map((piece) => ({
    ...piece,
    changes: piece.changes.filter(({ kind }) => kind !== "move"),
  }));
  return editedSpans(changesOf(others).length > 0 ? others : group, side, changes);
}
