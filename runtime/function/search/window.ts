// A window is a few gates under two literals. Its leaves are taken as free variables, so if the two have the
// same decision diagram over the leaves they are equal, and otherwise nothing follows.
//
// The diagrams are kept from one window to the next. A loop leaves a window of the same shape in every
// round, and from the second on each of its gates is one look-up.

import { grown } from "../../arrays.js";
import { FALSE, type Circuit } from "../circuit/circuit.js";
import { Diagrams, TOO_LARGE } from "./diagrams.js";

/** The bits of a node's mark. A node without one is not in the window, and one without INSIDE is a leaf. */
export const [UNDER_A, UNDER_B, UNDER_BOTH, INSIDE] = [1, 2, 3, 4];

/** What a window's diagrams may take, on average. */
const STEPS_A_GATE = 64;
/** The diagrams are dropped after so many steps, which bounds their memory. */
const STEPS_A_TABLE = 500_000;
const UNBUILT = -2;

export class Window {
  readonly marks: Uint8Array;
  readonly nodes: number[] = [];
  /** The steps that diagrams have taken, in all windows. */
  steps = 0;
  private readonly circuit: Circuit;
  private diagrams = new Diagrams();
  /** By node, its diagram over the leaves. */
  private readonly built: Int32Array;
  /** By node, its place in `nodes`, and the number of leaves under it. */
  private readonly places: Int32Array;
  private readonly widths: Int32Array;
  /** By place, a row of bits for the leaves under it. */
  private rows = new Int32Array(0);
  private levels = 0;
  private lastStep = 0;

  constructor(circuit: Circuit, mostNodes: number) {
    this.circuit = circuit;
    this.marks = new Uint8Array(mostNodes);
    [this.built, this.places, this.widths] = [0, 1, 2].map(() => new Int32Array(mostNodes));
  }

  /** Starts afresh with just the nodes of `a` and `b`, and returns them in order. */
  open(a: number, b: number): number[] {
    for (const node of this.nodes) this.marks[node] = this.widths[node] = 0;
    this.nodes.length = 0;
    this.mark(a >> 1, UNDER_A);
    this.mark(b >> 1, UNDER_B);
    return this.nodes.toSorted((x, y) => x - y);
  }

  /** Whether `node` is new to the window. */
  mark(node: number, sides: number): boolean {
    const isNew = this.marks[node] === 0;
    if (isNew) this.nodes.push(node);
    this.marks[node] |= sides;
    return isNew;
  }

  /** Whether `a` and `b` are the same function of the leaves. Undefined if the diagrams grow too large. */
  agree(a: number, b: number): boolean | undefined {
    if (this.diagrams.steps > STEPS_A_TABLE) this.diagrams = new Diagrams();
    const before = this.diagrams.steps;
    for (const node of this.nodes) this.built[node] = UNBUILT;
    this.built[0] = FALSE;
    this.levels = 0;
    this.lastStep = before + STEPS_A_GATE * this.nodes.length;
    const x = this.diagramOf(a >> 1);
    const y = x === TOO_LARGE ? x : this.diagramOf(b >> 1);
    this.steps += this.diagrams.steps - before;
    return y === TOO_LARGE ? undefined : (x ^ (a & 1)) === (y ^ (b & 1));
  }

  /**
   * Makes `agree` number the leaves by going first to the operand with more leaves under it. In (x + y) + z
   * that follows the outer carry down to bit 0 and gives the order x₀ y₀ z₀ x₁ y₁ z₁ …, in which the diagrams
   * are linear. Following the inner carry would put all of x and y first, and make them exponential.
   */
  orderLeaves(): void {
    const { circuit, marks, places, widths } = this;
    const nodes = Int32Array.from(this.nodes).sort();
    const words = (this.nodes.reduce((sum, node) => sum + Number(marks[node] < INSIDE), 0) >> 5) + 1;
    if (this.rows.length < nodes.length * words) this.rows = grown(this.rows, nodes.length * words);
    const rows = this.rows.fill(0, 0, nodes.length * words);
    for (let place = 0, leaves = 0; place < nodes.length; place++) {
      const node = nodes[place];
      const row = (places[node] = place * words);
      if (marks[node] < INSIDE) {
        rows[row + (leaves >> 5)] = 1 << leaves++;
        widths[node] = 1;
        continue;
      }
      const left = places[circuit.left(node) >> 1];
      const right = places[circuit.right(node) >> 1];
      let width = 0;
      for (let word = 0; word < words; word++)
        width += bitCount((rows[row + word] = rows[left + word] | rows[right + word]));
      widths[node] = width;
    }
  }

  /** The recursion is no deeper than the window is large. */
  private diagramOf(node: number): number {
    const { circuit, diagrams, built, widths } = this;
    if (built[node] !== UNBUILT) return built[node];
    if (this.marks[node] < INSIDE) return (built[node] = diagrams.variable(++this.levels));
    const left = circuit.left(node) >> 1;
    const right = circuit.right(node) >> 1;
    const wider = widths[right] > widths[left] ? right : left;
    if (this.diagramOf(wider) === TOO_LARGE) return (built[node] = TOO_LARGE);
    this.diagramOf(wider ^ left ^ right);
    return (built[node] = diagrams.gate(
      circuit,
      node,
      built[left],
      built[right],
      this.lastStep - diagrams.steps,
    ));
  }
}

function bitCount(word: number): number {
  word -= (word >>> 1) & 0x55555555;
  word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
