// What the page and its workers tell each other. Offsets are those of the editors' texts.

import type { Port } from "../../../runtime/pga/header.js";
import { LADDER, type Dialect } from "../../../runtime/pga/listing.js";
import type { Relation, Side, Verdict } from "../../verdict/result.js";
import type { Format } from "../../operations/load.js";
import type { Stretch } from "../report/highlight.js";
import type { Badge } from "../report/keeps.js";

export type Both<T> = Readonly<Record<Side, T>>;

/** What an editor can hold, by the name that its menu shows. */
export const NOTATIONS: readonly Format[] = ["alg", ...LADDER, "aiger", "bristol"];

/** Binary AIGER cannot be typed, so the extension is that of the textual form. */
export function fileName(name: string, language: Format): string {
  return `${name}.${language === "aiger" ? "aag" : language}`;
}

/** The name has no extension. */
export interface Draft {
  readonly name: string;
  readonly text: string;
  /** Without one, the text decides. */
  readonly language?: Format;
}

/** All that a link carries. */
export interface Work extends Both<Draft> {
  readonly relation: Relation;
  /** As for `--control`. */
  readonly control?: string;
}

export interface Example extends Both<Draft> {
  readonly group: string;
  readonly title: string;
  readonly control?: string;
}

export interface Problem extends Stretch {
  readonly severity: "error" | "warning";
  readonly message: string;
}

/** A place where a program parts from the other, or one that supports it. */
export interface Remark extends Stretch {
  readonly message: string;
  readonly isFirst: boolean;
}

/** Two variables that stand for each other, as indexes into `Partners.occurrences`. */
export interface Partnership extends Both<number> {
  /** Their row of the mapping. Inputs and outputs have none. */
  readonly row?: number;
}

export interface Partners {
  readonly occurrences: Both<readonly (readonly Stretch[])[]>;
  readonly partnerships: readonly Partnership[];
}

export interface Outcome {
  readonly verdict: Verdict | "failed";
  readonly headline: string;
  /** Made by `markup`, so users' text in it is escaped. */
  readonly html: string;
  readonly remarks: Both<readonly Remark[]>;
}

export interface EditMark {
  readonly line: number;
  readonly badge: Badge;
}

export interface Edits {
  /** The list, made by `markup`. */
  readonly html: string;
  readonly marks: Both<readonly EditMark[]>;
}

export const NO_EDITS: Edits = { html: "", marks: { a: [], b: [] } };

export type CheckNews =
  | { readonly kind: "phase"; readonly phase: string }
  | { readonly kind: "language"; readonly side: Side; readonly language: Format }
  | { readonly kind: "problems"; readonly side: Side; readonly problems: readonly Problem[] }
  | { readonly kind: "outcome"; readonly outcome: Outcome }
  | { readonly kind: "partners"; readonly partners: Partners }
  | { readonly kind: "edits"; readonly edits: Edits };

export type ViewName = "ir" | "pga" | "thread" | "run";

export interface ViewRequest {
  readonly view: ViewName;
  readonly side: Side;
  readonly draft: Draft;
  readonly flat: boolean;
  /** The step of the ladder that the sequence is shown at, if the program has that step. */
  readonly dialect: Dialect;
  /** The text of each field of the run, by its name. An empty or missing one is 0. */
  readonly values: ReadonlyMap<string, string>;
}

/** The name of the one field of a program whose inputs are given as bits. No input can have it. */
export const BITS_FIELD = "input bits";

export type ViewNews =
  | { readonly kind: "fields"; readonly fields: readonly Pick<Port, "name" | "width">[] }
  | { readonly kind: "content"; readonly html: string; readonly svg?: string };

export type Task =
  { readonly kind: "check"; readonly work: Work } | ({ readonly kind: "view" } & ViewRequest);

/** A task's news ends with one of these. */
export type Ending = { readonly kind: "done" } | { readonly kind: "fault"; readonly message: string };
