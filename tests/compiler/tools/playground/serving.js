// Starts the built `pgac playground` on a free port.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { COMMAND } from "../../../support/command.js";

export async function startPlayground() {
  const child = spawn(process.execPath, [COMMAND, "playground", "--port", "0"], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  const exit = once(child, "exit");
  const [output] = await Promise.race([once(child.stdout, "data"), exit]);
  const [url] = /http:\/\/\S+/.exec(String(output)) ?? [];
  if (url === undefined) throw new Error(`the playground did not start: ${output}`);
  const stop = async () => {
    child.kill("SIGINT");
    await exit;
  };
  return { url, stop };
}
