// Partial evaluation: works out the naturals of a program, from the top level down, and so builds its templates.
//
// Each open call sweeps its steps in order and visits only those that an edge waits for, so what naturals rule
// out is never looked at. A call of a new template suspends the caller, which then tries that step again.

import type { Budget } from "../../lang/limits/budget.js";
import { PgacError, type Note } from "../../lang/diagnostics/diagnostic.js";
import { atCaller } from "../../lang/diagnostics/library.js";
import { LimitError } from "../../lang/limits/limits.js";
import type { Span } from "../../lang/diagnostics/source.js";
import { AUX, IN, OUT } from "../../runtime/alphabet.js";
import { grown } from "../../runtime/arrays.js";
import { LARGEST_NATURAL } from "../../runtime/services/builtin/arithmetic.js";
import { asBit, Evaluator, quote } from "../ir/evaluate.js";
import type {
  CallSite,
  IrProc,
  IrProgram,
  Loop,
  Registers,
  Report,
  Step,
  StepOf,
  Variable,
} from "../ir/ir.js";
import { Meter } from "../ir/meter.js";
import { Agenda } from "./agenda.js";
import { Cases } from "./cases.js";
import { checkAccess, checkAssertion, checkOperands, cutWarning, missingResult, VALUE } from "./checks.js";
import { Expansion, FIRST_PARAMETER, NONE, RETURN_FALSE, RETURN_TRUE, type Template } from "./templates.js";
import { placeOf } from "./trail.js";

/** What these cost against the limit on steps, in proportion to their time and memory. */
const STEP_COST = 2;
const NODE_COST = 10;
const TEMPLATE_COST = 80;
/** Charged before a look-up starts, so that one that is far too wide is refused at once. */
const CASE_COST = 20;

export const MOST_WARNINGS = 100;

interface OpenCall {
  readonly template: Template;
  /** Where its slots and its part of the agenda start. */
  readonly frame: number;
  readonly floor: number;
  step: Step;
  /** The registers last given to each call site and `var`. Further copies of its step in that round get the same. */
  offsets: Map<CallSite | Variable, { round: number; offset: number }> | undefined;
}

export function expand(ir: IrProgram, budget: Budget): Expansion {
  budget.begin("expanding loops and calls");
  return new Expander(ir, budget).run();
}

class Expander {
  private readonly ir: IrProgram;
  private readonly expansion: Expansion;
  private readonly meter: Meter;
  private readonly agenda: Agenda;
  /** The slot of a `var` holds its offset, and that of a register parameter holds its kind of register. */
  private readonly evaluator = new Evaluator();
  /** Beside the slot of each loop counter, its round, or NONE while nothing has asked for one. */
  private rounds = new Int32Array(0);
  private readonly open: OpenCall[] = [];
  private call!: OpenCall;
  private readonly openCallsByProc: Int32Array;
  /** The call sites and aborts that have been warned about. */
  private readonly warned = new Set<CallSite | Report>();
  /** The look-ups in progress, the innermost last. */
  private readonly lookups: Cases[] = [];
  /** The start of each register argument of the call at hand. */
  private readonly starts: number[] = [];

  constructor(ir: IrProgram, budget: Budget) {
    this.ir = ir;
    this.expansion = new Expansion(ir);
    this.meter = new Meter(budget);
    this.agenda = new Agenda(this.expansion.nodes);
    this.openCallsByProc = new Int32Array(ir.procs.length);
  }

  run(): Expansion {
    const { keys } = this.expansion;
    keys.push(0);
    keys.push(0);
    this.openTemplate(keys.intern(), this.ir.procs[0], 0);
    try {
      while (this.open.length > 0) this.sweep();
    } catch (error) {
      if (!(error instanceof PgacError) || error instanceof LimitError) throw error;
      const { span, notes } = this.place();
      throw new PgacError(
        error.diagnostics.map((fault) => atCaller({ ...fault, span: fault.span ?? span, notes })),
      );
    }
    return this.expansion;
  }

