// The sentences of a `diff`.

import { counted, grouped, listed } from "../wording/names.js";
import { RUNGS, type Cost, type Edit, type Judgement, type Rung } from "./result.js";

const NOUNS: Readonly<Record<Rung, string>> = {
  sa: "the algorithm",
  steps: "the steps",
  function: "the function",
};

/** Such as "keeps the function: `ab` is new (2,048 more registers, 4,096 more steps)". */
export function editText(judgement: Judgement, what: string, cost: Cost | undefined): string {
  const amounts = cost ? [amount(cost.registers, "register"), amount(cost.steps, "step")].flat() : [];
  return `${verdictText(judgement)}: ${what}${amounts.length > 0 ? ` (${amounts.join(", ")})` : ""}`;
}

function amount(change: number, noun: string): string[] {
  const size = Math.abs(change);
  return size === 0
    ? []
    : [`${grouped(size)} ${change > 0 ? "more" : "fewer"} ${noun}${size === 1 ? "" : "s"}`];
}

function verdictText({ keeps, undecided, counterexample }: Judgement): string {
  if (keeps === "unknown") return "undecided";
  if (keeps === "nothing")
    return counterexample?.computesNoFunction ? "keeps no function" : "changes the results";
  return `keeps ${NOUNS[keeps]}${undecided.length > 0 ? `, and perhaps ${NOUNS[undecided.at(-1)!]}` : ""}`;
}

/** Such as "3 edits, and 1 of them changes the results". */
export function summaryText(whole: Judgement, edits: readonly Edit[]): string {
  if (edits.length === 0)
    return `no edits${whole.keeps === "sa" ? ": at most layout, comments and names differ" : ", but undecided"}`;
  if (edits.length === 1)
    return `1 edit, and it ${whole.keeps === "unknown" ? "is " : ""}${verdictText(whole)}`;
  const count = (keeps: string): number => edits.filter((edit) => edit.keeps === keeps).length;
  const undetermined = edits.filter(({ counterexample }) => counterexample?.computesNoFunction).length;
  const [bugs, unknown] = [count("nothing") - undetermined, count("unknown")];
  const facts = [counted(edits.length, "edit")];
  if (bugs > 0) facts.push(`${grouped(bugs)} of them ${bugs === 1 ? "changes" : "change"} the results`);
  if (undetermined > 0)
    facts.push(`${grouped(undetermined)} ${undetermined === 1 ? "keeps" : "keep"} no function`);
  if (unknown > 0) facts.push(`${grouped(unknown)} ${unknown === 1 ? "is" : "are"} undecided`);
  if (RUNGS.some((rung) => rung === whole.keeps)) facts.push(`the whole ${verdictText(whole)}`);
  else if (whole.keeps === "nothing" && count("nothing") === 0) facts.push(`the whole ${verdictText(whole)}`);
  return facts.length === 2 ? facts.join(", and ") : listed(facts);
}
