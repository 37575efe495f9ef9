// From a checked program to the IR: global consts, ports, and every proc that the top level may reach.

import type * as Checked from "../../lang/checked.js";
import type { Budget } from "../../lang/limits/budget.js";
import { LimitError } from "../../lang/limits/limits.js";
import { withinStack } from "../../lang/syntax/phrases.js";
import type { Port } from "../../runtime/pga/header.js";
import { ProcBuilder } from "../ir/builder.js";
import type { IrProc, IrProgram, Step, Variable } from "../ir/ir.js";
import { Meter } from "../ir/meter.js";
import { constant } from "../ir/nats.js";
import { patternOf, type Table } from "../words/constants.js";
import { Overlaps } from "../words/overlaps.js";
import { Naturals } from "./naturals.js";
import { Statements, type ProgramParts } from "./statements.js";

const DEFAULT_STACK_BOUND = 256;

/** `libraryProc` gives the procs that operators stand for. */
export function lowerChecked(
  program: Checked.CheckedProgram,
  libraryProc: (name: string) => Checked.Proc,
  budget: Budget,
): IrProgram {
  budget.begin("lowering");
  const procs = new Procs(libraryProc, new Meter(budget));
  const { globals } = procs;
  for (const declaration of program.constants)
    withinStack(
      () => globals.global(declaration),
      () => declaration.span,
    );
  const top = new Statements(procs.builderOf(procs.add(undefined, false, false)), procs, program.main.span);
  const inputs = layOutPorts("input", program.inputs, 0, top, budget);
  const outputs = layOutPorts("output", program.outputs, inputs.end, top, budget);
  const stackBound = program.stack ? globals.evaluate(program.stack) : DEFAULT_STACK_BOUND;
  top.lowerMain(program.main);
  procs.lowerCalled();
  const steps: Step[] = [];
  for (const proc of procs.all) for (const step of proc.steps) step.id = steps.push(step) - 1;
  return {
    ports: { inputs: inputs.ports, outputs: outputs.ports },
    firstOutputAddress: inputs.end,
    firstAuxAddress: outputs.end,
    stackBound,
    procs: procs.all,
    steps,
    matchedDefines: program.matchedDefines,
  };
}

function layOutPorts(
  kind: "input" | "output",
  declarations: readonly Checked.Register[],
  start: number,
  { naturals, variables }: Statements,
  budget: Budget,
): { ports: Port[]; end: number } {
  let address = start;
  const ports = declarations.map((declaration) => {
    const { name, span } = declaration;
    const shape = declaration.lengths.map((length) => naturals.evaluate(length));
    const width = shape.includes(0) ? 0 : shape.reduce((product, length) => product * length, 1);
    const variable: Variable = {
      kind,
      name,
      span,
      shape: shape.map(constant),
      length: constant(width),
      address,
    };
    variables.set(declaration, variable);
    address += width;
    if (address > budget.limits.registers) throw new LimitError("registers", budget.limits, { span });
    return { name, width, isArray: shape.length > 0, ...(shape.length > 1 && { shape }) };
  });
  return { ports, end: address };
}

/** A proc has one IR for each set of constant tables that it is given, and another where it works for an operator. */
class Procs implements ProgramParts {
  readonly all: IrProc[] = [];
  readonly globals = new Naturals();
  readonly overlaps = new Overlaps();
  private readonly byKey = new Map<Checked.Proc, Map<string, IrProc>>();
  private readonly called: { proc: Checked.Proc; tables: readonly Table[]; lowered: IrProc }[] = [];
  private readonly libraryProc: (name: string) => Checked.Proc;
  private readonly meter: Meter;

  constructor(libraryProc: (name: string) => Checked.Proc, meter: Meter) {
    this.libraryProc = libraryProc;
    this.meter = meter;
  }

  add(name: string | undefined, returnsBit: boolean, isOperator: boolean): IrProc {
    const proc = {
      id: this.all.length,
      name,
      returnsBit,
      isOperator,
      parameters: [],
      slots: [],
      frameSize: 0,
      steps: [],
    };
    this.all.push(proc);
    return proc;
  }

  builderOf(proc: IrProc): ProcBuilder {
    return new ProcBuilder(proc, this.meter);
  }

  operatorProc(name: string): IrProc {
    return this.procFor(this.libraryProc(name), [], { isOperator: true });
  }

  /** `libraryProc` has checked procs of its own, so a proc that the user calls is never an operator's too. */
  procFor(proc: Checked.Proc, tables: readonly Table[], { isOperator }: Pick<IrProc, "isOperator">): IrProc {
    const key = tables.map(({ level }) => patternOf(level)).join(";");
    if (this.meter.spend(key.length)) throw this.meter.limitError({ span: proc.span });
    const known = this.byKey.get(proc) ?? new Map<string, IrProc>();
    this.byKey.set(proc, known);
    if (!known.has(key)) {
      known.set(key, this.add(proc.name, proc.returnsBit, isOperator));
      this.called.push({ proc, tables, lowered: known.get(key)! });
    }
    return known.get(key)!;
  }

  /** The list grows meanwhile, by the procs that these call. */
  lowerCalled(): void {
    for (const { proc, tables, lowered } of this.called)
      new Statements(this.builderOf(lowered), this, proc.span).lowerProc(proc, tables);
    this.overlaps.finish();
  }
}
