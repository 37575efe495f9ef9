// Turns folders among a command's arguments into the files under them.

import { readdirSync } from "node:fs";
import { inputError } from "../../../lang/diagnostics/diagnostic.js";
import { failureReason } from "../files.js";
import { statOf, under } from "../paths.js";

/** Other paths stay as given. Hidden entries and `node_modules` are left out, and links to folders not followed. */
export function filesIn(paths: readonly string[], name: RegExp): string[] {
  return paths.flatMap((path) => (statOf(path)?.isDirectory() ? filesUnder(path, name) : [path]));
}

function filesUnder(folder: string, name: RegExp): string[] {
  let entries;
  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    throw inputError(`cannot read ${folder}: ${failureReason(error)}`);
  }
  return entries
    .filter((entry) => !entry.name.startsWith(".") && entry.name !== "node_modules")
    .sort((one, other) => (one.name < other.name ? -1 : 1))
    .flatMap((entry) => {
      const path = under(folder, entry.name);
      return entry.isDirectory() ? filesUnder(path, name) : name.test(entry.name) ? [path] : [];
    });
}
