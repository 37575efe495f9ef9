import { afterEach, describe, expect, it, vi } from "vitest";
import { Budget } from "../../../lang/limits/budget.js";
import { LimitError } from "../../../lang/limits/limits.js";
import { decideFunction } from "../../../runtime/equivalence/function.js";
import { Random } from "../../support/random.js";
import { threadOf } from "../../support/sequences.js";
import { only, outcomeOf, resultOf, tableOf } from "./brute-force.js";
import {
  Gates,
  abort,
  arithmetic,
  assign,
  block,
  branch,
  foci,
  halt,
  randomThread,
  set,
  threadFrom,
  threadOfTable,
  when,
} from "./programs.js";

const SEED = Number(process.env.SEED ?? 1);
const NO_SOLVER = { skip: ["solver"] };

function decide(a, b, inputs, outputs, options, budget = new Budget()) {
  const [x, y] = [a, b].map((program) =>
    typeof program === "string" ? threadOf(program) : threadFrom(program),
  );
  return decideFunction(x, y, { inputs, outputs }, budget, options);
}

function expectEvidence({ counterexample, noFunction }, threads, { outputs }) {
  const { bits } = counterexample;
  expect(counterexample).toEqual({
    bits,
    a: outcomeOf(threads.a, bits, outputs),
    b: outcomeOf(threads.b, bits, outputs),
  });
  if (noFunction) {
    expect(noFunction.bits).toBe(bits);
    expect(noFunction.fromZeros).toEqual(counterexample[noFunction.side]);
    expect(noFunction.fromOnes).toEqual(
      outcomeOf(threads[noFunction.side], bits, outputs, noFunction.auxOnes),
    );
    expect(noFunction.fromOnes).not.toEqual(noFunction.fromZeros);
    return;
  }
  expect(counterexample.a).not.toEqual(counterexample.b);
  for (const { index } of bits.matchAll(/1/g)) {
    const fewer = `${bits.slice(0, index)}0${bits.slice(index + 1)}`;
    expect(resultOf(threads.a, fewer, outputs)).toBe(resultOf(threads.b, fewer, outputs));
  }
}

describe("against brute force", () => {
  it.each([
    ["enumeration", only("enumeration"), 1200, true],
    ["diagrams", only("diagrams"), 400, true],
    ["solver", only("solver"), 120, true],
    ["sweeping", only("sweeping", "solver"), 120, true],
    ["windows", only("windows"), 400, false],
    ["simulation", only("simulation"), 200, false],
  ])("agrees when %s decides", async (stage, options, rounds, isComplete) => {
    const random = new Random(SEED + rounds + stage.length);
    const decided = new Set();
    for (let round = 0; round < rounds; round++) {
      const shape = { inputs: 1 + random.below(5), aux: random.below(4), outputs: 1 + random.below(3) };
      const a = randomThread(random, shape);
      const { table, isFunction } = tableOf(a, shape);
      const isChanged = random.chance(0.3);
      const input = random.pick([...table.keys()]);
      const zeros = "0".repeat(shape.outputs);
      if (isChanged) table.set(input, table.get(input) === zeros ? undefined : zeros);
      const b = threadOfTable(table, shape.inputs);
      const threads = random.chance(0.5) ? { a, b } : { a: b, b: a };
      const result = await decideFunction(threads.a, threads.b, shape, new Budget(), options);
      if (result.verdict === "undecided" && !isComplete) continue;
      expect(result.verdict).toBe(isFunction && !isChanged ? "equivalent" : "different");
      if (result.verdict === "different") expectEvidence(result, threads, shape);
      if (result.by === stage) decided.add(result.noFunction ? "no function" : result.verdict);
    }
    const proves = stage === "simulation" ? [] : ["equivalent"];
    expect(decided).toEqual(new Set([...proves, "different", "no function"]));
  });

  it("gives the mirrored answer for swapped arguments", async () => {
    const random = new Random(SEED);
    const shape = { inputs: 4, aux: 0, outputs: 2 };
    for (let round = 0; round < 100; round++) {
      const [a, b] = [randomThread(random, shape), randomThread(random, shape)];
      const { counterexample: forth, ...verdict } = await decideFunction(a, b, shape, new Budget());
      const back = await decideFunction(b, a, shape, new Budget());
      expect(back).toEqual({ ...verdict, counterexample: forth && { ...forth, a: forth.b, b: forth.a } });
    }
  });
});

