// Pairs the items of two lists without crossings.

import type { Budget } from "../../lang/limits/budget.js";

/** A position in each list. */
export type Link = readonly [number, number];

/** A table of this many cells takes some ten milliseconds. */
const MOST_CELLS = 1_000_000;

/** The links with the greatest sum of scores, by dynamic programming. A score of 0 forbids a link. */
export function bestLinks(
  rows: number,
  columns: number,
  score: (row: number, column: number) => number,
  budget: Budget,
): Link[] {
  const width = columns + 1;
  const best = new Float64Array((rows + 1) * width);
  for (let row = rows - 1; row >= 0; row--) {
    budget.tick(columns);
    for (let column = columns - 1, at = row * width + column; column >= 0; column--, at--)
      best[at] = Math.max(best[at + width], best[at + 1], best[at + width + 1] + score(row, column));
  }
  const links: Link[] = [];
  for (let [row, column] = [0, 0]; row < rows && column < columns;) {
    const at = row * width + column;
    const gain = score(row, column);
    if (gain > 0 && best[at] === best[at + width + 1] + gain) links.push([row++, column++]);
    else if (best[at] === best[at + width]) row++;
    else column++;
  }
  return links;
}

/** A long common subsequence: the longest, unless the lists differ over a very long stretch. */
export function equalLinks<Key>(a: readonly Key[], b: readonly Key[], budget: Budget): Link[] {
  const shorter = Math.min(a.length, b.length);
  let [start, end] = [0, 0];
  while (start < shorter && a[start] === b[start]) start++;
  while (start + end < shorter && a.at(-1 - end) === b.at(-1 - end)) end++;
  const [left, right] = [a.slice(start, a.length - end), b.slice(start, b.length - end)];
  const middle =
    left.length * right.length <= MOST_CELLS
      ? bestLinks(left.length, right.length, (row, column) => Number(left[row] === right[column]), budget)
      : anchoredLinks(left, right, budget);
  return [
    ...Array.from({ length: start }, (_, index): Link => [index, index]),
    ...middle.map(([row, column]): Link => [start + row, start + column]),
    ...Array.from({ length: end }, (_, index): Link => [a.length - end + index, b.length - end + index]),
  ];
}

/** Patience diff: keys that stand once in each list cut the problem into small ones. */
function anchoredLinks<Key>(a: readonly Key[], b: readonly Key[], budget: Budget): Link[] {
  const [inA, inB] = [a, b].map((keys) => {
    const positions = new Map<Key, number>();
    keys.forEach((key, index) => positions.set(key, positions.has(key) ? -1 : index));
    return positions;
  });
  const unique = [...inA].map(([key, row]): Link => [row, inB.get(key) ?? -1]);
  const anchors = uncrossed(unique.filter(([row, column]) => row >= 0 && column >= 0));
  if (anchors.length === 0)
    return a.flatMap((key, index): Link[] => (key === b[index] ? [[index, index]] : []));
  return gapsBetween(anchors, a.length, b.length).flatMap(({ from, to }, index) => [
    ...equalLinks(a.slice(from[0], to[0]), b.slice(from[1], to[1]), budget).map(([row, column]): Link => [
      from[0] + row,
      from[1] + column,
    ]),
    ...anchors.slice(index, index + 1),
  ]);
}

/** The stretches before, between and after links, of which `to` is excluded. They may be empty. */
export function gapsBetween(
  links: readonly Link[],
  rows: number,
  columns: number,
): { from: Link; to: Link }[] {
  return [...links, [rows, columns] as const].map((to, index) => ({
    from: index === 0 ? [0, 0] : [links[index - 1][0] + 1, links[index - 1][1] + 1],
    to,
  }));
}

/** Of links in the order of their rows, the heaviest set without crossings. It uses a Fenwick tree of maxima. */
export function uncrossed(links: readonly Link[], weightOf: (link: Link) => number = () => 1): Link[] {
  const NONE = links.length;
  const columns = links.reduce((most, [, column]) => Math.max(most, column + 1), 0);
  const heaviest = new Int32Array(columns + 1).fill(NONE);
  const [totals, previous] = [new Float64Array(NONE + 1), new Int32Array(NONE)];
  const heaviestBefore = (column: number): number => {
    let found = NONE;
    for (let at = column; at > 0; at -= at & -at)
      if (totals[heaviest[at]] > totals[found]) found = heaviest[at];
    return found;
  };
  links.forEach((link, index) => {
    previous[index] = heaviestBefore(link[1]);
    totals[index] = totals[previous[index]] + weightOf(link);
    for (let at = link[1] + 1; at <= columns; at += at & -at)
      if (totals[index] > totals[heaviest[at]]) heaviest[at] = index;
  });
  const chosen: Link[] = [];
  for (let index = heaviestBefore(columns); index !== NONE; index = previous[index])
    chosen.push(links[index]);
  return chosen.reverse();
}
