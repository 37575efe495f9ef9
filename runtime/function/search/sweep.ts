// Rebuilds a circuit from the variables up, and merges each gate with an earlier one that is proved equal.
// Simulation only proposes the pairs. After each merge the gates above it can coincide by structure.

import type { Budget } from "../../../lang/limits/budget.js";
import { mix } from "../../arrays.js";
import { Circuit, FALSE, imageOf } from "../circuit/circuit.js";
import type { Cone } from "../circuit/cone.js";
import type { Found } from "./stage.js";
import { Simulator } from "./simulate.js";

/** By name, values of the variables that matter. */
export type Valuation = ReadonlyMap<number, boolean>;

/** Proves two literals of `Sweep.merged` equal, gives up, or gives values on which they differ. */
export type Prover = (a: number, b: number) => "equal" | "unknown" | Valuation;

export class Sweep {
  readonly merged = new Circuit();
  private readonly cone: Cone;
  private readonly budget: Budget;
  private readonly simulator: Simulator;
  private readonly images: Int32Array;
  /** By node, its value when all variables are 0. Signatures are relative to it, to match negations too. */
  private readonly phases: Int32Array;
  private readonly signatures: Int32Array;
  /** By node, whether it has a literal of its own, which later gates may take. */
  private readonly isKept: Uint8Array;
  /** By signature, the first and the latest kept node. */
  private readonly firsts = new Map<number, number>();
  private readonly latest = new Map<number, number>();
  /** By node of `merged` that has had its turn, the literal to use for it. */
  private readonly standIns = new Map([[0, FALSE]]);

  constructor(cone: Cone, words: number, budget: Budget) {
    const { size } = cone.circuit;
    this.cone = cone;
    this.budget = budget;
    this.simulator = new Simulator(cone, words, budget);
    this.images = new Int32Array(size);
    this.phases = new Int32Array(size);
    this.signatures = new Int32Array(size);
    this.isKept = new Uint8Array(size);
  }

  run(prove: Prover): Cone | Found {
    const { circuit, roots } = this.cone;
    const { images, merged } = this;
    const found = this.takeSignatures();
    if (found) return found;
    this.keep(0);
    for (let node = 1; node < circuit.size; node++) {
      this.budget.tick(4);
      const literal = merged.copy(circuit, node, images);
      const standIn = this.standIns.get(literal >> 1);
      images[node] = standIn === undefined ? literal : standIn ^ (literal & 1);
      if (standIn !== undefined) continue;
      const hit = this.place(node, prove);
      if (hit) return hit;
      this.standIns.set(literal >> 1, images[node] ^ (literal & 1));
    }
    return { circuit: merged, roots: roots.map((root) => imageOf(root, images)) };
  }

  /** Merges `node` or keeps it. On the way it may come upon an input that makes a root true. */
  private place(node: number, prove: Prover): Found | undefined {
    const tried = new Set<number>();
    for (;;) {
      const signature = this.signatures[node];
      const other = [this.firsts.get(signature), this.latest.get(signature)].find(
        (n) => n !== undefined && !tried.has(n),
      );
      if (other === undefined) break;
      tried.add(other);
      const literal = this.images[other] ^ this.phases[other] ^ this.phases[node];
      const answer = literal === this.images[node] ? "equal" : prove(literal, this.images[node]);
      if (answer === "unknown") continue;
      if (answer === "equal") {
        this.images[node] = literal;
        return undefined;
      }
      const found = this.refine(answer, node);
      if (found) return found;
    }
    this.keep(node);
    return undefined;
  }

  private takeSignatures(): Found | undefined {
    const { simulator, phases } = this;
    const found = simulator.run();
    for (let node = 0; node < phases.length; node++)
      phases[node] = simulator.values[node * simulator.words] & 1;
    return found ?? simulator.runRandom(() => this.absorb());
  }

  /** Splits the signatures by an input that tells two gates apart, and by inputs one bit away from it. */
  private refine(valuation: Valuation, end: number): Found | undefined {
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
    this.absorb();
    this.firsts.clear();
    this.latest.clear();
    for (let node = 0; node < end; node++) if (this.isKept[node]) this.keep(node);
    return found;
  }

  private absorb(): void {
    const { signatures, phases } = this;
    const { values, words } = this.simulator;
    for (let node = 0, at = 0; node < signatures.length; node++) {
      let signature = signatures[node];
      for (let word = 0; word < words; word++) signature = mix(signature, values[at++] ^ -phases[node]);
      signatures[node] = signature;
    }
  }

  private keep(node: number): void {
    const signature = this.signatures[node];
    this.isKept[node] = 1;
    (this.firsts.has(signature) ? this.latest : this.firsts).set(signature, node);
  }
}
