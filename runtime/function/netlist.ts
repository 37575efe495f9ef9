// A circuit from a file as one side of a comparison. It is total and has no auxiliary content, so its gates are
// taken as they are, and no thread is built.

import type { Budget } from "../../lang/limits/budget.js";
import { IN, OUT, type Alphabet } from "../alphabet.js";
import type { Netlist } from "../circuits/netlist.js";
import { TRUE, imageOf, type Circuit } from "./circuit/circuit.js";
import type { Translation } from "./circuit/translate.js";

export class NetlistSide {
  readonly netlist: Netlist;
  readonly shared: Alphabet;
  /** By port bit, its symbol in `shared`. */
  private readonly inputs: Int32Array;
  private readonly outputs: Int32Array;

  constructor(netlist: Netlist, shared: Alphabet) {
    this.netlist = netlist;
    this.shared = shared;
    this.inputs = new Int32Array(netlist.inputCount).map((_, index) => shared.register(IN, index + 1));
    this.outputs = netlist.outputs.map((_, index) => shared.register(OUT, index + 1));
  }

  /** Sets the outputs in `contents`, which has a bit for each shared symbol. */
  run(contents: Uint8Array): void {
    const { inputs, netlist } = this;
    const { isXor, lefts, rights } = netlist;
    const bits = new Int32Array(1 + inputs.length + isXor.length);
    inputs.forEach((symbol, index) => (bits[1 + index] = contents[symbol]));
    for (let gate = 0; gate < isXor.length; gate++) {
      const left = imageOf(lefts[gate], bits);
      const right = imageOf(rights[gate], bits);
      bits[1 + inputs.length + gate] = isXor[gate] ? left ^ right : left & right;
    }
    this.outputs.forEach((symbol, index) => (contents[symbol] = imageOf(netlist.outputs[index], bits)));
  }

  translate(circuit: Circuit, budget: Budget): Translation {
    const { inputs, netlist } = this;
    const { isXor, lefts, rights } = netlist;
    budget.begin("sharing equal gates");
    const images = new Int32Array(1 + inputs.length + isXor.length);
    inputs.forEach((symbol, index) => (images[1 + index] = circuit.variable(symbol)));
    for (let gate = 0; gate < isXor.length; gate++) {
      budget.tick();
      const left = imageOf(lefts[gate], images);
      const right = imageOf(rights[gate], images);
      images[1 + inputs.length + gate] = isXor[gate] ? circuit.xor(left, right) : circuit.and(left, right);
    }
    const outputs = new Map<number, number>();
    this.outputs.forEach((symbol, index) => outputs.set(symbol, imageOf(netlist.outputs[index], images)));
    return { result: { terminates: TRUE, outputs }, dependence: [] };
  }
}

/** Negative if `a` comes first, as in `compareThreads`. */
export function compareNetlists(a: Netlist, b: Netlist): number {
  for (const column of ["lefts", "rights", "isXor", "outputs"] as const) {
    const [x, y] = [a[column], b[column]];
    if (x.length !== y.length) return x.length - y.length;
    for (let index = 0; index < x.length; index++) if (x[index] !== y[index]) return x[index] - y[index];
  }
  return a.inputCount - b.inputCount;
}
