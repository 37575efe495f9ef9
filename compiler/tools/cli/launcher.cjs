#!/usr/bin/env node
// Starts the bundled command from V8's code cache, which saves most of the time of a small check.
//
// V8 checks a cache only by its own version and the length of the source. It crashes on one from another
// patch release of Node or on a damaged one, and runs stale code after an edit that keeps the length. So the
// cache opens with a seal that names what made it, and without the right seal the bundle is compiled as usual.

const { readFileSync, statSync, writeFileSync } = require("node:fs");
const path = require("node:path");
const { pathToFileURL } = require("node:url");
const { Script } = require("node:vm");
const { crc32 } = require("node:zlib");

const [bundlePath, cachePath] = ["command.js", "command.cache"].map((name) => path.join(__dirname, name));
const bundle = readFileSync(bundlePath);

/** The size of the executable tells apart two builds of one version of Node. */
function sealOf(data) {
  const { versions, platform, arch, execPath } = process;
  const node = [versions, platform, arch, statSync(execPath).size];
  return JSON.stringify([node, bundle.length, crc32(bundle), data.length, crc32(data)]);
}

function cachedData() {
  try {
    const file = readFileSync(cachePath);
    const end = file.indexOf("\n");
    const data = file.subarray(end + 1);
    return file.toString("utf8", 0, end) === sealOf(data) ? data : undefined;
  } catch {
    return undefined;
  }
}

function saveCache() {
  const data = script.createCachedData();
  writeFileSync(cachePath, Buffer.concat([Buffer.from(`${sealOf(data)}\n`), data]));
}

const script = new Script(bundle.toString("latin1"), { filename: bundlePath, cachedData: cachedData() });
const command = { exports: {} };
script.runInThisContext()(command, require, pathToFileURL(bundlePath).href);

if (require.main === module) {
  // Worker threads would keep the process alive.
  void command.exports.main(process.argv.slice(2), __dirname).then((isDone) => isDone && process.exit());
} else {
  module.exports = { ...command.exports, saveCache, isCached: script.cachedDataRejected === false };
}
