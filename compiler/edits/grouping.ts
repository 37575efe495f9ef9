// Sorts pieces into edits by trying them out, in the manner of delta debugging.
//
// Related pieces start as one group. Groups that do better together than apart are joined, as when `x` and `y`
// change roles in two statements. From a group that changes the results, a harmless part is split off, as when a
// proc is extracted and one call has a wrong argument. The subsets are too many to try, so likely ones come first.

import type { Budget } from "../../lang/limits/budget.js";
import { NAME } from "../../lang/syntax/scanner.js";
import { changesOf, groupsOf, isSubstitution, type Group, type Piece } from "./links.js";
import { closure, gather, subsets, without } from "./sets.js";
import { BROKEN, keyOf, OTHER_RESULTS, SAME_RESULTS, SAME_STEPS, type Trials } from "./trials.js";
import { partsOf, type Part } from "./tree.js";

export interface Sorting {
  /** Those that seem to keep the steps come first. */
  readonly harmless: Group[];
  readonly harmful: Group[];
}

export class Grouper {
  private readonly trials: Trials;
  /** How many more unlikely subsets may be tried. Being a count, it gives the same groups on any machine. */
  private allowance: number;
  private base: Group = [];
  private budget: Budget;

  /** `effort` is in instructions compiled. */
  constructor(trials: Trials, effort: number, budget: Budget) {
    this.trials = trials;
    this.allowance = effort / trials.cost;
    this.budget = budget;
  }

  /** Sorts the pieces that are not in `base` by what they seem to do after it. */
  sort(base: Group, budget: Budget): Sorting {
    [this.base, this.budget] = [base, budget];
    const groups = this.joined(groupsOf(without(this.trials.script.pieces, base)));
    const [harmless, harmful]: Group[][] = [[], []];
    for (const group of groups) {
      const part = this.isHarmless(group) ? group : this.harmlessPart(group);
      if (part.length > 0) harmless.push(part);
      if (part.length === 0) harmful.push(group);
      else for (const rest of groupsOf(without(group, part))) harmful.push(rest);
    }
    return { harmless: harmless.sort((x, y) => this.level(y) - this.level(x)), harmful };
  }

  /** The harmful groups of the last sorting, as bugs that each compile. */
  bugsAmong(harmful: readonly Group[]): Group[] {
    let groups = [...harmful];
    for (let broken; (broken = groups.find((group) => this.level(group) === BROKEN));) {
      const others = without(groups, [broken]);
      const compiles = (some: readonly Group[]): boolean => this.level([...broken!, ...some.flat()]) > BROKEN;
      const needed = leastOf(others, compiles);
      groups = [...without(others, needed), union([broken, ...needed])];
    }
    return groups.flatMap((group) => {
      const changes = changesOf(group);
      // A statement with three operands changed is rewritten, but the entries of a table are each their own.
      const areFew = group.length <= 2 || changes.every(({ a }) => a?.tokens[0]?.symbol === "const");
      const isEachABug =
        areFew &&
        changes.every(isSubstitution) &&
        group.every((piece) => this.level([piece]) === OTHER_RESULTS);
      return isEachABug ? group.map((piece) => [piece]) : [group];
    });
  }

  level(group: Group): number {
    return this.trials.effect(this.base, group, this.budget).level;
  }

  private isHarmless(group: Group): boolean {
    return this.level(group) >= SAME_RESULTS;
  }

  private joined(start: Group[]): Group[] {
    let groups = start;
    const tried = new Set<string>();
    for (let found; (found = this.betterTogether(groups, tried));)
      groups = [...without(groups, found), union(found)].sort(([x], [y]) => x.id - y.id);
    return groups;
  }

