// Looks for a symmetry that takes one choice to another, by matching the second thread with itself.
//
// As in saucy, it asks first about registers that are in different cells on the two sides. When all those are
// settled, the others can probably stay where they are, so a symmetry of a few registers takes a few choices.

import type { SymbolId } from "../../ids.js";
import type { Image, Renaming } from "../renaming.js";
import { compareTransposed } from "../transposition/compare.js";
import { Backtracking } from "./backtracking.js";
import { completion } from "./completion.js";
import type { CellId } from "./matching.js";

export class SymmetrySearch extends Backtracking<Renaming> {
  /** By depth, the cell at which to go on looking for a displaced register. */
  private readonly firstSuspects: CellId[] = [];
  private giveUpAt = 0;

  /** It only saves time, so it gives up at a failure once it has spent `allowance`. The matching ends as it began. */
  find(from: Image, to: Image, allowance: number): Renaming | undefined {
    const { matching, workings } = this;
    const mark = matching.mark();
    this.giveUpAt = workings.effort.spent + allowance;
    this.firstSuspects[0] = mark.cellCount;
    matching.choose([from, to]);
    const symmetry = workings.refiner.refine(matching) ? this.explore() : undefined;
    matching.restore(mark);
    return symmetry;
  }

  protected override visit(): Renaming | undefined {
    const { matching, firstSuspects } = this;
    const { effort } = this.workings;
    const depth = this.levels.length;
    for (let cell = firstSuspects[depth]; cell < matching.cellCount; cell++) {
      const register = this.displacedIn(cell);
      if (register === undefined) continue;
      firstSuspects[depth + 1] = cell;
      this.open(register, this.partnerFor(register));
      return undefined;
    }
    firstSuspects[depth + 1] = matching.cellCount;
    const { thread } = matching.sides[0];
    const renaming = completion(matching, true);
    effort.spend(effort.pass);
    if (compareTransposed(thread, thread, renaming, effort.budget).equal) return renaming;
    if (!matching.isComplete && effort.spent < this.giveUpAt) this.open();
    return undefined;
  }

  protected override goesOn(): boolean {
    return this.workings.effort.spent < this.giveUpAt;
  }

  /** A register that is in this cell on one side only, and open on the first. */
  private displacedIn(cell: CellId): SymbolId | undefined {
    const { matching } = this;
    const [a, b] = matching.sides;
    const isDisplaced = (symbol: SymbolId): boolean =>
      a.cells[symbol] !== b.cells[symbol] && matching.isOpen(a.cells[symbol]);
    for (let place = matching.starts[cell]; place < matching.ends[cell]; place++) {
      if (isDisplaced(a.order[place])) return a.order[place];
      if (isDisplaced(b.order[place])) return b.order[place];
    }
    return undefined;
  }

  /** One that is displaced too, so that no further register has to move. */
  private partnerFor(register: SymbolId): SymbolId | undefined {
    const { matching } = this;
    const [a, b] = matching.sides;
    return matching.membersOf(a.cells[register], b).find((symbol) => a.cells[symbol] !== a.cells[register]);
  }
}
