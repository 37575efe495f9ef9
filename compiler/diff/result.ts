// What `diff` answers. It is plain data, and the same as the command's JSON.

import type { CheckResult, Counterexample, Side } from "../verdict/result.js";

/** From the highest to the lowest. Each implies those after it. */
export const RUNGS = ["sa", "steps", "function"] as const;

export type Rung = (typeof RUNGS)[number];
/** The highest rung that is proved. "nothing" is another result, and "unknown" is not even that settled. */
export type Keeps = Rung | "nothing" | "unknown";

/** The verdict on two programs. */
export interface Judgement {
  readonly keeps: Keeps;
  /** The rungs that were neither proved nor refuted. */
  readonly undecided: readonly Rung[];
  /** For "nothing", unless the numbers of input or output bits differ. */
  readonly counterexample?: Counterexample;
  /** For "nothing", if there is more to it than two results. */
  readonly reason?: string;
}

/** The judgement is on the first program against the second. */
export interface DiffResult extends Judgement {
  /** Such as "3 edits, and 1 of them changes the results". */
  readonly text: string;
  /** Which ports are paired, if their names differ. */
  readonly ports?: string;
  /** In the order of the text. */
  readonly edits: readonly Edit[];
  readonly notes: readonly string[];
}

/** The judgement is on a program without the edit against the same program with it. */
export interface Edit extends Judgement {
  /** The file that `a` and `b` count in: the program's own, unless the edit lies wholly in its imports. */
  readonly files: Readonly<Record<Side, string>>;
  /** The edited lines, from 1. One list is empty if the edit only adds or only removes. */
  readonly a: readonly number[];
  readonly b: readonly number[];
  /** Every edited line of every file, those of the first program first. Empty if there is an `explanation`. */
  readonly lines: readonly EditedLine[];
  /** Such as "keeps the function: `ab` is new (2,048 more registers, 4,096 more steps)". */
  readonly text: string;
  /** Absent if time ran out first. */
  readonly cost?: Cost;
  /** For an edit that keeps only the steps, and for a bug among several new lines. */
  readonly parting?: Parting;
  /** What `check` says, where the whole program is one edit. */
  readonly explanation?: CheckResult;
}

/** The first difference in behaviour between the program without an edit and the program with it. */
export interface Parting {
  readonly text: string;
  /** The variable whose uses come in another order, if that is the difference. */
  readonly reordered?: string;
  /** In the second program, if it is on one of the edit's lines or in a call from there. */
  readonly file?: string;
  readonly line?: number;
}

export interface EditedLine {
  readonly side: Side;
  readonly file: string;
  readonly line: number;
  readonly text: string;
}

/** What an edit adds. A saving is negative. */
export interface Cost {
  /** On the longest path. */
  readonly steps: number;
  /** Auxiliary ones. */
  readonly registers: number;
}
