// What an edit does to the text, in the user's own words.

import { SIDES } from "../verdict/pair.js";
import { counted, listed } from "../wording/names.js";
import type { Change, Changes } from "./changes.js";
import { inversionsAmong } from "./inversions.js";
import { affectedBy, changesHands, changesOf, type Group } from "./links.js";
import { nounOf, replacementsIn } from "./quotes.js";
import { gather } from "./sets.js";
import { ancestorsOf, tokensOf, type Part, type Token } from "./tree.js";

const MOST_LISTED = 3;

/** Such as "`i + 13` becomes `i + 14`" or "`ab` is new". */
export function describe(group: Group, { partners }: Changes): string {
  const changes = changesOf(group);
  const inverted = [...inversionsAmong(changes).keys()].map(quotedName);
  const phrases = [...declarations(changes), ...are(inverted, "inverted")];
  if (phrases.length > 0) return listed(phrases);
  const [replaced, inserted, deleted, moved] = ["replace", "insert", "delete", "move"].map((kind) =>
    changes.filter((change) => change.kind === kind),
  );
  const rewritten = gather(replaced, ({ a }) => [a]);
  if (replaced.length === changes.length) {
    const details = [...new Set(rewritten.flatMap(replacementsIn))];
    if (details.length <= MOST_LISTED) return listed(details);
  }
  if (moved.some(({ a }) => a!.parent!.kind === "compound")) return "the arms of an `if` are rearranged";
  const [comes, goes] = [inserted.map(({ b }) => b!), deleted.map(({ a }) => a!)];
  const handed = moved.filter((move) => changesHands(move, partners));
  if (handed.length > 0 && comes.length + goes.length === 1)
    return regrouping(comes.at(0), goes.at(0), handed);
  // To a reader, what goes into a new block or comes out of an old one is replaced with the rest.
  for (const { a, b } of handed) {
    if (partners.has(a!.parent!)) goes.push(a!);
    if (partners.has(b!.parent!)) comes.push(b!);
  }
  const isReplacing = comes.length > 0 && goes.length > 0;
  const others = (parts: Part[]): Part[] => parts.filter((part) => !handed.some(({ b }) => b === part));
  return listed([
    ...statements(goes, isReplacing ? `replaced by ${nounsOf(comes)}` : "removed"),
    ...statements(isReplacing ? [] : comes, "added"),
    ...statements(others(moved.map(({ b }) => b!)), "moved"),
    ...statements(others(rewritten.map(([{ b }]) => b!)), "changed"),
  ]);
}

/** One block `comes` or `goes`, and its statements stay. */
function regrouping(comes: Part | undefined, goes: Part | undefined, moves: readonly Change[]): string {
  const noun = nounOf((comes ?? goes)!);
  const [{ a, b }] = moves;
  const [from, to] = [a!, b!].map(({ parent }) => parent!.parent);
  const isLoop = (part?: Part): boolean => part !== undefined && nounOf(part) === "a loop";
  const areSiblings = from?.parent?.kind === to?.parent?.kind && depthOf(a!) === depthOf(b!);
  if (isLoop(from) && isLoop(to) && areSiblings) return comes ? "a loop is split" : "two loops are fused";
  const inner = nounsOf(moves.map((move) => move.b!));
  return comes ? `${noun} is put around ${inner}` : `${noun} around ${inner} is removed`;
}

function depthOf(part: Part): number {
  return ancestorsOf(part).length;
}

function quotedName({ key }: Token): string {
  return `\`${key}\``;
}

/** The names that come or go, without those inside something that does so too. */
function declarations(changes: readonly Change[]): string[] {
  const [before, after] = SIDES.map((side) => {
    const names = changes.flatMap((change) => {
      const part = change[side];
      const own =
        part?.kind === "compound" ? tokensOf(part.children[0]).slice(0, 2) : affectedBy(change, side);
      const isNamed = ({ declares = "" }: Token): boolean => !["", "loopIndex", "import"].includes(declares);
      return change.kind === "move" || part?.kind === "block" ? [] : own.filter(isNamed);
    });
    return new Set(names.map(quotedName));
  });
  const [fresh, gone] = [
    [...after].filter((name) => !before.has(name)),
    [...before].filter((name) => !after.has(name)),
  ];
  if (fresh.length + gone.length > 0) return [...are(fresh, "new"), ...are(gone, "gone")];
  const hoisted = changes.flatMap(({ kind, a, b }) =>
    kind === "move" && b!.tokens[0]?.symbol === "var" && depthOf(a!) !== depthOf(b!)
      ? [quotedName(b!.tokens[1])]
      : [],
  );
  const elsewhere = [...new Set([...hoisted, ...after])];
  return changes.length <= 3 * elsewhere.length ? are(elsewhere, "declared elsewhere") : [];
}

function are(names: readonly string[], predicate: string): string[] {
  const more = names.length - MOST_LISTED;
  const shown = more > 1 ? [...names.slice(0, MOST_LISTED), `${more} more`] : names;
  return names.length === 0 ? [] : [`${listed(shown)} ${names.length === 1 ? "is" : "are"} ${predicate}`];
}

function statements(parts: readonly Part[], predicate: string): string[] {
  return parts.length === 0
    ? []
    : [`${nounsOf(parts)} ${arms(parts).length === 1 ? "is" : "are"} ${predicate}`];
}

/** An arm of an `if` counts once, by its head. */
function arms(parts: readonly Part[]): readonly Part[] {
  const rest = parts.filter(({ kind }) => kind !== "block");
  return rest.length > 0 ? rest : parts;
}

function nounsOf(parts: readonly Part[]): string {
  const shown = arms(parts);
  return shown.length === 1 ? nounOf(shown[0]) : counted(shown.length, "statement");
}
