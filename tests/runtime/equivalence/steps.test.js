import { describe, expect, test } from "vitest";
import { Budget } from "../../../lang/limits/budget.js";
import { AUX, GET, methodOf, symbolOf } from "../../../runtime/alphabet.js";
import { exchangeOf, NO_IMAGE, sameNames, targetOf } from "../../../runtime/equivalence/renaming.js";
import { decideSteps } from "../../../runtime/equivalence/steps/decide.js";
import { miterOf } from "../../../runtime/equivalence/steps/miter.js";
import { stepsFingerprint } from "../../../runtime/equivalence/steps/runs.js";
import { BlockStore } from "../../../runtime/equivalence/transposition/store.js";
import { usedRegisters } from "../../../runtime/threads/registers.js";
import { follow, INACTION } from "../../../runtime/threads/thread.js";
import { treeOf } from "../../oracle/literal.js";
import { PathOracle } from "../../oracle/paths.js";
import { perturbed, randomStatements } from "../../support/near-pairs.js";
import { Random, SEED } from "../../support/random.js";
import { threadOf } from "../../support/sequences.js";
import { range, SHAPES } from "../../support/shapes.js";
import {
  assign,
  branch,
  copy,
  interleaved,
  renamed,
  set,
  shuffled,
  textOf,
} from "../../support/statements.js";
import { caseLines } from "../../support/cases.js";

/** As if ≅sa had failed, so that the search itself is tested. */
const ALONE = { structural: { verdict: "different" } };
const ROUNDS = Number(process.env.ROUNDS ?? 300);
const verdictFor = (holds) => (holds ? "equivalent" : "different");

function mappingOf(a, b, renaming) {
  const matched = usedRegisters(a).filter(
    (symbol) => a.alphabet.kinds[symbol] === AUX && renaming[symbol] !== NO_IMAGE,
  );
  return new Map(
    Array.from(matched, (symbol) => [
      a.alphabet.focusText(symbol),
      { to: b.alphabet.focusText(targetOf(renaming[symbol])), exchanged: exchangeOf(renaming[symbol]) },
    ]),
  );
}

/** Holds both orders to the oracle, with their witnesses and fingerprints. Gives the verdict. */
async function checked(texts) {
  const context = texts.join("\n\n");
  const threads = texts.map(threadOf);
  let holds;
  for (const [a, b] of [threads, threads.toReversed()]) {
    const oracle = new PathOracle(treeOf(a), treeOf(b), { possibleOnly: true });
    holds ??= oracle.acceptsSomeMapping();
    const result = await decideSteps(a, b, new Budget(), ALONE);
    expect(result.verdict, context).toBe(verdictFor(holds));
    if (holds) expect(oracle.accepts(mappingOf(a, b, result.renaming)), context).toBe(true);
  }
  const [own, other] = threads.map((thread) => stepsFingerprint(thread, new Budget()));
  if (holds) expect(own, context).toBe(other);
  return holds;
}

test("the independently computed pairs, which the oracle agrees with", async () => {
  const lines = caseLines("steps.jsonl");
  expect(lines).toHaveLength(400);
  for (const line of lines) {
    const { a, b, verdicts } = JSON.parse(line);
    expect(await checked([a, b]), line).toBe(verdicts.steps);
    expect((await decideSteps(threadOf(a), threadOf(b), new Budget())).verdict).toBe(
      verdictFor(verdicts.steps),
    );
  }
});

describe("random programs agree with the oracle", () => {
  const FOCI = ["aux:1", "in:1", "aux:2", "in:2", "out:1", "aux:3", "in:3", "out:2"];
  const INITIALISED = range(3, (index) => copy(`aux:${index + 1}`, `in:${index + 1}`));

  /** Replaces one arm by something else, which matters only if some run takes it. */
  function withOtherArm(statements, random, foci) {
    const index = random.below(statements.length);
    const statement = statements[index];
    if (typeof statement !== "object") return statements;
    const arm = random.pick(["yes", "no"]);
    const changed = random.chance(0.5)
      ? withOtherArm(statement[arm], random, foci)
      : randomStatements(random, foci, { left: 2 }, 2);
    return statements.with(index, { ...statement, [arm]: changed });
  }

  /** Random inputs do not pass this, so only the miter sees what is behind it. */
  const rarely = (statements) =>
    range(14).reduce(
      (body, bit) => [branch(`in:${bit + 10}`, ...(bit % 2 ? [body] : [[], body]))],
      statements,
    );

  test.each([
    ["that may read unwritten registers", (statements) => statements],
    ["that write first", (statements) => [...INITIALISED, ...statements]],
    ["behind a rare condition", (statements) => [INITIALISED[0], ...rarely(statements), set("out:1", 0)]],
  ])("%s", async (_, framed) => {
    const random = new Random(SEED);
    const tally = { true: 0, false: 0 };
    for (let round = 0; round < ROUNDS; round++) {
      const foci = FOCI.slice(0, 3 + random.below(6));
      const one = randomStatements(random, foci, { left: 10 }, 6);
      let other = one;
      for (let edits = 1 + random.below(2); edits > 0; edits--)
        other = random.chance(0.7) ? perturbed(other, random) : withOtherArm(other, random, foci);
      const programs = [framed(one), renamed(framed(interleaved(other, random, 0.3)), random)];
      tally[await checked(programs.map(textOf))]++;
    }
    expect(Math.min(tally.true, tally.false)).toBeGreaterThan(ROUNDS / 6);
  });
});

