// A program in one of the notations above PGA, as it is written: a list of instructions, with control
// instructions that PGA lacks. They form a ladder, in which each notation projects to the one before it.

import { HALT, JUMP, type Sequence } from "./sequence.js";

// These go on from the opcodes of a sequence. The operand is a distance or a position from 1,
export const BACKWARD_JUMP = 5;
export const ABSOLUTE_JUMP = 6;
// or an index in `Listing.labels`,
export const LABEL = 7;
export const GOTO = 8;
// or an action,
export const IF_TRUE = 9;
export const IF_FALSE = 10;
export const WHILE_TRUE = 11;
export const WHILE_FALSE = 12;
// or 0.
export const ELSE = 13;
export const END_IF = 14;
export const LOOP = 15;
export const END_LOOP = 16;

/** From the bottom up. The names are also the files' extensions. */
export const LADDER = ["pga", "pglb", "pglc", "pgld", "pgldg", "pgle", "pglec", "pglecw"] as const;

export type Dialect = (typeof LADDER)[number];

export interface Listing extends Pick<Sequence, "alphabet" | "opcodes" | "operands" | "origins"> {
  readonly dialect: Exclude<Dialect, "pga">;
  /** The n of each label `Ln`. */
  readonly labels: readonly bigint[];
}

const LABELLED = [HALT, LABEL, GOTO];
const CONDITIONAL = [...LABELLED, IF_TRUE, IF_FALSE, ELSE, END_IF];

/** Each notation's name in print, and its control instructions. A `.pga` file may also be in PGLB. */
export const DIALECTS: Readonly<Record<Dialect, { title: string; controls: readonly number[] }>> = {
  pga: { title: "PGA", controls: [JUMP, HALT, BACKWARD_JUMP] },
  pglb: { title: "PGLB", controls: [JUMP, BACKWARD_JUMP, HALT] },
  pglc: { title: "PGLC", controls: [JUMP, BACKWARD_JUMP] },
  pgld: { title: "PGLD", controls: [ABSOLUTE_JUMP] },
  pgldg: { title: "PGLDg", controls: LABELLED },
  pgle: { title: "PGLE", controls: LABELLED },
  pglec: { title: "PGLEc", controls: CONDITIONAL },
  pglecw: { title: "PGLEcw", controls: [...CONDITIONAL, WHILE_TRUE, WHILE_FALSE, LOOP, END_LOOP] },
};

/** How each control instruction is written, with `n` for its number and `a` for its action. */
export const SPELLINGS: Readonly<Record<number, string>> = {
  [JUMP]: "#n",
  [HALT]: "!",
  [BACKWARD_JUMP]: "\\#n",
  [ABSOLUTE_JUMP]: "##n",
  [LABEL]: "Ln",
  [GOTO]: "##Ln",
  [IF_TRUE]: "+a{",
  [IF_FALSE]: "-a{",
  [WHILE_TRUE]: "+a{*",
  [WHILE_FALSE]: "-a{*",
  [ELSE]: "}{",
  [END_IF]: "}",
  [LOOP]: "{*",
  [END_LOOP]: "*}",
};

/** The notation that a path's extension names, if it names one of the ladder. */
export function dialectOfPath(path: string): Dialect | undefined {
  const extension = /\.(\w+)$/.exec(path)?.[1].toLowerCase();
  return LADDER.find((dialect) => dialect === extension);
}
