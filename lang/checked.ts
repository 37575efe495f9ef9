// A program whose names are resolved and whose expressions are typed: what `analyse` hands to the compiler.
// A name points at its declaration, and declarations, procs and labels are compared by identity.
// Each of the four types has its own union, conversions are explicit nodes, and parentheses are gone.
// Nothing has been evaluated, so values, lengths and ranges are still to be checked.

import type { Operator } from "./ast.js";
import type { SourceFile, Span } from "./diagnostics/source.js";

interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly span: Span;
}

/** Its span is the name where it is declared. */
interface Named<Kind extends string> extends Node<Kind> {
  readonly name: string;
}

// Declarations

export interface Constant extends Named<"const"> {
  /** A `-D` override has already taken the place of the written value. */
  readonly value: Natural | Table;
  /** At the top level of some module, and so listed in `CheckedProgram.constants`. */
  readonly global: boolean;
}

export type LoopIndex = Named<"loopIndex">;

export interface Parameter extends Named<"parameter"> {
  readonly type: "bit" | "bits" | "nat";
}

export interface Register extends Named<"input" | "output" | "var"> {
  /**
   * Absent for a single bit. For an array at the top level of a module it is the name of a hidden global
   * const. A global const may ask for that length, even when the module is only imported.
   */
  readonly length?: Natural;
}

export interface Proc extends Named<"proc"> {
  readonly parameters: readonly Parameter[];
  /** Naturals may decide whether a path reaches the end without a result, so expansion must check that. */
  readonly returnsBit: boolean;
  readonly body: Block;
}

export type Label = Named<"label">;

export type Declaration = Constant | LoopIndex | Parameter | Register | Proc;

// Expressions

interface Typed<Type extends string, Kind extends string> extends Node<Kind> {
  readonly type: Type;
}

/** Operators of one precedence, grouped to the left, with one more operand than operators. */
interface Chain<Operand, Symbol extends Operator> {
  readonly operands: readonly Operand[];
  readonly operators: readonly Symbol[];
}

/** `of[from..to]` */
interface Slice<Of> {
  readonly of: Of;
  readonly from: Natural;
  readonly to: Natural;
}

/** Comparisons give 0 or 1. So do `!`, `&&` and `||`, which take 0 or 1; the last two short-circuit. */
export type Natural =
  | (Typed<"natural", "number"> & { readonly value: number })
  | (Typed<"natural", "name"> & { readonly declaration: Constant | LoopIndex | Parameter })
  | (Typed<"natural", "index"> & { readonly of: Table; readonly index: Natural })
  | (Typed<"natural", "length"> & { readonly of: Table | ArrayPlace })
  | (Typed<"natural", "not"> & { readonly operand: Natural })
  | (Typed<"natural", "chain"> & Chain<Natural, Operator>);

export type Table =
  | (Typed<"table", "table"> & { readonly entries: readonly Natural[] })
  | (Typed<"table", "name"> & { readonly declaration: Constant })
  | (Typed<"table", "slice"> & Slice<Table>);

/** One register. */
export type BitPlace =
  | (Typed<"bit", "name"> & { readonly declaration: Register | Parameter })
  | (Typed<"bit", "index"> & { readonly of: ArrayPlace; readonly index: Natural });

/** A run of registers. */
export type ArrayPlace =
  | (Typed<"array", "name"> & { readonly declaration: Register | Parameter })
  | (Typed<"array", "slice"> & Slice<ArrayPlace>);

export interface Call {
  readonly span: Span;
  readonly proc: Proc;
  /** One for each parameter, of its type. */
  readonly args: readonly (Natural | BitPlace | ArrayPlace)[];
}

export type BitOperator = "||" | "&&" | "==" | "!=" | "|" | "^" | "&";

/** A `BitPlace` here is a read. */
export type Bit =
  | BitPlace
  /** A natural used as a bit, which must be 0 or 1. */
  | (Typed<"bit", "natural"> & { readonly value: Natural })
  | (Typed<"bit", "not"> & { readonly operand: Bit })
  | (Typed<"bit", "chain"> & Chain<Bit, BitOperator>)
  | (Typed<"bit", "call"> & Call)
  /** `(target := value)` */
  | (Typed<"bit", "write"> & { readonly target: BitPlace; readonly value: Bit });

/** The right side of an assignment to an array, taken bit by bit. */
export type BitArray =
  | ArrayPlace
  /** A natural as binary digits, as many as the target has. `!5` is `not` of this node. */
  | (Typed<"array", "natural"> & { readonly value: Natural })
  | (Typed<"array", "not"> & { readonly operand: BitArray })
  | (Typed<"array", "chain"> & Chain<BitArray, "|" | "^" | "&">);

export type Expression = Natural | Table | Bit | BitArray;

// Statements

export interface Block extends Node<"block"> {
  readonly statements: readonly Statement[];
}

export interface Arm {
  /** A condition on naturals alone is a node of kind `natural`. */
  readonly condition: Bit;
  readonly body: Block;
}

export type Statement =
  | Block
  /** A const of a block. No `goto` skips it and then uses it. */
  | (Node<"const"> & { readonly declaration: Constant })
  /** `var t = e;` is this and then an assignment. */
  | (Node<"var"> & { readonly declaration: Register })
  | (Node<"assignBit"> & { readonly target: BitPlace; readonly value: Bit })
  | (Node<"assignArray"> & { readonly target: ArrayPlace; readonly value: BitArray })
  | (Node<"if"> & { readonly arms: readonly Arm[]; readonly otherwise?: Block })
  | (Node<"for"> & {
      readonly index: LoopIndex;
      readonly reverse: boolean;
      readonly from: Natural;
      readonly to: Natural;
      readonly body: Block;
    })
  /** If the proc returns a bit, that is dropped. */
  | (Node<"call"> & Call)
  /** Only inside a proc, and with a value exactly when that returns a bit. */
  | (Node<"return"> & { readonly value?: Bit })
  | (Node<"assert"> & { readonly condition: Natural })
  /** The label stands later, in this block or an enclosing one of the same proc. */
  | (Node<"goto"> & { readonly label: Label })
  | (Node<"label"> & { readonly label: Label })
  | Node<"break" | "continue" | "halt" | "abort">;

export interface CheckedProgram {
  readonly source: SourceFile;
  readonly inputs: readonly Register[];
  readonly outputs: readonly Register[];
  /** The d of `stack d;`, if the program has that line. */
  readonly stack?: Natural;
  /** The global consts of all modules, each after those that it uses. Unused library ones may be left out. */
  readonly constants: readonly Constant[];
  /** The procs of all modules, called or not. Unused library ones may be left out. */
  readonly procs: readonly Proc[];
  /** The top level, without its imports, inputs, outputs, consts, procs and `stack` line. */
  readonly main: Block;
  /** The `-D` names that matched a const. The others are no error here. */
  readonly matchedDefines: ReadonlySet<string>;
}
