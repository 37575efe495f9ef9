// Which changes belong together, as far as the text shows.
//
// Changes that make no sense apart are tied into a piece: a new `if` and the statements that move into it.
// Pieces that are probably one edit are related: a new variable and its uses, or two changes in one statement.
// Related pieces are parted only to tell a bug from the harmless edit around it.

import { locate } from "../../lang/diagnostics/source.js";
import { NAME, NUMBER } from "../../lang/syntax/scanner.js";
import { SIDES } from "../verdict/pair.js";
import type { Side } from "../verdict/result.js";
import type { Change, Changes } from "./changes.js";
import { inversionsAmong } from "./inversions.js";
import { isTelling, type Partners } from "./match.js";
import { components, gather } from "./sets.js";
import { ancestorsOf, tokensOf, type Part, type Token } from "./tree.js";

export interface Piece {
  /** Its position in the order of the text. */
  readonly id: number;
  readonly changes: readonly Change[];
  readonly related: Set<Piece>;
  /** The pieces without which it cannot compile: the declaration that it uses, or the uses of one that it removes. */
  readonly needs: Set<Piece>;
}

/** Pieces in the order of their ids. */
export type Group = readonly Piece[];

type Bond = readonly [Change | undefined, Change | undefined];

/** A statement with more separate changes than this has them taken line by line, or all as one. */
const MOST_PIECES_IN_A_PHRASE = 12;

/** `wholes` are further lists of changes to tie together. */
export function piecesOf(changes: Changes, wholes: readonly (readonly Change[])[]): Piece[] {
  const bonds = new Bonds(changes);
  const tied = new Map(changes.all.map((change) => [change, new Set<Change>()]));
  for (const [one, other] of [...bonds.tied, ...wholes.flatMap(chain)]) {
    if (!one || !other) continue;
    tied.get(one)!.add(other);
    tied.get(other)!.add(one);
  }
  const pieces = components(changes.all, (change) => tied.get(change)!).map((members, id): Piece => ({
    id,
    changes: members,
    related: new Set(),
    needs: new Set(),
  }));
  const owners = new Map<Change | undefined, Piece>(
    pieces.flatMap((piece) => piece.changes.map((change) => [change, piece] as const)),
  );
  const between = (list: readonly Bond[]): Piece[][] =>
    list.flatMap(([one, other]) => (one && other ? [[owners.get(one)!, owners.get(other)!]] : []));
  for (const [one, other] of between(bonds.needs)) one.needs.add(other);
  for (const [one, other] of between([...bonds.needs, ...bonds.related])) {
    one.related.add(other);
    other.related.add(one);
  }
  return pieces;
}

export function changesOf(group: Group): Change[] {
  return group.flatMap(({ changes }) => changes);
}

/** The pieces, gathered by being related. */
export function groupsOf(pieces: Group): Group[] {
  return components(pieces, ({ related }) => related);
}

function chain(list: readonly (Change | undefined)[]): Bond[] {
  return list.slice(1).map((change, index) => [list[index], change]);
}

/** One name, number or operator in place of another. */
export function isSubstitution({ kind, removed, added }: Change): boolean {
  return kind === "replace" && [removed, added].every((side) => side.length === 1 && isTelling(side[0]));
}

/** The tokens that go or come, and the name whose `var` does, as when `var t = e` becomes `t = e`. */
export function affectedBy(change: Change, side: Side): readonly Token[] {
  const tokens = side === "a" ? change.removed : change.added;
  const isKeywordOnly = change.kind === "replace" && tokens.length === 1 && tokens[0].symbol === "var";
  return isKeywordOnly ? change[side]!.tokens.slice(0, 2) : tokens;
}

/** Whether a move takes its statement into a block that is new, or out of one that is gone. */
export function changesHands({ a, b }: Change, partners: Partners): boolean {
  return !partners.has(a!.parent!) || !partners.has(b!.parent!);
}

function startsWith({ removed, added }: Change, keywords: readonly string[]): boolean {
  return keywords.includes((removed.at(0) ?? added.at(0))?.symbol ?? "");
}

class Bonds {
  readonly tied: Bond[] = [];
  readonly related: Bond[] = [];
  /** The first needs the second. */
  readonly needs: Bond[] = [];
  private readonly changes: Changes;

  constructor(changes: Changes) {
    this.changes = changes;
    for (const phrase of changes.replacing.values()) this.withinPhrase(phrase);
    this.byPlace();
    this.byDeclaration();
    for (const inversion of inversionsAmong(changes.all).values()) this.relate(inversion);
  }

  private tie(list: readonly (Change | undefined)[]): void {
    for (const bond of chain(list)) this.tied.push(bond);
  }

  private relate(list: readonly (Change | undefined)[]): void {
    for (const bond of chain(list)) this.related.push(bond);
  }

