// Proves two gates equal from the few gates just below them. The window's leaves are taken as free
// variables, so "equal" is exact, and a difference means nothing. This is what lets two builds of a full
// adder, or of a whole adder, merge deep inside a hash function.

import type { Budget } from "../../../lang/diagnostics/budget.js";
import { FALSE, type Circuit } from "../circuit/circuit.js";
import type { Cone } from "../circuit/cone.js";
import { Diagrams, TOO_LARGE } from "./diagrams.js";
import type { Found } from "./search.js";
import { Sweep } from "./sweep.js";

const NARROW_LEAVES = 12;
const NARROW_GATES = 48;
const WIDE_GATES = 1024;
/** How often a wide window is deepened by a layer, to see how its leaves are related. */
const WIDE_LAYERS = 3;
const STEPS_A_GATE = 2_000;
/** The diagrams are dropped after so many steps, which bounds their memory. */
const STEPS_A_TABLE = 1_000_000;
/** The work that failed attempts may waste, and what each proof adds to it. */
const FIRST_CREDIT = 3_000_000;
const CREDIT_A_PROOF = 5_000;

const [UNDER_A, UNDER_B, UNDER_BOTH] = [1, 2, 3];

export function sweepWithWindows(cone: Cone, budget: Budget): Cone | Found {
  const sweep = new Sweep(cone, 16, budget);
  const windows = new Windows(sweep.merged, FIRST_CREDIT + 20 * cone.circuit.size, budget);
  return sweep.run((a, b) => (windows.prove(a, b) ? "equal" : "unknown"));
}

class Windows {
  private readonly circuit: Circuit;
  private readonly budget: Budget;
  private diagrams = new Diagrams();
  private credit: number;
  /** Wide windows stop first, since one failure costs as much as many narrow ones. */
  private readonly wideReserve: number;

  constructor(circuit: Circuit, credit: number, budget: Budget) {
    this.circuit = circuit;
    this.credit = credit;
    this.wideReserve = credit / 2;
    this.budget = budget;
  }

  prove(a: number, b: number): boolean {
    const before = this.credit;
    if (this.diagrams.steps > STEPS_A_TABLE) this.diagrams = new Diagrams();
    const proved = this.proveNarrow(a, b) || (before > this.wideReserve && this.proveWide(a, b));
    if (proved) this.credit = before + CREDIT_A_PROOF;
    return proved;
  }

  /** Grows the window at the leaf that adds the fewest leaves, so that it closes where paths meet. */
  private proveNarrow(a: number, b: number): boolean {
    const inside = new Set<number>();
    const leaves = [a >> 1, b >> 1];
    const isNew = (node: number): boolean => !inside.has(node) && !leaves.includes(node);
    let hasClosed = false;
    while (leaves.length <= NARROW_LEAVES && inside.size < NARROW_GATES) {
      this.spend(leaves.length);
      const added = leaves.map((leaf) =>
        this.circuit.isGate(leaf) ? this.operands(leaf).filter(isNew).length : Infinity,
      );
      const fewest = Math.min(...added);
      if (fewest === Infinity) break;
      if (fewest === 2 && hasClosed && this.agree(a, b, inside)) return true;
      const [gate] = leaves.splice(added.indexOf(fewest), 1);
      inside.add(gate);
      leaves.push(...this.operands(gate).filter(isNew));
      hasClosed = fewest < 2;
    }
    return this.agree(a, b, inside);
  }

  /** Takes in every gate that is under only one of the two, from the latest down. */
  private proveWide(a: number, b: number): boolean {
    const { circuit } = this;
    const inside = new Set<number>();
    const marks = new Map([
      [a >> 1, UNDER_A],
      [b >> 1, UNDER_B],
    ]);
    const open = [a >> 1, b >> 1].sort((x, y) => x - y);
    let leaves: number[] = [];
    for (let node = open.pop(); node !== undefined; node = open.pop()) {
      this.spend(4);
      if (marks.get(node) === UNDER_BOTH || !circuit.isGate(node)) {
        leaves.push(node);
        continue;
      }
      if (inside.add(node).size > WIDE_GATES) return false;
      for (const operand of this.operands(node)) {
        if (!marks.has(operand)) open.splice(open.findLastIndex((other) => other < operand) + 1, 0, operand);
        marks.set(operand, (marks.get(operand) ?? 0) | marks.get(node)!);
      }
    }
    for (let layer = 0; layer < WIDE_LAYERS && inside.size <= WIDE_GATES; layer++) {
      if (this.agree(a, b, inside)) return true;
      const gates = leaves.filter((leaf) => circuit.isGate(leaf) && !inside.has(leaf));
      for (const gate of gates) inside.add(gate);
      leaves = gates.flatMap((gate) => this.operands(gate));
    }
    return false;
  }

  /** Whether `a` and `b` are the same function of the nodes just outside `inside`. */
  private agree(a: number, b: number, inside: ReadonlySet<number>): boolean {
    const { circuit, diagrams } = this;
    const stepsBefore = diagrams.steps;
    const known = new Map([[0, FALSE]]);
    let levels = 0;
    // The recursion is no deeper than the window is large.
    const diagramOf = (node: number): number => {
      let diagram = known.get(node);
      if (diagram !== undefined) return diagram;
      if (inside.has(node)) {
        const left = diagramOf(circuit.left(node) >> 1);
        const right = left === TOO_LARGE ? left : diagramOf(circuit.right(node) >> 1);
        diagram = diagrams.gate(circuit, node, left, right, STEPS_A_GATE);
      } else diagram = diagrams.variable(++levels);
      known.set(node, diagram);
      return diagram;
    };
    const [x, y] = [diagramOf(a >> 1), diagramOf(b >> 1)];
    this.spend(known.size + diagrams.steps - stepsBefore);
    return x !== TOO_LARGE && y !== TOO_LARGE && (x ^ (a & 1)) === (y ^ (b & 1));
  }

  private operands(gate: number): number[] {
    return [this.circuit.left(gate) >> 1, this.circuit.right(gate) >> 1];
  }

  private spend(steps: number): void {
    this.credit -= steps;
    this.budget.tick(4 * steps);
  }
}
