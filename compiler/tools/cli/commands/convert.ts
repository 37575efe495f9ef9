// The commands that write a program in another form: compile, decompile, thread, normalize and export.

import { Option, type Command } from "commander";
import { inputError } from "../../../../lang/diagnostics/diagnostic.js";
import { printAst } from "../../../../lang/print.js";
import { LADDER, type Dialect } from "../../../../runtime/pga/listing.js";
import type { NormalizeOptions } from "../../../../runtime/pga/normalize.js";
import { undecidedAnswer } from "../../../check/undecided.js";
import { printIr } from "../../../program/compile.js";
import {
  exportSubject,
  ladderText,
  normalText,
  pgaText,
  sourceText,
  threadText,
  type ThreadOptions,
} from "../../../operations/convert.js";
import { formatOf } from "../../../operations/load.js";
import type { Subject } from "../../../program/subject.js";
import { refuseBadOutput } from "../destination.js";
import { Invocation, report } from "../invocation.js";
import {
  DEFAULT_TIMEOUT,
  EXIT,
  parseCount,
  programCommand,
  type CommandText,
  type CommonOptions,
} from "../options.js";
import { isTerminal, STANDARD_OUTPUT } from "../streams.js";
import { svgOf } from "../svg.js";

interface Options extends CommonOptions {
  readonly output?: string;
}

type Text = Iterable<string>;

function conversion(pgac: Command, name: string, text: CommandText): Command {
  return programCommand(pgac, name, text)
    .argument("<file>", "the program")
    .option("-o, --output <file>", "write here instead of standard output")
    .hook("preAction", (command) => refuseBadOutput(command.opts<Options>().output, command.args));
}

/** The action of a command that turns one program into text. */
function emitting<Own>(
  convert: (subject: Subject, options: Own, invocation: Invocation) => Text | Promise<Text>,
) {
  return async (file: string, options: Options & Own): Promise<void> => {
    const invocation = new Invocation(options);
    invocation.emit(options.output, await convert(invocation.load(file)[0], options, invocation));
  };
}

export function addCompile(pgac: Command): void {
  conversion(pgac, "compile", {
    summary: "project a source to a PGA instruction sequence with its service family",
    examples: [
      "adder.alg -o adder.pga",
      "adder.alg --flat -D N=64",
      "adder.alg --emit ir",
      "loop.pglecw --to pgld",
    ],
  })
    .option("--flat", "write φ′: loops unrolled, calls inlined and no services")
    .addOption(
      new Option("--emit <stage>", "write an earlier stage instead").choices(["ast", "ir"]).conflicts("flat"),
    )
    .addOption(
      new Option("--to <notation>", "write its projection to this lower notation")
        .choices(LADDER)
        .conflicts(["flat", "emit"]),
    )
    .action((file: string, options: Options & { to?: Dialect; flat?: boolean; emit?: "ast" | "ir" }) => {
      const invocation = new Invocation(options);
      const { emit, to, flat = false } = options;
      const text = emit
        ? [stageText(file, emit, options, invocation)]
        : to
          ? ladderText(invocation.load(file)[0], to, invocation.budget)
          : pgaText(invocation.load(file)[0], flat, invocation.budget);
      invocation.emit(options.output, text);
    });
}

/** Neither stage is expanded, so a program that is too large or fails an assertion can still be looked at. */
function stageText(file: string, stage: "ast" | "ir", { language }: Options, invocation: Invocation): string {
  const source = invocation.read(file);
  if ("bytes" in source || (language ?? formatOf(source)) !== "alg") {
    const kind = "bytes" in source ? "a circuit" : "an instruction sequence";
    throw inputError(`--emit ${stage} needs a source program, and ${source.path} is ${kind}`);
  }
  return stage === "ast" ? printAst(source, invocation.budget) : printIr(invocation.lower(source));
}

export function addConversions(pgac: Command): void {
  conversion(pgac, "decompile", {
    summary: "write a source program with exactly this behaviour",
    examples: ["circuit.pga -o circuit.alg"],
  }).action(emitting((subject, _, { budget }) => [sourceText(subject, budget)]));

  conversion(pgac, "thread", {
    summary: "show the behaviour as equations or as a picture",
    examples: ["gate.alg", "gate.alg --format svg -o gate.svg"],
  })
    .addOption(new Option("--format <name>", "the form").choices(["text", "dot", "svg"]).default("text"))
    .option("--foci", "show aux:3 in place of source names")
    .option("--states <n>", "cut off after this many states", parseCount)
    .action(emitting(threadIn));

  conversion(pgac, "normalize", {
    summary: "write the minimal canonical form of a PGA term",
    examples: ["term.pga", "term.pga --form second"],
  })
    .addOption(
      new Option("--form <name>", "the second form also has no jump to a jump")
        .choices(["first", "second"])
        .default("first"),
    )
    .action(
      emitting<NormalizeOptions>((subject, { form }, { budget }) => normalText(subject, { form }, budget)),
    );

  conversion(pgac, "export", {
    summary: "write the function as a circuit or as CNF",
    examples: ["adder.alg --to aiger -o adder.aig"],
    timeout: { bounds: "the time to settle that it is a total function", seconds: DEFAULT_TIMEOUT },
  })
    .addOption(
      new Option("--to <format>", "binary AIGER, or DIMACS CNF")
        .choices(["aiger", "dimacs"])
        .makeOptionMandatory(),
    )
    .option("--partial", "allow a partial function, with one more output that says where it is defined")
    .action(exportCircuit);
}

async function threadIn(
  subject: Subject,
  options: Omit<ThreadOptions, "format"> & { format: "text" | "dot" | "svg" },
  { budget }: Invocation,
): Promise<Text> {
  const text = threadText(
    subject,
    { ...options, format: options.format === "text" ? "text" : "dot" },
    budget,
  );
  return [options.format === "svg" ? await svgOf(text, budget) : text];
}

async function exportCircuit(
  file: string,
  options: Options & { to: "aiger" | "dimacs"; partial?: boolean },
): Promise<void> {
  const { to: format, partial, output = "-", json } = options;
  if (format === "aiger" && output === "-" && (json || isTerminal(STANDARD_OUTPUT)))
    throw inputError("AIGER is binary, so it needs a file", { hint: "name one with -o" });
  const invocation = new Invocation(options);
  const result = await exportSubject(invocation.load(file)[0], { format, partial }, invocation.budget);
  if (result.status === "undecided") {
    report([
      {
        severity: "error",
        message: `nothing was exported: it is not known whether ${result.question}: ${undecidedAnswer(result.cause).reason}`,
      },
    ]);
    process.exitCode = EXIT.undecided;
  } else if (format === "dimacs") {
    invocation.emit(output, [Buffer.from(result.bytes).toString()]);
  } else {
    invocation.write(output, [result.bytes]);
    if (json) invocation.print({ output }, String);
  }
}
