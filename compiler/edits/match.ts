// Tree matching: finds for each part of one program the part that it became in the other.
//
// From the top down, the children of two partners are paired: equal ones in order, then similar ones between
// those, and then whatever else is equal or similar. Last, statements that are left over are paired across the
// whole program. That finds a statement which went into a new `if` or a new proc.

import type { Budget } from "../../lang/limits/budget.js";
import { bestLinks, equalLinks, gapsBetween } from "./align.js";
import { ancestorsOf, depthChange, isPhrase, partsOf, tokensOf, type Part, type Token } from "./tree.js";

/** Holds each pair in both directions. */
export type Partners = ReadonlyMap<Part, Part>;

/** The share of their tokens that two parts need in common, where they stand in one place and where not. */
const SIMILAR_IN_PLACE = 0.5;
const SIMILAR_ELSEWHERE = 0.65;
/** Past this many pairs of candidates, similarity is asked only of those in the same position. */
const MOST_PAIRS = 40_000;

type Bag = { readonly counts: Map<string, number>; readonly size: number };

/** `keyOf` says which tokens count as equal. */
export function matchTrees(
  roots: readonly (readonly [Part, Part])[],
  keyOf: (token: Token) => string,
  budget: Budget,
): Partners {
  const matcher = new Matcher(roots.flat(), keyOf, budget);
  for (const [a, b] of roots) matcher.pair(a, b);
  const [left, right] = [0, 1].map((side) =>
    roots.flatMap((pair) => partsOf(pair[side])).filter(({ parent }) => parent?.kind !== "compound"),
  );
  matcher.pairAnywhere(left, right, SIMILAR_ELSEWHERE);
  return matcher.partners;
}

class Matcher {
  readonly partners = new Map<Part, Part>();
  /** Equal parts have one number. */
  private readonly numbers = new Map<Part, number>();
  private readonly bags = new Map<Part, Bag>();
  /** How many procs of each name the two programs have together. */
  private readonly procs = new Map<string, number>();
  private readonly keyOf: (token: Token) => string;
  private readonly budget: Budget;

  constructor(roots: readonly Part[], keyOf: (token: Token) => string, budget: Budget) {
    this.keyOf = keyOf;
    this.budget = budget;
    const byText = new Map<string, number>();
    for (const part of roots.flatMap((root) => partsOf(root)).reverse()) {
      const items = isPhrase(part) ? part.tokens.map(keyOf) : part.children.map(this.numberOf);
      const text = `${part.kind} ${items.join(" ")}`;
      budget.tick(items.length);
      const proc = part.tokens[0]?.symbol === "proc" && keyOf(part.tokens[1]);
      if (proc !== false) this.procs.set(proc, (this.procs.get(proc) ?? 0) + 1);
      if (!byText.has(text)) byText.set(text, byText.size);
      this.numbers.set(part, byText.get(text)!);
    }
  }

  pair(a: Part, b: Part): void {
    this.partners.set(a, b).set(b, a);
    if (isPhrase(a)) return;
    const [left, right] = [a.children.filter(this.isFree), b.children.filter(this.isFree)];
    const equal = equalLinks(left.map(this.numberOf), right.map(this.numberOf), this.budget);
    for (const [row, column] of equal) this.pair(left[row], right[column]);
    if (equal.length === Math.min(left.length, right.length)) return;
    // The arms of an `if` are few, and may be exchanged and changed at once.
    if (a.kind === "compound") return this.pairAnywhere(left, right, 0);
    const [inLeft, inRight] = [left, right].map(
      (parts) => new Set(parts.filter(this.isFree).map(this.numberOf)),
    );
    const [heldLeft, heldRight] = [left, right].map(
      (parts) => new Set(parts.filter(this.isFree).flatMap(heldBy).map(this.numberOf)),
    );
    // A statement that stands elsewhere as it is has moved, unless a slip of one token has made it so.
    const hasMoved = (x: Part, y: Part): boolean => {
      if (this.isEmptied(x, y, heldRight) || this.isEmptied(y, x, heldLeft)) return true;
      const twins = Number(inRight.has(this.numberOf(x))) + Number(inLeft.has(this.numberOf(y)));
      return twins === 2 || (twins === 1 && (1 - this.overlap(x, y)) * this.bagOf(x).size > 1.5);
    };
    for (const { from, to } of gapsBetween(equal, left.length, right.length))
      this.pairInPlace(left.slice(from[0], to[0]), right.slice(from[1], to[1]), hasMoved);
    this.pairAnywhere(left, right, SIMILAR_ELSEWHERE);
  }

  /** Whether all that `one` holds stands as it is in the neighbours of `other`, as after a fusion of loops. */
  private isEmptied(one: Part, other: Part, nearOther: ReadonlySet<number>): boolean {
    const held = heldBy(one).map(this.numberOf);
    if (held.length === 0 || !held.every((number) => nearOther.has(number))) return false;
    const kept = new Set(heldBy(other).map(this.numberOf));
    return !held.some((number) => kept.has(number));
  }

  /** Equal parts first, and then the most similar. */
  pairAnywhere(left: readonly Part[], right: readonly Part[], least: number): void {
    const twins = new Map<number, Part[]>();
    for (const part of right.filter(this.isFree).reverse()) {
      if (!twins.has(this.numberOf(part))) twins.set(this.numberOf(part), []);
      twins.get(this.numberOf(part))!.push(part);
    }
    for (const part of left) {
      const candidates = twins.get(this.numberOf(part)) ?? [];
      while (this.isFree(part) && candidates.length > 0) this.pairIfFree(part, candidates.pop()!);
    }
    const [rows, columns] = [left.filter(this.isFree), right.filter(this.isFree)];
    if (rows.length * columns.length > MOST_PAIRS) return;
    const candidates = rows.flatMap((a) => columns.map((b) => ({ a, b, score: this.similarity(a, b) })));
    for (const { a, b } of candidates.filter(({ score }) => score >= least).sort((x, y) => y.score - x.score))
      if (!this.areStrangers(a, b) && !this.areStrangers(b, a)) this.pairIfFree(a, b);
  }

