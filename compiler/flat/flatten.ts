// The flat projection φ′: every loop unrolled and every call inlined, in a finite sequence with no services.

import type { Budget } from "../../lang/limits/budget.js";
import type { Diagnostic } from "../../lang/diagnostics/diagnostic.js";
import { atCallers } from "../../lang/diagnostics/library.js";
import type { Span } from "../../lang/diagnostics/source.js";
import { symbolOf } from "../../runtime/alphabet.js";
import type { Sequence } from "../../runtime/pga/sequence.js";
import { quote } from "../ir/evaluate.js";
import type { IrProgram } from "../ir/ir.js";
import { bitName, type Code } from "../../runtime/pga/code.js";
import { expand, MOST_WARNINGS } from "./expand.js";
import { inline } from "./inline.js";
import type { Instances } from "./instances.js";
import { findUnwrittenReads } from "./unwritten.js";
import { VariableIndex } from "./variables.js";

export interface CompiledCode extends Code {
  /** The most calls that are open at once on any path. */
  readonly deepestStack: number;
}

export interface FlatCode extends CompiledCode {
  /** What the expansion learnt, which φ is built from. */
  readonly instances: Instances;
}

/**
 * With `inputs`, the sequence has only the path that they take when the other registers start at 0. Its registers
 * have other numbers then, and it has only that path's errors and warnings.
 */
export function flatten(ir: IrProgram, budget: Budget, inputs?: Uint8Array): FlatCode {
  const expansion = expand(ir, budget, inputs);
  const { sequence, instances } = inline(expansion, budget);
  const variables = new VariableIndex(instances);
  const { cuts, warnings, deepestStack } = expansion;
  return {
    instances,
    sequence,
    header: { ports: ir.ports, services: [], ...(cuts.length > 0 && { cuttingStackBound: ir.stackBound }) },
    warnings: [
      ...atCallers(cuts),
      ...warnings,
      ...atCallers(unwrittenWarnings(sequence, instances, variables, budget)),
    ],
    deepestStack,
    placeOf: (origin) => instances.placeOf(origin),
    variableOf: (auxNumber) => variables.variableOf(auxNumber),
  };
}

function unwrittenWarnings(
  sequence: Sequence,
  instances: Instances,
  variables: VariableIndex,
  budget: Budget,
): Diagnostic[] {
  const warnings = new Map<Span, Diagnostic>();
  findUnwrittenReads(sequence, budget, (position) => {
    const origin = sequence.origins[position];
    const place = instances.placeOf(origin)!;
    const { span } = place;
    if (warnings.has(span) || warnings.size === MOST_WARNINGS) return;
    const variable = variables.variableOf(sequence.alphabet.numbers[symbolOf(sequence.operands[position])])!;
    const { name, declaration } = variable;
    const register = `\`${bitName(variable)}\``;
    const alias = quote(span) === register ? "" : `, here ${quote(span)},`;
    warnings.set(span, {
      severity: "warning",
      message: `${register}${alias} may be read before it is written`,
      span,
      notes: [...place.trail, { message: `\`${name}\` is declared here`, span: declaration }],
      hint: "a `var` starts with arbitrary content, so give it a value with `= 0`",
    });
  });
  return [...warnings.values()];
}
