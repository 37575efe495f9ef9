// The relations that allow no reordering, so that the first difference is plain: b, x, r and ct.

import type { Budget } from "../../lang/limits/budget.js";
import { compareBehaviour } from "../../runtime/equivalence/behavioural.js";
import { compareText } from "../../runtime/equivalence/textual.js";
import { decideTrace } from "../../runtime/equivalence/trace.js";
import { FIRST_ACTION_NODE, TERMINATION } from "../../runtime/threads/thread.js";
import { summariseMapping, viewOf } from "../explain/variables.js";
import { inputText } from "../wording/evidence.js";
import { actionPhrase, counted } from "../wording/names.js";
import { SIDES, type Pair } from "../verdict/pair.js";
import type { Answer, Side } from "../verdict/result.js";
import { undecidedAnswer } from "./undecided.js";

type Nodes = Readonly<Record<Side, number>>;

export function checkBehaviour(pair: Pair, budget: Budget): Answer {
  const result = compareBehaviour(pair.a.thread(budget), pair.b.thread(budget), budget);
  if (result.equivalent) return { verdict: "equivalent" };
  const { left, right, actions } = result.path;
  const when = actions.length === 0 ? "at the start" : `after ${counted(actions.length, "equal action")}`;
  const last = actions.length === 0 ? undefined : { a: left.at(-1)!, b: right.at(-1)! };
  return parting(pair, when, { a: result.left, b: result.right }, last, budget);
}

export async function checkTrace(pair: Pair, budget: Budget): Promise<Answer> {
  const result = await decideTrace(pair.a.thread(budget), pair.b.thread(budget), budget);
  if (result.verdict === "undecided") return undecidedAnswer(result.cause);
  if (result.verdict === "equivalent") return result;
  const named = pair.a.header.ports ? pair.a : pair.b;
  const when = `on ${inputText(named, result.bits.padEnd(pair.shape.inputs, "0"))}, after equal actions`;
  return parting(pair, when, result.nodes, undefined, budget);
}

/** A leaf has no place of its own, so it is shown by the `last` action before it. */
function parting(pair: Pair, when: string, nodes: Nodes, last: Nodes | undefined, budget: Budget): Answer {
  const threads = { a: pair.a.thread(budget), b: pair.b.thread(budget) };
  const phrases = SIDES.map((side) => {
    const { alphabet, actions } = threads[side];
    if (nodes[side] < FIRST_ACTION_NODE)
      return nodes[side] === TERMINATION ? "terminates" : "becomes inactive";
    return actionPhrase(pair[side].code, alphabet, actions[nodes[side]]);
  });
  const leaves = SIDES.filter((side) => nodes[side] < FIRST_ACTION_NODE).length;
  // Equal names may stand for different registers.
  const deeds = SIDES.map((side, index) => {
    const { alphabet, actions } = threads[side];
    const isAmbiguous = phrases[0] === phrases[1] && leaves === 0;
    return phrases[index] + (isAmbiguous ? ` (${alphabet.actionText(actions[nodes[side]])})` : "");
  });
  const places = SIDES.flatMap((side, index) =>
    nodes[side] >= FIRST_ACTION_NODE
      ? pair.place(side, threads[side].origins[nodes[side]], deeds[index])
      : pair.place(side, last && threads[side].origins[last[side]], `${deeds[index]} after this`),
  );
  return {
    verdict: "different",
    reason: `${when}, ${pair.labels.a} ${deeds[0]} and ${pair.labels.b} ${deeds[1]}`,
    difference: { kind: (["different-action", "early-halt", "different-ending"] as const)[leaves], places },
  };
}

export function checkText(pair: Pair, relation: "x" | "r", budget: Budget): Answer {
  const result = compareText(relation, pair.a.code.sequence, pair.b.code.sequence, budget);
  if (result.equivalent) {
    const { mapping } = result;
    return { verdict: "equivalent", mapping, variables: summariseMapping(pair, viewOf(mapping)) };
  }
  const places = [result, ...(result.earlier ? [result.earlier] : [])].flatMap(
    ({ n, leftOrigin, rightOrigin }) => [
      ...pair.place("a", leftOrigin, `instruction ${n}`),
      ...pair.place("b", rightOrigin, `instruction ${n}`),
    ],
  );
  return {
    verdict: "different",
    reason: `at instruction ${result.n}, ${result.reason}`,
    difference: { kind: "different-instruction", places },
  };
}
