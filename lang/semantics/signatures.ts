// Checks the types in a proc's head. Its lengths and its body are filled in later, since procs call each other.

import type * as ast from "../ast.js";
import type { Parameter, Proc } from "../checked.js";
import type { ErrorList } from "../diagnostics/errors.js";
import type { ExpressionChecker } from "./expressions.js";
import type { Scope } from "./scope.js";

/** The types of other languages that come closest to each of ours. */
const FOREIGN_BIT = /^(?:bool|boolean|wire|reg)$/i;
const FOREIGN_NATURAL = /^(?:u?int\d*|[ui]\d+|usize|number|natural)$/i;

export function checkSignature({ name, parameters, result }: ast.Proc, errors: ErrorList): Proc {
  const resultRank = result ? rankOfResult(result, errors) : 0;
  return {
    kind: "proc",
    name: name.text,
    span: name.span,
    parameters: parameters.map((parameter) => checkParameter(parameter, errors)),
    resultText: result && textOf(result),
    resultSpan: result?.span,
    returnsBit: result !== undefined && resultRank === 0,
    resultRank,
    resultLengths: [],
    body: { kind: "block", span: name.span, statements: [] },
  };
}

/** Brings the parameters into scope, and fills in the lengths of the proc's head, which may use them. */
export function declareParameters(
  syntax: ast.Proc,
  proc: Proc,
  scope: Scope,
  expressions: ExpressionChecker,
): void {
  syntax.parameters.forEach(({ name }, index) =>
    scope.declare(name, proc.parameters[index], syntax.body.span.end),
  );
  const shaped = proc.parameters.filter((_, index) => syntax.parameters[index].type.lengths.length > 0);
  shaped.forEach((parameter, position) => {
    const { type } = syntax.parameters[proc.parameters.indexOf(parameter)];
    expressions.forget();
    // After an error the lengths are never used, but their number still decides what a subscript gives.
    const lengths = expressions.lengths(type.lengths) ?? type.lengths;
    const later = shaped.slice(position).find((other) => expressions.mentioned.has(other));
    if (later)
      scope.context.errors.add(type.span, `this uses the lengths of \`${later.name}\` before they are given`);
    Object.assign(parameter, { lengths });
  });
  Object.assign(proc, { resultLengths: expressions.lengths(syntax.result?.lengths ?? []) ?? [] });
}

function rankOfResult(result: ast.Type, errors: ErrorList): number {
  const { name, open, lengths, span } = result;
  if (name.text === "bit") refuseLengths(result, errors);
  else if (name.text !== "bits") {
    errors.add(name.span, `a proc can only return a \`bit\` or \`bits[n]\`, not \`${name.text}\``, {
      hint: FOREIGN_BIT.test(name.text)
        ? "write `bit`"
        : "return a number as a word of n bits, with `bits[n]`",
    });
  } else if (open || lengths.length === 0) {
    errors.add(span, "a result needs its length", { hint: "write it like `bits[32]` or `bits[len(x)]`" });
  }
  return name.text === "bits" ? Math.max(lengths.length, 1) : 0;
}

function checkParameter({ name, type: written }: ast.Parameter, errors: ErrorList): Parameter {
  const { text, span } = written.name;
  let type: Parameter["type"] = FOREIGN_BIT.test(text) ? "bit" : FOREIGN_NATURAL.test(text) ? "nat" : "bits";
  if (text === "bit" || text === "nat" || text === "table") {
    type = text;
    refuseLengths(written, errors);
  } else if (text !== "bits") {
    errors.add(span, `unknown type \`${text}\``, {
      hint: "a parameter is a `bit`, `bits`, `bits[n]`, a `nat` or a `table`",
    });
  }
  const open = type === "bits" && (written.open || written.lengths.length === 0);
  return {
    kind: "parameter",
    name: name.text,
    span: name.span,
    type,
    typeText: textOf(written),
    open,
    lengths: [],
  };
}

function refuseLengths({ name, open, lengths, span }: ast.Type, errors: ErrorList): void {
  if (!open && lengths.length === 0) return;
  errors.add(span, `a \`${name.text}\` has no lengths`, { hint: "only `bits` takes them, as in `bits[8]`" });
}

function textOf({ span: { source, start, end } }: ast.Type): string {
  return source.text.slice(start, end).replace(/\s+/g, " ");
}
