// Lays out a picture with Graphviz. That cannot be interrupted, so it runs in a thread that can be stopped.

import { OutOfTime, type Budget } from "../../../lang/limits/budget.js";
import { WorkerThread } from "../workers.js";

const PHASE = "laying out the picture";
const MILLISECONDS_BETWEEN_CLOCK_READS = 50;

export async function svgJob(dot: string): Promise<string> {
  const { instance } = await import("@viz-js/viz");
  return (await instance()).renderString(dot, { format: "svg" });
}

export async function svgOf(dot: string, budget: Budget): Promise<string> {
  budget.begin(PHASE);
  const thread = new WorkerThread();
  const clock = setInterval(
    () => budget.secondsLeft === 0 && thread.terminate(),
    MILLISECONDS_BETWEEN_CLOCK_READS,
  );
  try {
    return await thread.call<typeof svgJob>("svg", dot);
  } catch (error) {
    throw budget.secondsLeft === 0 ? new OutOfTime(PHASE) : error;
  } finally {
    clearInterval(clock);
    thread.terminate();
  }
}
