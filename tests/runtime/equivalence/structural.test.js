import { describe, expect, test } from "vitest";
import { Budget } from "../../../lang/limits/budget.js";
import { decideComputational } from "../../../runtime/equivalence/computational.js";
import { exchangeOf, targetOf } from "../../../runtime/equivalence/renaming.js";
import { decideStructural, decideTransposition } from "../../../runtime/equivalence/structural/decide.js";
import {
  computationalFingerprint,
  structuralFingerprint,
} from "../../../runtime/equivalence/structural/fingerprint.js";
import { usedRegisters } from "../../../runtime/threads/registers.js";
import {
  allThreads,
  closure,
  instructionsOf,
  keyOf,
  transposedAtRandom,
  treeOf,
} from "../../oracle/literal.js";
import { PathOracle } from "../../oracle/paths.js";
import { randomPair } from "../../support/near-pairs.js";
import { Random } from "../../support/random.js";
import { threadOf } from "../../support/sequences.js";
import { SHAPES, cycles, graphProgram, range } from "../../support/shapes.js";
import { HALT, assign, branch, copy, disguised, renamed, set, textOf } from "../../support/statements.js";
import { caseLines } from "../../support/cases.js";

const SEED = Number(process.env.SEED ?? 1);
const ofTree = (tree) => threadOf(instructionsOf(tree).join(";"));
const ofStatements = (statements) => threadOf(textOf(statements));
const verdictFor = (holds) => (holds ? "equivalent" : "different");
const structural = (a, b) => decideStructural(a, b, new Budget());

function mappingOf(a, b, { renaming }) {
  const entries = Array.from(usedRegisters(a), (symbol) => [
    a.alphabet.focusText(symbol),
    { to: b.alphabet.focusText(targetOf(renaming[symbol])), exchanged: exchangeOf(renaming[symbol]) },
  ]);
  return new Map(entries);
}

/** These have symmetries, and no run gets through them, so they need the search. */
function uninitialisedCopies(random) {
  return range(2, () => {
    const [target, source] = random.shuffled(["aux:1", "aux:2", "aux:3", "aux:4"]);
    const flip = random.below(2);
    return assign(target, [source], (bit) => bit ^ flip);
  });
}

describe("against the literal closure of the paper's moves", () => {
  test.each([
    [["aux:1.get", "aux:2.get", "aux:1.set:0", "aux:2.set:1"], ["S"], 2],
    [["aux:1.get", "in:1.get", "aux:2.set:0"], ["S", "D"], 2],
  ])("every pair of threads over %j", (actions, leaves, depth) => {
    const trees = allThreads(actions, leaves, depth);
    const threads = trees.map(ofTree);
    const keys = trees.map(keyOf);
    const wrong = [];
    trees.forEach((tree, i) => {
      const [transposed, same] = [closure(tree), closure(tree, ["aux:1", "aux:2"])];
      for (let j = i; j < trees.length; j++) {
        const t = decideTransposition(threads[i], threads[j], new Budget()).verdict;
        const sa = structural(threads[i], threads[j]).verdict;
        if (t !== verdictFor(transposed.has(keys[j])) || sa !== verdictFor(same.has(keys[j])))
          wrong.push([keys[i], keys[j]]);
      }
    });
    expect(wrong).toEqual([]);
  });

  test("random programs", () => {
    const random = new Random(SEED);
    for (let round = 0; round < 100; round++) {
      const [one, other] = randomPair(random, ["in:1", "in:2", "aux:1", "aux:2", "out:1"], 4).map(
        ofStatements,
      );
      const tree = random.chance(0.5) ? transposedAtRandom(treeOf(other), random, 3) : treeOf(other);
      const same = closure(treeOf(one), ["aux:1", "aux:2"]).has(keyOf(tree));
      expect(new PathOracle(treeOf(one), tree).acceptsSomeMapping()).toBe(same);
      expect(structural(one, ofTree(tree)).verdict).toBe(verdictFor(same));
    }
  });
});

describe("against sets of paths", () => {
  test("≅sa in both orders, with a witness that holds and an invariant fingerprint", () => {
    const random = new Random(SEED);
    let searches = 0;
    for (let round = 0; round < 1000; round++) {
      const foci = ["aux:1", "aux:2", "aux:3", "aux:4", "out:1", "in:1"].slice(0, 3 + random.below(4));
      const [one, other] =
        round % 4 === 0 ? range(2, () => uninitialisedCopies(random)) : randomPair(random, foci, 8);
      const texts = [one, renamed(other, random)].map(textOf);
      const [a, b] = texts.map(threadOf);
      const oracle = new PathOracle(treeOf(a), treeOf(b));
      const result = structural(a, b);
      expect(result.verdict, texts.join("\n\n")).toBe(verdictFor(oracle.acceptsSomeMapping()));
      expect(structural(b, a).verdict).toBe(result.verdict);
      if (result.counts?.choices > 0) searches++;
      if (result.verdict !== "equivalent") continue;
      expect(oracle.accepts(mappingOf(a, b, result.witness))).toBe(true);
      expect(structuralFingerprint(a, new Budget())).toBe(structuralFingerprint(b, new Budget()));
      expect(computationalFingerprint(a, new Budget())).toBe(computationalFingerprint(b, new Budget()));
    }
    expect(searches).toBeGreaterThan(10);
  });
});

