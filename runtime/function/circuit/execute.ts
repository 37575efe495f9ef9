// Runs a thread symbolically, each step once, to get its result as literals of a circuit.
//
// A branch to inaction only adds to the condition for "undefined", and the run goes on as if it were not
// taken. What is computed after that is arbitrary, and does not count.

import type { Budget } from "../../../lang/limits/budget.js";
import { LimitError } from "../../../lang/limits/limits.js";
import { GET, SET_1, methodOf, symbolOf } from "../../alphabet.js";
import { IntList } from "../../arrays.js";
import { INACTION, TERMINATION } from "../../threads/thread.js";
import { FALSE, TRUE, type Circuit } from "./circuit.js";
import { Contents } from "./contents.js";
import type { Flow } from "./flow.js";
import { Scopes, WHOLE_RUN } from "./scopes.js";

export class Execution {
  /** The condition that the thread terminates. */
  terminates = TRUE;
  private readonly circuit: Circuit;
  private readonly flow: Flow;
  private readonly budget: Budget;
  private readonly scopes: Scopes;
  private readonly contents: Contents;
  /** By step, one more than the first scope that leads to it. */
  private readonly firstArrivals: Int32Array;
  /** By step that is still to come, the scopes that lead to it, if there are several. */
  private readonly arrivals = new Map<number, number[]>();
  /** By node, the value that it assigns, and the assignment in which that was found. */
  private readonly values: Int32Array;
  private readonly foundIn: Int32Array;
  private readonly path = new IntList();

  /** `initial` gives the literal that a register, a symbol below `registers`, starts with. */
  constructor(
    circuit: Circuit,
    flow: Flow,
    registers: number,
    initial: (register: number) => number,
    budget: Budget,
  ) {
    this.circuit = circuit;
    this.flow = flow;
    this.budget = budget;
    this.scopes = new Scopes(circuit, flow);
    this.contents = new Contents(circuit, this.scopes, registers, initial, budget);
    this.values = new Int32Array(flow.exits.length);
    this.foundIn = new Int32Array(flow.exits.length);
    this.firstArrivals = new Int32Array(flow.exits.length);
    this.arrive(flow.start, WHOLE_RUN);
    for (let index = 0; index < flow.steps.length; index++) this.take(flow.steps[index]);
  }

  /** What `register` holds on termination. */
  finalContent(register: number): number {
    return this.contents.read(register, WHOLE_RUN);
  }

  private take(step: number): void {
    const { flow, budget } = this;
    budget.tick(8);
    if (this.circuit.size > budget.limits.states) throw new LimitError("states", budget.limits);
    if (this.firstArrivals[step] === 0 || step === TERMINATION) return;
    const arrivals = this.arrivals.size > 0 ? this.arrivals.get(step) : undefined;
    if (arrivals) this.arrivals.delete(step);
    const scope = arrivals ? this.scopes.join(arrivals, step) : this.firstArrivals[step] - 1;
    if (flow.exits[step] === INACTION) return this.branch(step, scope);
    this.contents.write(flow.targets[step], scope, this.assignedValue(step, scope));
    this.arrive(flow.exits[step], scope);
  }

  private branch(step: number, scope: number): void {
    const test = this.contents.read(symbolOf(this.flow.actions[step]), scope);
    const [yes, no] = [this.flow.yes[step], this.flow.no[step]];
    if (test <= TRUE) return this.arrive(test === TRUE ? yes : no, scope);
    if (yes === INACTION || no === INACTION) {
      this.becomeInactive(scope, yes === INACTION ? test : test ^ 1);
      return this.arrive(yes === INACTION ? no : yes, scope);
    }
    this.arrive(yes, this.scopes.open(scope, test, yes));
    this.arrive(no, this.scopes.open(scope, test ^ 1, no));
  }

  private arrive(step: number, scope: number): void {
    if (step === INACTION) return this.becomeInactive(scope, TRUE);
    const first = this.firstArrivals[step] - 1;
    if (first < 0) this.firstArrivals[step] = scope + 1;
    else if (this.arrivals.has(step)) this.arrivals.get(step)!.push(scope);
    else this.arrivals.set(step, [first, scope]);
  }

  private becomeInactive(scope: number, condition: number): void {
    const happens = this.circuit.and(this.scopes.entered(scope, WHOLE_RUN), condition);
    this.terminates = this.circuit.and(this.terminates, happens ^ 1);
  }

  /** The reads of an assignment are a decision diagram for its value. */
  private assignedValue(step: number, scope: number): number {
    const { flow, values, foundIn, path } = this;
    path.push(step);
    while (path.length > 0) {
      this.budget.tick();
      const node = path.items[path.length - 1];
      const action = flow.actions[node];
      const yes = flow.yes[node];
      const no = flow.no[node];
      if (methodOf(action) !== GET) values[node] = methodOf(action) === SET_1 ? TRUE : FALSE;
      else if (foundIn[yes] !== step || foundIn[no] !== step) {
        path.push(foundIn[yes] !== step ? yes : no);
        continue;
      } else
        values[node] = this.circuit.mux(this.contents.read(symbolOf(action), scope), values[yes], values[no]);
      foundIn[path.pop()] = step;
    }
    return values[step];
  }
}
