// The edit script of two source programs: their differences in pieces, and the program that any of those give.

import { PgacError } from "../../lang/diagnostics/diagnostic.js";
import type { Budget } from "../../lang/limits/budget.js";
import { Changes, type Change } from "./changes.js";
import { changesOf, piecesOf, type Group, type Piece } from "./links.js";
import { isTelling, matchTrees, type Partners } from "./match.js";
import { bindingsOf, electNames, rename, shapeOf, type NewNames } from "./renaming.js";
import {
  ancestorsOf,
  newPart,
  readTrees,
  tokensOf,
  type FileTree,
  type Origin,
  type Part,
  type Token,
} from "./tree.js";

export interface Script {
  readonly changes: Changes;
  readonly pieces: readonly Piece[];
  /** The first program with these pieces applied. It need not compile. */
  programWith(pieces: Group): Origin;
  /** The part of the second program that a line of that one stands for, if there is one. */
  secondPartAt(pieces: Group, file: string, line: number): Part | undefined;
}

/** A file that only one program has is paired with an empty one. */
type FilePair = readonly [FileTree | undefined, FileTree | undefined];
type Roots = readonly (readonly [Part, Part])[];

/** With less of the smaller program left in the other, a list of edits says less than `check` does. */
const LEAST_SHARE = 0.5;

/** Undefined if the two have too little in common. */
export function scriptBetween(a: Origin, b: Origin, budget: Budget): Script | undefined {
  const files = pairFiles(readTrees(a, budget), readTrees(b, budget));
  budget.begin("comparing the texts");
  const roots = files.map((pair) => pair.map((file) => file?.root ?? newPart("file")) as [Part, Part]);
  const originOf = (changes: Changes, applied: readonly Change[]): Origin => {
    const chosen = new Set(applied);
    const sources = roots.map(([root], index) => ({
      path: `${index}.alg`,
      text: changes
        .print(root, chosen)
        .map(({ text }) => text)
        .join("\n"),
    }));
    return { source: sources[0], importer: (specifier) => sources[Number(specifier)], defines: a.defines };
  };
  const bindings = bindingsOf(roots.map(([root]) => root));
  const defined = new Set([a, b].flatMap(({ defines }) => [...(defines?.keys() ?? [])]));
  const changes = fewestChanges(roots, defined, budget, (renamed) => {
    try {
      const reread = new Map(
        readTrees(originOf(renamed, []), budget).map(({ source, root }) => [source.path, root]),
      );
      return bindingsOf(roots.flatMap((_, index) => reread.get(`${index}.alg`) ?? [])) === bindings;
    } catch (error) {
      if (error instanceof PgacError) return false;
      throw error;
    }
  });
  const sizes = [0, 1].map((side) => roots.flatMap((pair) => tokensOf(pair[side])).filter(isTelling).length);
  if ([...changes.kept.keys()].filter(isTelling).length < LEAST_SHARE * Math.min(...sizes)) return undefined;
  return {
    changes,
    pieces: piecesOf(changes, wholeFiles(files, changes)),
    programWith: (pieces) => originOf(changes, changesOf(pieces)),
    secondPartAt: (pieces, file, line) => {
      const root = roots.find((_, index) => file === `${index}.alg`)?.[0];
      const part = root && changes.print(root, new Set(changesOf(pieces))).at(line - 1)?.part;
      return part && roots.some(([first]) => ancestorsOf(part).includes(first))
        ? changes.partners.get(part)
        : part;
    },
  };
}

/** Pairs the files that equal imports name, then others in order. Each import's key becomes its pair's number. */
function pairFiles(first: readonly FileTree[], second: readonly FileTree[]): FilePair[] {
  const pairs: FilePair[] = [[first[0], second[0]]];
  const isFree = (file: FileTree): boolean => !pairs.some((pair) => pair.includes(file));
  const nameOf = ({ key }: Token): string => key.replace(/^"(?:\.\/)?|(?:\.alg)?"$/g, "");
  for (const [a, b] of pairs) {
    for (const byName of [true, false]) {
      for (const [path, file] of a!.imports) {
        const other = [...b!.imports].find(
          ([its, found]) => isFree(found) && (!byName || nameOf(its) === nameOf(path)),
        );
        if (other && isFree(file)) pairs.push([file, other[1]]);
      }
    }
  }
  for (const file of first.filter(isFree)) pairs.push([file, undefined]);
  for (const file of second.filter(isFree)) pairs.push([undefined, file]);
  for (const [path, file] of [...first, ...second].flatMap(({ imports }) => [...imports]))
    path.key = `"${pairs.findIndex((pair) => pair.includes(file))}"`;
  return pairs;
}

/**
 * Matching by spelling misses names that were exchanged, and matching by shape is misled where statements were.
 * So each elects a renaming, and the one that leaves the least to change is taken, if it `isSound`.
 * To rename a const that `-D` has `defined`, or to give one such a name, changes its value, and so is an edit.
 */
function fewestChanges(
  roots: Roots,
  defined: ReadonlySet<string>,
  budget: Budget,
  isSound: (renamed: Changes) => boolean,
): Changes {
  const first = roots.map(([root]) => root);
  const under = (names: NewNames): Changes => {
    rename(first, names);
    return new Changes(
      first,
      matchTrees(roots, ({ key }) => key, budget),
      budget,
    );
  };
  const plain = under(new Map());
  if (plain.all.length === 0) return plain;
  const elect = (partners: Partners): NewNames =>
    new Map(
      [...electNames(roots, partners, budget)].filter(
        ([{ key, declares }, name]) => declares !== "const" || !(defined.has(key) || defined.has(name)),
      ),
    );
  const elected = [plain.partners, matchTrees(roots, shapeOf, budget)].map(elect);
  const inUse = new Set(first.flatMap(tokensOf).map(({ key }) => key));
  let best = { names: new Map() as NewNames, changes: plain };
  const consider = (names: NewNames): void => {
    if (names.size === 0) return;
    const changes = under(names);
    if (sizeOf(changes) >= sizeOf(best.changes)) return;
    // Only a name that the first program has already can capture a use.
    const fresh = new Map([...names].filter(([, name]) => !inUse.has(name)));
    const mayCapture = new Set(fresh.values()).size < names.size;
    if (!mayCapture || isSound(changes)) best = { names, changes };
    else if (fresh.size < names.size) consider(fresh);
  };
  elected.forEach(consider);
  // With some names put right, more statements match and vote.
  rename(first, new Map());
  if (best.names.size > 0) consider(elect(best.changes.partners));
  rename(first, best.names);
  return best.changes;
}

function sizeOf({ all }: Changes): number {
  return all.reduce((size, { removed, added }) => size + 1 + removed.length + added.length, 0);
}

/** A file that only one program has comes or goes as a whole, with the lines that import it. */
function wholeFiles(files: readonly FilePair[], changes: Changes): Change[][] {
  return files.flatMap(([a, b], index) => {
    if (a && b) return [];
    const imports = changes.all.filter(({ removed, added }) =>
      [...removed, ...added].some(({ key }) => key === `"${index}"`),
    );
    return [[...imports, ...(a ?? b)!.root.children.map((part) => changes.placing.get(part)!)]];
  });
}
