// Expanding only the path of one input gives the run that the whole sequence has.

import { expect, test } from "vitest";
import { flatten } from "../../../compiler/flat/flatten.js";
import { actionName } from "../../../compiler/wording/names.js";
import { Budget } from "../../../lang/limits/budget.js";
import { bitCount } from "../../../runtime/pga/header.js";
import { runSequence } from "../../../runtime/services/run.js";
import { irOf } from "../../support/compiling.js";
import { programSeeds, randomProgram } from "../../support/programs.js";
import { Random } from "../../support/random.js";
import { randomWordProgram } from "../words/programs.js";

function runOf(code, inputs) {
  const trace = [];
  const onStep = (action, reply, origin) =>
    trace.push(
      `${actionName(code, code.sequence.alphabet, action)} ${reply} ${code.placeOf(origin).span.start}`,
    );
  const outputCount = bitCount(code.header.ports.outputs);
  const { outcome, outputs, steps } = runSequence(
    code.sequence,
    { inputs, outputCount, onStep },
    new Budget(),
  );
  return { outcome, outputs: [...outputs].join(""), steps, trace: trace.join("\n") };
}

test.each([
  ["bits", (seed) => randomProgram(seed, { cutsStack: seed % 4 === 0 })],
  ["words", (seed) => randomWordProgram(seed).text],
])("random programs on %s have the same outputs, steps and named trace", (_, make) => {
  for (const seed of programSeeds(25)) {
    const [ir, random] = [irOf(make(seed)), new Random(seed)];
    const whole = flatten(ir, new Budget());
    for (let round = 0; round < 3; round++) {
      const inputs = Uint8Array.from({ length: ir.firstOutputAddress }, () => random.below(2));
      expect(runOf(flatten(ir, new Budget(), inputs), inputs), `seed ${seed}`).toEqual(runOf(whole, inputs));
    }
  }
});

test.each([
  [
    "recursion with 2^60 paths",
    "proc f(x: bits, n: nat) { var t = 1; if n < 60 { if x[n] { f(x, n + 1); } else { f(x, n + 1); } } } f(a, 0); z = 1;",
  ],
  ["a look-up with 2^40 cases", "var memory[1 << 40]; memory[a[0..40]] = 1; z = memory[a[1..41]];"],
  ["a loop with a limit of 2^50", "var n = a[0..4]; while n != 0 limit 1 << 50 { n -= 1; } z = 1;"],
])("%s costs only its one path", (_, body) => {
  const inputs = new Uint8Array(60).fill(1);
  const code = flatten(
    irOf(`input a[60]; output z; ${body}`),
    new Budget({ limits: { steps: 100_000 } }),
    inputs,
  );
  expect(runOf(code, inputs)).toMatchObject({ outcome: "terminated", outputs: "1" });
});
