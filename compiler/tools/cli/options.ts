// The flags that the commands share.

import { InvalidArgumentError, Option, type Command } from "commander";
import { LIMITS, type LimitName, type Limits } from "../../../lang/limits/limits.js";
import { RELATIONS } from "../../verdict/result.js";
import { grouped } from "../../wording/names.js";
import { FORMATS, type Format } from "../../operations/load.js";
import { naturalOf } from "../../wording/values.js";

export const EXIT = { success: 0, different: 1, badInput: 2, undecided: 3 } as const;

/** The seconds that a question which may be hard gets by default. */
export const DEFAULT_TIMEOUT = 120;

export interface CommonOptions {
  readonly json?: boolean;
  readonly define?: ReadonlyMap<string, number>;
  readonly language?: Format;
  readonly timeout?: number;
  readonly control?: readonly string[];
}

export interface CommandText {
  readonly summary: string;
  readonly examples: readonly string[];
  /** What `--timeout` bounds, and its default if it has one. */
  readonly timeout?: { readonly bounds: string; readonly seconds: number };
}

/** A command that takes programs. Its own flags are added after this, and listed first. */
export function programCommand(parent: Command, name: string, text: CommandText): Command {
  const { bounds = "stop with status 3 after this long", seconds } = text.timeout ?? {};
  const command = plainCommand(parent, name, text)
    .option("-D, --define <name=value>", "override a top-level const; may be repeated", parseDefine)
    .option("--json", "print the result as JSON")
    .option("--timeout <seconds>", bounds, parseSeconds, seconds)
    .addOption(
      new Option("--language <name>", "how to read the input, if its extension does not say").choices(
        FORMATS,
      ),
    );
  command.option(
    "--control <registers>",
    "take a loop's counter, such as aux:7,aux:8, as part of S where the thread is infinite",
    parseControl,
  );
  return withLimits(command);
}

export function plainCommand(parent: Command, name: string, { summary, examples }: CommandText): Command {
  const lines = examples.map((example) => `  pgac ${name} ${example}`.trimEnd());
  return parent
    .command(name)
    .description(summary)
    .addHelpText("after", `\nExamples:\n${lines.join("\n")}`);
}

export function withLimits(command: Command): Command {
  for (const { flag, counts, default: limit } of Object.values(LIMITS)) {
    command.addOption(
      new Option(`${flag} <n>`, `${counts} (default: ${grouped(limit)})`)
        .argParser(parseCount)
        .helpGroup("Limits:"),
    );
  }
  return command;
}

export function relationOption(): Option {
  return new Option("-r, --relation <name>", "the equivalence to decide").choices(RELATIONS).default("sa");
}

export function limitsOf(options: object): Partial<Limits> {
  const given = options as Readonly<Record<string, number | undefined>>;
  const names = Object.keys(LIMITS) as LimitName[];
  return Object.fromEntries(
    names.map((name) => [name, given[new Option(LIMITS[name].flag).attributeName()]]),
  );
}

function parseDefine(text: string, earlier: ReadonlyMap<string, number> | undefined): Map<string, number> {
  const [, name, digits] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  const value = name === undefined ? undefined : naturalOf(digits);
  if (value === undefined || value > Number.MAX_SAFE_INTEGER)
    throw new InvalidArgumentError("Write NAME=VALUE, with a natural number below 2^53, as in N=64.");
  return new Map(earlier).set(name.trim().normalize(), Number(value));
}

function parseControl(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...text.split(",")];
}

function parseSeconds(text: string): number {
  const seconds = text.trim() === "" ? NaN : Number(text.replace(/(?<=\d)s$/, ""));
  if (seconds >= 0) return seconds;
  throw new InvalidArgumentError("Give a number of seconds, such as 0.5 or 600.");
}

export function parseCount(text: string): number {
  const count = Number(text.replace(/(?<=\d)[_,](?=\d)/g, ""));
  if (Number.isSafeInteger(count) && count > 0) return count;
  throw new InvalidArgumentError("Give a whole number from 1.");
}
