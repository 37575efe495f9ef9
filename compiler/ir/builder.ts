// Collects the steps of one proc. They are made last first, so each is given successors that already exist.

import type { Span } from "../../lang/diagnostics/source.js";
import type { IrProc, Loop, Nat, Operands, Slot, Step, StepOf } from "./ir.js";
import type { Meter } from "./meter.js";

/** What a step of the IR costs against the limit on steps, in proportion to its memory. */
const STEP_COST = 25;

export class ProcBuilder {
  readonly proc: IrProc;
  private readonly meter: Meter;
  /** These two describe the place in the text that is being lowered. */
  scope: Slot | undefined;
  loop: Loop | undefined;
  private readonly steps: Step[] = [];

  constructor(proc: IrProc, meter: Meter) {
    this.proc = proc;
    this.meter = meter;
  }

  /** Brings a new slot into scope. */
  addSlot(name: string): Slot {
    const slot = { name, index: (this.scope?.index ?? -1) + 1, below: this.scope };
    this.proc.slots.push(slot);
    this.proc.frameSize = Math.max(this.proc.frameSize, slot.index + 1);
    return (this.scope = slot);
  }

  spend(steps: number, span: Span): void {
    if (this.meter.spend(steps)) throw this.meter.limitError({ span });
  }

  /** Until `finish`, ids count the steps in the order made. */
  add<Kind extends keyof Operands>(
    kind: Kind,
    operand: Operands[Kind],
    span: Span,
    onTrue?: Step,
    onFalse = onTrue,
  ): Step {
    this.spend(STEP_COST, span);
    const { scope, loop } = this;
    const id = this.steps.length;
    const step = { kind, operand, span, scope, loop, id, onTrue, onFalse } as StepOf<Kind> as Step;
    step.onTrue = onTrue ?? step;
    step.onFalse = onFalse ?? step;
    this.steps.push(step);
    return step;
  }

  branch(condition: Nat, span: Span, onTrue: Step, onFalse: Step): Step {
    if (condition.kind === "constant" && condition.value <= 1) return condition.value ? onTrue : onFalse;
    return this.add("branch", condition, span, onTrue, onFalse);
  }

  /** Gives the proc the steps that `entry` leads to, in the order of the text. */
  finish(entry: Step): void {
    const reached = new Uint8Array(this.steps.length);
    reached[entry.id] = 1;
    this.proc.steps = this.steps.reverse().filter((step) => {
      if (reached[step.id]) reached[step.onTrue.id] = reached[step.onFalse.id] = 1;
      return reached[step.id];
    });
  }
}
