// `pgac check`

import type { Command } from "commander";
import { OutOfTime } from "../../../../lang/limits/budget.js";
import { inputError } from "../../../../lang/diagnostics/diagnostic.js";
import { checkSubjects } from "../../../check/check.js";
import { renderResult } from "../../../verdict/render.js";
import type { CheckResult, Relation } from "../../../verdict/result.js";
import { undecidedAnswer } from "../../../check/undecided.js";
import type { Subject } from "../../../program/subject.js";
import { refuseBadOutput } from "../destination.js";
import { Invocation } from "../invocation.js";
import { DEFAULT_TIMEOUT, EXIT, programCommand, relationOption, type CommonOptions } from "../options.js";

interface Options extends CommonOptions {
  readonly relation: Relation;
  readonly report?: string;
}

const RELATION_HELP = `
Relations:
  sa        the same algorithm: any mix of b, x, r and t
  b         the same behaviour; also for other instructions than those of registers
  x         the same instructions, with 0 and 1 exchanged in some auxiliary registers
  r         the same instructions, with the auxiliary registers renumbered
  t         the same behaviour, with actions on different registers transposed
  ct        the same trace on every input
  sc        sa and ct together
  steps     the same work on every input: sa, on the paths that some input takes
  function  the same partial function
  congruent the same minimal second canonical form; for any instructions`;

const STATUSES = { equivalent: EXIT.success, different: EXIT.different, undecided: EXIT.undecided };

export function addCheck(pgac: Command): void {
  programCommand(pgac, "check", {
    summary: "decide whether two programs are the same algorithm, and explain why",
    examples: [
      "old.alg new.alg",
      "long.alg karatsuba.alg -D N=6 --relation function",
      "a.alg b.pga --report why.html",
    ],
    timeout: { bounds: 'answer "undecided" after this long', seconds: DEFAULT_TIMEOUT },
  })
    .argument("<a>", "the first program")
    .argument("<b>", "the second program")
    .addOption(relationOption())
    .option("--report <file>", "also write the explanation as one HTML page")
    .addHelpText("after", RELATION_HELP)
    .action(check);
}

async function check(first: string, second: string, options: Options): Promise<void> {
  const { relation, report } = options;
  if (report === "-" && options.json) throw inputError("--report - and --json both need standard output");
  refuseBadOutput(report, [first, second]);
  const invocation = new Invocation(options);
  let subjects: Subject[] = [];
  let result: CheckResult;
  try {
    if (relation !== "congruent") await invocation.loadAhead([first, second]);
    const [a, b] = (subjects = invocation.load(first, second));
    result = await checkSubjects(a, b, { relation, explain: true }, invocation.budget);
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    result = { relation, ...undecidedAnswer(error), notes: [] };
  }
  if (report !== "-") invocation.print(result, () => renderResult(result, [first, second]));
  if (report !== undefined) await invocation.writeReport(report, { result }, [first, second], subjects);
  process.exitCode = STATUSES[result.verdict];
}
