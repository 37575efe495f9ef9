// Works out the lengths of a word without evaluating it, as naturals.

import type * as Checked from "../../lang/checked.js";
import { inputError } from "../../lang/diagnostics/diagnostic.js";
import { naturalIn } from "../../lang/checked.js";
import { quote, textOf } from "../ir/evaluate.js";
import type { Nat, Selector } from "../ir/ir.js";
import { combined, conditional, constant, lengthOf, op } from "../ir/nats.js";
import { widestEntry, type Table, type Value } from "../words/constants.js";

/** The lengths from the outermost in. A single bit has none. */
export type Shape = readonly Nat[];

/** What the names in scope stand for. */
export interface Names {
  readonly values: Map<Checked.Declaration, Value>;
  readonly shapes: Map<Checked.Declaration, Shape>;
  natural(natural: Checked.Natural): Nat;
  table(table: Checked.Table): Table;
  shapeOf(declaration: Checked.Register | Checked.Parameter): Shape;
  /** The global consts alone, as a proc sees them. */
  globals(): Names;
}

export function bitsIn(shape: Shape): Nat {
  return combined("*", shape);
}

/** How many of the `count` elements of `of` a selector picks. Evaluating that checks its range. */
export function selectedLength(of: Checked.Word, count: Nat, selector: Selector): Nat {
  const { span } = of;
  return lengthOf({ name: textOf(span), length: count, selectors: [selector], span });
}

/** Undefined if it has no length of its own, as for a natural or a look-up. */
export function shapeOf(word: Checked.Word | Checked.Bit, names: Names): Shape | undefined {
  if (word.type === "bit") return [];
  const firstOf = (operands: readonly Checked.Word[]): Shape | undefined => {
    for (const operand of operands) {
      const shape = shapeOf(operand, names);
      if (shape) return [bitsIn(shape)];
    }
    return undefined;
  };
  switch (word.kind) {
    case "name":
      return names.shapeOf(word.declaration);
    case "index":
      return ownShape(word.of, names).slice(1);
    case "slice": {
      const [count, ...inner] = ownShape(word.of, names);
      const slice = { from: names.natural(word.from), to: names.natural(word.to), span: word.span };
      return [selectedLength(word.of, count, slice), ...inner];
    }
    case "natural":
    case "lookup":
      return undefined;
    case "not":
    case "shift":
      return firstOf([word.operand]);
    case "chain":
    case "arithmetic":
      return firstOf(word.operands);
    case "join":
      return [
        combined(
          "+",
          word.parts.map((part) => bitsIn(ownShape(part, names))),
        ),
      ];
    case "zext":
    case "sext":
      return [names.natural(word.length)];
    case "conditional": {
      const [yes, no] = [word.ifTrue, word.ifFalse].map((arm) => firstOf([arm]));
      const natural = naturalIn(word.condition);
      if (!yes || !no || !natural) return yes ?? no;
      return [conditional(names.natural(natural), yes[0], no[0])];
    }
    case "call": {
      const callee = namesInCall(word, names);
      return word.proc.resultLengths.map((length) => callee.natural(length));
    }
  }
}

/** For where nothing around a word gives it a length. A look-up then has that of its table's widest entry. */
export function ownShape(word: Checked.Word | Checked.Bit, names: Names): Shape {
  const shape = shapeOf(word, names);
  if (shape) return shape;
  const widest = widestLookup(word as Checked.Word, names);
  if (widest) return [constant(widest)];
  throw inputError(`${quote(word.span)} has no length of its own, and nothing here gives it one`, {
    span: word.span,
    hint: "say how many bits it has, with `zext(…, n)`",
  });
}

/** 0 if there is none, and NaN if the result could need more bits than the entries have. */
export function widestLookup(word: Checked.Word, names: Names): number {
  const among = (operands: readonly Checked.Word[]): number =>
    operands.reduce((most, operand) => Math.max(most, widestLookup(operand, names)), 0);
  switch (word.kind) {
    case "lookup":
      return widestEntry(names.table(word.of)) ?? NaN;
    case "natural":
      return 0;
    case "not":
      return among([word.operand]);
    case "shift":
      return word.operator === "<<" ? NaN : among([word.operand]);
    case "chain":
      return among(word.operands);
    case "conditional":
      return among([word.ifTrue, word.ifFalse]);
    default:
      return NaN;
  }
}

/** The callee's parameters in the caller's terms, so that the caller can work out the lengths in the proc's head. */
export function namesInCall({ proc, args }: Checked.Call, caller: Names): Names {
  const callee = caller.globals();
  const bits = new Map<Checked.Parameter, Nat>();
  proc.parameters.forEach((parameter, position) => {
    const argument = args[position];
    if (argument.type === "natural") callee.values.set(parameter, caller.natural(argument));
    else if (argument.type === "table") callee.values.set(parameter, caller.table(argument));
    else if (parameter.open) bits.set(parameter, bitsIn(ownShape(argument, caller)));
  });
  shapeParameters(
    proc,
    callee,
    (parameter) => bits.get(parameter)!,
    (length) => length,
  );
  return callee;
}

/** Gives each parameter its shape. `bitsOf` tells how many bits the argument has, and `keep` may store a length. */
export function shapeParameters(
  { parameters }: Checked.Proc,
  names: Names,
  bitsOf: (parameter: Checked.Parameter) => Nat,
  keep: (length: Nat, parameter: Checked.Parameter) => Nat,
): void {
  // A length may use any parameter that has no written lengths, and the earlier ones that do.
  for (const parameter of parameters.toSorted(
    (a, b) => Math.sign(a.lengths.length) - Math.sign(b.lengths.length),
  )) {
    const shape = parameter.lengths.map((length) => keep(names.natural(length), parameter));
    if (parameter.open) {
      const size = bitsIn(shape);
      shape.unshift(keep(conditional(op(size, "==", 0), 0, op(bitsOf(parameter), "/", size)), parameter));
    }
    names.shapes.set(parameter, shape);
  }
}