describe("the search", () => {
  const partitions = (total, least) =>
    total === 0
      ? [[]]
      : range(total + 1)
          .slice(least)
          .flatMap((first) => partitions(total - first, first).map((rest) => [first, ...rest]));

  test("unions of cycles are the same exactly when the lengths are, and symmetries prune them", () => {
    const random = new Random(SEED);
    const unions = partitions(13, 3).map((lengths) => graphProgram(13, cycles(lengths)));
    let symmetries = 0;
    for (const one of unions) {
      for (const other of unions) {
        const result = structural(ofStatements(one), ofStatements(disguised(random.shuffled(other), random)));
        expect(result.verdict).toBe(verdictFor(one === other));
        symmetries += result.counts.symmetries;
      }
    }
    expect(symmetries).toBeGreaterThan(0);
  });

  test("tells apart the two strongly regular graphs on 16 vertices, also in unions", () => {
    const random = new Random(SEED);
    const torus = (steps, first) =>
      range(16)
        .flatMap((u) => steps.map(([x, y]) => [u, ((u + x) & 3) + (((u >> 2) + y) & 3) * 4]))
        .filter(
          ([u, v], index, all) =>
            all.findIndex(([s, t]) => (s === u && t === v) || (s === v && t === u)) === index,
        )
        .map((edge) => edge.map((vertex) => first + vertex));
    const rook = [
      [1, 0],
      [2, 0],
      [0, 1],
      [0, 2],
    ];
    const shrikhande = [
      [1, 0],
      [0, 1],
      [1, 1],
    ];
    const union = (...parts) =>
      ofStatements(
        disguised(
          random.shuffled(
            graphProgram(
              48,
              parts.flatMap((steps, index) => torus(steps, 16 * index)),
            ),
          ),
          random,
        ),
      );
    expect(structural(union(rook), union(shrikhande)).verdict).toBe("different");
    expect(structural(union(rook, shrikhande, rook), union(shrikhande, rook, rook)).verdict).toBe(
      "equivalent",
    );
    expect(structural(union(rook, shrikhande, rook), union(shrikhande, rook, shrikhande)).verdict).toBe(
      "different",
    );
  });

  test("steers runs past a comparison that random replies fail", () => {
    const guard = range(40, (bit) => branch(`in:${bit + 2}`, [], [HALT]));
    // Only the order on in:1 tells these registers apart, and only a run sees order.
    const body = range(12, (index) =>
      branch("in:1", [set(`aux:${index + 1}`, 1)], [set(`aux:${index + 1}`, 0)]),
    );
    const program = [...guard, ...body];
    const result = structural(ofStatements(program), ofStatements(disguised(program, new Random(SEED))));
    expect(result).toMatchObject({ verdict: "equivalent", counts: { choices: 0, comparisons: 1 } });
  });

  test("tells apart, without a choice, what differs only in turns on registers that are never written first", () => {
    const swaps = range(30, (index) => {
      const [t, u, v] = range(3, (offset) => `aux:${3 * index + offset + 1}`);
      return [copy(v, t), copy(t, u), copy(u, v)];
    }).flat();
    const ending = [copy("out:1", "in:1"), copy("out:2", "in:1")];
    const result = structural(
      ofStatements([...swaps, ...ending]),
      ofStatements([...swaps, ...ending.toReversed()]),
    );
    expect(result).toMatchObject({ verdict: "different", counts: { choices: 0, comparisons: 0 } });
  });

  test.each(SHAPES)("$name", ({ make, small }) => {
    const { original, same, miss } = make(small, new Random(SEED));
    expect(structural(ofStatements(original), ofStatements(same)).verdict).toBe("equivalent");
    expect(structural(ofStatements(original), ofStatements(miss)).verdict).toBe("different");
  });

  test("is undecided, never different, when time is up", () => {
    const { original, miss } = SHAPES[0].make(60, new Random(SEED));
    const result = decideStructural(ofStatements(original), ofStatements(miss), new Budget({ timeout: -1 }));
    expect(result.verdict).toBe("undecided");
  });
});

test("the paper's example after Theorem 1 is ≅sa, and the mended one is not", () => {
  const verdict = (a, b) => structural(threadOf(a), threadOf(b)).verdict;
  expect(verdict("out:1.set:0; aux:1.set:0; !", "out:1.set:0; aux:1.set:1; !")).toBe("equivalent");
  expect(verdict("aux:1.set:0; aux:1.set:0; !", "aux:1.set:0; aux:1.set:1; !")).toBe("different");
});

test("the independently computed pairs", () => {
  const lines = caseLines("pairs.jsonl");
  const deciders = { t: decideTransposition, sa: decideStructural, sc: decideComputational };
  expect(lines).toHaveLength(1000);
  for (const line of lines) {
    const { a, b, verdicts } = JSON.parse(line);
    for (const [relation, decide] of Object.entries(deciders)) {
      expect(decide(threadOf(a), threadOf(b), new Budget()).verdict, `${relation} ${line}`).toBe(
        verdictFor(verdicts[relation]),
      );
    }
  }
});
