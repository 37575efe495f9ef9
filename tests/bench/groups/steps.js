// The relation `steps` on edits to real programs, and long expressions with their operands reordered.

import { Random } from "../../support/random.js";
import { range } from "../../support/shapes.js";
import { caseLines, caseText } from "../../support/cases.js";
import { check } from "../workloads.js";

const GCD = `import "std/arith"; import "std/bits"; import "std/compare";
input x[8], y[8]; output z[8];
var a[8] = x, b[8] = y;
for i in 0..256 {
  if is_zero(a) || is_zero(b) { break; }
  if less(a, b) { swap(a, b); }
  subtract(a, b, a);
}
z = a | b;
`;

/** Kinds of edit that tests/cases/edits.jsonl lacks: a name, a program, and what is replaced by what. */
function furtherEdits() {
  const sha = caseText("programs/sha256.alg");
  const choice = "  var choice[32] = e & f ^ !e & g;\n";
  const loop = /  var sigma0[^]*?\n  }\n/.exec(sha)[0];
  const fused = loop
    .replace("var ", "var choice[32], ")
    .replace(/ {2}}\n$/, "choice[i] = e[i] & f[i] ^ !e[i] & g[i]; }\n");
  const exclusive = ["if a[0] { h = b; }", "if !a[0] { h = c; }"];
  return [
    ["readers exchanged", sha, loop + choice, choice + loop],
    ["loops fused", sha, loop + choice, fused],
    ["terms reordered", sha, "a & b ^ a & c ^ b & c", "b & c ^ a & c ^ a & b"],
    [
      "arms exchanged",
      sha.replace("h = g;", exclusive.join(" ")),
      exclusive.join(" "),
      exclusive.toReversed().join(" "),
    ],
    ["a bound raised", GCD, "0..256", "0..300"],
  ].map((edit) => [...edit, true]);
}

function editRows(workloads) {
  const listed = caseLines("edits.jsonl").map((line, index) => {
    const { program, find, replace, keeps } = JSON.parse(line);
    const name = `edit ${index + 1}, to ${program.split("/").at(-1)}`;
    return [name, caseText(program), find, replace, keeps === "sa" || keeps === "steps"];
  });
  return [...listed, ...furtherEdits()].map(([name, text, find, replace, same], index) => {
    if (!text.includes(find)) throw new Error(`the program for "${name}" lacks the text to replace`);
    const paths = workloads.write(`steps-${index}`, {
      "a.alg": text,
      "b.alg": text.replace(find, () => replace),
    });
    const job = check(paths["a.alg"], paths["b.alg"], same, "--relation", "steps");
    return { name: `steps: ${name}`, job, peer: workloads.unit(), target: 3 };
  });
}

function expressionRows(workloads) {
  const reversed = (operands) => operands.toReversed();
  const shuffled = (operands) => new Random(1).shuffled(operands);
  const bits = (count) => range(count, (at) => `a[${at}]`);
  const clauses = (count) => range(count / 2, (at) => `(a[${2 * at}] || a[${2 * at + 1}])`);
  const job = (count, operator, operandsOf, reorder) => {
    const operands = operandsOf(count);
    const text = (list) => `input a[${count}]; output z;\nz = ${list.join(` ${operator} `)};\n`;
    const folder = `expression-${count}-${operandsOf.name}-${reorder.name}`;
    const paths = workloads.write(folder, { "a.alg": text(operands), "b.alg": text(reorder(operands)) });
    return check(paths["a.alg"], paths["b.alg"], true);
  };
  const xor = job(5000, "^", bits, reversed);
  return [
    ...[
      ["an XOR of 5,000 operands, reversed", xor],
      ["an XOR of 5,000 operands, shuffled", job(5000, "^", bits, shuffled)],
      ["an AND of 2,500 clauses, shuffled", job(5000, "&", clauses, shuffled)],
    ].map(([name, own]) => ({ name, job: own, peer: workloads.unit(), target: 2 })),
    {
      name: "the reversed XOR, ten times the size",
      job: job(50_000, "^", bits, reversed),
      peer: { name: "the small size", ...xor },
      target: 13,
    },
  ];
}

export default (workloads) => [...editRows(workloads), ...expressionRows(workloads)];
