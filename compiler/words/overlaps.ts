// Whether two runs of registers overlap, as a natural that both projections can work out.
//
// Within one variable that is arithmetic on offsets. Two parameters may be the same registers too, which only the
// caller knows. So a proc that asks gets a hidden `nat` parameter for that pair: 0 if they are apart, and else the
// distance from the start of the second to the end of the first. For `f(w[0..8], w[3..9])` it is 5.

import type { Argument, CallSite, IrProc, Nat, Registers, Slot, Variable } from "../ir/ir.js";
import { conditional, constant, lengthOf, op, startOf } from "../ir/nats.js";
import type { Run } from "./views.js";

type Parameter = Variable & { readonly slot: Slot };
export type Extent = Pick<Run, "variable" | "start" | "length">;

/** Where two variables start on one line of addresses. That means something only if `areRelated` holds. */
export interface Relation {
  readonly areRelated: Nat;
  readonly origins: readonly [Nat, Nat];
}

interface Pair {
  readonly proc: IrProc;
  readonly first: Parameter;
  readonly second: Parameter;
  readonly slot: Slot;
}

export class Overlaps {
  /** By proc and the two slots. */
  private readonly pairs = new Map<string, Pair>();
  private readonly calls = new Map<IrProc, { caller: IrProc; site: CallSite }[]>();
  /** The parameters that stand for a proc's result, which is a fresh `var` of the caller. */
  readonly results = new Set<Variable>();

  /** Undefined if the variables of `proc` can never share a register. */
  relation(proc: IrProc, first: Variable, second: Variable): Relation | undefined {
    if (first === second) return { areRelated: constant(1), origins: [constant(0), constant(0)] };
    if (first.kind !== "parameter" || second.kind !== "parameter") return undefined;
    if (this.results.has(first) || this.results.has(second)) return undefined;
    if (first.slot.index > second.slot.index) {
      const { areRelated, origins } = this.relation(proc, second, first)!;
      return { areRelated, origins: [origins[1], origins[0]] };
    }
    const key = `${proc.id} ${first.slot.index} ${second.slot.index}`;
    if (!this.pairs.has(key)) {
      const slot = { name: `overlap(${first.name}, ${second.name})`, index: 0, below: undefined };
      this.pairs.set(key, { proc, first, second, slot });
    }
    const distance: Nat = { kind: "slot", slot: this.pairs.get(key)!.slot };
    return { areRelated: op(distance, "!=", 0), origins: [distance, first.length] };
  }

  /** Whether they share a register, and where each starts on one line of addresses. */
  between(proc: IrProc, first: Extent, second: Extent): { overlap: Nat; starts: readonly [Nat, Nat] } {
    const { areRelated = constant(0), origins = [constant(0), constant(0)] } =
      this.relation(proc, first.variable, second.variable) ?? {};
    const [a, b] = [op(origins[0], "+", first.start), op(origins[1], "+", second.start)];
    const meet = op(op(a, "<", op(b, "+", second.length)), "&&", op(b, "<", op(a, "+", first.length)));
    return { overlap: op(areRelated, "&&", meet), starts: [a, b] };
  }

  noteCall(caller: IrProc, site: CallSite): void {
    if (!this.calls.has(site.callee)) this.calls.set(site.callee, []);
    this.calls.get(site.callee)!.push({ caller, site });
  }

  /** Once all procs are lowered, puts the hidden parameters and their arguments before the others. */
  finish(): void {
    const additions: [CallSite, Argument][] = [];
    // A caller may have to ask its own callers in turn. A map's iterator also visits the pairs added meanwhile.
    for (const { proc, first, second } of this.pairs.values()) {
      for (const { caller, site } of this.calls.get(proc) ?? []) {
        const [a, b] = [first, second].map(({ slot }) => extentOf(argumentFor(site, slot)));
        const { overlap, starts } = this.between(caller, a, b);
        const distance = op(op(starts[0], "+", a.length), "-", starts[1]);
        additions.push([site, { kind: "nat", value: conditional(overlap, distance, 0) }]);
      }
    }
    for (const [site, argument] of additions) site.args.unshift(argument);
    for (const { proc, slot } of this.pairs.values()) {
      proc.slots[0].below = slot;
      for (const above of proc.slots) above.index++;
      proc.slots.unshift(slot);
      proc.parameters.unshift({ slot, isAddress: false, isHidden: true });
      proc.frameSize++;
    }
  }
}

function argumentFor({ args }: CallSite, slot: Slot): Registers {
  const bySlot = args.flatMap((argument) => (argument.kind === "bits" ? [argument, argument] : [argument]));
  return (bySlot[slot.index] as Argument & { registers: Registers }).registers;
}

export function extentOf(registers: Registers): Extent {
  return { variable: registers.variable, start: startOf(registers), length: lengthOf(registers) };
}
