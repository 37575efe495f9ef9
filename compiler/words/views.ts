// The word forms that have no actions of their own. A view says, for any position, which bit expression of the
// core gives that bit. So `(x >>> 1) ^ y` is `x[(i + 1) % n] ^ y[i]` at position i, and needs no register.

import type { BitOperator, Shift } from "../../lang/checked.js";
import type { Span } from "../../lang/diagnostics/source.js";
import { holds, not, read, type Condition } from "../ir/conditions.js";
import type { Emitter } from "../ir/emitter.js";
import { quote, textOf } from "../ir/evaluate.js";
import type { Description, Nat, Registers, Variable } from "../ir/ir.js";
import { conditional, constant, fault, is, lookup, narrowed, op, startOf, whole } from "../ir/nats.js";
import { bitLength, derived, LIMB_BITS, widestWide, type Scalar } from "./constants.js";

/** A length, and the text that has it. */
export interface Sized {
  readonly length: Nat;
  readonly span: Span;
  /** For a hidden `var`, the text that it has its length from. */
  readonly owner?: Span;
}

/** Consecutive registers. Its naturals are constants or slots, and have been checked. */
export interface Run extends Sized {
  readonly variable: Variable;
  readonly start: Nat;
}

export interface View {
  readonly length: Nat;
  readonly bit: (position: Nat) => Condition;
  /** The runs that it reads. One is aligned if bit i of the view reads only bit i of it. */
  readonly sources: readonly { readonly run: Run; readonly isAligned: boolean }[];
  /** Registers with the view's value, if there are any. They may lack its upper zeros if it is padded. */
  readonly registers?: Run;
  readonly isPadded?: boolean;
}

export function runOf(emitter: Emitter, registers: Registers, length: Nat): Run {
  const { variable, span } = registers;
  const checkedLength = emitter.bind(`len(${textOf(span)})`, length);
  return {
    variable,
    span,
    length: checkedLength,
    start: emitter.bind(`start(${textOf(span)})`, startOf(registers)),
  };
}

/** A fresh `var` for the value of the expression at `span`. */
export function hiddenRun(emitter: Emitter, shape: readonly Nat[], span: Span): Run {
  // A declaration is known by the identity of its span, and one expression may need several.
  const variable = emitter.declare(`(${textOf(span)})`, shape, { ...span }, true);
  return {
    variable,
    span,
    start: constant(0),
    length: shape.length === 1 ? variable.shape[0] : variable.length,
  };
}

export function registerAt({ variable, start, span }: Run, position: Nat): Registers {
  return narrowed(whole(variable, span), { from: op(start, "+", position), to: undefined, span });
}

export function registersOf({ variable, start, length, span }: Run): Registers {
  const all = whole(variable, span);
  return is(start, 0) && length === variable.length
    ? all
    : narrowed(all, { from: start, to: op(start, "+", length), span });
}

export function viewOf(run: Run): View {
  const bit = (position: Nat): Condition => read(registerAt(run, position));
  return { length: run.length, bit, sources: [{ run, isAligned: true }], registers: run };
}

/** The binary digits of a number, which must fit. */
export function digits(
  emitter: Emitter,
  scalar: Scalar,
  span: Span,
  { length, span: sized, owner = sized }: Sized,
): View {
  const tooWide = (number: number | bigint, available: number): Description => ({
    message: `${bitLength(number) > 256 ? "this constant" : number} does not fit in ${quote(owner)}, which has length ${available}`,
    span,
    hint: `it needs a length of ${bitLength(number)}: declare a longer word, or widen one with \`zext\``,
  });
  const fits = (number: Nat | bigint): Nat =>
    typeof number === "bigint"
      ? op(
          op(bitLength(number), "<=", length),
          "||",
          fault([length], ([available]) => tooWide(number, available)),
        )
      : op(
          op(op(number, ">>", length), "==", 0),
          "||",
          fault([number, length], ([value, available]) => tooWide(value, available)),
        );
  const count = Math.ceil(widestWide(scalar) / LIMB_BITS);
  if (count > 0) emitter.check(derived(scalar, fits));
  const limbs = Array.from({ length: Math.max(count, 1) }, (_, index) =>
    emitter.bind(
      textOf(span),
      derived(scalar, (number) => limbOf(number, index)),
    ),
  );
  if (count === 0) emitter.check(fits(limbs[0]));
  const digitAt = (position: Nat): Nat => {
    if (count === 0) return is(limbs[0], 0) ? limbs[0] : op(op(limbs[0], ">>", position), "&", 1);
    const selectors = [{ from: op(position, "/", LIMB_BITS), to: undefined, span }];
    const limb = lookup({ name: "limbs", length: constant(count), selectors, span, entries: limbs });
    return op(
      op(position, "<", count * LIMB_BITS),
      "&&",
      op(op(limb, ">>", op(position, "%", LIMB_BITS)), "&", 1),
    );
  };
  return { length, bit: (position) => holds(digitAt(position), span), sources: [] };
}

