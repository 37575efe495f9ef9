// Finds the names that were changed throughout, so that they count as no edits.
//
// Wherever two matched phrases have names in the same position, that is a vote for pairing their declarations.
// A pair wins if it has most of the mentions of both. So `carry` → `c` at nine places of ten is a renaming,
// and the tenth place is an edit.

import type { Budget } from "../../lang/limits/budget.js";
import { NAME } from "../../lang/syntax/scanner.js";
import { tokenLinks, type Partners } from "./match.js";
import { isPhrase, partsOf, tokensOf, type Part, type Token } from "./tree.js";

/** New names, by the declaration in the first program. */
export type NewNames = ReadonlyMap<Token, string>;

function isOwnName({ symbol, declaration }: Token): boolean {
  return symbol === NAME && declaration?.symbol === NAME;
}

/** A key under which all of the user's names are alike. */
export function shapeOf(token: Token): string {
  return isOwnName(token) ? "" : token.key;
}

export function electNames(
  roots: readonly (readonly [Part, Part])[],
  partners: Partners,
  budget: Budget,
): NewNames {
  const votes = new Map<Token, Map<Token, number>>();
  const mentions = new Map<Token, number>();
  const counterparts = new Map<Token, Token>();
  for (const a of roots.flatMap(([root]) => partsOf(root)).filter(isPhrase)) {
    const b = partners.get(a);
    for (const [row, column] of b ? tokenLinks(a, b, shapeOf, budget) : []) {
      if (!isOwnName(a.tokens[row])) continue;
      const [from, to] = [a.tokens[row].declaration!, b!.tokens[column].declaration!];
      if (from === a.tokens[row] && to === b!.tokens[column]) counterparts.set(from, to).set(to, from);
      if (!votes.has(from)) votes.set(from, new Map());
      votes.get(from)!.set(to, (votes.get(from)!.get(to) ?? 0) + 1);
      for (const declaration of [from, to]) mentions.set(declaration, (mentions.get(declaration) ?? 0) + 1);
    }
  }
  const ballots = [...votes].flatMap(([from, counts]) =>
    [...counts].map(([to, count]) => ({ from, to, count })),
  );
  const names = new Map<Token, string>();
  const taken = new Set<Token>();
  const keepsName = ({ from, to }: (typeof ballots)[number]): number => Number(from.key === to.key);
  for (const { from, to, count } of ballots.sort(
    (x, y) => y.count - x.count || keepsName(y) - keepsName(x),
  )) {
    const hasMost = 2 * count >= Math.max(mentions.get(from)!, mentions.get(to)!);
    if (taken.has(from) || taken.has(to) || from.declares !== to.declares) continue;
    // Where one variable takes over the uses of another, it is still itself.
    const isSpokenFor = (one: Token, other: Token): boolean =>
      counterparts.get(one)?.key === one.key && other.key !== one.key && !counterparts.has(other);
    if (from.key !== to.key && (!hasMost || isSpokenFor(from, to) || isSpokenFor(to, from))) continue;
    taken.add(from).add(to);
    if (from.key !== to.key) names.set(from, to.key);
  }
  return names;
}

/** Gives every name its new spelling, or else the one that it was written with. */
export function rename(roots: readonly Part[], names: NewNames): void {
  for (const token of roots.flatMap(tokensOf).filter(isOwnName)) {
    const { source, start, end } = token.span;
    token.key = names.get(token.declaration!) ?? source.text.slice(start, end).normalize();
  }
}

/** For each token, the position of its declaration. A renaming is sound if it leaves these as they are. */
export function bindingsOf(roots: readonly Part[]): string {
  const tokens = roots.flatMap(tokensOf);
  const positions = new Map<Token | undefined, number>(tokens.map((token, index) => [token, index]));
  return tokens.map(({ declaration }) => positions.get(declaration)).join();
}
