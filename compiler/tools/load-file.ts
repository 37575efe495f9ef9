// `pgac/files`: programs from disk, for Node.

import { load, type LoadOptions, type Program } from "../index.js";
import { fileImporter, readSourceFile } from "./files.js";

/** Reads `.alg` or `.pga` in any encoding that the command takes. Imports are relative to the file. */
export function loadFile(path: string, options: Omit<LoadOptions, "path"> = {}): Program {
  const source = readSourceFile(path);
  return load(source.text, { importer: fileImporter, ...options, path: source.path });
}
