// CaDiCaL as an incremental SAT solver over a circuit. It is loaded on first use, and is told only of the
// gates under the literals that it is asked about.

import type { Cadical, SolverOptions } from "cadical-wasm";
import type { Budget } from "../../../lang/limits/budget.js";
import { IntList, grown } from "../../arrays.js";
import { TRUE, type Circuit } from "../circuit/circuit.js";
import { clausesOf } from "../circuit/clauses.js";
import { SolverFailure, type Valuation } from "./stage.js";

type Create = (options: SolverOptions) => Cadical;

let loading: Promise<Create> | undefined;

async function load(): Promise<Create> {
  try {
    const { Cadical, createModule } = await import("cadical-wasm");
    const module = await createModule({ printErr: () => {} });
    return (options) => new Cadical(module, { quiet: true, ...options });
  } catch (error) {
    loading = undefined;
    throw new SolverFailure("it takes the SAT solver, which cannot be loaded here", { cause: error });
  }
}

/** Runs `use` with a solver for `circuit`, which may grow meanwhile. */
export async function withSolver<T>(
  circuit: Circuit,
  options: SolverOptions,
  budget: Budget,
  use: (solver: Solver) => T,
): Promise<T> {
  const create = await (loading ??= load());
  try {
    const solver = new Solver(circuit, () => create(options), budget);
    try {
      return use(solver);
    } finally {
      solver.close();
    }
  } catch (error) {
    // WebAssembly traps when its memory is full, and that instance is then of no further use.
    if (!(error instanceof Error && error.name === "RuntimeError")) throw error;
    loading = undefined;
    throw new SolverFailure("the SAT solver failed, most likely for want of memory", { cause: error });
  }
}

class Solver {
  private readonly circuit: Circuit;
  private readonly create: () => Cadical;
  private readonly budget: Budget;
  private cadical: Cadical | undefined;
  private interruption: { readonly error: unknown } | undefined;
  /** The nodes that the solver knows, and by node its variable there, or 0. */
  private readonly known = new IntList();
  private variables = new Int32Array(0);
  /** The names of the circuit's variables that the solver knows, with their variables there. */
  private inputs: [name: number, variable: number][] = [];

  constructor(circuit: Circuit, create: () => Cadical, budget: Budget) {
    this.circuit = circuit;
    this.create = create;
    this.budget = budget;
  }

  /** How many nodes the solver knows. */
  get size(): number {
    return this.known.length;
  }

  /** Values that make all of `literals` true. The solver gives up after so many `conflicts`. */
  satisfy(literals: readonly number[], conflicts: number): Valuation | "impossible" | "unknown" {
    const cadical = this.cadical ?? this.open();
    for (const literal of literals) this.encode(cadical, literal >> 1);
    const assumptions = literals.map((literal) => this.signed(literal));
    const status = cadical.solve({ assumptions, conflicts });
    if (this.interruption) throw this.interruption.error;
    this.budget.tick(this.size);
    if (status === "satisfiable")
      return new Map(this.inputs.map(([name, variable]) => [name, cadical.value(variable)]));
    if (status === "unknown") return status;
    cadical.addClause(assumptions.map((assumption) => -assumption));
    return "impossible";
  }

  /** Frees all that the solver knows. A later question starts it afresh. */
  close(): void {
    this.cadical?.dispose();
    this.cadical = undefined;
    while (this.known.length > 0) this.variables[this.known.pop()] = 0;
    this.inputs = [];
  }

  private open(): Cadical {
    const cadical = (this.cadical = this.create());
    // An exception must not pass through the solver, so it is kept until the solver has stopped.
    cadical.setTerminate(() => {
      try {
        this.budget.tick(1024);
        return false;
      } catch (error) {
        this.interruption = { error };
        return true;
      }
    });
    this.encode(cadical, 0);
    cadical.addClause([this.signed(TRUE)]);
    return cadical;
  }

  private encode(cadical: Cadical, root: number): void {
    const { circuit, known } = this;
    if (this.variables.length < circuit.size) this.variables = grown(this.variables, circuit.size);
    let next = known.length;
    for (this.declare(root); next < known.length; next++) {
      this.budget.tick(64);
      const node = known.items[next];
      if (circuit.isGate(node)) {
        this.declare(circuit.left(node) >> 1);
        this.declare(circuit.right(node) >> 1);
        for (const clause of clausesOf(circuit, node))
          cadical.addClause(clause.map((literal) => this.signed(literal)));
      } else if (node !== 0) this.inputs.push([circuit.nameOf(node), this.variables[node]]);
    }
  }

  private declare(node: number): void {
    if (this.variables[node] !== 0) return;
    this.known.push(node);
    this.variables[node] = this.known.length;
  }

  private signed(literal: number): number {
    return literal & 1 ? -this.variables[literal >> 1] : this.variables[literal >> 1];
  }
}
