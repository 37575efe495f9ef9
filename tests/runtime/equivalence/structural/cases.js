// Pairs that need the search, each with the verdict that brute force or its construction gives.

import { treeOf } from "../../../oracle/literal.js";
import { PathOracle } from "../../../oracle/paths.js";
import {
  areIsomorphic,
  cfi,
  cubic,
  disjointUnion,
  relabelled,
  vertexCount,
} from "../../../support/graphs.js";
import { threadOf } from "../../../support/sequences.js";
import { cycles, range } from "../../../support/shapes.js";
import {
  assign,
  branch,
  copy,
  HALT,
  interleaved,
  renamed,
  set,
  shuffled,
  textOf,
} from "../../../support/statements.js";

const aux = (index) => `aux:${index + 1}`;

/** The statements for an edge. Those of different edges commute. Not all give the ends or the edge a reference. */
const EDGES = [
  (e, u, v) => [branch(e, [set(u, 1), set(v, 1)])],
  (e, u, v) => [set(e, 0), branch(e, [set(u, 1), set(v, 1)])],
  (e, u, v) => [branch(e, [branch(u, []), branch(v, [])])],
  (e, u, v) => [branch(e, [set(u, 0), set(u, 1), set(v, 0), set(v, 1)])],
];

const SURROUNDINGS = [
  (body) => body,
  (body) => body,
  (body) => [branch("in:1", body), set("out:1", 1)],
  (body) => [branch("in:1", [HALT]), ...body],
  (body) => [copy("aux:999", "in:1"), branch("aux:999", [], body), copy("out:1", "aux:999")],
];

/** Interleaving cuts the two threads into different blocks. */
function disguise(statements, random) {
  return threadOf(textOf(renamed(interleaved(shuffled(statements, random), random, 0.1), random)));
}

function graphPair(graphs, same, random, forms = EDGES) {
  const [edge, surround] = [random.pick(forms), random.pick(SURROUNDINGS)];
  const threads = graphs.map((graph) => {
    const count = vertexCount(graph);
    const body = relabelled(graph, random).flatMap(([u, v], index) =>
      edge(aux(count + index), aux(u), aux(v)),
    );
    return disguise(surround(interleaved(body, random, 0.1)), random);
  });
  return { threads, same };
}

export function cubicPair(random) {
  const count = random.pick([6, 8, 10]);
  const graphs = range(2, () => cubic(count, random));
  return graphPair(graphs, areIsomorphic(...graphs), random);
}

/** Copies of a few regular graphs, which are the same exactly when each occurs equally often. */
export function unionPair(random) {
  const parts = [cycles([3, 3]), cycles([6]), cubic(6, random)];
  const picks = range(2, () => range(4, () => random.below(3)).sort((x, y) => x - y));
  if (random.chance(0.5)) picks[1] = picks[0];
  const graphs = picks.map((list) => disjointUnion(list.map((part) => parts[part])));
  return graphPair(graphs, picks[0].join() === picks[1].join(), random);
}

export function cfiPair(random) {
  const base = cubic(random.pick([4, 6]), random);
  const twists = range(2, () => random.below(4));
  const graphs = twists.map((count) => cfi(base, count));
  return graphPair(graphs, (twists[0] + twists[1]) % 2 === 0, random, EDGES.slice(0, 2));
}

/** Sets the output if the registers' exclusive or is not `parity`. */
function parityTest([first, ...rest], parity) {
  if (first === undefined) return parity === 1 ? [set("out:2", 1)] : [];
  return [branch(first, parityTest(rest, parity ^ 1), parityTest(rest, parity))];
}

/**
 * Tseitin's equations on two copies of a cubic graph, with an unwritten register for each end of an edge. An exchange
 * inverts one equation of an edge and one of a vertex, so only the sum for each copy matters. Nothing gives a register
 * a reference, and the symmetries exchange those round a cycle.
 */
export function parityPair(random) {
  const [graph, surround] = [cubic(4, random), random.pick(SURROUNDINGS)];
  const ends = disjointUnion([graph, graph]).flat();
  const same = random.chance(0.5);
  const threads = [1, same ? 1 : 0].map((secondSum) => {
    const sums = random.shuffled([0, secondSum]);
    const edges = range(ends.length / 2, (edge) => parityTest([aux(2 * edge), aux(2 * edge + 1)], 0));
    const vertices = range(8, (vertex) => {
      const registers = ends.flatMap((end, index) => (end === vertex ? [aux(index)] : []));
      return parityTest(random.shuffled(registers), vertex % 4 === 0 ? sums[vertex / 4] : 0);
    });
    return disguise(surround([edges, vertices].flatMap((tests) => random.shuffled(tests).flat())), random);
  });
  return { threads, same };
}

/** Registers are copied round cycles, some inverted. The lengths and the parity of each cycle's inversions matter. */
export function permutationPair(random) {
  const count = 2 + random.below(7);
  const startsAtZero = random.chance(0.3);
  const sides = range(2, () => ({
    to: random.shuffled(range(count)),
    flips: range(count, () => random.below(2)),
  }));
  if (random.chance(0.7)) sides[1].to = sides[0].to;
  const kinds = sides.map(({ to, flips }) =>
    range(count, (start) => {
      const word = [flips[start]];
      for (let at = to[start]; at !== start; at = to[at]) word.push(flips[at]);
      // A register that starts at 0 cannot be exchanged, so then it matters where the inversions are.
      return startsAtZero ? word.join("") : `${word.length} ${word.reduce((x, y) => x ^ y)}`;
    })
      .sort((x, y) => (x < y ? -1 : 1))
      .join(),
  );
  const threads = sides.map(({ to, flips }) =>
    disguise(
      [
        ...range(startsAtZero ? count : 0, (i) => set(aux(i), 0)),
        ...range(count, (i) => copy(aux(count + i), aux(i))),
        ...range(count, (i) => assign(aux(to[i]), [aux(count + i)], (bit) => bit ^ flips[i])),
      ],
      random,
    ),
  );
  return { threads, same: kinds[0] === kinds[1] };
}

/** A few statements on registers that are read before they are written, against the oracle of paths. */
export function smallPair(random) {
  const statement = () => {
    const [x, y] = random.shuffled(range(4, aux));
    return random.pick([copy(x, y), branch(x, [branch(y, [])]), branch(x, [set(y, random.below(2))])]);
  };
  const one = range(2, statement);
  const other = random.chance(0.5) ? one.toReversed() : one.with(0, statement());
  const threads = [one, other].map((statements) => disguise(statements, random));
  return { threads, same: new PathOracle(...threads.map((thread) => treeOf(thread))).acceptsSomeMapping() };
}
