// Programs that are as hard as graph isomorphism, or as symmetric. Traces, in nauty's `dreadnaut`, labels the graphs.

import { spawnSync } from "node:child_process";
import { cfi, cubic, relabelled, vertexCount } from "../../support/graphs.js";
import { Random } from "../../support/random.js";
import { check } from "../workloads.js";

const hasTraces = spawnSync("dreadnaut", { input: "q" }).status === 0;

function graphSource(edges) {
  const statements = edges.map(([u, v], index) => `if e[${index}] { v[${u}] = 1; v[${v}] = 1; }`);
  return [`var v[${vertexCount(edges)}] = 0, e[${edges.length}] = 0;`, ...statements, ""].join("\n");
}

/** Labels both graphs canonically, and compares the results. */
function tracesScript(one, other) {
  const labelled = (edges) =>
    `n=${vertexCount(edges)} g ${edges.map(([u, v]) => `${u}:${v}`).join("\n")}.\nx`;
  return `At -a -m c\n${labelled(one)} @\n${labelled(other)} #\nq\n`;
}

const rotation = (count, by) =>
  `const N = ${count};\nvar v[N] = 0, w[N] = v;\nfor i in 0..N { v[(i + ${by}) % N] = w[i]; }\n`;

function twisted(count, random) {
  const base = cubic(count / 10, random);
  return [cfi(base, 0), cfi(base, 1)];
}

const FAMILIES = [
  { name: "cubic graph", other: "other", make: (count, random) => [0, 1].map(() => cubic(count, random)) },
  // Its group has a generator for every twenty vertices, and each takes a pass to find, for Traces too.
  { name: "Cai-Fürer-Immerman graph", other: "twisted", make: twisted },
];

function graphChecks(workloads, { name, make }, count) {
  const random = new Random(1);
  const [graph, otherGraph] = make(count, random);
  const [original, ...others] = [graph, graph, otherGraph].map((edges) => relabelled(edges, random));
  return others.map((edges, index) => {
    const paths = workloads.write(`${name.slice(0, 3)}-${count}-${index}`, {
      "a.alg": graphSource(original),
      "b.alg": graphSource(edges),
      "traces.dre": tracesScript(original, edges),
    });
    const traces = {
      name: "Traces",
      argv: ["sh", "-c", 'exec dreadnaut < "$0"', paths["traces.dre"]],
      output: index === 0 ? /are identical/ : /are different/,
    };
    return { job: check(paths["a.alg"], paths["b.alg"], index === 0), traces };
  });
}

function rotationCheck(workloads, count) {
  const paths = workloads.write(`rotation-${count}`, {
    "a.alg": rotation(count, 1),
    "b.alg": rotation(count, 2),
  });
  return { job: check(paths["a.alg"], paths["b.alg"], false) };
}

export default function rows(workloads) {
  const rowsFor = (name, small, large) => [
    { name, job: small.job, peer: workloads.unit(), target: 2 },
    ...(hasTraces && small.traces ? [{ name, job: small.job, peer: small.traces }] : []),
    {
      name: `${name}, ten times the size`,
      job: large.job,
      peer: { name: "the small size", ...small.job },
      target: 13,
      repeats: 0.2,
    },
    ...(hasTraces && small.traces
      ? [
          {
            name: `Traces on ${name}, ten times the size`,
            job: large.traces,
            peer: { ...small.traces, name: "the small size" },
          },
        ]
      : []),
  ];
  return [
    ...rowsFor(
      "rotation of 4,000 bits by 1 and by 2",
      ...[4000, 40_000].map((count) => rotationCheck(workloads, count)),
    ),
    ...FAMILIES.flatMap((family) => {
      const [small, large] = [1000, 10_000].map((count) => graphChecks(workloads, family, count));
      return ["same", family.other].flatMap((role, index) =>
        rowsFor(`${family.name} of 1,000 vertices, ${role}`, small[index], large[index]),
      );
    }),
  ];
}
