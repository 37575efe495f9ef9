// Turns a bit expression into branches, given where to go on each of its two values.
//
// The right operand of `& | ^ == !=` is compiled once for each value of the left one, since no register may
// hold that value. Copies with equal continuations are shared, which keeps nested operators linear.

import type { BitOperator } from "../../lang/checked.js";
import type { Span } from "../../lang/diagnostics/source.js";
import type { ProcBuilder } from "./builder.js";
import type { CallSite, Nat, Registers, Step } from "./ir.js";

/** A bit expression of the core, whose naturals and registers are lowered already. */
export type Condition =
  | { readonly kind: "read"; readonly registers: Registers }
  | { readonly kind: "natural"; readonly value: Nat; readonly span: Span }
  | { readonly kind: "not"; readonly operand: Condition }
  | {
      readonly kind: "chain";
      readonly operands: readonly Condition[];
      readonly operators: readonly BitOperator[];
    }
  | {
      readonly kind: "conditional";
      readonly condition: Condition;
      readonly ifTrue: Condition;
      readonly ifFalse: Condition;
    }
  | { readonly kind: "call"; readonly site: CallSite; readonly span: Span }
  /** The reads of `value` and then one write, whose reply is the result. */
  | { readonly kind: "write"; readonly target: Registers; readonly value: Condition }
  /** Statements that end by deciding. It must be used in the scope where it was made. */
  | { readonly kind: "block"; readonly lower: (onTrue: Step, onFalse: Step) => Step };

export function read(registers: Registers): Condition {
  return { kind: "read", registers };
}

export function holds(value: Nat, span: Span): Condition {
  return { kind: "natural", value, span };
}

export function not(operand: Condition): Condition {
  return { kind: "not", operand };
}

/** Lowers the conditions of one statement. */
export class Conditions {
  private readonly builder: ProcBuilder;
  private readonly copies = new Map<Condition, Map<string, Step>>();

  constructor(builder: ProcBuilder) {
    this.builder = builder;
  }

  lower(condition: Condition, onTrue: Step, onFalse: Step): Step {
    const { builder } = this;
    switch (condition.kind) {
      case "read":
        return builder.add("read", condition.registers, condition.registers.span, onTrue, onFalse);
      case "natural":
        return builder.branch(condition.value, condition.span, onTrue, onFalse);
      case "not":
        return this.lower(condition.operand, onFalse, onTrue);
      case "chain":
        return this.chain(condition.operands, condition.operators, onTrue, onFalse);
      case "conditional": {
        const no = this.shared(condition.ifFalse, onTrue, onFalse);
        return this.shared(condition.condition, this.shared(condition.ifTrue, onTrue, onFalse), no);
      }
      case "call":
        return builder.add("call", condition.site, condition.span, onTrue, onFalse);
      case "write": {
        const { target } = condition;
        const clear = builder.add("write", { target, value: false }, target.span, onTrue, onFalse);
        const set = builder.add("write", { target, value: true }, target.span, onTrue, onFalse);
        return this.lower(condition.value, set, clear);
      }
      case "block":
        return condition.lower(onTrue, onFalse);
    }
  }

  /** Works from the right. `yes` and `no` are where to go on the value of all that stands further left. */
  private chain(
    operands: readonly Condition[],
    operators: readonly BitOperator[],
    yes: Step,
    no: Step,
  ): Step {
    for (let position = operators.length; position > 0; position--) {
      const operator = operators[position - 1];
      const right = (onTrue: Step, onFalse: Step): Step => this.shared(operands[position], onTrue, onFalse);
      if (operator === "&&") yes = right(yes, no);
      else if (operator === "||") no = right(yes, no);
      else if (operator === "&") [no, yes] = [right(no, no), right(yes, no)];
      else if (operator === "|") [no, yes] = [right(yes, no), right(yes, yes)];
      else if (operator === "==") [no, yes] = [right(no, yes), right(yes, no)];
      else [no, yes] = [right(yes, no), right(no, yes)];
    }
    return this.shared(operands[0], yes, no);
  }

  private shared(condition: Condition, onTrue: Step, onFalse: Step): Step {
    let copies = this.copies.get(condition);
    if (copies === undefined) this.copies.set(condition, (copies = new Map()));
    const key = `${onTrue.id} ${onFalse.id}`;
    if (!copies.has(key)) copies.set(key, this.lower(condition, onTrue, onFalse));
    return copies.get(key)!;
  }
}
