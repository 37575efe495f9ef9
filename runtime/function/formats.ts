// Writes a circuit as binary AIGER or as DIMACS CNF, with its ports in register order.

import type { Budget } from "../../lang/limits/budget.js";
import { grown } from "../arrays.js";
import { imageOf } from "./circuit/circuit.js";
import { clausesOf } from "./circuit/clauses.js";
import type { Cone } from "./circuit/cone.js";

/** One name a bit, in register order. A bit without a name has "", or is beyond the end. */
export interface PortNames {
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
}

/** A circuit whose roots are the outputs. */
export interface Netlist extends Cone {
  readonly inputs: number;
  /** The i of `in:i` for the name of a variable. */
  readonly inputNumber: (name: number) => number;
  readonly names: PortNames;
}

export function writeAiger(netlist: Netlist, budget: Budget): Uint8Array {
  const { circuit, roots, inputs } = netlist;
  const gates = new Bytes();
  let variables = inputs;
  const and = (a: number, b: number): number => {
    gates.varint(2 * ++variables - Math.max(a, b));
    gates.varint(Math.abs(a - b));
    return 2 * variables;
  };
  const images = new Int32Array(circuit.size);
  for (let node = 1; node < circuit.size; node++) {
    budget.tick();
    if (circuit.isGate(node)) {
      const [a, b] = [imageOf(circuit.left(node), images), imageOf(circuit.right(node), images)];
      images[node] = circuit.isXor(node) ? and(and(a, b) ^ 1, and(a ^ 1, b ^ 1) ^ 1) : and(a, b);
    } else images[node] = 2 * netlist.inputNumber(circuit.nameOf(node));
  }
  const file = new Bytes();
  const names = distinctNames(netlist.names);
  file.line(`aig ${variables} ${inputs} 0 ${roots.length} ${variables - inputs}`);
  for (const root of roots) file.line(String(imageOf(root, images)));
  file.append(gates.view());
  const symbol = (port: string, name: string | undefined): void => {
    if (name) file.line(`${port} ${name}`);
  };
  for (let index = 0; index < inputs; index++) symbol(`i${index}`, names.inputs[index]);
  roots.forEach((_, index) => symbol(`o${index}`, names.outputs[index]));
  return file.view();
}

/** The variables are the inputs, the outputs, and then the gates. Each input has exactly one model. */
export function writeDimacs(netlist: Netlist, budget: Budget): Uint8Array {
  const { circuit, roots, inputs } = netlist;
  const body = new Bytes();
  let [variables, clauses] = [inputs + roots.length, 0];
  const numbers = new Int32Array(circuit.size);
  const signed = (literal: number): number => (literal & 1 ? -numbers[literal >> 1] : numbers[literal >> 1]);
  const clause = (literals: readonly number[]): void => {
    budget.tick(16);
    body.line(`${literals.join(" ")} 0`);
    clauses++;
  };
  for (let node = 1; node < circuit.size; node++) {
    numbers[node] = circuit.isGate(node) ? ++variables : netlist.inputNumber(circuit.nameOf(node));
    if (circuit.isGate(node)) for (const literals of clausesOf(circuit, node)) clause(literals.map(signed));
  }
  roots.forEach((root, index) => {
    const output = inputs + index + 1;
    if (root >> 1 === 0) return clause([root & 1 ? output : -output]);
    clause([-output, signed(root)]);
    clause([output, -signed(root)]);
  });
  const file = new Bytes();
  const names = distinctNames(netlist.names);
  const comment = (port: string, variable: number, name: string | undefined): void =>
    file.line(`c ${port} is variable ${variable}${name ? ` (${name})` : ""}`);
  for (let index = 0; index < inputs; index++) comment(`in:${index + 1}`, index + 1, names.inputs[index]);
  roots.forEach((_, index) => comment(`out:${index + 1}`, inputs + index + 1, names.outputs[index]));
  file.line(`p cnf ${variables} ${clauses}`);
  file.append(body.view());
  return file.view();
}

/** Each name on one line, and no two alike, since ABC refuses such a file. A second `x` becomes `x_2`. */
function distinctNames(names: PortNames): PortNames {
  const [inputs, outputs] = [names.inputs, names.outputs].map((list) =>
    list.map((name) => name.replace(/\s+/g, " ").trim()),
  );
  const given = new Set(inputs.concat(outputs));
  const counts = new Map<string, number>();
  const distinct = (name: string): string => {
    let count = (counts.get(name) ?? 0) + 1;
    while (count > 1 && given.has(`${name}_${count}`)) count++;
    counts.set(name, count);
    return count === 1 || name === "" ? name : `${name}_${count}`;
  };
  return { inputs: inputs.map(distinct), outputs: outputs.map(distinct) };
}

class Bytes {
  private readonly encoder = new TextEncoder();
  private bytes = new Uint8Array(256);
  private length = 0;

  line(text: string): void {
    this.reserve(3 * text.length + 1);
    this.length += this.encoder.encodeInto(`${text}\n`, this.bytes.subarray(this.length)).written;
  }

  /** Seven bits a byte, lowest first. The top bit says that more follow. */
  varint(value: number): void {
    this.reserve(5);
    for (; value >= 0x80; value >>>= 7) this.bytes[this.length++] = value | 0x80;
    this.bytes[this.length++] = value;
  }

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  view(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  private reserve(count: number): void {
    if (this.length + count > this.bytes.length) this.bytes = grown(this.bytes, this.length + count);
  }
}
