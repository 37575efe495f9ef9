// What there is to say about an action that one side has and the other lacks, and why the other lacks it.

import { symbolOf } from "../../alphabet.js";
import { FIRST_ACTION_NODE } from "../../threads/thread.js";
import type { ExtraAction } from "./mismatch.js";
import { NO_SYMBOL, type PathLog } from "./path-log.js";
import { actAt, actsAt, NO_EVENT, optionalAct } from "./path.js";

/** `x` has more such actions than `y`, on the whole path or else among the operands of the two `writes`. */
export function extraAction(
  x: PathLog,
  y: PathLog,
  event: number,
  writes?: readonly [number, number],
): ExtraAction {
  const register = x.register(event);
  const [own, theirs] = [x, y].map((log) => log.eventsOn(register, x.isWrite(event)).length);
  const among = (log: PathLog, write: number): number =>
    log.operands(write).filter((read) => log.register(read) === register).length;
  const partner = y.paired.symbols[register];
  const next = x.eventOn(register, x.turn(event) + 1);
  const skip = skipOf(x, y, event);
  const twin = skip === NO_EVENT ? NO_EVENT : x.opposite(y, skip);
  const isCutOff = y.opposite(x, event) === NO_EVENT && (skip === NO_EVENT || y.decides(skip, y.length));
  const isAlike = skip === NO_EVENT || (twin !== NO_EVENT && x.decides(twin, event));
  return {
    kind: "extra-action",
    act: actAt(x, event),
    counts: [own, theirs],
    ...(writes &&
      own <= theirs && {
        within: actsAt(x, y, ...writes),
        counts: [among(x, writes[0]), among(y, writes[1])],
      }),
    partner:
      partner !== NO_SYMBOL ? partner : y.paired.isAllPaired && x.isAuxiliary(event) ? "lacking" : "unknown",
    ...(x.isWrite(event) && x.isWrite(next) && { overwrite: actAt(x, next) }),
    skip: optionalAct(y, skip),
    near: optionalAct(y, writes ? (y.operands(writes[1]).at(0) ?? writes[1]) : nextMatch(x, y, event)),
    ...(isCutOff && { cutOff: isAlike ? "alike" : "alone" }),
  };
}

/** Where `y` does what `x` next does in common with it, or else its last event. */
function nextMatch(x: PathLog, y: PathLog, event: number): number {
  for (let later = event + 1; later < x.length; later++)
    if (x.isMatched(later, y)) return y.opposite(x, later);
  return y.length - 1;
}

/** The test at which `y` goes past the register of an event, when that event is due, and `x` does not. */
export function skipOf(x: PathLog, y: PathLog, event: number): number {
  const [register, turn] = [x.register(event), x.turn(event)];
  if (y.paired.symbols[register] === NO_SYMBOL) return NO_EVENT;
  const skipsInY = skips(y, register);
  let skipsInX: typeof skipsInY | undefined;
  const next = y.eventOn(register, turn);
  const from = turn === 0 ? 0 : y.eventOn(register, turn - 1);
  for (let test = from; test !== NO_EVENT && test < (next === NO_EVENT ? y.length : next); test++) {
    if (!skipsInY(test)) continue;
    const twin = x.opposite(y, test);
    if (twin === NO_EVENT || !(skipsInX ??= skips(x, register))(twin)) return test;
  }
  return NO_EVENT;
}

/** Whether only the branch that an event did not take can touch the register, before the two meet again. */
function skips({ thread, nodes, replies, paired }: PathLog, register: number): (event: number) => boolean {
  const { actions, onTrue, onFalse, root } = thread;
  const symbol = paired.symbols[register];
  // By node, the greatest node on the register that it leads to. Nodes before a join are greater than the join.
  const nearest = new Int32Array(root + FIRST_ACTION_NODE);
  for (let node = FIRST_ACTION_NODE; node <= root; node++)
    nearest[node] =
      symbolOf(actions[node]) === symbol ? node : Math.max(nearest[onTrue[node]], nearest[onFalse[node]]);
  return (event) => {
    const node = nodes[event];
    const join = paired.branching.joins[node];
    const taken = replies[event] === 1 ? onTrue[node] : onFalse[node];
    return nearest[onTrue[node] + onFalse[node] - taken] > join && nearest[taken] <= join;
  };
}
