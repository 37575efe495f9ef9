// Partial evaluation: works out the naturals of a program, from the top level down, and so builds its templates.
//
// Each open call sweeps its steps in order and visits only those that an edge waits for, so what naturals rule
// out is never looked at. A call of a new template suspends the caller, which then tries that step again.

import type { Budget } from "../../lang/limits/budget.js";
import { PgacError } from "../../lang/diagnostics/diagnostic.js";
import { atCaller } from "../../lang/diagnostics/library.js";
import { LimitError } from "../../lang/limits/limits.js";
import type { Span } from "../../lang/diagnostics/source.js";
import { AUX, IN, OUT } from "../../runtime/alphabet.js";
import { LARGEST_NATURAL } from "../../runtime/services/builtin/arithmetic.js";
import { asBit, Evaluator, quote } from "../ir/evaluate.js";
import type { CallSite, IrProgram, Loop, Registers, Step, StepOf, Variable } from "../ir/ir.js";
import { Meter } from "../ir/meter.js";
import { Agenda } from "./agenda.js";
import { Cases } from "./cases.js";
import { checkAccess, checkAssertion, checkOperands, cutWarning, missingResult, VALUE } from "./checks.js";
import { OnePath } from "./one-path.js";
import { OpenCalls } from "./open-calls.js";
import { Expansion, RETURN_FALSE, RETURN_TRUE } from "./templates.js";

/** What these cost against the limit on steps, in proportion to their time and memory. */
const STEP_COST = 2;
const NODE_COST = 10;
const TEMPLATE_COST = 80;
/** Charged before a look-up starts, so that one that is far too wide is refused at once. */
const CASE_COST = 20;

export const MOST_WARNINGS = 100;

/** With `inputs`, only the path that they take is expanded. */
export function expand(ir: IrProgram, budget: Budget, inputs?: Uint8Array): Expansion {
  budget.begin("expanding loops and calls");
  return new Expander(ir, budget, inputs).run();
}

class Expander {
  private readonly ir: IrProgram;
  private readonly expansion: Expansion;
  private readonly meter: Meter;
  private readonly agenda: Agenda;
  private readonly evaluator = new Evaluator();
  private readonly calls: OpenCalls;
  private readonly path: OnePath | undefined;
  /** The call sites and indices that have been warned about. */
  private readonly warned = new Set<CallSite | Span>();
  /** The look-ups in progress, the innermost last. */
  private readonly lookups: Cases[] = [];
  /** Where each register argument of the call at hand starts within its variable. */
  private readonly starts: number[] = [];

  constructor(ir: IrProgram, budget: Budget, inputs: Uint8Array | undefined) {
    this.ir = ir;
    this.expansion = new Expansion(ir);
    this.meter = new Meter(budget);
    this.agenda = new Agenda(this.expansion.nodes);
    this.calls = new OpenCalls(this.expansion, this.evaluator, this.agenda);
    this.path = inputs && new OnePath(inputs, ir.firstAuxAddress);
  }

  run(): Expansion {
    const { keys } = this.expansion;
    keys.push(0);
    keys.push(0);
    this.calls.open(keys.intern(), this.ir.procs[0], 0);
    try {
      while (!this.calls.isEmpty) this.sweep();
    } catch (error) {
      if (!(error instanceof PgacError) || error instanceof LimitError) throw error;
      const { span, notes } = this.calls.place();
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
      const step = (this.calls.innermost.step = steps[id]);
      reached[id] = 1;
      if (meter.spend(STEP_COST + evaluator.work)) throw meter.limitError(this.calls.place());
      evaluator.work = 0;
      this.perform(step);
    }
    this.calls.close();
  }

