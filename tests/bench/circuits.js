// Circuits as gates `{ kind, reads, writes }` over foci: SHA-256 built here, or Bristol Fashion files.

import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { range } from "../support/shapes.js";

export function readBristol(path) {
  const bytes = readFileSync(path);
  const text = String(path.endsWith(".gz") ? gunzipSync(bytes) : bytes);
  const [[, wires], inputWidths, outputWidths, ...rows] = text
    .trim()
    .split(/\s*\n\s*/)
    .map((line) => line.split(/\s+/));
  const [inputs, outputs] = [inputWidths, outputWidths].map(([, ...widths]) =>
    widths.reduce((sum, width) => sum + Number(width), 0),
  );
  const focus = (wire) => (wire < inputs ? `in:${Number(wire) + 1}` : `aux:${wire - inputs + 1}`);
  const gates = rows.map((row) => {
    const kind = row.at(-1) === "EQW" ? "COPY" : row.at(-1);
    if (!["AND", "XOR", "INV", "COPY"].includes(kind))
      throw new Error(`${path} has the unsupported gate ${kind}`);
    return { kind, reads: row.slice(2, -2).map(focus), writes: focus(row.at(-2)) };
  });
  return withOutputs(
    inputs,
    gates,
    range(outputs, (bit) => focus(wires - outputs + bit)),
  );
}

function withOutputs(inputs, gates, results) {
  const copies = results.map((wire, bit) => ({ kind: "COPY", reads: [wire], writes: `out:${bit + 1}` }));
  return { inputs, outputs: results.length, gates: [...gates, ...copies] };
}

/** The gates of SHA-256's compression. The round constants are inputs, since only the shape matters here. */
export function sha256Circuit() {
  const gates = [];
  const gate =
    (kind) =>
    (...reads) =>
      `aux:${gates.push({ kind, reads, writes: `aux:${gates.length + 1}` })}`;
  const [xor, and, not] = ["XOR", "AND", "INV"].map(gate);
  let inputs = 0;
  const inputWord = () => range(32, () => `in:${++inputs}`);
  const addTwo = (x, y) => {
    let carry = and(x[0], y[0]);
    return range(32, (bit) => {
      if (bit === 0) return xor(x[0], y[0]);
      const half = xor(x[bit], carry);
      const sum = xor(half, y[bit]);
      if (bit < 31) carry = xor(carry, and(half, xor(y[bit], carry)));
      return sum;
    });
  };
  const add = (...words) => words.reduce(addTwo);
  const sigma = (x, [first, second, third], shifts) =>
    range(32, (bit) => {
      const two = xor(x[(bit + first) % 32], x[(bit + second) % 32]);
      return shifts && bit + third >= 32 ? two : xor(two, x[(bit + third) % 32]);
    });
  const [w, initial, constants] = [16, 8, 64].map((count) => range(count, inputWord));
  for (let t = 16; t < 64; t++)
    w.push(add(sigma(w[t - 2], [17, 19, 10], true), w[t - 7], sigma(w[t - 15], [7, 18, 3], true), w[t - 16]));
  let state = initial;
  for (let t = 0; t < 64; t++) {
    const [a, b, c, d, e, f, g, h] = state;
    const choice = range(32, (bit) => xor(and(e[bit], f[bit]), and(not(e[bit]), g[bit])));
    const majority = range(32, (bit) => xor(and(xor(a[bit], b[bit]), xor(a[bit], c[bit])), a[bit]));
    const t1 = add(h, sigma(e, [6, 11, 25]), choice, constants[t], w[t]);
    state = [add(t1, sigma(a, [2, 13, 22]), majority), a, b, c, add(d, t1), e, f, g];
  }
  const digest = state.flatMap((word, index) => add(word, initial[index]));
  return withOutputs(inputs, gates, digest);
}

/** Binary AIGER, written without pgac so that the peer's input owes nothing to it. */
export function aigerOf({ inputs, outputs }, gates) {
  const literals = new Map(range(inputs, (bit) => [`in:${bit + 1}`, 2 * (bit + 1)]));
  const body = [];
  let variables = inputs;
  const nand = (x, y) => {
    const [low, high] = x < y ? [x, y] : [y, x];
    for (let gap of [2 * ++variables - high, high - low]) {
      do body.push((gap % 128) + (gap >= 128 ? 128 : 0));
      while ((gap = Math.floor(gap / 128)) > 0);
    }
    return 2 * variables + 1;
  };
  for (const { kind, reads, writes } of gates) {
    const [x, y] = reads.map((focus) => literals.get(focus));
    if (kind === "XOR") literals.set(writes, nand(nand(x, y), nand(x ^ 1, y ^ 1)) ^ 1);
    else literals.set(writes, kind === "AND" ? nand(x, y) ^ 1 : x ^ Number(kind === "INV"));
  }
  const lines = [`aig ${variables} ${inputs} 0 ${outputs} ${variables - inputs}`];
  for (let bit = 1; bit <= outputs; bit++) lines.push(literals.get(`out:${bit}`));
  return Buffer.concat([Buffer.from(`${lines.join("\n")}\n`), Buffer.from(body)]);
}
