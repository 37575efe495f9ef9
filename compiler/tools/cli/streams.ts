// Standard output and error, written synchronously so that the process may exit at once afterwards.

import { fstatSync, writeSync } from "node:fs";
import { inputError } from "../../../lang/diagnostics/diagnostic.js";
import { failureReason, pause } from "../files.js";

export const STANDARD_OUTPUT = 1;
export const STANDARD_ERROR = 2;

const closed = new Set<number>();

/** A reader that has gone away, such as `head`, is no fault: the rest is dropped. */
export function writeAll(descriptor: number, data: string | Uint8Array): void {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  for (let offset = 0; offset < bytes.length && !closed.has(descriptor);) {
    try {
      offset += writeSync(descriptor, bytes, offset);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EAGAIN") pause();
      else if (code === "EPIPE" || code === "ECONNRESET") closed.add(descriptor);
      else throw error;
    }
  }
}

export function writeOutput(data: string | Uint8Array): void {
  try {
    writeAll(STANDARD_OUTPUT, data);
  } catch (error) {
    throw inputError(`cannot write to standard output: ${failureReason(error)}`);
  }
}

export function isOutputClosed(): boolean {
  return closed.has(STANDARD_OUTPUT);
}

export function writeError(text: string): void {
  try {
    writeAll(STANDARD_ERROR, text);
  } catch {
    // There is nowhere left to report it.
  }
}

/** Node's own streams take some milliseconds to set up, so they are asked only about a device. */
export function isTerminal(descriptor: number): boolean {
  try {
    if (!fstatSync(descriptor).isCharacterDevice()) return false;
  } catch {
    return false;
  }
  return (descriptor === STANDARD_OUTPUT ? process.stdout : process.stderr).isTTY;
}

export function usesColour(descriptor: number): boolean {
  return !process.env.NO_COLOR && process.env.TERM !== "dumb" && isTerminal(descriptor);
}
