// `--control`: moves a loop's counter into the service family S, in each program whose thread is infinite.

import { inputError, type PgacError } from "../../lang/diagnostics/diagnostic.js";
import type { Budget } from "../../lang/limits/budget.js";
import { AUX, GET, methodOf, symbolOf } from "../../runtime/alphabet.js";
import type { SymbolId } from "../../runtime/ids.js";
import { hide } from "../../runtime/loops/counter.js";
import { childrenFirst } from "../../runtime/loops/cycles.js";
import { sequenceOfLoops } from "../../runtime/loops/sequence.js";
import { occurringSymbols } from "../../runtime/threads/registers.js";
import { sequenceOfThread } from "../../runtime/threads/sequence-of.js";
import type { Thread } from "../../runtime/threads/thread.js";
import { Subject } from "../program/subject.js";
import { listed } from "../wording/names.js";

/** The programs as they are with these registers, such as "aux:22", in S. The notes of each say what was hidden. */
export function withControl(
  subjects: readonly Subject[],
  given: readonly string[] | undefined,
  budget: Budget,
): Subject[] {
  if (given === undefined) return [...subjects];
  const foci = checkedFoci(given);
  const unused = new Set(foci);
  const controlled = new Map<Subject, Subject>();
  for (const subject of new Set(subjects)) {
    if (!isLooping(subject, budget)) continue;
    const thread = subject.thread(budget);
    const { alphabet } = thread;
    const own = [...alphabet.inOrder(AUX, occurringSymbols(thread))].filter((symbol) =>
      foci.has(alphabet.focusText(symbol)),
    );
    for (const symbol of own) unused.delete(alphabet.focusText(symbol));
    controlled.set(subject, own.length > 0 ? hiding(subject, thread, own, budget) : subject);
  }
  if (controlled.size === 0) {
    const notes = ["--control hid nothing, since no thread is infinite"];
    return subjects.map((subject) => subject.withNotes(notes));
  }
  if (unused.size > 0) {
    const where =
      controlled.size === 1 ? [...controlled.keys()][0].path : "any program whose thread is infinite";
    throw inputError(
      `--control names ${listed([...unused])}, which ${unused.size === 1 ? "does" : "do"} not occur in ${where}`,
    );
  }
  return subjects.map((subject) => controlled.get(subject) ?? subject);
}

/** A source's thread is finite, and may be large, so it is not extracted. */
export function isLooping(subject: Subject, budget: Budget): boolean {
  return !subject.compiled && !subject.isFlat && !subject.thread(budget).finite;
}

function checkedFoci(given: readonly string[]): Set<string> {
  const hint = "name auxiliary registers, as in --control aux:22,aux:23";
  if (!Array.isArray(given) || given.length === 0)
    throw inputError("--control needs a list of registers", { hint });
  return new Set(
    given.map((focus) => {
      const number = /^\s*aux:0*([1-9]\d*)\s*$/.exec(focus)?.[1];
      if (number === undefined) throw inputError(`\`${focus}\` cannot be a control register`, { hint });
      return `aux:${number}`;
    }),
  );
}

/** The paper's φ′ stands in for φ, since no header can describe these services. */
function hiding(subject: Subject, whole: Thread, registers: readonly SymbolId[], budget: Budget): Subject {
  const thread = hide(whole, registers, budget);
  if ("unwritten" in thread) throw unwrittenRead(subject, whole, thread.unwritten);
  const sequence = (thread.finite ? sequenceOfThread : sequenceOfLoops)(thread, budget);
  const foci = listed(registers.map((symbol) => whole.alphabet.focusText(symbol)));
  const note = `--control moved ${foci} of ${subject.path} into S, so ${registers.length === 1 ? "its" : "their"} actions are hidden`;
  const code = { ...subject.code, sequence, header: { ...subject.header, services: [] } };
  return new Subject(subject.path, code, {
    thread,
    notes: [thread.finite ? note : `${note}, and the thread is still infinite`],
  });
}

function unwrittenRead(subject: Subject, thread: Thread, symbol: SymbolId): PgacError {
  const { root, actions, origins } = thread;
  const on = (isRead: boolean) => (node: number) =>
    symbolOf(actions[node]) === symbol && (methodOf(actions[node]) === GET) === isRead;
  const read = childrenFirst(thread, [root], [...actions.keys()].filter(on(false))).findLast(on(true))!;
  return inputError(
    `this can read the control register ${thread.alphabet.focusText(symbol)} before it is written`,
    {
      span: subject.code.placeOf(origins[read])?.span,
      notes: [
        { message: "S has one initial state, while an auxiliary register may hold anything at the start" },
      ],
      hint: "set it before the loop, or leave it out of --control",
    },
  );
}
