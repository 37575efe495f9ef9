// How long an editor waits for the language server, whatever else it has open.

import { inProject } from "../workloads.js";

const BESIDE = {
  examples: "the SHA-256 examples",
  runaways: "three runaway programs and a long one",
};

export default () =>
  Object.entries(BESIDE).map(([others, text]) => ({
    name: `the slowest of 100 editor requests, beside ${text}`,
    job: { argv: [process.execPath, inProject("tests/bench/typing.js"), others], reportsSeconds: true },
    seconds: 0.1,
  }));
