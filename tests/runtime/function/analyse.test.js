import { expect, it } from "vitest";
import { Budget } from "../../../lang/limits/budget.js";
import { analyseFunction } from "../../../runtime/function/analyse.js";
import { Random } from "../../support/random.js";
import { threadOf } from "../../support/sequences.js";
import { only, outcomeOf, tableOf } from "./brute-force.js";
import { randomThread } from "./programs.js";

it.each([
  ["every stage", {}, 600],
  ["diagrams", only("diagrams"), 200],
  ["the solver", only("solver"), 100],
])("agrees with brute force, using %s", async (_, options, rounds) => {
  const random = new Random(Number(process.env.SEED ?? 1) + rounds);
  const seen = new Set();
  for (let round = 0; round < rounds; round++) {
    const shape = { inputs: 1 + random.below(3), aux: random.below(4), outputs: 1 + random.below(2) };
    const thread = randomThread(random, shape);
    const { table, isFunction, isTotal } = tableOf(thread, shape);
    const { computes, total } = await analyseFunction(thread, shape, new Budget(), options);
    expect(computes.answer).toBe(isFunction ? "yes" : "no");
    expect(total?.answer).toBe(isFunction ? (isTotal ? "yes" : "no") : undefined);
    seen.add(total?.answer);
    if (total?.answer === "no") expect([...table]).toContainEqual([total.witness.bits, undefined]);
    if (isFunction) continue;
    const { bits, auxOnes, fromZeros, fromOnes } = computes.witness;
    expect(fromZeros).toEqual(outcomeOf(thread, bits, shape.outputs));
    expect(fromOnes).toEqual(outcomeOf(thread, bits, shape.outputs, auxOnes));
    expect(fromOnes).not.toEqual(fromZeros);
  }
  expect(seen.size).toBe(3);
});

it("says that a thread without outputs computes the total function", async () => {
  const analysis = await analyseFunction(threadOf("#0"), { inputs: 0, outputs: 0 }, new Budget());
  expect(analysis).toEqual({ computes: { answer: "yes" }, total: { answer: "yes" } });
});

it("answers unknown when there is no time", async () => {
  const analysis = await analyseFunction(
    threadOf("!"),
    { inputs: 0, outputs: 1 },
    new Budget({ timeout: -1 }),
  );
  expect([analysis.computes.answer, analysis.total.answer]).toEqual(["unknown", "unknown"]);
});
