// `pgac/algebra`: instruction sequences, threads and services, with the paper's operators as functions.
// All values are immutable. Wherever a sequence is expected, its `.pga` text will do.

import { Budget, type BudgetOptions } from "../lang/limits/budget.js";
import { inputError } from "../lang/diagnostics/diagnostic.js";
import { withDefaultLimits } from "../lang/limits/limits.js";
import { compareBehaviour } from "./equivalence/behavioural.js";
import {
  Thread,
  unwrapSequence,
  unwrapThread,
  wrapSequence,
  wrapThread,
  type InstructionSequence,
} from "./opaque.js";
import { normalize as normalForm, type NormalizeOptions } from "./pga/normalize.js";
import * as rename from "./pga/rename.js";
import { isFiniteSequence, PLAIN, positionAfter } from "./pga/sequence.js";
import * as terms from "./pga/terms.js";
import { instructionText } from "./pga/write.js";
import { apply as applyThread } from "./services/apply.js";
import type { Service, ServiceFamily } from "./services/service.js";
import * as using from "./services/use.js";
import * as construct from "./threads/construct.js";
import { extract as extractThread } from "./threads/extract.js";
import * as steps from "./threads/steps.js";
import { FIRST_ACTION_NODE, INACTION, TERMINATION } from "./threads/thread.js";

export { booleanRegister, compose, emptyService, encapsulate } from "./services/family.js";
export type { Reply } from "./services/service.js";
export type { InstructionSequence, Service, ServiceFamily, Thread };

/** A sequence, or its text. */
export type Term = InstructionSequence | string;
/** Bounds on the work of one call: `timeout` in seconds, and `limits` such as `{ states: 1000 }`. */
export type Bounds = Pick<BudgetOptions, "timeout" | "limits">;

// Instruction sequences

/** The sequence that `.pga` text denotes. */
export function sequence(text: string, bounds?: Bounds): InstructionSequence {
  return wrapSequence(unwrapSequence(text, new Budget(bounds)));
}

/** X; Y; … */
export function concat(first: Term, ...rest: readonly Term[]): InstructionSequence {
  const parts = [first, ...rest].map((part) => unwrapSequence(part));
  return wrapSequence(terms.concatenation(parts, withDefaultLimits()));
}

/** X*, the infinite repetition. */
export function repeat(x: Term): InstructionSequence {
  return wrapSequence(terms.repetition(unwrapSequence(x)));
}

/** Xⁿ, for n ≥ 1. */
export function power(x: Term, n: number | bigint): InstructionSequence {
  return wrapSequence(terms.power(unwrapSequence(x), Number(positive(n, "a power")), withDefaultLimits()));
}

/** len(X), where ω is Infinity. */
export function len(x: Term): number {
  const inner = unwrapSequence(x);
  return isFiniteSequence(inner) ? inner.opcodes.length : Infinity;
}

/** iₙ(X): the text of the nth instruction, counted from 1. It is `#0` past the end. */
export function instructionAt(x: Term, n: number | bigint): string {
  const inner = unwrapSequence(x);
  const position = positionAfter(inner, 0, positive(n, "a position") - 1n);
  return position < 0 ? "#0" : instructionText(inner, position);
}

/** The minimal first canonical form, or with `{ form: "second" }` the second. */
export function normalize(x: Term, options?: NormalizeOptions): InstructionSequence {
  if (![undefined, "first", "second"].includes(options?.form))
    throw inputError('the form must be "first" or "second"');
  return wrapSequence(normalForm(unwrapSequence(x), new Budget(), options));
}

/** χ_I(X): exchanges 0 and 1 for `aux:i`, for each i in `registers`. */
export function exchange(x: Term, registers: Iterable<number | bigint>): InstructionSequence {
  const numbers = new Set(Array.from(registers, registerNumber));
  return wrapSequence(rename.exchange(unwrapSequence(x), numbers));
}

/** ρ_r(X): each `aux:i` becomes `aux:r[i]`, as in `{ 1: 2, 2: 1 }`. A number that r omits stays. */
export function renumber(x: Term, r: Readonly<Record<string, number | bigint>>): InstructionSequence {
  return wrapSequence(rename.renumber(unwrapSequence(x), (i) => registerNumber(r[String(i)] ?? i)));
}

