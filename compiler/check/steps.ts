// The relation `steps`, with its witness or its failing input in the user's names and lines.

import { Budget } from "../../lang/limits/budget.js";
import { GET, IN, methodOf } from "../../runtime/alphabet.js";
import { decideSteps } from "../../runtime/equivalence/steps/decide.js";
import {
  decisiveInput,
  firstDeparture,
  Trace,
  type Departure,
  type Namer,
} from "../../runtime/equivalence/steps/departure.js";
import { NO_REGISTER } from "../../runtime/equivalence/steps/runs.js";
import { bitsOf, registersOf, sideOf } from "../../runtime/function/sides.js";
import { Runner } from "../../runtime/function/witness.js";
import type { SymbolId } from "../../runtime/ids.js";
import { compareThreads } from "../../runtime/threads/order.js";
import { TERMINATION, type Thread } from "../../runtime/threads/thread.js";
import { explainWitness } from "../explain/witness.js";
import { counterexampleOf } from "../verdict/counterexample.js";
import { SIDES, type Pair } from "../verdict/pair.js";
import type { Answer, Counterexample, Difference } from "../verdict/result.js";
import { actionPhrase, counted, grouped, registerName } from "../wording/names.js";
import { undecidedAnswer } from "./undecided.js";

export async function checkSteps(pair: Pair, explain: boolean, budget: Budget): Promise<Answer> {
  const threads = [pair.a.thread(budget), pair.b.thread(budget)] as const;
  const result = await decideSteps(...threads, budget);
  if (result.verdict === "undecided") return undecidedAnswer(result.cause);
  if (result.verdict === "different") {
    // The verdict is known by now, so the deadline must not interrupt the runs that explain it.
    const untimed = new Budget({ limits: budget.limits });
    return { verdict: "different", ...(explain && explainFailure(pair, threads, result.ones, untimed)) };
  }
  const witness = result.structural ?? { renaming: result.renaming, transposed: true };
  const answer = explainWitness(pair, threads, witness, { pruned: false, withMapping: true });
  if (result.structural) return answer;
  const renamings = answer.ingredients!.filter((name) => name === "exchange" || name === "renumbering");
  return Object.assign(answer, { ingredients: [...renamings, "impossible-paths" as const] });
}

function explainFailure(
  pair: Pair,
  threads: readonly [Thread, Thread],
  failing: readonly number[],
  budget: Budget,
): Omit<Answer, "verdict"> {
  const decisive = decisiveInput(threads, failing, budget);
  const ones = new Set(decisive ?? failing);
  const traces = threads.map((thread) => new Trace(thread, ones));
  const departure = departureOf(pair, traces);
  return {
    reason: decisive ? reasonOnOneInput(pair, traces) : reasonOnSeveralInputs(pair, traces),
    difference: departure ? differenceAt(pair, traces, departure) : { kind: "no-matching", places: [] },
    counterexample: counterexampleAt(pair, threads, ones, budget),
  };
}

function reasonOnOneInput(pair: Pair, traces: readonly Trace[]): string {
  const { a, b } = pair.labels;
  const reader = traces.findIndex(({ unwritten }) => unwritten !== NO_REGISTER);
  if (reader >= 0) {
    const name = nameIn(pair, traces, reader, traces[reader].unwritten);
    return `on the input below, only ${pair.labels[SIDES[reader]]} reads a register before writing it: ${name}`;
  }
  const [own, other] = traces.map(({ leaf }) => (leaf === TERMINATION ? "terminates" : "becomes inactive"));
  if (own !== other) return `on the input below, ${a} ${own} and ${b} ${other}`;
  const [steps, otherSteps] = traces.map(({ nodes }) => nodes.length);
  return steps === otherSteps
    ? `on the input below both take ${counted(steps, "step")}, but not the same, however their registers are matched`
    : `on the input below, ${a} takes ${counted(steps, "step")} and ${b} takes ${grouped(otherSteps)}`;
}

function reasonOnSeveralInputs(pair: Pair, traces: readonly Trace[]): string {
  const reason = "no one matching of their registers fits";
  if (traces[0].unwritten === NO_REGISTER)
    return `${reason} both the input below and the others that were tried`;
  const [own, other] = traces.map(({ unwritten }, side) => nameIn(pair, traces, side, unwritten));
  return `${reason} all their runs, which depend on more than the input: ${pair.labels.a} reads ${own} before writing it, and ${pair.labels.b} ${other}`;
}

/** It is sought with the threads in an order of their own, so that it is the same for either order of the files. */
function departureOf(pair: Pair, traces: readonly Trace[]): Departure | undefined {
  const areNamed = pair.a.compiled !== undefined && pair.b.compiled !== undefined;
  const namers = SIDES.map((side, index): Namer => {
    const { numbers } = traces[index].thread.alphabet;
    return (symbol) => (areNamed ? pair[side].code.variableOf(numbers[symbol]) : undefined);
  });
  if (compareThreads(traces[0].thread, traces[1].thread) < 0) return firstDeparture(traces, namers);
  const found = firstDeparture(traces.toReversed(), namers.toReversed());
  return found && { ...found, registers: found.registers.toReversed(), nodes: found.nodes.toReversed() };
}

function differenceAt(
  pair: Pair,
  traces: readonly Trace[],
  { registers, nodes, turn, isInverted }: Departure,
): Difference {
  const places = nodes.flatMap((node, side) => {
    if (node === undefined) return [];
    const { alphabet, actions, origins } = traces[side].thread;
    const [otherLabel, partner] = [pair.labels[SIDES[1 - side]], registers[1 - side]];
    const parts = [actionPhrase(pair[SIDES[side]].code, alphabet, actions[node])];
    if (turn > 0) parts.push(`after ${counted(turn, "action")} on it`);
    if (partner === NO_REGISTER) parts.push(`which has no counterpart in this run of ${otherLabel}`);
    else if (nodes[1 - side] === undefined)
      parts.push(`when ${otherLabel} does no more with ${nameIn(pair, traces, 1 - side, partner)}`);
    else if (isInverted)
      parts.push(`which made it the inverse of ${nameIn(pair, traces, 1 - side, partner)} in ${otherLabel}`);
    return pair.place(SIDES[side], origins[node], parts.join(", "));
  });
  if (nodes.includes(undefined)) return { kind: "extra-action", places };
  const reads = nodes.some((node, side) => methodOf(traces[side].thread.actions[node!]) === GET);
  return { kind: reads ? "different-action" : "different-value", places };
}

function nameIn(pair: Pair, traces: readonly Trace[], side: number, symbol: SymbolId): string {
  return `\`${registerName(pair[SIDES[side]].code, traces[side].thread.alphabet, symbol)}\``;
}

function counterexampleAt(
  pair: Pair,
  [a, b]: readonly [Thread, Thread],
  ones: ReadonlySet<number>,
  budget: Budget,
): Counterexample {
  const first = sideOf(a);
  const second = sideOf(b, first.shared);
  const { shared } = first;
  const inputs = registersOf(shared, IN).filter((symbol) => ones.has(shared.numbers[symbol]));
  return counterexampleOf(pair, {
    bits: bitsOf(shared, IN, pair.shape.inputs, inputs, budget),
    a: new Runner(first).outcome(inputs, pair.shape, budget),
    b: new Runner(second).outcome(inputs, pair.shape, budget),
  });
}
