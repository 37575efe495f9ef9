// Which cells of a frame may still be read. A set of cells is a bit mask, so only the lowest ones are tracked.

import type { Step } from "../ir/ir.js";

export const TRACKED_CELLS = 30;

export class Liveness {
  /** By step, first the cells that it reads, and after `propagate` all that are read from there on. */
  private readonly cells = new Map<Step, number>();

  noteRead(step: Step, cell: number): void {
    if (cell < TRACKED_CELLS) this.cells.set(step, this.at(step) | (1 << cell));
  }

  /** A cell above the height at a step gets its value later, so no read of it counts before. */
  propagate(steps: readonly Step[], heightAt: (step: Step) => number): void {
    for (let changed = true; changed;) {
      changed = false;
      for (let position = steps.length - 1; position >= 0; position--) {
        const step = steps[position];
        const inFrame = (1 << Math.min(heightAt(step), TRACKED_CELLS)) - 1;
        const live = (this.at(step) | this.at(step.onTrue) | this.at(step.onFalse)) & inFrame;
        changed ||= live !== this.at(step);
        this.cells.set(step, live);
      }
    }
  }

  isLiveAfter({ onTrue, onFalse }: Step, cell: number): boolean {
    return ((this.at(onTrue) | this.at(onFalse)) & (1 << cell)) !== 0;
  }

  private at(step: Step): number {
    return this.cells.get(step) ?? 0;
  }
}
