// Random circuits, their files in each format, and their values, none of which owes anything to pgac.

import { loadCircuit } from "../../../compiler/notations/circuit.js";
import { Subject } from "../../../compiler/program/subject.js";
import { Budget } from "../../../lang/limits/budget.js";
import { circuitFormatOf } from "../../../runtime/circuits/read.js";
import { range } from "../../support/shapes.js";

/** `content` is bytes, or a text whose lines `|` may separate. */
export function circuitOf(content, path = "<stdin>", limits = {}) {
  const bytes = typeof content === "string" ? Buffer.from(content.replaceAll("|", "\n")) : content;
  const file = { path, bytes };
  return new Subject(path, loadCircuit(file, circuitFormatOf(file), new Budget({ limits })));
}

/** Gates are `[own, left, right]` in literals, numbered in order. */
export function randomAig(random) {
  const inputs = random.below(5);
  const gates = range(random.below(random.pick([6, 90])), (gate) => {
    const own = 2 * (inputs + 1 + gate);
    return [own, random.below(own), random.below(own)];
  });
  const outputs = range(1 + random.below(4), () => random.below(2 * (inputs + gates.length + 1)));
  return { inputs, gates, outputs };
}

export function aigValue({ gates, outputs }, bits) {
  const values = [0, ...Array.from(bits, Number)];
  const value = (literal) => values[literal >> 1] ^ (literal & 1);
  for (const [, left, right] of gates) values.push(value(left) & value(right));
  return outputs.map(value).join("");
}

/** With a `random`, the gates are shuffled and the variables renumbered with gaps. */
export function asciiAiger({ inputs, gates, outputs }, random) {
  const stride = random?.pick([1, 3, 1_000_000]) ?? 1;
  const variables = range(inputs + gates.length, (index) => stride * (index + 1));
  const numbers = [0, ...(random?.shuffled(variables) ?? variables)];
  const text = (literal) => 2 * numbers[literal >> 1] + (literal & 1);
  return [
    `aag ${stride * variables.length} ${inputs} 0 ${outputs.length} ${gates.length}`,
    ...range(inputs, (input) => text(2 * input + 2)),
    ...outputs.map(text),
    ...(random?.shuffled(gates) ?? gates).map((gate) => gate.map(text).join(" ")),
    "",
  ].join("\n");
}

export function binaryAiger({ inputs, gates, outputs }) {
  const groups = (number) => (number < 128 ? [number] : [128 + (number % 128), ...groups(number >> 7)]);
  const body = gates.flatMap(([own, x, y]) => [...groups(own - Math.max(x, y)), ...groups(Math.abs(x - y))]);
  const head = [`aig ${inputs + gates.length} ${inputs} 0 ${outputs.length} ${gates.length}`, ...outputs, ""];
  return Buffer.concat([Buffer.from(head.join("\n")), Buffer.from(body)]);
}

/** Gates are `{ type, reads, writes }`. The outputs may reach back into the inputs. */
export function randomBristol(random) {
  const inputs = 1 + random.below(4);
  let wires = inputs;
  const gates = range(random.below(12), () => {
    const type = random.pick(["XOR", "AND", "INV", "NOT", "EQ", "EQW", "MAND"]);
    const lanes = type === "MAND" ? 1 + random.below(3) : 1;
    const reads = range(/XOR|AND/.test(type) ? 2 * lanes : 1, () => random.below(type === "EQ" ? 2 : wires));
    return { type, reads, writes: range(lanes, () => wires++) };
  });
  return { inputs, gates, wires, outputs: 1 + random.below(wires) };
}

export function bristolValue({ gates, outputs }, bits) {
  const values = Array.from(bits, Number);
  for (const { type, reads, writes } of gates) {
    writes.forEach((wire, lane) => {
      const [x, y] = [values[reads[lane]], values[reads[writes.length + lane]]];
      values[wire] = { XOR: x ^ y, AND: x & y, MAND: x & y, INV: 1 - x, NOT: 1 - x, EQ: reads[0], EQW: x }[
        type
      ];
    });
  }
  return values.slice(-outputs).join("");
}

export function bristolText({ inputs, gates, wires, outputs }) {
  const lines = gates.map(({ type, reads, writes }) => [
    reads.length,
    writes.length,
    ...reads,
    ...writes,
    type,
  ]);
  return [[gates.length, wires], [1, inputs], [1, outputs], [], ...lines, []]
    .map((line) => line.join(" "))
    .join("\n");
}
