// The word forms that have actions, each written out in the core. docs/words.md gives the same in source form.
// These expansions are part of the language: any change to their actions changes the algorithm of stored programs.

import type { Arithmetic, Comparison } from "../../lang/checked.js";
import type { Span } from "../../lang/diagnostics/source.js";
import { holds, not, type Condition } from "../ir/conditions.js";
import type { Emitter, Label, LoopExits } from "../ir/emitter.js";
import { quote, textOf } from "../ir/evaluate.js";
import type { CallSite, Description, IrProc, Nat } from "../ir/ir.js";
import { combined, conditional, constant, is, op, startOf } from "../ir/nats.js";
import type { Overlaps } from "./overlaps.js";
import { atLeastOne, hiddenRun, registerAt, registersOf, viewOf, type Run, type View } from "./views.js";

// prettier-ignore
const PROC_OF: Record<Arithmetic | Comparison, string> = {
  "+": "add", "-": "subtract", "*": "multiply", "/": "divide", "%": "divide",
  "==": "equal", "!=": "equal", "<": "less", "<=": "less_equal", ">": "greater", ">=": "greater_equal",
};

export class Expansions {
  private readonly emitter: Emitter;
  private readonly overlaps: Overlaps;
  private readonly operatorProc: (name: string) => IrProc;

  constructor(emitter: Emitter, overlaps: Overlaps, operatorProc: (name: string) => IrProc) {
    this.emitter = emitter;
    this.overlaps = overlaps;
    this.operatorProc = operatorProc;
  }

  /** `for i in 0..n { target[i] = view[i]; }` */
  copy(target: Run, view: View, reverse = false): void {
    const { emitter } = this;
    const range = {
      from: constant(0),
      to: target.length,
      reverse,
      counts: "bits",
      span: emitter.span,
    } as const;
    emitter.for("bit", range, (position) => emitter.assign(registerAt(target, position), view.bit(position)));
  }

  /**
   * Gives the target the value that the view has now. The bits go upwards if no read then follows a write of the
   * same register, else downwards if none does then, and else through a fresh `var`.
   */
  store(target: Run, view: View, span: Span): void {
    const { emitter } = this;
    const risks = view.sources.map(({ run, isAligned }) => {
      if (isAligned && run.variable === target.variable && run.start === target.start) return constant(0);
      const { overlap, starts } = this.overlaps.between(emitter.builder.proc, run, target);
      return isAligned ? op(overlap, "&&", op(starts[0], "!=", starts[1])) : overlap;
    });
    const atRisk = combined("||", risks);
    if (is(atRisk, 0)) return this.copy(target, view);
    const [notUpwards, notDownwards, done]: Label[] = [{}, {}, {}];
    emitter.if(holds(atRisk, span), () => this.jumpIfSpoilt(target, view, false, notUpwards));
    this.copy(target, view);
    emitter.goto(done);
    emitter.label(notUpwards);
    this.jumpIfSpoilt(target, view, true, notDownwards);
    this.copy(target, view, true);
    emitter.goto(done);
    emitter.label(notDownwards);
    this.throughVar(target, span, (fresh) => this.copy(fresh, view));
    emitter.label(done);
  }

  /** An operand of arithmetic or of a comparison, which must be registers. */
  operand(view: View, span: Span): Run {
    if (view.registers) return view.registers;
    const fresh = hiddenRun(this.emitter, [view.length], span);
    this.copy(fresh, view);
    return fresh;
  }

  /** `add` and `subtract` go upwards, so they would spoil an operand that starts below an overlapping target. */
  calculate(target: Run, left: Run, operator: Arithmetic, right: Run, span: Span): void {
    const { emitter } = this;
    const into = (result: Run): void => {
      const nothing = { ...result, length: constant(0) };
      const results = operator === "/" ? [result, nothing] : operator === "%" ? [nothing, result] : [result];
      emitter.step("call", this.callOf(operator, [left, right, ...results]), span);
    };
    const risks = (operator === "+" || operator === "-" ? [left, right] : []).map((run) => {
      if (run.variable === target.variable && run.start === target.start) return constant(0);
      const { overlap, starts } = this.overlaps.between(emitter.builder.proc, run, target);
      return op(overlap, "&&", op(starts[0], "<", starts[1]));
    });
    const atRisk = combined("||", risks);
    if (is(atRisk, 0)) return into(target);
    emitter.if(
      holds(atRisk, span),
      () => this.throughVar(target, span, into),
      () => into(target),
    );
  }

  compare(left: Run, operator: Comparison, right: Run, span: Span): Condition {
    const call: Condition = { kind: "call", site: this.callOf(operator, [left, right]), span };
    return operator === "!=" ? not(call) : call;
  }

