// Decides any relation between two programs, and explains the verdict.

import { OutOfTime, type Budget } from "../../lang/limits/budget.js";
import { inputError } from "../../lang/diagnostics/diagnostic.js";
import { whyNotRegisterSequence } from "../../runtime/threads/registers.js";
import type { Thread } from "../../runtime/threads/thread.js";
import { counted } from "../wording/names.js";
import { portPairing } from "../wording/ports.js";
import type { Subject } from "../program/subject.js";
import { checkCongruence } from "./congruent.js";
import { withEdits } from "./edits.js";
import { checkFunction } from "./function.js";
import { checkBehaviour, checkText, checkTrace } from "./literal.js";
import { Pair, SIDES } from "../verdict/pair.js";
import { RELATIONS, type Answer, type CheckResult, type Relation } from "../verdict/result.js";
import { checkLooping } from "./loops.js";
import { checkSteps } from "./steps.js";
import { checkStructure } from "./structure.js";
import { undecidedAnswer } from "./undecided.js";

export interface Question {
  readonly relation: Relation;
  /** False gives the verdict and witness alone, without the work of explaining a difference. */
  readonly explain: boolean;
}

export function checkedRelation(relation: string): Relation {
  const known = RELATIONS.find((name) => name === relation);
  if (known !== undefined) return known;
  throw inputError(`there is no relation \`${relation}\``, {
    hint: `the relations are ${RELATIONS.join(", ")}`,
  });
}

export async function checkSubjects(
  a: Subject,
  b: Subject,
  question: Question,
  budget: Budget,
): Promise<CheckResult> {
  let answer: Answer;
  try {
    answer = await decide(new Pair(a, b), question, budget);
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    answer = undecidedAnswer(error);
  }
  const notes = [...new Set([...(answer.notes ?? []), ...a.caveats, ...b.caveats])];
  const ports =
    answer.difference?.kind === "different-ports" ? undefined : portPairing(a.header.ports, b.header.ports);
  // The mapping is a getter, since for a large program it costs more than most callers want to pay.
  const result = Object.defineProperties(
    { relation: question.relation },
    Object.getOwnPropertyDescriptors(answer),
  );
  return Object.assign(result as CheckResult, ports && { ports }, { notes });
}

/** Extracts the program's thread, once. It throws a `PgacError` that says why, if the relation does not cover it. */
export function threadUnder(relation: Relation, subject: Subject, budget: Budget): Thread {
  if (relation === "b") return subject.thread(budget);
  const thread = subject.threadOverRegisters(`the relation ${relation}`, budget);
  const objection = (relation === "x" || relation === "r") && whyNotRegisterSequence(subject.code.sequence);
  if (objection)
    throw subject.refusal(objection, `the relation ${relation} compares register instructions only`);
  return thread;
}

async function decide(pair: Pair, { relation, explain }: Question, budget: Budget): Promise<Answer> {
  const explained = (answer: Answer): Answer => (explain ? withEdits(pair, answer, budget) : answer);
  if (relation === "congruent") return portMismatch(pair) ?? checkCongruence(pair, budget);
  const threads = SIDES.filter((side) => relation !== "function" || !pair[side].netlist).map((side) =>
    threadUnder(relation, pair[side], budget),
  );
  const mismatch = portMismatch(pair);
  if (mismatch) return explained(mismatch);
  if (relation === "b") return checkBehaviour(pair, budget);
  if (relation === "x" || relation === "r") return checkText(pair, relation, budget);
  if (!threads.every(({ finite }) => finite)) return checkLooping(pair, relation, explain, budget);
  switch (relation) {
    case "ct":
      return checkTrace(pair, budget);
    case "steps":
      return explained(await checkSteps(pair, explain, budget));
    case "function":
      return explained(await checkFunction(pair, budget));
    default:
      return checkStructure(pair, relation, explain, budget);
  }
}

function portMismatch({ a, b, labels }: Pair): Answer | undefined {
  const [first, second] = [a.declaredShape, b.declaredShape];
  if (first === undefined || second === undefined) return undefined;
  const kind = (["inputs", "outputs"] as const).find((ports) => first[ports] !== second[ports]);
  if (kind === undefined) return undefined;
  const bits = counted(first[kind], `${kind.slice(0, -1)} bit`);
  return {
    verdict: "different",
    reason: `${labels.a} declares ${bits}, and ${labels.b} declares ${second[kind]}`,
    difference: { kind: "different-ports", places: [] },
  };
}
