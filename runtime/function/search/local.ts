// Local proofs: two gates are proved equal from a window of the gates just below them, whatever lies deeper.
//
// An edit deep inside a hash function leaves such pairs. A narrow window proves two formulas for the majority
// of three bits equal. A wide one proves a bit of (x + y) + z equal to that of (x + z) + y: it reaches down to
// the gates that both share, here the bits of x, y and z. A failed attempt refutes nothing.

import type { Budget } from "../../../lang/limits/budget.js";
import { TRUE, type Circuit } from "../circuit/circuit.js";
import type { Cone } from "../circuit/cone.js";
import type { Found } from "./stage.js";
import { Sweep } from "./sweep.js";
import { INSIDE, UNDER_BOTH, Window } from "./window.js";

/** Above two gates that could not be merged, nearly all attempts fail. The sweep gives up after so many in a row. */
const MOST_FAILURES = 2000;
const NARROW_LEAVES = 10;
const NARROW_GATES = 32;
const WIDE_NODES = 4096;
const WIDE_LEAVES = 512;
/** Variables under only one of the two. A few may cancel, as bit 0 of x does in x + x, but more mean a difference. */
const MOST_STRAYS = 4;
const MOST_WIDENINGS = 2;
/** How many gates below a leaf a wide window looks for its own nodes. */
const NEAR = 3;
/** The work that failed attempts at wide windows may waste, and what each node of a proof adds to it. */
const FIRST_CREDIT = 1_000_000;
const CREDIT_A_NODE = 64;
/** With less than this, windows are not widened, and may be only a little larger than those that gave proofs. */
const RESERVED_CREDIT = 700_000;

export function sweepLocally(cone: Cone, budget: Budget): Cone | Found {
  const sweep = new Sweep(cone, budget);
  const prover = new LocalProver(sweep.merged, cone.circuit.size, budget);
  let failures = 0;
  return sweep.run((a, b, isAcross) => {
    const isProved = failures < MOST_FAILURES && prover.prove(a, b, isAcross);
    if (isAcross) failures = isProved ? 0 : failures + 1;
    return isProved ? "equal" : "unknown";
  });
}

export class LocalProver {
  private readonly circuit: Circuit;
  private readonly budget: Budget;
  private readonly window: Window;
  /** By node, the latest attempt that found it under both gates. */
  private readonly sharedIn: Int32Array;
  private attempts = 0;
  private largestProof = NARROW_GATES;
  private credit = FIRST_CREDIT;

  constructor(circuit: Circuit, mostNodes: number, budget: Budget) {
    this.circuit = circuit;
    this.budget = budget;
    this.window = new Window(circuit, mostNodes);
    this.sharedIn = new Int32Array(mostNodes);
  }

  /** Narrow windows are always affordable. A constant shares no gates, so no wide one would close. */
  prove(a: number, b: number, isAcross: boolean): boolean {
    const { window } = this;
    this.budget.tick(NARROW_GATES * NARROW_LEAVES);
    if (this.proveNarrow(a, b)) return true;
    if (!isAcross || a <= TRUE || this.credit <= 0) return false;
    const before = window.steps;
    const isProved = this.proveWide(a, b);
    const work = window.nodes.length + 2 * (window.steps - before);
    this.budget.tick(4 * work);
    this.credit += isProved ? CREDIT_A_NODE * window.nodes.length : -work;
    if (isProved) this.largestProof = Math.max(this.largestProof, window.nodes.length);
    return isProved;
  }

  /** Grows the window at the leaf that adds the fewest leaves, so that it closes where paths meet. */
  private proveNarrow(a: number, b: number): boolean {
    const { circuit, window } = this;
    const leaves = window.open(a, b);
    let hasClosed = false;
    for (let gates = 0; gates < NARROW_GATES && leaves.length <= NARROW_LEAVES; gates++) {
      let best = 0;
      let least = Infinity;
      for (let at = 0; at < leaves.length && least > 0; at++) {
        const growth = this.growth(leaves[at]);
        if (growth < least) [best, least] = [at, growth];
      }
      if (least === Infinity) break;
      if (least === 2 && hasClosed && window.agree(a, b)) return true;
      hasClosed = least < 2;
      const [gate] = leaves.splice(best, 1);
      window.marks[gate] |= INSIDE;
      for (const operand of [circuit.left(gate) >> 1, circuit.right(gate) >> 1]) {
        if (window.mark(operand, UNDER_BOTH)) leaves.push(operand);
      }
    }
    return hasClosed && window.agree(a, b) === true;
  }

