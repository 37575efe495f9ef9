import { expect, test } from "vitest";
import { Budget } from "../../../lang/limits/budget.js";
import { AUX } from "../../../runtime/alphabet.js";
import { choicesFor } from "../../../runtime/equivalence/loops/choices.js";
import { coloursOf, steered } from "../../../runtime/equivalence/loops/colours.js";
import { decideLooping } from "../../../runtime/equivalence/loops/decide.js";
import { Hoisting } from "../../../runtime/equivalence/loops/hoisting.js";
import { findParting } from "../../../runtime/equivalence/loops/parting.js";
import { exchangeOf, targetOf } from "../../../runtime/equivalence/renaming.js";
import { readPga } from "../../../runtime/pga/read.js";
import { extract } from "../../../runtime/threads/extract.js";
import { usedRegisters } from "../../../runtime/threads/registers.js";
import { approximation, machineText, renamed, renamings } from "../../oracle/loops.js";
import { AUXILIARY, mutated, randomMachine, transposed } from "../../support/machines.js";
import { Random, SEED } from "../../support/random.js";
import { threadOf } from "../../support/sequences.js";
import { caseLines } from "../../support/cases.js";

const budget = (states = 100_000) => new Budget({ limits: { states } });
const verdictOn = (a, b, relation = "sa") =>
  decideLooping(threadOf(a), threadOf(b), relation, budget()).verdict;
const threadOfMachine = (machine) =>
  extract(readPga({ path: "", text: machineText(machine) }, budget(), "pgld").sequence, budget());

/** Hoisting with no help from cuts or colours. */
function byHoistingAlone(a, b) {
  const colours = [a, b].map(({ alphabet }) => new Int32Array(alphabet.size));
  const found = new Hoisting(a, b, choicesFor([a, b], "sa", colours, false), budget(1e6)).search(20_000);
  return typeof found === "string" ? found : "equivalent";
}

test("the stored verdicts hold in both orders, and by hoisting alone", () => {
  const lines = caseLines("loops.jsonl");
  expect(lines).toHaveLength(300);
  for (const line of lines) {
    const { a, b, verdicts } = JSON.parse(line);
    const expected = verdicts.sa ? "equivalent" : "different";
    const [x, y] = [threadOf(a), threadOf(b)];
    expect([verdictOn(a, b), verdictOn(b, a), byHoistingAlone(x, y)], line).toEqual([
      expected,
      expected,
      expected,
    ]);
    if (!verdicts.sa) expect(findParting(x, y, "sa", budget()), line).toBeDefined();
    else {
      const known = [x, y].map((thread) => coloursOf(thread, budget()));
      for (const [first, second] of [known, steered([x, y], known, 1, y.actions.length - 1, budget())])
        expect(first.fingerprint, line).toBe(second.fingerprint);
    }
  }
});

test("verdicts and witnesses agree with the finite approximations of the paths", () => {
  const random = new Random(SEED);
  const all = renamings(AUXILIARY);
  const counts = { equivalent: 0, different: 0, undecided: 0 };
  for (let round = 0; round < 120; round++) {
    const first = randomMachine(random);
    let second = random.chance(0.5) ? mutated(first, random) : first;
    for (let count = random.below(4); count > 0; count--) second = transposed(second, random);
    const relation = random.chance(0.3) ? "t" : "sa";
    if (relation === "sa") second = renamed(second, random.pick(all));
    const [a, b] = [first, second].map(threadOfMachine);
    if (a.finite && b.finite) continue;
    const result = decideLooping(a, b, relation, budget(20_000));
    const context = `${machineText(first)}\n${machineText(second)}`;
    counts[result.verdict]++;
    expect(decideLooping(b, a, relation, budget(20_000)).verdict, context).toBe(result.verdict);
    const agrees = (images, turns) =>
      approximation(renamed(first, images), turns) === approximation(second, turns);
    if (result.verdict === "different") {
      const survivors = (relation === "t" ? [{}] : all).filter((images) =>
        [1, 2, 3, 4].every((turns) => agrees(images, turns)),
      );
      expect(survivors, context).toEqual([]);
    } else if (result.verdict === "equivalent") {
      const { renaming } = result.witness;
      const images = [...usedRegisters(a)]
        .filter((symbol) => a.alphabet.kinds[symbol] === AUX)
        .map((symbol) => [
          a.alphabet.focusText(symbol),
          [b.alphabet.focusText(targetOf(renaming[symbol])), exchangeOf(renaming[symbol])],
        ]);
      expect(agrees(Object.fromEntries(images), 2), context).toBe(true);
    }
  }
  expect(Math.min(counts.equivalent, counts.different)).toBeGreaterThan(15);
  expect(counts.undecided).toBeLessThan(5);
});

