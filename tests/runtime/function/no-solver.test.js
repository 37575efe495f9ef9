import { expect, it, onTestFinished, vi } from "vitest";
import { Budget } from "../../../lang/limits/budget.js";
import { decideFunction } from "../../../runtime/equivalence/function.js";
import { only } from "./brute-force.js";
import { arithmetic, threadFrom } from "./programs.js";

vi.mock("z3-solver", () => ({ init: () => Promise.reject(new Error("no shared memory")) }));

function decideAdders(budget) {
  const [a, b] = ["ripple", "lookahead"].map((adder) => threadFrom(arithmetic(adder, 4)));
  return decideFunction(a, b, { inputs: 8, outputs: 5 }, budget, only("sweeping", "solver"));
}

it("is undecided, with the reason, where z3 cannot load", async () => {
  const result = await decideAdders(new Budget());
  expect(result).toMatchObject({ verdict: "undecided", reason: expect.stringContaining("cannot be loaded") });
});

it("does not try to load z3 when little time is left", async () => {
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => vi.useRealTimers());
  const result = await decideAdders(new Budget({ timeout: 1 }));
  expect(result).toMatchObject({
    verdict: "undecided",
    reason: "too little time is left to load the SAT solver",
  });
});
