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
  readonly type: "bit" | "bits" | "nat" | "table";
  /** As written: `bits[][8]`. */
  readonly typeText: string;
  /** Whether the argument gives the first length, as for `bits` and `bits[][8]`. */
  readonly open: boolean;
  /** The lengths that are written. They may use the other parameters. */
  readonly lengths: readonly Natural[];
}

export interface Register extends Named<"input" | "output" | "var"> {
  /**
   * Empty for a single bit. At the top level of a module each is the name of a hidden global const.
   * A global const may ask for them, even when the module is only imported.
   */
  readonly lengths: readonly Natural[];
  /** Whether the lengths are those of its first value, as in `var t = a + b;`. */
  readonly inferred?: boolean;
}

export interface Proc extends Named<"proc"> {
  readonly parameters: readonly Parameter[];
  /** The type of the result, as written. */
  readonly resultText?: string;
  readonly resultSpan?: Span;
  /** Naturals may decide whether a path reaches the end without a result, so expansion must check that. */
  readonly returnsBit: boolean;
  /** How many lengths the result has. It is 0 unless that is a word. */
  readonly resultRank: number;
  readonly resultLengths: readonly Natural[];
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

interface Conditional<Condition, Arm> {
  readonly condition: Condition;
  readonly ifTrue: Arm;
  readonly ifFalse: Arm;
}

/** Comparisons give 0 or 1. So do `!`, `&&` and `||`, which take 0 or 1; the last two short-circuit. */
export type Natural =
  | (Typed<"natural", "number"> & { readonly value: number | bigint })
  | (Typed<"natural", "name"> & { readonly declaration: Constant | LoopIndex | Parameter })
  | (Typed<"natural", "index"> & { readonly of: Table; readonly index: Natural })
  /** The length number `dimension` of a shape. `len(x)` is number 0. */
  | (Typed<"natural", "length"> & { readonly of: Table | Word; readonly dimension: number })
  | (Typed<"natural", "not"> & { readonly operand: Natural })
  | (Typed<"natural", "chain"> & Chain<Natural, Operator>)
  | (Typed<"natural", "conditional"> & Conditional<Natural, Natural>);

/** `nests` says that the entries may be tables. For a parameter only the argument decides that. */
export type Table = { readonly nests: boolean } & (
  | (Typed<"table", "table"> & { readonly entries: readonly (Natural | Table)[] })
  | (Typed<"table", "name"> & { readonly declaration: Constant | Parameter })
  | (Typed<"table", "slice"> & Slice<Table>)
  /** An entry of a table that nests, used as a table. */
  | (Typed<"table", "row"> & { readonly entry: Natural })
);

/** An index or a shift count. Any but a natural is data. */
export type Index = Natural | Word | Bit;

export interface Call {
  readonly span: Span;
  readonly proc: Proc;
  /** One for each parameter, of its type. */
  readonly args: readonly Expression[];
}

export type BitOperator = "||" | "&&" | "==" | "!=" | "|" | "^" | "&";
export type Comparison = "==" | "!=" | "<" | "<=" | ">" | ">=";
export type Arithmetic = "+" | "-" | "*" | "/" | "%";
export type Shift = "<<" | ">>" | "<<<" | ">>>";

export type Bit =
  | (Typed<"bit", "name"> & { readonly declaration: Register | Parameter })
  | (Typed<"bit", "index"> & { readonly of: Word; readonly index: Index })
  /** A natural used as a bit, which must be 0 or 1. */
  | (Typed<"bit", "natural"> & { readonly value: Natural | Lookup })
  | (Typed<"bit", "not"> & { readonly operand: Bit })
  | (Typed<"bit", "chain"> & Chain<Bit, BitOperator>)
  | (Typed<"bit", "comparison"> & {
      readonly left: Word;
      readonly operator: Comparison;
      readonly right: Word;
    })
  | (Typed<"bit", "conditional"> & Conditional<Bit, Bit>)
  | (Typed<"bit", "call"> & Call)
  /** `(target := value)` */
  | (Typed<"bit", "write"> & { readonly target: Bit; readonly value: Bit });

/** `T[x]` or `T[i][x][j]`, whose first index of `indices` is data. Like a natural, it has no length of its own. */
export type Lookup = Typed<"array", "lookup"> & { readonly of: Table; readonly indices: readonly Index[] };

/** An array of bits, which may be registers or a computed value. */
export type Word =
  | (Typed<"array", "name"> & { readonly declaration: Register | Parameter })
  /** A row of something that has several lengths. */
  | (Typed<"array", "index"> & { readonly of: Word; readonly index: Index })
  | (Typed<"array", "slice"> & Slice<Word>)
  /** A natural as binary digits, as many as its surroundings have. `!5` is `not` of this node. */
  | (Typed<"array", "natural"> & { readonly value: Natural })
  | Lookup
  | (Typed<"array", "not"> & { readonly operand: Word })
  | (Typed<"array", "chain"> & Chain<Word, "|" | "^" | "&">)
  | (Typed<"array", "arithmetic"> & Chain<Word, Arithmetic>)
  | (Typed<"array", "shift"> & { readonly operand: Word; readonly operator: Shift; readonly count: Index })
  | (Typed<"array", "join"> & { readonly parts: readonly (Word | Bit)[] })
  | (Typed<"array", "zext" | "sext"> & { readonly operand: Word | Bit; readonly length: Natural })
  | (Typed<"array", "conditional"> & Conditional<Bit, Word>)
  | (Typed<"array", "call"> & Call);

export type Expression = Natural | Table | Bit | Word;

/** Whether it names registers: a name, with any subscripts. */
export function isPlace(expression: Expression): boolean {
  return registerOf(expression) !== undefined;
}

export function registerOf(expression: Expression): Register | Parameter | undefined {
  if (expression.type !== "bit" && expression.type !== "array") return undefined;
  while (expression.kind === "index" || expression.kind === "slice") expression = expression.of as Word;
  return expression.kind === "name" ? (expression.declaration as Register | Parameter) : undefined;
}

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
  /** In `x += e;` the value is `x + e`, and its left operand is the very node that is the target. */
  | (Node<"assignBit"> & { readonly target: Bit; readonly value: Bit })
  | (Node<"assignArray"> & {
      readonly target: Word;
      readonly value: Word;
      /** It has only flat arrays, naturals and bitwise operators, so a bit may see what earlier ones wrote. */
      readonly isBitByBit: boolean;
      /** It gives a `var` its first value, which does not mention that `var`. */
      readonly initialises: boolean;
    })
  | (Node<"if"> & { readonly arms: readonly Arm[]; readonly otherwise?: Block })
  | (Node<"for"> & {
      readonly index: LoopIndex;
      readonly reverse: boolean;
      readonly from: Natural;
      readonly to: Natural;
      readonly body: Block;
    })
  | (Node<"while"> & { readonly condition: Bit; readonly limit: Natural; readonly body: Block })
  /** A result is dropped. */
  | (Node<"call"> & Call)
  /** Only inside a proc, and with a value exactly when that has a result. */
  | (Node<"return"> & { readonly value?: Bit | Word })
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

/** The natural of a condition that reads no register. */
export function naturalIn(condition: Bit): Natural | undefined {
  return condition.kind === "natural" && condition.value.type === "natural" ? condition.value : undefined;
}
