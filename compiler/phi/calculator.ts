// Writes the code that computes naturals and addresses on the stack `nat`, whose height it tracks.
// The expansion has shown that no range check or overflow can fail, so none is repeated here.

import { OPERATIONS, type Operation } from "../../runtime/services/builtin/arithmetic.js";
import type { Chain, Entries, Nat, Registers, Selection, Slot } from "../ir/ir.js";
import { isConstant } from "../ir/nats.js";
import type { Assembler, Label } from "./assembler.js";
import type { Frame } from "./frame.js";
import type { Liveness } from "./liveness.js";
import type { Choice, Offset, Run } from "./offsets.js";
import type { Subroutines } from "./subroutines.js";

export class Calculator {
  frame!: Frame;
  /** The cells from the bottom of the present frame up. */
  height = 0;
  greatestHeight = 0;
  /** Told of each read of the frame, where the proc needs that. */
  liveness: Liveness | undefined;
  private readonly assembler: Assembler;
  private readonly subroutines: Subroutines;
  /** The values of each table, or undefined if some entry is not constant. */
  private readonly constantTables = new Map<readonly Nat[], number[] | undefined>();

  constructor(assembler: Assembler, subroutines: Subroutines) {
    this.assembler = assembler;
    this.subroutines = subroutines;
  }

  /** The action for a method that changes the height by `growth`. */
  request(method: string, growth = 0): number {
    this.height += growth;
    this.greatestHeight = Math.max(this.greatestHeight, this.height);
    return this.assembler.request("nat", method);
  }

  perform(method: string, growth = 0): void {
    this.assembler.plain(this.request(method, growth));
  }

  push(value: number): void {
    this.perform(`push:${value}`, 1);
  }

  pick(cell: number): void {
    this.liveness?.noteRead(this.assembler.step, cell);
    this.perform(`pick:${this.height - 1 - cell}`, 1);
  }

  /** Pops the top into a cell. */
  put(cell: number): void {
    this.perform(`put:${this.height - 2 - cell}`, -1);
  }

  /** Pushes the value of `nat`. */
  value(nat: Nat): void {
    switch (nat.kind) {
      case "constant":
        return this.push(nat.value);
      case "slot":
        return this.slot(nat.slot);
      case "not":
        this.value(nat.operand);
        return this.perform("eq:0");
      case "length":
        return this.length(nat.of);
      case "lookup":
        return this.lookUp(nat.of);
      case "conditional":
        return this.conditional(nat);
      case "fault":
        // No run gets here, but the height must be that of any other natural.
        return this.push(0);
      case "chain":
        if (nat.operations[0] < 0) return this.shortCircuit(nat);
        this.value(nat.operands[0]);
        nat.operations.forEach((operation, position) =>
          this.apply(OPERATIONS[operation], nat.operands[position + 1]),
        );
    }
  }

  length({ length, selectors }: Selection): void {
    const slice = selectors.at(-1);
    if (slice === undefined) return this.value(length);
    if (slice.to === undefined) return this.push(1);
    this.value(slice.to);
    this.apply("sub", slice.from);
  }

  /** Pushes the address of the first of the registers. */
  address(registers: Registers): void {
    const { variable } = registers;
    const { fixedOffsets, baseCell, constantBase } = this.frame;
    if (!("slot" in variable)) return this.start(registers, variable.address);
    const offset = fixedOffsets.get(variable.slot);
    if (offset === undefined) return this.start(registers, 0, () => this.slot(variable.slot));
    this.start(
      registers,
      constantBase + offset,
      baseCell === undefined ? undefined : () => this.pick(baseCell),
    );
  }

  /** Pushes the frame's base plus `offset`. */
  fromBase({ constant, choice }: Offset): void {
    const { assembler } = this;
    const { baseCell, constantBase } = this.frame;
    if (baseCell === undefined) {
      this.push(constantBase + constant);
    } else {
      this.pick(baseCell);
      this.add(constant);
    }
    if (choice === undefined) return;
    const end = assembler.newLabel();
    const labels = new Map([[choice, assembler.newLabel()]]);
    const labelOf = (next: Choice | undefined): Label => {
      if (next !== undefined && !labels.has(next)) labels.set(next, assembler.newLabel());
      return next === undefined ? end : labels.get(next)!;
    };
    for (const [next, label] of labels) {
      assembler.bind(label);
      this.choose(next, labelOf);
    }
    assembler.bind(end);
  }

