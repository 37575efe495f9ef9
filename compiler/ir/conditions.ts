// Turns a bit expression into branches, given where to go on each of its two values.
//
// The right operand of `& | ^ == !=` is compiled once for each value of the left one, since no register may
// hold that value. Copies with equal continuations are shared, which keeps nested operators linear.

import type * as Checked from "../../lang/checked.js";
import type { ProcBuilder } from "./builder.js";
import type { Argument, CallSite, Nat, Registers, Selector, Step } from "./ir.js";
import { chainOf, constant, narrowed } from "./naturals.js";

type Condition = Checked.Bit | Checked.BitArray;

export function callSiteOf({ proc, args }: Checked.Call, { surroundings }: ProcBuilder): CallSite {
  return { callee: surroundings.procFor(proc), args: args.map((arg) => argumentOf(arg, surroundings)) };
}

export function argumentOf(
  arg: Checked.Call["args"][number],
  { naturals }: ProcBuilder["surroundings"],
): Argument {
  return arg.type === "natural"
    ? { kind: "nat", value: naturals.lower(arg) }
    : { kind: arg.type === "bit" ? "bit" : "bits", registers: naturals.registers(arg) };
}

/** Lowers the conditions of one statement. */
export class Conditions {
  private readonly builder: ProcBuilder;
  /** In an assignment to an array, the bit that is being computed. */
  private readonly position: Nat | undefined;
  private readonly copies = new Map<Condition, Map<string, Step>>();
  private readonly sites = new Map<Checked.Call, CallSite>();

  constructor(builder: ProcBuilder, position?: Nat) {
    this.builder = builder;
    this.position = position;
  }

  lower(condition: Condition, onTrue: Step, onFalse: Step): Step {
    const { builder } = this;
    switch (condition.kind) {
      case "name":
      case "index":
      case "slice":
        return builder.add("read", this.register(condition), condition.span, onTrue, onFalse);
      case "natural":
        return builder.branch(this.digit(condition.value), condition.span, onTrue, onFalse);
      case "not":
        return this.lower(condition.operand, onFalse, onTrue);
      case "chain":
        return this.chain(condition.operands, condition.operators, onTrue, onFalse);
      case "call":
        if (!this.sites.has(condition)) this.sites.set(condition, callSiteOf(condition, builder));
        return builder.add("call", this.sites.get(condition)!, condition.span, onTrue, onFalse);
      case "write":
        return this.assignment(condition.target, condition.value, onTrue, onFalse);
    }
  }

  /** The reads of `value` and then one write, whose reply chooses the successor. */
  assignment(
    place: Checked.BitPlace | Checked.ArrayPlace,
    value: Condition,
    onTrue: Step,
    onFalse: Step,
  ): Step {
    const target = this.register(place);
    const clear = this.builder.add("write", { target, value: false }, place.span, onTrue, onFalse);
    const set = this.builder.add("write", { target, value: true }, place.span, onTrue, onFalse);
    return this.lower(value, set, clear);
  }

  /** Works from the right. `yes` and `no` are where to go on the value of all that stands further left. */
  private chain(
    operands: readonly Condition[],
    operators: readonly Checked.BitOperator[],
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

  private register(place: Checked.BitPlace | Checked.ArrayPlace): Registers {
    const registers = this.builder.surroundings.naturals.registers(place);
    if (this.position === undefined) return registers;
    const bit: Selector = { from: this.position, to: undefined, span: place.span };
    return narrowed(registers, bit);
  }

  private digit(natural: Checked.Natural): Nat {
    const value = this.builder.surroundings.naturals.lower(natural);
    if (this.position === undefined || (value.kind === "constant" && value.value === 0)) return value;
    const { span } = natural;
    return chainOf([value, this.position, constant(1)], [">>", "&"], [span, span, span]);
  }
}
