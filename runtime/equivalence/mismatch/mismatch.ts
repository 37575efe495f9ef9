// The ways in which two paths can part. Each is a fact about those paths, whether or not the pairing is right.

import type { SymbolId } from "../../ids.js";
import type { Act, Acts } from "./path.js";

/** One side reads or writes a register more often than the other. */
export interface ExtraAction {
  readonly kind: "extra-action";
  readonly act: Act;
  /** How often each side does so, the side of `act` first: on the whole path, or for the writes `within`. */
  readonly counts: readonly [number, number];
  readonly within?: Acts;
  /** The other side's register, unless it has none. It is "lacking" if all of its own are spoken for. */
  readonly partner: SymbolId | "lacking" | "unknown";
  /** The next write, with no read between: `act` is a dead store. */
  readonly overwrite?: Act;
  /** The other side's test whose other branch would have touched the register. */
  readonly skip?: Act;
  /** Where the other side goes on, or last was. */
  readonly near?: Act;
  /** Whether the other side's ending may be to blame: "alone" if no like test leads to `act`. */
  readonly cutOff?: "alone" | "alike";
}

/** A read that one assignment has where the other has another, with where each register was last written. */
export interface DifferentOperands {
  readonly kind: "different-operands";
  readonly reads: Acts;
  readonly writes: readonly [Act | undefined, Act | undefined];
  /** How those two writes differ in their own operands, if they do. */
  readonly earlier?: Mismatch;
}

/** Two assignments to one register, from the same operands. */
export interface DifferentValue {
  readonly kind: "different-value";
  readonly writes: Acts;
  readonly operands: readonly Acts[];
  /** Earlier writes of opposite bits, if the assignments themselves agree and only pass that on. */
  readonly source?: Acts;
}

/** A read, and the write that it is an operand of. */
export interface Use {
  readonly read: Act;
  readonly target?: Act;
}

/** Two reads of one register on each side. One assignment takes the first in `uses[0]`, and the second in `uses[1]`. */
export interface ExchangedReads {
  readonly kind: "changed-order";
  readonly uses: readonly [readonly [Use, Use], readonly [Use, Use]];
}

export type Mismatch =
  | ExtraAction
  | DifferentOperands
  | DifferentValue
  | ExchangedReads
  /** After equal actions on a register, one side reads it and the other writes it. */
  | { readonly kind: "changed-order"; readonly acts: Acts }
  | { readonly kind: "reused-register"; readonly act: Act; readonly earlier: Act; readonly fresh: Act }
  | { readonly kind: "different-action"; readonly acts: Acts }
  | { readonly kind: "different-ending" };

/** An action of each side at the same point, if the mismatch has such. */
export function leadingActs(mismatch: Mismatch): Acts | undefined {
  if (mismatch.kind === "different-operands") return mismatch.reads;
  if (mismatch.kind === "different-value") return mismatch.writes;
  if (mismatch.kind !== "extra-action") return "acts" in mismatch ? mismatch.acts : undefined;
  return mismatch.near && mismatch.partner !== "lacking" ? [mismatch.act, mismatch.near] : undefined;
}
