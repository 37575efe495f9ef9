// A program in its other forms: instruction sequences, source, equations and circuits.

import type { Budget } from "../../lang/limits/budget.js";
import { inFile, inputError } from "../../lang/diagnostics/diagnostic.js";
import { exportFunction, type Export, type ExportOptions } from "../../runtime/function/export.js";
import { widthWithinLimit } from "../../runtime/function/sides.js";
import { unroll } from "../../runtime/loops/unroll.js";
import { portBitName, type Header, type Port } from "../../runtime/pga/header.js";
import { lowered } from "../../runtime/pga/ladder.js";
import { LADDER, DIALECTS, type Listing, type Dialect } from "../../runtime/pga/listing.js";
import { normalize, type NormalizeOptions } from "../../runtime/pga/normalize.js";
import type { Sequence } from "../../runtime/pga/sequence.js";
import { sequenceText, writePga } from "../../runtime/pga/write.js";
import { threadDot, threadEquations } from "../../runtime/threads/print.js";
import { sequenceOfThread } from "../../runtime/threads/sequence-of.js";
import { decompile } from "../decompile/decompile.js";
import { auxNames, inputText } from "../wording/evidence.js";
import { actionName, listed } from "../wording/names.js";
import type { Code } from "../../runtime/pga/code.js";
import type { Subject } from "../program/subject.js";

/** The text of φ(P) or φ′(P), in pieces. A sequence is its own φ. */
export function pgaText(subject: Subject, flat: boolean, budget: Budget): Iterable<string> {
  const { sequence, header } = flat ? flatForm(subject, budget) : subject.phi(budget);
  return writePga(sequence, header);
}

/** The text of a program in a notation at or below its own on the ladder. */
export function ladderText(subject: Subject, dialect: Dialect, budget: Budget): Iterable<string> {
  const { path, listing } = subject;
  const own = listing?.dialect ?? "pga";
  if (LADDER.indexOf(dialect) > LADDER.indexOf(own)) {
    const lower = LADDER.slice(0, LADDER.indexOf(own) + 1).reverse();
    throw inputError(
      `${path} does not project to ${DIALECTS[dialect].title}, since projections only go down the ladder`,
      {
        hint: `it projects to ${listed(lower)}`,
      },
    );
  }
  if (dialect === "pga")
    return subject.compiled
      ? pgaText(subject, false, budget)
      : bareOrHeaded(subject.code.sequence, subject.header);
  return bareOrHeaded(lowered(listing!, dialect, budget), subject.header);
}

/** One line, as in print. A file with a header keeps it, so that the result still runs. */
function bareOrHeaded(program: Sequence | Listing, header: Header): Iterable<string> {
  const isBare = header.ports === undefined && header.services.length === 0;
  return isBare ? [sequenceText(program), "\n"] : writePga(program, header);
}

function flatForm(subject: Subject, budget: Budget): Pick<Code, "sequence" | "header"> {
  if (subject.isFlat) return subject.code;
  const thread = subject.registerThread("a flat form", budget);
  return { sequence: sequenceOfThread(thread, budget), header: { ...subject.header, services: [] } };
}

export function normalText(subject: Subject, options: NormalizeOptions, budget: Budget): Iterable<string> {
  const { sequence, header } = subject.phi(budget);
  return bareOrHeaded(normalize(sequence, budget, options), header);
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
  const thread = await unroll(subject.threadOverRegisters("`export`", budget), budget);
  if ("cause" in thread) return { status: "undecided", question: "its loops can be unrolled", ...thread };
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
  return ports.flatMap((port) =>
    Array.from({ length: port.width }, (_, position) => portBitName(port, position)),
  );
}
