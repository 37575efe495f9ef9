// Running, unrolling and hiding on infinite threads, against the direct interpreter.

import { expect, test } from "vitest";
import { Budget } from "../../lang/limits/budget.js";
import { compareBehaviour } from "../../runtime/equivalence/behavioural.js";
import { counterFoci } from "../../runtime/loops/counter.js";
import { sequenceOfLoops } from "../../runtime/loops/sequence.js";
import { unroll } from "../../runtime/loops/unroll.js";
import { readPga } from "../../runtime/pga/read.js";
import { runSequence, runThread } from "../../runtime/services/run.js";
import { extract } from "../../runtime/threads/extract.js";
import { machineText, resultOf } from "../oracle/loops.js";
import { randomMachine } from "../support/machines.js";
import { Random, SEED } from "../support/random.js";

const READ = ["in:1", "in:2", "aux:1", "aux:2", "aux:3"];
const budget = new Budget();
const sequenceIn = (name, text) => readPga({ path: "", text }, budget, name).sequence;
const threadIn = (name, text) => extract(sequenceIn(name, text), budget);

test("runs and unrollings give what the interpreter does, from every initial state", async () => {
  const random = new Random(SEED);
  const outcomes = new Set();
  for (let round = 0; round < 200; round++) {
    const machine = randomMachine(random, [...READ, "out:1", "out:2"], 3 + random.below(10));
    const text = machineText(machine);
    const sequence = sequenceIn("pgld", text);
    const thread = extract(sequence, budget);
    if (thread.finite) continue;
    expect(
      compareBehaviour(extract(sequenceOfLoops(thread, budget), budget), thread, budget).equivalent,
    ).toBe(true);
    const unrolled = await unroll(thread, budget);
    expect(unrolled.finite, text).toBe(true);
    for (let bits = 0; bits < 2 ** READ.length; bits++) {
      const contents = Object.fromEntries(READ.map((name, index) => [name, (bits >> index) & 1]));
      const aux = (symbol) => contents[thread.alphabet.focusText(symbol)];
      const options = { inputs: [contents["in:1"], contents["in:2"]], outputCount: 2, aux };
      const seen = ({ outcome, endless, outputs }) => ({
        outcome: endless ? "endless" : outcome,
        ones:
          outcome === "terminated" ? ["out:1", "out:2"].filter((_, index) => outputs[index]).join() : null,
      });
      const expected = resultOf(machine, contents);
      outcomes.add(expected.outcome);
      const runs = [runSequence(sequence, options, budget), runThread(thread, options, budget)].map(seen);
      expect([...runs, seen(runThread(unrolled, options, budget)).ones], text).toEqual([
        expected,
        expected,
        expected.ones,
      ]);
    }
  }
  expect(outcomes.size).toBe(3);
});

/** PGLEcw that adds 1 to these registers, the lowest first, and goes to L0 if that overflows. */
const increment = ([lowest, ...rest], overflow = "##L0") =>
  lowest === undefined
    ? overflow
    : `+${lowest}.get{; ${lowest}.set:0; ${increment(rest, overflow)}; }{; ${lowest}.set:1; }`;
const registers = (from, count) => Array.from({ length: count }, (_, index) => `aux:${from + index}`);
const cleared = (names) => names.map((name) => `${name}.set:0`).join("; ");

test("a run stops soon after a state repeats, and at the limit if none does", () => {
  const counting = (bits) => sequenceIn("pglecw", `L0; {*; ${increment(registers(1, bits))}; *}`);
  const options = { inputs: [], outputCount: 0 };
  const { steps, endless } = runSequence(counting(8), options, budget);
  expect(endless.period).toBe(2 * (2 ** 9 - 2));
  expect(steps).toBeLessThan(4 * endless.period);
  expect(() => runSequence(counting(40), options, new Budget({ limits: { steps: 10_000 } }))).toThrow(
    "limit",
  );
});

const DATA = "+in:1.get{; +aux:9.get{; aux:9.set:0; }{; aux:9.set:1; }; }; +aux:8.get{; out:1.set:1; }";

test.each([
  [
    "one counter",
    `${cleared(registers(1, 9))}; {*; ${DATA}; ${increment(registers(1, 3))}; *}; L0`,
    registers(1, 3),
  ],
  [
    "an early exit on data",
    `${cleared(registers(1, 9))}; {*; ${DATA}; +aux:9.get; ##L0; ${increment(registers(1, 3))}; *}; L0`,
    registers(1, 3),
  ],
  [
    "nested counters",
    `${cleared(registers(1, 9))}; {*; {*; ${DATA}; ${increment(registers(3, 2), "##L1")}; *}; L1; ${increment(registers(1, 2))}; *}; L0`,
    registers(1, 4),
  ],
  ["a counter that starts unwritten", `{*; ${increment(registers(1, 2))}; *}; L0`, undefined],
  ["a loop on data", "+in:1.get{; aux:1.set:1; }{; aux:1.set:0; }; +aux:1.get{*; out:1.set:1; *}", undefined],
])("the counter is found: %s", (_, text, foci) => {
  expect(counterFoci(threadIn("pglecw", text), budget)).toEqual(foci);
});

test("a loop on 48 bits of data unrolls, though it never ends on 0", async () => {
  const word = registers(1, 48);
  const copy = (from, to) => `+${from}.get{; ${to}.set:1; }{; ${to}.set:0; }`;
  const load = word.map((name, index) => copy(`in:${index + 1}`, name));
  const shift = word.slice(1).map((name, index) => copy(name, word[index]));
  const thread = threadIn(
    "pglecw",
    [...load, "-aux:1.get{*", ...shift, "aux:48.set:0", "*}", copy("aux:2", "out:1")].join("; "),
  );
  const unrolled = await unroll(thread, budget);
  const resultOn = (ones) => {
    const { outcome, outputs } = runThread(
      unrolled,
      { inputs: word.map((_, index) => Number(ones.includes(index))), outputCount: 1 },
      budget,
    );
    return outcome === "terminated" ? outputs[0] : null;
  };
  expect([[], [47], [46, 47]].map(resultOn)).toEqual([null, 0, 1]);
  expect((await unroll(thread, new Budget({ limits: { states: 2000 } }))).cause.limit).toBe("states");
});

test("a counter too wide to hide does not keep a short loop from unrolling", async () => {
  const count = registers(1, 32);
  const thread = threadIn(
    "pglecw",
    `${cleared([...count, "aux:40"])}; +in:1.get{; aux:40.set:1; }; ` +
      `+aux:40.get{*; aux:40.set:0; ${increment(count, "##L1")}; L1; *}; +aux:1.get{; out:1.set:1; }`,
  );
  const unrolled = await unroll(thread, new Budget({ limits: { states: 20_000 } }));
  const resultOn = (bit) => runThread(unrolled, { inputs: [bit], outputCount: 1 }, budget).outputs[0];
  expect([0, 1].map(resultOn)).toEqual([0, 1]);
});

test("a state that repeats has the same outputs too", () => {
  const run = runSequence(sequenceIn("pga", "(out:1.set:1)*"), { inputs: [], outputCount: 1 }, budget);
  expect(run).toMatchObject({ steps: 2, endless: { period: 1 } });
});
