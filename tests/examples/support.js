// Finds and loads the files of examples/.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { load } from "../../compiler/index.js";
import { ROOT } from "../support/command.js";

/** Paths from the root. */
export function sourcesIn(folder) {
  return readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => name.endsWith(".alg"))
    .map((name) => `${folder}/${name.replaceAll("\\", "/")}`)
    .sort();
}

export const textOf = (path) => readFileSync(join(ROOT, path), "utf8");

export function example(name, defines) {
  const path = `examples/${name}.alg`;
  return load(textOf(path), { path, defines });
}
