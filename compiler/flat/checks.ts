// The checks on assertions and on assignments to arrays, which need the values of naturals.

import { inputError } from "../../lang/diagnostics/diagnostic.js";
import type { Span } from "../../lang/diagnostics/source.js";
import { asBit, quote, type Evaluator } from "../ir/evaluate.js";
import type { Nat, StepOf } from "../ir/ir.js";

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

export function checkMatch(
  { operand: { target, source }, span }: StepOf<"match">,
  evaluator: Evaluator,
): void {
  evaluator.select(target);
  const length = evaluator.selectedLength;
  if (source.kind === "nat") {
    const value = evaluator.value(source.value);
    if (value < 2 ** length) return;
    const needed = value.toString(2).length;
    throw inputError(`${value} does not fit in ${quote(target.span)}, which has length ${length}`, {
      span,
      hint: `it needs a length of ${needed}`,
    });
  }
  evaluator.select(source.registers);
  if (evaluator.selectedLength === length) return;
  throw inputError(
    `the lengths differ: ${quote(span)} has length ${evaluator.selectedLength}, and ${quote(target.span)} has length ${length}`,
    { span, hint: "take a slice of the longer one, as in `x[0..n]`" },
  );
}
