// `pgac fmt`, `pgac lsp` and `pgac playground`. Their libraries load only when they run.

import type { Command } from "commander";
import { decodeReversibly } from "../../../../lang/diagnostics/decode.js";
import { inputError, PgacError } from "../../../../lang/diagnostics/diagnostic.js";
import { printable } from "../../../../lang/diagnostics/render.js";
import { isSourcePath } from "../../../operations/load.js";
import { readInput } from "../../files.js";
import { behindLinks, descriptorAt, isFile, realPath, statOf } from "../../paths.js";
import { encodeLike } from "../encode.js";
import { filesIn } from "../folders.js";
import { Invocation, report } from "../invocation.js";
import { EXIT, plainCommand, withLimits, type CommonOptions } from "../options.js";
import { saveFile } from "../save.js";
import { heedSignals, releaseSignals } from "../signals.js";

interface FormatOptions extends CommonOptions {
  readonly check?: boolean;
}

/** A file of this size is formatted in a moment. */
const SMALL_BYTES = 1 << 15;

export function addTools(pgac: Command): void {
  const fmt = plainCommand(pgac, "fmt", {
    summary: "rewrite sources in the standard style",
    examples: ["adder.alg", "--check src/", "- < adder.alg"],
  });
  withLimits(fmt)
    .argument("<paths...>", "sources, or folders of them; - goes to standard output")
    .option("--check", "change nothing, and list the files that are not formatted")
    .option("--json", "print the result as JSON")
    .action(format);

  plainCommand(pgac, "lsp", {
    summary: "serve an editor by the Language Server Protocol",
    examples: ["--stdio"],
  })
    .option("--stdio", "use standard input and output, as it always does")
    .option("--clientProcessId <pid>", "stop when this process has ended")
    .action(async () => (await import("../../lsp/server.js")).startLanguageServer());
}

async function format(given: string[], options: FormatOptions): Promise<void> {
  if (options.json && !options.check && given.includes("-"))
    throw inputError("the formatted text and --json cannot share standard output", {
      hint: "leave out --json, or add --check",
    });
  const invocation = new Invocation(options);
  const changed: string[] = [];
  let failed = false;
  for (const path of filesIn(given, /\.alg$/i)) {
    // A signal that comes at the very moment of release is lost, so it is kept for what may take long.
    await (path !== "-" && isSmallFile(path) ? heedSignals() : releaseSignals());
    try {
      if (await formatFile(path, options, invocation)) changed.push(path);
    } catch (error) {
      if (!(error instanceof PgacError)) throw error;
      report(error.diagnostics);
      failed = true;
    }
  }
  await releaseSignals();
  const listed = changed.filter((path) => options.check || path !== "-");
  const lines = listed.map((path) => printable(`${options.check ? "not formatted" : "formatted"}: ${path}`));
  if (options.json || lines.length > 0) invocation.print({ changed }, () => lines.join("\n"));
  process.exitCode = failed
    ? EXIT.badInput
    : options.check && changed.length > 0
      ? EXIT.different
      : EXIT.success;
}

function isSmallFile(path: string): boolean {
  const stats = statOf(path);
  return stats !== undefined && stats.isFile() && stats.size <= SMALL_BYTES;
}

/** Whether the text was not in the standard style. */
async function formatFile(path: string, { check }: FormatOptions, invocation: Invocation): Promise<boolean> {
  if (!isSourcePath(path)) throw inputError(`cannot format ${path}: \`fmt\` takes sources only`);
  const { formatSource } = await import("../../../../lang/format/format.js");
  const { name, bytes } = readInput(path);
  const decoded = decodeReversibly(bytes, name);
  const { source } = decoded;
  const formatted = await formatSource(source, invocation.budget);
  if (!check && path === "-") invocation.write(undefined, [encodeLike(decoded, formatted)]);
  else if (!check && formatted !== source.text) rewrite(path, encodeLike(decoded, formatted));
  return formatted !== source.text;
}

/** Under a name such as /dev/stdin, too, it is the file that is rewritten, and not the stream that is added to. */
function rewrite(path: string, bytes: Uint8Array): void {
  if (!isFile(path))
    throw inputError(`cannot rewrite ${path}: it is not a file`, {
      hint: "`pgac fmt -` formats standard input to standard output",
    });
  saveFile(descriptorAt(behindLinks(path)) ? realPath(path) : path, [bytes]);
}
