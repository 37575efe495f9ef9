// Builds naturals. What is constant is computed here, unless that fails: only expansion knows whether the fault
// is reached.

import type { Operator } from "../../lang/ast.js";
import { PgacError } from "../../lang/diagnostics/diagnostic.js";
import type { Span } from "../../lang/diagnostics/source.js";
import { OPERATIONS, type Operation } from "../../runtime/services/builtin/arithmetic.js";
import { Evaluator } from "./evaluate.js";
import type { Chain, Entries, Nat, Registers, Report, Selection, Selector, Variable } from "./ir.js";

// prettier-ignore
const OPERATION_OF: Partial<Record<Operator, Operation>> = {
  "+": "add", "-": "sub", "*": "mul", "/": "div", "%": "mod", "<<": "shl", ">>": "shr", "&": "and",
  "|": "or", "^": "xor", "==": "eq", "!=": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge",
};

/** The right operand that leaves the left one as it is. */
const NEUTRAL: Partial<Record<Operator, number>> = {
  "+": 0,
  "-": 0,
  "*": 1,
  "/": 1,
  ">>": 0,
  "&&": 1,
  "||": 0,
};

export function constant(value: number): Nat {
  return { kind: "constant", value };
}

export function isConstant(nat: Nat): nat is Nat & { readonly kind: "constant" } {
  return nat.kind === "constant";
}

export function is(nat: Nat, value: number | undefined): boolean {
  return isConstant(nat) && nat.value === value;
}

function natOf(value: Nat | number): Nat {
  return typeof value === "number" ? constant(value) : value;
}

export function chainOf(
  operands: readonly Nat[],
  operators: readonly Operator[],
  spans: readonly Span[],
): Chain {
  const operations = operators.map((operator) => OPERATIONS.indexOf(OPERATION_OF[operator]!));
  return { kind: "chain", operands, operators, operations, spans };
}

/** Arithmetic of the compiler's own, which leaves out what cannot change the result. */
export function op(first: Nat | number, operator: Operator, second: Nat | number): Nat {
  const [left, right] = [natOf(first), natOf(second)];
  if (is(right, NEUTRAL[operator])) return left;
  if (["+", "*", "&&", "||"].includes(operator) && is(left, NEUTRAL[operator])) return right;
  if ((operator === "&&" || operator === "||") && isConstant(left)) return left;
  if (operator === "==" && left === right) return constant(1);
  return folded(chainOf([left, right], [operator], []), isConstant(left) && isConstant(right));
}

/** One flat chain, so that many terms need no stack. */
export function combined(operator: "+" | "*" | "||", terms: readonly Nat[]): Nat {
  const kept = terms.filter((term) => !is(term, NEUTRAL[operator]));
  if (kept.length < 2) return kept.at(0) ?? constant(NEUTRAL[operator]!);
  return folded(
    chainOf(
      kept,
      kept.slice(1).map(() => operator),
      [],
    ),
    kept.every(isConstant),
  );
}

/** Only the arm that is chosen is evaluated. `span` is the condition's, if the user wrote it. */
export function conditional(condition: Nat, yes: Nat | number, no: Nat | number, span?: Span): Nat {
  const [ifTrue, ifFalse] = [natOf(yes), natOf(no)];
  if (isConstant(condition) && condition.value <= 1) return condition.value ? ifTrue : ifFalse;
  if (span === undefined && isConstant(ifTrue) && is(ifFalse, ifTrue.value)) return ifTrue;
  return { kind: "conditional", condition, ifTrue, ifFalse, span };
}

export function fault(values: readonly Nat[], describe: Report["describe"]): Nat {
  return { kind: "fault", values, describe };
}

export function whole(variable: Variable, span: Span): Registers {
  return { name: variable.name, length: variable.length, selectors: [], span, variable };
}

export function narrowed<Part extends Selection>(of: Part, selector: Selector): Part {
  return { ...of, selectors: [...of.selectors, selector], span: selector.span };
}

/** Evaluating it checks the selectors. */
export function lengthOf(of: Selection): Nat {
  return of.selectors.length === 0 ? of.length : folded({ kind: "length", of }, isClosed(of));
}

/** The position of the first element selected. The selectors are not checked. */
export function startOf({ selectors }: Selection): Nat {
  return combined(
    "+",
    selectors.map(({ from }) => from),
  );
}

/** The position that the selectors pick, if they are constant and in range. */
export function fixedPosition(of: Selection): number | undefined {
  return isClosed(of) ? attempt(() => new Evaluator().select(of)) : undefined;
}

export function lookup(of: Entries): Nat {
  const position = fixedPosition(of);
  return position === undefined ? { kind: "lookup", of } : of.entries[position];
}

export function folded(nat: Nat, closed: boolean): Nat {
  const value = closed ? attempt(() => new Evaluator().value(nat)) : undefined;
  return value === undefined ? nat : constant(value);
}

function isClosed({ length, selectors }: Selection): boolean {
  return isConstant(length) && selectors.every(({ from, to }) => isConstant(from) && isConstant(to ?? from));
}

function attempt(compute: () => number): number | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof PgacError) return undefined;
    throw error;
  }
}
