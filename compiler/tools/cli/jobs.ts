// What a worker thread can be asked to do. Each job loads only when it is asked for.

import { serveJobs } from "../workers.js";

export function serve(): Promise<void> {
  return serveJobs({
    answer: async () => (await import("../lsp/features.js")).answerJob,
    classify: async () => (await import("./second-core.js")).classifyJob,
    diagnose: async () => (await import("../lsp/diagnostics.js")).diagnoseJob,
    judge: async () => (await import("./second-core.js")).judgeJob,
    load: async () => (await import("./second-core.js")).loadJob,
    svg: async () => (await import("./svg.js")).svgJob,
  });
}
