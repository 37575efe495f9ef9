// Writes a file whole or not at all, and leaves it the same file: with its links, owner and mode.
// Saving holds signals back, so `releaseSignals` must follow before any long work, and before the process exits.

import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { destinationOf, writing } from "./destination.js";
import { holdSignals } from "./signals.js";
import { writeAll } from "./streams.js";

export type Content = Iterable<string | Uint8Array>;

const CHUNK_BYTES = 1 << 20;
/** Linux has this flag, and Node no name for it. */
const O_TMPFILE = 0o20000000;
const PRIVATE = 0o600;
/** A file may be writable and still not replaceable: it is another user's, or a mount point, or its folder is closed. */
const NOT_REPLACEABLE = ["EACCES", "EPERM", "EROFS", "EBUSY", "EXDEV", "EINVAL", "ENOTSUP"];

export function saveFile(path: string, content: Content): void {
  writing(path, () => {
    const to = destinationOf(path);
    if (to.kind === "descriptor") pour(content, to.descriptor);
    else if (to.kind === "stream")
      closing(fs.openSync(to.path, "a"), (descriptor) => pour(content, descriptor));
    else withFinished(content, dirname(to.path), (finished) => store(to.path, to.existing, finished));
  });
}

/**
 * Content that is still being computed is finished first, in a file without a name or else in memory. That may
 * take long, and meanwhile a signal or an error can end the process at once and leave nothing behind.
 */
function withFinished(content: Content, folder: string, use: (finished: Content) => void): void {
  const descriptor = Array.isArray(content) ? undefined : openNameless(folder);
  if (descriptor === undefined) return use([...content]);
  closing(descriptor, () => {
    pour(content, descriptor);
    use({ [Symbol.iterator]: () => chunksOf(descriptor) });
  });
}

function openNameless(folder: string): number | undefined {
  if (process.platform !== "linux") return undefined;
  try {
    return fs.openSync(folder, O_TMPFILE | fs.constants.O_DIRECTORY | fs.constants.O_RDWR, PRIVATE);
  } catch {
    return undefined;
  }
}

function store(path: string, existing: fs.Stats | undefined, content: Content): void {
  holdSignals();
  // A new file under this name would leave the other hard links with the old text.
  if (existing && existing.nlink > 1) return overwrite(path, content);
  try {
    replace(path, existing, content);
  } catch (error) {
    if (!existing || !NOT_REPLACEABLE.includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
    overwrite(path, content);
  }
}

function replace(path: string, existing: fs.Stats | undefined, content: Content): void {
  const temporary = join(dirname(path), `.pgac-${process.pid}-${Date.now()}.tmp`);
  const descriptor = fs.openSync(temporary, "wx", existing && PRIVATE);
  try {
    closing(descriptor, () => {
      if (existing) fs.fchownSync(descriptor, existing.uid, existing.gid);
      pour(content, descriptor);
      if (existing) fs.fchmodSync(descriptor, existing.mode);
      // Only an old file could be lost in a crash, and only that is worth the wait.
      if (existing) fs.fsyncSync(descriptor);
    });
    fs.renameSync(temporary, path);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}

/** In place. The end is written first, so that a full disk or a limit on size shows before any old byte is lost. */
function overwrite(path: string, content: Content): void {
  const bytes = Buffer.concat(Array.from(content, (piece) => Buffer.from(piece)));
  closing(fs.openSync(path, fs.constants.O_WRONLY), (descriptor) => {
    const { size } = fs.fstatSync(descriptor);
    const writeRange = (start: number, end: number): void => {
      for (let at = start; at < end;) at += fs.writeSync(descriptor, bytes, at, end - at, at);
    };
    const split = Math.max(0, Math.min(size, bytes.length - 1));
    try {
      writeRange(split, bytes.length);
    } catch (error) {
      fs.ftruncateSync(descriptor, size);
      throw error;
    }
    writeRange(0, split);
    fs.ftruncateSync(descriptor, bytes.length);
    fs.fsyncSync(descriptor);
  });
}

function pour(content: Content, descriptor: number): void {
  for (const piece of content) writeAll(descriptor, piece);
}

/** Each chunk is valid until the next one is asked for. */
function* chunksOf(descriptor: number): Generator<Uint8Array, void> {
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  for (let position = 0; ;) {
    const count = fs.readSync(descriptor, buffer, 0, buffer.length, position);
    if (count === 0) return;
    yield buffer.subarray(0, count);
    position += count;
  }
}

function closing(descriptor: number, use: (descriptor: number) => void): void {
  try {
    use(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}
