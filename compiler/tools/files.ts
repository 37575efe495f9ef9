// Reads sources from disk, for the command and the editor server.

import { isAscii } from "node:buffer";
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { dirname, extname, isAbsolute, relative } from "node:path";
import type { Importer } from "../../lang/analyse.js";
import { decodeSource, MOST_BYTES } from "../../lang/diagnostics/decode.js";
import { inputError } from "../../lang/diagnostics/diagnostic.js";
import type { SourceFile } from "../../lang/diagnostics/source.js";
import { behindLinks, descriptorAt, isFile, realPath, under } from "./paths.js";

const STANDARD_INPUT = 0;
const CHUNK_BYTES = 1 << 16;
const PAUSE_MILLISECONDS = 1;

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EISDIR: "it is a folder, not a file",
  EBADF: "it is not open for that",
  EACCES: "permission denied",
  EPERM: "permission denied",
  ELOOP: "its symbolic links form a loop",
  ENAMETOOLONG: "the name is too long",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be too large",
  EROFS: "the file system is read-only",
};

/** Why the system refused, in plain words. */
export function failureReason(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return REASONS[code] ?? message;
}

/** Waits a moment for a non-blocking pipe. */
export function pause(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MILLISECONDS);
}

/** The path `-` is standard input, which messages call `<stdin>`. */
export function readInput(path: string): { name: string; bytes: Buffer } {
  const name = path === "-" ? "<stdin>" : path;
  try {
    return { name, bytes: path === "-" ? readStream(STANDARD_INPUT) : readBytes(path) };
  } catch (error) {
    throw inputError(`cannot read ${name}: ${failureReason(error)}`);
  }
}

export function readSourceFile(path: string): SourceFile {
  const { name, bytes } = readInput(path);
  return sourceOf(name, bytes);
}

export function sourceOf(name: string, bytes: Buffer): SourceFile {
  // The general decoder takes ten times as long over a large compiled file.
  const isPlain = bytes.length <= MOST_BYTES && isAscii(bytes) && !bytes.includes(0);
  return isPlain ? { path: name, text: bytes.toString("latin1") } : decodeSource(bytes, name);
}

function readBytes(path: string): Buffer {
  let descriptor: number;
  try {
    descriptor = openSync(path, "r");
  } catch (error) {
    // /dev/stdin cannot be opened again if it is a socket, as it is under many a parent process.
    const open = (error as NodeJS.ErrnoException).code === "ENXIO" && descriptorAt(behindLinks(path));
    if (open && open.isOwn) return readStream(open.number);
    throw error;
  }
  try {
    const stats = fstatSync(descriptor);
    return stats.isFile() && stats.size <= MOST_BYTES
      ? readWhole(descriptor, stats.size)
      : readStream(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function readWhole(descriptor: number, size: number): Buffer {
  const buffer = Buffer.allocUnsafeSlow(size + 1);
  for (let length = 0; length < buffer.length;) {
    const count = readSync(descriptor, buffer, length, buffer.length - length, null);
    if (count === 0) return buffer.subarray(0, length);
    length += count;
  }
  // It has grown, or the system gave no true size.
  return Buffer.concat([buffer, readStream(descriptor)]);
}

/** Stops just past the size limit, since a pipe or device may never end. */
function readStream(descriptor: number): Buffer {
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  const chunks: Buffer[] = [];
  for (let total = 0; total <= MOST_BYTES;) {
    const count = readWhenReady(descriptor, buffer);
    if (count === 0) break;
    chunks.push(Buffer.from(buffer.subarray(0, count)));
    total += count;
  }
  return Buffer.concat(chunks);
}

/** A pipe may be non-blocking, and Windows reports its end as an error. */
function readWhenReady(descriptor: number, buffer: Buffer): number {
  for (;;) {
    try {
      return readSync(descriptor, buffer);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EOF") return 0;
      if (code !== "EAGAIN") throw error;
      pause();
    }
  }
}

/** The real path of the file that an import names, from the importer's real place. Its `.alg` may be left out. */
export function findImport(
  specifier: string,
  fromPath: string,
  exists = isFile,
  real = realPath,
): string | undefined {
  if (specifier.startsWith("std/")) return undefined;
  const path = under(dirname(real(fromPath)), specifier);
  const candidates = extname(path) === ".alg" ? [path] : [`${path}.alg`, path];
  return candidates.map(real).find((candidate) => exists(candidate));
}

/** Imports files, but not `std/…`, which the compiler holds. A file has one path by whatever route it is reached. */
export const fileImporter: Importer = (specifier, from) => {
  const real = findImport(specifier, from.path);
  if (real === undefined) return undefined;
  return { ...readSourceFile(real), path: isAbsolute(from.path) ? real : relative(".", real) };
};
