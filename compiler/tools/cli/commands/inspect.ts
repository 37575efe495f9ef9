// `pgac info` and `pgac verify`

import type { Command } from "commander";
import { printable } from "../../../../lang/diagnostics/render.js";
import { describeSubject, verifySubject, type Finding, type Info } from "../../../operations/inspect.js";
import { counted, grouped } from "../../../wording/names.js";
import { Invocation } from "../invocation.js";
import { EXIT, programCommand, type CommonOptions } from "../options.js";

const SECONDS_FOR_FUNCTION = 10;

export function addInfo(pgac: Command): void {
  programCommand(pgac, "info", {
    summary: "show a program's lengths, registers, steps and stack depth, and whether it computes a function",
    examples: ["long.alg -D N=64"],
    timeout: { bounds: "the time for the questions about the function", seconds: SECONDS_FOR_FUNCTION },
  })
    .argument("<file>", "the program")
    .action(async (file: string, options: CommonOptions) => {
      const invocation = new Invocation(options, Infinity);
      const info = await describeSubject(invocation.load(file)[0], invocation.budget, options.timeout!);
      invocation.print(info, () => infoText(info));
    });
}

function infoText(info: Info): string {
  const { length, flatLength, states, registers, steps, stack, services } = info;
  const most = steps.most === null ? "with no upper bound" : `most ${grouped(steps.most)}`;
  const finding = ({ answer, reason }: Finding): string =>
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
    ["function", finding(info.computesFunction)],
    ["total", finding(info.total)],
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
