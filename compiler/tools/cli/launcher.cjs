#!/usr/bin/env node
// Starts the bundled command from V8's code cache, which saves most of the time of a small check.
// Another version of Node rejects the cache and compiles the bundle as usual.

const { readFileSync, writeFileSync } = require("node:fs");
const path = require("node:path");
const { pathToFileURL } = require("node:url");
const { Script } = require("node:vm");

const [bundle, cache] = ["command.js", "command.cache"].map((name) => path.join(__dirname, name));

function cachedData() {
  try {
    return readFileSync(cache);
  } catch {
    return undefined;
  }
}

const script = new Script(readFileSync(bundle, "latin1"), { filename: bundle, cachedData: cachedData() });
const command = { exports: {} };
script.runInThisContext()(command, require, pathToFileURL(bundle).href);

if (require.main === module) {
  // The SAT solver's threads would keep the process alive.
  void command.exports.main(process.argv.slice(2), __dirname).then((isDone) => isDone && process.exit());
} else {
  module.exports = { ...command.exports, saveCache: () => writeFileSync(cache, script.createCachedData()) };
}