describe("the paper's definition", () => {
  it("starts outputs at 0, and ignores them on inaction", async () => {
    expect((await decide("!", "out:1.set:0; !", 0, 1)).verdict).toBe("equivalent");
    expect((await decide("out:1.set:1; #0", "#0", 0, 1)).verdict).toBe("equivalent");
    expect((await decide("+in:2.get; #0; !", "!", 3, 1)).counterexample).toEqual({
      bits: "010",
      a: { outcome: "inaction" },
      b: { outcome: "terminated", bits: "0" },
    });
  });

  it("cannot tell termination from inaction without outputs", async () => {
    expect(await decide("+aux:1.get; !; #0", "#0", 0, 0)).toEqual({
      verdict: "equivalent",
      by: "no outputs",
    });
  });

  it("does not equate a thread that computes no function even with itself", async () => {
    const text = "-in:1.get; !; +aux:7.get; out:1.set:1; !";
    expect((await decide(text, text, 1, 1)).noFunction).toEqual({
      side: "a",
      bits: "1",
      auxOnes: ["aux:7"],
      fromZeros: { outcome: "terminated", bits: "0" },
      fromOnes: { outcome: "terminated", bits: "1" },
    });
  });

  it("allows reading unwritten registers that do not matter", async () => {
    const twice = assign("aux:1", ["aux:1", "in:1"], (x, y) => x ^ y);
    const program = block([
      assign("aux:2", ["aux:1"], (x) => x),
      twice,
      assign("out:1", ["aux:1", "aux:2"], (x, y) => x ^ y),
    ]);
    expect((await decide(program, "+in:1.get; out:1.set:1; !", 1, 1)).verdict).toBe("equivalent");
  });

  it("handles huge register numbers, until their bits must be listed", async () => {
    const [far, inputs] = ["+in:4294967297.get; out:1.set:1; !", 4294967297];
    expect((await decide(far, `aux:1.set:0; ${far}`, inputs, 1)).verdict).toBe("equivalent");
    await expect(decide(far, "+in:1.get; out:1.set:1; !", inputs, 1)).rejects.toThrow(LimitError);
  });
});

