// Under ≡b and ≡ct the threads do the same actions in the same order until they part. The decision gives one such
// place, and this looks for one that a real run gets to.

import type { Budget } from "../../../lang/limits/budget.js";
import { GET, IN, jointSymbols, methodOf, OTHER, symbolOf, translated } from "../../alphabet.js";
import { IntList, mix } from "../../arrays.js";
import { FIRST_ACTION_NODE, type Thread } from "../../threads/thread.js";
import { compareBehaviour } from "../behavioural.js";
import { ANY_REPLY, type Path } from "./path.js";
import { affordable, EITHER, startingBit } from "./replies.js";

/** By side, the path up to where the two part. They have the same replies. */
export type Lockstep = readonly [Path, Path];

const ROUNDS = { least: 4, most: 2048, nodes: 2_000_000 };

/** A shortest way to a parting, unless the threads are ≡b. With `bits`, the inputs reply as those say. */
export function shortestParting(
  a: Thread,
  b: Thread,
  bits: string | undefined,
  budget: Budget,
): Lockstep | undefined {
  const [x, y] = [a, b].map((thread) => (bits === undefined ? thread : withInputs(thread, bits)));
  const result = compareBehaviour(x, y, budget);
  if (result.equivalent) return undefined;
  const { left, right, actions } = result.path;
  const replies = result.path.replies.map((reply, event) => {
    const symbol = symbolOf(actions[event]);
    if (bits !== undefined && a.alphabet.kinds[symbol] === IN)
      return Number(bits[a.alphabet.numbers[symbol] - 1] === "1");
    const isIgnored =
      a.onTrue[left[event]] === a.onFalse[left[event]] && b.onTrue[right[event]] === b.onFalse[right[event]];
    return isIgnored ? ANY_REPLY : reply;
  });
  return [
    { side: 0, thread: a, nodes: left, replies, end: result.left },
    { side: 1, thread: b, nodes: right, replies, end: result.right },
  ];
}

/** Each read of an input goes one way only. Nodes may then behave alike, which the comparison does not mind. */
function withInputs(thread: Thread, bits: string): Thread {
  const { actions, alphabet } = thread;
  const [onTrue, onFalse] = [thread.onTrue.slice(), thread.onFalse.slice()];
  for (let node = FIRST_ACTION_NODE; node < actions.length; node++) {
    const symbol = symbolOf(actions[node]);
    if (alphabet.kinds[symbol] !== IN) continue;
    onTrue[node] = onFalse[node] = bits[alphabet.numbers[symbol] - 1] === "1" ? onTrue[node] : onFalse[node];
  }
  return { ...thread, onTrue, onFalse };
}

/** A parting on a possible path, if one is found. The first run starts from the contents that `known` read. */
export function possibleParting(known: Lockstep, budget: Budget): Lockstep | undefined {
  const [{ thread: a }, { thread: b }] = known;
  const symbols = jointSymbols(a.alphabet, b.alphabet);
  const hints = new Int8Array(a.alphabet.size).fill(EITHER);
  known[0].nodes.forEach((node, event) => {
    const symbol = symbolOf(a.actions[node]);
    if (hints[symbol] === EITHER && known[0].replies[event] !== ANY_REPLY)
      hints[symbol] = known[0].replies[event];
  });
  // A run of a finite thread is shorter, and one of a looping thread has to stop somewhere.
  const mostSteps = 2 * (a.actions.length + b.actions.length);
  const rounds = affordable(ROUNDS, known);
  for (let round = -1, mostAsked = 0; round < Math.min(rounds, 2 * 2 ** mostAsked); round++) {
    const contents = round < 0 ? hints : hints.fill(EITHER);
    const [lefts, rights, replies] = [new IntList(), new IntList(), new IntList()];
    let [x, y, asked] = [a.root, b.root, 0];
    for (; x >= FIRST_ACTION_NODE && y >= FIRST_ACTION_NODE && replies.length < mostSteps; budget.tick()) {
      if (translated(a.actions[x], symbols[0]) !== translated(b.actions[y], symbols[1])) break;
      const [method, symbol] = [methodOf(a.actions[x]), symbolOf(a.actions[x])];
      if (method === OTHER) contents[symbol] = startingBit(Math.max(round, 0), mix(symbol, asked), asked++);
      else if (method !== GET) contents[symbol] = method;
      else if (contents[symbol] === EITHER)
        contents[symbol] = startingBit(Math.max(round, 0), symbols[0][symbol], asked++);
      lefts.push(x);
      rights.push(y);
      replies.push(contents[symbol]);
      [x, y] = contents[symbol] === 1 ? [a.onTrue[x], b.onTrue[y]] : [a.onFalse[x], b.onFalse[y]];
    }
    mostAsked = Math.max(mostAsked, asked);
    if (replies.length === mostSteps || (x < FIRST_ACTION_NODE && x === y)) continue;
    const shared = new Uint8Array(replies.view());
    return [
      { ...known[0], nodes: lefts.view(), replies: shared, end: x },
      { ...known[1], nodes: rights.view(), replies: shared, end: y },
    ];
  }
  return undefined;
}
