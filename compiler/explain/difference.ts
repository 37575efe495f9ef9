// Explains "different": the first place where the two cannot be matched, as a reason and places in both.

import { isInLibrary } from "../../lang/diagnostics/library.js";
import { lineText, locate, type Span } from "../../lang/diagnostics/source.js";
import { inTime, type Budget } from "../../lang/limits/budget.js";
import { mix } from "../../runtime/arrays.js";
import { locateMismatch, type LocateOptions } from "../../runtime/equivalence/mismatch/locate.js";
import type { NameOf } from "../../runtime/equivalence/mismatch/pairing.js";
import { registerCounts } from "../../runtime/threads/registers.js";
import type { Thread } from "../../runtime/threads/thread.js";
import { SIDES, type Pair } from "../verdict/pair.js";
import type { Answer } from "../verdict/result.js";
import { counted } from "../wording/names.js";
import { accountOf } from "./accounts.js";
import { Narrator, roleOf } from "./narrator.js";

interface Explanation extends Pick<Answer, "reason" | "difference"> {
  /** For a changed order, the second program's variable, if the user declared it. */
  readonly reordered?: string;
}

export function explainDifference(
  pair: Pair,
  threads: readonly [Thread, Thread],
  options: Pick<LocateOptions, "nearMiss" | "constantInputs" | "bits">,
  budget: Budget,
): Explanation {
  const names = { nameOf: namesOf(pair, threads), namesAreNumbers: !pair.a.compiled && !pair.b.compiled };
  const located = inTime(() => locateMismatch(...threads, { ...options, ...names }, budget));
  if (located === undefined)
    return { reason: generalReason(pair, threads), difference: { kind: "no-matching", places: [] } };
  const say = new Narrator(pair, located.falseReply);
  const { kind, reason, places, reordered } = accountOf(located, say);
  const ordered = places.flat().sort((one, other) => Number(one.side === "b") - Number(other.side === "b"));
  return { reason, difference: { kind, places: ordered }, reordered: reordered && say.variable(reordered) };
}

/** Unless both are sources, registers go by their numbers. */
function namesOf(pair: Pair, threads: readonly Thread[]): NameOf {
  const areSources = pair.a.compiled !== undefined && pair.b.compiled !== undefined;
  const lineHash = unchangedLines(pair);
  return (side, symbol) => {
    const number = threads[side].alphabet.numbers[symbol];
    const variable = areSources ? pair[SIDES[side]].code.variableOf(number) : undefined;
    if (variable === undefined) return number | 0;
    // The user may move a variable from one proc to another, but the library's stay where they are. An operator's
    // registers are named after its text, which an edit changes, so they go by their role, their line and in order.
    const owner = isInLibrary(variable.declaration) ? variable.proc : "";
    const name = variable.hidden ? `(${roleOf(variable)})` : owner + variable.name;
    const index = variable.index ?? -1;
    return hashOf(name, variable.hidden ? mix(index, lineHash(side, variable.declaration)) : index);
  };
}

/** A hash of the text of a span's line, wherever that has moved. It is 0 if the other program has no such line. */
function unchangedLines(pair: Pair): (side: number, span: Span) => number {
  const lines = SIDES.map(
    (side) => new Set(pair[side].compiled?.origin.source.text.split(/[\r\n]/).map((line) => line.trim())),
  );
  const hashes = new Map<Span, number>();
  return (side, span) => {
    if (!hashes.has(span)) {
      const line = lineText(span.source, locate(span).line).trim();
      hashes.set(span, lines[1 - side].has(line) ? hashOf(line, 0) : 0);
    }
    return hashes.get(span)!;
  };
}

function hashOf(text: string, seed: number): number {
  let hash = seed;
  for (let at = 0; at < text.length; at++) hash = mix(hash, text.charCodeAt(at));
  return hash;
}

function generalReason({ labels }: Pair, threads: readonly Thread[]): string {
  const [a, b] = threads.map((thread) => registerCounts(thread).aux);
  return a === b
    ? "no renumbering and exchange of the auxiliary registers makes their actions match"
    : `${labels.a} uses ${counted(a, "auxiliary register")}, and ${labels.b} uses ${b}`;
}