test.each([
  ["a body reordered", "(in:1.get; out:1.set:1)*", "(out:1.set:1; in:1.get)*", "equivalent"],
  ["an action moved a round ahead", "in:1.get; (in:1.get; in:2.get)*", "(in:2.get; in:1.get)*", "equivalent"],
  [
    "a statement across a loop",
    "out:1.set:1; +in:1.get; \\#1; !",
    "+in:1.get; \\#1; out:1.set:1; !",
    "different",
  ],
  ["an action that an endless loop never does", "out:1.set:1; (in:1.get)*", "(in:1.get)*", "different"],
  ["a loop against inaction", "(in:1.get)*", "in:1.get; #0", "different"],
  ["a loop unrolled once", "+in:1.get; \\#1; !", "-in:1.get; !; +in:1.get; \\#1; !", "equivalent"],
  ["loops that drift apart", "(in:1.get; in:2.get)*", "(in:1.get; in:1.get; in:2.get)*", "undecided"],
  [
    "drift, and a late difference",
    "(in:1.get; out:1.set:0)*",
    "(in:1.get; (out:1.set:0)^99; out:1.set:1)*",
    "different",
  ],
  [
    "a renaming that settles behind one that drifts",
    "aux:2.get; (aux:1.get; aux:1.get; aux:2.get)*",
    "(aux:1.get; aux:2.get; aux:2.get)*",
    "equivalent",
  ],
])("%s", (_, a, b, verdict) => {
  expect([verdictOn(a, b), verdictOn(b, a)]).toEqual([verdict, verdict]);
});

test("a long body is compared by its cut form, even where the head of its loop has moved", () => {
  const copy = (index) => `+in:${index}.get; -aux:${index}.set:1; aux:${index}.set:0`;
  const indices = Array.from({ length: 3000 }, (_, index) => index + 1);
  const loop = (order) => `${copy(3000)}; ${order.map(copy).join("; ")}; +in:9999.get; \\#9001; !`;
  // Hoisting would pass this limit many times over.
  expect(verdictOn(loop(indices), loop(indices.toReversed()))).toBe("equivalent");
});

test("many registers that start alike are told apart, though another starts unwritten", () => {
  const indices = Array.from({ length: 20 }, (_, index) => index + 1);
  const loop = (last) =>
    `${indices.map((i) => `aux:${i}.set:0`).join("; ")}; (+aux:99.get; out:1.set:1; ` +
    `${indices.map((i) => `+in:${i}.get; aux:${i}.set:1`).join("; ")}; +aux:${last}.get; out:2.set:1; -aux:${21 - last}.get; out:2.set:0)*`;
  expect(
    decideLooping(threadOf(loop(1)), threadOf(loop(20)), "sa", new Budget({ timeout: 20 })).verdict,
  ).toBe("different");
});

test("like registers in code that random replies never reach do not cost a factorial", () => {
  const indices = Array.from({ length: 16 }, (_, index) => index + 1);
  const rare = (order, last) =>
    [
      ...indices.map((i) => `-in:${i}.get; !`),
      ...indices.map((i) => `aux:${i}.set:0`),
      ...order.map((register, at) => `+in:${21 + at}.get; aux:${register}.set:1`),
      `${last}; (in:40.get; in:41.get)*`,
    ].join("; ");
  const first = rare(indices, "in:40.get; out:1.set:0; out:1.set:1");
  // Without that read the two are not equivalent loop by loop, so the search has to find the renaming.
  const verdicts = ["out:1.set:0; out:1.set:1", "out:1.set:1; out:1.set:0"].map((last) => {
    const second = rare(indices.toReversed(), last);
    return decideLooping(threadOf(first), threadOf(second), "sa", new Budget({ timeout: 30 })).verdict;
  });
  expect(verdicts).toEqual(["equivalent", "different"]);
});
