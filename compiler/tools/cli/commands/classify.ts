// `pgac classify`

import type { Command } from "commander";
import { OutOfTime } from "../../../../lang/limits/budget.js";
import { inputError, PgacError } from "../../../../lang/diagnostics/diagnostic.js";
import { printable } from "../../../../lang/diagnostics/render.js";
import type { Relation } from "../../../verdict/result.js";
import { classifySubjects } from "../../../operations/classify.js";
import { PROGRAM_FILE } from "../../../operations/load.js";
import { isLooping, withControl } from "../../../loops/control.js";
import { counted } from "../../../wording/names.js";
import { refuseUnusedDefines, type Subject } from "../../../program/subject.js";
import { filesIn } from "../folders.js";
import { Invocation, report } from "../invocation.js";
import { DEFAULT_TIMEOUT, EXIT, programCommand, relationOption, type CommonOptions } from "../options.js";
import { shareTasks } from "../second-core.js";

interface Options extends CommonOptions {
  readonly relation: Relation;
}

interface Grouping {
  readonly relation: Relation;
  readonly classes: readonly (readonly string[])[];
  readonly undecided: readonly (readonly string[])[];
  readonly errors: readonly { readonly file: string; readonly message: string }[];
  readonly notes: readonly string[];
}

export function addClassify(pgac: Command): void {
  programCommand(pgac, "classify", {
    summary: "group programs into algorithms",
    examples: ["submissions/", "*.alg --relation function --json"],
    timeout: { bounds: "the time for each file and each comparison", seconds: DEFAULT_TIMEOUT },
  })
    .argument("<paths...>", "programs, or folders of them")
    .addOption(relationOption())
    .action(classify);
}

async function classify(given: string[], options: Options): Promise<void> {
  const invocation = new Invocation(options);
  const all = filesIn(given, PROGRAM_FILE);
  if (all.length === 0)
    throw inputError(`there is no .alg, .pga or other program file in ${given.join(" or ")}`);
  const errors: { file: string; message: string }[] = [];
  const refuse = (file: string, error: PgacError): void => {
    report(error.diagnostics);
    errors.push({ file, message: error.message });
  };
  const [paths, subjects]: [string[], Subject[]] = [[], []];
  if (options.relation !== "congruent")
    await invocation.loadAhead(all, () => invocation.newBudget(options.timeout));
  for (const path of all) {
    try {
      const budget = invocation.newBudget(options.timeout);
      const subject = invocation.loadQuietly(path, budget);
      // --control asks this of every file, and one that passes a bound must not stop the others.
      if (options.control !== undefined) isLooping(subject, budget);
      subjects.push(subject);
      paths.push(path);
    } catch (error) {
      if (error instanceof OutOfTime)
        refuse(path, inputError(`${path}: ${error.message}`, { hint: "allow more with --timeout" }));
      else if (error instanceof PgacError) refuse(path, error);
      else throw error;
    }
  }
  if (errors.length === 0) refuseUnusedDefines(options.define, subjects);
  const controlled = withControl(subjects, options.control, invocation.newBudget(options.timeout));
  const found = await classifySubjects(
    controlled,
    options.relation,
    () => invocation.newBudget(options.timeout),
    (tasks, here) =>
      shareTasks(tasks, here, options.relation, {
        timeout: options.timeout,
        limits: invocation.budget.limits,
      }),
  );
  for (const { index, error } of found.refused) refuse(paths[index], error);
  const named = (lists: readonly (readonly number[])[]): string[][] =>
    lists.map((list) => list.map((index) => paths[index]));
  const grouping: Grouping = {
    relation: options.relation,
    classes: named(found.classes),
    undecided: named(found.undecided),
    errors,
    notes: [...found.notes, ...new Set(controlled.flatMap(({ caveats }) => caveats))],
  };
  invocation.print(grouping, () => groupingText(grouping));
  process.exitCode =
    errors.length > 0 ? EXIT.badInput : found.undecided.length > 0 ? EXIT.undecided : EXIT.success;
}

function groupingText({ relation, classes, undecided, errors, notes }: Grouping): string {
  const [one, many] = relation === "sa" ? ["algorithm", "algorithms"] : ["class", "classes"];
  const count = `${undecided.length > 0 ? "at most " : ""}${counted(classes.length, one, many)}`;
  const skipped = errors.length > 0 ? `, and ${counted(errors.length, "file")} left out for errors` : "";
  return [
    `${counted(classes.flat().length, "program")}, ${count}${relation === "sa" ? "" : ` under ${relation}`}${skipped}`,
    ...classes.flatMap((members, index) => [
      "",
      `${one} ${index + 1}`,
      ...members.map((path) => `  ${path}`),
    ]),
    ...undecided.map(([a, b]) => `undecided: ${a} against ${b}; \`pgac check\` on the two says why`),
    ...notes.map((note) => `note: ${note}`),
  ]
    .map(printable)
    .join("\n");
}