describe("real sizes", () => {
  it.each([6, 10])("proves Karatsuba's method at %i bits without the solver", async (width) => {
    const result = await decide(
      arithmetic("karatsuba", width),
      arithmetic("longProduct", width),
      2 * width,
      2 * width,
      NO_SOLVER,
    );
    expect(result).toEqual({ verdict: "equivalent", by: "enumeration" });
  });

  it.each([
    [256, NO_SOLVER],
    [32, only("sweeping", "solver")],
  ])("proves a %i-bit lookahead adder", async (width, options) => {
    const result = await decide(
      arithmetic("ripple", width),
      arithmetic("lookahead", width),
      2 * width,
      width + 1,
      options,
    );
    expect(result.verdict).toBe("equivalent");
  });

  it("merges two builds of an adder deep inside a hash function", async () => {
    const [a, b] = ["ripple", "lookahead"].map((adder) => arithmetic("scramble", 32, adder, 20));
    expect(await decide(a, b, 64, 32, only("windows"))).toEqual({ verdict: "equivalent", by: "windows" });
  });

  it.each([["simulation"], ["diagrams"], ["solver"], ["sweeping", "solver"]])(
    "finds a difference behind a 256-bit comparison by %s",
    async (...stages) => {
      const random = new Random(SEED);
      const key = Array.from({ length: 256 }, () => random.below(2));
      const adder = arithmetic("ripple", 128);
      const trapped = block([adder, when(foci("in", 256), key, abort)]);
      const result = await decide(adder, trapped, 256, 129, only(...stages));
      expect(result).toMatchObject({
        by: stages[0],
        counterexample: { bits: key.join(""), b: { outcome: "inaction" } },
      });
    },
  );

  it("aims at a comparison of two numbers that guards a change to a hash", async () => {
    const gates = new Gates();
    const [xs, ys] = [foci("in", 64), foci("in", 64, 65)];
    const hash = gates.writing(gates.scramble(xs, ys, "ripple", 12));
    const differences = xs.map((x, i) => gates.xor(x, ys.at(i - 5)));
    const trap = when(
      differences,
      xs.map((_, i) => i % 3 === 0),
      set("out:9", 1),
    );
    const result = await decide(hash, block([gates.writing([]), hash, trap]), 128, 64, only("simulation"));
    expect(result).toMatchObject({ verdict: "different", by: "simulation" });
  });

  it("shares the gates of both arms of a test, whichever comes first", async () => {
    const registers = foci("aux", 24, 100_000);
    const inPlace = (operation) => {
      const gates = new Gates();
      const results = gates[operation](registers.slice(0, 12), registers.slice(12));
      return block([
        ...gates.statements,
        ...registers.map((focus, i) => assign(focus, [results[i]], (x) => x)),
      ]);
    };
    const around = (test) =>
      block([
        ...registers.map((focus, i) => assign(focus, [`in:${i + 1}`], (x) => x)),
        test,
        ...registers.map((focus, i) => assign(`out:${i + 1}`, [focus], (x) => x)),
      ]);
    const [long, fast] = [inPlace("longProduct"), inPlace("karatsuba")];
    const negated = block([assign("aux:99999", ["in:25"], (x) => 1 - x), branch("aux:99999", fast, long)]);
    const result = await decide(around(branch("in:25", long, fast)), around(negated), 25, 24, only());
    expect(result).toEqual({ verdict: "equivalent", by: "structure" });
  });

  it("takes 20,000 early halts in a circuit of near-linear size", async () => {
    const count = 20_000;
    const steps = (last) =>
      block([
        ...foci("in", count).flatMap((focus, i) => [branch(focus, halt), set(`out:${i + 1}`, 1)]),
        last,
      ]);
    const budget = new Budget({ limits: { states: 40 * count } });
    const result = await decide(steps(halt), steps(set("aux:1", 1)), count, count, only(), budget);
    expect(result.verdict).toBe("equivalent");
  });

  it("follows a carry that is kept in the control flow", async () => {
    const width = 64;
    const inControl = (make, next) => {
      let after = [0, 1].map((carry) => set(`out:${width + 1}`, carry)(make, next));
      for (let i = width; i >= 1; i--) {
        const rest = after;
        const total = (sum) => () =>
          block([set("aux:1", sum & 1), assign(`out:${i}`, ["aux:1"], (x) => x)])(make, rest[sum >> 1]);
        const addY = (sum) => branch(`in:${width + i}`, total(sum + 1), total(sum));
        after = [0, 1].map((carry) => branch(`in:${i}`, addY(carry + 1), addY(carry))(make, next));
      }
      return after[0];
    };
    const result = await decide(inControl, arithmetic("ripple", width), 2 * width, width + 1, NO_SOLVER);
    expect(result.verdict).toBe("equivalent");
  });
});

describe("giving up", () => {
  const hard = [arithmetic("karatsuba", 24), arithmetic("longProduct", 24), 48, 48];
  afterEach(() => vi.useRealTimers());

  it.each([
    ["turning a thread into a circuit", {}],
    ["trying random inputs", {}],
    ["merging equal gates", {}],
    ["building decision diagrams", only("diagrams")],
    ["running the SAT solver", only("solver")],
  ])("is undecided when the time runs out while %s", async (phase, options) => {
    // The clock stands still, until it jumps past the deadline in the midst of that phase.
    vi.useFakeTimers({ toFake: ["Date"] });
    let reports = 0;
    const onProgress = (present) =>
      present === phase && ++reports === 2 && vi.setSystemTime(Date.now() + 61_000);
    const result = await decide(...hard, options, new Budget({ timeout: 60, onProgress }));
    expect(result).toMatchObject({ verdict: "undecided", cause: { name: "OutOfTime", phase } });
    expect(reports).toBe(2);
  });

  it("is undecided when the stages that it may use do not suffice", async () => {
    const result = await decide(...hard, only("simulation", "windows"));
    expect(result).toMatchObject({ verdict: "undecided", cause: { name: "SolverFailure" } });
  });

  it("is undecided when the circuit passes the limit on states", async () => {
    const result = await decide(...hard, {}, new Budget({ limits: { states: 100 } }));
    expect(result).toMatchObject({ verdict: "undecided", cause: { limit: "states" } });
  });
});
