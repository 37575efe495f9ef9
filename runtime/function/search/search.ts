// Looks for values of the variables that make one of a circuit's roots true.
//
// The stages run from cheap to costly. Each finds such values, or passes on a circuit without the roots
// and gates that it has proved to be redundant. When no root is left, there are no such values.

import { OutOfTime, type Budget } from "../../../lang/limits/budget.js";
import { LimitError } from "../../../lang/limits/limits.js";
import { FALSE, TRUE } from "../circuit/circuit.js";
import { trimmed, type Cone } from "../circuit/cone.js";
import { enumerate } from "./enumerate.js";
import { sweepLocally } from "./local.js";
import { mergeByDiagrams } from "./merge-by-diagrams.js";
import { simulate } from "./aim.js";
import { solve, sweepWithSolver, type SweepEffort } from "./solver.js";
import { SolverFailure, type Found } from "./stage.js";

type Stage =
  "windows" | "stronger relation" | "simulation" | "enumeration" | "diagrams" | "sweeping" | "solver";

/** What settled a question. "structure" is the sharing of equal gates, which comes before every stage. */
export type Method = "structure" | Stage;

export interface SearchOptions {
  /** Stages to leave out. Without "solver" there is no "sweeping" either, and the solver is never loaded. */
  readonly skip?: readonly Stage[];
}

export interface Question extends Cone {
  /** An easier question with the same answer, if the caller can prove that from what the circuit stands for. */
  readonly byStrongerRelation?: () => Promise<Cone | undefined>;
}

/** `cause` is what stopped the work. */
export interface Undecided {
  readonly cause: OutOfTime | LimitError | SolverFailure;
}

export type SearchResult =
  | { readonly status: "none"; readonly by: Method }
  | ({ readonly status: "found"; readonly by: Method } & Found)
  | ({ readonly status: "unknown" } & Undecided);

type Run = (cone: Cone, budget: Budget, question: Question) => Cone | Found | Promise<Cone | Found>;

/** A stage, what the progress line says during it, and its work. */
type Step = readonly [Stage, string, Run];

/** `effort` counts gate evaluations on 32 inputs, of which a second holds some 10^9. */
function enumeration(effort: number): Step {
  return ["enumeration", "trying every input", (cone, budget) => enumerate(cone, effort, budget)];
}

function sweeping(effort: SweepEffort): Step {
  const run: Run = (cone, budget) => sweepWithSolver(cone, effort, budget);
  return ["sweeping", "merging equal gates with the SAT solver", run];
}

/** With so few variables, trying every input costs less for each gate than sweeping does. */
const FEW_VARIABLES = 14;

const STAGES: readonly Step[] = [
  [
    "enumeration",
    "trying every input",
    (cone, budget) =>
      cone.circuit.variables().length <= FEW_VARIABLES ? enumerate(cone, Infinity, budget) : cone,
  ],
  ["windows", "merging equal gates", sweepLocally],
  [
    "stronger relation",
    "comparing the steps",
    async (cone, _, question) => (await question.byStrongerRelation?.()) ?? cone,
  ],
  ["simulation", "trying random inputs", simulate],
  enumeration(2e8),
  sweeping({ conflicts: 1000, failures: 30, withinSides: false }),
  ["diagrams", "building decision diagrams", mergeByDiagrams],
  enumeration(6e9),
  sweeping({ conflicts: 10_000, failures: 5, withinSides: true }),
  enumeration(3e11),
  ["solver", "running the SAT solver", solve],
];

/** `pose` builds the circuit, within the same budget. An exhausted budget is "unknown". */
export async function search(
  pose: () => Question,
  budget: Budget,
  { skip = [] }: SearchOptions,
): Promise<SearchResult> {
  try {
    return await runStages(pose(), budget, new Set(skip.includes("solver") ? [...skip, "sweeping"] : skip));
  } catch (error) {
    return { status: "unknown", ...stoppedBy(error) };
  }
}

/** Throws `error` again, unless it is an exhausted budget or a failure of the solver. */
export function stoppedBy(error: unknown): Undecided {
  if (error instanceof OutOfTime || error instanceof LimitError || error instanceof SolverFailure)
    return { cause: error };
  throw error;
}

async function runStages(
  question: Question,
  budget: Budget,
  skipped: ReadonlySet<string>,
): Promise<SearchResult> {
  let failure: SolverFailure | undefined;
  let cone = remainder(question, budget);
  let result = evident(cone, "structure");
  for (const [stage, phase, run] of STAGES) {
    if (result) break;
    if (skipped.has(stage)) continue;
    budget.begin(phase);
    try {
      const outcome = await run(cone, budget, question);
      if ("ones" in outcome) return { status: "found", by: stage, ones: outcome.ones };
      if (outcome !== cone) cone = remainder(outcome, budget);
      result = evident(cone, stage);
    } catch (error) {
      if (!(error instanceof SolverFailure)) throw error;
      failure = error;
    }
  }
  if (result) return result;
  throw failure ?? new SolverFailure("the methods that need no SAT solver did not settle it");
}

function remainder({ circuit, roots, seam }: Cone, budget: Budget): Cone {
  const open = [...new Set(roots)].filter((root) => root !== FALSE);
  return open.length === 0 ? { circuit, roots: open } : trimmed({ circuit, roots: open, seam }, budget);
}

function evident({ roots }: Cone, by: Method): SearchResult | undefined {
  const first = roots.find((root) => root !== FALSE);
  if (first === undefined) return { status: "none", by };
  return first === TRUE ? { status: "found", by, ones: [] } : undefined;
}
