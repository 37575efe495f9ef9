// Projection semantics: each notation gets its meaning from a projection to the one below it. An instruction
// keeps its origin all the way down, so errors and explanations point into the text that the user wrote.
//
//   PGLEcw  +a{*; b; *}                 PGLC  #1; -a; #3; b; \#4; #1
//   PGLE    L0; -a; ##L1; b; ##L0; L1   PGLB  #1; -a; #3; b; \#4; !; !; !
//   PGLD    ##2; -a; ##6; b; ##1; ##7   PGA   (#1; -a; #3; b; #6; !; !; !; #0; #0)*

import type { Budget } from "../../lang/limits/budget.js";
import {
  ABSOLUTE_JUMP,
  BACKWARD_JUMP,
  ELSE,
  END_IF,
  END_LOOP,
  GOTO,
  IF_FALSE,
  IF_TRUE,
  LABEL,
  LADDER,
  LOOP,
  WHILE_FALSE,
  WHILE_TRUE,
  type Listing,
} from "./listing.js";
import { HALT, JUMP, NEGATIVE_TEST, POSITIVE_TEST, SequenceBuilder, type Sequence } from "./sequence.js";

/** Takes the projection of one instruction, piece by piece. */
interface Writer {
  add(opcode: number, operand: number): void;
  /** A label that nothing in the program mentions. */
  newLabel(): number;
}

/** Writes what stands for the instruction at `position`, which counts from 0. */
type Rule = (opcode: number, operand: number, position: number) => void;
type Projection = (program: Listing, out: Writer) => Rule;

/** A loop becomes a label, the opposite test with a goto out of the loop, the body, and a goto back. */
const pglecwToPglec: Projection = (_, out) => {
  const open: { head: number; exit?: number }[] = [];
  return (opcode, operand) => {
    if (opcode === LOOP || opcode === WHILE_TRUE || opcode === WHILE_FALSE) {
      const head = out.newLabel();
      out.add(LABEL, head);
      open.push({
        head,
        exit: opcode === LOOP ? undefined : leaveUnless(opcode === WHILE_TRUE, operand, out),
      });
    } else if (opcode === END_LOOP) {
      const { head, exit } = open.pop()!;
      out.add(GOTO, head);
      if (exit !== undefined) out.add(LABEL, exit);
    } else out.add(opcode, operand);
  };
};

/** Each part of a conditional ends in the label that those who skip it go to. */
const pglecToPgle: Projection = (_, out) => {
  const ends: number[] = [];
  return (opcode, operand) => {
    if (opcode === IF_TRUE || opcode === IF_FALSE) ends.push(leaveUnless(opcode === IF_TRUE, operand, out));
    else if (opcode === ELSE) {
      const end = out.newLabel();
      out.add(GOTO, end);
      out.add(LABEL, ends.pop()!);
      ends.push(end);
    } else if (opcode === END_IF) out.add(LABEL, ends.pop()!);
    else out.add(opcode, operand);
  };
};

/** Writes a test that goes to a new label unless the action has this reply, and gives the label. */
function leaveUnless(reply: boolean, action: number, out: Writer): number {
  const label = out.newLabel();
  out.add(reply ? NEGATIVE_TEST : POSITIVE_TEST, action);
  out.add(GOTO, label);
  return label;
}

/** PGLE is a part of PGLDg. */
const pgleToPgldg: Projection = (_, out) => (opcode, operand) => out.add(opcode, operand);

/** A goto becomes a jump to the leftmost such label, or `##0` if there is none, and a label a jump to what follows. */
const pgldgToPgld: Projection = ({ opcodes, operands, labels }, out) => {
  const places = new Int32Array(labels.length);
  for (let at = opcodes.length - 1; at >= 0; at--) if (opcodes[at] === LABEL) places[operands[at]] = at + 1;
  return (opcode, operand, position) => {
    if (opcode === GOTO) out.add(ABSOLUTE_JUMP, places[operand]);
    else if (opcode === LABEL) out.add(ABSOLUTE_JUMP, position + 2);
    else if (opcode === HALT) out.add(ABSOLUTE_JUMP, 0);
    else out.add(opcode, operand);
  };
};

/** An absolute jump becomes a relative one. */
const pgldToPglc: Projection = (_, out) => (opcode, operand, position) => {
  const distance = operand - (position + 1);
  if (opcode === ABSOLUTE_JUMP) out.add(distance < 0 ? BACKWARD_JUMP : JUMP, Math.abs(distance));
  else out.add(opcode, operand);
};

/** A jump out of the text becomes `!`, and `!; !` catches what runs or skips past the end. */
const pglcToPglb: Projection =
  ({ opcodes: { length } }, out) =>
  (opcode, operand, position) => {
    if (leavesText(opcode, operand, position, length)) out.add(HALT, 0);
    else out.add(opcode, operand);
    for (let more = 2; position === length - 1 && more > 0; more--) out.add(HALT, 0);
  };

/** The program and `#0; #0` repeat, so a jump back is one forward into the next copy. A jump out becomes `#0`. */
const pglbToPga: Projection =
  ({ opcodes: { length } }, out) =>
  (opcode, operand, position) => {
    if (leavesText(opcode, operand, position, length)) out.add(JUMP, 0);
    else if (opcode === BACKWARD_JUMP) out.add(JUMP, length + 2 - operand);
    else out.add(opcode, operand);
    for (let more = 2; position === length - 1 && more > 0; more--) out.add(JUMP, 0);
  };

function leavesText(opcode: number, operand: number, position: number, length: number): boolean {
  return opcode === JUMP ? position + operand >= length : opcode === BACKWARD_JUMP && operand > position;
}

const PROJECTIONS: Readonly<Record<Listing["dialect"], Projection>> = {
  pglb: pglbToPga,
  pglc: pglcToPglb,
  pgld: pgldToPglc,
  pgldg: pgldgToPgld,
  pgle: pgleToPgldg,
  pglec: pglecToPgle,
  pglecw: pglecwToPglec,
};

/** The program in a notation at or below its own. Its brackets must match. */
export function lowered(program: Listing, dialect: Listing["dialect"], budget: Budget): Listing {
  while (program.dialect !== dialect) {
    const { builder, labels } = project(program, budget);
    program = {
      ...builder.finish(),
      labels,
      dialect: LADDER[LADDER.indexOf(program.dialect) - 1] as Listing["dialect"],
    };
  }
  return program;
}

/** φ, all the way down to PGA. */
export function sequenceOfListing(program: Listing, budget: Budget): Sequence {
  return project(lowered(program, "pglb", budget), budget).builder.finish(0);
}

function project(program: Listing, budget: Budget): { builder: SequenceBuilder; labels: bigint[] } {
  const { alphabet, opcodes, operands, origins } = program;
  const builder = new SequenceBuilder(alphabet, opcodes.length + 2);
  const labels = program.labels.slice();
  let highest = labels.reduce((most, label) => (label > most ? label : most), -1n);
  let position = 0;
  const rule = PROJECTIONS[program.dialect](program, {
    add: (opcode, operand) => builder.add(opcode, operand, origins[position]),
    newLabel: () => labels.push(++highest) - 1,
  });
  for (; position < opcodes.length; position++) {
    budget.tick();
    rule(opcodes[position], operands[position], position);
  }
  return { builder, labels };
}
