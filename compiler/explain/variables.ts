// A mapping of registers in source names: one line for each pair of declarations that it joins.

import { isInLibrary } from "../../lang/diagnostics/library.js";
import { locate, type Span } from "../../lang/diagnostics/source.js";
import type { Pair } from "../verdict/pair.js";
import type { MatchedVariable, RegisterMatch, VariableMatch } from "../verdict/result.js";
import { counted, grouped, siteOf } from "../wording/names.js";
import { bitName, type Code, type VariableBit } from "../../runtime/pga/code.js";
import { isHidden } from "./narrator.js";

/** Two sequences have no names to group by, so past this many registers the rest share one line. */
const MOST_UNNAMED = 12;
/** The key of the unnamed registers that the mapping leaves as they are. */
const UNCHANGED = "unchanged";
/** Finding an instance's place takes a pass over all of them. */
const MOST_NUMBERED = 256;

/** One side's registers in a group. */
class Share {
  readonly variable: VariableBit | undefined;
  readonly firstFocus: string;
  readonly instances = new Set<number>();
  count = 0;
  lowest = Infinity;
  highest = -Infinity;
  private lastInstance = -1;

  constructor(variable: VariableBit | undefined, focus: string) {
    this.variable = variable;
    this.firstFocus = focus;
  }

  /** Takes the index in the array, or the number of an unnamed register. */
  add(position: number, instance = 0): void {
    this.count++;
    if (instance !== this.lastInstance) this.instances.add((this.lastInstance = instance));
    this.lowest = Math.min(this.lowest, position);
    this.highest = Math.max(this.highest, position);
  }
}

interface Group {
  readonly shares: readonly [Share, Share];
  readonly isUnchanged: boolean;
  inverted: number;
  /** The values that the difference and the sum of the two indices take. Each is NaN once it has varied. */
  offset: number;
  sum: number;
}

/** A mapping by position, so that a large one needs no object for each register. */
export interface MappingView {
  readonly length: number;
  /** The i of `aux:i` on the first (0) or the second (1) side. */
  numberAt(position: number, side: 0 | 1): number;
  isExchanged(position: number): boolean;
  at(position: number): RegisterMatch;
}

export function viewOf(mapping: readonly RegisterMatch[]): MappingView {
  return {
    length: mapping.length,
    numberAt: (position, side) => Number(mapping[position][side === 0 ? "from" : "to"].slice("aux:".length)),
    isExchanged: (position) => mapping[position].exchanged,
    at: (position) => mapping[position],
  };
}

export function summariseMapping(pair: Pair, mapping: MappingView): VariableMatch[] {
  const groups = groupsOf(pair.a.code, pair.b.code, mapping);
  const namers = [0, 1].map((side) => new Namer(groups.map(({ shares }) => shares[side])));
  return groups.map((group) => {
    const { shares, inverted } = group;
    const { count } = shares[0];
    const inversion =
      inverted === count ? "inverted" : inverted > 0 && `${grouped(inverted)} of ${grouped(count)} inverted`;
    const described = shares.map((share, side) => namers[side].describe(share));
    const sides =
      count > 1 && shares.every(({ variable }) => !variable) ? unnamedText(group) : described.join(" ↔ ");
    const [from, to] = shares.map(matchedVariable);
    return {
      from,
      to,
      registers: count,
      inverted,
      ...(shares.every(({ variable }) => isHidden(variable)) && { internal: true as const }),
      ...(keepsItsName(group) && { unchanged: true as const }),
      text: [sides, orderOf(group), inversion].filter(Boolean).join(", "),
    };
  });
}

function groupsOf(a: Code, b: Code, mapping: MappingView): Group[] {
  const groups: Group[] = [];
  const byDeclarations = new Map<Span | string, Map<Span | string, Group>>();
  for (let position = 0; position < mapping.length; position++) {
    const fromNumber = mapping.numberAt(position, 0);
    const toNumber = mapping.numberAt(position, 1);
    const x = a.variableOf(fromNumber);
    const y = b.variableOf(toNumber);
    const i = x ? (x.index ?? 0) : fromNumber;
    const j = y ? (y.index ?? 0) : toNumber;
    const isUnchanged =
      fromNumber === toNumber && fromNumber <= Number.MAX_SAFE_INTEGER && !mapping.isExchanged(position);
    const unnamedKey = isUnchanged ? UNCHANGED : groups.length < MOST_UNNAMED ? String(position) : "";
    const key = x?.declaration ?? (y === undefined ? unnamedKey : "");
    let partners = byDeclarations.get(key);
    if (partners === undefined) byDeclarations.set(key, (partners = new Map()));
    let group = partners.get(y?.declaration ?? "");
    if (group === undefined) {
      group = {
        shares: [new Share(x, mapping.at(position).from), new Share(y, mapping.at(position).to)],
        isUnchanged: key === UNCHANGED,
        inverted: 0,
        offset: j - i,
        sum: i + j,
      };
      partners.set(y?.declaration ?? "", group);
      groups.push(group);
    }
    group.shares[0].add(i, x?.instance);
    group.shares[1].add(j, y?.instance);
    if (mapping.isExchanged(position)) group.inverted++;
    if (group.offset !== j - i) group.offset = NaN;
    if (group.sum !== i + j) group.sum = NaN;
  }
  return groups;
}

function keepsItsName({ shares: [{ variable: x }, { variable: y }], inverted, offset }: Group): boolean {
  return x !== undefined && x.name === y?.name && inverted === 0 && offset === 0;
}

function unnamedText({ shares: [{ count }], isUnchanged }: Group): string {
  return isUnchanged
    ? `${grouped(count)} registers keep their numbers`
    : `${grouped(count)} more registers are matched`;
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
    const { name, proc, declaration } = variable;
    const details: string[] = [];
    if (isInLibrary(declaration)) details.push(`in ${proc} of ${declaration.source.path}`);
    else if (this.declarationsByName.get(name)!.size > 1)
      details.push(`${proc === undefined ? "" : `in ${proc}, `}line ${locate(declaration).line}`);
    const all = this.instancesByDeclaration.get(declaration)!;
    if (all.size > 1) details.push(instancesText(instances, all));
    if (count < instances.size * (highest - lowest + 1)) details.push(`${counted(count, "bit")} of it`);
    return `${partText(variable, lowest, highest)}${details.length > 0 ? ` (${details.join(", ")})` : ""}`;
  }
}

/** `t`, `w[0..32]`, and with several lengths `A`, `A[2]` or `A[2][0] to A[3][7]`. */
function partText(variable: VariableBit, lowest: number, highest: number): string {
  const { name, index, shape } = variable;
  const [first, last] = [lowest, highest].map((position) => bitName({ ...variable, index: position }));
  if (index === undefined) return name;
  if (lowest === highest) return first;
  if (shape === undefined) return `${name}[${lowest}..${highest + 1}]`;
  for (let lengths = shape.length, size = 1; lengths > 0; lengths--) {
    size *= shape[lengths - 1];
    if (lowest % size === 0 && highest === lowest + size - 1)
      return first.replace(new RegExp(`(?:\\[\\d+\\]){${shape.length - lengths + 1}}$`), "");
  }
  return `${first} to ${last}`;
}

function instancesText(some: ReadonlySet<number>, all: ReadonlySet<number>): string {
  if (some.size === all.size) return `${grouped(all.size)} instances`;
  if (some.size > 1 || all.size > MOST_NUMBERED)
    return `${grouped(some.size)} of ${grouped(all.size)} instances`;
  const [only] = some;
  return `instance ${[...all].filter((instance) => instance <= only).length} of ${all.size}`;
}
