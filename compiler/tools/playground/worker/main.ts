// The worker's entry. It takes one task at a time, and the page cancels one by ending the worker.

import type { CheckNews, Ending, Task, ViewNews } from "../protocol.js";
import { checkWork } from "./check.js";
import { showView } from "./views.js";

function tell(news: CheckNews | ViewNews | Ending): void {
  self.postMessage(news);
}

async function perform(task: Task): Promise<void> {
  try {
    await (task.kind === "check" ? checkWork(task.work, tell) : showView(task, tell));
    tell({ kind: "done" });
  } catch (error) {
    const cause = error instanceof RangeError ? "this passes a limit of the browser" : "a fault in pgac";
    tell({ kind: "fault", message: `${cause}: ${error instanceof Error ? error.message : String(error)}` });
  }
}

self.addEventListener("message", ({ data }: MessageEvent<Task>) => void perform(data));
