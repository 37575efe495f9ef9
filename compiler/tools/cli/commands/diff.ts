// `pgac diff`

import { Option, type Command } from "commander";
import { inputError } from "../../../../lang/diagnostics/diagnostic.js";
import { OutOfTime } from "../../../../lang/limits/budget.js";
import { unfinishedDiff } from "../../../diff/diff.js";
import { reaches } from "../../../diff/judge.js";
import { renderDiff } from "../../../diff/render.js";
import { RUNGS, type DiffResult, type Rung } from "../../../diff/result.js";
import type { Subject } from "../../../program/subject.js";
import { refuseBadOutput } from "../destination.js";
import { Invocation } from "../invocation.js";
import { DEFAULT_TIMEOUT, EXIT, programCommand, type CommonOptions } from "../options.js";
import { diffOnBothCores } from "../second-core.js";

interface Options extends CommonOptions {
  readonly git?: string;
  readonly require: Rung;
  readonly report?: string;
}

const RUNG_HELP = `
What an edit keeps:
  sa        the algorithm
  steps     the same work on every input
  function  the same results, by other work
  nothing   it changes the results, and an input shows how

Exit status: 0 if the whole keeps what --require names, 1 if it keeps less, 3 if that is undecided.`;

export function addDiff(pgac: Command): void {
  programCommand(pgac, "diff", {
    summary: "list the edits between two programs, and say what each one keeps",
    examples: [
      "old.alg new.alg",
      "--git HEAD cipher.alg --require function",
      "old.alg new.alg --report edits.html",
    ],
    timeout: { bounds: "leave the other edits undecided after this long", seconds: DEFAULT_TIMEOUT },
  })
    .argument("<a>", "the program before the edits; with --git, the only file")
    .argument("[b]", "the program after them")
    .option("--git <revision>", "compare the file as it was in this revision with the file as it is")
    .addOption(new Option("--require <rung>", "what must be kept for status 0").choices(RUNGS).default("sa"))
    .option("--report <file>", "also write the edits as one HTML page")
    .addHelpText("after", RUNG_HELP)
    .action(diff);
}

async function diff(first: string, second: string | undefined, options: Options): Promise<void> {
  const { report } = options;
  if (report === "-" && options.json) throw inputError("--report - and --json both need standard output");
  if ((options.git === undefined) === (second === undefined) || (options.git !== undefined && first === "-"))
    throw inputError("`diff` takes two programs, or --git with a revision and one file", {
      hint: "write `pgac diff old.alg new.alg` or `pgac diff --git HEAD new.alg`",
    });
  refuseBadOutput(report, [first, second ?? first]);
  const invocation = new Invocation(options);
  const paths = [
    options.git === undefined ? first : await fromGit(invocation, first, options),
    second ?? first,
  ] as const;
  let subjects: Subject[] = [];
  let result: DiffResult;
  try {
    const [a, b] = (subjects = invocation.load(...paths));
    result = await diffOnBothCores(a, b, invocation.budget);
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    result = unfinishedDiff(error);
  }
  if (report !== "-") invocation.print(result, () => renderDiff(result, paths));
  if (report !== undefined) await invocation.writeReport(report, { diff: result }, paths, subjects);
  const shortfall = result.undecided.includes(options.require) ? EXIT.undecided : EXIT.different;
  process.exitCode = reaches(result, options.require) ? EXIT.success : shortfall;
}

/** Gives the path under which the invocation finds the file as it was. */
async function fromGit(invocation: Invocation, path: string, { git, language }: Options): Promise<string> {
  const { Revision } = await import("../../git.js");
  const { file, importer } = new Revision(git!, path, language);
  invocation.supply(file, importer);
  return file.path;
}
