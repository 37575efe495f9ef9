// Copies templates into one finite sequence. An instance is a template with its registers and its two
// continuations filled in. Equal instances are written once, which keeps recursion on the data polynomial.

import type { Budget } from "../../lang/limits/budget.js";
import type { LimitName } from "../../lang/limits/limits.js";
import { actionOf, Alphabet, AUX, GET, IN, OUT, SET_0, SET_1 } from "../../runtime/alphabet.js";
import { IntList } from "../../runtime/arrays.js";
import { assert } from "../../runtime/assert.js";
import { HALT, JUMP, type Sequence } from "../../runtime/pga/sequence.js";
import type { IrProgram, Step, StepOf, Variable } from "../ir/ir.js";
import { Meter } from "../ir/meter.js";
import { BASE, FIRST_BINDING, Instances, ON_FALSE, ON_TRUE } from "./instances.js";
import { BackwardLayout } from "./layout.js";
import {
  CALL_OFFSET,
  FIRST_START,
  NONE,
  RETURN_FALSE,
  RETURN_TRUE,
  type Expansion,
  type Template,
} from "./templates.js";
import { TupleTable } from "./tuples.js";

/** What these cost against the limit on steps, in proportion to their time and memory. */
const NODE_COST = 7;
const LOOKUP_COST = 24;
/** An alphabet keeps a register with a very high number as text. */
const FAR_REGISTER_COST = 80;

const MOST_EXPECTED_NODES = 1 << 24;

export function inline(expansion: Expansion, budget: Budget): { sequence: Sequence; instances: Instances } {
  budget.begin("writing the flat sequence");
  return new Inliner(expansion, budget).run();
}

export function symbolAt(address: number, ir: IrProgram, alphabet: Alphabet): number {
  if (address >= ir.firstAuxAddress) return alphabet.register(AUX, address - ir.firstAuxAddress + 1);
  if (address >= ir.firstOutputAddress) return alphabet.register(OUT, address - ir.firstOutputAddress + 1);
  return alphabet.register(IN, address + 1);
}

class Inliner {
  private readonly expansion: Expansion;
  private readonly budget: Budget;
  private readonly meter: Meter;
  private readonly alphabet = new Alphabet();
  private readonly layout: BackwardLayout;
  private readonly instances: Instances;
  /** By instance, the position where it begins. */
  private readonly entries = new IntList();
  /** By node, its position in the open instance of its template. No template has two open at once. */
  private readonly positions: Int32Array;
  /**
   * In recursive procs, equal nodes with equal successors are written once. Otherwise the code after a call would
   * have a position for each path to it, and so would the callee, whose key holds that position.
   */
  private readonly sharedNodes = new TupleTable();
  private readonly sharedPositions = new IntList();
  private instance = 0;
  private template: Template;
  private base = 0;

  constructor(expansion: Expansion, budget: Budget) {
    this.expansion = expansion;
    this.budget = budget;
    this.meter = new Meter(budget);
    // Reserving memory is free until it is touched, while growing copies it. With recursion, `inlinedNodes` is far
    // too high, since most instances are shared.
    const mostExpected = expansion.recursive.includes(1) ? expansion.nodes.size : MOST_EXPECTED_NODES;
    const expectedNodes = Math.min(expansion.templates[0].inlinedNodes, mostExpected);
    this.layout = new BackwardLayout(this.alphabet, expectedNodes);
    this.instances = new Instances(expansion, expectedNodes);
    this.positions = new Int32Array(expansion.nodes.size);
    this.template = expansion.templates[0];
  }

  run(): { sequence: Sequence; instances: Instances } {
    const { instances, positions } = this;
    const { nodes, ir } = this.expansion;
    for (const value of [0, ir.firstAuxAddress, 0, 0]) instances.keys.push(value);
    let node = this.open(instances.keys.intern(), NONE);
    for (;;) {
      while (node !== NONE) node = this.write(node);
      const entry = positions[nodes.edges[2 * this.template.start]];
      if (this.instance === 0)
        return { sequence: this.layout.finish(entry, instances.lastOrigin), instances };
      const call = instances.callNodes.items[this.instance];
      positions[call] = this.entries.items[this.instance] = entry;
      this.resume(instances.callers.items[this.instance]);
      node = nodes.previous[call];
    }
  }

