// The two stages that ask a SAT solver: sweeping, with a little effort for each pair of gates, and the
// last resort, which goes on until the roots are settled or the time is up.

import type { Budget } from "../../../lang/limits/budget.js";
import type { Cone } from "../circuit/cone.js";
import { withSolver } from "./cadical.js";
import type { Found } from "./stage.js";
import { Sweep } from "./sweep.js";
import { LocalProver } from "./local.js";

/** A question that takes a few conflicts does not repay the solver's simplification of all its clauses. */
const FOR_SMALL_QUESTIONS = { lucky: false, inprocessing: false, preprocesslight: false, walk: false };
/** A failure takes longer in a large solver, and counts once more for so many nodes. */
const NODES_A_FAILURE = 5000;
/** A model gives a value to every gate that the solver knows, so it starts afresh after so many. */
const MODELS_A_START = 20;
const FIRST_CONFLICTS = 1000;
const MOST_CONFLICTS = 2 ** 30;

export interface SweepEffort {
  /** For one pair of gates. */
  readonly conflicts: number;
  /** Sweeping stops asking when it has given up on this many more pairs than it has settled. */
  readonly failures: number;
  /** Whether to ask about two gates of one side too. */
  readonly withinSides: boolean;
}

export function sweepWithSolver(
  cone: Cone,
  { conflicts, failures, withinSides }: SweepEffort,
  budget: Budget,
): Promise<Cone | Found> {
  const sweep = new Sweep(cone, budget);
  const local = new LocalProver(sweep.merged, cone.circuit.size, budget);
  return withSolver(sweep.merged, FOR_SMALL_QUESTIONS, budget, (solver) => {
    let [patience, models] = [failures, 0];
    return sweep.run((a, b, isAcross) => {
      if (local.prove(a, b, isAcross)) return "equal";
      if (patience <= 0 || !(isAcross || withinSides)) return "unknown";
      let answer = solver.satisfy([b, a ^ 1], conflicts);
      if (answer === "impossible") answer = solver.satisfy([b ^ 1, a], conflicts);
      if (answer === "unknown") patience -= 1 + solver.size / NODES_A_FAILURE;
      else patience = Math.min(patience + 1, failures);
      if (typeof answer !== "string" && ++models % MODELS_A_START === 0) solver.close();
      return answer === "impossible" ? "equal" : answer;
    });
  });
}

/** The roots take turns with growing effort, so that a hard one does not hide an easy difference. */
export function solve({ circuit, roots }: Cone, budget: Budget): Promise<Cone | Found> {
  return withSolver(circuit, {}, budget, (solver) => {
    let open = roots;
    for (let effort = FIRST_CONFLICTS; open.length > 0; effort = Math.min(4 * effort, MOST_CONFLICTS)) {
      const undecided = [];
      for (const root of open) {
        const answer = solver.satisfy([root], effort);
        if (answer === "unknown") undecided.push(root);
        else if (answer !== "impossible")
          return { ones: [...answer.keys()].filter((name) => answer.get(name)) };
      }
      open = undecided;
    }
    return { circuit, roots: open };
  });
}
