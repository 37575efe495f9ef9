// Sweeping: rebuilds a circuit from the variables up, and merges each gate with an earlier one that is proved
// equal. Simulation only proposes the pairs, and each counterexample is simulated too, to spare later questions.
//
// Take f(a ∧ b ⊕ ¬a ∧ c) against f(c ⊕ a ∧ (b ⊕ c)). Once the two arguments are merged, hash-consing makes the
// second f the first, however large it is, and the exclusive or of the two results is FALSE.

import type { Budget } from "../../../lang/limits/budget.js";
import { assert } from "../../assert.js";
import { Circuit, FALSE, imageOf } from "../circuit/circuit.js";
import type { Cone } from "../circuit/cone.js";
import { Classes } from "./classes.js";
import { Simulator } from "./simulate.js";
import type { Found, Valuation } from "./stage.js";

/**
 * Proves two literals of `Sweep.merged` equal, gives up, or gives values on which they differ. `isAcross` is false
 * if both come from one side of the comparison, where a merge is less likely and worth less.
 */
export type Prover = (a: number, b: number, isAcross: boolean) => "equal" | "unknown" | Valuation;

const WORDS = 4;
const MOST_ROUNDS = 64;
/** A failed proof costs about as much as simulating so many nodes. Simulation goes on while it pays. */
const NODES_A_SPLIT = 5000;
const UNPLACED = -1;

export class Sweep {
  readonly merged = new Circuit();
  private readonly cone: Cone;
  private readonly budget: Budget;
  private readonly simulator: Simulator;
  private readonly classes: Classes;
  private readonly images: Int32Array;
  /** By class, the latest node that could not be merged. It is tried too, since it may be nearer than the first. */
  private readonly latest: Int32Array;

  constructor(cone: Cone, budget: Budget) {
    this.cone = cone;
    this.budget = budget;
    this.simulator = new Simulator(cone, WORDS, budget);
    this.simulator.run();
    this.classes = new Classes(this.simulator);
    this.images = new Int32Array(cone.circuit.size);
    this.latest = new Int32Array(cone.circuit.size);
  }

  run(prove: Prover): Cone | Found {
    const { circuit, roots } = this.cone;
    const { images, merged } = this;
    const found = this.simulator.runRandom(
      MOST_ROUNDS,
      () => NODES_A_SPLIT * this.classes.split() > circuit.size,
    );
    if (found) return found;
    // By node of `merged`, the literal to use for it.
    const standIns = new Int32Array(circuit.size).fill(UNPLACED);
    standIns[0] = FALSE;
    let seam: number | undefined;
    for (let node = 1; node < circuit.size; node++) {
      this.budget.tick(4);
      if (node === this.cone.seam) seam = merged.size;
      const literal = (images[node] = merged.copy(circuit, node, images));
      ASSERT: assert(merged.size <= node + 1, "a copy adds at most one node");
      if (standIns[literal >> 1] !== UNPLACED) {
        images[node] = imageOf(literal, standIns);
        continue;
      }
      const hit = this.classes.firsts[node] !== node && this.place(node, prove);
      if (hit) return hit;
      standIns[literal >> 1] = images[node] ^ (literal & 1);
    }
    return { circuit: merged, roots: roots.map((root) => imageOf(root, images)), seam };
  }

  /** Merges `node` or keeps it. On the way it may come upon an input that makes a root true. */
  private place(node: number, prove: Prover): Found | undefined {
    const { images, latest } = this;
    const { firsts, phases } = this.classes;
    const { seam } = this.cone;
    const tried = [node];
    for (;;) {
      const first = firsts[node];
      const other = [first, latest[first]].find((own) => firsts[own] === first && !tried.includes(own));
      if (other === undefined) break;
      ASSERT: assert(other < node, "a node is merged with an earlier one");
      tried.push(other);
      const literal = images[other] ^ phases[other] ^ phases[node];
      const answer = prove(literal, images[node], seam === undefined || (other < seam && node >= seam));
      if (answer === "unknown") continue;
      if (answer === "equal") {
        images[node] = literal;
        return undefined;
      }
      const found = this.refine(answer);
      if (found) return found;
    }
    latest[firsts[node]] = node;
    return undefined;
  }

  /** Splits the classes by an input that tells two gates apart, and by inputs one bit away from it. */
  private refine(valuation: Valuation): Found | undefined {
    const { simulator } = this;
    const { variables, values, words } = simulator;
    const fixed = [];
    for (const variable of variables) {
      const value = valuation.get(this.cone.circuit.nameOf(variable));
      if (value !== undefined) fixed.push(variable);
      for (let at = variable * words; at < (variable + 1) * words; at++) {
        values[at] = value === undefined ? simulator.randomWord() : -Number(value);
      }
    }
    for (let lane = 8; lane < 32 * words && fixed.length > 0; lane++) {
      values[fixed[(simulator.randomWord() >>> 0) % fixed.length] * words + (lane >> 5)] ^= 1 << lane;
    }
    const found = simulator.run();
    this.classes.split();
    return found;
  }
}
