// Runs a program on one input.

import type { Budget } from "../../lang/limits/budget.js";
import { LimitError } from "../../lang/limits/limits.js";
import { inputError } from "../../lang/diagnostics/diagnostic.js";
import { formatLocation, locate, type Location } from "../../lang/diagnostics/source.js";
import { symbolOf } from "../../runtime/alphabet.js";
import { widthWithinLimit } from "../../runtime/function/sides.js";
import { bitCount, type Port } from "../../runtime/pga/header.js";
import { runSequence, runThread, type RunOptions } from "../../runtime/services/run.js";
import { whyNotRegisterSequence } from "../../runtime/threads/registers.js";
import { actionName, counted, registerName } from "../wording/names.js";
import { projectFlat } from "../program/compile.js";
import type { Subject, SubjectOptions } from "../program/subject.js";
import {
  bitsOfValues,
  checkedBits,
  listsOfBits,
  valuesOfBits,
  valuesText,
  type List,
  type Value,
} from "../wording/values.js";

/** The inputs by name, or all their bits as text, `in:1` first. */
export type Inputs = Readonly<Record<string, Value>> | string;

/** One action of the tracking use. */
export interface Step {
  /** Such as `aux:3.set:1`. */
  readonly action: string;
  /** The same with the register's name, such as `carry.set:1`. */
  readonly name: string;
  readonly reply: 0 | 1;
  readonly location?: Location;
}

export interface RunResult {
  readonly outcome: "terminated" | "inaction" | "endless";
  /** The output registers, `out:1` first. Only termination leaves them. */
  readonly bits: string | null;
  /** By name, in decimal. */
  readonly outputs: Readonly<Record<string, string>>;
  /** The outputs that have a shape, element by element. */
  readonly lists?: Readonly<Record<string, List>>;
  /** The number of register actions. */
  readonly steps: number;
  /** For an endless run: its state after `steps` is the one `period` steps before, and it goes on at `location`. */
  readonly loop?: { readonly period: number; readonly location?: Location };
  readonly notes: readonly string[];
}

/** A source that expands in this many steps, as SHA-256 does, is expanded in full, which shows the faults of every path. */
const STEPS_FOR_ALL_PATHS = 4_000_000;

const OWN_NUMBERS =
  "only this run's path was expanded, so the trace numbers the auxiliary registers in its own way";

/** How to load a source for one run: a large one gets just the path that the input takes. */
export function flattenForRun(inputs: Inputs, isTraced: boolean): NonNullable<SubjectOptions["flatten"]> {
  return (ir, budget) => {
    // A trace shows `aux:` numbers, and only the full expansion has those of the compiled file.
    const steps = isTraced ? budget.limits.steps : Math.min(STEPS_FOR_ALL_PATHS, budget.limits.steps);
    try {
      return projectFlat(ir, budget.portion(Infinity, { steps }));
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
    }
    const code = projectFlat(ir, budget, Uint8Array.from(portBits(ir.ports.inputs, inputs, budget), Number));
    return isTraced
      ? { ...code, warnings: [...code.warnings, { severity: "warning", message: OWN_NUMBERS }] }
      : code;
  };
}

export function runSubject(
  subject: Subject,
  inputs: Inputs,
  budget: Budget,
  onStep?: (step: Step) => void,
): RunResult {
  const { code, header, shape } = subject;
  const { sequence } = code;
  // A thread shares equal tails, so the sequence is run where it can be: it knows the very line.
  const isPlain = header.services.length === 0 && !whyNotRegisterSequence(sequence);
  const thread = isPlain ? undefined : subject.threadOverRegisters("`run`", budget);
  const { alphabet } = thread ?? sequence;
  const options: RunOptions = {
    inputs: Uint8Array.from(inputBits(subject, inputs, budget), Number),
    outputCount: shape.outputs,
    onStep:
      onStep &&
      ((action, reply, origin) => {
        const span = code.placeOf(origin)?.span;
        onStep({
          action: alphabet.actionText(action),
          name: actionName(code, alphabet, action),
          reply: reply ? 1 : 0,
          ...(span && { location: locate(span) }),
        });
      }),
  };
  budget.begin("running");
  const run = thread ? runThread(thread, options, budget) : runSequence(sequence, options, budget);
  const { outcome, steps, unwrittenRead, endless } = run;
  const notes = outcome === "inaction" && !endless ? subject.caveats : [];
  if (unwrittenRead) {
    const name = registerName(code, alphabet, symbolOf(unwrittenRead.action));
    notes.push(`\`${name}\` was read before it was written, and this run took it to hold 0`);
  }
  if (endless) {
    const span = code.placeOf(endless.origin)?.span;
    const loop = { period: endless.period, ...(span && { location: locate(span) }) };
    return { outcome: "endless", bits: null, outputs: {}, steps, loop, notes };
  }
  if (outcome === "inaction") return { outcome, bits: null, outputs: {}, steps, notes };
  const bits = run.outputs.join("");
  const ports = header.ports?.outputs ?? [];
  return { outcome, bits, outputs: valuesOfBits(ports, bits), ...listsOfBits(ports, bits), steps, notes };
}

function portBits(ports: readonly Port[], inputs: Inputs, budget: Budget): string {
  const needed = widthWithinLimit(bitCount(ports), budget);
  return typeof inputs === "string" ? checkedBits(inputs, needed, true) : bitsOfValues(ports, inputs);
}

function inputBits(subject: Subject, inputs: Inputs, budget: Budget): string {
  const { ports } = subject.header;
  if (ports) return portBits(ports.inputs, inputs, budget);
  const needed = widthWithinLimit(subject.shape.inputs, budget);
  if (typeof inputs === "string") return checkedBits(inputs, needed, false);
  const [name] = Object.keys(inputs) as (string | undefined)[];
  if (name === undefined) return checkedBits("", needed, false);
  throw inputError(`there is no input \`${name}\`: ${subject.path} has no header that names its inputs`, {
    hint: "give them with --bits, in:1 first",
  });
}

/** What `pgac run` prints. `hex` are the output ports, if their values are wanted in hexadecimal. */
export function runLines(result: RunResult, hex?: readonly Port[]): string[] {
  const { outcome, bits, outputs, lists, loop, notes } = result;
  const named = valuesText(outputs, { separator: " = ", lists, hex });
  const steps = `after ${counted(result.steps, "step")}`;
  const where = loop?.location ? `, at ${formatLocation(loop.location)}` : "";
  return [
    ...(named.length > 0 || !bits ? named : [`output bits: ${bits}`]),
    loop
      ? `never ends: ${steps} it is in the same state as ${counted(loop.period, "step")} before${where}`
      : `${outcome} ${steps}`,
    ...notes.map((note) => `note: ${note}`),
  ];
}
