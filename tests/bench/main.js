// `npm run bench -- [CIRCUITS] [--only GROUP] [--rounds N] [--keep FOLDER]`. It prints a Markdown table, and
// exits with 1 if a target is missed. See docs/performance.md.

import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { cpus, tmpdir, totalmem } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { measure } from "./measure.js";
import { GROUPS, Workloads } from "./workloads.js";

const groups = { ...GROUPS };
for (const file of readdirSync(new URL("groups", import.meta.url)))
  groups[file.replace(/\.js$/, "")] = (await import(`./groups/${file}`)).default;
const names = Object.keys(groups);

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: "string", multiple: true, default: names },
    rounds: { type: "string", default: "5" },
    keep: { type: "string" },
  },
});
const unknown = values.only.find((group) => !names.includes(group));
if (unknown !== undefined || !(values.rounds >= 1)) {
  console.error(`--only takes one of ${names.join(", ")}, and --rounds a number from 1`);
  process.exit(2);
}
const hasAbc = spawnSync("berkeley-abc", ["-q", "quit"]).status === 0;

function report({ name, job, peer, target, slack = 0, megabytes, memoryRatio, seconds, repeats = 1 }) {
  const hasPeer = peer !== undefined && (hasAbc || peer.argv[0] !== "berkeley-abc");
  const [own, other] = measure(hasPeer ? [job, peer] : [job], values.rounds * repeats);
  const [ratio, growth] = [own.seconds / other?.seconds, own.megabytes / other?.megabytes];
  const goals = [
    [target, (own.seconds - slack) / other?.seconds, `${target}×${slack > 0 ? ` + ${slack} s` : ""}`],
    [megabytes, own.megabytes, `${megabytes} MB`],
    [memoryRatio, growth, `${memoryRatio}× memory`],
    [seconds, own.seconds, `${seconds} s`],
  ].filter(([bound]) => bound !== undefined);
  const isDecided = own.seconds < Infinity;
  if (!isDecided || goals.some(([bound, value]) => value > bound)) process.exitCode = 1;
  const mark = (bound, value) =>
    Number.isNaN(value) ? " (not measured)" : value > bound ? " **missed**" : "";
  const cells = [
    name,
    isDecided ? `${own.seconds.toFixed(own.seconds < 0.1 ? 3 : 2)} s` : "undecided",
    other ? `${peer.name}, ${other.seconds.toFixed(2)} s` : "",
    other && isDecided ? `${ratio.toFixed(2)}×` : "",
    Number.isNaN(own.megabytes)
      ? ""
      : `${own.megabytes.toFixed(0)} MB${memoryRatio ? `, ${growth.toFixed(1)}×` : ""}`,
    goals.map(([bound, value, text]) => text + mark(bound, value)).join(", "),
  ];
  console.log(`| ${cells.join(" | ")} |`);
}

const folder = values.keep ?? mkdtempSync(join(tmpdir(), "pgac-bench-"));
try {
  const memory = `${(totalmem() / 2 ** 30).toFixed(0)} GB`;
  console.log(
    `${cpus().length} × ${cpus()[0].model}, ${memory}, Node ${process.version}, medians of ${values.rounds}`,
  );
  if (!hasAbc) console.log("berkeley-abc is not installed, so the ratios to it are not measured");
  console.log(
    "\n| work | time | peer | ratio | peak memory | target |\n| --- | --- | --- | --- | --- | --- |",
  );
  const workloads = new Workloads(folder, positionals[0]);
  for (const group of values.only) for (const row of await groups[group](workloads)) report(row);
} finally {
  if (values.keep === undefined) rmSync(folder, { recursive: true, force: true });
}
