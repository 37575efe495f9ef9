// The paper's program notations (L, φ, S), and those that pgac ships.

import { Budget } from "../../lang/limits/budget.js";
import { inputError } from "../../lang/diagnostics/diagnostic.js";
import { isRegisterFocus } from "../../runtime/alphabet.js";
import { unwrapSequence, wrapSequence, type InstructionSequence } from "../../runtime/opaque.js";
import type { Dialect } from "../../runtime/pga/listing.js";
import { isFiniteSequence } from "../../runtime/pga/sequence.js";
import { familyOf } from "../../runtime/services/builtin/family.js";
import type { ServiceFamily } from "../../runtime/services/service.js";
import { use } from "../../runtime/services/use.js";
import { extract } from "../../runtime/threads/extract.js";
import { whyNotRegisterSequence } from "../../runtime/threads/registers.js";
import { sequenceOfThread } from "../../runtime/threads/sequence-of.js";
import { loadSubject, Subject } from "../program/subject.js";

/** L is the type `P`. The behaviour of a program p is |project(p)| / services(p). */
export interface Notation<P> {
  readonly name: string;
  /** φ. Text is read as `.pga`. */
  project(program: P): InstructionSequence | string;
  /** S, which the program may affect only by its bounds. It has no `in:`, `aux:` or `out:` focus. */
  services(program: P): ServiceFamily;
}

type Loader = (text: string, budget: Budget) => Subject;

/** The shipped notations load their programs directly, which keeps names and lines and takes φ′ for speed. */
const loaders = new WeakMap<object, Loader>();

function shipped(name: string, load: Loader): Notation<string> {
  const projected = (text: string): Subject["code"] => {
    const budget = new Budget();
    return load(text, budget).phi(budget);
  };
  const notation: Notation<string> = {
    name,
    project: (text) => wrapSequence(projected(text).sequence),
    services: (text) => familyOf(projected(text).header.services),
  };
  loaders.set(notation, load);
  return Object.freeze(notation);
}

function loadSequence(text: string, budget: Budget): Subject {
  const subject = loadSubject({ path: "<text>", text }, { language: "pga" }, budget);
  const objection = whyNotRegisterSequence(subject.code.sequence);
  if (objection) throw subject.refusal(objection, "this notation has register instructions only");
  return subject;
}

/** Finite sequences over the registers, with the identity as φ and no services. */
export const plainNotation: Notation<string> = shipped("plain", (text, budget) => {
  const subject = loadSequence(text, budget);
  if (isFiniteSequence(subject.code.sequence)) return subject;
  throw inputError("a plain sequence has no repetition and no backward jump", {
    hint: "`backwardJumpNotation` has them",
  });
});

/** Sequences that may also have `\#n`, which φ turns into forward jumps in a repetition. No services. */
export const backwardJumpNotation: Notation<string> = shipped("backward jumps", loadSequence);

/** Programs of these notations may loop for ever and have any basic instructions, as they do in the literature. */
const ladder = new WeakSet<object>();

function onLadder(language: Dialect): Notation<string> {
  const notation = shipped(language, (text, budget) =>
    loadSubject({ path: "<text>", text }, { language }, budget),
  );
  ladder.add(notation);
  return notation;
}

export const pglbNotation: Notation<string> = onLadder("pglb");
export const pglcNotation: Notation<string> = onLadder("pglc");
export const pgldNotation: Notation<string> = onLadder("pgld");
export const pgldgNotation: Notation<string> = onLadder("pgldg");
export const pgleNotation: Notation<string> = onLadder("pgle");
export const pglecNotation: Notation<string> = onLadder("pglec");
export const pglecwNotation: Notation<string> = onLadder("pglecw");

/** `.alg` sources, which may import the standard library. */
export const algNotation: Notation<string> = shipped("alg", (text, budget) =>
  loadSubject({ path: "<text>", text }, { language: "alg" }, budget),
);

/** Refuses a notation that breaks the paper's first condition, and, off the ladder, a program that breaks the second. */
export function subjectIn<P>(notation: Notation<P>, program: P, budget: Budget): Subject {
  const subject =
    loaders.get(notation)?.(program as string, budget) ?? projectedSubject(notation, program, budget);
  if (!ladder.has(notation)) subject.registerThread("the second condition on a notation", budget);
  return subject;
}

function projectedSubject<P>(notation: Notation<P>, program: P, budget: Budget): Subject {
  const services = notation.services(program);
  const clash = [...services.keys()].find(isRegisterFocus);
  if (clash !== undefined)
    throw inputError(
      `the notation "${notation.name}" breaks the first condition: its S has the focus ${clash}`,
    );
  const projected = unwrapSequence(notation.project(program), budget);
  const thread = use(extract(projected, budget), services, budget);
  // The paper's φ′ stands in for φ, as it does for a source, since no header can describe these services.
  const sequence = thread.finite ? sequenceOfThread(thread, budget) : projected;
  const code = {
    sequence,
    header: { services: [] },
    warnings: [],
    placeOf: () => undefined,
    variableOf: () => undefined,
  };
  return new Subject(notation.name, code, { thread });
}
