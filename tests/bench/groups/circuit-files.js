// Circuits that pgac reads directly, from the very files that ABC gets.

import { check } from "../workloads.js";

export default (workloads) =>
  [...workloads.builders.keys()].map((circuit) => {
    const paths = workloads.pairsOf(circuit);
    return {
      name: `${circuit} reordered, as AIGER under function`,
      job: check(paths["original.aig"], paths["reordered.aig"], true, "--relation", "function"),
      peer: workloads.abc(circuit),
      ...(circuit === "sha256" && { target: 0.6 }),
    };
  });
