// The shapes that are hard for ≅sa. Each gives a program, one that is the same algorithm and a near miss,
// the last two shuffled, renumbered and exchanged. The benchmark uses them large, and the tests small.

import { HALT, assign, branch, copy, disguised, set } from "./statements.js";

const [input, aux, output] = ["in", "aux", "out"].map((kind) => (index) => `${kind}:${index + 1}`);
export const range = (length, make = (index) => index) => Array.from({ length }, (_, index) => make(index));
const [xor, and] = [(x, y) => x ^ y, (x, y) => x & y];

function trio(original, same, miss, random) {
  return { original, same: disguised(same, random), miss: disguised(miss, random) };
}

/** Random gates over 64 inputs, and the same with two reads of one register exchanged. */
function gates(count, random) {
  const wire = (before) =>
    before < 8 || random.chance(0.02)
      ? input(random.below(64))
      : aux(before - 1 - random.below(Math.min(before, 200)));
  const operands = range(count, (index) => {
    const first = wire(index);
    let second = wire(index);
    while (second === first) second = wire(index);
    return [first, second];
  });
  const late = Math.floor(0.75 * count);
  operands[late] = [aux(late - 1), input(64)];
  operands[late + 1] = [aux(late - 1), input(65)];
  const body = operands.map((pair, index) => assign(aux(index), pair, random.chance(0.3) ? and : xor));
  body.push(...range(8, (index) => copy(output(index), aux(count - 1 - index))));
  return [body, body.with(late, body[late + 1]).with(late + 1, body[late])];
}

function behindComparison(count, random, width = 256) {
  const comparison = range(width, (bit) => {
    const other = input(100 + width + bit);
    return branch(input(100 + bit), [branch(other, [], [HALT])], [branch(other, [HALT])]);
  });
  const [body, miss] = gates(count, random).map((statements) => [...comparison, ...statements]);
  return trio(body, body, miss, random);
}

function insideOneIf(count, random) {
  const [body, miss] = gates(count, random).map((statements) => [
    branch(input(99), statements),
    set(output(8), 1),
  ]);
  return trio(body, body, miss, random);
}

function commutingStatements(count, random) {
  const program = (order, oddOne) => [
    set(aux(0), 0),
    ...order.map((index) => branch(input(index), [set(aux(0), index === oddOne ? 0 : 1)])),
    copy(output(0), aux(0)),
  ];
  const order = random.shuffled(range(count));
  return trio(program(range(count)), program(order), program(order, count >> 1), random);
}

/** `if a[i] { t = !t; }` in two orders. In the near miss one of them copies instead. */
function toggles(count, random) {
  const program = (order, oddOne) => [
    set(aux(0), 0),
    ...order.map((index) =>
      branch(input(index), [assign(aux(0), [aux(0)], (bit) => bit ^ (index !== oddOne))]),
    ),
    copy(output(0), aux(0)),
  ];
  const order = random.shuffled(range(count));
  return trio(program(range(count)), program(order), program(order, count >> 1), random);
}

/** Two outputs are written in either order, which only the exact comparison or a run can see. */
function withOrderedEnding(statements, random) {
  const ending = [copy(output(0), input(0)), copy(output(1), input(0))];
  const body = [...statements, ...ending];
  return trio(body, body, [...statements, ...ending.toReversed()], random);
}

function interchangeableRegisters(count, random) {
  const statements = range(count, (index) => [
    set(aux(index), 0),
    branch(aux(index), [set(output(2), 1)]),
  ]).flat();
  return withOrderedEnding(statements, random);
}

function interchangeablePairs(count, random) {
  return withOrderedEnding(
    range(count >> 1, (index) => copy(aux(2 * index), aux(2 * index + 1))),
    random,
  );
}

function negations(count, random) {
  const program = (copies) =>
    range(count, (index) => assign(aux(index), [aux(index)], (bit) => bit ^ (index >= copies)));
  return trio(program(count >> 1), program(count >> 1), program((count >> 1) + 1), random);
}

