// The smallest changes that lead from one tree to the other, and the text that any set of them gives.
//
// The children of two partners are laid into one row of slots. A slot of the first program is filled until its
// change is applied, and a slot of the second from then on. A move is one change with a slot of each kind:
//
//   first: p q r     second: q r' p s     slots: p(first) q r p(second) s(second)
//   changes: move p, replace some tokens of r, insert s

import type { Budget } from "../../lang/limits/budget.js";
import { gapsBetween, uncrossed, type Link } from "./align.js";
import { tokenLinks, type Partners } from "./match.js";
import { isPhrase, partsOf, tokensOf, type Part, type Token } from "./tree.js";

export interface Change {
  readonly kind: "insert" | "delete" | "move" | "replace";
  /** The part in each program that has it. An insertion or deletion covers what has no partner below it too. */
  readonly a?: Part;
  readonly b?: Part;
  /** The tokens that go and that come. A move has none. */
  readonly removed: readonly Token[];
  readonly added: readonly Token[];
  /** For "replace", where those tokens start in the two phrases. */
  readonly at: Link;
}

interface Slot {
  readonly part: Part;
  /** Absent for a part that stays. */
  readonly side?: "a" | "b";
}

export class Changes {
  /** In the order of the text. */
  readonly all: Change[] = [];
  /** The insertions, deletions and moves at each place between two parts that stay. */
  readonly gaps: { readonly parent: Part; readonly leaving: Part[]; readonly arriving: Part[] }[] = [];
  /** The tokens that no change replaces, from the first program to the second. */
  readonly kept = new Map<Token, Token>();
  /** What inserts, deletes or moves a part. */
  readonly placing = new Map<Part, Change>();
  /** By a phrase of the first program. */
  readonly replacing = new Map<Part, Change[]>();
  readonly partners: Partners;
  /** By a part of the first program, or by one that only the second has. */
  private readonly slots = new Map<Part, Slot[]>();
  private readonly budget: Budget;

  constructor(roots: readonly Part[], partners: Partners, budget: Budget) {
    this.partners = partners;
    this.budget = budget;
    for (const root of roots) this.visit(root, partners.get(root));
  }

  /** The lines of a file of the first program, with these changes made. Each is one phrase, or a block's brace. */
  print(root: Part, applied: ReadonlySet<Change>): { readonly part: Part; readonly text: string }[] {
    const lines: { part: Part; text: string }[] = [];
    const write = (part: Part): void => {
      if (isPhrase(part)) return void lines.push({ part, text: this.phraseText(part, applied) });
      if (part.kind === "block") lines.push({ part, text: "{" });
      for (const { part: child, side } of this.slots.get(part)!) {
        if (side !== undefined && applied.has(this.placing.get(child)!) !== (side === "b")) continue;
        write(side === "b" ? (this.partners.get(child) ?? child) : child);
      }
      if (part.kind === "block") lines.push({ part, text: "}" });
    };
    write(root);
    return lines;
  }

  private phraseText(phrase: Part, applied: ReadonlySet<Change>): string {
    const stretches: (readonly Token[])[] = [];
    let next = 0;
    for (const change of this.replacing.get(phrase) ?? []) {
      if (!applied.has(change)) continue;
      stretches.push(phrase.tokens.slice(next, change.at[0]), change.added);
      next = change.at[0] + change.removed.length;
    }
    const keys = [...stretches, phrase.tokens.slice(next)].flat().map(({ key }) => key);
    return keys.join(" ") + (phrase.kind === "simple" ? ";" : phrase.kind === "label" ? ":" : "");
  }

  private visit(a: Part | undefined, b: Part | undefined): void {
    const parent = (a ?? b)!;
    if (isPhrase(parent)) return a && b && this.comparePhrases(a, b);
    const [left, right] = [a?.children ?? [], b?.children ?? []];
    const staying = this.staying(left, right);
    const slots: Slot[] = [];
    this.slots.set(parent, slots);
    for (const { from, to } of gapsBetween(staying, left.length, right.length)) {
      const [leaving, arriving] = [left.slice(from[0], to[0]), right.slice(from[1], to[1])];
      if (leaving.length + arriving.length > 0) this.gaps.push({ parent, leaving, arriving });
      // They are spread evenly, so that a call stands by the statements that it replaces.
      for (let [gone, come] = [0, 0]; gone < leaving.length || come < arriving.length;) {
        const leaves = gone < leaving.length && gone * arriving.length <= come * leaving.length;
        slots.push(leaves ? this.place(leaving[gone++], "a") : this.place(arriving[come++], "b"));
      }
      if (to[0] === left.length) break;
      slots.push({ part: left[to[0]] });
      this.visit(left[to[0]], right[to[1]]);
    }
  }

  /** Where two statements pass each other, it is the smaller that has moved. */
  private staying(left: readonly Part[], right: readonly Part[]): Link[] {
    const columns = new Map<Part | undefined, number>(right.map((part, column) => [part, column]));
    const links = left.flatMap((part, row): Link[] => {
      const column = columns.get(this.partners.get(part));
      return column === undefined ? [] : [[row, column]];
    });
    if (links.every(([, column], index) => index === 0 || links[index - 1][1] < column)) return links;
    return uncrossed(links, ([row]) => 1 + tokensOf(left[row]).length / 1e6);
  }

  private place(part: Part, side: "a" | "b"): Slot {
    const partner = this.partners.get(part);
    const [a, b] = side === "a" ? [part, partner] : [partner, part];
    if (!this.placing.has(part)) {
      const covered = partner ? [part, partner] : partsOf(part, (child) => !this.partners.has(child));
      const tokens = partner ? [] : covered.flatMap((each) => each.tokens);
      const kind = partner ? "move" : a ? "delete" : "insert";
      const change: Change = { kind, a, b, removed: a ? tokens : [], added: b ? tokens : [], at: [0, 0] };
      this.all.push(change);
      for (const each of covered) this.placing.set(each, change);
    }
    if (side === "a" || a === undefined) this.visit(a, b);
    return { part, side };
  }

  private comparePhrases(a: Part, b: Part): void {
    const links = tokenLinks(a, b, ({ key }) => key, this.budget);
    for (const [row, column] of links) this.kept.set(a.tokens[row], b.tokens[column]);
    const changes = gapsBetween(links, a.tokens.length, b.tokens.length).flatMap(({ from, to }): Change[] => {
      const [removed, added] = [a.tokens.slice(from[0], to[0]), b.tokens.slice(from[1], to[1])];
      return removed.length + added.length === 0 ? [] : [{ kind: "replace", a, b, removed, added, at: from }];
    });
    if (changes.length > 0) this.replacing.set(a, changes);
    for (const change of changes) this.all.push(change);
  }
}
