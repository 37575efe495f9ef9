import { expect, it, vi } from "vitest";
import { Budget } from "../../../lang/diagnostics/budget.js";
import { decideFunction } from "../../../runtime/function/decide.js";
import { only } from "./brute-force.js";
import { arithmetic, threadFrom } from "./programs.js";

vi.mock("z3-solver", () => ({ init: () => Promise.reject(new Error("no shared memory")) }));

it("is undecided, with the reason, where z3 cannot load", async () => {
  const [a, b] = ["ripple", "lookahead"].map((adder) => threadFrom(arithmetic(adder, 4)));
  const result = await decideFunction(
    a,
    b,
    { inputs: 8, outputs: 5 },
    new Budget(),
    only("sweeping", "solver"),
  );
  expect(result).toEqual({ verdict: "undecided", reason: expect.stringContaining("cannot be loaded") });
});
