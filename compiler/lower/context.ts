// What the parts that lower one proc share. Bits, words, places and calls contain one another, so each reaches
// the others through here.

import type * as Checked from "../../lang/checked.js";
import type { Condition } from "../ir/conditions.js";
import type { Emitter } from "../ir/emitter.js";
import type { IrProc, Nat, Registers, Variable } from "../ir/ir.js";
import type { Scalar, Table } from "../words/constants.js";
import type { Expansions } from "../words/expansions.js";
import type { Overlaps } from "../words/overlaps.js";
import type { Run, Sized, View } from "../words/views.js";
import type { Naturals } from "./naturals.js";

/**
 * Something that data may choose, as `S[j]` does. Calling it writes the reads of the index, and then `fill` once,
 * for the case at hand. Without data, `fill` is simply called.
 */
export type Choice<Chosen> = (fill: (chosen: Chosen) => void) => void;

/** What all procs of one program share. */
export interface Surroundings {
  readonly overlaps: Overlaps;
  /** The IR of a proc for these table arguments. Its steps may be filled in later. */
  procFor(proc: Checked.Proc, tables: readonly Table[], caller: IrProc): IrProc;
}

export interface Context extends Surroundings {
  readonly emitter: Emitter;
  readonly naturals: Naturals;
  readonly expansions: Expansions;
  readonly variables: Map<Checked.Declaration, Variable>;
  readonly bits: {
    /** Operands that have been dealt with already, as the `S[j]` of `S[j] ^= e;` has. */
    readonly known: Map<Checked.Bit, Condition>;
    lower(bit: Checked.Bit): Condition;
    /** Registers that hold the bit: its own, or a fresh `var`. */
    stored(bit: Checked.Bit): Run;
  };
  readonly words: {
    readonly known: Map<Checked.Index, View>;
    /** Writes the statements for the word's hidden registers. It must have the length of `wanted`. */
    view(word: Checked.Word, wanted: Sized): View;
    /** The same, where nothing around it gives a length. */
    ownView(word: Checked.Word | Checked.Bit): View;
    /** A fresh `var` with the word's value. */
    stored(word: Checked.Word, wanted: Sized): Run;
  };
  readonly places: {
    /** Writes the statements that the indices need, and leaves their reads to the choice. */
    locate(place: Checked.Word | Checked.Bit): Choice<Registers>;
    entry(lookup: Checked.Lookup): Choice<Scalar>;
    /** The natural that an index stands for. `read` turns a word into one. */
    natural(index: Checked.Index, read: (word: View, fill: (natural: Nat) => void) => void): Choice<Nat>;
  };
  readonly calls: {
    /** A result that is a word goes to `result`. */
    perform(call: Checked.Call, result?: Run): void;
    condition(call: Checked.Call): Condition;
  };
}

/** Makes the choices one inside the other. */
export function allOf<Chosen>(choices: readonly Choice<Chosen>[]): Choice<Chosen[]> {
  const from = (chosen: Chosen[], fill: (all: Chosen[]) => void): void =>
    chosen.length === choices.length
      ? fill(chosen)
      : choices[chosen.length]((next) => from([...chosen, next], fill));
  return (fill) => from([], fill);
}

/** Whether data picks the registers. */
export function isChosen(place: Checked.Word | Checked.Bit): boolean {
  for (; place.kind === "index" || place.kind === "slice"; place = place.of) {
    if (place.kind === "index" && place.index.type !== "natural") return true;
  }
  return false;
}

/** Whether it subscripts a value that has no registers, and that needs none for this, as `(a ^ b)[0..4]` does. */
export function isPartOfValue(part: Checked.Word | Checked.Bit): boolean {
  if (isChosen(part)) return false;
  while (part.kind === "index" || part.kind === "slice") part = part.of;
  return part.kind !== "name" && part.kind !== "call";
}