test("a miter parts wherever the runs differ, and with a large allowance nowhere else", () => {
  const random = new Random(SEED);
  const foci = ["in:1", "in:2", "in:3", "in:4", "aux:1", "aux:2", "aux:3", "out:1", "out:2"];
  /** The ending and the words of the run in which each focus starts with its bit of `bits`. */
  function runOf(thread, bits) {
    const contents = foci.map((_, at) => (bits >> at) & 1);
    const words = foci.map(() => "");
    const leaf = follow(thread, (node) => {
      // The one symbol that has no focus stands for inaction.
      const symbol = symbolOf(thread.actions[node]);
      const at =
        symbol < thread.alphabet.size ? foci.indexOf(thread.alphabet.focusText(symbol)) : foci.length;
      const method = methodOf(thread.actions[node]);
      words[at] += method;
      return (method === GET ? contents[at] : (contents[at] = method)) === 1;
    });
    return { leaf, text: `${leaf} ${words.join()}` };
  }
  const tally = { true: 0, false: 0 };
  for (let round = 0; round < ROUNDS; round++) {
    const small = () => randomStatements(random, foci, { left: 1 + random.below(8) }, 1);
    const one = [
      ...range(4 + random.below(20), small).flat(),
      ...foci.slice(0, 7).map((focus) => copy("out:1", focus)),
    ];
    let other = [...one, set("out:2", 0)];
    for (let edits = 1 + random.below(4); edits > 0; edits--)
      other = shuffled(perturbed(other, random), random);
    const texts = [[...one, set("out:2", 0)], other].map((list) => textOf(interleaved(list, random, 0.2)));
    const [a, b] = texts.map(threadOf);
    const differs = range(128, (bits) => runOf(a, bits).text !== runOf(b, bits).text);
    for (const reads of [0, 2, Infinity]) {
      const store = new BlockStore(b.alphabet, a.root + b.root, new Budget());
      const roots = [store.load(a, sameNames(a, b), 1), store.load(b, undefined, -1)];
      store.measure();
      const miter = miterOf(store, roots, { reads, moves: 100 * reads, passes: 8 }, new Budget());
      const parts = range(128, (bits) => runOf(miter, bits).leaf === INACTION);
      expect(parts, texts.join("\n\n")).toEqual(
        reads === Infinity ? differs : parts.map((own, bits) => own || differs[bits]),
      );
    }
    tally[differs.includes(true)]++;
  }
  expect(Math.min(tally.true, tally.false)).toBeGreaterThan(ROUNDS / 10);
});

test("each input can be matched alone, but no one renaming fits all", async () => {
  const program = (second) => [
    set("aux:1", 0),
    set("aux:2", 0),
    branch("in:1", [set("aux:1", 0)], [set(second, 0)]),
  ];
  expect(await checked([program("aux:1"), program("aux:2")].map(textOf))).toBe(false);
});

test("many unwritten registers need no search where the results differ", async () => {
  const garbage = range(40, (index) => copy(`aux:${index + 100}`, `aux:${index + 1}`));
  const [a, b] = [(x, y) => x & y, (x, y) => x | y].map((operator) =>
    threadOf(textOf([...garbage, assign("out:1", ["in:1", "in:2"], operator)])),
  );
  expect((await decideSteps(a, b, new Budget(), ALONE)).verdict).toBe("different");
});

test("nor do ten of them where only the values that they give differ", async () => {
  const [a, b] = [(x, y) => x & y, (x, y) => x ^ y].map((operator) =>
    threadOf(textOf(range(5, (at) => assign(`out:${at + 1}`, [`aux:${at + 1}`, `aux:${at + 6}`], operator)))),
  );
  expect((await decideSteps(a, b, new Budget({ timeout: 60 }), ALONE)).verdict).toBe("different");
});

test("a search for partners that is cut short is undecided", async () => {
  const { make, large } = SHAPES.find(({ name }) => name === "one cycle or two");
  const { original, miss } = make(large, new Random(SEED));
  const [a, b] = [original, miss].map((program) => threadOf(textOf(program)));
  expect((await decideSteps(a, b, new Budget(), { ...ALONE, mostTrials: 50 })).verdict).toBe("undecided");
});

test("with one run, registers that have equal words may be paired anyhow", async () => {
  const size = 500;
  const rotation = (by) =>
    threadOf(
      textOf([
        ...range(size, (at) => set(`aux:${at + 1}`, 0)),
        ...range(size, (at) => copy(`aux:${size + at + 1}`, `aux:${at + 1}`)),
        ...range(size, (at) => copy(`aux:${((at + by) % size) + 1}`, `aux:${size + at + 1}`)),
      ]),
    );
  const budget = new Budget({ limits: { states: 20_000 } });
  expect((await decideSteps(rotation(1), rotation(2), budget, ALONE)).verdict).toBe("equivalent");
});

test("is undecided when time is up", async () => {
  const readers = [copy("out:1", "in:1"), copy("out:2", "in:1")];
  const [a, b] = [readers, readers.toReversed()].map((statements) => threadOf(textOf(statements)));
  expect((await decideSteps(a, b, new Budget({ timeout: -1 }))).verdict).toBe("undecided");
});
