// Graphs that are hard for isomorphism tests, as lists of edges, and an isomorphism test by brute force.

import { cycles, range } from "./shapes.js";

export const vertexCount = (edges) => edges.reduce((most, [u, v]) => Math.max(most, u, v), -1) + 1;

/** The same graph under other vertex numbers, with its edges and their ends in another order. */
export function relabelled(edges, random) {
  const names = random.shuffled(range(vertexCount(edges)));
  return random.shuffled(edges).map((ends) => random.shuffled(ends.map((vertex) => names[vertex])));
}

/** A cycle with random chords, so that each vertex has three neighbours. */
export function cubic(count, random) {
  for (;;) {
    const ends = random.shuffled(range(count));
    const chords = range(count / 2, (index) => ends.slice(2 * index, 2 * index + 2));
    if (chords.every(([u, v]) => Math.abs(u - v) !== 1 && Math.abs(u - v) !== count - 1))
      return [...cycles([count]), ...chords];
  }
}

/** Two cycles of `length` joined by rungs. */
export const prism = (length) => [...cycles([length, length]), ...range(length, (i) => [i, length + i])];

/**
 * The Cai-Fürer-Immerman graph over a connected cubic graph, with ten vertices for each of its own. Only the parity
 * of `twists` matters, and colour refinement cannot see it.
 */
export function cfi(base, twists) {
  const degrees = new Map();
  // Of a vertex's ten, four stand for the even sets of its edges, and then each edge has two ends.
  const endsAt = (vertex) => {
    const edge = degrees.get(vertex) ?? 0;
    degrees.set(vertex, edge + 1);
    return 10 * vertex + 4 + 2 * edge;
  };
  const links = base.flatMap(([u, v], index) => {
    const [own, other] = [endsAt(u), endsAt(v)];
    return [0, 1].map((bit) => [own + bit, other + (index < twists ? 1 - bit : bit)]);
  });
  const gadgets = [...degrees.keys()].flatMap((vertex) =>
    [0b000, 0b011, 0b101, 0b110].flatMap((set, middle) =>
      range(3, (edge) => [10 * vertex + middle, 10 * vertex + 4 + 2 * edge + ((set >> edge) & 1)]),
    ),
  );
  return [...links, ...gadgets];
}

export function disjointUnion(graphs) {
  let first = 0;
  return graphs.flatMap((edges) => {
    const start = (first += vertexCount(edges)) - vertexCount(edges);
    return edges.map((ends) => ends.map((vertex) => start + vertex));
  });
}

/** By trying every map. Only for small graphs. */
export function areIsomorphic(one, other) {
  const count = vertexCount(one);
  if (count !== vertexCount(other)) return false;
  const [left, right] = [one, other].map((edges) => {
    const adjacent = range(count, () => new Set());
    for (const [u, v] of edges) {
      adjacent[u].add(v);
      adjacent[v].add(u);
    }
    return adjacent;
  });
  const extend = (images) =>
    images.length === count ||
    range(count).some(
      (image) =>
        !images.includes(image) &&
        images.every((earlier, vertex) => left[images.length].has(vertex) === right[image].has(earlier)) &&
        extend([...images, image]),
    );
  return extend([]);
}
