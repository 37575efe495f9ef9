// The examples written with words, against the SHA-256 example that is written bit by bit.
// The target is the same cost for each instruction, within a quarter.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { restructuredText, STANDARDS, standardText } from "../../compiler/words/standards.js";
import { measure } from "../measure.js";
import { check, inProject, pgac } from "../workloads.js";

const ALLOWANCE = 1.25;
/** At 16 bits Euclid is so short that starting the command would be most of its cost. */
const widened = (text) => text.replace("const N = 16;", "const N = 24;");

function jobsOf(source, restructured, compiled) {
  const flat = pgac(["compile", "--flat", source, "-o", compiled]);
  measure([flat], 1);
  const header = readFileSync(compiled, "utf8").slice(0, 2000);
  const inputs = /^\/\/! input (.*)/m
    .exec(header)[1]
    .split(" ")
    .map((port) => `${port.split("[")[0]}=0xabcde`);
  return {
    instructions: Number(/^\/\/! length (\d+)/m.exec(header)[1]),
    jobs: {
      compile: pgac(["compile", source, "-o", compiled]),
      "compile --flat": flat,
      run: pgac(["run", source, ...inputs]),
      check: check(source, restructured, true),
    },
  };
}

export default (workloads) => {
  const compiled = join(workloads.folder, "words.pga");
  const peer = jobsOf(
    inProject("examples/sha256.alg"),
    inProject("examples/sha256-restructured.alg"),
    compiled,
  );
  return STANDARDS.flatMap((name) => {
    const paths = workloads.write(`words-${name}`, {
      "a.alg": widened(standardText(name)),
      "b.alg": widened(restructuredText(name)),
    });
    const { instructions, jobs } = jobsOf(paths["a.alg"], paths["b.alg"], compiled);
    return Object.entries(jobs).map(([command, job]) => ({
      name: `${command} standards/${name}.alg, ${instructions.toLocaleString("en-US")} instructions`,
      job,
      peer: { name: `${command} sha256.alg`, ...peer.jobs[command] },
      target: Number(((ALLOWANCE * instructions) / peer.instructions).toFixed(2)),
    }));
  });
};