  /** However alike they look: what `one` holds went elsewhere, or `other` is one copy of it in an unrolled loop. */
  private areStrangers(one: Part, other: Part): boolean {
    const held = heldBy(one).map((part) => this.partners.get(part));
    if (held.length > 0 && held.every((partner) => partner && !ancestorsOf(partner).includes(other)))
      return true;
    const [loops, otherLoops] = [one, other].map((part) =>
      ancestorsOf(part).filter((above) => keywordOf(above) === "for"),
    );
    if (loops.length <= otherLoops.length) return false;
    const indices = loops.filter(this.isFree).map(({ children: [head] }) => head.tokens[1]);
    return tokensOf(one).some(({ declaration }) => declaration && indices.includes(declaration));
  }

  private pairInPlace(left: Part[], right: Part[], hasMoved: (a: Part, b: Part) => boolean): void {
    const score = (row: number, column: number): number => {
      const similarity = hasMoved(left[row], right[column]) ? 0 : this.similarity(left[row], right[column]);
      return similarity >= SIMILAR_IN_PLACE ? similarity : 0;
    };
    const links =
      left.length * right.length <= MOST_PAIRS
        ? bestLinks(left.length, right.length, score, this.budget)
        : left.flatMap((_, index) =>
            index < right.length && score(index, index) > 0 ? [[index, index]] : [],
          );
    for (const [row, column] of links) this.pair(left[row], right[column]);
  }

  private pairIfFree(a: Part, b: Part): void {
    if (this.isFree(a) && this.isFree(b)) this.pair(a, b);
  }

  /** From 0 to 1, or negative if they cannot be partners. */
  private similarity(a: Part, b: Part): number {
    if (a.kind !== b.kind) return -1;
    const overall = this.overlap(a, b);
    if (a.kind === "compound") {
      const [loops, ifs] = ["for", "if"].map((word) => [a, b].some((part) => keywordOf(part) === word));
      if ((loops && ifs) || this.wraps(a, b) || this.wraps(b, a)) return -1;
      return Math.max(overall, 0.4 * overall + 0.6 * this.overlap(a.children[0], b.children[0]));
    }
    // A call of a proc that only one program has stands for other statements, however like one of them it looks.
    if (a.tokens[0]?.key !== b.tokens[0]?.key && [a, b].some(this.callsOwnProc)) return -1;
    const [first, second] = [a.tokens.at(1), b.tokens.at(1)];
    const declareOneName = first?.declares && second?.declares && first.key === second.key;
    return declareOneName ? (1 + overall) / 2 : overall;
  }

  private wraps(outer: Part, inner: Part): boolean {
    const number = this.numberOf(inner);
    return outer.children.some((block) => block.children.some((part) => this.numberOf(part) === number));
  }

  /** Dice's coefficient. */
  private overlap(a: Part, b: Part): number {
    const [small, large] = [this.bagOf(a), this.bagOf(b)].sort((x, y) => x.counts.size - y.counts.size);
    let common = 0;
    for (const [key, count] of small.counts) common += Math.min(count, large.counts.get(key) ?? 0);
    this.budget.tick(small.counts.size);
    return (2 * common) / (small.size + large.size || 1);
  }

  private bagOf(part: Part): Bag {
    let bag = this.bags.get(part);
    if (bag === undefined) {
      const keys = tokensOf(part).filter(isTelling).map(this.keyOf);
      const counts = new Map<string, number>();
      for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
      this.bags.set(part, (bag = { counts, size: keys.length }));
    }
    return bag;
  }

  private readonly numberOf = (part: Part): number => this.numbers.get(part)!;
  private readonly callsOwnProc = ({ tokens: [callee] }: Part): boolean =>
    callee?.declaration?.declares === "proc" && this.procs.get(this.keyOf(callee)) === 1;
  private readonly isFree = (part: Part): boolean => !this.partners.has(part);
}

/** The statements directly inside a loop, an `if` or a proc. */
function heldBy({ kind, children }: Part): Part[] {
  return kind === "compound" ? children.flatMap((block) => block.children) : [];
}

function keywordOf({ kind, children }: Part): string | undefined {
  return kind === "compound" ? children[0].tokens.at(0)?.symbol : undefined;
}

/** Brackets and commas would make any two statements look alike. */
export function isTelling(token: Token): boolean {
  return token.symbol !== "," && depthChange(token) === 0;
}

/** The tokens of two phrases that stand for each other. Phrases of one shape pair off by position. */
export function tokenLinks(
  a: Part,
  b: Part,
  keyOf: (token: Token) => string,
  budget: Budget,
): (readonly [number, number])[] {
  const shapeOf = (token: Token): string => (isTelling(token) ? "" : token.symbol);
  const [left, right] = [a.tokens.map(keyOf), b.tokens.map(keyOf)];
  const links = equalLinks(left, right, budget);
  if (left.length !== right.length || a.tokens.some((token, at) => shapeOf(token) !== shapeOf(b.tokens[at])))
    return links;
  const straight = left.flatMap((key, at) => (key === right[at] ? [[at, at] as const] : []));
  // In a table whose entries have shifted, nearly all differ by position.
  return left.length - straight.length <= 2 * (left.length - links.length) ? straight : links;
}
