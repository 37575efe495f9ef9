// Finds the declaration that an auxiliary register belongs to. Its indexes are built when first needed.

import type { StepOf } from "../ir/ir.js";
import type { VariableBit } from "../program/code.js";
import { BASE, type Instances } from "./instances.js";
import { NONE, type Template } from "./templates.js";

export class VariableIndex {
  private readonly instances: Instances;
  /** The instances that have registers of their own, by their base. */
  private owners: number[] | undefined;
  /** The nodes of each template's declarations, by their offset. */
  private readonly declarations = new Map<Template, number[]>();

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
    const { name, span, isArray } = (ir.steps[nodes.steps[node]] as StepOf<"declare">).operand;
    const index = offset - nodes.operands[node];
    const proc = template.proc.name;
    return {
      name,
      declaration: span,
      ...(proc && { proc }),
      ...(isArray && { index }),
      instance: auxNumber - index,
    };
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
      this.declarations.set(template, declarations.reverse());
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
