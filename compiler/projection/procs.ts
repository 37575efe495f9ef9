// Writes the code of each proc, step by step.
//
// A call in tail position replaces its caller's frame and keeps no return address, even where the caller would
// negate or ignore the result. That is why a proc has up to four variants: one for each way to pass on its result.

import { actionOf, GET, SET_0, SET_1 } from "../../runtime/alphabet.js";
import { symbolAt } from "../flat/inline.js";
import type { Instances } from "../flat/instances.js";
import type { IrProc, Registers, Slot, Step, StepOf } from "../ir/ir.js";
import { NOWHERE, type Assembler, type Label } from "./assembler.js";
import type { Calculator } from "./calculator.js";
import { Frame } from "./frame.js";
import type { Offsets } from "./offsets.js";
import type { ReturnPoints, Subroutines } from "./subroutines.js";

/** A recursive call clears dead slots among this many, which keeps its code short. */
const MOST_CLEARED_SLOTS = 32;

/** What the procs of one program share while they are written. */
export interface Workshop {
  readonly instances: Instances;
  readonly offsets: Offsets;
  readonly assembler: Assembler;
  readonly calculator: Calculator;
  readonly subroutines: Subroutines;
  readonly returns: ReturnPoints;
}

/** Writes the top level, and each variant of a proc that is called. */
export function writeProcs(workshop: Workshop): void {
  const variants = new Map<string, Variant>();
  const variantOf = (proc: IrProc, onTrue: boolean, onFalse: boolean): Variant => {
    const key = `${proc.id} ${onTrue} ${proc.returnsBit && onFalse}`;
    if (!variants.has(key)) variants.set(key, new Variant(proc, [onFalse, onTrue], workshop, variantOf));
    return variants.get(key)!;
  };
  variantOf(workshop.instances.expansion.ir.procs[0], true, false);
  for (const variant of variants.values()) variant.write();
}

class Variant {
  private readonly proc: IrProc;
  /** What the caller that waits is told when this proc returns false, and when it returns true. */
  private readonly results: readonly boolean[];
  private readonly workshop: Workshop;
  private readonly assembler: Assembler;
  private readonly calculator: Calculator;
  private readonly variantOf: (proc: IrProc, onTrue: boolean, onFalse: boolean) => Variant;
  private readonly frame: Frame;
  /** Where a call jumps, with the new frame on top. */
  private readonly entry: Label;
  /** By a step's id, or by that and the height of a frame that must first be fitted to the step. */
  private readonly labels = new Map<number | string, Label>();
  /** Code that is written after the last step. */
  private readonly postponed: (() => void)[] = [];

  constructor(
    proc: IrProc,
    results: readonly boolean[],
    workshop: Workshop,
    variantOf: Variant["variantOf"],
  ) {
    this.proc = proc;
    this.results = results;
    this.workshop = workshop;
    this.assembler = workshop.assembler;
    this.calculator = workshop.calculator;
    this.variantOf = variantOf;
    this.frame = new Frame(proc, workshop.offsets, workshop.instances.expansion.ir.firstAuxAddress);
    this.entry = this.assembler.newLabel();
  }

  write(): void {
    const { assembler, calculator, frame } = this;
    calculator.frame = frame;
    calculator.height = frame.entryHeight;
    assembler.step = this.proc.steps[0];
    assembler.bind(this.entry);
    this.goTo(assembler.step);
    for (const step of this.proc.steps) {
      if (!this.isReached(step)) continue;
      assembler.step = step;
      assembler.bind(this.labelOf(step));
      calculator.height = frame.heightAt(step);
      this.writeStep(step);
    }
    for (const write of this.postponed) write();
  }

