// Writes the core's statements in the order of the text: `let`, `var`, `if`, `for`, jumps and bit assignments.
//
// Declarations get their slots going forward, but a step can only be made once its successors exist. So each
// statement leaves a piece, and a block runs its pieces last first.

import type { Span } from "../../lang/diagnostics/source.js";
import type { ProcBuilder } from "./builder.js";
import { Conditions, type Condition } from "./conditions.js";
import type { Loop, Nat, Operands, Registers, Report, Slot, Step, Variable } from "./ir.js";
import { combined, conditional, constant, fault, is, isConstant, op } from "./nats.js";

/** Makes the steps of a piece of text, given the step that follows it, and returns the first. */
type Piece = (next: Step) => Step;

/** Where a jump leads. The step is known by the time that any piece before it runs. */
export interface Label {
  step?: Step;
}

export interface LoopExits {
  readonly onBreak: Label;
  readonly onContinue: Label;
}

export type Range = Pick<Loop, "from" | "to" | "reverse" | "counts" | "span">;

/** What a piece costs against the limit on steps, in proportion to its memory. */
const PIECE_COST = 4;

export class Emitter {
  readonly builder: ProcBuilder;
  /** The statement that is being written. */
  span: Span;
  private pieces: { readonly scope: Slot | undefined; readonly lower: Piece }[] = [];
  /** See `guarded`. */
  private guard = constant(1);

  constructor(builder: ProcBuilder, span: Span) {
    this.builder = builder;
    this.span = span;
  }

  /** What `fill` writes, as one piece with a scope of its own. The caller decides where it runs. */
  capture(fill: () => void): Piece {
    const { builder, pieces: outerPieces, guard } = this;
    const { scope, loop } = builder;
    const pieces: typeof this.pieces = (this.pieces = []);
    this.guard = constant(1);
    fill();
    this.pieces = outerPieces;
    this.guard = guard;
    builder.scope = scope;
    return (next) => {
      const { scope: outerScope, loop: outerLoop } = builder;
      builder.loop = loop;
      for (let position = pieces.length - 1; position >= 0; position--) {
        builder.scope = pieces[position].scope;
        next = pieces[position].lower(next);
      }
      builder.scope = outerScope;
      builder.loop = outerLoop;
      return next;
    };
  }

  block(fill: () => void): void {
    this.emit(this.capture(fill));
  }

  /**
   * Like `if condition { fill }`, but what `fill` declares stays in scope. Where the condition fails, its naturals
   * are 0 and its arrays are empty.
   */
  guarded<Result>(condition: Nat, fill: () => Result): Result {
    const { guard } = this;
    this.guard = op(guard, "&&", condition);
    const result = fill();
    this.guard = guard;
    return result;
  }

  step<Kind extends keyof Operands>(kind: Kind, operand: Operands[Kind], span: Span): void {
    const stops = kind === "halt" || kind === "abort" || kind === "missingResult";
    this.emit((next) => this.builder.add(kind, operand, span, stops ? undefined : next));
  }

  /** Keeps a natural in a new slot, unless it is at hand anyway. */
  bind(name: string, nat: Nat, span = this.span): Nat {
    if (isConstant(nat) || nat.kind === "slot") return nat;
    const value = conditional(this.guard, nat, 0);
    this.defer((next) => this.builder.add("let", { slot, value }, span, next));
    const slot = this.builder.addSlot(name);
    return { kind: "slot", slot };
  }

  declare(name: string, lengths: readonly Nat[], span: Span, isHidden = false): Variable {
    const shape = lengths.map((length) => this.bind(`len(${name})`, length, span));
    const length = this.bind(`bits(${name})`, conditional(this.guard, combined("*", shape), 0), span);
    this.defer((next) => this.builder.add("declare", variable, span, next));
    const variable = {
      kind: "var",
      name,
      span,
      shape,
      length,
      isHidden,
      slot: this.builder.addSlot(name),
    } as const;
    return variable;
  }

  /** Fails the compilation where `condition` does not hold. Like any `assert`, it leaves no code. */
  require(condition: Nat, values: readonly Nat[], describe: Report["describe"]): void {
    this.check(op(condition, "||", fault(values, describe)));
  }

  /** Evaluates a natural for the sake of its faults. */
  check(nat: Nat): void {
    if (!isConstant(nat)) this.step("assert", op(nat, ">=", 0), this.span);
  }

  assign(target: Registers, value: Condition): void {
    this.perform({ kind: "write", target, value });
  }

  /** Does a condition's actions, and drops its value. */
  perform(condition: Condition): void {
    this.emit((next) => new Conditions(this.builder).lower(condition, next, next));
  }

  /** Without `onFalse`, a false condition goes on with the next statement. */
  jumpOn(condition: Condition, onTrue: Label, onFalse?: Label): void {
    this.emit((next) => new Conditions(this.builder).lower(condition, onTrue.step!, onFalse?.step ?? next));
  }

