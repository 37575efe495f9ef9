// Explains "different" under ≡b and ≡ct: what each side does after the actions that they share.

import { inTime, type Budget } from "../../lang/limits/budget.js";
import { IN } from "../../runtime/alphabet.js";
import { possibleParting, type Lockstep } from "../../runtime/equivalence/mismatch/lockstep.js";
import {
  actAt,
  actionAt,
  falseReplyOf,
  symbolAt,
  type Act,
  type Path,
} from "../../runtime/equivalence/mismatch/path.js";
import { FIRST_ACTION_NODE } from "../../runtime/threads/thread.js";
import { SIDES, type Pair } from "../verdict/pair.js";
import type { Answer, DifferenceKind } from "../verdict/result.js";
import { inputText } from "../wording/evidence.js";
import { counted } from "../wording/names.js";
import { Narrator } from "./narrator.js";

export function explainParting(
  pair: Pair,
  shortest: Lockstep,
  relation: "b" | "ct",
  budget: Budget,
): Pick<Answer, "reason" | "difference"> {
  const paths = (falseReplyOf(shortest[0]) && inTime(() => possibleParting(shortest, budget))) ?? shortest;
  const say = new Narrator(pair, falseReplyOf(paths[0]));
  const acts = paths.map((path) => (path.end < FIRST_ACTION_NODE ? undefined : nextAct(path)));
  const phrases = acts.map((act, side) => (act ? say.deed(act) : say.ending(paths[side])));
  // Equal names may stand for different registers.
  const deeds = acts.map((act, side) =>
    act && phrases[0] === phrases[1]
      ? `${phrases[side]} (${act.path.thread.alphabet.actionText(actionAt(act))})`
      : phrases[side],
  );
  const { length } = paths[0].nodes;
  const when = [
    ...(say.isPossible ? (relation === "ct" ? [`on ${inputsText(pair, paths[0])}`] : []) : [say.setting()]),
    length === 0 ? "at the start" : `after ${counted(length, "equal action")}`,
  ];
  const stopped = paths.filter(({ end }) => end < FIRST_ACTION_NODE);
  const oneStops = (): DifferenceKind => (say.stopsEarly(stopped[0]) ? "early-halt" : "extra-action");
  return {
    reason: `${when.join(", ")}, ${pair.labels.a} ${deeds[0]} and ${pair.labels.b} ${deeds[1]}`,
    difference: {
      kind:
        stopped.length === 1 ? oneStops() : stopped.length === 0 ? "different-action" : "different-ending",
      places: acts.flatMap((act, side) =>
        act ? say.place(act, () => deeds[side]) : say.stopPlace(paths[side]),
      ),
    },
  };
}

/** The action at the end of a path, on a path that is one longer. */
function nextAct(path: Path): Act {
  const { length } = path.nodes;
  const [nodes, replies] = [new Int32Array(length + 1).fill(path.end), new Uint8Array(length + 1)];
  nodes.set(path.nodes);
  replies.set(path.replies);
  return actAt({ ...path, nodes, replies, end: path.thread.onFalse[path.end] }, length);
}

/** The input of a possible path, in each program's names if those differ. What it does not read is 0. */
function inputsText(pair: Pair, path: Path): string {
  const { kinds, numbers } = path.thread.alphabet;
  const bits = new Uint8Array(pair.shape.inputs);
  path.replies.forEach((reply, event) => {
    const symbol = symbolAt(actAt(path, event));
    if (kinds[symbol] === IN && reply === 1) bits[numbers[symbol] - 1] = 1;
  });
  const named = SIDES.filter((side) => pair[side].header.ports);
  const [first, second = first] = (named.length > 0 ? named : SIDES).map((side) =>
    inputText(pair[side], bits.join("")),
  );
  return first === second ? first : `${first} (in ${pair.labels.b} ${second})`;
}
