// Says where a step stands in the user's text, and which loop rounds and calls led to it.

import type { Note } from "../../lang/diagnostics/diagnostic.js";
import type { Loop, Step } from "../ir/ir.js";
import type { Place } from "../../runtime/pga/code.js";
import { FIRST_PARAMETER, type Expansion, type Template } from "./templates.js";

/** Where one open call stands. */
export interface Level {
  readonly template: Template;
  readonly step: Step;
  readonly round: number;
}

/** A long chain of calls shows only this many at its inner and its outer end. */
const INNER_CALLS = 6;
const OUTER_CALLS = 3;

/**
 * `levelAt(0)` is the innermost of `count` levels, and the last is the top level. What an operator's proc does
 * is put down to the operator.
 */
export function placeOf(expansion: Expansion, count: number, levelAt: (position: number) => Level): Place {
  let first = 0;
  while (levelAt(first).template.proc.isOperator) first++;
  return {
    span: levelAt(first).step.span,
    trail: trailOf(expansion, count - first, (position) => levelAt(first + position)),
  };
}

export function trailOf(expansion: Expansion, count: number, levelAt: (position: number) => Level): Note[] {
  const notes: Note[] = [];
  const hidden = count - 1 - INNER_CALLS - OUTER_CALLS;
  for (let position = 0; position < count; position++) {
    if (position === INNER_CALLS && hidden > 1) {
      notes.push({ message: `… through ${hidden} more calls` });
      position += hidden;
    }
    const level = levelAt(position);
    notes.push(...roundNotes(expansion, level));
    if (position + 1 === count) break;
    notes.push({ message: callMessage(expansion, level.template), span: levelAt(position + 1).step.span });
  }
  return notes;
}

function roundNotes({ rounds }: Expansion, { step, round }: Level): Note[] {
  const notes: Note[] = [];
  for (let { loop } = step; loop !== undefined; loop = loop.outer, round = rounds.outer[round]) {
    const value = rounds.values[round];
    notes.push({ message: roundMessage(loop, value), span: loop.span });
  }
  return notes;
}

function roundMessage({ counts, counter }: Loop, value: number): string {
  if (counts === "bits") return `at bit ${value}`;
  if (counts === "rounds") return `after ${value} round${value === 1 ? "" : "s"}`;
  return counts === "index"
    ? `with ${counter.name} = ${value}`
    : `in the case ${value} of the look-up by \`${counter.name}\``;
}

function callMessage({ keys }: Expansion, { id, proc }: Template): string {
  const values = proc.parameters
    .filter(({ isAddress, isHidden }) => !isAddress && !isHidden)
    .map(({ slot }) => `${slot.name} = ${keys.at(id, FIRST_PARAMETER + slot.index)}`);
  return `in the call of \`${proc.name}\`${values.length > 0 ? ` with ${values.join(", ")}` : ""}`;
}
