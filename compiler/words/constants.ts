// Wide constants and nested tables, in terms of naturals below 2^53 and flat tables of them.
//
// A nested table is kept level by level, in compressed rows. `[[7, 8], [9]]` has the rows 0..2 and 2..3 over the
// leaves [7, 8, 9], so `T[i]` is the slice `leaves[[0, 2][i]..[2, 3][i]]`. A wide constant is cut into limbs of 53 bits.

import type { Operator } from "../../lang/ast.js";
import { inputError } from "../../lang/diagnostics/diagnostic.js";
import type { Span } from "../../lang/diagnostics/source.js";
import { LARGEST_NATURAL } from "../../runtime/services/builtin/arithmetic.js";
import { quote } from "../ir/evaluate.js";
import type { Nat, Selection, Selector } from "../ir/ir.js";
import {
  constant,
  fault,
  fixedPosition,
  isConstant,
  lengthOf,
  lookup,
  narrowed,
  op,
  startOf,
} from "../ir/nats.js";

export const LIMB_BITS = 53;
/** Past this a constant is not worked out, since a few squarings could take all memory. */
const MOST_BITS = 1 << 22;
/** A proc that passes `[t]` to itself for t would otherwise be compiled again and again. */
const MOST_LEVELS = 64;

interface Wide {
  readonly kind: "wide";
  readonly value: bigint;
}

/** One of several numbers, some of them wide. The last selector picks it. */
interface Picked extends Selection {
  readonly kind: "picked";
  readonly entries: readonly Scalar[];
}

/** A number of any size. */
export type Scalar = Nat | Wide | Picked;

type Level =
  | { readonly leaves: readonly Scalar[] }
  | { readonly froms: readonly Nat[]; readonly tos: readonly Nat[]; readonly inner: Level };

export interface Table extends Selection {
  readonly kind: "table";
  readonly level: Level;
}

export type Value = Scalar | Table;

export function isNat(value: Value): value is Nat {
  return value.kind !== "wide" && value.kind !== "picked" && value.kind !== "table";
}

export function scalarOf(value: number | bigint): Scalar {
  return value > LARGEST_NATURAL ? { kind: "wide", value: BigInt(value) } : constant(Number(value));
}

export function bitLength(value: number | bigint): number {
  return value > 0 ? value.toString(2).length : 0;
}

export function pick(from: Selection, entries: readonly Scalar[]): Scalar {
  const position = fixedPosition(from);
  if (position !== undefined) return entries[position];
  return entries.every(isNat) ? lookup({ ...from, entries }) : { ...from, kind: "picked", entries };
}

/** A natural that `derive` computes from whichever number it is. */
export function derived(scalar: Scalar, derive: (number: Nat | bigint) => Nat): Nat {
  if (scalar.kind !== "picked") return derive(scalar.kind === "wide" ? scalar.value : scalar);
  return lookup({ ...scalar, entries: scalar.entries.map((entry) => derived(entry, derive)) });
}

/** The number as a natural that steers. */
export function steering(scalar: Scalar, span: Span): Nat {
  return derived(scalar, (number) =>
    typeof number !== "bigint"
      ? number
      : fault([], () => ({
          message: `${quote(span)} has ${bitLength(number)} bits, and is too large here: the largest natural is 2^53-1`,
          span,
          hint: `to compute with it, make it a word: \`zext(x, n)\` with an n of ${bitLength(number)} or more`,
        })),
  );
}

/** The most bits that a wide number among these has, or 0. */
export function widestWide(scalar: Scalar): number {
  if (scalar.kind === "picked")
    return scalar.entries.reduce((most, entry) => Math.max(most, widestWide(entry)), 0);
  return scalar.kind === "wide" ? bitLength(scalar.value) : 0;
}

/** The most bits that an entry has, in any row and beyond any slice. Undefined unless all are constant. */
export function widestEntry({ level }: Table): number | undefined {
  while ("inner" in level) level = level.inner;
  let most = 1;
  for (const leaf of level.leaves) {
    if (leaf.kind !== "constant" && leaf.kind !== "wide") return undefined;
    most = Math.max(most, bitLength(leaf.value));
  }
  return most;
}

// prettier-ignore
const EXACT: Partial<Record<Operator, (x: bigint, y: bigint) => bigint | boolean>> = {
  "+": (x, y) => x + y, "-": (x, y) => x - y, "*": (x, y) => x * y,
  "/": (x, y) => (y === 0n ? -1n : x / y), "%": (x, y) => (y === 0n ? -1n : x % y),
  "<<": (x, y) => (y > MOST_BITS ? -1n : x << y), ">>": (x, y) => (y > MOST_BITS ? 0n : x >> y),
  "&": (x, y) => x & y, "|": (x, y) => x | y, "^": (x, y) => x ^ y,
  "==": (x, y) => x === y, "!=": (x, y) => x !== y,
  "<": (x, y) => x < y, "<=": (x, y) => x <= y, ">": (x, y) => x > y, ">=": (x, y) => x >= y,
};

/** Arithmetic on constants of any size, as in `(1 << 255) - 19`. Undefined if that gives no number. */
export function exactly(operands: readonly Scalar[], operators: readonly Operator[]): Scalar | undefined {
  let result = 0n;
  for (const [position, operand] of operands.entries()) {
    const apply = position === 0 ? EXACT["+"] : EXACT[operators[position - 1]];
    if (apply === undefined || (operand.kind !== "constant" && operand.kind !== "wide")) return undefined;
    result = BigInt(apply(result, BigInt(operand.value)));
    if (result >> BigInt(MOST_BITS) !== 0n) return undefined;
  }
  return scalarOf(result);
}

