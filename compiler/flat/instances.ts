// The instances of templates that make up a flat sequence, and the way back from its instructions to the source.

import { IntList } from "../../runtime/arrays.js";
import type { Step } from "../ir/ir.js";
import type { Place } from "../../runtime/pga/code.js";
import type { Expansion, Template } from "./templates.js";
import { trailOf, type Level } from "./trail.js";
import { TupleTable } from "./tuples.js";

/**
 * An instance's key is (template, address of its first `var`, position to go on at if it returns true, the same
 * for false, …). One value for each parameter slot follows: a register argument's address, and else 0.
 */
export const BASE = 1;
export const ON_TRUE = 2;
export const ON_FALSE = 3;
export const FIRST_BINDING = 4;

const UNTOUCHED = -1;
const SEVERAL = -2;

export class Instances {
  readonly expansion: Expansion;
  /** Instance 0 is the top level. */
  readonly keys = new TupleTable();
  /** By instance, the instance and the node of the first call of it that was met. */
  readonly callers = new IntList();
  readonly callNodes = new IntList();
  private readonly originInstances: IntList;
  private readonly originNodes: IntList;
  private readonly addressesByStep: Float64Array;

  constructor(expansion: Expansion, expectedOrigins: number) {
    this.expansion = expansion;
    this.originInstances = new IntList(expectedOrigins);
    this.originNodes = new IntList(expectedOrigins);
    this.addressesByStep = new Float64Array(expansion.ir.steps.length).fill(UNTOUCHED);
  }

  get lastOrigin(): number {
    return this.originNodes.length - 1;
  }

  templateOf(instance: number): Template {
    return this.expansion.templates[this.keys.at(instance, 0)];
  }

  addOrigin(instance: number, node: number): number {
    this.originInstances.push(instance);
    this.originNodes.push(node);
    return this.lastOrigin;
  }

  noteAddress({ id }: Step, address: number): void {
    const known = this.addressesByStep[id];
    if (known !== address) this.addressesByStep[id] = known === UNTOUCHED ? address : SEVERAL;
  }

  /** The register that a read or write always has, if there is just one. */
  onlyAddressOf({ id }: Step): number | undefined {
    return this.addressesByStep[id] < 0 ? undefined : this.addressesByStep[id];
  }

  stepOf(origin: number): Step {
    const { ir, nodes } = this.expansion;
    return ir.steps[nodes.steps[this.originNodes.items[origin]]];
  }

  placeOf(origin: number): Place | undefined {
    if (!(origin >= 0 && origin <= this.lastOrigin)) return undefined;
    return this.placeAt(this.originInstances.items[origin], this.originNodes.items[origin]);
  }

  /** The node itself, unless an operator's proc holds it: then the user's use of that operator. */
  outsideOperators(instance: number, node: number): [instance: number, node: number] {
    while (this.templateOf(instance).proc.isOperator)
      [instance, node] = [this.callers.items[instance], this.callNodes.items[instance]];
    return [instance, node];
  }

  placeAt(innermost: number, innermostNode: number): Place {
    const [instance, node] = this.outsideOperators(innermost, innermostNode);
    const trail = (): Place["trail"] => {
      const levels = [this.levelAt(instance, node)];
      for (let inner = instance; inner !== 0; inner = this.callers.items[inner]) {
        levels.push(this.levelAt(this.callers.items[inner], this.callNodes.items[inner]));
      }
      return trailOf(this.expansion, levels.length, (position) => levels[position]);
    };
    // The trail takes time in proportion to the depth of calls, and many callers want only the span.
    return {
      span: this.levelAt(instance, node).step.span,
      get trail() {
        return trail();
      },
    };
  }

  private levelAt(instance: number, node: number): Level {
    const { ir, nodes } = this.expansion;
    return {
      template: this.templateOf(instance),
      step: ir.steps[nodes.steps[node]],
      round: nodes.rounds[node],
    };
  }
}
