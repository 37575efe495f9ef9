// Writes the code of each proc, step by step.
//
// A call in tail position replaces its caller's frame and keeps no return address, even where the caller would
// negate or ignore the result. That is why a proc has up to four variants: one for each way to pass on its result.

import { actionOf, GET, SET_0, SET_1 } from "../../runtime/alphabet.js";
import { symbolAt } from "../flat/inline.js";
import type { Instances } from "../flat/instances.js";
import type { IrProc, Registers, Step, StepOf } from "../ir/ir.js";
import { NOWHERE, type Assembler, type Label } from "./assembler.js";
import type { Calculator } from "./calculator.js";
import { Frame } from "./frame.js";
import { Liveness, TRACKED_CELLS } from "./liveness.js";
import type { Offsets } from "./offsets.js";
import type { ReturnPoints, Subroutines } from "./subroutines.js";

/** The parts that write φ, which all procs of one program share. */
export interface Projector {
  readonly instances: Instances;
  readonly offsets: Offsets;
  readonly assembler: Assembler;
  readonly calculator: Calculator;
  readonly subroutines: Subroutines;
  readonly returns: ReturnPoints;
}

/** Writes the top level, and each variant of a proc that is called. */
export function writeProcs(projector: Projector): void {
  const variants = new Map<string, Variant>();
  const variantOf = (proc: IrProc, onTrue: boolean, onFalse: boolean): Variant => {
    const key = `${proc.id} ${onTrue} ${proc.returnsBit && onFalse}`;
    if (!variants.has(key)) variants.set(key, new Variant(proc, [onFalse, onTrue], projector, variantOf));
    return variants.get(key)!;
  };
  variantOf(projector.instances.expansion.ir.procs[0], true, false);
  for (const variant of variants.values()) variant.write();
}

class Variant {
  private readonly proc: IrProc;
  /** What the caller that waits is told when this proc returns false, and when it returns true. */
  private readonly results: readonly boolean[];
  private readonly projector: Projector;
  private readonly assembler: Assembler;
  private readonly calculator: Calculator;
  private readonly variantOf: (proc: IrProc, onTrue: boolean, onFalse: boolean) => Variant;
  private readonly frame: Frame;
  /** Where a call jumps, with the new frame on top. */
  private readonly entry: Label;
  /** By a step's id, or by that and the height of a frame that must first be fitted to the step. */
  private readonly labels = new Map<number | string, Label>();
  /** Stand-ins for the steps after a call, so that more calls share a return address or are tail calls. */
  private readonly equivalents: ReadonlyMap<Step, Step>;
  /** Code that is written after the last step. */
  private readonly postponed: (() => void)[] = [];

  constructor(
    proc: IrProc,
    results: readonly boolean[],
    projector: Projector,
    variantOf: Variant["variantOf"],
  ) {
    this.proc = proc;
    this.results = results;
    this.projector = projector;
    this.assembler = projector.assembler;
    this.calculator = projector.calculator;
    this.variantOf = variantOf;
    this.frame = new Frame(proc, projector.offsets, projector.instances.expansion.ir.firstAuxAddress);
    this.entry = this.assembler.newLabel();
    this.equivalents = equivalentSteps(proc.steps.filter((step) => this.isReached(step)));
  }

  write(): void {
    const { assembler, calculator, frame } = this;
    calculator.frame = frame;
    calculator.height = frame.entryHeight;
    calculator.liveness = this.projector.instances.expansion.recursive[this.proc.id]
      ? new Liveness()
      : undefined;
    assembler.step = this.proc.steps[0];
    assembler.bind(this.entry);
    this.goTo(assembler.step);
    for (const step of this.proc.steps) {
      if (!this.isReached(step)) continue;
      assembler.step = step;
      assembler.bind(this.labelOf(step));
      calculator.height = frame.heightAt(step);
      if (this.heightFor(step)) for (const cell of frame.skippedCellsAt(step)) this.clear(cell);
      this.writeStep(step);
    }
    calculator.liveness?.propagate(this.proc.steps, (step) => frame.heightAt(step));
    for (const write of this.postponed) write();
  }