  private perform(step: Step): void {
    const { evaluator } = this;
    switch (step.kind) {
      case "read":
        return this.access(step, step.operand, undefined);
      case "write":
        return this.access(step, step.operand.target, step.operand.value);
      case "repeat":
        return this.startRound(step, this.calls.get(step.operand.counter) + (step.operand.reverse ? -1 : 1));
      case "enter":
        return this.enter(step);
      case "branch":
        return this.pass(asBit(evaluator.value(step.operand), step.span) ? step.onTrue : step.onFalse);
      case "call":
        return this.makeCall(step);
      case "let":
        this.calls.set(step.operand.slot, evaluator.value(step.operand.value));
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
        this.calls.innermost.template[step.operand ? "returnsTrue" : "returnsFalse"] = true;
        return this.agenda.resolve(step.operand ? RETURN_TRUE : RETURN_FALSE);
      case "missingResult":
        throw missingResult(this.calls.innermost.template.proc, step.span);
      case "halt":
      case "abort":
        if (step.operand && this.isNews(step.span))
          this.expansion.warnings.push({
            severity: "warning",
            notes: this.calls.place().notes,
            ...evaluator.report(step.operand),
          });
        return this.agenda.resolve(this.record(step, 0));
    }
  }

  private pass(next: Step): void {
    this.agenda.addRing(next.id, this.agenda.ring);
  }

  private record(step: Step, operand: number): number {
    const { template } = this.calls.innermost;
    this.evaluator.work += NODE_COST;
    template.inlinedNodes++;
    return (template.last = this.expansion.nodes.add(
      step.id,
      this.calls.roundOf(step.loop),
      template.last,
      operand,
    ));
  }

  /** Without a `value` it is a read. */
  private access(step: Step, registers: Registers, value: boolean | undefined): void {
    const { agenda } = this;
    checkAccess(registers, this.kindOf(registers.variable), value !== undefined);
    const start = this.evaluator.select(registers);
    const node = this.record(step, this.offsetOf(registers.variable) + start);
    const reply = this.path?.reply(registers.variable, start, this.evaluator.frame, value);
    agenda.resolve(node);
    agenda.addEdge(reply === false ? step.onFalse.id : step.onTrue.id, 2 * node);
    agenda.addEdge(reply === true ? step.onTrue.id : step.onFalse.id, 2 * node + 1);
  }

  private kindOf(variable: Variable): number {
    if (variable.kind === "parameter") return this.calls.get(variable.slot);
    return variable.kind === "var" ? AUX : variable.kind === "input" ? IN : OUT;
  }

  /** A `var` is counted from the template's first register, and any other variable from its own. */
  private offsetOf(variable: Variable): number {
    return variable.kind === "var" ? this.calls.get(variable.slot) : 0;
  }

  private declare(step: StepOf<"declare">): void {
    const { evaluator } = this;
    const { slot, length, shape } = step.operand;
    const count = evaluator.value(length);
    const offset = this.allocate(step, "ownRegisters", count);
    this.path?.declare(slot, evaluator.frame, count);
    const node = this.record(step, offset);
    if (shape.length > 1)
      this.expansion.shapes.set(
        node,
        shape.map((each) => evaluator.value(each)),
      );
    this.calls.set(slot, offset);
    this.pass(step.onTrue);
  }

  /** Where `count` fresh registers start, among the template's own or among those of all its callees. */
  private allocate(
    step: StepOf<"declare" | "call">,
    part: "ownRegisters" | "calleeRegisters",
    count: number,
  ): number {
    const call = this.calls.innermost;
    const { template } = call;
    const round = this.calls.roundOf(step.loop);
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
    const { span, notes } = this.calls.place();
    throw this.meter.limitError({ span, notes: [cause, ...notes] }, "registers");
  }

  private enter(step: StepOf<"enter">): void {
    const loop = step.operand;
    const from = this.evaluator.value(loop.from);
    const to = this.evaluator.value(loop.to);
    this.calls.set(loop.limit, loop.reverse ? from : to);
    this.startRound(step, loop.reverse ? to - 1 : from);
  }

  private startRound(step: StepOf<"enter" | "repeat">, value: number): void {
    const { limit, reverse } = step.operand;
    if (value < this.calls.get(limit) === reverse) return this.pass(step.onFalse);
    this.calls.startRound(step.operand, value);
    this.pass(step.onTrue);
  }

