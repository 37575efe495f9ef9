// Facts about one program: its measures, and whether it meets the paper's conditions.

import type { Budget } from "../../lang/limits/budget.js";
import { isRegisterFocus } from "../../runtime/alphabet.js";
import { analyseFunction, type Property } from "../../runtime/function/analyse.js";
import { compareBehaviour } from "../../runtime/equivalence/behavioural.js";
import { unroll } from "../../runtime/loops/unroll.js";
import {
  registerCounts,
  whyNotRegisterActions,
  whyNotRegisterThread,
} from "../../runtime/threads/registers.js";
import { depth, leastSteps } from "../../runtime/threads/steps.js";
import { FIRST_ACTION_NODE } from "../../runtime/threads/thread.js";
import { undecidedAnswer } from "../check/undecided.js";
import { pgaText } from "./convert.js";
import { auxNames, inputText } from "../wording/evidence.js";
import { listed } from "../wording/names.js";
import { loadSubject, type Subject } from "../program/subject.js";

/** What `info` says to one question about the function. */
export interface YesOrNo {
  readonly answer: "yes" | "no" | "unknown";
  /** The witness of "no", or why it is unknown. */
  readonly reason?: string;
}

export interface Info {
  /** The instructions of φ(P), or of the sequence as it is written, with the period counted once. */
  readonly length: number;
  /** The instructions of φ′(P). It is null for a sequence that repeats or uses services. */
  readonly flatLength: number | null;
  /** The distinct subthreads, without termination and inaction. */
  readonly states: number;
  readonly registers: { readonly inputs: number; readonly outputs: number; readonly aux: number };
  /** Actions on a path, over all replies. Null stands for no bound. */
  readonly steps: { readonly least: number | null; readonly most: number | null };
  /** For a source, the most calls open at once and their bound. */
  readonly stack: { readonly depth: number; readonly bound: number } | null;
  readonly services: readonly { readonly focus: string; readonly bounds: Readonly<Record<string, number>> }[];
  readonly computesFunction: YesOrNo;
  readonly total: YesOrNo;
  readonly notes: readonly string[];
}

/** `seconds` bounds the two questions about the function, which may be hard. */
export async function describeSubject(subject: Subject, budget: Budget, seconds: number): Promise<Info> {
  const { compiled, code } = subject;
  const thread = subject.thread(budget);
  const { sequence, header } = subject.phi(budget);
  const finite = (count: number): number | null => (count === Infinity ? null : count);
  return {
    length: (subject.listing ?? sequence).opcodes.length,
    flatLength: subject.isFlat ? code.sequence.opcodes.length : null,
    states: thread.actions.length - FIRST_ACTION_NODE,
    registers: { ...subject.shape, aux: registerCounts(thread).aux },
    steps: { least: finite(leastSteps(thread)), most: finite(depth(thread)) },
    stack: compiled ? { depth: compiled.flat.deepestStack, bound: compiled.ir.stackBound } : null,
    services: header.services.map(({ focus, bounds }) => ({ focus, bounds })),
    ...(await judgeFunction(subject, budget.portion(seconds))),
    notes: subject.caveats,
  };
}

async function judgeFunction(
  subject: Subject,
  budget: Budget,
): Promise<Pick<Info, "computesFunction" | "total">> {
  const whole = subject.thread(budget);
  const none: YesOrNo = { answer: "no", reason: "it computes no function" };
  const objection = whyNotRegisterActions(whole);
  if (objection) return { computesFunction: { answer: "no", reason: objection.message }, total: none };
  const thread = await unroll(whole, budget);
  if ("cause" in thread) {
    const unknown: YesOrNo = {
      answer: "unknown",
      reason: `its loops were not unrolled: ${undecidedAnswer(thread.cause).reason}`,
    };
    return { computesFunction: unknown, total: unknown };
  }
  const { computes, total } = await analyseFunction(thread, subject.shape, budget);
  const fails = whole.finite ? "ends in inaction" : "never ends, or ends in inaction";
  const on = (bits: string): string => `on ${inputText(subject, bits)}`;
  return {
    computesFunction: judgementOf(computes, ({ bits, auxOnes }) => {
      return `${on(bits)} the result depends on what ${listed(auxNames(subject, auxOnes))} held at the start`;
    }),
    total: total ? judgementOf(total, ({ bits }) => `${on(bits)} it ${fails}`) : none,
  };
}

function judgementOf<Witness>(found: Property<Witness>, explain: (witness: Witness) => string): YesOrNo {
  if (found.answer === "unknown") return { answer: "unknown", reason: found.cause.message };
  return found.answer === "no" ? { answer: "no", reason: explain(found.witness) } : found;
}

export interface Verification {
  readonly ok: boolean;
  readonly checks: readonly { readonly claim: string; readonly holds: boolean; readonly reason?: string }[];
  readonly notes: readonly string[];
}

/** A source's φ is written as text and read back, so what is verified is what `compile` writes. */
export function verifySubject(subject: Subject, budget: Budget): Verification {
  const text = subject.compiled && [...pgaText(subject, false, budget)].join("");
  const projected = text ? loadSubject({ path: subject.path, text }, { language: "pga" }, budget) : subject;
  const clash = projected.header.services.find(({ focus }) => isRegisterFocus(focus));
  const thread = projected.thread(budget);
  const faults: [claim: string, fault: string | undefined][] = [
    ["condition 1: S has no in:, aux: or out: focus", clash && `S has the focus ${clash.focus}`],
    [
      "condition 2: the behaviour is a finite thread over the registers",
      whyNotRegisterThread(thread)?.message,
    ],
  ];
  if (subject.compiled) {
    const { equivalent } = compareBehaviour(thread, subject.thread(budget), budget);
    faults.push(["|φ(P)| / S = |φ′(P)|", equivalent ? undefined : "the two projections behave differently"]);
  }
  const checks = faults.map(([claim, reason]) => ({ claim, holds: !reason, ...(reason && { reason }) }));
  return { ok: checks.every(({ holds }) => holds), checks, notes: subject.caveats };
}
