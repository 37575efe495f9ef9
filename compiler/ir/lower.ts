// From a checked program to the IR: global consts, ports, and every proc that the top level may reach.

import type * as Checked from "../../lang/checked.js";
import type { Budget } from "../../lang/limits/budget.js";
import { LimitError } from "../../lang/limits/limits.js";
import type { Port } from "../../runtime/pga/header.js";
import { ProcBuilder, type Surroundings } from "./builder.js";
import type { IrProc, IrProgram, Step } from "./ir.js";
import { Meter } from "./meter.js";
import { constant, Naturals } from "./naturals.js";
import { Statements } from "./statements.js";

const DEFAULT_STACK_BOUND = 256;

export function lowerChecked(program: Checked.CheckedProgram, budget: Budget): IrProgram {
  budget.begin("lowering");
  const naturals = new Naturals();
  for (const declaration of program.constants) naturals.defineGlobal(declaration);
  const inputs = layOutPorts("input", program.inputs, 0, naturals, budget);
  const outputs = layOutPorts("output", program.outputs, inputs.end, naturals, budget);
  const stackBound = program.stack ? naturals.evaluate(program.stack) : DEFAULT_STACK_BOUND;
  const procs = lowerProcs(program.main, naturals, budget);
  const steps: Step[] = [];
  for (const proc of procs) for (const step of proc.steps) step.id = steps.push(step) - 1;
  return {
    ports: { inputs: inputs.ports, outputs: outputs.ports },
    firstOutputAddress: inputs.end,
    firstAuxAddress: outputs.end,
    stackBound,
    procs,
    steps,
    matchedDefines: program.matchedDefines,
  };
}

function layOutPorts(
  kind: "input" | "output",
  declarations: readonly Checked.Register[],
  start: number,
  naturals: Naturals,
  budget: Budget,
): { ports: Port[]; end: number } {
  let address = start;
  const ports = declarations.map((declaration) => {
    const { name, span, length } = declaration;
    const [width, isArray] = length ? [naturals.evaluate(length), true] : [1, false];
    naturals.variables.set(declaration, { kind, name, span, isArray, length: constant(width), address });
    address += width;
    if (address > budget.limits.registers) throw new LimitError("registers", budget.limits, { span });
    return { name, width, isArray };
  });
  return { ports, end: address };
}

function lowerProcs(main: Checked.Block, naturals: Naturals, budget: Budget): IrProc[] {
  const top = emptyProc(0, undefined, false);
  const called = new Map<Checked.Proc, IrProc>();
  const surroundings: Surroundings = {
    naturals,
    meter: new Meter(budget),
    procFor(proc) {
      if (!called.has(proc)) called.set(proc, emptyProc(called.size + 1, proc.name, proc.returnsBit));
      return called.get(proc)!;
    },
  };
  new Statements(new ProcBuilder(top, surroundings)).lowerMain(main);
  // A map's iterator also visits the entries that are added meanwhile.
  for (const [proc, lowered] of called)
    new Statements(new ProcBuilder(lowered, surroundings)).lowerProc(proc);
  return [top, ...called.values()];
}

function emptyProc(id: number, name: string | undefined, returnsBit: boolean): IrProc {
  return { id, name, returnsBit, parameters: [], slots: [], frameSize: 0, steps: [] };
}
