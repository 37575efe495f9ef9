// The values that the package hands out for sequences and threads. They hide the typed arrays, so that
// the representation is free to change.

import { Budget } from "../lang/limits/budget.js";
import { inputError } from "../lang/diagnostics/diagnostic.js";
import { readPga } from "./pga/read.js";
import type { Sequence } from "./pga/sequence.js";
import { sequenceText } from "./pga/write.js";
import { threadEquations } from "./threads/print.js";
import type { Thread as ThreadGraph } from "./threads/thread.js";

const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");

const sequences = new WeakMap<object, Sequence>();
const threads = new WeakMap<object, ThreadGraph>();

abstract class Printable {
  abstract toString(): string;

  toJSON(): string {
    return this.toString();
  }

  [INSPECT](): string {
    return this.toString();
  }
}

/** A PGA instruction sequence. It is immutable, and prints as `.pga` text. */
export class InstructionSequence extends Printable {
  readonly [Symbol.toStringTag] = "InstructionSequence";

  override toString(): string {
    return sequenceText(unwrapSequence(this));
  }
}

/** A regular thread. It is immutable, and prints as recursion equations. */
export class Thread extends Printable {
  readonly [Symbol.toStringTag] = "Thread";

  override toString(): string {
    return threadEquations(unwrapThread(this)).trimEnd();
  }
}

export function wrapSequence(sequence: Sequence): InstructionSequence {
  const wrapped = new InstructionSequence();
  sequences.set(wrapped, sequence);
  return wrapped;
}

export function wrapThread(thread: ThreadGraph): Thread {
  const wrapped = new Thread();
  threads.set(wrapped, thread);
  return wrapped;
}

/** Text is read as `.pga`. */
export function unwrapSequence(value: InstructionSequence | string, budget = new Budget()): Sequence {
  const sequence =
    typeof value === "string"
      ? readPga({ path: "<text>", text: value }, budget).sequence
      : sequences.get(value);
  if (sequence === undefined) throw inputError("expected an instruction sequence or its text");
  return sequence;
}

export function unwrapThread(value: Thread): ThreadGraph {
  const thread = threads.get(value);
  if (thread === undefined)
    throw inputError("expected a thread", { hint: "`extract` gives the thread of a sequence" });
  return thread;
}