  private writeStep(step: Step): void {
    const { assembler, calculator, projector } = this;
    switch (step.kind) {
      case "read":
        return this.access(step, step.operand, GET);
      case "write":
        return this.access(step, step.operand.target, step.operand.value ? SET_1 : SET_0);
      case "branch":
        calculator.value(step.operand);
        return this.test(calculator.request("test", -1), step);
      case "let":
        calculator.value(step.operand.value);
        return this.goTo(step.onTrue);
      case "declare":
        if (!this.frame.fixedOffsets.has(step.operand.slot)) calculator.fromBase(projector.offsets.of(step));
        return this.goTo(step.onTrue);
      case "assert":
      case "resume":
        return this.goTo(step.onTrue);
      case "choose":
        calculator.value(step.operand.from);
        calculator.push(0);
        return this.goTo(step.onTrue);
      case "narrow":
        return this.narrow(step);
      case "enter":
      case "repeat":
        return this.loop(step);
      case "call":
        return this.call(step);
      case "return":
        return assembler.jump(
          this.results[Number(step.operand)] ? projector.returns.onTrue : projector.returns.onFalse,
        );
      case "halt":
        return assembler.halt();
      case "abort":
      case "missingResult":
        return assembler.jump(NOWHERE);
    }
  }

  private access(step: Step, registers: Registers, method: number): void {
    const { instances, subroutines } = this.projector;
    const address = instances.onlyAddressOf(step);
    if (address !== undefined) {
      return this.test(
        actionOf(symbolAt(address, instances.expansion.ir, this.assembler.alphabet), method),
        step,
      );
    }
    this.calculator.address(registers);
    this.calculator.height--;
    subroutines.access(method, this.wayTo(step.onTrue), this.wayTo(step.onFalse));
  }

  /** The limit and the counter are the top two cells. */
  private loop(step: StepOf<"enter" | "repeat">): void {
    const { calculator } = this;
    const { from, to, reverse } = step.operand;
    if (step.kind === "enter") for (const bound of reverse ? [from, to] : [to, from]) calculator.value(bound);
    if (reverse) this.assembler.jumpOn(false, calculator.request("sub:1"), this.wayTo(step.onFalse));
    else if (step.kind === "repeat") calculator.perform("add:1");
    const counter = calculator.height - 1;
    calculator.pick(counter);
    calculator.pick(counter - 1);
    calculator.perform(reverse ? "ge" : "lt", -1);
    this.test(calculator.request("test", -1), step);
  }

  private narrow({ operand: { loop, value }, onTrue }: StepOf<"narrow">): void {
    const { calculator, frame } = this;
    calculator.value(value);
    calculator.put(frame.cellOf(loop.counter));
    calculator.pick(frame.cellOf(loop.limit));
    calculator.perform("sub:1");
    calculator.put(frame.cellOf(loop.limit));
    this.goTo(onTrue);
  }

  /**
   * The caller keeps only the cells that it reads after the call. A dead cell would put paths that behave alike
   * into different states of S, and recursion on n bits of data would then take 2^n states.
   */
  private call(step: StepOf<"call">): void {
    const { assembler, calculator } = this;
    const { callee } = step.operand;
    const [onTrue, onFalse] = [step.onTrue, callee.returnsBit ? step.onFalse : step.onTrue].map(
      (next) => this.equivalents.get(next) ?? next,
    );
    const { height } = calculator;
    const kept = Math.min(height, Math.max(this.heightFor(onTrue) ?? 0, this.heightFor(onFalse) ?? 0));
    this.pushFrame(step);
    if (kept < height)
      calculator.perform(`cut:${calculator.height - height}:${height - kept}`, kept - height);
    if (onTrue.kind === "return" && onFalse.kind === "return") {
      const [ifTrue, ifFalse] = [onTrue, onFalse].map(({ operand }) => this.results[Number(operand)]);
      return assembler.jump(this.variantOf(callee, ifTrue, ifFalse).entry);
    }
    const exits = [
      this.wayTo(onTrue, kept),
      callee.returnsBit ? this.wayTo(onFalse, kept) : undefined,
    ] as const;
    const link = (): void => this.projector.returns.call(this.variantOf(callee, true, false).entry, ...exits);
    const { liveness } = calculator;
    if (liveness === undefined) return link();
    assembler.jump(
      this.postpone(() => {
        for (let cell = 0; cell < Math.min(kept, TRACKED_CELLS); cell++) {
          if (!liveness.isLiveAfter(step, cell)) this.clear(cell);
        }
        link();
      }),
    );
  }

