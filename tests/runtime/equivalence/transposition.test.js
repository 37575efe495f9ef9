import { describe, expect, test } from "vitest";
import { Budget, OutOfTime } from "../../../lang/limits/budget.js";
import { methodOf } from "../../../runtime/alphabet.js";
import { sameNames } from "../../../runtime/equivalence/renaming.js";
import { compareTransposed, newCounts } from "../../../runtime/equivalence/transposition/compare.js";
import { closure, instructionsOf, keyOf, transposedAtRandom, treeOf } from "../../oracle/literal.js";
import { PathOracle } from "../../oracle/paths.js";
import { flatOf, threadOf as threadOfCode } from "../../support/compiling.js";
import { randomPair } from "../../support/near-pairs.js";
import { Random, SEED } from "../../support/random.js";
import { threadOf } from "../../support/sequences.js";
import { range } from "../../support/shapes.js";
import { HALT, branch, copy, set, textOf } from "../../support/statements.js";

const ofStatements = (statements) => threadOf(textOf(statements));

function compare(a, b, { counts = newCounts(), budget = new Budget() } = {}) {
  return { ...compareTransposed(a, b, sameNames(a, b), budget, counts), counts };
}

const compareStatements = (one, other, options) => compare(ofStatements(one), ofStatements(other), options);

describe("each step", () => {
  const [first, second, last] = [copy("aux:1", "in:1"), copy("aux:2", "in:2"), copy("out:1", "aux:1")];

  test("identical threads need none", () => {
    expect(compareStatements([first, last], [first, last])).toMatchObject({ equal: true, identical: true });
  });

  test("nor do whole statements in another order", () => {
    expect(compareStatements([first, second, last], [second, first, last])).toMatchObject({
      equal: true,
      identical: false,
      counts: newCounts(),
    });
  });

  test("independent statements cancel inside an arm", () => {
    const [one, other] = [
      [first, second],
      [second, first],
    ].map((arm) => [branch("in:3", [...arm, last])]);
    expect(compareStatements(one, other)).toMatchObject({
      equal: true,
      counts: { cancelIdentical: 1, divide: 0, split: 1 },
    });
  });

  test("two reads of one register keep their order", () => {
    const reader = copy("aux:2", "in:1");
    expect(compareStatements([first, reader, last], [reader, first, last]).equal).toBe(false);
  });

  test("a statement that has moved into both arms of another is divided out", () => {
    const moved = branch("in:1", [second, set("aux:1", 1)], [set("aux:1", 0), second]);
    const [third, fourth] = [copy("aux:3", "in:3"), set("aux:3", 0)];
    const result = compareStatements([first, third, second, fourth], [moved, third, fourth]);
    expect(result.equal).toBe(true);
    expect(result.counts.divide).toBeGreaterThan(0);
  });

  test.each([0, 1])("guarded bodies commute only if they are alike: the second ends in set:%i", (bit) => {
    const guarded = (focus, value) => branch(focus, [set("aux:1", 0), set("aux:1", value)]);
    const statements = [guarded("in:1", 1), guarded("in:2", bit)];
    const [a, b] = [statements, statements.toReversed()].map((list) =>
      ofStatements([...list, set("aux:1", 0)]),
    );
    expect(closure(treeOf(a)).has(keyOf(treeOf(b)))).toBe(bit === 1);
    expect(compare(a, b)).toMatchObject({ equal: bit === 1, counts: { commute: bit } });
  });

  test("nothing passes a halt", () => {
    const halt = branch("in:3", [HALT]);
    expect(compareStatements([first, halt], [halt, first]).equal).toBe(false);
  });
});

test("agrees with the literal closure of transpositions", () => {
  const random = new Random(SEED);
  for (let round = 0; round < 400; round++) {
    const [a, other] = randomPair(random, ["in:1", "in:2", "aux:1", "aux:2", "out:1"], 4).map(ofStatements);
    const tree = random.chance(0.5) ? transposedAtRandom(treeOf(other), random, 3) : treeOf(other);
    const literal = closure(treeOf(a)).has(keyOf(tree));
    expect(compare(a, threadOf(instructionsOf(tree).join(";"))).equal).toBe(literal);
    expect(new PathOracle(treeOf(a), tree).accepts()).toBe(literal);
  }
});

