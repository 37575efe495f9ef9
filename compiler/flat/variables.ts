// Finds the declaration that an auxiliary register belongs to. Its indexes are built when first needed.

import type { Span } from "../../lang/diagnostics/source.js";
import { textOf } from "../ir/evaluate.js";
import type { Step, StepOf, Variable } from "../ir/ir.js";
import type { VariableBit } from "../../runtime/pga/code.js";
import { BASE, type Instances } from "./instances.js";
import { NONE, type Template } from "./templates.js";

type Naming = Pick<Variable, "name" | "span" | "isHidden">;

export class VariableIndex {
  private readonly instances: Instances;
  /** The instances that have registers of their own, by their base. */
  private owners: number[] | undefined;
  /** The nodes of each template's declarations, by their offset. */
  private readonly declarations = new Map<Template, number[]>();
  private readonly operatorVariables = new Map<Span, Map<Variable, Naming>>();

  constructor(instances: Instances) {
    this.instances = instances;
  }

  variableOf(auxNumber: number): VariableBit | undefined {
    const { instances } = this;
    const { ir, nodes } = instances.expansion;
    const address = ir.firstAuxAddress + auxNumber - 1;
    const owner = lastAtMost((this.owners ??= this.findOwners()), address, (instance) =>
      this.baseOf(instance),
    );
    if (owner === undefined) return undefined;
    const template = instances.templateOf(owner);
    const offset = address - this.baseOf(owner);
    if (offset >= template.ownRegisters) return undefined;
    const node = lastAtMost(
      this.declarationsOf(template),
      offset,
      (declaration) => nodes.operands[declaration],
    )!;
    const variable = (ir.steps[nodes.steps[node]] as StepOf<"declare">).operand;
    const index = offset - nodes.operands[node];
    const shape = instances.expansion.shapes.get(node);
    const [user, use] = instances.outsideOperators(owner, node);
    const proc = instances.templateOf(user).proc.name;
    const { name, span, isHidden } =
      user === owner ? variable : this.inOperator(variable, ir.steps[nodes.steps[use]]);
    return {
      name,
      declaration: span,
      ...(proc && { proc }),
      ...(variable.shape.length > 0 && { index }),
      ...(shape && { shape }),
      ...(isHidden && { hidden: true }),
      instance: auxNumber - index,
    };
  }

  /** The `carry` of `add` is "(carry of a + b)", and counts as declared by that use of the operator. */
  private inOperator(variable: Variable, { span }: Step): Naming {
    const known = this.operatorVariables.get(span) ?? new Map<Variable, Naming>();
    this.operatorVariables.set(span, known);
    if (!known.has(variable))
      known.set(variable, {
        name: `(${variable.name} of ${textOf(span)})`,
        span: { ...span },
        isHidden: true,
      });
    return known.get(variable)!;
  }

  private baseOf(instance: number): number {
    return this.instances.keys.at(instance, BASE);
  }

  private findOwners(): number[] {
    const owners: number[] = [];
    for (let instance = 0; instance < this.instances.keys.size; instance++) {
      if (this.instances.templateOf(instance).ownRegisters > 0) owners.push(instance);
    }
    return owners.sort((first, second) => this.baseOf(first) - this.baseOf(second));
  }

  private declarationsOf(template: Template): number[] {
    let declarations = this.declarations.get(template);
    if (declarations === undefined) {
      const { ir, nodes } = this.instances.expansion;
      declarations = [];
      for (let node = template.last; node !== NONE; node = nodes.previous[node]) {
        if (ir.steps[nodes.steps[node]].kind === "declare") declarations.push(node);
      }
      // The copies of a step repeat earlier offsets.
      declarations.reverse().sort((first, second) => nodes.operands[first] - nodes.operands[second]);
      this.declarations.set(template, declarations);
    }
    return declarations;
  }
}

/** The last of `items`, which are sorted by `keyOf`, whose key is at most `bound`. */
function lastAtMost(
  items: readonly number[],
  bound: number,
  keyOf: (item: number) => number,
): number | undefined {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (keyOf(items[middle]) <= bound) low = middle + 1;
    else high = middle;
  }
  return items[low - 1];
}
