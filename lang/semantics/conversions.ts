// Fits a typed expression to the place where it stands, or says why it does not fit.
// Undefined stands for an expression whose error has been reported, and passes through in silence.

import { isPlace, registerOf } from "../checked.js";
import type { Bit, Expression, Index, Natural, Parameter, Table, Word } from "../checked.js";
import type { ErrorList } from "../diagnostics/errors.js";
import { describeDeclaration } from "./scope.js";

type Checked = Expression | undefined;

const TYPE_NAMES = {
  natural: "a natural",
  table: "a table",
  bit: "a bit",
  array: "an array of bits",
} as const;

const DATA_IS_NO_NATURAL =
  "data may be an index or a shift count; elsewhere branch on it with `if`, and use a natural in each arm";

export function isBitwise(operator: string): operator is "|" | "^" | "&" {
  return operator === "|" || operator === "^" || operator === "&";
}

export function allDefined<Item>(items: (Item | undefined)[]): items is Item[] {
  return !items.includes(undefined);
}

/** The start of a sentence, such as "`x` is a bit". */
export function describeType(expression: Expression): string {
  const subject = expression.kind === "name" ? `\`${expression.declaration.name}\`` : "this";
  return `${subject} is ${TYPE_NAMES[expression.type]}`;
}

/** How many subscripts lead to a single bit. */
export function rankOf(word: Word): number {
  if (word.kind === "index") return rankOf(word.of) - 1;
  if (word.kind === "slice") return rankOf(word.of);
  if (word.kind === "call") return word.proc.resultRank;
  if (word.kind !== "name") return 1;
  const { declaration } = word;
  return declaration.lengths.length + Number(declaration.kind === "parameter" && declaration.open);
}

/** The hint for a bit that stands where a word is needed. Often it is its declaration that lacks a length. */
export function hintForBit(bit: Expression, usual?: string): string | undefined {
  const register = registerOf(bit);
  if (register === undefined) return usual;
  const { name, lengths } = register;
  const besides = (hint: string): string => (usual === undefined ? hint : `${usual}; ${hint}`);
  if (register.kind === "parameter")
    return register.open && lengths.length === 0
      ? besides(`if \`${name}\` has rows, declare it as \`${name}: bits[][n]\``)
      : usual;
  if (register.kind !== "var") return usual;
  if (lengths.length === 0) return besides(`if \`${name}\` is a number, declare it as \`var ${name}[n]\``);
  const [first] = lengths;
  const source =
    register.inferred && first.kind === "length" && first.of.kind === "join" && first.of.parts[0];
  if (!source || source.type !== "array" || rankOf(source) < 2) return usual;
  return `\`${name}\` took all the bits of its first value as one row: to keep the rows, write \`var ${name}${"[…]".repeat(rankOf(source))} = …;\``;
}

/** Whether an entry of a table may be a table itself. */
export function mayBeRow(entry: Natural | Table): boolean {
  while (entry.kind === "name" && entry.declaration.kind === "const") entry = entry.declaration.value;
  return entry.type === "table" || (entry.kind === "index" && entry.of.nests);
}

export function asTable(expression: Expression): Table | undefined {
  if (expression.type === "table") return expression;
  if (expression.type !== "natural" || !mayBeRow(expression)) return undefined;
  return { type: "table", kind: "row", span: expression.span, nests: true, entry: expression };
}

/**
 * What is made of naturals alone, such as `c ? 1 : 0` or `!T[x]`, is a bit where a bit is wanted.
 * Without `withLookups`, a look-up counts as a word.
 */
export function asBit(word: Word, withLookups = true): Bit | undefined {
  const { span } = word;
  const bitsOf = (words: readonly Word[]): Bit[] | undefined => {
    const bits = words.map((each) => asBit(each, withLookups));
    return allDefined(bits) ? bits : undefined;
  };
  switch (word.kind) {
    case "natural":
      return { ...word, type: "bit" };
    case "lookup":
      return withLookups ? { type: "bit", kind: "natural", span, value: word } : undefined;
    case "not": {
      const operand = asBit(word.operand, withLookups);
      return operand && { ...word, type: "bit", operand };
    }
    case "chain": {
      const operands = bitsOf(word.operands);
      return operands && { ...word, type: "bit", operands };
    }
    case "conditional": {
      const arms = bitsOf([word.ifTrue, word.ifFalse]);
      return arms && { ...word, type: "bit", ifTrue: arms[0], ifFalse: arms[1] };
    }
    default:
      return undefined;
  }
}

/** `!5` inverts binary digits, so it cannot be worked out as a natural first. */
function invertsDigits(natural: Natural): boolean {
  if (natural.kind === "not") return true;
  if (natural.kind === "conditional") return invertsDigits(natural.ifTrue) || invertsDigits(natural.ifFalse);
  return natural.kind === "chain" && isBitwise(natural.operators[0]) && natural.operands.some(invertsDigits);
}

