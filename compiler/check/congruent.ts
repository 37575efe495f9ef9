// Structural congruence: equality of the minimal second canonical forms.

import type { Budget } from "../../lang/limits/budget.js";
import { mix } from "../../runtime/arrays.js";
import { normalize } from "../../runtime/pga/normalize.js";
import { JUMP, positionAfter, type Sequence } from "../../runtime/pga/sequence.js";
import { firstDifference } from "../../runtime/pga/terms.js";
import { instructionText } from "../../runtime/pga/write.js";
import type { Code } from "../../runtime/pga/code.js";
import { Subject } from "../program/subject.js";
import { Pair, SIDES } from "../verdict/pair.js";
import type { Answer } from "../verdict/result.js";

export function checkCongruence(pair: Pair, budget: Budget): Answer {
  const codes = { a: canonical(pair.a, budget), b: canonical(pair.b, budget) };
  const index = firstDifference(codes.a.sequence, codes.b.sequence, budget);
  if (index === undefined) {
    if (servicesText(codes.a) === servicesText(codes.b)) return { verdict: "equivalent" };
    return {
      verdict: "different",
      reason: "the instructions are congruent, but the two headers declare different services",
    };
  }
  // A source's φ has origins of its own.
  const projected = new Pair(new Subject(pair.a.path, codes.a), new Subject(pair.b.path, codes.b));
  const sides = SIDES.map((side) => {
    const { sequence } = codes[side];
    const position = positionAfter(sequence, 0, index);
    const text = position < 0 ? "has ended" : `has \`${instructionText(sequence, position)}\``;
    return {
      text,
      places: projected.place(side, sequence.origins[position], `the canonical form ${text} for this`),
    };
  });
  return {
    verdict: "different",
    reason: `at instruction ${index + 1} of their second canonical forms, ${pair.labels.a} ${sides[0].text} and ${pair.labels.b} ${sides[1].text}`,
    difference: { kind: "different-instruction", places: sides.flatMap(({ places }) => places) },
  };
}

/** For `classify`: equal for congruent programs. */
export function congruenceInvariant(subject: Subject, budget: Budget): number {
  const { opcodes, operands, repeatFrom }: Sequence = canonical(subject, budget).sequence;
  return opcodes.reduce(
    (hash, opcode, position) => mix(hash, opcode === JUMP ? ~operands[position] : opcode),
    repeatFrom,
  );
}

/** That of φ(P), as `normalize` prints it. */
function canonical(subject: Subject, budget: Budget): Code {
  const code = subject.phi(budget);
  const sequence = normalize(code.sequence, budget, { form: "second" });
  const { header, warnings } = code;
  return {
    sequence,
    header,
    warnings,
    placeOf: (origin) => code.placeOf(origin),
    variableOf: (number) => code.variableOf(number),
  };
}

function servicesText({ header }: Code): string {
  return header.services
    .map(({ focus, kind, bounds }) => [focus, kind, ...Object.entries(bounds).map(String).sort()].join(" "))
    .sort()
    .join("\n");
}