/** X = Y for two sequences, or x = y for two threads. */
export function equal(x: Term, y: Term): boolean;
export function equal(x: Thread, y: Thread): boolean;
export function equal(x: Term | Thread, y: Term | Thread): boolean {
  return x instanceof Thread
    ? compareBehaviour(unwrapThread(x), unwrapThread(y as Thread), new Budget()).equivalent
    : terms.sameSequence(unwrapSequence(x), unwrapSequence(y as Term));
}

// Threads

/** Termination. */
export const S: Thread = wrapThread(construct.leafThread(TERMINATION));
/** Inaction. */
export const D: Thread = wrapThread(construct.leafThread(INACTION));

/** x ⊴ a ⊵ y: performs a, and goes on as x if the reply is 1 and as y if it is 0. */
export function postconditional(x: Thread, action: string, y: Thread): Thread {
  return wrapThread(
    construct.postconditional(unwrapThread(x), basicAction(action), unwrapThread(y), new Budget()),
  );
}

/** a ∘ x, which is x ⊴ a ⊵ x. */
export function prefix(action: string, x: Thread): Thread {
  return postconditional(x, action, x);
}

/** The solution for `start` of equations such as `{ X: ["X", "a", "S"] }`, which says X = X ⊴ a ⊵ S. */
export function solve(equations: Readonly<Record<string, construct.Equation>>, start: string): Thread {
  const checked = new Map<string, construct.Equation>();
  for (const [name, [x, action, y]] of Object.entries(equations))
    checked.set(name, [x, basicAction(action), y]);
  return wrapThread(construct.solution(checked, start, new Budget()));
}

/** The parts of x ⊴ a ⊵ y. S and D have none. */
export function parts(x: Thread): { action: string; onTrue: Thread; onFalse: Thread } | undefined {
  const thread = unwrapThread(x);
  const { root } = thread;
  if (root < FIRST_ACTION_NODE) return undefined;
  const [onTrue, onFalse] = [thread.onTrue[root], thread.onFalse[root]].map((node) =>
    wrapThread(construct.subthread(thread, node, new Budget())),
  );
  return { action: thread.alphabet.actionText(thread.actions[root]), onTrue, onFalse };
}

/** |X|, the behaviour of a sequence. */
export function extract(x: Term, bounds?: Bounds): Thread {
  const budget = new Budget(bounds);
  return wrapThread(extractThread(unwrapSequence(x, budget), budget));
}

/** depth(x): the most actions that x can perform. It is Infinity for an infinite thread. */
export function depth(x: Thread): number {
  return steps.depth(unwrapThread(x));
}

/** The fewest actions that x can perform before it terminates or becomes inactive. */
export function leastSteps(x: Thread): number {
  return steps.leastSteps(unwrapThread(x));
}

// Services

/** The family with these services by focus: `family()` is ∅, and `family({ f: z })` is f.z. */
export function family(services: Readonly<Record<string, Service>> = {}): ServiceFamily {
  return new Map(Object.entries(services));
}

/** x / u, abstracting use. */
export function use(x: Thread, u: ServiceFamily, bounds?: Bounds): Thread {
  return wrapThread(using.use(unwrapThread(x), checkedFamily(u), new Budget(bounds)));
}

/** Tracking use. A processed `f.m` leaves the action `f.m@1` or `f.m@0`, and a refused one `f.m@div`. */
export function trackingUse(x: Thread, u: ServiceFamily, bounds?: Bounds): Thread {
  return wrapThread(using.trackingUse(unwrapThread(x), checkedFamily(u), new Budget(bounds)));
}

/** x • u, apply. */
export function apply(x: Thread, u: ServiceFamily, bounds?: Bounds): ServiceFamily {
  return applyThread(unwrapThread(x), checkedFamily(u), new Budget(bounds));
}

function checkedFamily(u: ServiceFamily): ServiceFamily {
  if (u instanceof Map) return u;
  throw inputError("expected a service family", { hint: "`family({ focus: service })` makes one" });
}

function positive(n: number | bigint, what: string): bigint {
  if ((typeof n === "bigint" || Number.isSafeInteger(n)) && n > 0) return BigInt(n);
  throw inputError(`${what} must be a whole number from 1, and a bigint from 2^53, but this is ${n}`);
}

function registerNumber(i: number | bigint): bigint {
  return positive(i, "a register number");
}

function basicAction(text: string): string {
  const read = unwrapSequence(text);
  if (read.opcodes.length === 1 && read.opcodes[0] === PLAIN && isFiniteSequence(read))
    return instructionText(read, 0);
  throw inputError(`\`${text}\` is not a basic action`);
}
