// The value that the package hands out for a program. It hides the representation, which is free to change.

import { inputError, type Diagnostic } from "../../lang/diagnostics/diagnostic.js";
import type { Port } from "../../runtime/pga/header.js";
import type { Subject } from "./subject.js";

/** A loaded program of any notation. */
export interface Program {
  readonly path: string;
  /** Null for a sequence that has no header. */
  readonly inputs: readonly Port[] | null;
  readonly outputs: readonly Port[] | null;
  readonly warnings: readonly Diagnostic[];
}

const subjects = new WeakMap<Program, Subject>();

export function programOf(subject: Subject): Program {
  const { path, header, code } = subject;
  const program = Object.freeze({
    path,
    inputs: header.ports?.inputs ?? null,
    outputs: header.ports?.outputs ?? null,
    warnings: code.warnings,
  });
  subjects.set(program, subject);
  return program;
}

export function subjectOf(program: Program): Subject {
  const subject = subjects.get(program);
  if (subject === undefined) throw inputError("expected a program", { hint: "`load` makes one from text" });
  return subject;
}