  /** Goes on until the innermost open call is finished. */
  private sweep(): void {
    const { agenda, evaluator, meter } = this;
    const { steps } = this.ir;
    const { reached } = this.expansion;
    while (agenda.end > agenda.floor) {
      const id = agenda.take();
      const step = (this.call.step = steps[id]);
      reached[id] = 1;
      if (meter.spend(STEP_COST + evaluator.work)) throw meter.limitError(this.place());
      evaluator.work = 0;
      this.perform(step);
    }
    this.closeTemplate();
  }

  private perform(step: Step): void {
    const { evaluator } = this;
    switch (step.kind) {
      case "read":
        return this.access(step, step.operand, false);
      case "write":
        return this.access(step, step.operand.target, true);
      case "repeat":
        return this.startRound(step, this.slot(step.operand.counter.index) + (step.operand.reverse ? -1 : 1));
      case "enter":
        return this.enter(step);
      case "branch":
        return this.pass(asBit(evaluator.value(step.operand), step.span) ? step.onTrue : step.onFalse);
      case "call":
        return this.makeCall(step);
      case "let":
        this.setSlot(step.operand.slot.index, evaluator.value(step.operand.value));
        return this.pass(step.onTrue);
      case "declare":
        return this.declare(step);
      case "assert":
        checkAssertion(step.operand, step.span, evaluator);
        return this.pass(step.onTrue);
      case "choose":
        return this.choose(step);
      case "narrow":
        return this.lookups.at(-1)!.postpone(evaluator.value(step.operand.value), this.agenda.ring);
      case "resume":
        return this.nextCase(step.operand);
      case "return":
        this.call.template[step.operand ? "returnsTrue" : "returnsFalse"] = true;
        return this.agenda.resolve(step.operand ? RETURN_TRUE : RETURN_FALSE);
      case "missingResult":
        throw missingResult(this.call.template.proc, step.span);
      case "halt":
      case "abort":
        if (step.operand && this.isNews(step.operand))
          this.expansion.warnings.push({
            severity: "warning",
            notes: this.place().notes,
            ...evaluator.report(step.operand),
          });
        return this.agenda.resolve(this.record(step, 0));
    }
  }

  private pass(next: Step): void {
    this.agenda.addRing(next.id, this.agenda.ring);
  }

  private record(step: Step, operand: number): number {
    const { template, frame } = this.call;
    this.evaluator.work += NODE_COST;
    template.inlinedNodes++;
    return (template.last = this.expansion.nodes.add(
      step.id,
      this.roundOf(step.loop, frame),
      template.last,
      operand,
    ));
  }

  private access(step: Step, registers: Registers, isWrite: boolean): void {
    checkAccess(registers, this.kindOf(registers.variable), isWrite);
    const node = this.record(step, this.startOf(registers));
    this.agenda.resolve(node);
    this.agenda.addEdge(step.onTrue.id, 2 * node);
    this.agenda.addEdge(step.onFalse.id, 2 * node + 1);
  }

  private kindOf(variable: Variable): number {
    if (variable.kind === "parameter") return this.slot(variable.slot.index);
    return variable.kind === "var" ? AUX : variable.kind === "input" ? IN : OUT;
  }

  private startOf(registers: Registers): number {
    const { variable } = registers;
    return this.evaluator.select(registers) + (variable.kind === "var" ? this.slot(variable.slot.index) : 0);
  }

  private declare(step: StepOf<"declare">): void {
    const { evaluator } = this;
    const { slot, length, shape } = step.operand;
    const offset = this.allocate(step, "ownRegisters", evaluator.value(length));
    const node = this.record(step, offset);
    if (shape.length > 1)
      this.expansion.shapes.set(
        node,
        shape.map((each) => evaluator.value(each)),
      );
    this.setSlot(slot.index, offset);
    this.pass(step.onTrue);
  }

