// What every notation hands to the checker, the runner and the explanations.

import type { Diagnostic, Note } from "../../lang/diagnostics/diagnostic.js";
import type { Span } from "../../lang/diagnostics/source.js";
import { portBitName, type Header } from "./header.js";
import type { Sequence } from "./sequence.js";

/** Where an instruction came from. */
export interface Place {
  readonly span: Span;
  /** The loop indices and calls that led there, innermost first. */
  readonly trail: readonly Note[];
}

/** An auxiliary register in the user's words. */
export interface VariableBit {
  /** A hidden register is named after what it holds: `(a + b)`, or `(carry of a + b)`. */
  readonly name: string;
  /** Whether a word form brought it in, so that no `var` in the text has this name. */
  readonly hidden?: boolean;
  /** The name in its `var`, or a hidden register's expression. All instances of one declaration share this object. */
  readonly declaration: Span;
  /** The proc that declares it, unless the top level does. */
  readonly proc?: string;
  /** The position among all bits of its array, unless it is a single bit. */
  readonly index?: number;
  /** The lengths of an array that has two or more. */
  readonly shape?: readonly number[];
  /** The `aux:` number of this instance's first register, which tells loop iterations and calls apart. */
  readonly instance: number;
}

/** `carry`, `w[3]` or `A[2][3][17]` */
export function bitName({ name, index, shape }: VariableBit): string {
  if (index === undefined) return name;
  return portBitName({ name, width: index + 1, isArray: true, shape }, index);
}

/** An instruction sequence, with the way back to what the user wrote. */
export interface Code {
  readonly sequence: Sequence;
  readonly header: Header;
  readonly warnings: readonly Diagnostic[];
  /** Takes an element of `Sequence.origins` or `Thread.origins`. */
  placeOf(origin: number): Place | undefined;
  /** Takes the i of `aux:i`. */
  variableOf(auxNumber: number): VariableBit | undefined;
}
