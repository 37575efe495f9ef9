// The paths of one look-up that wait for their turn, level by level.
//
// A path has read some bits of the index, and has the natural that they give. With a 2-bit index the levels are
// {0}, {0, 2} and {0, 1, 2, 3}. Paths of one level with equal naturals go on together, so all values past the end
// of a table cost one path a level, however wide the index is.

import type { StepOf } from "../ir/ir.js";
import type { Agenda } from "./agenda.js";

interface Path {
  readonly natural: number;
  readonly ring: number;
}

export class Cases {
  /** The bits that the paths of the present level have still to read. */
  bitsLeft: number;
  private readonly start: StepOf<"choose">;
  /** The present level, with the least natural last. */
  private present: Path[];
  private next: Path[] = [];

  constructor(start: StepOf<"choose">, width: number, ring: number) {
    this.start = start;
    this.bitsLeft = width;
    this.present = [{ natural: 0, ring }];
  }

  postpone(natural: number, ring: number): void {
    this.next.push({ natural, ring });
  }

  /** Puts the next paths on the agenda and gives their natural, or undefined if none is left. */
  proceed(agenda: Agenda): number | undefined {
    if (this.present.length === 0) {
      this.present = this.next.sort((first, second) => second.natural - first.natural);
      this.next = [];
      this.bitsLeft--;
    }
    const natural = this.present.at(-1)?.natural;
    if (natural === undefined) return undefined;
    while (this.present.at(-1)?.natural === natural)
      agenda.addRing(this.start.onTrue.id, this.present.pop()!.ring);
    agenda.addVisit(this.start.onFalse.id);
    return natural;
  }
}
