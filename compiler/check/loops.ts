// The relations on threads, where one of the two threads is infinite.

import { OutOfTime, type Budget } from "../../lang/limits/budget.js";
import { LimitError } from "../../lang/limits/limits.js";
import { compareBehaviour } from "../../runtime/equivalence/behavioural.js";
import { coloursOf } from "../../runtime/equivalence/loops/colours.js";
import { decideLooping } from "../../runtime/equivalence/loops/decide.js";
import { unroll } from "../../runtime/loops/unroll.js";
import type { Thread } from "../../runtime/threads/thread.js";
import { explainWitness } from "../explain/witness.js";
import { controlAdvice, explainLooping } from "../loops/explain.js";
import { Subject } from "../program/subject.js";
import { Pair, SIDES } from "../verdict/pair.js";
import type { Answer } from "../verdict/result.js";
import { checkFunction } from "./function.js";
import { undecidedAnswer } from "./undecided.js";

export type ThreadRelation = "t" | "sa" | "ct" | "sc" | "steps" | "function";

const DRIFT =
  "the comparison does not come round, as when one loop gets ever further ahead of the other. It found no difference within the limit on states; raise it with --max-states";

const SECONDS_FOR_CLOSENESS = 2;
const STATES_FOR_CLOSENESS = 2_000_000;
const HOW_CLOSE = {
  equivalent: "they compute the same function",
  different: "they compute different functions",
  undecided: "whether they compute the same function is unknown (try `--relation function`)",
};

export async function checkLooping(
  pair: Pair,
  relation: ThreadRelation,
  explain: boolean,
  budget: Budget,
): Promise<Answer> {
  if (relation === "function") return checkUnrolled(pair, budget);
  const threads = { a: pair.a.thread(budget), b: pair.b.thread(budget) };
  const answer = compare(pair, [threads.a, threads.b], relation, budget);
  if (answer.verdict === "equivalent" || !explain) return answer;
  const { control, notes = [] } = controlAdvice(pair, threads, budget);
  const advised = { ...answer, ...(control && { control }), notes: [...(answer.notes ?? []), ...notes] };
  if (answer.verdict === "undecided") return advised;
  const own = relation === "t" ? "t" : "sa";
  const explanation = explainLooping(pair, threads, own, budget);
  const { closeness, notes: more = [] } = await closenessOf(pair, own, budget);
  return { ...advised, ...explanation, closeness, notes: [...more, ...advised.notes] };
}

/** ≅sc and `steps` cannot be refuted here, so after ≅sa the next question is the function. */
async function closenessOf(
  pair: Pair,
  relation: "t" | "sa",
  budget: Budget,
): Promise<Pick<Answer, "closeness" | "notes">> {
  const portion = (): Budget =>
    budget.portion(SECONDS_FOR_CLOSENESS, { states: Math.min(STATES_FOR_CLOSENESS, budget.limits.states) });
  const [a, b] = SIDES.map((side) => pair[side].thread(budget));
  if (relation === "t" && decideLooping(a, b, "sa", portion()).verdict === "equivalent") {
    const text = "they are ≅sa, so `--relation sa` shows how they match";
    return { closeness: { sc: "equivalent", steps: "equivalent", text } };
  }
  let answer: Answer = { verdict: "undecided" };
  try {
    answer = await checkUnrolled(pair, portion());
  } catch (error) {
    if (!(error instanceof OutOfTime || error instanceof LimitError)) throw error;
  }
  const { verdict, counterexample, reason, notes } = answer;
  const found = { sc: "undecided", steps: "undecided", function: verdict } as const;
  if (counterexample?.computesNoFunction) return { closeness: { ...found, text: reason! } };
  return {
    closeness: { ...found, ...(counterexample && { counterexample }), text: HOW_CLOSE[verdict] },
    notes,
  };
}

/** ≡ct, ≅sc and `steps` hold where a finer relation does, and are otherwise left open. */
function compare(
  pair: Pair,
  [a, b]: readonly [Thread, Thread],
  relation: ThreadRelation,
  budget: Budget,
): Answer {
  const open = (finer: string): Answer => ({
    verdict: "undecided",
    reason: `on an infinite thread the relation ${relation} is known only where ${finer} holds, and these are not ${finer}`,
  });
  if (relation === "ct")
    return compareBehaviour(a, b, budget).equivalent ? { verdict: "equivalent" } : open("≡b");
  const result = decideLooping(a, b, relation === "t" ? "t" : "sa", budget);
  if (result.verdict === "undecided")
    return result.drifts ? { verdict: "undecided", reason: DRIFT } : undecidedAnswer(result.cause);
  if (result.verdict === "equivalent")
    return explainWitness(pair, [a, b], result.witness, { pruned: false, withMapping: relation !== "t" });
  return relation === "t" || relation === "sa" ? { verdict: "different" } : open("≅sa");
}

async function checkUnrolled(pair: Pair, budget: Budget): Promise<Answer> {
  const unrolled: Subject[] = [];
  for (const side of SIDES) {
    const { path, code, compiled, netlist } = pair[side];
    if (netlist) {
      unrolled.push(pair[side]);
      continue;
    }
    const thread = await unroll(pair[side].thread(budget), budget);
    if ("cause" in thread) {
      const { reason } = undecidedAnswer(thread.cause);
      return {
        verdict: "undecided",
        reason: `the loops of ${pair.labels[side]} were not unrolled: ${reason}`,
      };
    }
    unrolled.push(new Subject(path, code, { compiled, thread }));
  }
  const answer = await checkFunction(new Pair(unrolled[0], unrolled[1]), budget);
  const mayBeEndless = SIDES.some(
    (side) => answer.counterexample?.[side].bits === null && !pair[side].thread(budget).finite,
  );
  return mayBeEndless
    ? { ...answer, notes: ["a run that never ends has no result, and counts as inaction"] }
    : answer;
}

/** For `classify`: equal for infinite threads that are in the relation. Without one, any thread may be. */
export function loopingInvariant(
  thread: Thread,
  relation: ThreadRelation | "x" | "r",
  budget: Budget,
): number | undefined {
  return ["x", "r", "t", "sa"].includes(relation) ? coloursOf(thread, budget).fingerprint : undefined;
}
