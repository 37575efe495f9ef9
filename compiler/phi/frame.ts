// Where the naturals of a proc lie on the stack `nat`: the depth, the base if the proc has registers, and then
// the slots in scope. The top level has neither of the first two, since both are constants there.

import type { IrProc, Slot, Step } from "../ir/ir.js";
import type { Offsets } from "./offsets.js";

export class Frame {
  readonly depthCell: number | undefined;
  readonly baseCell: number | undefined;
  /** The base, where it has no cell. */
  readonly constantBase: number;
  /** A `var` that always lies at the same offset from the base needs no cell. */
  readonly fixedOffsets = new Map<Slot, number>();
  /** The cells that a caller pushes. */
  readonly entryHeight: number;
  private readonly hiddenCells: number;
  private readonly heights = new Map<Slot, number>();
  /** The ids of the first step that sets each const, and of the first step that leads to each step. */
  private readonly definitions = new Map<Slot, number>();
  private readonly firstPredecessors = new Map<Step, number>();

  constructor(proc: IrProc, offsets: Offsets, firstAuxAddress: number) {
    const isTopLevel = proc.name === undefined;
    this.depthCell = isTopLevel ? undefined : 0;
    this.baseCell = !isTopLevel && offsets.allocating.has(proc) ? 1 : undefined;
    this.constantBase = isTopLevel ? firstAuxAddress : 0;
    this.hiddenCells = (this.baseCell ?? this.depthCell ?? -1) + 1;
    this.entryHeight = this.hiddenCells + proc.parameters.length;
    const varying = new Set<Slot>();
    for (const step of proc.steps) {
      if (step.kind === "let" && !this.definitions.has(step.operand.slot))
        this.definitions.set(step.operand.slot, step.id);
      for (const next of [step.onTrue, step.onFalse]) {
        if (!this.firstPredecessors.has(next)) this.firstPredecessors.set(next, step.id);
      }
      if (step.kind !== "declare") continue;
      const { slot } = step.operand;
      const { constant, choice } = offsets.of(step);
      // The copies of a step may disagree, where one is never reached or each is in a look-up of its own.
      if (choice !== undefined || (this.fixedOffsets.get(slot) ?? constant) !== constant) varying.add(slot);
      this.fixedOffsets.set(slot, constant);
    }
    for (const slot of varying) this.fixedOffsets.delete(slot);
    for (const slot of proc.slots) {
      this.heights.set(slot, this.heightWith(slot.below) + (this.fixedOffsets.has(slot) ? 0 : 1));
    }
  }

  /** Cells count from the bottom of the frame. */
  cellOf(slot: Slot): number {
    return this.heightWith(slot) - 1;
  }

  /** The cells that the frame has as the step begins. By a `return` it is gone. */
  heightAt(step: Step): number {
    return step.kind === "return" ? 0 : this.heightWith(step.scope);
  }

  /** The cells of the consts that a `goto` skips on its way to this step. No later step may use them. */
  skippedCellsAt(step: Step): number[] {
    const earliest = this.firstPredecessors.get(step) ?? step.id;
    const cells: number[] = [];
    for (let slot = step.scope; slot && (this.definitions.get(slot) ?? -1) > earliest; slot = slot.below) {
      cells.push(this.cellOf(slot));
    }
    return cells;
  }

  private heightWith(slot: Slot | undefined): number {
    return slot === undefined ? this.hiddenCells : this.heights.get(slot)!;
  }
}
