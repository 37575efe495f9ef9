// Writes the modules that are derived from other files: the parser's recipe and the standard library's text.

import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../../../", import.meta.url));

/** Ohm writes next to the grammar, so it is given a copy inside the ignored folder. */
function generateParser() {
  const folder = join(root, "lang/generated");
  mkdirSync(folder, { recursive: true });
  copyFileSync(join(root, "lang/alg.ohm"), join(folder, "alg.ohm"));
  const ohm = createRequire(import.meta.url).resolve("@ohm-js/cli/index.js");
  execFileSync(process.execPath, [ohm, "generateBundles", "--withTypes", "--esm", "alg.ohm"], {
    cwd: folder,
  });
  rmSync(join(folder, "alg.ohm"));
}

/** The core reads no files, so the library travels inside it. */
function generateStandardLibrary() {
  const modules = readdirSync(join(root, "stdlib"))
    .filter((file) => file.endsWith(".alg"))
    .map((file) => [`std/${basename(file, ".alg")}`, readFileSync(join(root, "stdlib", file), "utf8")]);
  mkdirSync(join(root, "compiler/generated"), { recursive: true });
  writeFileSync(
    join(root, "compiler/generated/stdlib.ts"),
    `export const STANDARD_LIBRARY: ReadonlyMap<string, string> = new Map(${JSON.stringify(modules)});\n`,
  );
}

generateStandardLibrary();
generateParser();
