// Lowers subscripts: which registers or which entry of a table they pick, by naturals or by data.

import type * as Checked from "../../lang/checked.js";
import type { Span } from "../../lang/diagnostics/source.js";
import type { Nat, Registers, Selector } from "../ir/ir.js";
import { lengthOf, narrowed, op, whole } from "../ir/nats.js";
import { entryOf, steering, type Scalar, type Value } from "../words/constants.js";
import { registersOf, type View } from "../words/views.js";
import type { Choice, Context } from "./context.js";
import { asScalar, asTable } from "./naturals.js";
import { bitsIn, ownShape, selectedLength, shapeOf } from "./shapes.js";

type Read = (word: View, fill: (natural: Nat) => void) => void;

export class Places {
  private readonly context: Context;

  constructor(context: Context) {
    this.context = context;
  }

  locate(place: Checked.Word | Checked.Bit): Choice<Registers> {
    const { naturals, variables, words } = this.context;
    const { span } = place;
    if (place.kind === "name") return (fill) => fill(whole(variables.get(place.declaration)!, span));
    if (place.kind !== "index" && place.kind !== "slice") {
      const run = words.stored(place as Checked.Word, { length: bitsIn(ownShape(place, naturals)), span });
      return (fill) => fill(registersOf(run));
    }
    const outer = this.locate(place.of);
    if (place.kind === "slice") {
      const slice = { from: naturals.natural(place.from), to: naturals.natural(place.to), span };
      return (fill) => outer((registers) => fill(this.select(place.of, registers, slice)));
    }
    const index = this.index(place.index);
    const [count] = ownShape(place.of, naturals);
    return (fill) =>
      outer((registers) =>
        index(count, place.of.span, (from) =>
          fill(this.select(place.of, registers, { from, to: undefined, span })),
        ),
      );
  }

  entry({ of, indices, span }: Checked.Lookup): Choice<Scalar> {
    const choices = indices.map((index) => this.index(index));
    const from = (value: Value, depth: number, fill: (scalar: Scalar) => void): void => {
      if (depth === choices.length) return fill(asScalar(value, span));
      const part =
        depth === 0
          ? of.span
          : { ...span, end: span.source.text.indexOf("]", indices[depth - 1].span.end) + 1 };
      const table = asTable(value, part);
      choices[depth](lengthOf(table), part, (position) =>
        from(entryOf(table, { from: position, to: undefined, span }), depth + 1, fill),
      );
    };
    return (fill) => from(this.context.naturals.table(of), 0, fill);
  }

  natural(index: Checked.Index, read: Read): Choice<Nat> {
    const choose = this.prepare(index);
    return (fill) => choose(read, fill);
  }

  /** The choice needs to know how many elements there are, and what has them. */
  private index(index: Checked.Index): (count: Nat, array: Span, fill: (natural: Nat) => void) => void {
    const { expansions, emitter } = this.context;
    const choose = this.prepare(index);
    return (count, array, fill) => {
      if (index.type === "natural") return choose(() => {}, fill);
      const cap = emitter.bind("count", count);
      choose(
        (word, next) => expansions.withValue(word, cap, index.span, next),
        (natural) => {
          expansions.abortPastTheEnd(natural, cap, index.span, array);
          fill(natural);
        },
      );
    };
  }

  /** A look-up or a `? :` of naturals goes on with its natural, and needs no register for it. */
  private prepare(index: Checked.Index): (read: Read, fill: (natural: Nat) => void) => void {
    const { naturals, emitter, bits, words } = this.context;
    if (index.type === "natural") return (_, fill) => fill(naturals.natural(index));
    const known = words.known.get(index);
    if (known) return (read, fill) => read(known, fill);
    if (index.type === "array" && index.kind === "natural") return this.prepare(index.value);
    if (index.kind === "lookup") {
      const entry = this.entry(index);
      return (_, fill) => entry((scalar) => fill(emitter.bind("entry", steering(scalar, index.span))));
    }
    if (index.type === "array" && index.kind === "conditional" && shapeOf(index, naturals) === undefined) {
      return (read, fill) =>
        emitter.if(
          bits.lower(index.condition),
          () => this.prepare(index.ifTrue)(read, fill),
          () => this.prepare(index.ifFalse)(read, fill),
        );
    }
    const word = words.ownView(index);
    return (read, fill) => read(word, fill);
  }

  /** With several lengths a subscript counts rows, so it is checked as written and then scaled to bits. */
  private select(of: Checked.Word, registers: Registers, selector: Selector): Registers {
    const [count, ...inner] = ownShape(of, this.context.naturals);
    if (inner.length === 0) return narrowed(registers, selector);
    this.context.emitter.check(selectedLength(of, count, selector));
    const { from, to = op(from, "+", 1), span } = selector;
    const size = bitsIn(inner);
    return narrowed(registers, { from: op(from, "*", size), to: op(to, "*", size), span });
  }
}
