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

const VARIANTS = ["reordered", "gate-changed"];

function rows(workloads, bits, target) {
  const files = pairFiles(adder(bits), new Random(1));
  const written = ["original", ...VARIANTS].flatMap((name) => [
    [`${name}.pga`, files[`${name}.pga`]],
    [`${name}-loop.pga`, looped(files[`${name}.pga`])],
  ]);
  const paths = workloads.write(`loops/${bits}`, Object.fromEntries(written));
  return VARIANTS.map((name) => {
    const same = name === "reordered";
    const job = (suffix) => check(paths[`original${suffix}.pga`], paths[`${name}${suffix}.pga`], same);
    return {
      name: `a loop around a ${bits}-bit adder, ${name}`,
      job: job("-loop"),
      peer: { name: `the bodies alone, ${bits} bits, ${name}`, ...job("") },
      ...(same && { target }),
    };
  });
}

export default (workloads) => [...rows(workloads, 64, 3), ...rows(workloads, 4096)];