  /** Where `count` fresh registers start, among the template's own or among those of all its callees. */
  private allocate(
    step: StepOf<"declare" | "call">,
    part: "ownRegisters" | "calleeRegisters",
    count: number,
  ): number {
    const { call } = this;
    const { template } = call;
    const round = this.roundOf(step.loop, call.frame);
    const known = call.offsets?.get(step.operand);
    if (known?.round === round) return known.offset;
    const offset = template[part];
    (call.offsets ??= new Map()).set(step.operand, { round, offset });
    template[part] += count;
    // Registers cost nothing until they are touched, but each needs an address that is a natural.
    if (this.ir.firstAuxAddress + template.ownRegisters + template.calleeRegisters <= LARGEST_NATURAL)
      return offset;
    const cause = {
      message: "every `var` has new registers in each round and call, and here their numbers pass 2^53-1",
    };
    const { span, notes } = this.place();
    throw this.meter.limitError({ span, notes: [cause, ...notes] }, "registers");
  }

  private enter(step: StepOf<"enter">): void {
    const loop = step.operand;
    const from = this.evaluator.value(loop.from);
    const to = this.evaluator.value(loop.to);
    this.setSlot(loop.limit.index, loop.reverse ? from : to);
    this.startRound(step, loop.reverse ? to - 1 : from);
  }

  private startRound(step: StepOf<"enter" | "repeat">, value: number): void {
    const { limit, counter, reverse } = step.operand;
    if (value < this.slot(limit.index) === reverse) return this.pass(step.onFalse);
    this.setSlot(counter.index, value);
    this.rounds[this.call.frame + counter.index] = NONE;
    this.pass(step.onTrue);
  }

  private choose(step: StepOf<"choose">): void {
    const { from, to, span } = step.operand;
    const [width, count] = [this.evaluator.value(from), this.evaluator.value(to)];
    if (this.meter.spend(CASE_COST * count)) {
      const cause = {
        message: `${quote(span)} has ${width} bits, so this look-up has code for each of ${count} cases`,
      };
      const hint =
        "index with a slice of fewer bits, split the look-up into smaller ones, or raise the limit with --max-steps";
      throw this.meter.limitError({ span, notes: [cause, ...this.place().notes], hint });
    }
    this.lookups.push(new Cases(step, width, this.agenda.ring));
    this.nextCase(step.operand);
  }

  private nextCase({ limit, counter }: Loop): void {
    const cases = this.lookups.at(-1)!;
    const natural = cases.proceed(this.agenda);
    if (natural === undefined) return void this.lookups.pop();
    this.setSlot(limit.index, cases.bitsLeft);
    this.setSlot(counter.index, natural);
    this.rounds[this.call.frame + counter.index] = NONE;
  }

  private roundOf(loop: Loop | undefined, frame: number): number {
    if (loop === undefined) return NONE;
    const slot = frame + loop.counter.index;
    return (this.rounds[slot] ||= this.expansion.rounds.add(
      this.roundOf(loop.outer, frame),
      this.evaluator.slots[slot],
    ));
  }

  private makeCall(step: StepOf<"call">): void {
    const { expansion, agenda } = this;
    const { template } = this.call;
    const { isOperator } = step.operand.callee;
    if (isOperator && !template.proc.isOperator)
      checkOperands(step.operand, (variable) => this.kindOf(variable));
    const depth = isOperator ? 0 : template.depth + 1;
    if (depth > this.ir.stackBound) return this.cut(step);
    const id = this.templateFor(step.operand, depth);
    if (id === expansion.templates.length) {
      this.pass(step);
      return this.openTemplate(id, step.operand.callee, depth);
    }
    const callee = expansion.templates[id];
    const node = this.record(step, expansion.callRecords.length);
    template.inlinedNodes += callee.inlinedNodes;
    template.frames = Math.max(template.frames, callee.frames + 1);
    const registers = callee.ownRegisters + callee.calleeRegisters;
    expansion.callRecords.push(id, registers === 0 ? 0 : this.allocate(step, "calleeRegisters", registers));
    for (const start of this.starts) expansion.callRecords.push(start);
    this.evaluator.work += NODE_COST + 2 * step.operand.args.length;
    agenda.resolve(node);
    if (callee.returnsTrue) agenda.addEdge(step.onTrue.id, 2 * node);
    if (callee.returnsFalse) agenda.addEdge(step.onFalse.id, 2 * node + 1);
  }