function readBeforeWritten(count, random) {
  const chain = range(count - 1, (index) => copy(aux(index), aux(index + 1)));
  const middle = count >> 1;
  return trio(chain, chain, chain.with(middle, chain[middle - 1]).with(middle - 1, chain[middle]), random);
}

/** One register for each vertex, and one for each edge. */
export function graphProgram(vertexCount, edges) {
  return edges.map(([u, v], index) => branch(aux(vertexCount + index), [set(aux(u), 1), set(aux(v), 1)]));
}

export function cycles(lengths) {
  let first = 0;
  return lengths.flatMap((length) => {
    const start = (first += length) - length;
    return range(length, (index) => [start + index, start + ((index + 1) % length)]);
  });
}

function graphTrio(count, edges, otherEdges, random) {
  const program = (list) =>
    graphProgram(
      count,
      random.shuffled(list).map((ends) => random.shuffled(ends)),
    );
  return trio(graphProgram(count, edges), program(edges), program(otherEdges), random);
}

/** A cycle with chords. The near miss has one chord that closes a triangle, and the original has none. */
function cubicGraph(count, random) {
  const closesTriangle = ([u, v]) => [2, count - 2].includes(Math.abs(u - v));
  const chordsWith = (triangles) => {
    for (;;) {
      const ends = random.shuffled(range(count));
      const chords = range(count / 2, (index) => ends.slice(2 * index, 2 * index + 2));
      const doubled = chords.some(([u, v]) => [1, count - 1].includes(Math.abs(u - v)));
      if (!doubled && chords.filter(closesTriangle).length === triangles)
        return [...cycles([count]), ...chords];
    }
  };
  return graphTrio(count, chordsWith(0), chordsWith(1), random);
}

const longCycle = (count, random) =>
  graphTrio(count, cycles([count]), cycles([count / 2, count / 2]), random);

function manyCycles(count, random) {
  const squares = range(count / 4, () => 4);
  return graphTrio(count, cycles(squares), cycles([...squares.slice(2), 8]), random);
}

function longMultiplication(width, random) {
  const program = (order, wrongRow) => {
    let next = 2 * width;
    const row = (i) => {
      const carry = aux(next++);
      const columns = range(width, (j) => {
        const [sum, half] = [aux(i + j), aux(next++)];
        const wrong = i === wrongRow && j === 1;
        return [
          assign(half, order([sum, input(j)]), xor),
          assign(sum, order([half, carry]), wrong ? and : xor),
          branch(half, [], [copy(carry, input(j))]),
        ];
      });
      return branch(input(width + i), [set(carry, 0), ...columns.flat(), copy(aux(i + width), carry)]);
    };
    return [
      ...range(2 * width, (k) => set(aux(k), 0)),
      ...range(width, row),
      ...range(2 * width, (k) => copy(output(k), aux(k))),
    ];
  };
  const reversed = (operands) => operands.toReversed();
  return trio(
    program((operands) => operands),
    program(reversed),
    program(reversed, width >> 1),
    random,
  );
}

/** `small` and `large` are the sizes for the tests and for the benchmark. */
export const SHAPES = [
  { name: "body behind a 256-bit comparison", make: behindComparison, small: 60, large: 12_400 },
  { name: "body inside one if", make: insideOneIf, small: 60, large: 12_400 },
  { name: "commuting statements", make: commutingStatements, small: 30, large: 1000 },
  { name: "commuting toggles", make: toggles, small: 30, large: 1000 },
  { name: "interchangeable registers", make: interchangeableRegisters, small: 40, large: 2000 },
  { name: "interchangeable pairs, never initialised", make: interchangeablePairs, small: 40, large: 2000 },
  { name: "negations and copies in place", make: negations, small: 40, large: 2000 },
  { name: "chain read before written", make: readBeforeWritten, small: 40, large: 2000 },
  { name: "cubic graph", make: cubicGraph, small: 16, large: 40 },
  { name: "one cycle or two", make: longCycle, small: 12, large: 40 },
  { name: "many short cycles", make: manyCycles, small: 24, large: 40 },
  { name: "long multiplication", make: longMultiplication, small: 6, large: 256 },
];
