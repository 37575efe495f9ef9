// Groups programs into the classes of a relation. Invariants put them into buckets first, so that each is
// compared only with the few classes that it might belong to.

import { Budget, inTime } from "../../lang/limits/budget.js";
import { PgacError } from "../../lang/diagnostics/diagnostic.js";
import {
  computationalFingerprint,
  structuralFingerprint,
} from "../../runtime/equivalence/structural/fingerprint.js";
import { behaviourFingerprint, functionFingerprint } from "../../runtime/equivalence/fingerprints.js";
import { stepsFingerprint } from "../../runtime/equivalence/steps/runs.js";
import { checkSubjects, threadUnder } from "../check/check.js";
import { congruenceInvariant } from "../check/congruent.js";
import { loopingInvariant } from "../check/loops.js";
import type { CheckResult, Relation, Verdict } from "../verdict/result.js";
import type { Subject } from "../program/subject.js";
import { inputText } from "../wording/evidence.js";
import { listed } from "../wording/names.js";

/** Programs are given by their positions in the list. */
export interface Classification {
  /** In the order of their first members. */
  readonly classes: readonly (readonly number[])[];
  /** Members of two classes that could be neither joined nor told apart. */
  readonly undecided: readonly (readonly [number, number])[];
  /** The programs that the relation does not cover. */
  readonly refused: readonly { readonly index: number; readonly error: PgacError }[];
  /** Under `function`, why a program that computes none is in a class of its own. */
  readonly notes: readonly string[];
}

/** One program, whose invariant is wanted, or two to compare. */
export type Task = readonly Subject[];
/** An invariant or a verdict. A program may have no invariant, as when time ran out on it. */
export type TaskResult = number | Verdict | undefined;
/** Does independent tasks, with the help of `here`, or gives undefined to leave them all to the caller. */
export type Share = (
  tasks: readonly Task[],
  here: (task: Task) => Promise<TaskResult>,
) => Promise<TaskResult[] | undefined>;

/** `newBudget` is asked once for each program's invariant and once for each comparison. */
export async function classifySubjects(
  subjects: readonly Subject[],
  relation: Relation,
  newBudget: () => Budget,
  share?: Share,
): Promise<Classification> {
  const errors = new Map<Subject, PgacError>();
  const perform = (task: Task): Promise<TaskResult> =>
    performTask(task, relation, newBudget()).catch((error: unknown) => {
      if (!(error instanceof PgacError)) throw error;
      return void errors.set(task[0], error);
    });
  // A program that declares no ports may fit classes of several sizes, so it joins one and never links two.
  const order = [...subjects.keys()].sort(
    (i, j) => Number(!subjects[i].header.ports) - Number(!subjects[j].header.ports),
  );
  const keys =
    (await share?.(
      subjects.map((subject) => [subject]),
      perform,
    )) ?? [];
  for (const subject of subjects.slice(keys.length)) keys.push(await perform([subject]));
  // Most programs belong with the first in their bucket, and these comparisons do not wait for one another.
  const firsts = new Map(order.toReversed().map((index) => [keys[index], index]));
  const followers = order.filter((index) => keys[index] !== undefined && firsts.get(keys[index]) !== index);
  const verdicts = await share?.(
    followers.map((index) => [subjects[firsts.get(keys[index])!], subjects[index]]),
    perform,
  );
  const known = new Map(
    followers.map((index, at) => [`${firsts.get(keys[index])} ${index}`, verdicts?.[at]]),
  );

  const buckets = new Map<TaskResult, number[][]>();
  const undecided: [number, number][] = [];
  const classes: number[][] = [];
  for (const index of order.filter((position) => !errors.has(subjects[position]))) {
    const key = keys[index];
    // Without an invariant it is compared with every class.
    const candidates =
      key === undefined ? classes : [...(buckets.get(key) ?? []), ...(buckets.get(undefined) ?? [])];
    const open: [number, number][] = [];
    let home: number[] | undefined;
    for (const members of candidates) {
      const verdict =
        known.get(`${members[0]} ${index}`) ?? (await perform([subjects[members[0]], subjects[index]]));
      if (verdict === "undecided") open.push([members[0], index]);
      if (verdict !== "equivalent") continue;
      home = members;
      break;
    }
    if (home === undefined) {
      classes.push((home = []));
      buckets.set(key, [...(buckets.get(key) ?? []), home]);
      undecided.push(...open);
    }
    home.push(index);
  }
  for (const members of classes) members.sort((i, j) => i - j);
  return {
    classes: classes.sort((x, y) => x[0] - y[0]),
    undecided,
    refused: subjects.flatMap((subject, index) =>
      errors.has(subject) ? [{ index, error: errors.get(subject)! }] : [],
    ),
    notes: relation === "function" ? await notesOnLoners(classes, subjects, newBudget) : [],
  };
}

async function notesOnLoners(
  classes: readonly (readonly number[])[],
  subjects: readonly Subject[],
  newBudget: () => Budget,
): Promise<string[]> {
  const notes: string[] = [];
  for (const members of classes) {
    const subject = subjects[members[0]];
    if (members.length > 1 || subject.readsOnlyWritten(new Budget())) continue;
    const example = (await resultOn(subject, subject, "function", newBudget()))?.counterexample;
    if (example?.auxiliary === undefined) continue;
    const names = listed(Object.keys(example.auxiliary[0].contents).map((name) => `\`${name}\``));
    const cause = `on ${inputText(subject, example.bits)} its result depends on what ${names} held at the start`;
    notes.push(`${subject.path} stands alone because it computes no function: ${cause}`);
  }
  return notes;
}

export async function performTask([a, b]: Task, relation: Relation, budget: Budget): Promise<TaskResult> {
  if (b !== undefined) return (await resultOn(a, b, relation, budget))?.verdict ?? "undecided";
  return inTime(() => invariantOf(a, relation, budget));
}

/** Equal for equivalent programs. */
function invariantOf(subject: Subject, relation: Relation, budget: Budget): number | undefined {
  if (relation === "congruent") return congruenceInvariant(subject, budget);
  const thread = threadUnder(relation, subject, budget);
  if (relation === "b") return behaviourFingerprint(thread);
  if (!thread.finite) return loopingInvariant(thread, relation, budget);
  switch (relation) {
    case "ct":
    case "sc":
      return computationalFingerprint(thread, budget);
    case "steps":
      return stepsFingerprint(thread, budget);
    case "function":
      return functionFingerprint(thread, budget);
    default:
      return structuralFingerprint(thread, budget);
  }
}

async function resultOn(
  a: Subject,
  b: Subject,
  relation: Relation,
  budget: Budget,
): Promise<CheckResult | undefined> {
  try {
    return await checkSubjects(a, b, { relation, explain: false }, budget);
  } catch (error) {
    // Both programs fit the relation, so only a limit can stop this one comparison.
    if (error instanceof PgacError) return undefined;
    throw error;
  }
}
