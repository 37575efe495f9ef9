// Finds out what a file is written in, and loads it as a program.

import { decodeSource } from "../../lang/diagnostics/decode.js";
import { inputError } from "../../lang/diagnostics/diagnostic.js";
import type { SourceFile } from "../../lang/diagnostics/source.js";
import type { Budget } from "../../lang/limits/budget.js";
import { circuitFormatOf, type CircuitFile, type CircuitFormat } from "../../runtime/circuits/read.js";
import { LADDER } from "../../runtime/pga/listing.js";
import { loadCircuit } from "../notations/circuit.js";
import { languageOf, loadSubject, Subject, type SubjectOptions } from "../program/subject.js";

/** The values of `--language`. */
export const FORMATS = ["alg", ...LADDER, "aiger", "bristol"] as const;
/** The files that are taken from a folder. */
export const PROGRAM_FILE = new RegExp(
  `\\.(${["alg", ...LADDER, "aig", "aag", "bristol"].join("|")})(\\.gz)?$`,
  "i",
);

/** A name that is no other notation's counts too. */
export function isSourcePath(path: string): boolean {
  return /\.alg$/i.test(path) || !PROGRAM_FILE.test(path);
}

export type Format = (typeof FORMATS)[number];

/** Text, or bytes in any encoding. Binary AIGER can only be bytes. */
export type ProgramFile = SourceFile | CircuitFile;

export interface ProgramOptions extends Omit<SubjectOptions, "language"> {
  /** The default comes from the path's extension, or else from the content. */
  readonly language?: Format;
}

const SAMPLED_CHARACTERS = 256;

export function loadProgram(file: ProgramFile, options: ProgramOptions, budget: Budget): Subject {
  const { path } = file;
  const language = options.language ?? formatOf(file);
  if (!FORMATS.includes(language))
    throw inputError(`there is no language \`${language}\``, {
      hint: `the languages are ${FORMATS.join(", ")}`,
    });
  if (isCircuitFormat(language)) {
    const bytes = "bytes" in file ? file.bytes : new TextEncoder().encode(file.text);
    return new Subject(path, loadCircuit({ path, bytes }, language, budget));
  }
  return loadSubject(textOf(file), { ...options, language }, budget);
}

export function formatOf(file: ProgramFile): Format {
  const bytes =
    "bytes" in file ? file.bytes : new TextEncoder().encode(file.text.slice(0, SAMPLED_CHARACTERS));
  return circuitFormatOf({ path: file.path, bytes }) ?? languageOf(textOf(file));
}

export function isCircuitFormat(format: Format | undefined): format is CircuitFormat {
  return format === "aiger" || format === "bristol";
}

function textOf(file: ProgramFile): SourceFile {
  return "bytes" in file ? decodeSource(file.bytes, file.path) : file;
}
