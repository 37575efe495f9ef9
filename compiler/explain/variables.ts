// A mapping of registers in source names: one line for each pair of declarations that it joins.

import { locate, type Span } from "../../lang/diagnostics/source.js";
import type { Pair } from "../check/pair.js";
import type { MatchedVariable, RegisterMatch, VariableMatch } from "../check/result.js";
import { counted, grouped, siteOf } from "../names.js";
import type { Projection, VariableBit } from "../program.js";

/** Two sequences have no names to group by, so past this many registers the rest share one line. */
const MOST_UNNAMED = 12;

/** One side's registers in a group. */
class Share {
  readonly variable: VariableBit | undefined;
  readonly firstFocus: string;
  readonly instances = new Set<number>();
  count = 0;
  lowest = Infinity;
  highest = -Infinity;

  constructor(variable: VariableBit | undefined, focus: string) {
    this.variable = variable;
    this.firstFocus = focus;
  }

  /** Takes the index in the array, or the number of an unnamed register. */
  add(position: number, instance = 0): void {
    this.count++;
    this.instances.add(instance);
    this.lowest = Math.min(this.lowest, position);
    this.highest = Math.max(this.highest, position);
  }
}

interface Group {
  readonly shares: readonly [Share, Share];
  inverted: number;
  /** The values that the difference and the sum of the two indices take. Each is NaN once it has varied. */
  offset: number;
  sum: number;
}

export function summariseMapping(pair: Pair, mapping: readonly RegisterMatch[]): VariableMatch[] {
  const groups = groupsOf(pair.a.projection, pair.b.projection, mapping);
  const namers = [0, 1].map((side) => new Namer(groups.map(({ shares }) => shares[side])));
  return groups.map((group) => {
    const { shares, inverted } = group;
    const { count } = shares[0];
    const polarity =
      inverted === count ? "inverted" : inverted > 0 && `${grouped(inverted)} of ${grouped(count)} inverted`;
    const sides = shares.map((share, side) => namers[side].describe(share)).join(" ↔ ");
    const [from, to] = shares.map(matchedVariable);
    return {
      from,
      to,
      registers: count,
      inverted,
      text: [sides, orderOf(group), polarity].filter(Boolean).join(", "),
    };
  });
}

function groupsOf(a: Projection, b: Projection, mapping: readonly RegisterMatch[]): Group[] {
  const groups: Group[] = [];
  const byDeclarations = new Map<Span | string, Map<Span | string, Group>>();
  for (const { from, to, exchanged } of mapping) {
    const [fromNumber, toNumber] = [Number(from.slice("aux:".length)), Number(to.slice("aux:".length))];
    const [x, y] = [a.variableOf(fromNumber), b.variableOf(toNumber)];
    const [i, j] = [x ? (x.index ?? 0) : fromNumber, y ? (y.index ?? 0) : toNumber];
    const key = x?.declaration ?? (y === undefined && groups.length < MOST_UNNAMED ? from : "");
    let partners = byDeclarations.get(key);
    if (partners === undefined) byDeclarations.set(key, (partners = new Map()));
    let group = partners.get(y?.declaration ?? "");
    if (group === undefined) {
      group = { shares: [new Share(x, from), new Share(y, to)], inverted: 0, offset: j - i, sum: i + j };
      partners.set(y?.declaration ?? "", group);
      groups.push(group);
    }
    group.shares[0].add(i, x?.instance);
    group.shares[1].add(j, y?.instance);
    if (exchanged) group.inverted++;
    if (group.offset !== j - i) group.offset = NaN;
    if (group.sum !== i + j) group.sum = NaN;
  }
  return groups;
}

function orderOf({ shares, offset, sum }: Group): string | undefined {
  const areArrays = shares.every(({ variable }) => variable?.index !== undefined);
  if (!areArrays || !Number.isNaN(offset)) return undefined;
  return Number.isNaN(sum) ? "in another order" : "reversed";
}

function matchedVariable({ variable, firstFocus, count }: Share): MatchedVariable {
  if (variable === undefined) return { name: count === 1 ? firstFocus : "aux" };
  return { name: variable.name, declaration: siteOf(variable.declaration) };
}

/** Words one side's shares, with as much detail as it takes to tell them apart. */
class Namer {
  private readonly declarationsByName = new Map<string, Set<Span>>();
  private readonly instancesByDeclaration = new Map<Span, Set<number>>();

  constructor(shares: readonly Share[]) {
    for (const { variable, instances } of shares) {
      if (variable === undefined) continue;
      const { name, declaration } = variable;
      this.declarationsByName.set(name, (this.declarationsByName.get(name) ?? new Set()).add(declaration));
      const all = this.instancesByDeclaration.get(declaration) ?? new Set();
      for (const instance of instances) all.add(instance);
      this.instancesByDeclaration.set(declaration, all);
    }
  }

  describe({ variable, firstFocus, count, instances, lowest, highest }: Share): string {
    if (variable === undefined)
      return count === 1 ? firstFocus : `${counted(count, "register")} such as ${firstFocus}`;
    const { name, index, proc, declaration } = variable;
    const details: string[] = [];
    if (this.declarationsByName.get(name)!.size > 1)
      details.push(`${proc === undefined ? "" : `in ${proc}, `}line ${locate(declaration).line}`);
    const total = this.instancesByDeclaration.get(declaration)!.size;
    if (total > 1)
      details.push(
        `${instances.size < total ? `${grouped(instances.size)} of ` : ""}${grouped(total)} instances`,
      );
    if (count < instances.size * (highest - lowest + 1)) details.push(`${counted(count, "bit")} of it`);
    const part =
      index === undefined ? "" : lowest === highest ? `[${lowest}]` : `[${lowest}..${highest + 1}]`;
    return `${name}${part}${details.length > 0 ? ` (${details.join(", ")})` : ""}`;
  }
}