  private choose(step: StepOf<"choose">): void {
    const { from, to, span } = step.operand;
    const [width, count] = [this.evaluator.value(from), this.evaluator.value(to)];
    if (this.path === undefined && this.meter.spend(CASE_COST * count)) {
      const cause = {
        message: `${quote(span)} has ${width} bits, so this look-up has code for each of ${count} cases`,
      };
      const hint =
        "index with a slice of fewer bits, split the look-up into smaller ones, or raise the limit with --max-steps";
      throw this.meter.limitError({ span, notes: [cause, ...this.calls.place().notes], hint });
    }
    this.lookups.push(new Cases(step, width, this.agenda.ring));
    this.nextCase(step.operand);
  }

  private nextCase(loop: Loop): void {
    const cases = this.lookups.at(-1)!;
    const natural = cases.proceed(this.agenda);
    if (natural === undefined) return void this.lookups.pop();
    this.calls.set(loop.limit, cases.bitsLeft);
    this.calls.startRound(loop, natural);
  }

  private makeCall(step: StepOf<"call">): void {
    const { expansion, agenda } = this;
    const { template } = this.calls.innermost;
    const { isOperator } = step.operand.callee;
    if (isOperator && !template.proc.isOperator)
      checkOperands(step.operand, (variable) => this.kindOf(variable));
    const depth = isOperator ? 0 : template.depth + 1;
    if (depth > this.ir.stackBound) return this.cut(step);
    const id = this.templateFor(step.operand, depth);
    if (id === expansion.templates.length) return this.suspendFor(id, step, depth);
    this.calls.innermost.awaited = undefined;
    const callee = expansion.templates[id];
    const node = this.record(step, expansion.callRecords.length);
    template.inlinedNodes += callee.inlinedNodes;
    template.frames = Math.max(template.frames, callee.frames + 1);
    const registers = callee.ownRegisters + callee.calleeRegisters;
    expansion.callRecords.push(id, registers === 0 ? 0 : this.allocate(step, "calleeRegisters", registers));
    let position = 0;
    for (const arg of step.operand.args)
      if (arg.kind !== "nat")
        expansion.callRecords.push(this.offsetOf(arg.registers.variable) + this.starts[position++]);
    this.evaluator.work += NODE_COST + 2 * step.operand.args.length;
    agenda.resolve(node);
    if (callee.returnsTrue) agenda.addEdge(step.onTrue.id, 2 * node);
    if (callee.returnsFalse) agenda.addEdge(step.onFalse.id, 2 * node + 1);
  }

  private suspendFor(id: number, step: StepOf<"call">, depth: number): void {
    const { evaluator } = this;
    const { frame } = evaluator;
    this.pass(step);
    this.calls.innermost.awaited = id;
    this.calls.open(id, step.operand.callee, depth);
    this.path?.enter(step.operand, this.starts, frame, evaluator.frame);
    evaluator.work += TEMPLATE_COST + step.operand.callee.frameSize;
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
      this.starts.push(this.evaluator.select(arg.registers));
      keys.push(arg.isValue ? VALUE : this.kindOf(arg.registers.variable));
      if (arg.kind === "bits") keys.push(this.evaluator.selectedLength);
    }
    // On one path the data decides what a call does, so no two calls share a template.
    if (this.path) keys.push(this.calls.innermost.awaited ?? keys.size);
    return keys.intern();
  }

  private cut(step: StepOf<"call">): void {
    this.agenda.resolve(this.record(step, -1));
    if (this.isNews(step.operand))
      this.expansion.cuts.push(cutWarning(step, this.ir.stackBound, this.calls.place().notes));
  }

  /** Whether to warn, which is done once for each place in the text. */
  private isNews(cause: CallSite | Span): boolean {
    const given = "callee" in cause ? this.expansion.cuts : this.expansion.warnings;
    return given.length < MOST_WARNINGS && !this.warned.has(cause) && Boolean(this.warned.add(cause));
  }
}