  goto(label: Label): void {
    this.emit(() => label.step!);
  }

  label(label: Label): void {
    this.defer((next) => (label.step = next));
  }

  if(condition: Condition, then: () => void, otherwise?: () => void): void {
    this.select([{ condition, body: this.capture(then) }], otherwise && this.capture(otherwise));
  }

  /** `if`, `else if`, …, `else` */
  select(arms: readonly { condition: Condition; body: Piece }[], otherwise: Piece | undefined): void {
    this.emit((next) =>
      arms.reduceRight(
        (rest, { condition, body }) => new Conditions(this.builder).lower(condition, body(next), rest),
        otherwise ? otherwise(next) : next,
      ),
    );
  }

  /** A condition that takes statements. Every path through them must end in `decide`, or stop. */
  condition(fill: (decide: (condition: Condition) => void) => void): Condition {
    const [yes, no]: Label[] = [{}, {}];
    let only: Condition | undefined;
    let own: typeof this.pieces;
    const piece = this.capture(() => {
      own = this.pieces;
      fill((condition) => {
        if (this.pieces === own && own.length === 0) only = condition;
        this.jumpOn(condition, yes, no);
      });
    });
    const lower = (onTrue: Step, onFalse: Step): Step => {
      [yes.step, no.step] = [onTrue, onFalse];
      return piece(onFalse);
    };
    return only ?? { kind: "block", lower };
  }

  for(name: string, range: Range, fill: (counter: Nat, exits: LoopExits) => void): void {
    const [onBreak, onContinue]: Label[] = [{}, {}];
    this.loop(name, range, "enter", "repeat", (loop) => {
      fill({ kind: "slot", slot: loop.counter }, { onBreak, onContinue });
      return (repeat, next) => ([onContinue.step, onBreak.step] = [repeat, next]);
    });
  }

  /**
   * A look-up: reads `bitAt(width - 1)` down to `bitAt(0)`, and runs `fill` with the natural that they lead to.
   * That starts at 0, and `next` gives its new value after each bit.
   */
  choose(
    name: string,
    { width, cases, span }: { width: Nat; cases: Nat; span: Span },
    bitAt: (position: Nat) => Condition,
    next: (natural: Nat, bit: number, position: Nat) => Nat,
    fill: (natural: Nat) => void,
  ): void {
    const { builder } = this;
    const resume: Label = {};
    const done: Label = {};
    this.loop(
      name,
      { from: width, to: cases, reverse: false, counts: "cases", span },
      "choose",
      "resume",
      (loop) => {
        const natural: Nat = { kind: "slot", slot: loop.counter };
        const left: Nat = { kind: "slot", slot: loop.limit };
        const position = op(left, "-", 1);
        const narrow = (bit: number) => (): void => {
          this.step("narrow", { loop, value: next(natural, bit, position) }, span);
          this.goto(resume);
        };
        // While bits are still read there is no case yet, so these steps belong to the loop around.
        builder.loop = loop.outer;
        this.if({ kind: "natural", value: op(left, ">", 0), span }, () =>
          this.if(bitAt(position), narrow(1), narrow(0)),
        );
        builder.loop = loop;
        this.block(() => fill(natural));
        this.goto(done);
        return (last, following) => ([resume.step, done.step] = [last, following]);
      },
    );
  }

  /** `fill` writes the body, and returns what tells its labels the loop's last step and the one after it. */
  private loop(
    name: string,
    range: Range,
    first: "enter" | "choose",
    last: "repeat" | "resume",
    fill: (loop: Loop) => (last: Step, next: Step) => void,
  ): void {
    const { builder } = this;
    const { scope, loop: outer } = builder;
    const loop = {
      ...range,
      limit: builder.addSlot(`limit(${name})`),
      counter: builder.addSlot(name),
      outer,
    };
    builder.loop = loop;
    let setLabels: ReturnType<typeof fill>;
    const body = this.capture(() => (setLabels = fill(loop)));
    [builder.scope, builder.loop] = [scope, outer];
    this.emit((next) => {
      [builder.scope, builder.loop] = [loop.counter, loop];
      const end = builder.add(last, loop, range.span, next);
      setLabels(end, next);
      end.onTrue = body(end);
      if (last === "resume") end.onFalse = end.onTrue;
      [builder.scope, builder.loop] = [scope, outer];
      return builder.add(first, loop, range.span, end.onTrue, last === "resume" ? end : next);
    });
  }

  private emit(lower: Piece): void {
    const { guard, span } = this;
    this.defer(is(guard, 1) ? lower : (next) => this.builder.branch(guard, span, lower(next), next));
  }

  private defer(lower: Piece): void {
    this.builder.spend(PIECE_COST, this.span);
    this.pieces.push({ scope: this.builder.scope, lower });
  }
}
