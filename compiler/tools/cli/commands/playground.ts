// `pgac playground`

import { join } from "node:path";
import { InvalidArgumentError, Option, type Command } from "commander";
import { printable } from "../../../../lang/diagnostics/render.js";
import { plainCommand } from "../options.js";
import { writeOutput } from "../streams.js";

interface Options {
  readonly port: number;
  readonly build?: string;
}

const DEFAULT_PORT = 7422;
const LAST_PORT = 65_535;

export function addPlayground(pgac: Command): void {
  plainCommand(pgac, "playground", {
    summary: "edit and check two programs in a browser",
    examples: ["", "--port 0", "--build site/playground"],
  })
    .option("--port <number>", "the port on 127.0.0.1; 0 picks a free one", parsePort, DEFAULT_PORT)
    .addOption(new Option("--build <folder>", "write the page as static files instead").conflicts("port"))
    .action((options: Options) => playground(options, pgac.getOptionValue("folder") as string));
}

async function playground({ port, build }: Options, packageFolder: string): Promise<void> {
  const { readSite, writeSite } = await import("../site.js");
  const site = readSite(join(packageFolder, "playground"));
  if (build === undefined) {
    const { serve } = await import("../site-server.js");
    writeOutput(`the playground is at ${await serve(site, port)} (Ctrl-C stops it)\n`);
  } else {
    writeSite(site, build);
    writeOutput(`wrote the playground to ${printable(build)}\n`);
  }
}

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= LAST_PORT) return Number(text);
  throw new InvalidArgumentError(`Give a number from 0 to ${LAST_PORT}.`);
}
