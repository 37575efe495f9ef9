// What every notation hands to the checker, the runner and the explanations.

import type { Diagnostic, Note } from "../../lang/diagnostics/diagnostic.js";
import type { Span } from "../../lang/diagnostics/source.js";
import type { Header } from "../../runtime/pga/header.js";
import type { Sequence } from "../../runtime/pga/sequence.js";

/** Where an instruction came from. */
export interface Place {
  readonly span: Span;
  /** The loop indices and calls that led there, innermost first. */
  readonly trail: readonly Note[];
}

/** An auxiliary register in the user's words. */
export interface VariableBit {
  readonly name: string;
  /** The name in its `var`. All instances of one declaration share this object. */
  readonly declaration: Span;
  /** The proc that declares it, unless the top level does. */
  readonly proc?: string;
  /** The position in its array, unless it is a single bit. */
  readonly index?: number;
  /** The `aux:` number of this instance's first register, which tells loop iterations and calls apart. */
  readonly instance: number;
}

/** `carry` or `w[3]` */
export function bitName({ name, index }: VariableBit): string {
  return index === undefined ? name : `${name}[${index}]`;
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
