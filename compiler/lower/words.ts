// Lowers word expressions and assignments to them, by the expansions in words/.
//
// A word is lowered in one of two ways. `view` gives it without a register where it can, and else asks `assign`
// to put it in a fresh `var`. `assign` writes it to a target, straight from the operator where it can.

import type * as Checked from "../../lang/checked.js";
import { naturalIn } from "../../lang/checked.js";
import { isBitwise } from "../../lang/semantics/conversions.js";
import { holds } from "../ir/conditions.js";
import { quote } from "../ir/evaluate.js";
import type { Nat, Registers } from "../ir/ir.js";
import { conditional, constant, op } from "../ir/nats.js";
import { isNat } from "../words/constants.js";
import {
  bitwise,
  digits,
  either,
  extended,
  hiddenRun,
  inverted,
  joined,
  runOf,
  shifted,
  sliced,
  viewOf,
} from "../words/views.js";
import type { Run, Sized, View } from "../words/views.js";
import { isChosen, isPartOfValue, type Context } from "./context.js";
import { bitsIn, ownShape, selectedLength, shapeOf, widestLookup } from "./shapes.js";

type Of<Kind> = Checked.Word & { readonly kind: Kind };

export class Words {
  private readonly context: Context;
  /** Operands that have been dealt with already, as both of `S[j] += e;` have by the time of the addition. */
  readonly known = new Map<Checked.Index, View>();

  constructor(context: Context) {
    this.context = context;
  }

  assignment({
    target: place,
    value,
    isBitByBit,
    initialises,
  }: Checked.Statement & { kind: "assignArray" }): void {
    const { places, expansions, naturals } = this.context;
    const wanted = { length: bitsIn(ownShape(place, naturals)), span: place.span };
    const right = rightOperand(value, place);
    // Inside the look-up, the cost of the right side would be multiplied by the number of cases.
    if (isChosen(place)) this.prepare(value, right, wanted);
    places.locate(place)((registers) => {
      const target = this.run(place, registers);
      this.known.set(place, viewOf(target));
      if (isBitByBit && !this.hasWideConstant(value)) expansions.copy(target, this.view(value, target));
      else this.assign(target, value, initialises);
    });
    for (const each of [place, right ?? value]) this.known.delete(each);
  }

  /** A fresh target may be a call's result itself. */
  assign(target: Run, word: Checked.Word, isFresh: boolean): void {
    const { emitter, expansions, places, bits, calls } = this.context;
    const { span } = word;
    if (this.known.has(word) || !needsRegisters(word))
      return expansions.store(target, this.view(word, target), span);
    switch (word.kind) {
      case "conditional":
        return emitter.if(
          bits.lower(word.condition),
          () => this.assign(target, word.ifTrue, isFresh),
          () => this.assign(target, word.ifFalse, isFresh),
        );
      case "arithmetic":
        return this.arithmetic(target, word);
      case "call":
        if (!isFresh) return expansions.copy(target, this.view(word, target));
        this.fit(word, target);
        return calls.perform(word, target);
      case "lookup":
        return places.entry(word)((entry) => expansions.copy(target, digits(emitter, entry, span, target)));
      case "shift":
        return this.shiftByData(target, word);
      default:
        this.fit(word, target);
        return places.locate(word)((registers) =>
          expansions.store(target, viewOf(this.run(word, registers)), span),
        );
    }
  }

