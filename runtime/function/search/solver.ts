// The two stages that ask a SAT solver: sweeping, with a little effort for each pair of gates, and the
// last resort, which goes on until the roots are settled or the time is up.

import type { Budget } from "../../../lang/limits/budget.js";
import type { Cone } from "../circuit/cone.js";
import type { Found } from "./stage.js";
import { Sweep } from "./sweep.js";
import { withSolver } from "./z3.js";

/** In z3's resource units, of which a second holds about a million. */
const EFFORT_A_PAIR = 100_000;
/** Sweeping stops asking when it has given up on this many more pairs than it has proved. */
const MOST_FAILURES = 40;
const SMALL_CIRCUIT = 20_000;

export function sweepWithSolver(cone: Cone, budget: Budget): Promise<Cone | Found> {
  const sweep = new Sweep(cone, 4, budget);
  return withSolver(
    cone.circuit.size <= SMALL_CIRCUIT ? "general" : "sat",
    sweep.merged,
    budget,
    (solver) => {
      let patience = MOST_FAILURES;
      return sweep.run((a, b) => {
        if (patience === 0) return "unknown";
        const answer = solver.satisfy(sweep.merged.xor(a, b), EFFORT_A_PAIR);
        if (answer === "unknown") patience--;
        if (answer !== "impossible") return answer;
        patience = Math.min(patience + 1, MOST_FAILURES);
        return "equal";
      });
    },
  );
}

/** The roots take turns with growing effort, so that a hard one does not hide an easy difference. */
export function solve({ circuit, roots }: Cone, budget: Budget): Promise<Cone | Found> {
  return withSolver("sat", circuit, budget, (solver) => {
    let open = roots;
    for (let effort = EFFORT_A_PAIR; open.length > 0; effort *= 4) {
      const undecided = [];
      for (const root of open) {
        const answer = solver.satisfy(root, effort);
        if (answer === "unknown") undecided.push(root);
        else if (answer !== "impossible")
          return { ones: [...answer.keys()].filter((name) => answer.get(name)) };
      }
      open = undecided;
    }
    return { circuit, roots: open };
  });
}