export function tableOf(entries: readonly Value[], span: Span): Table {
  const rows = entries.filter((entry) => entry.kind === "table");
  const table = {
    kind: "table",
    name: "[…]",
    length: constant(entries.length),
    selectors: [],
    span,
  } as const;
  if (rows.length === 0) return { ...table, level: { leaves: entries as Scalar[] } };
  if (rows.length < entries.length) throw unevenNesting(span);
  if (rows.some(({ level }) => depthOf(level) >= MOST_LEVELS))
    throw inputError(`this table nests more than ${MOST_LEVELS} levels deep`, { span });
  const { level: inner, offsets } = merged(
    rows.map(({ level }) => level),
    span,
  );
  const froms = rows.map((row, position) => op(offsets[position], "+", startOf(row)));
  return {
    ...table,
    level: { froms, tos: rows.map((row, position) => op(froms[position], "+", lengthOf(row))), inner },
  };
}

/** The levels one after another, each once, and where each starts. */
function merged(levels: readonly Level[], span: Span): { level: Level; offsets: number[] } {
  const starts = new Map<Level, number>();
  let size = 0;
  for (const level of new Set(levels)) {
    if (sizeOf(level) > 0) starts.set(level, size);
    size += sizeOf(level);
  }
  const offsets = levels.map((level) => starts.get(level) ?? 0);
  const parts = [...starts.keys()];
  const nested = parts.filter((level) => "inner" in level);
  if (nested.length === 0)
    return { level: { leaves: parts.flatMap((level) => ("leaves" in level ? level.leaves : [])) }, offsets };
  if (nested.length < parts.length) throw unevenNesting(span);
  const below = merged(
    nested.map(({ inner }) => inner),
    span,
  );
  const moved = (side: "froms" | "tos"): Nat[] =>
    nested.flatMap((level, position) => level[side].map((bound) => op(below.offsets[position], "+", bound)));
  return { level: { froms: moved("froms"), tos: moved("tos"), inner: below.level }, offsets };
}

function unevenNesting(span: Span): Error {
  return inputError("the entries of this table nest to different depths", {
    span,
    hint: "rows may differ in length, but all entries are naturals or all are tables",
  });
}

function depthOf(level: Level): number {
  return "inner" in level ? 1 + depthOf(level.inner) : 1;
}

function sizeOf(level: Level): number {
  return "leaves" in level ? level.leaves.length : level.froms.length;
}

export function entryOf(table: Table, index: Selector): Value {
  const from = narrowed(table, index);
  const { level } = table;
  if ("leaves" in level) return pick(from, level.leaves);
  const row = {
    from: lookup({ ...from, entries: level.froms }),
    to: lookup({ ...from, entries: level.tos }),
    span: index.span,
  };
  return { ...from, length: constant(sizeOf(level.inner)), selectors: [row], level: level.inner };
}

/** The same value, with each natural that is not constant replaced, and with its selectors made into one. */
export function withNaturals(value: Value, replace: (nat: Nat) => Nat): Value {
  if (value.kind === "table")
    return { ...withOneSlice(value, replace), level: levelWith(value.level, replace) };
  if (value.kind !== "picked") return value.kind === "wide" || isConstant(value) ? value : replace(value);
  const [{ from, span }] = withOneSlice(value, replace).selectors;
  return { ...value, selectors: [{ from, to: undefined, span }] };
}

/**
 * A proc is compiled for the constant entries of its table arguments. Their other entries, and the bounds of the
 * part that is passed, become `nat` parameters. Were the bounds constants, recursion on a slice would have no end.
 */
export function withNaturalsAsParameters(table: Table, replace: (nat: Nat) => Nat): Table {
  const all = { from: constant(0), to: lengthOf(table), span: table.span };
  return { ...withOneSlice(narrowed(table, all), replace), level: levelWith(table.level, replace, true) };
}

function withOneSlice<Part extends Selection>(part: Part, replace: (nat: Nat) => Nat): Part {
  if (part.selectors.length === 0) return part;
  // The length comes first, since computing it checks the selectors.
  const length = replace(lengthOf(part));
  const from = replace(startOf(part));
  return { ...part, selectors: [{ from, to: op(from, "+", length), span: part.span }] };
}

/** Constant entries keep their array, so φ writes the table once however many names it has. */
function levelWith(level: Level, replace: (nat: Nat) => Nat, leavesScope = false): Level {
  const all = <Entry extends Scalar>(entries: readonly Entry[]): readonly Entry[] =>
    entries.every(({ kind }) => kind === "constant" || kind === "wide")
      ? entries
      : entries.map(
          (entry) =>
            withNaturals(
              leavesScope && entry.kind === "picked" ? steering(entry, entry.span) : entry,
              replace,
            ) as Entry,
        );
  if ("leaves" in level) return { leaves: all(level.leaves) };
  return {
    froms: all(level.froms),
    tos: all(level.tos),
    inner: levelWith(level.inner, replace, leavesScope),
  };
}

/** The constant entries as text, with a blank for each of the others. */
export function patternOf(level: Level): string {
  const list = (entries: readonly Scalar[]): string =>
    entries.map((entry) => ("value" in entry ? entry.value : "_")).join();
  return "leaves" in level
    ? list(level.leaves)
    : `${list(level.froms)}/${list(level.tos)}/${patternOf(level.inner)}`;
}