test("agrees with sets of paths, on pairs that between them take the other steps", () => {
  const random = new Random(SEED);
  const [counts, tally] = [newCounts(), { true: 0, false: 0 }];
  const foci = ["out:1", "out:1", "aux:1", "aux:2", "in:1", "in:2", "in:3", "aux:3", "in:4"];
  for (let round = 0; round < 900; round++) {
    const texts = randomPair(random, foci.slice(0, 4 + random.below(6)), 9).map(textOf);
    const [a, b] = texts.map(threadOf);
    const expected = new PathOracle(treeOf(a), treeOf(b)).accepts();
    expect(compare(a, b, { counts }).equal, texts.join("\n\n")).toBe(expected);
    tally[expected]++;
  }
  // Only long expressions are parsed, and they have tests of their own.
  expect(Math.min(...Object.values({ ...counts, parse: Infinity }), ...Object.values(tally))).toBeGreaterThan(
    10,
  );
});

describe("long expressions", () => {
  const ofSource = (statement) => threadOfCode(flatOf({ text: `input a[2000]; output y, z; ${statement}` }));

  /** An expression over the operands, as a function that writes it out in a new order each time. */
  function expression(random, operands) {
    if (operands.length === 1) {
      const text = random.pick(["", "!"]) + operands[0];
      return () => text;
    }
    const [operator, sign] = [random.pick([" ^ ", " & ", " | "]), random.pick(["", "", "!"])];
    const groups = range(Math.min(operands.length, 2 + random.below(5)), () => []);
    operands.forEach((operand, index) => groups[index % groups.length].push(operand));
    const parts = groups.map((group) => expression(random, group));
    return () =>
      `${sign}(${random
        .shuffled(parts)
        .map((part) => part())
        .join(operator)})`;
  }

  /** What is written for each choice of replies to 13 reads, which go in the order of their registers. */
  function truthTable({ alphabet, actions, onTrue, onFalse, root }) {
    const reads = [];
    for (let node = root; reads.length < 13; node = onTrue[node])
      reads.push(alphabet.actionText(actions[node]));
    const order = range(13).sort((x, y) => reads[x].localeCompare(reads[y]));
    const places = range(13, (step) => order.indexOf(step));
    const last = (replies) =>
      places.reduce((node, place) => ((replies >> place) & 1 ? onTrue : onFalse)[node], root);
    return range(2 ** 13, (replies) => methodOf(actions[last(replies)])).join("");
  }

  test.each([
    ["^", (at) => `a[${at}]`],
    ["&", (at) => `${at % 3 ? "" : "!"}a[${at}]`],
    ["|", (at) => `a[${at}] & a[${at + 1000}]`],
    ["^", (at) => `(a[${at}] && a[${at + 1000}])`],
    ["&", (at) => `(a[${at}] || !a[${at + 1000}])`],
  ])("any order of 100 operands of %s takes one step", (operator, operand) => {
    const operands = range(100, operand);
    for (const use of [
      (text) => `z = ${text};`,
      (text) => `if ${text} { y = 1; } else { z = a[0]; y = 0; }`,
    ]) {
      const [a, b] = [operands, new Random(SEED).shuffled(operands)].map((list) =>
        ofSource(use(list.join(` ${operator} `))),
      );
      expect(compare(a, b)).toMatchObject({ equal: true, counts: { parse: 1, divide: 0 } });
    }
  });

  test("nested ones agree with truth tables, also with one operator changed or an operand twice", () => {
    const random = new Random(SEED);
    const [counts, tally] = [newCounts(), { true: 0, false: 0 }];
    for (let round = 0; round < 80; round++) {
      const write = expression(
        random,
        range(13, (at) => `a[${random.chance(0.9) ? at : 0}]`),
      );
      const texts = [write(), write()];
      if (round % 2 === 1)
        texts[1] = texts[1].replace(
          ...random.pick([
            ["&", "|"],
            ["^", "&"],
            ["!", ""],
          ]),
        );
      const [a, b] = texts.map((text) => ofSource(`z = ${text};`));
      const expected = truthTable(a) === truthTable(b);
      expect(compare(a, b, { counts }).equal, texts.join("\n")).toBe(expected);
      tally[expected]++;
    }
    expect(Math.min(counts.parse, tally.true, tally.false)).toBeGreaterThan(15);
  });
});

test("stops when time is up", () => {
  const statements = range(6000, (index) => copy(`aux:${index + 1}`, `in:${index + 1}`));
  const budget = new Budget({ timeout: -1 });
  expect(() => compareStatements(statements, statements.toReversed(), { budget })).toThrow(OutOfTime);
});
