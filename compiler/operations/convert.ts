// A program in its other forms: instruction sequences, source, equations and circuits.

import type { Budget } from "../../lang/limits/budget.js";
import { inFile } from "../../lang/diagnostics/diagnostic.js";
import { exportFunction, type Export, type ExportOptions } from "../../runtime/function/export.js";
import { widthWithinLimit } from "../../runtime/function/sides.js";
import type { Port } from "../../runtime/pga/header.js";
import { normalize, type NormalizeOptions } from "../../runtime/pga/normalize.js";
import { sequenceText, writePga } from "../../runtime/pga/write.js";
import { threadDot, threadEquations } from "../../runtime/threads/print.js";
import { sequenceOfThread } from "../../runtime/threads/sequence-of.js";
import { decompile } from "../decompile/decompile.js";
import { auxNames, inputText } from "../wording/evidence.js";
import { actionName, listed } from "../wording/names.js";
import type { Code } from "../program/code.js";
import type { Subject } from "../program/subject.js";

type Listing = Pick<Code, "sequence" | "header">;

/** The text of φ(P) or φ′(P), in pieces. A sequence is its own φ. */
export function pgaText(subject: Subject, flat: boolean, budget: Budget): Iterable<string> {
  const { sequence, header } = flat ? flatForm(subject, budget) : subject.phi(budget);
  return writePga(sequence, header);
}

function flatForm(subject: Subject, budget: Budget): Listing {
  if (subject.isFlat) return subject.code;
  const thread = subject.registerThread("a flat form", budget);
  return { sequence: sequenceOfThread(thread, budget), header: { ...subject.header, services: [] } };
}

/** A file with a header keeps it, so that the result still runs. */
export function normalText(subject: Subject, options: NormalizeOptions, budget: Budget): Iterable<string> {
  const { sequence, header } = subject.phi(budget);
  const normal = normalize(sequence, budget, options);
  const isBare = header.ports === undefined && header.services.length === 0;
  return isBare ? [sequenceText(normal), "\n"] : writePga(normal, header);
}

export function sourceText(subject: Subject, budget: Budget): string {
  const thread = subject.registerThread("`decompile`", budget);
  try {
    return decompile(thread, subject.header.ports, budget);
  } catch (error) {
    throw inFile(subject.path, error);
  }
}

export interface ThreadOptions {
  /** Equations, the default, or Graphviz's DOT. */
  readonly format?: "text" | "dot";
  /** Shows `aux:3.get` in place of `carry.get`. */
  readonly foci?: boolean;
  /** How many states to show before the rest is cut off with a note. */
  readonly states?: number;
}

export function threadText(subject: Subject, options: ThreadOptions, budget: Budget): string {
  const thread = subject.thread(budget);
  const label = (action: number): string => actionName(subject.code, thread.alphabet, action);
  const print = options.format === "dot" ? threadDot : threadEquations;
  return print(thread, { label: options.foci ? undefined : label, maxStates: options.states });
}

export async function exportSubject(
  subject: Subject,
  options: Pick<ExportOptions, "format" | "partial">,
  budget: Budget,
): Promise<Export> {
  const thread = subject.registerThread("`export`", budget);
  const { header, shape } = subject;
  const wording = {
    input: (bits: string) => inputText(subject, bits),
    registers: (foci: readonly string[]) => listed(auxNames(subject, foci)),
  };
  try {
    widthWithinLimit(Math.max(shape.inputs, shape.outputs), budget);
    const names = header.ports && {
      inputs: bitNames(header.ports.inputs),
      outputs: bitNames(header.ports.outputs),
    };
    return await exportFunction(thread, shape, { ...options, names, wording }, budget);
  } catch (error) {
    throw inFile(subject.path, error);
  }
}

function bitNames(ports: readonly Port[]): string[] {
  return ports.flatMap(({ name, width, isArray }) =>
    isArray ? Array.from({ length: width }, (_, index) => `${name}[${index}]`) : [name],
  );
}
