// `pgac info` and `pgac verify`

import type { Command } from "commander";
import { printable } from "../../../../lang/diagnostics/render.js";
import { describeSubject, verifySubject, type YesOrNo, type Info } from "../../../operations/inspect.js";
import { counted, grouped } from "../../../wording/names.js";
import { Invocation } from "../invocation.js";
import { EXIT, programCommand, type CommonOptions } from "../options.js";

const SECONDS_FOR_FUNCTION = 10;

export function addInfo(pgac: Command): void {
  programCommand(pgac, "info", {
    summary: "show a program's lengths, registers, steps and stack depth, and whether it computes a function",
    examples: ["long.alg -D N=64"],
    timeout: {
      bounds: "the time for the whole command; the default is for the questions about the function alone",
      seconds: SECONDS_FOR_FUNCTION,
    },
  })
    .argument("<file>", "the program")
    .action(async (file: string, options: CommonOptions, command: Command) => {
      const seconds = options.timeout!;
      // A time-out that is given holds for the whole command. Measuring gets a moment even so, as `--timeout 0` asks for it alone.
      const isGiven = command.getOptionValueSource("timeout") === "cli";
      const invocation = new Invocation(options, isGiven ? Math.max(seconds, 1) : Infinity);
      const info = await describeSubject(invocation.load(file)[0], invocation.budget, seconds);
      invocation.print(info, () => infoText(info));
    });
}

function infoText(info: Info): string {
  const { length, flatLength, states, registers, steps, stack, services } = info;
  const most = steps.most === null ? "with no upper bound" : `most ${grouped(steps.most)}`;
  const judgement = ({ answer, reason }: YesOrNo): string =>
    reason === undefined ? answer : `${answer}: ${reason}`;
  const rows: [string, string | null | false][] = [
    [stack ? "length of φ" : "length", counted(length, "instruction")],
    ["length of φ′", stack && flatLength !== null && counted(flatLength, "instruction")],
    ["thread", counted(states, "state")],
    [
      "registers",
      `${grouped(registers.inputs)} in, ${grouped(registers.outputs)} out, ${grouped(registers.aux)} aux`,
    ],
    ["steps", steps.least === null ? "no path ends" : `least ${grouped(steps.least)}, ${most}`],
    ["stack depth", stack && `${stack.depth} of at most ${stack.bound}`],
    ["services", services.map(({ focus }) => focus).join(", ") || "none"],
    ["function", judgement(info.computesFunction)],
    ["total", judgement(info.total)],
  ];
  const lines = rows.filter(([, value]) => value).map(([name, value]) => `${name.padEnd(14)}${value}`);
  return withNotes(lines, info.notes);
}

function withNotes(lines: readonly string[], notes: readonly string[]): string {
  return [...lines, ...notes.map((note) => `note: ${note}`)].map(printable).join("\n");
}

export function addVerify(pgac: Command): void {
  programCommand(pgac, "verify", {
    summary: "check the paper's conditions 1 and 2, and that both projections behave alike",
    examples: ["recursive.alg"],
  })
    .argument("<file>", "the program")
    .action((file: string, options: CommonOptions) => {
      const invocation = new Invocation(options);
      const result = verifySubject(invocation.load(file)[0], invocation.budget);
      const lines = result.checks.map(({ claim, holds, reason }) =>
        holds ? `holds  ${claim}` : `FAILS  ${claim}: ${reason}`,
      );
      invocation.print(result, () => withNotes(lines, result.notes));
      process.exitCode = result.ok ? EXIT.success : EXIT.different;
    });
}
