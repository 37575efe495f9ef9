// z3 as an incremental SAT solver over a circuit. It is loaded on first use.
//
// z3's own asynchronous calls and time limits start worker threads, which keep a process alive and allow
// one question at a time. So it is called directly, in slices of bounded effort, with the clock read between.

import type { Z3_ast, Z3_context, Z3_solver, Z3Core } from "z3-solver";
import type { Budget } from "../../../lang/limits/budget.js";
import type { Circuit } from "../circuit/circuit.js";
import { clausesOf } from "../circuit/clauses.js";
import { supportOf } from "../circuit/cone.js";
import { SolverFailure } from "./stage.js";
import type { Valuation } from "./sweep.js";

/** z3's general core is quicker at many related questions, but overruns a slice by seconds on a large circuit. */
type Core = "general" | "sat";

interface Library {
  readonly Z3: Z3Core;
  /** The WebAssembly module under the bindings. */
  readonly em: {
    readonly HEAPU32: Uint32Array;
    _malloc(bytes: number): number;
    _free(address: number): void;
    _Z3_solver_check_assumptions(
      context: Z3_context,
      solver: Z3_solver,
      count: number,
      address: number,
    ): number;
  };
}

const [UNSATISFIABLE, SATISFIABLE] = [-1, 1];
/** The module has 2 GB and aborts beyond them. Under this bound z3 gives up in good order. */
const MOST_MEGABYTES = 1400;
const FIRST_SLICE = 100_000;
/** A slice restarts the search, so slices are as long as the time left and a responsive progress line allow. */
const SLICE_SECONDS = 2;

/** Loading cannot be interrupted, so with less time than this it would overrun the budget to no purpose. */
const SECONDS_TO_LOAD = 1.5;

let loading: Promise<Library> | undefined;

async function load(): Promise<Library> {
  try {
    const library: Library = await (await import("z3-solver")).init();
    library.Z3.global_param_set("memory_max_size", String(MOST_MEGABYTES));
    return library;
  } catch (error) {
    loading = undefined;
    throw new SolverFailure("it takes the SAT solver, z3, which cannot be loaded here", { cause: error });
  }
}

/** Runs `use` with a solver for `circuit`, which may grow meanwhile. */
export async function withSolver<T>(
  core: Core,
  circuit: Circuit,
  budget: Budget,
  use: (solver: Solver) => T,
): Promise<T> {
  if (loading === undefined && budget.secondsLeft < SECONDS_TO_LOAD)
    throw new SolverFailure("too little time is left to load the SAT solver");
  const solver = new Solver(await (loading ??= load()), core, circuit, budget);
  try {
    return use(solver);
  } finally {
    solver.close();
  }
}

class Solver {
  private readonly library: Library;
  private readonly circuit: Circuit;
  private readonly budget: Budget;
  private readonly context: Z3_context;
  private readonly solver: Z3_solver;
  private readonly assumptionAddress: number;
  /** By literal, for the nodes that z3 has been told of. */
  private readonly terms = new Map<number, Z3_ast>();
  private slice = FIRST_SLICE;
  private limit = 0;

  constructor(library: Library, core: Core, circuit: Circuit, budget: Budget) {
    const { Z3, em } = library;
    this.library = library;
    this.circuit = circuit;
    this.budget = budget;
    const config = Z3.mk_config();
    this.context = Z3.mk_context(config);
    Z3.del_config(config);
    this.solver =
      core === "general"
        ? Z3.mk_simple_solver(this.context)
        : Z3.mk_solver_for_logic(this.context, Z3.mk_string_symbol(this.context, "QF_FD"));
    Z3.solver_inc_ref(this.context, this.solver);
    this.assumptionAddress = em._malloc(4);
    this.declare(0);
    this.addClause([1]);
  }