  /** Reads the word from the top, and goes on with its value, or with `cap` if that is less. */
  withValue(word: View, cap: Nat, span: Span, fill: (natural: Nat) => void): void {
    const next = (natural: Nat, bit: number, position: Nat): Nat => {
      const staysWithin = op(op(op(cap, "-", natural), ">>", position), "!=", 0);
      return bit ? conditional(staysWithin, op(natural, "+", op(1, "<<", position)), cap) : natural;
    };
    this.emitter.choose(textOf(span), casesOf(word, cap, span), word.bit, next, fill);
  }

  /** The same for the count of a rotation, of which only the remainder matters. */
  withRemainder(word: View, length: Nat, span: Span, fill: (natural: Nat) => void): void {
    const modulus = atLeastOne(length);
    const next = (natural: Nat, bit: number): Nat => op(op(op(natural, "*", 2), "+", bit), "%", modulus);
    this.emitter.choose(textOf(span), casesOf(word, modulus, span), word.bit, next, fill);
  }

  /** An index that came from data: past the end it is inaction. */
  abortPastTheEnd(natural: Nat, count: Nat, index: Span, array: Span): void {
    const describe = ([length]: number[]): Description => ({
      message: `${quote(index)} may be past the end of ${quote(array)}, which has length ${length}, and that path ends in inaction`,
      span: index,
      hint: "to rule that out, index with a slice of fewer bits, or give the array an entry for every value",
    });
    const { emitter } = this;
    emitter.if(holds(op(natural, ">=", count), index), () =>
      emitter.step("abort", { values: [count], describe }, index),
    );
  }

  /** `for round in 0..limit + 1 { if !condition { break; } if round == limit { abort; } body }` */
  while(condition: () => Condition, limit: Nat, span: Span, fill: (exits: LoopExits) => void): void {
    const { emitter } = this;
    const last = emitter.bind("limit", limit);
    const range = {
      from: constant(0),
      to: op(last, "+", 1),
      reverse: false,
      counts: "rounds",
      span,
    } as const;
    emitter.for("round", range, (round, exits) => {
      emitter.jumpOn(not(condition()), exits.onBreak);
      emitter.if(holds(op(round, "==", last), span), () => emitter.step("abort", undefined, span));
      fill(exits);
    });
  }

  private callOf(operator: Arithmetic | Comparison, runs: readonly Run[]): CallSite {
    const args = runs.map((run) => ({ kind: "bits", registers: registersOf(run) }) as const);
    return { callee: this.operatorProc(PROC_OF[operator]), args };
  }

  private throughVar(target: Run, span: Span, fill: (fresh: Run) => void): void {
    this.emitter.block(() => {
      const fresh = hiddenRun(this.emitter, [target.length], span);
      fill(fresh);
      this.copy(target, viewOf(fresh));
    });
  }

  /** A loop on naturals alone, which looks for a bit that reads what an earlier one of that order has written. */
  private jumpIfSpoilt(target: Run, view: View, reverse: boolean, label: Label): void {
    const { emitter } = this;
    const { span } = emitter;
    emitter.for(
      "bit",
      { from: constant(0), to: target.length, reverse, counts: "bits", span },
      (position) => {
        const written = reverse
          ? {
              ...target,
              start: op(op(target.start, "+", position), "+", 1),
              length: op(op(target.length, "-", position), "-", 1),
            }
          : { ...target, length: position };
        emitter.jumpOn(holds(this.readsFrom(view.bit(position), written), span), label);
      },
    );
  }

  /** Takes a bit of a view, so a conditional's condition is a natural. */
  private readsFrom(bit: Condition, run: Run): Nat {
    switch (bit.kind) {
      case "read": {
        const register = {
          variable: bit.registers.variable,
          start: startOf(bit.registers),
          length: constant(1),
        };
        return this.overlaps.between(this.emitter.builder.proc, register, run).overlap;
      }
      case "not":
        return this.readsFrom(bit.operand, run);
      case "chain":
        return combined(
          "||",
          bit.operands.map((operand) => this.readsFrom(operand, run)),
        );
      case "conditional": {
        const { value } = bit.condition as Condition & { kind: "natural" };
        return conditional(value, this.readsFrom(bit.ifTrue, run), this.readsFrom(bit.ifFalse, run));
      }
      default:
        return constant(0);
    }
  }
}

/** There is a case for each value of the word, up to `most`. */
function casesOf({ length }: View, most: Nat, span: Span): { width: Nat; cases: Nat; span: Span } {
  return {
    width: length,
    cases: conditional(op(op(most, ">>", length), "==", 0), most, op(1, "<<", length)),
    span,
  };
}
