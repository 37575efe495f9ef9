// Partial evaluation: works out the naturals of a program, from the top level down, and so builds its templates.
//
// Each open call sweeps its steps in order and visits only those that an edge waits for, so what naturals rule
// out is never looked at. A call of a new template suspends the caller, which then tries that step again.

import type { Budget } from "../../lang/limits/budget.js";
import { inputError, PgacError, type Diagnostic, type Note } from "../../lang/diagnostics/diagnostic.js";
import { atCaller } from "../../lang/diagnostics/library.js";
import { LimitError } from "../../lang/limits/limits.js";
import type { Span } from "../../lang/diagnostics/source.js";
import { AUX, IN, OUT } from "../../runtime/alphabet.js";
import { grown } from "../../runtime/arrays.js";
import { LARGEST_NATURAL } from "../../runtime/services/builtin/arithmetic.js";
import { asBit, Evaluator } from "../ir/evaluate.js";
import type { CallSite, IrProc, IrProgram, Loop, Registers, Step, StepOf, Variable } from "../ir/ir.js";
import { Meter } from "../ir/meter.js";
import { Agenda } from "./agenda.js";
import { checkAssertion, checkMatch } from "./checks.js";
import { Expansion, FIRST_PARAMETER, NONE, RETURN_FALSE, RETURN_TRUE, type Template } from "./templates.js";
import { trailOf } from "./trail.js";

/** What these cost against the limit on steps, in proportion to their time and memory. */
const STEP_COST = 2;
const NODE_COST = 10;
const TEMPLATE_COST = 80;

export const MOST_WARNINGS = 100;

interface OpenCall {
  readonly template: Template;
  /** Where its slots and its part of the agenda start. */
  readonly frame: number;
  readonly floor: number;
  step: Step;
  /** The registers given to call sites in this round, for the further copies of each site. */
  offsets: Map<CallSite, number> | undefined;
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
  private readonly cutSites = new Set<CallSite>();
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
      throw new PgacError(
        error.diagnostics.map((diagnostic) => atCaller({ ...diagnostic, notes: this.trail() })),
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
      if (meter.spend(STEP_COST + evaluator.work))
        throw meter.limitError({ span: step.span, notes: this.trail() });
      evaluator.work = 0;
      this.perform(step);
    }
    this.closeTemplate();
  }

  private perform(step: Step): void {
    const { evaluator } = this;
    switch (step.kind) {
      case "read":
        return this.access(step, step.operand, OUT);
      case "write":
        return this.access(step, step.operand.target, IN);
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
      case "match":
        checkMatch(step, evaluator);
        return this.pass(step.onTrue);
      case "return":
        this.call.template[step.operand ? "returnsTrue" : "returnsFalse"] = true;
        return this.agenda.resolve(step.operand ? RETURN_TRUE : RETURN_FALSE);
      case "missingResult":
        throw inputError(`\`${this.call.template.proc.name}\` can reach its end without returning a bit`, {
          span: step.span,
          hint: "end every path with `return`, `halt` or `abort`",
        });
      case "halt":
      case "abort":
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

  private access(step: Step, registers: Registers, forbiddenKind: number): void {
    if (this.kindOf(registers.variable) === forbiddenKind) throw portFault(registers, forbiddenKind);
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
    const { template } = this.call;
    this.record(step, template.ownRegisters);
    this.setSlot(step.operand.slot.index, template.ownRegisters);
    template.ownRegisters += this.evaluator.value(step.operand.length);
    this.checkAddresses(step.span);
    this.pass(step.onTrue);
  }

  /** Registers cost nothing until they are touched, but each needs an address that is a natural. */
  private checkAddresses(span: Span): void {
    const { ownRegisters, calleeRegisters } = this.call.template;
    if (this.ir.firstAuxAddress + ownRegisters + calleeRegisters <= LARGEST_NATURAL) return;
    const cause = {
      message: "every `var` has new registers in each round and call, and here their numbers pass 2^53-1",
    };
    throw this.meter.limitError({ span, notes: [cause, ...this.trail()] }, "registers");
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
    this.call.offsets = undefined;
    this.pass(step.onTrue);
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
    const depth = this.call.template.depth + 1;
    if (depth > this.ir.stackBound) return this.cut(step);
    const id = this.templateFor(step.operand, depth);
    if (id === expansion.templates.length) {
      this.pass(step);
      return this.openTemplate(id, step.operand.callee, depth);
    }
    const callee = expansion.templates[id];
    const node = this.record(step, expansion.callRecords.length);
    this.call.template.inlinedNodes += callee.inlinedNodes;
    expansion.callRecords.push(id, this.offsetFor(step, callee));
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
      keys.push(this.kindOf(arg.registers.variable));
      if (arg.kind === "bits") keys.push(this.evaluator.selectedLength);
    }
    return keys.intern();
  }

  /** Where the callee's registers start among those of all the caller's callees. */
  private offsetFor({ operand: site, span }: StepOf<"call">, callee: Template): number {
    const { call } = this;
    const registers = callee.ownRegisters + callee.calleeRegisters;
    if (registers === 0) return 0;
    let offset = call.offsets?.get(site);
    if (offset === undefined) {
      offset = call.template.calleeRegisters;
      if (callee.proc.returnsBit) (call.offsets ??= new Map()).set(site, offset);
      call.template.calleeRegisters += registers;
      this.checkAddresses(span);
    }
    return offset;
  }

  private cut(step: StepOf<"call">): void {
    this.agenda.resolve(this.record(step, -1));
    if (this.cutSites.has(step.operand) || this.cutSites.size === MOST_WARNINGS) return;
    this.cutSites.add(step.operand);
    this.expansion.cuts.push(cutWarning(step, this.ir.stackBound, this.trail()));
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
      returnsTrue: false,
      returnsFalse: false,
    };
    expansion.templates.push(template);
    expansion.deepestStack = Math.max(expansion.deepestStack, depth);
    if (this.openCallsByProc[proc.id]++ > 0) expansion.recursive[proc.id] = 1;
    const frame = depth === 0 ? 0 : this.call.frame + this.call.template.proc.frameSize;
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

  private trail(): Note[] {
    return trailOf(this.expansion, this.open.length, (position) => {
      const { template, step, frame } = this.open[this.open.length - 1 - position];
      return { template, step, round: this.roundOf(step.loop, frame) };
    });
  }
}

function portFault({ name, span }: Registers, kind: number): PgacError {
  const [port, rule] = kind === IN ? ["input", "read-only"] : ["output", "write-only"];
  return inputError(`\`${name}\` stands for an ${port} here, and ${port}s are ${rule}`, {
    span,
    hint: `pass a \`var\` instead, and copy ${kind === IN ? "the input to it first" : "it to the output afterwards"}`,
  });
}

function cutWarning({ operand, span }: StepOf<"call">, bound: number, notes: readonly Note[]): Diagnostic {
  return {
    severity: "warning",
    message: `this call of \`${operand.callee.name}\` passes the stack bound of ${bound}, so a path ends here in inaction`,
    span,
    notes,
    hint: "if the recursion does end, raise the bound with `stack d;`",
  };
}
