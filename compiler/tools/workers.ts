// Worker threads that run jobs of the command's own bundle. cli/jobs.ts lists the jobs by name.

import type { Worker } from "node:worker_threads";

/** Takes and gives plain data. The typed arrays in its result are moved, not copied, so it must not keep them. */
export type Job = (input: never) => unknown;

interface Request {
  readonly name: string;
  readonly input: unknown;
}

type Reply = { readonly output: unknown } | { readonly error: unknown };

interface Waiter {
  resolve(output: unknown): void;
  reject(error: unknown): void;
}

/** As much as the main thread has, so that a program which fits there fits here. */
const STACK_MEGABYTES = 8;

/** A thread that does one job after another. It keeps the process alive only while it has one. */
export class WorkerThread {
  private readonly worker: Promise<Worker>;
  private readonly waiters: Waiter[] = [];
  private failure: unknown;

  constructor() {
    // Small checks never start a thread, and should not pay for loading this.
    this.worker = import("node:worker_threads").then(({ Worker }) => {
      const worker = new Worker(new URL("worker.js", import.meta.url), {
        resourceLimits: { stackSizeMb: STACK_MEGABYTES },
      });
      worker.on("message", (reply: Reply) => {
        const waiter = this.waiters.shift();
        if (this.waiters.length === 0) worker.unref();
        if ("error" in reply) waiter?.reject(reply.error);
        else waiter?.resolve(reply.output);
      });
      worker.on("error", (error) => this.fail(error));
      worker.on("exit", () => this.fail(new Error("the worker thread has stopped")));
      worker.unref();
      return worker;
    });
  }

  /**
   * Resolves once the thread has the job, so that the caller can go on to synchronous work of its own. `result`
   * rejects if the job throws, or if the thread is stopped or runs out of memory. An error loses its class on the way.
   */
  async start<J extends Job>(
    name: string,
    input: Parameters<J>[0],
  ): Promise<{ result: Promise<Awaited<ReturnType<J>>> }> {
    const worker = await this.worker;
    const result = new Promise<unknown>((resolve, reject) => {
      if (this.failure !== undefined) return reject(this.failure);
      worker.postMessage({ name, input } satisfies Request);
      this.waiters.push({ resolve, reject });
      worker.ref();
    });
    // A caller that fails in its own work never asks for the result.
    result.catch(() => undefined);
    return { result: result as Promise<Awaited<ReturnType<J>>> };
  }

  async call<J extends Job>(name: string, input: Parameters<J>[0]): Promise<Awaited<ReturnType<J>>> {
    return await (
      await this.start<J>(name, input)
    ).result;
  }

  /** Stops it even in the middle of synchronous work, and frees its memory. */
  terminate(): void {
    void this.worker.then((worker) => worker.terminate()).catch(() => undefined);
  }

  private fail(error: unknown): void {
    this.failure ??= error;
    for (const waiter of this.waiters.splice(0)) waiter.reject(error);
  }
}

/** The worker's side. Jobs wait their turn, so that replies come in the order of the requests. */
export async function serveJobs(jobs: Readonly<Record<string, () => Promise<Job>>>): Promise<void> {
  const port = (await import("node:worker_threads")).parentPort!;
  let previous = Promise.resolve();
  port.on("message", ({ name, input }: Request) => {
    previous = previous.then(async () => {
      try {
        const output = await (await jobs[name]())(input as never);
        port.postMessage({ output } satisfies Reply, [...buffersIn(output)]);
      } catch (error) {
        port.postMessage({ error } satisfies Reply);
      }
    });
  });
}

function buffersIn(value: unknown, buffers = new Set<ArrayBuffer>(), depth = 0): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) {
    if (value.buffer instanceof ArrayBuffer && !Buffer.isBuffer(value)) buffers.add(value.buffer);
  } else if (typeof value === "object" && value !== null && depth < 5) {
    // Anything deeper is copied, which keeps this walk short and safe from cycles.
    for (const part of Object.values(value)) buffersIn(part, buffers, depth + 1);
  }
  return buffers;
}
