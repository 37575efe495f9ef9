// Recognises a variable that is being stored inverted: a `!` comes or goes both where it is written and where it
// is read. Its changes are then one edit, even if a place was forgotten and the results differ.

import { NAME } from "../../lang/syntax/scanner.js";
import type { Change } from "./changes.js";
import { isTelling } from "./match.js";
import type { Token } from "./tree.js";

const FLIPS = new Set([">!", "!>", "0>1", "1>0", "==>!=", "!=>=="]);

/** The changes of each such variable, by its declaration. */
export function inversionsAmong(changes: readonly Change[]): Map<Token, Change[]> {
  const [writes, reads] = [new Map<Token, Change[]>(), new Map<Token, Change[]>()];
  const note = (flips: Map<Token, Change[]>, name: Token | undefined, change: Change): void => {
    const variable = name?.declaration;
    if (variable?.declares !== "var" && variable?.declares !== "parameter") return;
    if (!flips.has(variable)) flips.set(variable, []);
    flips.get(variable)!.push(change);
  };
  for (const change of changes) {
    const { kind, b, removed, added, at } = change;
    const [from, to] = [removed, added].map((tokens) =>
      tokens
        .filter(isTelling)
        .map(({ key }) => key)
        .join(),
    );
    if (kind !== "replace" || !FLIPS.has(`${from}>${to}`)) continue;
    const [before, after] = [b!.tokens.slice(0, at[1]), b!.tokens.slice(at[1] + added.length)];
    if (before.at(-1)?.symbol === "=") note(writes, before.find(isName), change);
    if (from + to === "!") note(reads, after.find(isName), change);
  }
  const both = [...writes].filter(([variable]) => reads.has(variable));
  return new Map(both.map(([variable, flips]) => [variable, [...flips, ...reads.get(variable)!]]));
}

function isName({ symbol }: Token): boolean {
  return symbol === NAME;
}
