// Installs pgac in scratch projects, from the tarball and from the git URL, and uses each as a user would.
// It needs the registry, so it is not part of `npm test`.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const root = fileURLToPath(new URL("../../", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "pgac-install-"));
const execute = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });

const PRODUCT = 'import "std/arith"; input x[20], y[20]; output z; var p[40]; multiply(x, y, p);';

const FILES = {
  // Only the SAT solver shows that a product with its top bit set has two such factors.
  "never.alg": `${PRODUCT} z = p[39] && !(x[19] && y[19]);`,
  "zero.alg": `${PRODUCT} z = 0;`,
  "package.json": '{ "private": true, "type": "module" }',
  "sum.alg": 'import "std/arith";\ninput a[8], b[8];\noutput sum[9];\nadd(a, b, sum);\n',
  "use.mts": `import { check, load, compile, type CheckResult } from "pgac";
import { depth, extract } from "pgac/algebra";
import { loadFile } from "pgac/files";
import plugin from "pgac/prettier-plugin";
const sum = loadFile("sum.alg");
const result: CheckResult = await check(sum, load(compile(sum)));
const solved = await check(loadFile("never.alg"), loadFile("zero.alg"), { relation: "function" });
console.log(result.verdict, solved.verdict, depth(extract("a; b; !")), Object.keys(plugin.parsers ?? {}).join());
`,
};

/** The oldest Node that `engines` allows, and the later ones with long-term support. */
const NODES = ["20.19.0", "22", "24"];

function install(name, specifier) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  for (const [file, text] of Object.entries(FILES)) writeFileSync(join(folder, file), text);
  execute(folder, "npm", "install", "--no-audit", "--no-fund", "--loglevel=error", specifier);
  return folder;
}

/** Undefined without micromamba, or if conda-forge has no build of that version, as for 20.19.0. */
function nodeFromCondaForge(version) {
  const prefix = join(scratch, `conda-${version}`);
  const options = ["--yes", "--prefix", prefix, "--override-channels", "--channel", "conda-forge"];
  const { status } = spawnSync("micromamba", ["create", ...options, `nodejs=${version}`], {
    stdio: "ignore",
  });
  return status === 0 ? join(prefix, "bin/node") : undefined;
}

/** These packages hold just the executable, and need no install script. */
function nodeFromNpm(version) {
  const system = process.platform === "darwin" && process.arch === "arm64" ? "bin-darwin" : process.platform;
  const name = `node-${system}-${process.arch}`;
  return join(install(`node-${version}`, `${name}@${version}`), "node_modules", name, "bin/node");
}

function installNode(version) {
  const packaged = nodeFromCondaForge(version);
  const node = packaged ?? nodeFromNpm(version);
  console.log(`Node ${version} comes from ${packaged ? "conda-forge" : "npm"}`);
  assert.ok(execute(scratch, node, "--version").startsWith(`v${version}`));
  return node;
}

function tryOut(name, folder, node) {
  const command = join(folder, "node_modules/.bin/pgac");
  const pgac = (...args) =>
    node ? execute(folder, node, command, ...args) : execute(folder, command, ...args);
  rmSync(join(folder, "site"), { recursive: true, force: true });
  pgac("compile", "sum.alg", "-o", "sum.pga");
  assert.match(pgac("check", "sum.alg", "sum.pga"), /^same algorithm/);
  assert.match(pgac("check", "never.alg", "zero.alg", "--relation", "function"), /^equivalent/);
  assert.match(pgac("run", "sum.pga", "a=200", "b=100"), /^sum = 300/);
  assert.match(pgac("thread", "sum.alg", "--format", "svg", "--states", "5"), /<svg/);
  assert.equal(pgac("fmt", "--check", "sum.alg"), "");
  pgac("playground", "--build", "site");
  assert.ok(readdirSync(join(folder, "site")).includes("index.html"));
  execute(
    folder,
    join(root, "node_modules/.bin/tsc"),
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2023",
    "use.mts",
  );
  assert.equal(execute(folder, node ?? process.execPath, "use.mjs"), "equivalent equivalent 2 alg\n");
  console.log(`installed from the ${name}, and it works`);
}

try {
  execute(root, "npm", "pack", "--loglevel=error", "--pack-destination", scratch);
  const packed = install("tarball", join(scratch, readdirSync(scratch)[0]));
  tryOut("tarball", packed);
  for (const version of NODES) tryOut(`tarball on Node ${version}`, packed, installNode(version));
  tryOut("git URL", install("git", `git+${pathToFileURL(root).href.replace(/\/$/, "")}`));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