  /** The number of the callee's template, which may not exist yet. It also fills `starts`. */
  private templateFor({ callee, args }: CallSite, depth: number): number {
    const { keys } = this.expansion;
    this.starts.length = 0;
    keys.push(callee.id);
    keys.push(depth);
    for (const arg of args) {
      if (arg.kind === "nat") {
        keys.push(this.evaluator.value(arg.value));
        continue;
      }
      this.starts.push(this.startOf(arg.registers));
      keys.push(arg.isValue ? VALUE : this.kindOf(arg.registers.variable));
      if (arg.kind === "bits") keys.push(this.evaluator.selectedLength);
    }
    return keys.intern();
  }

  private cut(step: StepOf<"call">): void {
    this.agenda.resolve(this.record(step, -1));
    if (this.isNews(step.operand))
      this.expansion.cuts.push(cutWarning(step, this.ir.stackBound, this.place().notes));
  }

  /** Whether to warn, which is done once for each place in the text. */
  private isNews(cause: CallSite | Report): boolean {
    const given = "callee" in cause ? this.expansion.cuts : this.expansion.warnings;
    return given.length < MOST_WARNINGS && !this.warned.has(cause) && Boolean(this.warned.add(cause));
  }

  private openTemplate(id: number, proc: IrProc, depth: number): void {
    const { expansion, evaluator, agenda } = this;
    const start = expansion.nodes.add(-1, NONE, NONE, 0);
    const template = {
      id,
      proc,
      depth,
      start,
      last: NONE,
      ownRegisters: 0,
      calleeRegisters: 0,
      inlinedNodes: 0,
      frames: 1,
      returnsTrue: false,
      returnsFalse: false,
    };
    expansion.templates.push(template);
    expansion.deepestStack = Math.max(expansion.deepestStack, depth);
    if (this.openCallsByProc[proc.id]++ > 0) expansion.recursive[proc.id] = 1;
    const frame = id === 0 ? 0 : this.call.frame + this.call.template.proc.frameSize;
    if (frame + proc.frameSize > evaluator.slots.length)
      evaluator.slots = grown(evaluator.slots, frame + proc.frameSize);
    if (this.rounds.length < evaluator.slots.length) this.rounds = grown(this.rounds, evaluator.slots.length);
    evaluator.work += TEMPLATE_COST + proc.frameSize;
    this.open.push({ template, frame, floor: agenda.end, step: proc.steps[0], offsets: undefined });
    this.resume();
    for (const { slot } of proc.parameters)
      this.setSlot(slot.index, expansion.keys.at(id, FIRST_PARAMETER + slot.index));
    agenda.addEdge(proc.steps[0].id, 2 * start);
  }

  private closeTemplate(): void {
    this.openCallsByProc[this.open.pop()!.template.proc.id]--;
    if (this.open.length > 0) this.resume();
  }

  private resume(): void {
    this.call = this.open[this.open.length - 1];
    this.evaluator.frame = this.call.frame;
    this.agenda.floor = this.call.floor;
  }

  private slot(index: number): number {
    return this.evaluator.slots[this.call.frame + index];
  }

  private setSlot(index: number, value: number): void {
    this.evaluator.slots[this.call.frame + index] = value;
  }

  private place(): { span: Span; notes: readonly Note[] } {
    const { span, trail } = placeOf(this.expansion, this.open.length, (position) => {
      const { template, step, frame } = this.open[this.open.length - 1 - position];
      return { template, step, round: this.roundOf(step.loop, frame) };
    });
    return { span, notes: trail };
  }
}