  private betterTogether(groups: readonly Group[], tried: Set<string>): Group[] | undefined {
    const suspects = groups.filter((group) => this.level(group) < SAME_STEPS);
    const harmful = suspects.filter((group) => !this.isHarmless(group));
    const worst = (some: readonly Group[]): number =>
      some.reduce((low, group) => Math.min(low, this.level(group)), SAME_STEPS);
    const addedSteps = (some: readonly Group[]): number =>
      some.reduce((sum, group) => sum + this.trials.effect(this.base, group, this.budget).steps, 0);
    const improve = (some: Group[]): Group[] | undefined => {
      const level = this.level(some.flat());
      if (level < SAME_RESULTS || level <= worst(some)) return undefined;
      return leastOf(some, (fewer) => worst(fewer) < level && this.level(fewer.flat()) >= level);
    };
    for (const some of combinations(suspects, harmful)) {
      if (this.allowance <= 0) break;
      const key = keyOf(some.flat());
      this.budget.tick(key.length);
      // Harmless groups can only gain by cancelling each other's cost.
      if (some.length < 2 || tried.has(key) || (worst(some) >= SAME_RESULTS && addedSteps(some) !== 0))
        continue;
      tried.add(key);
      this.allowance--;
      const found = improve(some);
      if (found) return found;
    }
    return harmful.length > 1 ? improve(harmful) : undefined;
  }

  /** It may be empty. A new variable that nothing uses yet is harmless, and says nothing. */
  private harmlessPart(group: Group): Group {
    const members = new Set(group);
    const withNeeds = (pieces: Group): Group => {
      const needed = closure(pieces, ({ needs }) => needs);
      return group.filter((piece) => needed.has(piece));
    };
    const users = (piece: Piece): Group =>
      [...piece.related].filter((other) => members.has(other) && other.needs.has(piece));
    const isTelling = (part: Group): boolean =>
      changesOf(part).some(({ kind }) => kind !== "insert") ||
      without(part.flatMap(users), part).length === 0;
    const fits = (part: Group): boolean =>
      part.length > 0 && part.length < group.length && isTelling(part) && this.isHarmless(part);
    for (const size of [1, 2]) {
      for (const left of subsets(group, size)) {
        if (group.length <= size || (size > 1 && this.allowance-- <= 0)) break;
        const part = without(group, closure(left, users));
        if (fits(part)) return part;
      }
      const parts = group.map((piece) => withNeeds([piece])).filter(fits);
      if (parts.length > 0) return [withNeeds(parts.flat())].find(fits) ?? parts[0];
    }
    return [];
  }
}

function union(groups: readonly Group[]): Group {
  return groups.flat().sort((x, y) => x.id - y.id);
}

/** Drops each item that `suffices` can do without. */
function leastOf<Item>(items: readonly Item[], suffices: (fewer: Item[]) => boolean): Item[] {
  let least = [...items];
  for (const item of items) if (suffices(without(least, [item]))) least = without(least, [item]);
  return least;
}

/** Sets of groups that may be one edit, the likeliest first. */
function* combinations(suspects: readonly Group[], harmful: readonly Group[]): Generator<Group[]> {
  const bySize = (x: Group[], y: Group[]): number => x.length - y.length;
  const familiesOf = (groups: readonly Group[]): Group[][] => gather(groups, traitsOf).sort(bySize);
  const families = familiesOf(harmful);
  for (let index = 1; index < harmful.length; index++) yield harmful.slice(index - 1, index + 1);
  yield* families;
  yield* familiesOf(without(suspects, harmful));
  yield* familiesOf(suspects);
  // One or two of a family may be bugs.
  for (const size of [0, 1, 2]) {
    for (const family of [...families, harmful])
      for (const left of subsets(family, size)) yield without(family, left);
    yield* subsets(harmful, size + 1);
  }
}

/** The names in a group's statements, and the loops and conditions around them. */
function traitsOf(group: Group): (string | Part)[] {
  const parts = group.flatMap(({ changes }) => changes.flatMap(({ a, b }) => [a ?? [], b ?? []].flat()));
  const tokens = parts.flatMap((part) => partsOf(part)).flatMap((part) => part.tokens);
  const names = tokens.filter(
    ({ symbol, declaration }) => symbol === NAME && declaration?.declares !== "import",
  );
  const around = closure(parts, ({ parent }) => (parent?.parent ? [parent] : []));
  return [...names.map(({ key }) => key), ...around];
}
