// A window is a few gates under two literals. Its leaves are taken as free variables, so if the two have the
// same truth table or decision diagram over the leaves they are equal, and otherwise nothing follows.
//
// The diagrams are kept from one window to the next. A loop leaves a window of the same shape in every
// round, and from the second on each of its gates is one look-up.

import { grown } from "../../arrays.js";
import { FALSE, type Circuit } from "../circuit/circuit.js";
import { Diagrams, TOO_LARGE } from "./diagrams.js";
import { columnOf, evaluate } from "./simulate.js";

/** The bits of a node's mark. A node without one is not in the window, and one without INSIDE is a leaf. */
export const [UNDER_A, UNDER_B, UNDER_BOTH, INSIDE] = [1, 2, 3, 4];

/** With more leaves, diagrams take the place of truth tables. */
const MOST_TABLE_LEAVES = 12;
/** What a window's diagrams may take, on average. */
const STEPS_A_GATE = 64;
/** The diagrams are dropped after so many steps, which bounds their memory. */
const STEPS_A_TABLE = 500_000;
const UNBUILT = -2;

export class Window {
  readonly marks: Uint8Array;
  readonly nodes: number[] = [];
  /** The work done in all windows, in steps on diagrams. */
  steps = 0;
  private readonly circuit: Circuit;
  private diagrams = new Diagrams();
  /** By node, its diagram over the leaves. */
  private readonly built: Int32Array;
  /** By node, where its row starts, and the number of leaves under it. */
  private readonly places: Int32Array;
  private readonly widths: Int32Array;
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
    for (const node of this.nodes) this.marks[node] = 0;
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

  /** Whether `a` and `b` are the same function of the leaves. Undefined if that takes too long to find. */
  agree(a: number, b: number): boolean | undefined {
    const { marks } = this;
    const nodes = new Int32Array(this.nodes).sort();
    const leaves = this.nodes.reduce((sum, node) => sum + Number(marks[node] < INSIDE), 0);
    if (leaves <= MOST_TABLE_LEAVES) return this.tablesAgree(a, b, nodes, leaves);
    this.measureWidths(nodes, leaves);
    return this.diagramsAgree(a, b) ?? this.diagramsAgree(b, a);
  }

  /** Each node's row is its truth table. */
  private tablesAgree(a: number, b: number, nodes: Int32Array, leaves: number): boolean {
    const { circuit, marks, places } = this;
    const words = Math.max(1, (1 << leaves) >> 5);
    const rows = this.placeRows(nodes, words);
    for (let index = 0, leaf = 0; index < nodes.length; index++) {
      const node = nodes[index];
      const row = places[node];
      if (marks[node] >= INSIDE) {
        evaluate(
          circuit,
          node,
          rows,
          words,
          row,
          places[circuit.left(node) >> 1],
          places[circuit.right(node) >> 1],
        );
      } else if (node !== 0) {
        for (let word = 0; word < words; word++) rows[row + word] = columnOf(leaf, word);
        leaf++;
      }
    }
    this.steps += (nodes.length * words) >> 6;
    for (let word = 0; word < words; word++)
      if ((rows[places[a >> 1] + word] ^ rows[places[b >> 1] + word] ^ -((a ^ b) & 1)) !== 0) return false;
    return true;
  }

  private diagramsAgree(a: number, b: number): boolean | undefined {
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
   * Counts the leaves under each node. Diagrams number the leaves by going first to the wider operand. In (x + y) + z
   * that follows the outer carry down to bit 0 and gives the order x₀ y₀ z₀ x₁ y₁ z₁ …, in which the diagrams
   * are linear. Following the inner carry would put all of x and y first, and make them exponential.
   */
  private measureWidths(nodes: Int32Array, leaves: number): void {
    const { circuit, marks, places, widths } = this;
    const words = (leaves >> 5) + 1;
    const rows = this.placeRows(nodes, words);
    for (let index = 0, leaf = 0; index < nodes.length; index++) {
      const node = nodes[index];
      const row = places[node];
      if (marks[node] < INSIDE) {
        rows[row + (leaf >> 5)] = 1 << leaf++;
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

  /** Gives each node a row of zeros. */
  private placeRows(nodes: Int32Array, words: number): Int32Array {
    for (let index = 0; index < nodes.length; index++) this.places[nodes[index]] = index * words;
    if (this.rows.length < nodes.length * words) this.rows = grown(this.rows, nodes.length * words);
    return this.rows.fill(0, 0, nodes.length * words);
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
