// A run takes one path, so it must not cost the expansion of all of them.

import { readFileSync } from "node:fs";
import { inProject, pgac } from "../workloads.js";

export default function (workloads) {
  const sort = (count, path) => {
    const bytes = Array.from({ length: count }, (_, index) => (index * 73 + 41) % 256);
    const numberOf = (list) => list.reduceRight((sum, byte) => sum * 256n + BigInt(byte), 0n);
    const sorted = numberOf(bytes.toSorted((x, y) => x - y));
    return {
      ...pgac(["run", path, "-D", `N=${count}`, `list=${numberOf(bytes)}`, "--json"]),
      output: new RegExp(`"sorted":"${sorted}"`),
    };
  };
  const source = inProject("tests/cases/programs/quicksort.alg");
  // Its loop is a recursion, which at ten times the size needs a deeper stack than the default.
  const deep = workloads.write("run", { "deep.alg": `${readFileSync(source, "utf8")}\nstack 100000;\n` })[
    "deep.alg"
  ];
  return [
    { name: "run quicksort on 20 elements", job: sort(20, source), peer: workloads.unit(), target: 2 },
    {
      name: "run quicksort on 200 elements",
      job: sort(200, deep),
      peer: { name: "20 elements", ...sort(20, source) },
      target: 13,
    },
  ];
}
