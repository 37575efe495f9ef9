// The projection φ: loops and calls stay loops and calls, on the services of S.
//
// The program is expanded first, as for φ′. That finds its faults, the registers that it really touches,
// and the number of each, so both projections agree on all three.

import type { Budget } from "../../lang/limits/budget.js";
import type { Span } from "../../lang/diagnostics/source.js";
import type { ServiceDeclaration } from "../../runtime/pga/header.js";
import { LARGEST_NATURAL } from "../../runtime/services/builtin/arithmetic.js";
import { flatten, type CompiledCode } from "../flat/flatten.js";
import type { IrProc, IrProgram } from "../ir/ir.js";
import { Assembler, type Focus } from "./assembler.js";
import { Calculator } from "./calculator.js";
import { Offsets } from "./offsets.js";
import { writeProcs } from "./procs.js";
import { ReturnPoints, Subroutines } from "./subroutines.js";

/** φ, with the bounds of S in its header. `flat` is φ′, if the caller has it already. */
export function project(ir: IrProgram, budget: Budget, flat = flatten(ir, budget)): CompiledCode {
  const { instances } = flat;
  budget.begin("projecting");
  const assembler = new Assembler(ir.steps[0], budget);
  const subroutines = new Subroutines(assembler);
  const calculator = new Calculator(assembler, subroutines);
  const returns = new ReturnPoints(assembler, "stack");
  const offsets = new Offsets(instances.expansion, budget);
  writeProcs({ instances, offsets, assembler, calculator, subroutines, returns });
  returns.write();
  subroutines.write(flat.sequence, instances, budget);

  const { frames } = instances.templateOf(0);
  const bounds: [Focus, size: number, max: number][] = [
    ["stack", Math.max(ir.stackBound, frames - 1), Math.max(returns.count - 1, 0)],
    ["link", 1, subroutines.largestReturnAddress],
    ["nat", frames * calculator.greatestHeight, LARGEST_NATURAL],
  ];
  const services = bounds
    .filter(([focus]) => assembler.usedFoci.has(focus))
    .map(([focus, size, max]): ServiceDeclaration => ({ focus, kind: "stack", bounds: { size, max } }));
  let spans: Span[] | undefined;
  return {
    ...flat,
    sequence: assembler.finish(),
    header: { ...flat.header, services },
    placeOf(origin) {
      const span = (spans ??= spansOfSteps(ir))[origin] as Span | undefined;
      return span && { span, trail: [] };
    },
  };
}

/** All uses of an operator share its code, which is put down to the first of them. */
function spansOfSteps({ procs }: IrProgram): Span[] {
  const uses = new Map<IrProc, Span>();
  return procs.flatMap((proc) =>
    proc.steps.map((step) => {
      const span = uses.get(proc) ?? step.span;
      if (step.kind === "call" && step.operand.callee.isOperator && !uses.has(step.operand.callee))
        uses.set(step.operand.callee, span);
      return span;
    }),
  );
}
