import { describe, expect, it } from "vitest";
import { Budget, OutOfTime } from "../../../lang/limits/budget.js";
import { LimitError } from "../../../lang/limits/limits.js";
import { decideTrace, pruneRepeatedReads } from "../../../runtime/equivalence/trace.js";
import { FIRST_ACTION_NODE } from "../../../runtime/threads/thread.js";
import { Random } from "../../support/random.js";
import { threadOf } from "../../support/sequences.js";
import { caseLines } from "../../support/cases.js";
import { allBits, only } from "../function/brute-force.js";
import {
  abort,
  arithmetic,
  assign,
  block,
  branch,
  foci,
  randomThread,
  set,
  skip,
  threadFrom,
  when,
} from "../function/programs.js";

const SEED = Number(process.env.SEED ?? 1);

const label = (thread, node) =>
  node < FIRST_ACTION_NODE ? "DS"[node] : thread.alphabet.actionText(thread.actions[node]);
const replyOn = (bits, action) => bits[/^in:(\d+)/.exec(action)?.[1] - 1];

/** Numbers the terms of the tracking use of threads with the inputs `bits`. With none it numbers the threads. */
function tracked(threads, bits = "") {
  const terms = new Map();
  return threads.map((thread) => {
    const numbers = ["D", "S"];
    for (let node = FIRST_ACTION_NODE; node <= thread.root; node++) {
      const action = label(thread, node);
      const branches = [numbers[thread.onFalse[node]], numbers[thread.onTrue[node]]];
      const reply = replyOn(bits, action);
      const term = reply ? `${action}=${reply} ${branches[reply]}` : `${action} ${branches.join(" ")}`;
      if (!terms.has(term)) terms.set(term, terms.size);
      numbers.push(terms.get(term));
    }
    return numbers[thread.root];
  });
}

const areEqual = ([x, y]) => x === y;
const haveSameTraces = (a, b, inputs) => allBits(inputs).every((bits) => areEqual(tracked([a, b], bits)));
const haveSamePruning = (a, b) =>
  areEqual(tracked([a, b].map((thread) => pruneRepeatedReads(thread, new Budget()))));

/** A copy in which one branch leads to some other node. */
function rewired(thread, random) {
  const changed = FIRST_ACTION_NODE + random.below(thread.root - 1);
  return threadFrom((make) => {
    const copies = [0, 1];
    for (let node = FIRST_ACTION_NODE; node <= thread.root; node++) {
      const branches = [copies[thread.onTrue[node]], copies[thread.onFalse[node]]];
      if (node === changed) branches[random.below(2)] = random.pick(copies);
      copies.push(make(label(thread, node), ...branches));
    }
    return copies[thread.root];
  });
}

function expectParting(a, b, { bits, nodes }) {
  expect(label(a, nodes.a)).not.toBe(label(b, nodes.b));
  const reached = new Set([`${a.root} ${b.root}`]);
  for (const pair of reached) {
    const [p, q] = pair.split(" ").map(Number);
    if (p < FIRST_ACTION_NODE || label(a, p) !== label(b, q)) continue;
    if (replyOn(bits, label(a, p)) !== "0") reached.add(`${a.onTrue[p]} ${b.onTrue[q]}`);
    if (replyOn(bits, label(a, p)) !== "1") reached.add(`${a.onFalse[p]} ${b.onFalse[q]}`);
  }
  expect(reached).toContain(`${nodes.a} ${nodes.b}`);
}

it.each([
  ["every stage", {}, 1200],
  ["the solver", only("solver"), 200],
])("agrees with the definition on random threads, using %s", async (_, options, rounds) => {
  const random = new Random(SEED + rounds);
  const seen = new Set();
  for (let round = 0; round < rounds; round++) {
    const inputs = 1 + random.below(4);
    const a = randomThread(random, { inputs, aux: random.below(2), outputs: 1 });
    const b = rewired(random.chance(0.3) ? pruneRepeatedReads(a, new Budget()) : a, random);
    const same = haveSameTraces(a, b, inputs);
    const result = await decideTrace(a, b, new Budget(), options);
    expect(result.verdict).toBe(same ? "equivalent" : "different");
    expect(haveSamePruning(a, b)).toBe(same);
    if (!same) expectParting(a, b, result);
    if (!areEqual(tracked([a, b]))) seen.add(same);
  }
  expect(seen.size).toBe(2);
});

