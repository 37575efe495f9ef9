// What each notation asks of a text beyond its grammar: only its own control instructions, matching brackets,
// and in PGLE and above a goto or `!` after each test.

import type { Diagnostic } from "../../lang/diagnostics/diagnostic.js";
import type { SourceFile } from "../../lang/diagnostics/source.js";
import {
  ELSE,
  END_IF,
  END_LOOP,
  GOTO,
  IF_FALSE,
  IF_TRUE,
  LADDER,
  LOOP,
  DIALECTS,
  SPELLINGS,
  WHILE_FALSE,
  WHILE_TRUE,
  type Listing,
  type Dialect,
} from "./listing.js";
import { instructionSpan, MOST_FAULTS } from "./scanner.js";
import { HALT, JUMP, NEGATIVE_TEST, POSITIVE_TEST, type SequenceBuilder } from "./sequence.js";

const LOOP_HEADS = [WHILE_TRUE, WHILE_FALSE, LOOP];

/** "to read the file as PGLD, …" */
export function howToAskFor(dialect: Dialect): string {
  return `to read the file as ${DIALECTS[dialect].title}, give it the extension .${dialect} or pass --language ${dialect}`;
}

/**
 * The control instructions that the notation lacks, with one error for each notation that they belong to.
 * `beyondPga` has the origin of the first instruction with each opcode that PGA lacks.
 */
export function strangers(
  source: SourceFile,
  dialect: Dialect,
  beyondPga: ReadonlyMap<number, number>,
  { opcodes, origins, length }: SequenceBuilder,
): Diagnostic[] {
  if (dialect === "pga" && beyondPga.size === 0) return [];
  const firsts = new Map(beyondPga);
  for (const opcode of [JUMP, HALT]) {
    const position = opcodes.subarray(0, length).indexOf(opcode);
    if (position >= 0) firsts.set(opcode, origins[position]);
  }
  const { title, controls } = DIALECTS[dialect];
  const homeOf = (needed: readonly number[]): Dialect | undefined =>
    LADDER.slice(1).find((other) => needed.every((opcode) => DIALECTS[other].controls.includes(opcode)));
  const homeOfAll = homeOf([...firsts.keys()]);
  const homes = new Set<Dialect>();
  return [...firsts]
    .sort(([, first], [, second]) => first - second)
    .flatMap(([opcode, origin]): Diagnostic[] => {
      const home = homeOf([opcode])!;
      if (controls.includes(opcode) || homes.has(home)) return [];
      homes.add(home);
      const span = instructionSpan(source, origin);
      const own = controls.map((control) => `\`${SPELLINGS[control]}\``).join(", ");
      const instead = opcode === HALT ? ", and a program terminates by leaving its text" : "";
      return [
        {
          severity: "error",
          message: `\`${source.text.slice(span.start, span.end)}\` belongs to ${DIALECTS[home].title}, and this file is read as ${title}`,
          span,
          notes: [{ message: `the control instructions of a .${dialect} file are ${own}${instead}` }],
          hint: homeOfAll
            ? howToAskFor(homeOfAll)
            : `no one notation has all of this file's control instructions; ${howToAskFor(home)}`,
        },
      ];
    });
}

/** The faults in the order of a listing's instructions. */
export function misplaced(source: SourceFile, { dialect, opcodes, origins }: Listing): Diagnostic[] {
  if (LADDER.indexOf(dialect) < LADDER.indexOf("pgle")) return [];
  const faults: Diagnostic[] = [];
  const refuse = (position: number, message: string, details?: Partial<Diagnostic>): void => {
    faults.push({ severity: "error", message, span: instructionSpan(source, origins[position]), ...details });
  };
  const isLoop = (position: number): boolean => LOOP_HEADS.includes(opcodes[position]);
  /** The positions of the open brackets. An `}{` takes the place of its test. */
  const open: number[] = [];
  for (let position = 0; position < opcodes.length && faults.length < MOST_FAULTS; position++) {
    const opcode = opcodes[position];
    if (opcode === POSITIVE_TEST || opcode === NEGATIVE_TEST) {
      if (opcodes[position + 1] === GOTO || opcodes[position + 1] === HALT) continue;
      refuse(position, `in ${DIALECTS[dialect].title} a test must be followed by a goto or \`!\``, {
        hint:
          dialect === "pgle"
            ? `PGLDg has no such rule: ${howToAskFor("pgldg")}`
            : "to skip other instructions, write `+a{; …; }`",
      });
    } else if (opcode === ELSE || opcode === END_IF || opcode === END_LOOP) {
      const head = open.pop();
      const closer = `this \`${SPELLINGS[opcode]}\``;
      if (opcode === ELSE) open.push(position);
      if (head === undefined) refuse(position, `${closer} closes nothing`);
      else if (isLoop(head) !== (opcode === END_LOOP) || (opcode === ELSE && opcodes[head] === ELSE)) {
        const [what, end] = isLoop(head)
          ? ["a loop", "*}"]
          : [opcodes[head] === ELSE ? "an else part" : "a conditional", "}"];
        refuse(position, `${closer} cannot close ${what}, which ends in \`${end}\``, {
          notes: [{ message: "it opens here", span: instructionSpan(source, origins[head]) }],
        });
      }
    } else if (opcode === IF_TRUE || opcode === IF_FALSE || isLoop(position)) {
      open.push(position);
    }
  }
  // After a wrong bracket, the others that seem to stay open are most likely its doing.
  const unclosed = faults.length === 0 ? open.at(-1) : undefined;
  if (unclosed !== undefined)
    refuse(unclosed, "this bracket is never closed", {
      hint: `it ends in \`${isLoop(unclosed) ? "*}" : "}"}\``,
    });
  return faults;
}
