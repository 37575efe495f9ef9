// The relation `function` on edits to real programs, and on the EPFL circuits against ABC's optimisation of them.

import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { caseLines, caseText } from "../../support/cases.js";
import { check } from "../workloads.js";

/** Kinds of edit that tests/cases/edits.jsonl lacks: a name, a program, and what is replaced by what. */
const FURTHER_EDITS = [
  ["additions reassociated", "sha256", "add(t1, t2, a);", "add(t1, sigma0, t1); add(t1, majority, a);"],
  ["another adder", "sha256", "add(t1, h, t1)", "add_lookahead(t1, h, t1)"],
  ["four additions reversed", "sha256", /(add\(t1, w.*)\n(.*)\n(.*)\n(.*)/, "$4 $3 $2 $1"],
  [
    "a named condition",
    "quicksort",
    /else if (less.*) \{([^]*?\n {2}\})\n\}/,
    "else { var c = $1; if c {$2 }\n}",
  ],
  ["a dead store", "quicksort", "if j == hi - 1 {", "if j == hi - 1 { var dead = 0;"],
];

function editRows(workloads) {
  const listed = caseLines("edits.jsonl").map((line, index) => {
    const { program, find, replace, keeps } = JSON.parse(line);
    return [`edit ${index + 1}`, basename(program, ".alg"), find, replace, keeps !== "nothing"];
  });
  return [...listed, ...FURTHER_EDITS].map(([name, program, find, replace, same = true], index) => {
    const before = caseText(`programs/${program}.alg`);
    const after = before.replace(find, replace);
    if (after === before) throw new Error(`${name} does not apply to ${program}`);
    const paths = workloads.write(`function-${index}`, { "a.alg": before, "b.alg": after });
    return {
      name: `function on ${program}, ${name}`,
      job: check(paths["a.alg"], paths["b.alg"], same, "--relation", "function"),
      peer: workloads.unit(),
      target: 3,
    };
  });
}

/** There are none without the circuits, or without ABC to optimise them. */
function epflRows(workloads) {
  const folder = workloads.circuitFolder && join(workloads.circuitFolder, "epfl");
  if (!folder || !existsSync(folder) || spawnSync("berkeley-abc", ["-q", "quit"]).error) return [];
  const files = readdirSync(folder).filter((file) => file.endsWith(".aig"));
  return files.map((file) => {
    const paths = workloads.write(`epfl-${file}`, { "a.aig": readFileSync(join(folder, file)), "b.aig": "" });
    const [a, b] = [paths["a.aig"], paths["b.aig"]];
    spawnSync("berkeley-abc", ["-q", `read "${a}"; dc2; write "${b}"`]);
    return {
      name: `function on EPFL ${basename(file, ".aig")}, against its dc2`,
      job: check(a, b, true, "--relation", "function"),
      peer: { name: "ABC", argv: ["berkeley-abc", "-q", `cec -n "${a}" "${b}"`], output: /are equivalent/ },
      target: 2,
      slack: 0.5,
    };
  });
}

export default (workloads) => [...editRows(workloads), ...epflRows(workloads)];
