// Passes several elements that data picks, as in `swap(S[i], S[j])`, by copy-in and copy-out.
//
// As references they would need code for each pair of values of i and j. Copies cost a look-up each. They behave
// as references do provided that equal elements share one copy, and that no other argument reaches into the array.

import { holds, type Condition } from "../ir/conditions.js";
import type { Emitter } from "../ir/emitter.js";
import type { Nat, Registers } from "../ir/ir.js";
import { combined, op } from "../ir/nats.js";
import type { Span } from "../../lang/diagnostics/source.js";
import type { Expansions } from "./expansions.js";
import type { Extent, Overlaps } from "./overlaps.js";
import { hiddenRun, runOf, viewOf, type Run } from "./views.js";

export interface Element {
  readonly array: Run;
  /** How many elements the array has, and the lengths of one. */
  readonly count: Nat;
  readonly shape: readonly Nat[];
  /** A hidden copy of the index, which the proc cannot change. */
  readonly index: Run;
  readonly locate: (fill: (registers: Registers) => void) => void;
  readonly isWritten: boolean;
  readonly span: Span;
}

export class ElementCopies {
  private readonly emitter: Emitter;
  private readonly expansions: Expansions;
  private readonly overlaps: Overlaps;
  private readonly elements: readonly Element[];

  constructor(
    parts: { emitter: Emitter; expansions: Expansions; overlaps: Overlaps },
    elements: readonly Element[],
  ) {
    ({ emitter: this.emitter, expansions: this.expansions, overlaps: this.overlaps } = parts);
    this.elements = elements;
  }

  /** Whether copies could be told from references, given what the other arguments may refer to. */
  wouldShow(others: readonly Extent[]): Nat {
    const { elements } = this;
    const risks = elements.flatMap((element, position) => [
      ...others.map((other) => this.between(element.array, other).overlap),
      ...elements
        .slice(0, position)
        .map((earlier) =>
          op(
            this.between(element.array, earlier.array).overlap,
            "&&",
            op(this.haveOneArray(element, earlier), "==", 0),
          ),
        ),
    ]);
    return combined("||", risks);
  }

  /** Runs `fill` with a copy for each element, once for each way in which they may be equal. */
  copyIn(fill: (copies: readonly Run[]) => void, copies: readonly Run[] = []): void {
    const { emitter, elements } = this;
    const element = elements.at(copies.length);
    if (element === undefined) return fill(copies);
    const earlier = elements.some(({ isWritten }) => isWritten) ? copies : [];
    const arms = earlier.flatMap((copy, position) => {
      const first = elements[position];
      if (
        copies.indexOf(copy) < position ||
        !this.overlaps.relation(emitter.builder.proc, first.array.variable, element.array.variable)
      )
        return [];
      const operands = [
        holds(this.haveOneArray(first, element), element.span),
        this.expansions.compare(first.index, "==", element.index, element.span),
      ];
      const condition: Condition = { kind: "chain", operands, operators: ["&&"] };
      return { condition, body: emitter.capture(() => this.copyIn(fill, [...copies, copy])) };
    });
    const alone = emitter.capture(() => {
      const copy = hiddenRun(emitter, element.shape, element.span);
      element.locate((registers) =>
        this.expansions.copy(copy, viewOf(runOf(emitter, registers, copy.length))),
      );
      this.copyIn(fill, [...copies, copy]);
    });
    emitter.select(arms, alone);
  }

  copyOut(copies: readonly Run[]): void {
    const { emitter, expansions } = this;
    this.elements.forEach(({ isWritten, locate }, position) => {
      const copy = copies[position];
      if (isWritten)
        emitter.block(() =>
          locate((registers) => expansions.copy(runOf(emitter, registers, copy.length), viewOf(copy))),
        );
    });
  }

  private haveOneArray(first: Element, second: Element): Nat {
    const { overlap, starts } = this.between(first.array, second.array);
    const alike = [
      op(starts[0], "==", starts[1]),
      op(first.array.length, "==", second.array.length),
      op(first.count, "==", second.count),
    ];
    return alike.reduce((all, each) => op(all, "&&", each), overlap);
  }

  private between(first: Extent, second: Extent): ReturnType<Overlaps["between"]> {
    return this.overlaps.between(this.emitter.builder.proc, first, second);
  }
}
