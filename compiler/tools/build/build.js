// Builds dist/: the command as one cached bundle, and the library with its types.

import { execFileSync } from "node:child_process";
import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";
import { buildPlayground } from "./playground.js";

const root = fileURLToPath(new URL("../../../", import.meta.url));
const { resolve } = createRequire(import.meta.url);
const common = {
  // Assertions are for the tests, which run the source.
  dropLabels: ["ASSERT"],
  absWorkingDir: root,
  bundle: true,
  platform: "node",
  target: "node20",
  logLevel: "warning",
};

/** The packages inside the command's bundle, whose licences go with it. */
const BUNDLED = ["cadical-wasm", "commander", "ohm-js"];

const OHM_SOURCES = join(dirname(resolve("ohm-js")), "../src");

/** Ohm waits for the first phrase, which a check of two sequences or a worker's job never has. */
const LAZY_OHM = `export function makeRecipe(recipe) {
  let grammar;
  return { match: (...args) => (grammar ??= require("./main-kernel.js").makeRecipe(recipe)).match(...args) };
}`;

/** Ohm would compile three dozen Unicode classes at its start. These are the ones that its built-in rules name. */
const LAZY_CLASSES = `const lazily = (...names) => ({
  test: (text) => names.some((name) => new RegExp("\\\\p{" + name + "}", "u").test(text)),
});
export const UnicodeCategories = { Ll: lazily("Ll"), Lu: lazily("Lu"), Ltmo: lazily("Lt", "Lm", "Lo") };
export const UnicodeBinaryProperties = {};`;

/** Leaves out what every start would load and few or none would use. */
const quickStart = {
  name: "quick-start",
  setup(bundler) {
    // The parser is a ready recipe, so it does not need Ohm's grammar of grammars.
    bundler.onResolve({ filter: /^ohm-js$/ }, () => ({ path: "ohm", namespace: "lazy" }));
    bundler.onLoad({ filter: /./, namespace: "lazy" }, () => ({
      contents: LAZY_OHM,
      resolveDir: OHM_SOURCES,
    }));
    bundler.onLoad({ filter: /ohm-js.src.unicode\.js$/ }, () => ({ contents: LAZY_CLASSES }));
    // Commander starts processes only for subcommands that are programs of their own.
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      importer.includes("commander") ? { path: "nothing", namespace: "unused" } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "" }));
  },
};

async function buildCommand(folder) {
  const { outputFiles } = await build({
    ...common,
    entryPoints: ["compiler/tools/cli/main.ts"],
    write: false,
    format: "cjs",
    plugins: [quickStart],
    // Every start needs commander and Ohm, so they go into the cached bundle. The rest load on demand.
    external: ["@viz-js/viz", "prettier", "vscode-languageserver", "vscode-languageserver-textdocument"],
    loader: { ".css": "text" },
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "bundleUrl" },
    minifyWhitespace: true,
    // This writes numeric constants into the hot loops, where a bundle would otherwise load variables.
    minifySyntax: true,
    legalComments: "none",
    banner: { js: '(function (module, require, bundleUrl) { "use strict";' },
    footer: { js: "})" },
  });
  // Pure ASCII is read without decoding. esbuild escapes the rest everywhere but in regular expressions.
  const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync(join(folder, "command.js"), outputFiles[0].text.replace(/[\u0080-\uffff]/g, escaped));
  copyFileSync(join(root, "compiler/tools/cli/launcher.cjs"), join(folder, "pgac.js"));
  chmodSync(join(folder, "pgac.js"), 0o755);
  writeFileSync(join(folder, "worker.js"), 'void require("./pgac.js").serve();\n');
  // The bundled solver looks for its WebAssembly beside the bundle.
  copyFileSync(resolve("cadical-wasm/cadical.wasm"), join(folder, "cadical.wasm"));
  const notices = BUNDLED.map(
    (name) => `${name}\n\n${readFileSync(join(root, "node_modules", name, "LICENSE"), "utf8")}`,
  );
  writeFileSync(join(folder, "LICENSES.txt"), notices.join("\n"));
  // CommonJS starts sooner than a module does.
  writeFileSync(join(folder, "package.json"), '{ "type": "commonjs" }\n');
  execFileSync(process.execPath, [join(root, "compiler/tools/build/warm-up.js"), folder], {
    cwd: root,
    stdio: ["ignore", "ignore", "inherit"],
  });
}

async function buildLibrary(folder) {
  await build({
    ...common,
    entryPoints: {
      index: "compiler/index.ts",
      algebra: "runtime/algebra.ts",
      files: "compiler/tools/load-file.ts",
      "prettier-plugin": "lang/format/plugin.ts",
    },
    outdir: folder,
    format: "esm",
    splitting: true,
    packages: "external",
  });
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }\n');
  const tsc = join(dirname(resolve("typescript/package.json")), "bin/tsc");
  const flags = ["--declaration", "--emitDeclarationOnly", "--noCheck", "--outDir", join(folder, "types")];
  execFileSync(process.execPath, [tsc, ...flags], { cwd: root, stdio: "inherit" });
}

// A failed build leaves the last good one in place.
const [dist, fresh, stale] = ["dist", `dist.new-${process.pid}`, `dist.old-${process.pid}`].map((name) =>
  join(root, name),
);
try {
  mkdirSync(fresh);
  await buildCommand(fresh);
  await buildLibrary(join(fresh, "library"));
  await buildPlayground(join(fresh, "playground"), pathToFileURL(join(fresh, "library/index.js")).href);
  if (existsSync(dist)) renameSync(dist, stale);
  renameSync(fresh, dist);
} finally {
  for (const folder of [fresh, stale]) rmSync(folder, { recursive: true, force: true });
}