  /** The number of leaves that taking `leaf` inside would add. */
  private growth(leaf: number): number {
    const { circuit } = this;
    const { marks } = this.window;
    if (!circuit.isGate(leaf)) return Infinity;
    return Number(marks[circuit.left(leaf) >> 1] === 0) + Number(marks[circuit.right(leaf) >> 1] === 0);
  }

  /** Starts with the smallest window that reaches the shared gates, and widens it where its leaves are related. */
  private proveWide(a: number, b: number): boolean {
    const { window } = this;
    if (!this.reachSharedGates(a, b)) return false;
    this.takeIn((leaf) => this.growth(leaf) === 0);
    for (let widenings = 0; window.nodes.length <= WIDE_NODES; widenings++) {
      const agree = window.agree(a, b);
      if (agree !== false) return agree === true;
      if (widenings === MOST_WIDENINGS || this.credit < RESERVED_CREDIT) break;
      if (!this.takeIn((leaf) => this.isAboveWindow(leaf, NEAR))) this.takeIn(() => true);
    }
    return false;
  }

  /** Takes in every gate that is under only one of the two, from the latest down. False if that leads too far. */
  private reachSharedGates(a: number, b: number): boolean {
    const { circuit, window, sharedIn } = this;
    const { marks, nodes } = window;
    const attempt = ++this.attempts;
    const mostNodes =
      this.credit < RESERVED_CREDIT ? Math.min(WIDE_NODES, 2 * this.largestProof) : WIDE_NODES;
    let strays = 0;
    const queue = window.open(a, b);
    const enqueue = (node: number, sides: number): void => {
      if (!window.mark(node, sides)) return;
      let at = queue.length;
      for (; at > 0 && queue[at - 1] > node; at--) queue[at] = queue[at - 1];
      queue[at] = node;
    };
    // Both may use x ⊕ y and only one x itself, which is shared all the same.
    const share = (node: number, depth: number): void => {
      sharedIn[node] = attempt;
      if (depth === 0 || !circuit.isGate(node)) return;
      share(circuit.left(node) >> 1, depth - 1);
      share(circuit.right(node) >> 1, depth - 1);
    };
    for (let node = queue.pop(); node !== undefined; node = queue.pop()) {
      const sides = marks[node];
      if (sides === UNDER_BOTH) share(node, NEAR);
      if (sharedIn[node] === attempt) continue;
      if (!circuit.isGate(node)) {
        if (++strays > MOST_STRAYS) return false;
        continue;
      }
      if (nodes.length > mostNodes || queue.length > WIDE_LEAVES) return false;
      marks[node] |= INSIDE;
      enqueue(circuit.left(node) >> 1, sides);
      enqueue(circuit.right(node) >> 1, sides);
    }
    return true;
  }

  /** Takes in the leaves that are gates and `qualify`, and tells whether there were any. */
  private takeIn(qualifies: (leaf: number) => boolean): boolean {
    const { circuit, window } = this;
    const { marks, nodes } = window;
    const gates = nodes.filter((node) => marks[node] < INSIDE && circuit.isGate(node) && qualifies(node));
    for (const gate of gates) {
      marks[gate] |= INSIDE;
      window.mark(circuit.left(gate) >> 1, UNDER_BOTH);
      window.mark(circuit.right(gate) >> 1, UNDER_BOTH);
    }
    return gates.length > 0;
  }

  /** Whether a node of the window lies at most `depth` gates below `node`. */
  private isAboveWindow(node: number, depth: number): boolean {
    const { circuit } = this;
    if (depth === 0 || !circuit.isGate(node)) return false;
    return [circuit.left(node) >> 1, circuit.right(node) >> 1].some(
      (operand) => this.window.marks[operand] !== 0 || this.isAboveWindow(operand, depth - 1),
    );
  }
}