  view(word: Checked.Word, wanted: Sized): View {
    const known = this.known.get(word);
    if (known) return known;
    const { emitter, naturals, places } = this.context;
    const { span } = word;
    const condition = word.kind === "conditional" ? naturalIn(word.condition) : undefined;
    if (needsRegisters(word) && condition === undefined) return viewOf(this.stored(word, wanted));
    switch (word.kind) {
      case "natural":
        return this.digits(word.value, wanted);
      case "not":
        return inverted(this.view(word.operand, wanted));
      case "chain":
        return bitwise(
          word.operands.map((operand) => this.view(operand, wanted)),
          word.operators,
        );
      case "shift":
        return shifted(
          emitter,
          this.view(word.operand, wanted),
          word.operator,
          naturals.natural(word.count as Checked.Natural),
          span,
        );
      case "conditional": {
        const holdsNow = emitter.bind(
          "condition",
          conditional(naturals.natural(condition!), 1, 0, condition!.span),
        );
        const ifTrue = emitter.guarded(holdsNow, () => this.view(word.ifTrue, wanted));
        const ifFalse = emitter.guarded(op(holdsNow, "==", 0), () => this.view(word.ifFalse, wanted));
        return either(holdsNow, span, ifTrue, ifFalse, wanted.length);
      }
    }
    let view: View;
    if (word.kind === "join")
      view = joined(
        emitter,
        word.parts.map((part) => this.ownView(part)),
        span,
      );
    else if (word.kind === "zext" || word.kind === "sext") view = this.extension(word);
    else if (word.kind === "slice" && isPartOfValue(word)) view = this.sliceOfValue(word);
    else places.locate(word)((registers) => (view = viewOf(this.run(word, registers))));
    this.fit(word, wanted, view!.length);
    return view!;
  }

  ownView(word: Checked.Word | Checked.Bit): View {
    const { emitter, naturals, bits } = this.context;
    const { span } = word;
    if (word.type === "array")
      return this.view(word, { length: emitter.bind("length", bitsIn(ownShape(word, naturals))), span });
    const natural = naturalIn(word);
    if (natural === undefined) return viewOf(bits.stored(word));
    const value = emitter.bind("bit", naturals.natural(natural));
    return { length: constant(1), bit: () => holds(value, span), sources: [] };
  }

  stored(word: Checked.Word, wanted: Sized): Run {
    const { emitter, naturals } = this.context;
    if (word.kind === "call") this.fit(word, wanted);
    const fresh = hiddenRun(
      emitter,
      word.kind === "call" ? ownShape(word, naturals) : [wanted.length],
      word.span,
    );
    // A length that does not suit should be blamed on the text that asked for it.
    const blamed = word.kind === "call" ? fresh : { ...fresh, owner: wanted.owner ?? wanted.span };
    emitter.block(() => this.assign(blamed, word, true));
    return fresh;
  }

  /** Works out what `S[j] = value;` stores, or the right operand of `S[j] += e;`, before j is read. */
  private prepare(value: Checked.Word, right: Checked.Index | undefined, wanted: Sized): void {
    if (right === undefined) this.known.set(value, this.view(value, wanted));
    else if (value.kind === "arithmetic")
      this.known.set(right, viewOf(this.operand(right as Checked.Word, wanted)));
    else if (value.kind === "chain") this.known.set(right, this.view(right as Checked.Word, wanted));
    else if (right.type !== "natural" && shapeOf(right, this.context.naturals))
      this.known.set(right, this.ownView(right));
  }

  private run(place: Checked.Word, registers: Registers): Run {
    const { emitter, naturals } = this.context;
    return runOf(emitter, registers, bitsIn(ownShape(place, naturals)));
  }

  private operand(word: Checked.Word, wanted: Sized): Run {
    return this.context.expansions.operand(this.view(word, wanted), word.span);
  }

  private arithmetic(target: Run, { operands, operators, span: whole }: Of<"arithmetic">): void {
    const { emitter, expansions } = this.context;
    let left = this.operand(operands[0], target);
    operators.forEach((operator, position) => {
      const right = this.operand(operands[position + 1], target);
      const isLast = position === operators.length - 1;
      const span = isLast ? whole : { ...whole, end: closingEnd(operands[position + 1], whole) };
      const result = isLast ? target : hiddenRun(emitter, [target.length], span);
      expansions.calculate(result, left, operator, right, span);
      left = result;
    });
  }

  private shiftByData(target: Run, { operand, operator, count, span }: Of<"shift">): void {
    const { emitter, expansions, places } = this.context;
    const view = this.view(operand, target);
    const read = operator === "<<" || operator === ">>" ? "withValue" : "withRemainder";
    const choice = places.natural(count, (word, fill) =>
      expansions[read](word, target.length, count.span, fill),
    );
    choice((natural) => expansions.store(target, shifted(emitter, view, operator, natural, span), span));
  }