  private withinPhrase(changes: readonly Change[]): void {
    this.relate(changes);
    this.tie(changes.filter((change) => !isSubstitution(change)));
    const { tokens } = changes[0].a!;
    const operands = tokens.filter(({ symbol }) => symbol === NAME || symbol === NUMBER);
    if (2 * changes.length > operands.length && tokens[0].symbol !== "const") return this.tie(changes);
    if (changes.length > MOST_PIECES_IN_A_PHRASE) {
      const lines = gather(changes, ({ at }) => [locate((tokens[at[0]] ?? tokens[0]).span).line]);
      for (const line of lines.length > MOST_PIECES_IN_A_PHRASE ? [changes] : lines) this.tie(line);
      return;
    }
    const substitutions = changes.filter(isSubstitution);
    for (const one of substitutions)
      for (const other of substitutions) if (areOneSubstitution(one, other, tokens)) this.tie([one, other]);
  }

  private byPlace(): void {
    const { gaps, placing, replacing, partners } = this.changes;
    const placed = (parts: readonly Part[]): Change[] => parts.map((part) => placing.get(part)!);
    const arrivals = new Map(gaps.flatMap((gap) => gap.arriving.map((part) => [part, gap] as const)));
    const routes = new Map<object, Map<object, Change>>(gaps.map((gap) => [gap, new Map()]));
    for (const gap of gaps) {
      const [leaving, arriving] = [placed(gap.leaving), placed(gap.arriving)];
      if (partners.has(gap.parent)) this.withinGap(leaving, arriving);
      else this.tie([placing.get(gap.parent), ...leaving, ...arriving]);
      // Statements that move as one, and two that change places.
      for (const move of leaving.filter(({ kind }) => kind === "move")) {
        const target = arrivals.get(move.b!)!;
        this.relate([routes.get(gap)!.get(target) ?? routes.get(target)!.get(gap), move]);
        routes.get(gap)!.set(target, move);
      }
    }
    // An `if` with only some of its arms rearranged would not parse.
    const inCompounds = gaps.filter(({ parent }) => parent.kind === "compound");
    for (const ofOne of gather(inCompounds, ({ parent }) => [parent])) {
      const arms = placed(ofOne.flatMap(({ leaving, arriving }) => [...leaving, ...arriving]));
      const heads = ofOne[0].parent.children.filter((part) => part.kind === "head" && replacing.has(part));
      this.tie(arms);
      this.relate([arms[0], ...heads.map((head) => replacing.get(head)![0])]);
    }
  }

  /** What goes and what comes at one place. Six statements that give way to three calls are three replacements. */
  private withinGap(...sides: readonly Change[][]): void {
    const { partners } = this.changes;
    // A declaration goes with its uses, and not with what happens to stand beside it.
    const [going, coming] = sides.map((changes) =>
      changes.filter((change) =>
        change.kind === "move"
          ? changesHands(change, partners)
          : !startsWith(change, ["proc", "const", "import"]),
      ),
    );
    const [fewer, more] = [going, coming].sort((x, y) => x.length - y.length);
    if (fewer.length === 0) return this.relate(more.filter((change) => !startsWith(change, ["var"])));
    this.relate([...going, ...coming]);
    const count = more.length % fewer.length === 0 ? fewer.length : 1;
    for (let index = 0; index < count; index++) {
      const shares = [going, coming].map((all) =>
        all.slice((index * all.length) / count, ((index + 1) * all.length) / count),
      );
      this.tie(shares.flat().filter(({ kind }) => kind !== "move"));
    }
  }

  private byDeclaration(): void {
    const { all, kept } = this.changes;
    const owners = new Map<Token | undefined, Change>(
      all.flatMap((change) =>
        SIDES.flatMap((side) => affectedBy(change, side)).map((token) => [token, change] as const),
      ),
    );
    // A declaration that is replaced by another, while its uses stay, is no new name.
    const carried = new Set<Token | undefined>();
    for (const [{ declaration: before }, { declaration: after }] of kept) {
      if (!owners.has(before) && !owners.has(after)) continue;
      this.tie([owners.get(before), owners.get(after)]);
      carried.add(before).add(after);
    }
    for (const change of all) {
      for (const side of SIDES) {
        const moved = change.kind === "move" ? tokensOf(change[side]!) : [];
        for (const { declaration } of [...moved, ...change[side === "a" ? "removed" : "added"]]) {
          const declaring = owners.get(declaration);
          if (declaring === undefined || declaring === change) continue;
          if (ancestorsOf(change[side]!).includes(declaring[side]!)) this.tie([change, declaring]);
          else if (!carried.has(declaration))
            this.needs.push(side === "a" ? [declaring, change] : [change, declaring]);
        }
      }
    }
  }
}

/** Two operands that change places, one name that gives way to another twice, or the two ends of a range. */
function areOneSubstitution(one: Change, other: Change, tokens: readonly Token[]): boolean {
  const [[from], [to], [otherFrom], [otherTo]] = [one.removed, one.added, other.removed, other.added];
  if (other.at[0] === one.at[0] + 2 && tokens[one.at[0] + 1].symbol === "..") return true;
  if (from.symbol === NUMBER) return from.key === otherTo.key && to.key === otherFrom.key;
  return from.key === otherTo.key || (from.key === otherFrom.key && to.key === otherTo.key);
}
