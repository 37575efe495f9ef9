// A worker that does one task at a time. The core cannot be interrupted, so cancelling replaces the worker.

import type { Ending, Task } from "../protocol.js";

export interface Listener<News> {
  hear(news: News): void;
  fail(message: string): void;
}

export class Job<News extends { readonly kind: string }> {
  private readonly listener: Listener<News>;
  private worker: Worker | undefined;
  private timer: number | undefined;
  private isBusy = false;

  constructor(listener: Listener<News>) {
    this.listener = listener;
  }

  /** Cancels the task before it. The delay, in milliseconds, waits for a pause in the typing. */
  start(task: () => Task, delay: number): void {
    this.cancel();
    const worker = (this.worker ??= this.spawn());
    this.timer = window.setTimeout(() => {
      this.isBusy = true;
      worker.postMessage(task());
    }, delay);
  }

  /** Nothing more is heard of the task. */
  cancel(): void {
    window.clearTimeout(this.timer);
    if (this.isBusy) this.discard();
  }

  private discard(): void {
    window.clearTimeout(this.timer);
    this.worker?.terminate();
    this.worker = undefined;
    this.isBusy = false;
  }

  private spawn(): Worker {
    const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    const fail = (message: string): void => {
      this.discard();
      this.listener.fail(message);
    };
    worker.addEventListener("message", ({ data }: MessageEvent<News | Ending>) => {
      if (worker !== this.worker) return;
      if (data.kind === "done") this.isBusy = false;
      else if (data.kind === "fault") fail((data as Extract<Ending, { kind: "fault" }>).message);
      else this.listener.hear(data as News);
    });
    worker.addEventListener("error", ({ message }) => {
      if (worker === this.worker)
        fail(message ?? "the checker could not be loaded: is the server still running?");
    });
    return worker;
  }
}