  private writeStep(step: Step): void {
    const { assembler, calculator, workshop } = this;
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
        if (!this.frame.fixedOffsets.has(step.operand.slot)) calculator.fromBase(workshop.offsets.of(step));
        return this.goTo(step.onTrue);
      case "assert":
      case "match":
        return this.goTo(step.onTrue);
      case "enter":
      case "repeat":
        return this.loop(step);
      case "call":
        return this.call(step);
      case "return":
        return assembler.jump(
          this.results[Number(step.operand)] ? workshop.returns.onTrue : workshop.returns.onFalse,
        );
      case "halt":
        return assembler.halt();
      case "abort":
      case "missingResult":
        return assembler.jump(NOWHERE);
    }
  }

  private access(step: Step, registers: Registers, method: number): void {
    const { instances, subroutines } = this.workshop;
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
    calculator.perform("pick:0", 1);
    calculator.perform("pick:2", 1);
    calculator.perform(reverse ? "ge" : "lt", -1);
    this.test(calculator.request("test", -1), step);
  }

  private call(step: StepOf<"call">): void {
    const { assembler, calculator } = this;
    const { onTrue, onFalse } = step;
    const { callee } = step.operand;
    const { height } = calculator;
    this.pushFrame(step);
    if (onTrue.kind === "return" && onFalse.kind === "return") {
      calculator.perform(`cut:${calculator.height - height}:${height}`, -height);
      const [ifTrue, ifFalse] = [onTrue, onFalse].map(({ operand }) => this.results[Number(operand)]);
      return assembler.jump(this.variantOf(callee, ifTrue, ifFalse).entry);
    }
    const exits = [
      this.wayTo(onTrue, height),
      callee.returnsBit ? this.wayTo(onFalse, height) : undefined,
    ] as const;
    const link = (): void => this.workshop.returns.call(this.variantOf(callee, true, false).entry, ...exits);
    if (step.loop !== undefined || !this.workshop.instances.expansion.recursive[this.proc.id]) return link();
    assembler.jump(
      this.postpone(() => {
        this.clearDeadSlots(step);
        link();
      }),
    );
  }

  private pushFrame(step: StepOf<"call">): void {
    const { calculator, frame } = this;
    const { offsets, instances } = this.workshop;
    if (frame.depthCell === undefined) calculator.push(0);
    else calculator.pick(frame.depthCell);
    this.assembler.jumpOn(false, calculator.request(`toplt:${instances.expansion.ir.stackBound}`), NOWHERE);
    calculator.perform("add:1");
    if (offsets.allocating.has(step.operand.callee)) calculator.fromBase(offsets.of(step));
    for (const arg of step.operand.args) {
      if (arg.kind === "nat") calculator.value(arg.value);
      else calculator.address(arg.registers);
      if (arg.kind === "bits") calculator.length(arg.registers);
    }
  }

  /** Left in a waiting frame, what no later step reads would only tell apart paths that behave alike. */
  private clearDeadSlots({ scope, onTrue, onFalse }: Step): void {
    const { calculator, frame } = this;
    const resumption = Math.min(onTrue.id, onFalse.id);
    let slot: Slot | undefined = scope;
    for (let count = 0; slot !== undefined && count < MOST_CLEARED_SLOTS; slot = slot.below, count++) {
      if (frame.fixedOffsets.has(slot) || (calculator.lastUses.get(slot) ?? -1) >= resumption) continue;
      calculator.push(0);
      calculator.perform(`put:${calculator.height - 2 - frame.cellOf(slot)}`, -1);
    }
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
    for (let missing = -surplus; missing > 0; missing--) calculator.push(0);
    this.assembler.jump(this.labelOf(step));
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
    return this.isReached(step) && step.kind !== "halt" && step.kind !== "abort"
      ? height - this.frame.heightAt(step)
      : 0;
  }

  private labelOf(step: Step): Label {
    if (!this.isReached(step)) return NOWHERE;
    if (!this.labels.has(step.id)) this.labels.set(step.id, this.assembler.newLabel());
    return this.labels.get(step.id)!;
  }

  private isReached(step: Step): boolean {
    return this.workshop.instances.expansion.reached[step.id] === 1;
  }
}
