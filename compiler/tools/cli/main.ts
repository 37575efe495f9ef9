// The command `pgac`: its subcommands, and the exit status for whatever they throw.

import { Command, CommanderError } from "commander";
import { OutOfTime } from "../../../lang/limits/budget.js";
import { PgacError } from "../../../lang/diagnostics/diagnostic.js";
import manifest from "../../../package.json" with { type: "json" };
import { addCheck } from "./commands/check.js";
import { addClassify } from "./commands/classify.js";
import { addCompile, addConversions } from "./commands/convert.js";
import { addDiff } from "./commands/diff.js";
import { addInfo, addVerify } from "./commands/inspect.js";
import { addPlayground } from "./commands/playground.js";
import { addRun } from "./commands/run.js";
import { addTools } from "./commands/tools.js";
import { report } from "./invocation.js";
import { EXIT } from "./options.js";
import { releaseSignals } from "./signals.js";
import { writeError, writeOutput } from "./streams.js";

export { serve } from "./jobs.js";

const EPILOGUE = `
A program is an .alg source, a .pga instruction sequence or a circuit, and - is standard input.

Examples:
  pgac check examples/adder/loop.alg examples/adder/recursive.alg
  pgac diff --git HEAD cipher.alg
  pgac run examples/multiply/long.alg a=6 b=7
  pgac compile examples/multiply/long.alg -D N=64 -o long.pga

Exit status: 0 success or equivalent, 1 different, 2 bad input or usage, 3 undecided.`;

/** These commands go on serving after their action has returned. */
const SERVERS = ["lsp", "playground"];

/** The subcommands after the one that is `wanted` are left out, which a small check notices. */
function buildCommand(wanted: string | undefined): Command {
  const pgac = new Command("pgac")
    .description("Are these two programs the same algorithm?")
    .version(manifest.version)
    .addHelpText("after", EPILOGUE)
    .showHelpAfterError("(add --help for usage)")
    .configureOutput({ writeOut: writeOutput, writeErr: writeError })
    .exitOverride();
  for (const add of [
    addCheck,
    addDiff,
    addRun,
    addCompile,
    addClassify,
    addInfo,
    addVerify,
    addConversions,
    addTools,
    addPlayground,
  ]) {
    add(pgac);
    if (pgac.commands.some((command) => command.name() === wanted)) break;
  }
  return pgac;
}

/** Sets `process.exitCode`, and tells whether the process may now exit. `folder` holds the built package. */
export async function main(args: readonly string[], folder: string): Promise<boolean> {
  const pgac = buildCommand(args[0]).setOptionValue("folder", folder);
  try {
    await pgac.parseAsync(args, { from: "user" });
    return !SERVERS.includes(pgac.args[0]);
  } catch (error) {
    process.exitCode = statusAfter(error);
    return true;
  } finally {
    await releaseSignals();
  }
}

function statusAfter(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.success : EXIT.badInput;
  if (error instanceof PgacError) {
    report(error.diagnostics);
    return EXIT.badInput;
  }
  if (error instanceof OutOfTime) {
    report([{ severity: "error", message: error.message, hint: "allow more with --timeout" }]);
    return EXIT.undecided;
  }
  const { message, stack } = error instanceof Error ? error : new Error(String(error));
  report([
    error instanceof RangeError
      ? { severity: "error", message: `this passes a limit of the machine or of Node: ${message}` }
      : { severity: "error", message: `a fault in pgac: ${message}`, hint: "PGAC_DEBUG=1 shows where" },
  ]);
  if (process.env.PGAC_DEBUG) writeError(`${stack}\n`);
  return EXIT.badInput;
}