  /** Values that make `literal` true, within `effort` of z3's resource units. */
  satisfy(literal: number, effort: number): Valuation | "impossible" | "unknown" {
    this.encode(literal >> 1);
    while (effort > 0) {
      this.budget.tick(Infinity);
      const units = Math.min(effort, this.slice);
      const started = Date.now();
      const answer = this.check(literal, units);
      if (answer === SATISFIABLE) return this.valuation(literal);
      if (answer === UNSATISFIABLE) {
        this.addClause([literal ^ 1]);
        return "impossible";
      }
      effort -= units;
      const unitsASecond = (1000 * units) / (Date.now() - started + 1);
      const affordable = unitsASecond * Math.min(SLICE_SECONDS, this.budget.secondsLeft / 2);
      this.slice = Math.ceil(Math.max(FIRST_SLICE, Math.min(4 * this.slice, affordable)));
    }
    return "unknown";
  }

  close(): void {
    const { Z3, em } = this.library;
    em._free(this.assumptionAddress);
    Z3.solver_dec_ref(this.context, this.solver);
    Z3.del_context(this.context);
  }

  private check(literal: number, units: number): number {
    const { context, solver, assumptionAddress } = this;
    const { Z3, em } = this.library;
    if (units !== this.limit) this.setLimit(units);
    em.HEAPU32[assumptionAddress >>> 2] = Number(this.terms.get(literal));
    const answer = em._Z3_solver_check_assumptions(context, solver, 1, assumptionAddress);
    this.requireSuccess();
    if (answer === SATISFIABLE || answer === UNSATISFIABLE) return answer;
    const reason = Z3.solver_get_reason_unknown(context, solver);
    if (/mem/.test(reason)) throw new SolverFailure("the SAT solver ran out of memory");
    return answer;
  }

  private setLimit(units: number): void {
    const { context } = this;
    const { Z3 } = this.library;
    const parameters = Z3.mk_params(context);
    Z3.params_inc_ref(context, parameters);
    Z3.params_set_uint(context, parameters, Z3.mk_string_symbol(context, "rlimit"), units);
    Z3.solver_set_params(context, this.solver, parameters);
    Z3.params_dec_ref(context, parameters);
    this.limit = units;
  }

  private valuation(literal: number): Valuation {
    const { context, circuit } = this;
    const { Z3 } = this.library;
    const model = Z3.solver_get_model(context, this.solver);
    this.requireSuccess();
    Z3.model_inc_ref(context, model);
    const values = new Map<number, boolean>();
    for (const variable of supportOf(circuit, [literal], this.budget)) {
      const value = Z3.model_eval(context, model, this.terms.get(2 * variable)!, true);
      values.set(
        circuit.nameOf(variable),
        value !== null && Number(Z3.get_bool_value(context, value)) === SATISFIABLE,
      );
    }
    Z3.model_dec_ref(context, model);
    return values;
  }

  /** Tells z3 of the gates under `root` that it does not know yet. */
  private encode(root: number): void {
    const { circuit } = this;
    const added = this.declare(root) ? [root] : [];
    for (const node of added) {
      this.budget.tick(256);
      if (!circuit.isGate(node)) continue;
      for (const operand of [circuit.left(node) >> 1, circuit.right(node) >> 1]) {
        if (this.declare(operand)) added.push(operand);
      }
      for (const clause of clausesOf(circuit, node)) this.addClause(clause);
    }
  }

  /** Whether `node` is new. */
  private declare(node: number): boolean {
    if (this.terms.has(2 * node)) return false;
    const { context } = this;
    const { Z3 } = this.library;
    const term = Z3.mk_const(context, Z3.mk_int_symbol(context, node), Z3.mk_bool_sort(context));
    this.requireSuccess();
    this.terms.set(2 * node, term).set(2 * node + 1, Z3.mk_not(context, term));
    this.requireSuccess();
    return true;
  }

  private addClause(literals: readonly number[]): void {
    const { Z3 } = this.library;
    const clause = Z3.mk_or(
      this.context,
      literals.map((literal) => this.terms.get(literal)!),
    );
    this.requireSuccess();
    Z3.solver_assert(this.context, this.solver, clause);
    this.requireSuccess();
  }

  /** The bindings report a failure only through a code, which the next call clears. */
  private requireSuccess(): void {
    const { Z3 } = this.library;
    const code = Z3.get_error_code(this.context);
    if (Number(code) !== 0)
      throw new SolverFailure(`the SAT solver failed: ${Z3.get_error_msg(this.context, code)}`);
  }
}
