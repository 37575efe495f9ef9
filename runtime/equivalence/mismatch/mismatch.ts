// The ways in which two threads can part, as the search for a first difference reports them.

import type { NodeId } from "../../ids.js";

/** An action node of the first (0) or the second (1) thread. */
export interface Act {
  readonly side: 0 | 1;
  readonly node: NodeId;
}

export type Acts = readonly [Act, Act];

/** How one side's run ends: in this leaf, after this action and reply unless it did nothing at all. */
export interface Stop {
  readonly side: 0 | 1;
  readonly leaf: NodeId;
  readonly last?: Act;
  readonly reply: boolean;
}

/** A read that one assignment has where the other has another, with where each register was last written. */
export interface OperandMismatch {
  readonly kind: "different-operands";
  readonly reads: Acts;
  readonly writes: readonly [Act | undefined, Act | undefined];
  /** How those two writes differ in their own operands, if they do. */
  readonly earlier?: OperandMismatch;
}

export type Mismatch =
  /** `overwrite` makes it a dead store. `near` is where the other side goes on, or last was. */
  | { readonly kind: "extra-action"; readonly act: Act; readonly overwrite?: Act; readonly near?: Act }
  /** Each side does `first` and then `second` on one register. `targets` are what the first reads decide. */
  | { readonly kind: "changed-order"; readonly first: Acts; readonly second?: Acts; readonly targets?: Acts }
  | { readonly kind: "reused-register"; readonly act: Act; readonly earlier: Act; readonly fresh: Act }
  /** After `decision`, the other side stops without doing `act`. */
  | {
      readonly kind: "early-halt";
      readonly act: Act;
      readonly decision: Act;
      readonly reply: boolean;
      /** The register gave the other reply just before, so no real run goes this way. */
      readonly isImpossible: boolean;
      readonly stop: Stop;
    }
  | OperandMismatch
  | { readonly kind: "different-value" | "different-action"; readonly acts: Acts }
  | { readonly kind: "different-ending"; readonly stops: readonly [Stop, Stop] };