function limbOf(number: Nat | bigint, index: number): Nat {
  if (typeof number !== "bigint") return index === 0 ? number : constant(0);
  return constant(Number(BigInt.asUintN(LIMB_BITS, number >> BigInt(index * LIMB_BITS))));
}

export function inverted({ length, bit, sources }: View): View {
  return { length, bit: (position) => not(bit(position)), sources };
}

export function bitwise(views: readonly View[], operators: readonly BitOperator[]): View {
  return {
    length: views[0].length,
    bit: (position) => ({ kind: "chain", operands: views.map((view) => view.bit(position)), operators }),
    sources: views.flatMap(({ sources }) => sources),
  };
}

/** `condition ? ifTrue : ifFalse`, where the condition is a natural. */
export function either(condition: Nat, span: Span, ifTrue: View, ifFalse: View, length: Nat): View {
  const bit = (position: Nat): Condition =>
    choice(condition, span, ifTrue.bit(position), ifFalse.bit(position));
  return { length, bit, sources: [...ifTrue.sources, ...ifFalse.sources] };
}

export function shifted(emitter: Emitter, view: View, operator: Shift, count: Nat, span: Span): View {
  const { length } = view;
  const zero = holds(constant(0), span);
  if (operator === "<<" || operator === ">>") {
    const by = emitter.bind(
      "shift",
      operator === "<<" ? count : conditional(op(count, "<", length), count, length),
    );
    return moved(length, [view], (position) =>
      operator === "<<"
        ? choice(op(position, ">=", by), span, view.bit(op(position, "-", by)), zero)
        : choice(op(position, "<", op(length, "-", by)), span, view.bit(op(position, "+", by)), zero),
    );
  }
  const turns = op(count, "%", atLeastOne(length));
  const down = emitter.bind("rotation", operator === ">>>" ? turns : op(length, "-", turns));
  return moved(length, [view], (position) => view.bit(op(op(position, "+", down), "%", length)));
}

export function atLeastOne(length: Nat): Nat {
  return conditional(op(length, "==", 0), 1, length);
}

/** The parts one after another. A binary search on the position finds the part. */
export function joined(emitter: Emitter, parts: readonly View[], span: Span): View {
  const starts = [constant(0)];
  for (const { length } of parts)
    starts.push(emitter.bind("part", op(starts[starts.length - 1], "+", length)));
  const among = (from: number, to: number, position: Nat): Condition => {
    if (to === from + 1) return parts[from].bit(op(position, "-", starts[from]));
    const middle = (from + to) >>> 1;
    return choice(
      op(position, "<", starts[middle]),
      span,
      among(from, middle, position),
      among(middle, to, position),
    );
  };
  return moved(starts[parts.length], parts, (position) => among(0, parts.length, position));
}

/** `sext` reads the top bit again for each position above it. An empty word is widened with zeros. */
export function extended(view: View, kind: "zext" | "sext", length: Nat, span: Span): View {
  const zero = holds(constant(0), span);
  const fill =
    kind === "zext" ? zero : choice(op(view.length, ">", 0), span, view.bit(op(view.length, "-", 1)), zero);
  const bit = (position: Nat): Condition =>
    choice(op(position, "<", view.length), span, view.bit(position), fill);
  return kind === "zext" ? { ...view, length, bit, isPadded: true } : moved(length, [view], bit);
}

export function sliced(view: View, from: Nat, length: Nat): View {
  return moved(length, [view], (position) => view.bit(op(from, "+", position)));
}

function moved(length: Nat, views: readonly View[], bit: View["bit"]): View {
  return {
    length,
    bit,
    sources: views.flatMap(({ sources }) => sources.map(({ run }) => ({ run, isAligned: false }))),
  };
}

function choice(condition: Nat, span: Span, ifTrue: Condition, ifFalse: Condition): Condition {
  return { kind: "conditional", condition: holds(condition, span), ifTrue, ifFalse };
}