  private extension({ kind, operand, length: written, span }: Of<"zext" | "sext">): View {
    const { emitter, naturals } = this.context;
    const length = emitter.bind("length", naturals.natural(written));
    const takesLength =
      operand.type === "array" &&
      !shapeOf(operand, naturals) &&
      (kind === "zext" || !widestLookup(operand, naturals));
    if (takesLength) return this.view(operand, { length, span });
    const view = this.ownView(operand);
    emitter.require(op(view.length, "<=", length), [view.length, length], ([own, wanted]) => ({
      message: `\`${kind}\` widens, but ${quote(operand.span)} has length ${own}, which is more than ${wanted}`,
      span,
      hint: `take the low bits with a slice, as in \`x[0..${wanted}]\``,
    }));
    return extended(view, kind, length, span);
  }

  private sliceOfValue({ of, from, to, span }: Of<"slice">): View {
    const { emitter, naturals } = this.context;
    const view = this.ownView(of);
    const slice = { from: emitter.bind("start", naturals.natural(from)), to: naturals.natural(to), span };
    const length = emitter.bind("length", selectedLength(of, view.length, slice));
    const run = view.registers;
    if (run === undefined || view.isPadded) return sliced(view, slice.from, length);
    return viewOf({ ...run, start: emitter.bind("start", op(run.start, "+", slice.from)), length });
  }

  /** `K[i] ^ L[i]` is too wide for a natural if an entry is, but works digit by digit. */
  private digits(natural: Checked.Natural, wanted: Sized): View {
    const { emitter, naturals } = this.context;
    const scalar = naturals.scalar(natural);
    if (scalar.kind === "chain" && isBitwiseOnWide(natural, this.context))
      return bitwise(
        natural.operands.map((operand) => this.digits(operand, wanted)),
        natural.operators as Checked.BitOperator[],
      );
    return digits(emitter, scalar, natural.span, wanted);
  }

  private hasWideConstant(word: Checked.Word): boolean {
    if (word.kind === "chain") return word.operands.some((operand) => this.hasWideConstant(operand));
    if (word.kind === "not") return this.hasWideConstant(word.operand);
    return word.kind === "natural" && isWide(word.value, this.context);
  }

  private fit(
    word: Checked.Word,
    wanted: Sized,
    length: Nat = bitsIn(ownShape(word, this.context.naturals)),
  ): void {
    const { span } = word;
    this.context.emitter.require(
      op(length, "==", wanted.length),
      [length, wanted.length],
      ([own, other]) => ({
        message: `the lengths differ: ${quote(span)} has length ${own}, and ${quote(wanted.owner ?? wanted.span)} has length ${other}`,
        span,
        hint: `widen the shorter one with \`zext(…, ${Math.max(own, other)})\`, or take the slice \`[0..${Math.min(own, other)}]\` of the longer one`,
      }),
    );
  }
}

/** Whether its outermost form has actions of its own, so that as an operand it goes in a fresh `var`. */
function needsRegisters(word: Checked.Word): boolean {
  if (word.kind === "shift") return word.count.type !== "natural";
  return ["conditional", "arithmetic", "call", "lookup"].includes(word.kind) || isChosen(word);
}

/** The e of `target += e;` */
function rightOperand(value: Checked.Word, target: Checked.Word): Checked.Index | undefined {
  if (value.kind === "shift") return value.operand === target ? value.count : undefined;
  return "operands" in value && value.operands[0] === target ? value.operands[1] : undefined;
}

function isWide(natural: Checked.Natural, context: Context): boolean {
  return !isNat(context.naturals.scalar(natural)) || isBitwiseOnWide(natural, context);
}

function isBitwiseOnWide(
  natural: Checked.Natural,
  context: Context,
): natural is Checked.Natural & { kind: "chain" } {
  return (
    natural.kind === "chain" &&
    isBitwise(natural.operators[0]) &&
    natural.operands.some((operand) => isWide(operand, context))
  );
}

/** Where an operand ends in the text of its chain, with the parentheses that its own span leaves out. */
function closingEnd({ span: { source, end } }: Checked.Word, chain: Sized["span"]): number {
  const closing = /(?:\s*\))*/y;
  closing.lastIndex = end;
  return Math.min(end + closing.exec(source.text)![0].length, chain.end);
}
