// Times whole processes. GNU time, where it is installed, adds their peak memory.

import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

const UNDECIDED = 3;
const GNU_TIME = "/usr/bin/time";
const hasGnuTime = process.platform === "linux" && existsSync(GNU_TIME);
// Reading extra certificates slows every start of Node, and would flatter the ratio to `node -e 0`.
const environment = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/**
 * A job is `{ argv, status, output }`. A run that ends "undecided" takes for ever, and so misses any target. One that
 * ends in any other way is no measurement, and throws. One that `reportsSeconds` times a part of itself, and prints that.
 */
function runOnce({ argv, status = 0, output, reportsSeconds }) {
  const [command, ...args] = hasGnuTime ? [GNU_TIME, "--format=%M", ...argv] : argv;
  const start = performance.now();
  const result = spawnSync(command, args, { encoding: "utf8", env: environment, maxBuffer: 2 ** 30 });
  const seconds = reportsSeconds ? Number(result.stdout) : (performance.now() - start) / 1000;
  if (result.status === UNDECIDED) return { seconds: Infinity, megabytes: NaN };
  if (result.status !== status || (output && !output.test(result.stdout))) {
    const printed = `${result.stdout}${result.stderr}`.slice(0, 2000);
    throw new Error(`${argv.join(" ")} ended with status ${result.status}:\n${printed}`);
  }
  return { seconds, megabytes: hasGnuTime ? Number(result.stderr.trim().split("\n").at(-1)) / 1024 : NaN };
}

const median = (values) => values.toSorted((x, y) => x - y)[values.length >> 1];

/** Runs the jobs in turn, so that a change in the machine's speed meets them all. */
export function measure(jobs, rounds) {
  const samples = jobs.map(() => []);
  for (let round = 0; round < rounds; round++)
    jobs.forEach((job, index) => samples[index].push(runOnce(job)));
  return samples.map((runs) => ({
    seconds: median(runs.map(({ seconds }) => seconds)),
    megabytes: Math.max(...runs.map(({ megabytes }) => megabytes)),
  }));
}
