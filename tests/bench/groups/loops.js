// What a loop around two programs adds to the time of comparing them.

import { Random } from "../../support/random.js";
import { range } from "../../support/shapes.js";
import { pairFiles } from "../pairs.js";
import { check } from "../workloads.js";

/** A ripple-carry adder, as gates. */
function adder(bits) {
  const gates = [];
  const gate = (kind, ...reads) => `aux:${gates.push({ kind, reads, writes: `aux:${gates.length + 1}` })}`;
  let carry;
  const sums = range(bits, (bit) => {
    const [a, b] = [`in:${bit + 1}`, `in:${bits + bit + 1}`];
    const [half, both] = [gate("XOR", a, b), gate("AND", a, b)];
    const sum = carry ? gate("XOR", half, carry) : half;
    carry = carry ? gate("XOR", both, gate("AND", half, carry)) : both;
    return sum;
  });
  const copies = sums.map((sum, bit) => ({ kind: "COPY", reads: [sum], writes: `out:${bit + 1}` }));
  return { inputs: 2 * bits, outputs: bits, gates: [...gates, ...copies] };
}

/** Does the body, which ends in `!`, again for as long as a further input says so. */
function looped(text) {
  const body = text.trim().replace(/!;?$/, "");
  return `${body}+in:1000000.get; \\#${body.split(";").length}; !\n`;
}

export default (workloads) =>
  [
    ["a 64-bit adder", "adder", pairFiles(adder(64), new Random(1)), 3],
    ["a 4096-bit adder", "wide-adder", pairFiles(adder(4096), new Random(1))],
  ].flatMap(([title, folder, files, target]) => {
    const names = ["original", "reordered", "gate-changed"];
    const paths = workloads.write(
      `loops/${folder}`,
      Object.fromEntries(
        names.flatMap((name) => [
          [`${name}.pga`, files[`${name}.pga`]],
          [`${name}-loop.pga`, looped(files[`${name}.pga`])],
        ]),
      ),
    );
    return names.slice(1).map((name) => ({
      name: `a loop around ${title}, ${name}`,
      job: check(paths["original-loop.pga"], paths[`${name}-loop.pga`], name === "reordered"),
      peer: {
        name: `the bodies alone: ${title}, ${name}`,
        ...check(paths["original.pga"], paths[`${name}.pga`], name === "reordered"),
      },
      ...(name === "reordered" && { target }),
    }));
  });
