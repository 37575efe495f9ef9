import { expect, it } from "vitest";
import { Budget } from "../../../lang/limits/budget.js";
import { readCircuit } from "../../../runtime/circuits/read.js";
import { decideFunction } from "../../../runtime/equivalence/function.js";
import { exportFunction } from "../../../runtime/function/export.js";
import { Random } from "../../support/random.js";
import { allBits, only, outcomeOf } from "./brute-force.js";
import { threadOfTable } from "./programs.js";

it("takes a netlist in place of a thread, on either side or both", async () => {
  const random = new Random(Number(process.env.SEED ?? 1));
  const shape = { inputs: 4, outputs: 2 };
  const verdicts = new Set();
  for (let round = 0; round < 150; round++) {
    const table = new Map(allBits(4).map((bits) => [bits, random.pick(allBits(2))]));
    const other = new Map(table).set(random.pick(allBits(4)), random.pick(["00", "01"]));
    const threads = [table, other].map((own) => threadOfTable(own, 4));
    const sides = await Promise.all(
      threads.map(async (thread) => {
        if (random.chance(0.3)) return thread;
        const { bytes } = await exportFunction(thread, shape, { format: "aiger" }, new Budget());
        return readCircuit({ path: "a.aig", bytes }, "aiger", new Budget());
      }),
    );
    const options = random.pick([{}, only("solver")]);
    const { verdict, counterexample } = await decideFunction(...sides, shape, new Budget(), options);
    const bits = allBits(4).find((input) => table.get(input) !== other.get(input));
    const [a, b] = threads.map((thread) => bits && outcomeOf(thread, bits, 2));
    expect([verdict, counterexample]).toEqual(
      bits ? ["different", { bits, a, b }] : ["equivalent", undefined],
    );
    verdicts.add(verdict);
  }
  expect(verdicts.size).toBe(2);
});
