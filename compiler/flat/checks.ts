// The errors and warnings that need the values of naturals, or the kind of register behind a parameter.

import { inputError, type Diagnostic, type Note, type PgacError } from "../../lang/diagnostics/diagnostic.js";
import type { Span } from "../../lang/diagnostics/source.js";
import { IN, OUT } from "../../runtime/alphabet.js";
import { asBit, quote, type Evaluator } from "../ir/evaluate.js";
import type { CallSite, IrProc, Nat, Registers, StepOf, Variable } from "../ir/ir.js";

export function checkAssertion(condition: Nat, span: Span, evaluator: Evaluator): void {
  if (condition.kind === "chain" && condition.operators[0] === "&&") {
    condition.operands.forEach((operand, position) =>
      checkAssertion(operand, condition.spans[position], evaluator),
    );
    return;
  }
  if (asBit(evaluator.value(condition), span) === 1) return;
  const isComparison = condition.kind === "chain" && /^([=!<>]=|<|>)$/.test(condition.operators.join(" "));
  const values = isComparison
    ? `: ${condition.operands.map((operand) => evaluator.value(operand)).join(` ${condition.operators[0]} `)} is false`
    : "";
  throw inputError(`the assertion ${quote(span)} fails${values}`, { span });
}

/** The kind of register of an expression's value. Like an input, it may only be read. */
export const VALUE = -1;

/** `kind` is that of the registers, here where they are read or written. */
export function checkAccess({ name, span }: Registers, kind: number, isWrite: boolean): void {
  if (isWrite && kind === VALUE) {
    throw inputError(`\`${name}\` stands for the value of an expression here, so this write would be lost`, {
      span,
      hint: "store the value in a `var`, and pass that",
    });
  }
  if (kind !== (isWrite ? IN : OUT)) return;
  const [port, rule] = isWrite ? ["input", "read-only"] : ["output", "write-only"];
  throw inputError(`\`${name}\` stands for an ${port} here, and ${port}s are ${rule}`, {
    span,
    hint: `pass a \`var\` instead, and copy ${isWrite ? "the input to it first" : "it to the output afterwards"}`,
  });
}

/** An operator reads its first two arguments and writes the rest. Checking that here keeps its proc out of errors. */
export function checkOperands({ args }: CallSite, kindOf: (variable: Variable) => number): void {
  args.forEach((argument, position) => {
    if (argument.kind !== "nat")
      checkAccess(argument.registers, kindOf(argument.registers.variable), position >= 2);
  });
}

export function missingResult({ name, returnsBit }: IrProc, span: Span): PgacError {
  return inputError(`\`${name}\` can reach its end without returning ${returnsBit ? "a bit" : "a word"}`, {
    span,
    hint: "end every path with `return`, `halt` or `abort`",
  });
}

export function cutWarning(
  { operand, span }: StepOf<"call">,
  bound: number,
  notes: readonly Note[],
): Diagnostic {
  return {
    severity: "warning",
    message: `this call of \`${operand.callee.name}\` passes the stack bound of ${bound}, so a path ends here in inaction`,
    span,
    notes,
    hint: "if the recursion does end, raise the bound with `stack d;`",
  };
}
