// The calls whose templates are being built, each with its frame of slots and its part of the agenda.

import type { Note } from "../../lang/diagnostics/diagnostic.js";
import type { Span } from "../../lang/diagnostics/source.js";
import { grown } from "../../runtime/arrays.js";
import type { Evaluator } from "../ir/evaluate.js";
import type { CallSite, IrProc, Loop, Slot, Step, Variable } from "../ir/ir.js";
import type { Agenda } from "./agenda.js";
import { FIRST_PARAMETER, NONE, type Expansion, type Template } from "./templates.js";
import { placeOf } from "./trail.js";

interface OpenCall {
  readonly template: Template;
  /** Where its slots and its part of the agenda start. */
  readonly frame: number;
  readonly floor: number;
  step: Step;
  /** The template that its call step waits for. */
  awaited: number | undefined;
  /** The registers last given to each call site and `var`. Further copies of its step in that round get the same. */
  offsets: Map<CallSite | Variable, { round: number; offset: number }> | undefined;
}

export class OpenCalls {
  innermost!: OpenCall;
  private readonly all: OpenCall[] = [];
  private readonly expansion: Expansion;
  /** The slot of a `var` holds its offset, and that of a register parameter holds its kind of register. */
  private readonly evaluator: Evaluator;
  private readonly agenda: Agenda;
  /** Beside the slot of each loop counter, its round, or NONE while nothing has asked for one. */
  private rounds = new Int32Array(0);
  private readonly countsByProc: Int32Array;

  constructor(expansion: Expansion, evaluator: Evaluator, agenda: Agenda) {
    this.expansion = expansion;
    this.evaluator = evaluator;
    this.agenda = agenda;
    this.countsByProc = new Int32Array(expansion.ir.procs.length);
  }

  get isEmpty(): boolean {
    return this.all.length === 0;
  }

  /** Starts on the template with this number, whose key holds the parameters. */
  open(id: number, proc: IrProc, depth: number): void {
    const { expansion, evaluator, agenda, innermost: caller } = this;
    const template = expansion.addTemplate(proc, depth);
    if (this.countsByProc[proc.id]++ > 0) expansion.recursive[proc.id] = 1;
    const frame = this.isEmpty ? 0 : caller.frame + caller.template.proc.frameSize;
    if (frame + proc.frameSize > evaluator.slots.length)
      evaluator.slots = grown(evaluator.slots, frame + proc.frameSize);
    if (this.rounds.length < evaluator.slots.length) this.rounds = grown(this.rounds, evaluator.slots.length);
    this.all.push({
      template,
      frame,
      floor: agenda.end,
      step: proc.steps[0],
      awaited: undefined,
      offsets: undefined,
    });
    this.resume();
    for (const { slot } of proc.parameters)
      this.set(slot, expansion.keys.at(id, FIRST_PARAMETER + slot.index));
    agenda.addEdge(proc.steps[0].id, 2 * template.start);
  }

  close(): void {
    this.countsByProc[this.all.pop()!.template.proc.id]--;
    if (!this.isEmpty) this.resume();
  }

  get({ index }: Slot): number {
    return this.evaluator.slots[this.innermost.frame + index];
  }

  set({ index }: Slot, value: number): void {
    this.evaluator.slots[this.innermost.frame + index] = value;
  }

  startRound({ counter }: Loop, value: number): void {
    this.set(counter, value);
    this.rounds[this.innermost.frame + counter.index] = NONE;
  }

  roundOf(loop: Loop | undefined, frame = this.innermost.frame): number {
    if (loop === undefined) return NONE;
    const slot = frame + loop.counter.index;
    return (this.rounds[slot] ||= this.expansion.rounds.add(
      this.roundOf(loop.outer, frame),
      this.evaluator.slots[slot],
    ));
  }

  /** The step at hand, and what led to it. */
  place(): { span: Span; notes: readonly Note[] } {
    const { span, trail } = placeOf(this.expansion, this.all.length, (position) => {
      const { template, step, frame } = this.all[this.all.length - 1 - position];
      return { template, step, round: this.roundOf(step.loop, frame) };
    });
    return { span, notes: trail };
  }

  private resume(): void {
    this.innermost = this.all[this.all.length - 1];
    this.evaluator.frame = this.innermost.frame;
    this.agenda.floor = this.innermost.floor;
  }
}
