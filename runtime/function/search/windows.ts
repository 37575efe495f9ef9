// Proves two gates equal from the few gates just below them. The window's leaves are taken as free
// variables, so "equal" is exact, and a difference means nothing. This is what lets two builds of a full
// adder, or of a whole adder, merge deep inside a hash function.

import type { Budget } from "../../../lang/limits/budget.js";
import { FALSE, TRUE, type Circuit } from "../circuit/circuit.js";
import type { Cone } from "../circuit/cone.js";
import { Diagrams, TOO_LARGE } from "./diagrams.js";
import type { Found } from "./stage.js";
import { Sweep } from "./sweep.js";

const NARROW_LEAVES = 10;
const NARROW_GATES = 32;
const WIDE_GATES = 1024;
const WIDE_LEAVES = 256;
/** How often a wide window is tried. Each time it takes in its leaves, to see how they are related. */
const WIDE_LAYERS = 3;
/** What a window's diagrams may take, on average. */
const STEPS_A_GATE = 24;
/** The diagrams are dropped after so many steps, which bounds their memory. */
const STEPS_A_TABLE = 500_000;
/** The work that failed attempts may waste, and what each proof adds to it. */
const FIRST_CREDIT = 3_000_000;
const CREDIT_A_PROOF = 10_000;

// The bits of a node's mark. A node without one is not in the window.
const [UNDER_A, UNDER_B, UNDER_BOTH, INSIDE] = [1, 2, 3, 4];
const UNBUILT = -2;

export function sweepWithWindows(cone: Cone, budget: Budget): Cone | Found {
  const sweep = new Sweep(cone, 16, budget);
  const windows = new Windows(sweep.merged, cone.circuit.size, budget);
  return sweep.run((a, b) => (windows.prove(a, b) ? "equal" : "unknown"));
}

class Windows {
  private readonly circuit: Circuit;
  private readonly budget: Budget;
  private diagrams = new Diagrams();
  private credit = FIRST_CREDIT;
  private readonly marks: Uint8Array;
  private readonly marked: number[] = [];
  /** By node of the window, its diagram over the leaves. */
  private readonly built: Int32Array;
  private levels = 0;
  private lastStep = 0;

  constructor(circuit: Circuit, mostNodes: number, budget: Budget) {
    this.circuit = circuit;
    this.budget = budget;
    this.marks = new Uint8Array(mostNodes);
    this.built = new Int32Array(mostNodes);
  }

  /** Narrow windows are always affordable. A constant shares no gates, so no wide one would close. */
  prove(a: number, b: number): boolean {
    if (this.diagrams.steps > STEPS_A_TABLE) this.diagrams = new Diagrams();
    const before = this.credit;
    const proved = this.proveNarrow(a, b) || (a > TRUE && before > 0 && this.proveWide(a, b));
    this.credit = proved ? before + CREDIT_A_PROOF : Math.max(0, this.credit);
    return proved;
  }

  /** Grows the window at the leaf that adds the fewest leaves, so that it closes where paths meet. */
  private proveNarrow(a: number, b: number): boolean {
    const { circuit } = this;
    const leaves = this.open(a, b);
    let hasClosed = false;
    for (let gates = 0; gates < NARROW_GATES && leaves.length <= NARROW_LEAVES; gates++) {
      this.spend(leaves.length);
      let best = 0;
      for (let at = 1; at < leaves.length; at++)
        if (this.growth(leaves[at]) < this.growth(leaves[best])) best = at;
      const growth = this.growth(leaves[best]);
      if (growth === Infinity) break;
      if (growth === 2 && hasClosed && this.agree(a, b)) return true;
      hasClosed = growth < 2;
      const [gate] = leaves.splice(best, 1);
      this.marks[gate] |= INSIDE;
      for (const operand of [circuit.left(gate) >> 1, circuit.right(gate) >> 1]) {
        if (this.mark(operand, UNDER_BOTH)) leaves.push(operand);
      }
    }
    return hasClosed && this.agree(a, b);
  }

