// The intermediate representation: each proc is a graph of steps, and each step has at most two successors.
// Bit expressions have become branches. Naturals are still expressions, over the slots of the proc's frame.
// Every edge leads to a later step, except the one from a loop's `repeat` or `resume` back to its start.

import type { Operator } from "../../lang/ast.js";
import type { Diagnostic } from "../../lang/diagnostics/diagnostic.js";
import type { Span } from "../../lang/diagnostics/source.js";
import type { Ports } from "../../runtime/pga/header.js";

/** One natural of a frame. Slots come and go with their scopes, as on a stack. */
export interface Slot {
  readonly name: string;
  index: number;
  below: Slot | undefined;
}

export interface Chain {
  readonly kind: "chain";
  readonly operands: readonly Nat[];
  readonly operators: readonly Operator[];
  /** The number that `calculate` has for each operator, and -1 for `&&` and `||`. */
  readonly operations: readonly number[];
  /** Of the operands. Empty for arithmetic that the user did not write. */
  readonly spans: readonly Span[];
}

/** An error or a warning whose words depend on naturals. */
export interface Report {
  readonly values: readonly Nat[];
  readonly describe: (values: number[]) => Description;
}

export type Description = Omit<Diagnostic, "severity">;

export type Nat =
  | { readonly kind: "constant"; readonly value: number }
  | { readonly kind: "slot"; readonly slot: Slot }
  | { readonly kind: "not"; readonly operand: Nat; readonly span: Span }
  | { readonly kind: "length"; readonly of: Selection }
  | { readonly kind: "lookup"; readonly of: Entries }
  | {
      readonly kind: "conditional";
      readonly condition: Nat;
      readonly ifTrue: Nat;
      readonly ifFalse: Nat;
      readonly span?: Span;
    }
  /** Evaluating it is an error. */
  | ({ readonly kind: "fault" } & Report)
  | Chain;

/** `[from]` or `[from..to]` */
export interface Selector {
  readonly from: Nat;
  readonly to: Nat | undefined;
  readonly span: Span;
}

/** A part of something that has `length` elements. Each selector picks from what the one before it left. */
export interface Selection {
  readonly name: string;
  readonly length: Nat;
  readonly selectors: readonly Selector[];
  readonly span: Span;
}

export interface Entries extends Selection {
  readonly entries: readonly Nat[];
}

export interface Registers extends Selection {
  readonly variable: Variable;
}

/** All registers share one range of addresses from 0: the inputs, then the outputs, then the auxiliary ones. */
export type Variable = {
  readonly name: string;
  readonly span: Span;
  /** Empty for a single bit. */
  readonly shape: readonly Nat[];
  /** The number of registers. */
  readonly length: Nat;
  /** The user did not declare it. It holds a value, and is named after the expression. */
  readonly isHidden?: boolean;
} & (
  | { readonly kind: "input" | "output"; readonly address: number }
  /** The slot stands for the address of its first register. */
  | { readonly kind: "var" | "parameter"; readonly slot: Slot }
);

export interface Loop {
  /** Where the counter stops: the upper bound, or in reverse the lower one. */
  readonly limit: Slot;
  readonly counter: Slot;
  readonly from: Nat;
  readonly to: Nat;
  readonly reverse: boolean;
  /** What it counts: the user's index, the bits of an assignment, the rounds of a `while`, or the cases of a look-up. */
  readonly counts: "index" | "bits" | "rounds" | "cases";
  readonly outer: Loop | undefined;
  readonly span: Span;
}

export type Argument =
  | { readonly kind: "nat"; readonly value: Nat }
  /** `isValue` says that the registers hold an expression's value, so a write to them would be lost. */
  | { readonly kind: "bit" | "bits"; readonly registers: Registers; readonly isValue?: boolean };

/** One call in the text. The steps of an operand that is compiled for several continuations share it. */
export interface CallSite {
  readonly callee: IrProc;
  readonly args: Argument[];
}

/** What each kind of step works on. */
export interface Operands {
  read: Registers;
  write: { readonly target: Registers; readonly value: boolean };
  /** The natural must be 0 or 1. */
  branch: Nat;
  let: { readonly slot: Slot; readonly value: Nat };
  /** Names fresh registers. Copies of the step share the variable, as those of a call share the site. */
  declare: Variable & { readonly slot: Slot };
  assert: Nat;
  /** Starts a loop. As after `repeat`, `onTrue` is the body and `onFalse` is what follows the loop. */
  enter: Loop;
  repeat: Loop;
  /**
   * Starts a look-up, which turns the bits of a word into a natural. Its `limit` is the number of bits still to
   * read, at first `from`. Its `counter` is the natural so far, at first 0. It ends in about `to` cases.
   * A run goes on with `onTrue`, and `onFalse` only names the loop's `resume`.
   */
  choose: Loop;
  /** One more bit has been read: sets the counter, and then lowers the limit by 1. It leads to the `resume`. */
  narrow: { readonly loop: Loop; readonly value: Nat };
  /** Goes back to the step after the `choose`. */
  resume: Loop;
  /** A proc without a result returns true. */
  call: CallSite;
  return: boolean;
  /** The end of a proc that should have returned a result. */
  missingResult: undefined;
  halt: undefined;
  /** With a warning, if a path should not get here. */
  abort: Report | undefined;
}

export interface StepOf<Kind extends keyof Operands> {
  readonly kind: Kind;
  readonly operand: Operands[Kind];
  readonly span: Span;
  /** The topmost slot in scope as the step begins. */
  readonly scope: Slot | undefined;
  /** The innermost loop around the step. */
  readonly loop: Loop | undefined;
  /** The position in `IrProgram.steps`. */
  id: number;
  /** A step with one successor has it twice, and a step with none has itself. */
  onTrue: Step;
  onFalse: Step;
}

export type Step = { [Kind in keyof Operands]: StepOf<Kind> }[keyof Operands];

export interface IrProc {
  /** The position in `IrProgram.procs`. */
  readonly id: number;
  /** Absent for the top level. */
  readonly name: string | undefined;
  readonly returnsBit: boolean;
  /** A proc of the library that works for an operator. Its calls do not count toward the stack bound. */
  readonly isOperator: boolean;
  /** The first slots: one for a `nat` or a `bit`, and for `bits` the address and then the length. */
  readonly parameters: { readonly slot: Slot; readonly isAddress: boolean; readonly isHidden: boolean }[];
  /** Every slot, each after the one below it. */
  readonly slots: Slot[];
  frameSize: number;
  /** The entry comes first. */
  steps: readonly Step[];
}

export interface IrProgram {
  readonly ports: Ports;
  readonly firstOutputAddress: number;
  readonly firstAuxAddress: number;
  readonly stackBound: number;
  /** The top level, and then the procs that it may reach. */
  readonly procs: readonly IrProc[];
  readonly steps: readonly Step[];
  /** The `-D` names that matched a const. */
  readonly matchedDefines: ReadonlySet<string>;
}