  private pushFrame(step: StepOf<"call">): void {
    const { calculator, frame } = this;
    const { offsets, instances } = this.projector;
    const { isOperator } = step.operand.callee;
    if (frame.depthCell === undefined || isOperator) calculator.push(0);
    else calculator.pick(frame.depthCell);
    if (!isOperator) {
      this.assembler.jumpOn(false, calculator.request(`toplt:${instances.expansion.ir.stackBound}`), NOWHERE);
      calculator.perform("add:1");
    }
    if (offsets.allocating.has(step.operand.callee)) calculator.fromBase(offsets.of(step));
    for (const arg of step.operand.args) {
      if (arg.kind === "nat") calculator.value(arg.value);
      else calculator.address(arg.registers);
      if (arg.kind === "bits") calculator.length(arg.registers);
    }
  }

  private clear(cell: number): void {
    const { calculator } = this;
    calculator.push(0);
    calculator.put(cell);
  }

  private test(action: number, { onTrue, onFalse }: Pick<Step, "onTrue" | "onFalse">): void {
    if (onTrue !== onFalse) return this.assembler.test(action, this.wayTo(onTrue), this.wayTo(onFalse));
    this.assembler.plain(action);
    this.goTo(onTrue);
  }

  /** Drops the slots that go out of scope, and fills those of consts that a `goto` skips. */
  private goTo(step: Step): void {
    const { calculator } = this;
    const surplus = this.surplusAt(step, calculator.height);
    if (surplus > 0) calculator.perform(`drop:${surplus}`, -surplus);
    if (surplus < 0) calculator.push(0);
    this.assembler.jump(this.wayTo(step));
  }

  /** A label that does what `goTo` would do here. */
  private wayTo(step: Step, height = this.calculator.height): Label {
    if (this.surplusAt(step, height) === 0) return this.labelOf(step);
    const key = `${step.id} ${height}`;
    if (!this.labels.has(key))
      this.labels.set(
        key,
        this.postpone(() => this.goTo(step), height),
      );
    return this.labels.get(key)!;
  }

  private postpone(write: () => void, height = this.calculator.height): Label {
    const { assembler, calculator } = this;
    const { step } = assembler;
    const label = assembler.newLabel();
    this.postponed.push(() => {
      assembler.step = step;
      assembler.bind(label);
      calculator.height = height;
      write();
    });
    return label;
  }

  private surplusAt(step: Step, height: number): number {
    return height - (this.heightFor(step) ?? height);
  }

  /** Undefined where the run ends, so that any frame will do. */
  private heightFor(step: Step): number | undefined {
    const ends = !this.isReached(step) || step.kind === "halt" || step.kind === "abort";
    return ends ? undefined : this.frame.heightAt(step);
  }

  private labelOf(step: Step): Label {
    if (!this.isReached(step)) return NOWHERE;
    if (!this.labels.has(step.id)) this.labels.set(step.id, this.assembler.newLabel());
    return this.labels.get(step.id)!;
  }

  private isReached(step: Step): boolean {
    return this.projector.instances.expansion.reached[step.id] === 1;
  }
}

/** Checks leave no code, and one `halt` or `abort` is as good as another. */
function equivalentSteps(steps: readonly Step[]): Map<Step, Step> {
  const equivalents = new Map<Step, Step>();
  const stops: Partial<Record<Step["kind"], Step>> = {};
  for (const step of steps.toReversed()) {
    const { kind, onTrue } = step;
    if (kind === "assert") equivalents.set(step, equivalents.get(onTrue) ?? onTrue);
    else if (kind === "halt" || kind === "abort") equivalents.set(step, (stops[kind] ??= step));
  }
  return equivalents;
}
