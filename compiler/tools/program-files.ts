// Reads a program of any language from disk.

import { gunzipSync } from "node:zlib";
import { MOST_BYTES } from "../../lang/diagnostics/decode.js";
import { inputError } from "../../lang/diagnostics/diagnostic.js";
import { circuitFormatOf } from "../../runtime/circuits/read.js";
import { isCircuitFormat, type Format, type ProgramFile } from "../operations/load.js";
import { readInput, sourceOf } from "./files.js";

/** A circuit stays bytes, and anything else becomes text. Either may be compressed with gzip. */
export function readProgramFile(path: string, language: Format | undefined): ProgramFile {
  const { name, bytes } = readInput(path);
  return programFileOf(name, bytes, language);
}

export function programFileOf(name: string, stored: Buffer, language: Format | undefined): ProgramFile {
  const bytes = stored[0] === 0x1f && stored[1] === 0x8b ? unpacked(stored, name) : stored;
  if (isCircuitFormat(language ?? circuitFormatOf({ path: name, bytes }))) {
    if (bytes.length <= MOST_BYTES) return { path: name, bytes };
  }
  return sourceOf(name, bytes);
}

function unpacked(bytes: Buffer, name: string): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: MOST_BYTES });
  } catch (error) {
    const why =
      error instanceof RangeError
        ? "it unpacks to more than a file may hold"
        : "its gzip data is damaged or cut short";
    throw inputError(`cannot read ${name}: ${why}`);
  }
}
