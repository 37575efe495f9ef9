// Checks assignments: plain ones, compound ones, and the first value of a `var`.

import type * as ast from "../ast.js";
import { isPlace, type Expression, type Register, type Statement, type Word } from "../checked.js";
import type { Span } from "../diagnostics/source.js";
import { inferredLengths, type ExpressionChecker } from "./expressions.js";
import type { Scope } from "./scope.js";

export class AssignmentChecker {
  private readonly scope: Scope;
  private readonly expressions: ExpressionChecker;

  constructor(scope: Scope, expressions: ExpressionChecker) {
    this.scope = scope;
    this.expressions = expressions;
  }

  /** The `= e` of `var t = e;`. It gives t its lengths if none are written. */
  initialise(
    span: Span,
    declaration: Register,
    name: ast.Name,
    written: ast.Expression,
  ): Statement | undefined {
    const { expressions } = this;
    expressions.forget();
    const value = expressions.check(written);
    const isMentioned = expressions.mentioned.has(declaration);
    const lengths = value && declaration.lengths.length === 0 ? inferredLengths(value) : [];
    if (lengths.length > 0) Object.assign(declaration, { lengths, inferred: true });
    if (isMentioned && (lengths.length > 0 || (value === undefined && declaration.lengths.length === 0))) {
      this.scope.context.errors.add(
        name.span,
        `\`${name.text}\` cannot take its length from a value that uses it`,
        {
          hint: "a `var` is visible in its own first value, and hides any other of that name: choose another name",
        },
      );
    }
    // Without a value it is not known whether this is a bit or a word, and each use would bring a false error.
    if (value === undefined && declaration.lengths.length === 0) this.scope.spoil(declaration);
    return (
      value && this.assign(span, expressions.convert.target(expressions.check(name)), value, !isMentioned)
    );
  }

  assignment({ span, target: left, operator, value: right }: ast.Assign): Statement | undefined {
    const { expressions } = this;
    const target = expressions.convert.target(expressions.check(left));
    const value = expressions.check(right);
    if (operator === undefined) return this.assign(span, target, value);
    expressions.hasWordForm = true;
    const spanTo = (): Span => ({ ...span, end: right.span.end });
    return this.assign(
      span,
      target,
      target && value && expressions.operators.chain([target, value], [operator], spanTo),
    );
  }

  private assign(
    span: Span,
    target: Expression | undefined,
    right: Expression | undefined,
    initialises = false,
  ): Statement | undefined {
    const { convert, hasWordForm } = this.expressions;
    if (target?.type === "bit") {
      const value = convert.bit(right, "what is assigned to one register");
      return value && { kind: "assignBit", span, target, value };
    }
    if (target?.type !== "array") return undefined;
    const value = convert.array(right, "what is assigned to an array");
    if (value === undefined) return undefined;
    return {
      kind: "assignArray",
      span,
      target,
      value,
      isBitByBit: !hasWordForm && isBitwiseOnly(value),
      initialises,
    };
  }
}

function isBitwiseOnly(word: Word): boolean {
  if (word.kind === "chain") return word.operands.every(isBitwiseOnly);
  if (word.kind === "not") return isBitwiseOnly(word.operand);
  return word.kind === "slice" ? isPlace(word) : word.kind === "name" || word.kind === "natural";
}
