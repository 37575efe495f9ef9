// Groups programs into the classes of a relation. Invariants put them into buckets first, so that each is
// compared only with the few classes that it might belong to.

import { OutOfTime, type Budget } from "../../lang/limits/budget.js";
import { PgacError } from "../../lang/diagnostics/diagnostic.js";
import {
  computationalFingerprint,
  structuralFingerprint,
} from "../../runtime/equivalence/structural/fingerprint.js";
import { behaviourFingerprint, functionFingerprint } from "../../runtime/equivalence/fingerprints.js";
import { checkSubjects, refuseUnfit } from "../check/check.js";
import type { Relation } from "../verdict/result.js";
import type { Subject } from "../program/subject.js";

/** Programs are given by their positions in the list. */
export interface Classification {
  /** In the order of their first members. */
  readonly classes: readonly (readonly number[])[];
  /** Members of two classes that could be neither joined nor told apart. */
  readonly undecided: readonly (readonly [number, number])[];
  /** The programs that the relation does not cover. */
  readonly refused: readonly { readonly index: number; readonly error: PgacError }[];
}

/** `newBudget` is asked once for each program's invariant and once for each comparison. */
export async function classifySubjects(
  subjects: readonly Subject[],
  relation: Relation,
  newBudget: () => Budget,
): Promise<Classification> {
  const buckets = new Map<number | undefined, number[][]>();
  const undecided: [number, number][] = [];
  const refused: { index: number; error: PgacError }[] = [];
  const classes: number[][] = [];
  // A program that declares no ports may fit classes of several sizes, so it joins one and never links two.
  const order = [...subjects.keys()].sort(
    (i, j) => Number(!subjects[i].header.ports) - Number(!subjects[j].header.ports),
  );
  for (const index of order) {
    let key: number | undefined;
    try {
      key = invariantOf(subjects[index], relation, newBudget());
    } catch (error) {
      if (error instanceof PgacError) {
        refused.push({ index, error });
        continue;
      }
      // Without an invariant it is compared with every class.
      if (!(error instanceof OutOfTime)) throw error;
    }
    const candidates =
      key === undefined ? classes : [...(buckets.get(key) ?? []), ...(buckets.get(undefined) ?? [])];
    const open: [number, number][] = [];
    let home: number[] | undefined;
    for (const members of candidates) {
      const verdict = await verdictOn(subjects[members[0]], subjects[index], relation, newBudget());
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
    refused: refused.sort((x, y) => x.index - y.index),
  };
}

/** Equal for equivalent programs. */
function invariantOf(subject: Subject, relation: Relation, budget: Budget): number {
  refuseUnfit(subject, relation, budget);
  const thread = subject.thread(budget);
  switch (relation) {
    case "b":
      return behaviourFingerprint(thread);
    case "ct":
    case "sc":
      return computationalFingerprint(thread, budget);
    case "function":
      return functionFingerprint(thread, budget);
    default:
      return structuralFingerprint(thread, budget);
  }
}

async function verdictOn(a: Subject, b: Subject, relation: Relation, budget: Budget): Promise<string> {
  try {
    return (await checkSubjects(a, b, { relation, explain: false }, budget)).verdict;
  } catch (error) {
    // Both programs fit the relation, so only a limit can stop this one comparison.
    if (error instanceof PgacError) return "undecided";
    throw error;
  }
}
