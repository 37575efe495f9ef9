// `pgac/files`: programs from disk, for Node.

import { load, type LoadOptions, type Program } from "../index.js";
import { fileImporter } from "./files.js";
import { readProgramFile } from "./program-files.js";

/** Reads a program in any language and encoding that the command takes. Imports are relative to the file. */
export function loadFile(path: string, options: Omit<LoadOptions, "path"> = {}): Program {
  const file = readProgramFile(path, options.language);
  return load("text" in file ? file.text : file.bytes, {
    importer: fileImporter,
    ...options,
    path: file.path,
  });
}
