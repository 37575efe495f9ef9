// Writes a file whole or not at all.

import {
  closeSync,
  fchmodSync,
  fsyncSync,
  lstatSync,
  openSync,
  readlinkSync,
  renameSync,
  rmSync,
  statSync,
} from "node:fs";
import { accessSync, constants, type Stats } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { inputError, PgacError } from "../../../lang/diagnostics/diagnostic.js";
import { failureReason } from "../files.js";
import { writeAll } from "./streams.js";

export type Content = Iterable<string | Uint8Array>;

const MOST_LINKS = 40;
const SIGNALS = { SIGINT: 130, SIGTERM: 143, SIGHUP: 129 } as const;

/** Refuses a path that is one of `inputs` by any route, links included. */
export function refuseOverwriting(path: string, inputs: Iterable<Stats | undefined>): void {
  const target = statOf(path);
  if (!target?.isFile()) return;
  for (const input of inputs) {
    if (input?.dev !== target.dev || input.ino !== target.ino) continue;
    throw inputError(`cannot write ${path}: it is an input of this command`, {
      hint: "choose another output file",
    });
  }
}

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

export function saveFile(path: string, content: Content): void {
  try {
    const existing = statOf(path);
    if (existing === undefined || existing.isFile()) replaceFile(behindLinks(path), existing, content);
    else fill(openSync(path, "w"), content);
  } catch (error) {
    if (error instanceof PgacError || (error as NodeJS.ErrnoException).code === undefined) throw error;
    const isMissing = (error as NodeJS.ErrnoException).code === "ENOENT";
    throw inputError(`cannot write ${path}: ${isMissing ? "there is no such folder" : failureReason(error)}`);
  }
}

/** A rename would replace the link itself. */
function behindLinks(path: string): string {
  let target = path;
  for (
    let count = 0;
    count < MOST_LINKS && lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink();
    count++
  )
    target = resolve(dirname(target), readlinkSync(target));
  return target;
}

function replaceFile(path: string, existing: Stats | undefined, content: Content): void {
  if (existing) accessSync(path, constants.W_OK);
  const temporary = join(dirname(path), `.pgac-${process.pid}-${Date.now()}.tmp`);
  // With a listener, a signal waits for this synchronous write, so no temporary file is left behind.
  for (const [signal, status] of Object.entries(SIGNALS)) {
    if (process.listenerCount(signal) === 0) process.once(signal, () => process.exit(status));
  }
  const descriptor = openSync(temporary, "wx");
  try {
    fill(descriptor, content, () => {
      if (existing) fchmodSync(descriptor, existing.mode);
      // Only an old file could be lost in a crash, and only that is worth the wait.
      if (existing) fsyncSync(descriptor);
    });
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

function fill(descriptor: number, content: Content, finish?: () => void): void {
  try {
    for (const piece of content) writeAll(descriptor, piece);
    finish?.();
  } finally {
    closeSync(descriptor);
  }
}
