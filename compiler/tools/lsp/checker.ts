// Keeps the diagnostics of the open buffers up to date. Compiling may take seconds, so it happens in a worker
// thread, one buffer at a time, and only for a buffer that has changed or that imports what has.

import { unwatchFile, watchFile } from "node:fs";
import type { Connection, Diagnostic } from "vscode-languageserver/node";
import { WorkerThread } from "../workers.js";
import { SECONDS_TO_COMPILE, unfinished, type diagnoseJob } from "./diagnostics.js";
import type { OpenBuffer } from "./workspace.js";

interface Check {
  readonly buffer: OpenBuffer;
  /** The paths that have changed since it began. What it imports is known only at its end. */
  readonly changed: Set<string>;
}

/** Typing goes on for a while, and only the last text needs checking. */
const QUIET_MILLISECONDS = 150;
const POLL_MILLISECONDS = 1000;
/** The compiler stops by itself, so this is only for a thread that has no memory left to do so. */
const MOST_MILLISECONDS = 5 * SECONDS_TO_COMPILE * 1000;

export class Checker {
  private readonly connection: Connection;
  private readonly buffers: () => OpenBuffer[];
  /** URIs, the most urgent first. */
  private waiting: string[] = [];
  /** By URI: the paths that its last check looked at, whether it found a file there or not. */
  private readonly imports = new Map<string, readonly string[]>();
  private polled = new Set<string>();
  private running: Check | undefined;
  private thread: WorkerThread | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(connection: Connection, buffers: () => OpenBuffer[]) {
    this.connection = connection;
    this.buffers = buffers;
  }

  edited(uri: string, path: string): void {
    this.fileChanged(path);
    this.request([uri]);
  }

  closed(uri: string, path: string): void {
    if (this.running?.buffer.uri === uri) this.interrupt();
    this.imports.delete(uri);
    this.poll();
    void this.connection.sendDiagnostics({ uri, diagnostics: [] });
    this.fileChanged(path);
  }

  fileChanged(path: string): void {
    this.running?.changed.add(path);
    this.request([...this.imports].filter(([, paths]) => paths.includes(path)).map(([uri]) => uri));
  }

  /** A new or a lost link or folder can lead any import elsewhere. */
  foldersChanged(): void {
    this.request([...this.imports].filter(([, paths]) => paths.length > 0).map(([uri]) => uri));
  }

  stop(): void {
    this.interrupt();
    clearTimeout(this.timer);
    this.imports.clear();
    this.poll();
  }

  /** These go first, even before a check that is under way. */
  private request(uris: readonly string[]): void {
    if (this.running && uris.includes(this.running.buffer.uri)) this.interrupt();
    if (uris.length === 0 && this.running) return;
    this.waiting = [...new Set([...uris, ...this.waiting])];
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.timer = undefined;
      if (this.running) this.waiting.push(this.running.buffer.uri);
      this.interrupt();
      void this.checkNext();
    }, QUIET_MILLISECONDS);
  }

  private interrupt(): void {
    if (this.running === undefined) return;
    this.thread?.terminate();
    this.running = this.thread = undefined;
  }

  private async checkNext(): Promise<void> {
    const buffers = this.buffers();
    let buffer: OpenBuffer | undefined;
    while (buffer === undefined && this.waiting.length > 0) {
      const next = this.waiting.shift();
      buffer = buffers.find(({ uri }) => uri === next);
    }
    if (buffer === undefined) return;
    const { uri, version } = buffer;
    const check = (this.running = { buffer, changed: new Set<string>() });
    const { diagnostics, imports } = await this.diagnose(check, buffers);
    if (this.running !== check) return;
    this.running = undefined;
    this.imports.set(uri, imports);
    this.poll();
    if (imports.some((path) => check.changed.has(path))) this.waiting.push(uri);
    else void this.connection.sendDiagnostics({ uri, version, diagnostics });
    if (this.timer === undefined) void this.checkNext();
  }

  private async diagnose(
    check: Check,
    buffers: OpenBuffer[],
  ): Promise<{ diagnostics: Diagnostic[]; imports: readonly string[] }> {
    const { uri } = check.buffer;
    const thread = (this.thread ??= new WorkerThread());
    const watchdog = setTimeout(() => thread.terminate(), MOST_MILLISECONDS);
    try {
      return await thread.call<typeof diagnoseJob>("diagnose", { uri, buffers });
    } catch (error) {
      const { message, stack } = error as Error;
      if (this.running === check) {
        this.connection.console.error(`pgac failed on ${uri}: ${stack}`);
        thread.terminate();
        this.thread = undefined;
      }
      return { diagnostics: [unfinished(message)], imports: this.imports.get(uri) ?? [] };
    } finally {
      clearTimeout(watchdog);
    }
  }

  /** Some editors watch no files, and none watches those outside its folders. */
  private poll(): void {
    const wanted = new Set([...this.imports.values()].flat());
    for (const path of this.polled) if (!wanted.has(path)) unwatchFile(path);
    for (const path of wanted) {
      if (this.polled.has(path)) continue;
      watchFile(path, { persistent: false, interval: POLL_MILLISECONDS }, (now, before) => {
        // A file that is missing from the start is reported once, too.
        if (now.ctimeMs !== before.ctimeMs) this.fileChanged(path);
      });
    }
    this.polled = wanted;
  }
}
