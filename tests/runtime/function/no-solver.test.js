import { expect, it, vi } from "vitest";
import { Budget } from "../../../lang/limits/budget.js";
import { decideFunction } from "../../../runtime/equivalence/function.js";
import { only } from "./brute-force.js";
import { arithmetic, threadFrom } from "./programs.js";

const solver = vi.hoisted(() => ({ createModule: vi.fn(), Cadical: vi.fn() }));
vi.mock("cadical-wasm", () => solver);

async function causeOfUndecided() {
  const [a, b] = ["ripple", "lookahead"].map((adder) => threadFrom(arithmetic(adder, 4)));
  const { verdict, cause } = await decideFunction(
    a,
    b,
    { inputs: 8, outputs: 5 },
    new Budget(),
    only("solver"),
  );
  expect([verdict, cause.name]).toEqual(["undecided", "SolverFailure"]);
  return cause.message;
}

it("is undecided, with the reason, where the solver cannot load", async () => {
  solver.createModule.mockRejectedValue(new Error("no WebAssembly"));
  expect(await causeOfUndecided()).toContain("cannot be loaded");
});

it("is undecided when the solver traps, and loads it anew for the next question", async () => {
  solver.createModule.mockReset().mockResolvedValue({});
  solver.Cadical.mockImplementation(function () {
    throw new WebAssembly.RuntimeError("Aborted(OOM)");
  });
  for (let question = 0; question < 2; question++) expect(await causeOfUndecided()).toContain("memory");
  expect(solver.createModule).toHaveBeenCalledTimes(2);
});