  private choose({ key, runs }: Choice, labelOf: (next: Choice | undefined) => Label): void {
    const pushKey = (): void => (key === "depth" ? this.pick(this.frame.depthCell!) : this.slot(key));
    const addRun = (run: Run): void => {
      if (run.slope !== 0) this.addTerm(run, pushKey);
      this.add(run.constant);
      this.assembler.jump(labelOf(run.choice));
    };
    if (runs.length === 1) return addRun(runs[0]);
    pushKey();
    this.dispatch(
      runs.map(({ first }) => first),
      (position) => addRun(runs[position]),
    );
  }

  private addTerm({ first, last, slope }: Run, pushKey: () => void): void {
    if (slope < 0) this.push(last);
    pushKey();
    if (slope < 0) this.perform("sub", -1);
    else if (first > 0) this.perform(`sub:${first}`);
    if (Math.abs(slope) > 1) this.perform(`mul:${Math.abs(slope)}`);
    this.perform("add", -1);
  }

  /** Pops the top, and runs the leaf of the last key that is not above it. */
  private dispatch(keys: readonly number[], leaf: (position: number) => void): void {
    const { height } = this;
    this.assembler.search("nat", keys, (position) => {
      this.height = height;
      this.perform("pop", -1);
      leaf(position);
    });
  }

  private slot(slot: Slot): void {
    this.pick(this.frame.cellOf(slot));
  }

  private add(constant: number): void {
    if (constant > 0) this.perform(`add:${constant}`);
  }

  private apply(operation: Operation, right: Nat): void {
    if (isConstant(right)) return this.perform(`${operation}:${right.value}`);
    this.value(right);
    this.perform(operation, -1);
  }

  /** Pushes the sum of `constant`, what `pushFirst` pushes, and the position of the first element selected. */
  private start({ selectors }: Selection, constant: number, pushFirst?: () => void): void {
    const { height } = this;
    pushFirst?.();
    for (const { from } of selectors) {
      if (isConstant(from)) constant += from.value;
      else if (this.height === height) this.value(from);
      else this.apply("add", from);
    }
    if (this.height === height) this.push(constant);
    else this.add(constant);
  }

  private lookUp(table: Entries): void {
    const { assembler, constantTables } = this;
    const { entries } = table;
    if (!constantTables.has(entries)) {
      constantTables.set(entries, entries.every(isConstant) ? entries.map(({ value }) => value) : undefined);
    }
    const values = constantTables.get(entries);
    this.start(table, 0);
    if (values !== undefined) return this.subroutines.lookUp(values);
    const end = assembler.newLabel();
    this.dispatch([...entries.keys()], (position) => {
      this.value(entries[position]);
      assembler.jump(end);
    });
    assembler.bind(end);
  }

  private conditional({ condition, ifTrue, ifFalse }: Nat & { kind: "conditional" }): void {
    const { assembler } = this;
    const [otherwise, end] = [assembler.newLabel(), assembler.newLabel()];
    this.value(condition);
    assembler.jumpOn(false, this.request("test", -1), otherwise);
    this.value(ifTrue);
    assembler.jump(end);
    assembler.bind(otherwise);
    this.height--;
    this.value(ifFalse);
    assembler.bind(end);
  }

  private shortCircuit({ operands, operators }: Chain): void {
    const { assembler } = this;
    const end = assembler.newLabel();
    this.value(operands[0]);
    for (const operand of operands.slice(1)) {
      assembler.jumpOn(operators[0] === "&&", this.request("topeq:0"), end);
      this.perform("pop", -1);
      this.value(operand);
    }
    assembler.bind(end);
  }
}
