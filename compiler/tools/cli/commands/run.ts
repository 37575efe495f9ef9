// `pgac run`

import type { Command } from "commander";
import { inputError } from "../../../../lang/diagnostics/diagnostic.js";
import { printable } from "../../../../lang/diagnostics/render.js";
import { formatLocation, lineText, type SourceFile } from "../../../../lang/diagnostics/source.js";
import { flattenForRun, runLines, runSubject, type Inputs, type Step } from "../../../operations/run.js";
import { Invocation } from "../invocation.js";
import { programCommand, type CommonOptions } from "../options.js";

interface Options extends CommonOptions {
  readonly bits?: string;
  readonly trace?: boolean;
  readonly hex?: boolean;
}

const LINES_PER_WRITE = 1000;
const LONGEST_QUOTE = 80;

export function addRun(pgac: Command): void {
  programCommand(pgac, "run", {
    summary: "run a program on one input",
    examples: ["adder.alg a=200 b=0x64", "sort.alg list=[3,1,2] --hex", "gate.pga --bits 0110 --trace"],
  })
    .argument("<file>", "the program")
    .argument(
      "[values...]",
      "name=value for each input, in decimal or with 0x or 0b; with a shape also [3,1,2], and for bytes hex:616263 or text:abc",
    )
    .option("--bits <bits>", "all input bits instead, in:1 first")
    .option("--hex", "print outputs in hexadecimal, padded to their width")
    .option("--trace", "show each action with its reply and source line")
    .action(run);
}

function run(file: string, values: string[], options: Options): void {
  const inputs = inputsOf(values, options.bits);
  const invocation = new Invocation(options);
  invocation.flatten = flattenForRun(inputs, options.trace === true);
  const [subject] = invocation.load(file);
  const trace: Step[] = [];
  const flush = (): void =>
    invocation.write(undefined, [
      trace
        .splice(0)
        .map((step) => stepLine(step, invocation.sources))
        .join(""),
    ]);
  const onStep = (step: Step): void => {
    if (trace.push(step) === LINES_PER_WRITE && !options.json) flush();
  };
  const result = runSubject(subject, inputs, invocation.budget, options.trace ? onStep : undefined);
  if (!options.json) flush();
  invocation.print(options.trace ? { ...result, trace } : result, () =>
    runLines(result, options.hex ? subject.header.ports?.outputs : undefined)
      .map(printable)
      .join("\n"),
  );
}

function inputsOf(values: readonly string[], bits: string | undefined): Inputs {
  if (bits !== undefined && values.length > 0)
    throw inputError("give the input either by name or with --bits, not both");
  const named = new Map<string, string>();
  for (const text of values) {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
    if (name === undefined) throw inputError(`expected name=value, but found \`${text}\``);
    if (named.has(name.normalize())) throw inputError(`the input \`${name}\` is given twice`);
    named.set(name.normalize(), value);
  }
  return bits ?? Object.fromEntries(named);
}

function stepLine({ name, reply, location }: Step, sources: readonly SourceFile[]): string {
  const source = sources.find(({ path }) => path === location?.file);
  const quote =
    source && location
      ? lineText(source, location.line)
          .slice(0, 4 * LONGEST_QUOTE)
          .trim()
          .slice(0, LONGEST_QUOTE)
      : "";
  const line = `${name.padEnd(20)} → ${reply}  ${location ? formatLocation(location) : ""}  ${quote}`;
  return `${printable(line).trimEnd()}\n`;
}
