// Recognises a circuit file, and hands it to the reader of its format.

import { decodeSource } from "../../lang/diagnostics/decode.js";
import type { Budget } from "../../lang/limits/budget.js";
import { dialectOfPath } from "../pga/listing.js";
import { readAiger } from "./aiger.js";
import { readBristol } from "./bristol.js";
import { Cursor } from "./cursor.js";
import type { Netlist } from "./netlist.js";

export type CircuitFormat = "aiger" | "bristol";

export interface CircuitFile {
  readonly path: string;
  /** A netlist keeps these, to quote its lines. */
  readonly bytes: Uint8Array;
}

const SAMPLED_BYTES = 256;

/** By the extension, or else by how the file starts, since no source or sequence starts like a circuit. */
export function circuitFormatOf({ path, bytes }: CircuitFile): CircuitFormat | undefined {
  const unzipped = path.replace(/\.gz$/i, "");
  const extension = /\.(aig|aag|bristol|alg)$/i.exec(unzipped)?.[1].toLowerCase();
  if (extension === "alg" || dialectOfPath(unzipped) !== undefined) return undefined;
  if (extension !== undefined) return extension === "bristol" ? "bristol" : "aiger";
  // Without its zeros and its byte-order mark, ASCII text is the same in every encoding.
  const start = String.fromCharCode(
    ...bytes.subarray(0, SAMPLED_BYTES).filter((byte) => byte > 0 && byte < 128),
  );
  if (/^\s*a[ai]g[ \t]+\d/.test(start)) return "aiger";
  return /^\s*\d+[ \t]+\d+[ \t]*[\r\n]/.test(start) ? "bristol" : undefined;
}

export function readCircuit(file: CircuitFile, format: CircuitFormat, budget: Budget): Netlist {
  budget.begin("reading gates");
  const cursor = new Cursor(file.path, withoutMark(file));
  if (!cursor.findLine()) throw cursor.cutShort("it is empty");
  return (format === "aiger" ? readAiger : readBristol)(cursor, budget);
}

/** Text that was saved as UTF-16 or UTF-32 becomes UTF-8. */
function withoutMark({ path, bytes }: CircuitFile): Uint8Array {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return bytes.subarray(3);
  const isWide = bytes[0] >= 0xfe || bytes[0] === 0 || bytes[1] === 0;
  return isWide ? new TextEncoder().encode(decodeSource(bytes, path).text) : bytes;
}