  /** Writes one node, and returns the next to write. */
  private write(node: number): number {
    const { nodes, ir } = this.expansion;
    const step = ir.steps[nodes.steps[node]];
    const operand = nodes.operands[node];
    if (this.meter.spend(NODE_COST)) this.refuse("steps", node);
    switch (step.kind) {
      case "read":
        this.access(node, step, this.addressOf(step.operand.variable) + operand, GET);
        break;
      case "write":
        this.access(
          node,
          step,
          this.addressOf(step.operand.target.variable) + operand,
          step.operand.value ? SET_1 : SET_0,
        );
        break;
      case "declare":
        break;
      default:
        if (step.kind === "call" && operand >= 0) return this.call(node, step, operand);
        if (this.isShared(node, 0, 0, 0)) break;
        this.place(
          node,
          this.layout.stop(step.kind === "halt" ? HALT : JUMP, this.instances.addOrigin(this.instance, node)),
        );
    }
    return nodes.previous[node];
  }

  private access(node: number, step: Step, address: number, method: number): void {
    const { positions, alphabet } = this;
    const { nodes, ir } = this.expansion;
    const onTrue = positions[nodes.edges[2 * node]];
    const onFalse = positions[nodes.edges[2 * node + 1]];
    if (this.isShared(node, address, onTrue, onFalse)) return;
    const knownRegisters = alphabet.size;
    const action = actionOf(symbolAt(address, ir, alphabet), method);
    if (alphabet.size > knownRegisters && address - ir.firstAuxAddress > this.budget.limits.registers)
      this.meter.spend(FAR_REGISTER_COST);
    if (alphabet.size > this.budget.limits.registers) this.refuse("registers", node);
    this.instances.noteAddress(step, address);
    this.place(
      node,
      this.layout.action(action, onTrue, onFalse, this.instances.addOrigin(this.instance, node)),
    );
  }

  /** Whether an equal node is already written, whose position this one then gets. */
  private isShared(node: number, address: number, onTrue: number, onFalse: number): boolean {
    if (!this.expansion.recursive[this.template.proc.id]) return false;
    const { sharedNodes, sharedPositions } = this;
    this.meter.spend(LOOKUP_COST / 2);
    sharedNodes.push(this.expansion.nodes.steps[node]);
    sharedNodes.push(address);
    sharedNodes.push(onTrue);
    sharedNodes.push(onFalse);
    const shared = sharedNodes.intern();
    if (shared === sharedPositions.length) return false;
    this.positions[node] = sharedPositions.items[shared];
    return true;
  }

  private place(node: number, position: number): void {
    ASSERT: assert(position === this.layout.length - 1, "a node starts at the instruction written last");
    this.positions[node] = position;
    if (this.sharedPositions.length < this.sharedNodes.size) this.sharedPositions.push(position);
    if (this.layout.length > this.budget.limits.instructions) this.refuse("instructions", node);
  }

  private addressOf(variable: Variable): number {
    switch (variable.kind) {
      case "var":
        return this.base;
      case "parameter":
        return this.instances.keys.at(this.instance, FIRST_BINDING + variable.slot.index);
      default:
        return variable.address;
    }
  }

  private call(node: number, { operand: { args } }: StepOf<"call">, record: number): number {
    const { positions } = this;
    const { nodes, templates, callRecords } = this.expansion;
    const { keys } = this.instances;
    const callee = templates[callRecords[record]];
    const hasRegisters = callee.ownRegisters + callee.calleeRegisters > 0;
    keys.push(callee.id);
    keys.push(hasRegisters ? this.base + this.template.ownRegisters + callRecords[record + CALL_OFFSET] : 0);
    keys.push(positions[nodes.edges[2 * node]]);
    keys.push(positions[nodes.edges[2 * node + 1]]);
    let start = record + FIRST_START;
    for (const arg of args) {
      keys.push(arg.kind === "nat" ? 0 : this.addressOf(arg.registers.variable) + callRecords[start++]);
      if (arg.kind === "bits") keys.push(0);
    }
    this.meter.spend(LOOKUP_COST + callee.proc.parameters.length);
    const instance = keys.intern();
    if (instance === this.entries.length) return this.open(instance, node);
    positions[node] = this.entries.items[instance];
    return nodes.previous[node];
  }

  /** Starts on a new instance, and returns its first node to write. */
  private open(instance: number, callNode: number): number {
    this.instances.callers.push(this.instance);
    this.instances.callNodes.push(callNode);
    this.entries.push(0);
    this.resume(instance);
    return this.template.last;
  }

  private resume(instance: number): void {
    const { keys } = this.instances;
    this.instance = instance;
    this.template = this.instances.templateOf(instance);
    this.base = keys.at(instance, BASE);
    this.positions[RETURN_TRUE] = keys.at(instance, ON_TRUE);
    this.positions[RETURN_FALSE] = keys.at(instance, ON_FALSE);
  }

  private refuse(limit: LimitName, node: number): never {
    const { span, trail } = this.instances.placeAt(this.instance, node);
    throw this.meter.limitError({ span, notes: trail }, limit);
  }
}
