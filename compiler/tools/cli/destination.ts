// Finds out what an output path leads to, and refuses one that cannot or must not be written.

import { accessSync, constants, fstatSync, readdirSync, statSync, writeSync, type Stats } from "node:fs";
import { dirname } from "node:path";
import { inputError } from "../../../lang/diagnostics/diagnostic.js";
import { failureReason } from "../files.js";
import { behindLinks, descriptorAt, statOf, systemError } from "../paths.js";
import { STANDARD_ERROR } from "./streams.js";

export type Destination =
  /** A regular file or a new one, by its real path. */
  | { readonly kind: "file"; readonly path: string; readonly existing: Stats | undefined }
  /** What the caller opened for us, as with /dev/stdout. */
  | { readonly kind: "descriptor"; readonly descriptor: number }
  /** A device, a named pipe, or what another process has open. */
  | { readonly kind: "stream"; readonly path: string };

/** For use before the work, so that none is done in vain. No path, or `-`, is a standard stream. */
export function refuseBadOutput(path: string | undefined, inputs: readonly string[]): void {
  if (path === undefined || path === "-") return;
  refuseOverwriting(
    path,
    inputs.map((input) => (input === "-" ? fstatSync(0) : statOf(input))),
  );
  writing(path, () => destinationOf(path));
}

/** Refuses a path that is one of `inputs` by any route, links included. */
export function refuseOverwriting(path: string, inputs: Iterable<Stats | undefined>): void {
  const target = statOf(path);
  if (!target?.isFile()) return;
  for (const input of inputs) {
    if (!isSameFile(input, target)) continue;
    throw inputError(`cannot write ${path}: it is an input of this command`, {
      hint: "choose another output file",
    });
  }
}

/** Puts the system's refusals into plain words about `path`. */
export function writing<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    const isMissing = code === "ENOENT" || code === "ENOTDIR";
    throw inputError(`cannot write ${path}: ${isMissing ? "there is no such folder" : failureReason(error)}`);
  }
}

/** Throws the system's error if it cannot be written. */
export function destinationOf(given: string): Destination {
  if (given === "") throw inputError("the name of the output file is empty");
  const path = behindLinks(given);
  const open = descriptorAt(path);
  if (open?.isOwn) {
    if (!isWritable(open.number) || isNodesPipe(open.number)) throw systemError("EBADF");
    return { kind: "descriptor", descriptor: open.number };
  }
  const existing = statSync(path, { throwIfNoEntry: false });
  if (existing?.isDirectory()) throw systemError("EISDIR");
  accessSync(existing ? path : `${dirname(path)}/`, constants.W_OK);
  return open || existing?.isFile() === false ? { kind: "stream", path } : { kind: "file", path, existing };
}

function isWritable(descriptor: number): boolean {
  try {
    writeSync(descriptor, Buffer.alloc(0));
    return true;
  } catch (error) {
    // A pipe that is full, or whose reader has left, is open all the same.
    return ["EAGAIN", "EPIPE"].includes((error as NodeJS.ErrnoException).code ?? "");
  }
}

/** A number that the caller did not open may be one of Node's pipes to itself, of which it holds both ends. */
function isNodesPipe(descriptor: number): boolean {
  const pipe = fstatSync(descriptor);
  if (descriptor <= STANDARD_ERROR || !pipe.isFIFO()) return false;
  return readdirSync("/dev/fd").some(
    (other) => isSameFile(statOf(`/dev/fd/${other}`), pipe) && !isWritable(Number(other)),
  );
}

function isSameFile(one: Stats | undefined, other: Stats): boolean {
  return one?.dev === other.dev && one.ino === other.ino;
}