function digitsOf(natural: Natural): Word {
  const { span } = natural;
  if (natural.kind === "not") return { type: "array", kind: "not", span, operand: digitsOf(natural.operand) };
  if (natural.kind === "chain" && invertsDigits(natural)) {
    const [operands, operators] = [natural.operands.map(digitsOf), natural.operators.filter(isBitwise)];
    return { type: "array", kind: "chain", span, operands, operators };
  }
  if (natural.kind === "conditional" && invertsDigits(natural)) {
    const [ifTrue, ifFalse] = [natural.ifTrue, natural.ifFalse].map(digitsOf);
    return { type: "array", kind: "conditional", span, condition: bitOf(natural.condition), ifTrue, ifFalse };
  }
  return { type: "array", kind: "natural", span, value: natural };
}

function bitOf(value: Natural): Bit {
  return { type: "bit", kind: "natural", span: value.span, value };
}

export class Conversions {
  private readonly errors: ErrorList;

  constructor(errors: ErrorList) {
    this.errors = errors;
  }

  /** `role` completes "… must be a natural". */
  natural(expression: Checked, role: string, hintForData?: string): Natural | undefined {
    if (expression === undefined || expression.type === "natural") return expression;
    const isNamedArray = expression.type === "array" && expression.kind === "name";
    const hint =
      expression.type === "table"
        ? "pick an entry with `[i]`"
        : (hintForData ?? (isNamedArray ? "its length is `len(…)`" : DATA_IS_NO_NATURAL));
    return this.refuse(expression, `${role} must be a natural`, hint);
  }

  /** The value of a bit, which is read if it is a register. */
  bit(expression: Checked, role: string): Bit | undefined {
    if (expression === undefined) return undefined;
    if (expression.type === "bit") return this.readable(expression);
    if (expression.type === "natural") return bitOf(expression);
    if (expression.type === "table")
      return this.refuse(expression, `${role} must be a bit`, "pick an entry with `[i]`");
    const hint = "pick one bit with `[i]`, or compare it, as in `x != 0`";
    return asBit(expression) ?? this.refuse(expression, `${role} must be a bit`, hint);
  }

  array(expression: Checked, role: string): Word | undefined {
    if (expression === undefined) return undefined;
    if (expression.type === "array") return this.readable(expression);
    if (expression.type === "natural") return digitsOf(expression);
    const hint =
      expression.type === "bit"
        ? hintForBit(expression, "widen it with zeros by `zext(x, n)`, or repeat it by `sext(x, n)`")
        : "pick an entry with `[i]`; `for i in 0..len(T) { A[i] = T[i]; }` copies a table into an array";
    return this.refuse(expression, `${role} must be an array or a natural`, hint);
  }

  index(expression: Checked, role: string): Index | undefined {
    if (expression?.type !== "table") return expression && this.readable(expression);
    return this.refuse(expression, `${role} must be a natural or a word`, "pick an entry with `[i]`");
  }

  /** The left side of an assignment. */
  target(expression: Checked): Bit | Word | undefined {
    if (expression === undefined) return undefined;
    const { span } = expression;
    const register = registerOf(expression);
    if (register !== undefined) {
      if (register.kind !== "input") return expression as Bit | Word;
      this.errors.add(span, `\`${register.name}\` is an input, and inputs are read-only`, {
        hint: "copy it into a `var` first",
      });
    } else if (expression.kind === "name") {
      const { declaration } = expression;
      const message = `cannot assign to \`${declaration.name}\`: it is ${describeDeclaration(declaration)}, and naturals never change`;
      this.errors.add(span, message, {
        hint: "name the new value with another `const`, or keep what changes in a `var`",
      });
    } else {
      const isConstant = expression.type === "natural" || expression.kind === "lookup";
      this.errors.add(
        span,
        `cannot assign to this: ${isConstant ? "naturals never change" : "it is not a register"}`,
      );
    }
    return undefined;
  }

  argument(expression: Checked, parameter: Parameter): Expression | undefined {
    if (expression === undefined) return undefined;
    const role = `the argument for \`${parameter.name}: ${parameter.typeText}\``;
    switch (parameter.type) {
      case "nat":
        return this.natural(
          expression,
          role,
          "a parameter for data is `bit` or `bits`, and a length is `len(…)`",
        );
      case "table":
        return (
          asTable(expression) ??
          this.refuse(expression, `${role} must be a table`, "write one as `[1, 2, 3]`")
        );
      case "bit":
        return expression.type === "bit" && isPlace(expression) ? expression : this.bit(expression, role);
      case "bits":
        if (expression.type === "array") return expression;
        if (expression.type === "bit")
          return this.refuse(
            expression,
            `${role} must be an array`,
            hintForBit(expression, "`x[i..i + 1]` or `zext(x, 1)` is an array of one bit"),
          );
        if (expression.type === "table" || !parameter.open) return this.array(expression, role);
        return this.refuse(expression, `${role} must have a length`, "give it one with `zext(k, n)`");
    }
  }

  refuse(expression: Expression, rule: string, hint?: string): undefined {
    this.errors.add(expression.span, `${rule}, but ${describeType(expression)}`, { hint });
    return undefined;
  }

  private readable<Value extends Expression>(value: Value): Value | undefined {
    const register = registerOf(value);
    if (register?.kind !== "output") return value;
    this.errors.add(value.span, `\`${register.name}\` is an output, and outputs are write-only`, {
      hint: "work in a `var`, and copy it to the output at the end",
    });
    return undefined;
  }
}