  /** The number of leaves that taking `leaf` inside would add. */
  private growth(leaf: number): number {
    const { circuit, marks } = this;
    if (!circuit.isGate(leaf)) return Infinity;
    return Number(marks[circuit.left(leaf) >> 1] === 0) + Number(marks[circuit.right(leaf) >> 1] === 0);
  }

  /** Takes in every gate that is under only one of the two, from the latest down. */
  private proveWide(a: number, b: number): boolean {
    const { circuit, marks, marked } = this;
    const queue = this.open(a, b);
    const enqueue = (node: number, sides: number): void => {
      if (!this.mark(node, sides)) return;
      let at = queue.length;
      for (; at > 0 && queue[at - 1] > node; at--) queue[at] = queue[at - 1];
      queue[at] = node;
    };
    for (let node = queue.pop(); node !== undefined; node = queue.pop()) {
      this.spend(1);
      const sides = marks[node];
      if (sides === UNDER_BOTH || !circuit.isGate(node)) continue;
      if (marked.length > WIDE_GATES || queue.length > WIDE_LEAVES) return false;
      marks[node] |= INSIDE;
      enqueue(circuit.left(node) >> 1, sides);
      enqueue(circuit.right(node) >> 1, sides);
    }
    for (let layer = 0; layer < WIDE_LAYERS && marked.length <= WIDE_GATES; layer++) {
      if (this.agree(a, b)) return true;
      if (this.diagrams.steps > this.lastStep) break;
      for (const leaf of marked.filter((node) => marks[node] < INSIDE && circuit.isGate(node))) {
        marks[leaf] |= INSIDE;
        this.mark(circuit.left(leaf) >> 1, UNDER_BOTH);
        this.mark(circuit.right(leaf) >> 1, UNDER_BOTH);
      }
    }
    return false;
  }

  /** Starts a window with just the nodes of `a` and `b`, and returns them in order. */
  private open(a: number, b: number): number[] {
    for (const node of this.marked) this.marks[node] = 0;
    this.marked.length = 0;
    this.mark(a >> 1, UNDER_A);
    this.mark(b >> 1, UNDER_B);
    return this.marked.toSorted((x, y) => x - y);
  }

  /** Whether `node` is new to the window. */
  private mark(node: number, sides: number): boolean {
    const isNew = this.marks[node] === 0;
    if (isNew) this.marked.push(node);
    this.marks[node] |= sides;
    return isNew;
  }

  /** Whether `a` and `b` are the same function of the window's leaves. */
  private agree(a: number, b: number): boolean {
    const stepsBefore = this.diagrams.steps;
    for (const node of this.marked) this.built[node] = UNBUILT;
    this.built[0] = FALSE;
    this.levels = 0;
    this.lastStep = stepsBefore + STEPS_A_GATE * this.marked.length;
    const x = this.diagramOf(a >> 1);
    const y = x === TOO_LARGE ? x : this.diagramOf(b >> 1);
    this.spend(this.marked.length + 4 * (this.diagrams.steps - stepsBefore));
    return y !== TOO_LARGE && (x ^ (a & 1)) === (y ^ (b & 1));
  }

  /** The recursion is no deeper than the window is large. */
  private diagramOf(node: number): number {
    const { circuit, diagrams, built } = this;
    if (built[node] !== UNBUILT) return built[node];
    if (this.marks[node] < INSIDE) return (built[node] = diagrams.variable(++this.levels));
    const left = this.diagramOf(circuit.left(node) >> 1);
    const right = left === TOO_LARGE ? left : this.diagramOf(circuit.right(node) >> 1);
    return (built[node] = diagrams.gate(circuit, node, left, right, this.lastStep - diagrams.steps));
  }

  private spend(steps: number): void {
    this.credit -= steps;
    this.budget.tick(steps);
  }
}
