// What `check` answers. It is plain data, and the same as the command's JSON.

import type { Site } from "../wording/names.js";
import type { List } from "../wording/values.js";

export const RELATIONS = ["b", "x", "r", "t", "sa", "ct", "sc", "steps", "function", "congruent"] as const;

export type Relation = (typeof RELATIONS)[number];
export type Verdict = "equivalent" | "different" | "undecided";
/** The first or the second program. */
export type Side = "a" | "b";

export interface CheckResult {
  readonly relation: Relation;
  readonly verdict: Verdict;
  /** Which ports go together, where the two programs name or order them differently. */
  readonly ports?: string;
  /** Why they are different, or what stopped the work. */
  readonly reason?: string;
  /** The witness of an equivalent x, r, sa, sc or steps, from the first program to the second. */
  readonly mapping?: readonly RegisterMatch[];
  /** The same witness in source names, with arrays and instances summarised. */
  readonly variables?: readonly VariableMatch[];
  /** What an equivalent t, sa or sc took. */
  readonly ingredients?: readonly Ingredient[];
  readonly difference?: Difference;
  /** The registers of a counter that steers an infinite thread, as `--control` takes them. */
  readonly control?: readonly string[];
  /** After a different sa, t or sc. */
  readonly closeness?: Closeness;
  /** For a different `function` or `steps`. */
  readonly counterexample?: Counterexample;
  /** What to know beside the verdict, such as a stack bound that cuts a path short. */
  readonly notes: readonly string[];
}

export interface RegisterMatch {
  readonly from: string;
  readonly to: string;
  readonly exchanged: boolean;
}

export interface VariableMatch {
  readonly from: MatchedVariable;
  readonly to: MatchedVariable;
  /** How many pairs of registers this covers, and how many of them are exchanged. */
  readonly registers: number;
  readonly inverted: number;
  /** Both sides have this name, with the same indices and no exchange. */
  readonly unchanged?: true;
  /** Neither side has a name of the user's for them: they serve an operator or the library. */
  readonly internal?: true;
  /** Such as "carry ↔ borrow, inverted". */
  readonly text: string;
}

export interface MatchedVariable {
  readonly name: string;
  readonly declaration?: Site;
}

/** The four of ≅sa, and those that ≅sc and `steps` add. */
export type Ingredient =
  "behaviour" | "exchange" | "renumbering" | "transposition" | "repeated-reads" | "impossible-paths";

export type DifferenceKind =
  | "extra-action"
  | "changed-order"
  | "reused-register"
  | "early-halt"
  | "different-operands"
  | "different-value"
  | "different-action"
  | "different-ending"
  | "different-instruction"
  | "different-ports"
  | "different-results"
  | "loop"
  | "no-matching";

export interface Difference {
  readonly kind: DifferenceKind;
  /** Edits that explain the difference may come first. Otherwise the first place of each side is where it parts from the other. */
  readonly places: readonly DifferencePlace[];
}

export interface DifferencePlace extends Site {
  readonly side: Side;
  /** What happens there. */
  readonly message: string;
  /** The loop indices and calls that led there, innermost first. */
  readonly trail: readonly { readonly message: string; readonly site?: Site }[];
}

export interface Closeness {
  readonly sc: Verdict;
  /** Whether they take the same steps on every input. */
  readonly steps?: Verdict;
  /** Not asked when they are ≅sc, which is closer. */
  readonly function?: Verdict;
  readonly counterexample?: Counterexample;
  readonly text: string;
}

export interface Counterexample {
  /** The input, `in:1` first. */
  readonly bits: string;
  /** The same by name, in decimal, if either program names its inputs. */
  readonly inputs: Readonly<Record<string, string>>;
  /** The inputs that have a shape, element by element. */
  readonly lists?: Readonly<Record<string, List>>;
  /** How each program ends when its auxiliary registers start at 0, as `run` reports it. */
  readonly a: Ending;
  readonly b: Ending;
  /** The program whose result on this input depends on what its auxiliary registers held at the start. */
  readonly computesNoFunction?: Side;
  /** With `computesNoFunction`: two contents at the start that show it. The first is all zeros. */
  readonly auxiliary?: readonly [AuxiliaryStart, AuxiliaryStart];
}

export interface AuxiliaryStart extends Ending {
  /** The registers that matter, such as `t` or `aux:3`, each with its bit. All others start at 0. */
  readonly contents: Readonly<Record<string, 0 | 1>>;
}

export interface Ending {
  readonly outcome: "terminated" | "inaction";
  readonly bits: string | null;
  readonly outputs: Readonly<Record<string, string>>;
  /** The input in this program's own names, where the other program has other names for it. */
  readonly inputs?: Readonly<Record<string, string>>;
  /** The ports above that have a shape, element by element. */
  readonly lists?: Readonly<Record<string, List>>;
}

/** A result without the parts that every relation gets alike. */
export type Answer = Omit<CheckResult, "relation" | "notes"> & { readonly notes?: readonly string[] };