it("agrees with the recorded pairs", async () => {
  const lines = caseLines("pairs.jsonl");
  expect(lines).toHaveLength(1000);
  for (const pair of lines.map((line) => JSON.parse(line))) {
    const [a, b] = [threadOf(pair.a), threadOf(pair.b)];
    expect((await decideTrace(a, b, new Budget())).verdict).toBe(
      pair.verdicts.ct ? "equivalent" : "different",
    );
    expect(haveSamePruning(a, b)).toBe(pair.verdicts.ct);
  }
});

describe("a multiplier, whose pruning is exponential", () => {
  const multiplier = arithmetic("longProduct", 32);
  const around = (rare) => threadFrom(branch("in:1", block([multiplier, branch("in:1", skip, rare)])));
  const key = foci("in", 64).map((_, i) => Number(i % 3 === 0));
  const guarded = (rare) => threadFrom(block([multiplier, when(foci("in", 64), key, rare)]));

  it("is decided without being pruned", async () => {
    const budget = new Budget({ limits: { states: 100_000 } });
    expect((await decideTrace(around(skip), around(abort), budget)).verdict).toBe("equivalent");
    const [a, b] = [guarded(set("out:1", 0)), guarded(abort)];
    const result = await decideTrace(a, b, budget);
    expect(result.bits).toBe(key.join(""));
    expectParting(a, b, result);
    expect((await decideTrace(a, b, new Budget({ timeout: -1 }))).verdict).toBe("undecided");
  });

  it("stops pruning at the limit or the deadline", () => {
    const thread = threadFrom(multiplier);
    expect(() => pruneRepeatedReads(thread, new Budget({ limits: { states: 100_000 } }))).toThrow(LimitError);
    expect(() => pruneRepeatedReads(thread, new Budget({ timeout: 0.05 }))).toThrow(OutOfTime);
  });
});

describe("pruning", () => {
  it("returns the thread itself if no path reads an input twice", () => {
    const thread = threadFrom(branch("in:1", branch("in:2", abort), branch("in:2", set("out:1", 1))));
    expect(pruneRepeatedReads(thread, new Budget())).toBe(thread);
  });

  it("keeps the alphabet and the origins", () => {
    const thread = threadOf("-in:1.get; !; +in:1.get; !; out:1.set:1; !");
    const pruned = pruneRepeatedReads(thread, new Budget());
    expect(areEqual(tracked([pruned, threadOf("-in:1.get; !; in:1.get; !")]))).toBe(true);
    expect(pruned.alphabet).toBe(thread.alphabet);
    expect(pruned.origins.slice(FIRST_ACTION_NODE)).toEqual(thread.origins.slice(-2));
  });

  it("forgets an input that only the other arm reads again", () => {
    const inputs = foci("in", 3000, 2);
    const arm = (out) => block(inputs.map((focus) => assign(out, [focus, focus], (_, again) => again)));
    const thread = threadFrom(branch("in:1", arm("out:1"), arm("out:2")));
    const pruned = pruneRepeatedReads(thread, new Budget({ limits: { states: 200_000 } }));
    const reread = (out, focus, bit) => block([branch(focus, skip), set(out, bit)]);
    const prunedArm = (out) =>
      block(inputs.map((focus) => branch(focus, reread(out, focus, 1), reread(out, focus, 0))));
    const expected = threadFrom(branch("in:1", prunedArm("out:1"), prunedArm("out:2")));
    expect(areEqual(tracked([pruned, expected]))).toBe(true);
  });

  it("remembers thousands of inputs at once", () => {
    const inputs = foci("in", 3000);
    const ones = inputs.map(() => 1);
    const twice = threadFrom(when(inputs, ones, when(inputs, ones, abort)));
    const expected = threadFrom(
      when(inputs, ones, block([...inputs.map((focus) => branch(focus, skip)), abort])),
    );
    const pruned = pruneRepeatedReads(twice, new Budget({ limits: { states: 200_000 } }));
    expect(areEqual(tracked([pruned, expected]))).toBe(true);
  });
});
