// The syntax tree of an `.alg` file, as written. The compiler works on its resolved form, in checked.ts.
// Operator chains and `else if` chains are lists, so the tree is only as deep as the text is nested.

import type { Span } from "./diagnostics/source.js";

interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly span: Span;
}

export interface Name extends Node<"name"> {
  readonly text: string;
}

// prettier-ignore
export type Operator =
  | "||" | "&&" | "==" | "!=" | "<" | "<=" | ">" | ">=" | "|" | "^" | "&" | "++"
  | "<<" | ">>" | "<<<" | ">>>" | "+" | "-" | "*" | "/" | "%";

/** Operands joined by operators of one precedence, which group to the left. */
export interface Chain extends Node<"chain"> {
  /** One more than there are operators. */
  readonly operands: readonly Expression[];
  readonly operators: readonly Operator[];
}

export interface Call extends Node<"call"> {
  readonly callee: Name;
  readonly args: readonly Expression[];
}

/** `condition ? ifTrue : ifFalse` */
export interface Conditional extends Node<"conditional"> {
  readonly condition: Expression;
  readonly ifTrue: Expression;
  readonly ifFalse: Expression;
}

export type Expression =
  | Name
  | Chain
  | Call
  | Conditional
  /** The value is a `bigint` exactly when it is above 2^53-1. */
  | (Node<"number"> & { readonly value: number | bigint })
  | (Node<"table"> & { readonly entries: readonly Expression[] })
  | (Node<"not"> & { readonly operand: Expression })
  | (Node<"parentheses"> & { readonly inner: Expression })
  | (Node<"index"> & { readonly of: Expression; readonly index: Expression })
  | (Node<"slice"> & { readonly of: Expression; readonly from: Expression; readonly to: Expression })
  /** `(target := value)` */
  | (Node<"write"> & { readonly target: Expression; readonly value: Expression });

/** One item of an `input`, `output`, `var` or `const` line: `name[length][length] = value`. */
export interface Declarator extends Node<"declarator"> {
  readonly name: Name;
  readonly lengths: readonly Expression[];
  readonly value?: Expression;
}

export interface Declarations extends Node<"declarations"> {
  readonly keyword: "input" | "output" | "var" | "const";
  readonly declarators: readonly Declarator[];
}

/** `nat`, `bits[32]` or `bits[][8]` */
export interface Type extends Node<"type"> {
  readonly name: Name;
  /** Whether `[]` stands before the lengths. */
  readonly open: boolean;
  readonly lengths: readonly Expression[];
}

export interface Parameter extends Node<"parameter"> {
  readonly name: Name;
  readonly type: Type;
}

export interface Proc extends Node<"proc"> {
  readonly name: Name;
  readonly parameters: readonly Parameter[];
  readonly result?: Type;
  readonly body: Block;
}

export interface Import extends Node<"import"> {
  readonly specifier: string;
  readonly specifierSpan: Span;
}

export interface Block extends Node<"block"> {
  readonly statements: readonly Statement[];
}

/** One `if` or `else if`. */
export interface Arm extends Node<"arm"> {
  readonly condition: Expression;
  readonly body: Block;
}

export interface If extends Node<"if"> {
  readonly arms: readonly Arm[];
  readonly otherwise?: Block;
}

export interface For extends Node<"for"> {
  readonly index: Name;
  readonly reverse: boolean;
  readonly from: Expression;
  readonly to: Expression;
  readonly body: Block;
}

export interface While extends Node<"while"> {
  readonly condition: Expression;
  readonly limit: Expression;
  readonly body: Block;
}

export interface Assign extends Node<"assign"> {
  readonly target: Expression;
  /** The `+` of `+=`. */
  readonly operator?: Operator;
  readonly value: Expression;
}

export type Statement =
  | Import
  | Declarations
  | Proc
  | Block
  | If
  | For
  | While
  | Assign
  | (Node<"stack"> & { readonly depth: Expression })
  | (Node<"perform"> & { readonly expression: Expression })
  | (Node<"return"> & { readonly value?: Expression })
  | (Node<"assert"> & { readonly condition: Expression })
  | (Node<"goto"> & { readonly label: Name })
  | (Node<"label"> & { readonly label: Name })
  | Node<"break" | "continue" | "halt" | "abort">;

export interface Module extends Node<"module"> {
  readonly statements: readonly Statement[];
}
