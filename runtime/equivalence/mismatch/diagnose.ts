// Says why an event has no match, by what both paths do around it. Throughout, `x` is the side of the event.
//
// The event may come later than its cause. With `y = t;` put before `z = t;`, it is the last read of t that has
// no match. So the reads of a register are lined up by what they are read for, and its writes by their operands.

import { actionOf, GET, methodOf, symbolOf } from "../../alphabet.js";
import { FIRST_ACTION_NODE } from "../../threads/thread.js";
import { extraAction, skipOf } from "./extra-action.js";
import type { DifferentOperands, Mismatch, Use } from "./mismatch.js";
import type { PathLog } from "./path-log.js";
import { actAt, actsAt, NO_EVENT, optionalAct, type Acts } from "./path.js";

/** How far back the operands of operands are followed. */
const MOST_GENERATIONS = 8;

/** `event` is the first of `x` that `y` does not match. */
export function diagnose(x: PathLog, y: PathLog, event: number): Mismatch {
  const write = x.targetOf(event);
  return (write === NO_EVENT ? undefined : byAssignment(x, y, write, event)) ?? byRegister(x, y, event);
}

/** Undefined if the other side has just the same assignment. `event` is the write or one of its operands. */
export function byAssignment(x: PathLog, y: PathLog, write: number, event: number): Mismatch | undefined {
  const [own, theirs] = [x, y].map((log) => log.eventsOn(x.register(write), true));
  const index = own.indexOf(write);
  const [added, lacking] = [insertion(x, y, own, theirs), insertion(y, x, theirs, own)];
  if (added <= index) return extraWrite(x, y, own[added], event);
  if (lacking <= index) return extraWrite(y, x, theirs[lacking]);
  return index < theirs.length
    ? compareAssignments(x, y, write, theirs[index])
    : extraWrite(x, y, write, event);
}

function byRegister(x: PathLog, y: PathLog, event: number): Mismatch {
  for (const writes of [x.isWrite(event), !x.isWrite(event)]) {
    const [own, theirs] = [x, y].map((log) => log.eventsOn(x.register(event), writes));
    if (own.length === theirs.length) continue;
    const [long, short, more, fewer] = own.length > theirs.length ? [x, y, own, theirs] : [y, x, theirs, own];
    const due = more.findIndex((other) => long.turn(other) >= x.turn(event));
    const extra = more[Math.min(firstUnlike(long, short, more, fewer), due < 0 ? Infinity : due)];
    if (writes) return extraWrite(long, short, extra);
    const target = long.targetOf(extra);
    const found = target === NO_EVENT ? undefined : byAssignment(long, short, target, extra);
    const rival = rivalOf(long, short, extra);
    if (found === undefined && rival !== NO_EVENT)
      return operandPair(long, short, extra, rival, MOST_GENERATIONS);
    return found ?? extraAction(long, short, extra);
  }
  return { kind: "changed-order", acts: actsAt(x, y, event, y.opposite(x, event)) };
}

/** The read that `y` has in place of this one: after the same action, and of a register that it reads more often. */
function rivalOf(x: PathLog, y: PathLog, read: number): number {
  if (read > 0 && !x.isMatched(read - 1, y)) return NO_EVENT;
  const rival = read === 0 ? 0 : y.opposite(x, read - 1) + 1;
  const isRival = rival < y.length && !y.isWrite(rival) && !y.isMatched(rival, x) && surplus(y, x, rival) > 0;
  return isRival ? rival : NO_EVENT;
}

/** What an event is lined up by. */
function shapeOf(log: PathLog, event: number): string {
  const write = log.targetOf(event);
  if (write !== event) return write === NO_EVENT ? "" : String(log.register(write));
  const operands = log.operands(write).map((read) => log.register(read));
  return operands.length === 0 ? `=${log.method(write)}` : operands.sort((i, j) => i - j).join();
}

function firstUnlike(x: PathLog, y: PathLog, more: Int32Array, fewer: Int32Array): number {
  const index = fewer.findIndex((event, at) => shapeOf(y, event) !== shapeOf(x, more[at]));
  return index < 0 ? fewer.length : index;
}

/** The index of the first of the events `more` that is put in among the `fewer`, or Infinity. */
function insertion(x: PathLog, y: PathLog, more: Int32Array, fewer: Int32Array): number {
  if (more.length <= fewer.length) return Infinity;
  const index = firstUnlike(x, y, more, fewer);
  if (index === fewer.length) return index;
  const shape = shapeOf(y, fewer[index]);
  const following = more.subarray(index + 1, index + 1 + more.length - fewer.length);
  return following.some((event) => shapeOf(x, event) === shape) ? index : Infinity;
}

/** How many more writes, or reads, `x` has than `y` on the register of an event. */
function surplus(x: PathLog, y: PathLog, event: number): number {
  const [own, theirs] = [x, y].map((log) => log.eventsOn(x.register(event), x.isWrite(event)).length);
  return own - theirs;
}

/** `y` has fewer writes of this register. It may write another instead, or test something else first. */
function extraWrite(x: PathLog, y: PathLog, write: number, event = write): Mismatch {
  const counterpart = counterpartOf(x, y, write);
  if (counterpart !== NO_EVENT) {
    const found = reuse(x, y, write, counterpart) ?? reuse(y, x, counterpart, write);
    return found ?? compareAssignments(x, y, write, counterpart)!;
  }
  const skip = skipOf(x, y, write);
  const condition = x.operands(write).find((read) => surplus(x, y, read) > 0);
  if (skip !== NO_EVENT && condition !== undefined && !y.isWrite(skip) && surplus(y, x, skip) > 0)
    return operandPair(x, y, condition, skip, MOST_GENERATIONS);
  // What comes first is told, unless the whole register is new.
  const isReadFirst = x.targetOf(event) === write && !x.isAuxiliary(write) && surplus(x, y, event) > 0;
  return extraAction(x, y, isReadFirst ? event : write);
}

/** A write of `y`, which `x` lacks in turn, that shares the most operands with this one. */
function counterpartOf(x: PathLog, y: PathLog, write: number): number {
  const operands = x.operands(write);
  const registers = new Set(operands.map((read) => x.register(read)));
  const anchors = [...operands.map((read) => y.opposite(x, read)), y.firstUnmatched(x)];
  const candidates = new Set(anchors.map((anchor) => (anchor === NO_EVENT ? anchor : y.targetOf(anchor))));
  const ranked = [...candidates]
    .filter((event) => event !== NO_EVENT && !y.isMatched(event, x) && surplus(y, x, event) > 0)
    .map((event) => ({ event, reads: y.operands(event) }))
    .map(({ event, reads }) => ({
      event,
      shared:
        reads.length + operands.length === 0
          ? 1
          : reads.filter((read) => registers.has(y.register(read))).length,
    }))
    .filter(({ shared }) => shared > 0)
    .sort((one, other) => other.shared - one.shared || one.event - other.event);
  return ranked.at(0)?.event ?? NO_EVENT;
}

function reuse(x: PathLog, y: PathLog, write: number, fresh: number): Mismatch | undefined {
  const earlier = x.lastWriteBefore(write);
  const isFresh = y.isAuxiliary(fresh) && y.turn(fresh) === 0 && x.opposite(y, fresh) === NO_EVENT;
  if (earlier === NO_EVENT || !x.isAuxiliary(write) || !isFresh) return undefined;
  return {
    kind: "reused-register",
    act: actAt(x, write),
    earlier: actAt(x, earlier),
    fresh: actAt(y, fresh),
  };
}

/** Undefined if the two do the same to one register. */
function compareAssignments(
  x: PathLog,
  y: PathLog,
  write: number,
  counterpart: number,
): Mismatch | undefined {
  const { common, own, theirs } = lineUp(x, y, write, counterpart);
  if (own.length > 0 && theirs.length > 0) return operandPair(x, y, own[0], theirs[0], MOST_GENERATIONS);
  if (own.length > 0) return extraAction(x, y, own[0], [write, counterpart]);
  if (theirs.length > 0) return extraAction(y, x, theirs[0], [counterpart, write]);
  const writes = actsAt(x, y, write, counterpart);
  const isOneRegister = x.register(write) === y.register(counterpart);
  if (isOneRegister && x.method(write) === y.method(counterpart)) return undefined;
  const shifted = common.find(
    ([read, twin]) => x.turn(read) !== y.turn(twin) && x.seenReply(read) !== y.seenReply(twin),
  );
  if (shifted) return shiftedOperand(x, y, ...shifted);
  const areRivals =
    x.turn(write) === 0 && y.turn(counterpart) === 0 && x.isAuxiliary(write) && y.isAuxiliary(counterpart);
  if (!isOneRegister && !(areRivals && bitOf(x, write) !== bitOf(y, counterpart)))
    return { kind: "different-action", acts: writes };
  const operands = common.map(([read, twin]) => actsAt(x, y, read, twin));
  return {
    kind: "different-value",
    writes,
    operands,
    source: sourceOf(x, y, write, counterpart, MOST_GENERATIONS),
  };
}

interface Operands {
  readonly common: readonly (readonly [number, number])[];
  /** What is left on each side, in order. */
  readonly own: readonly number[];
  readonly theirs: readonly number[];
}

/** Pairs the operands of two writes by their registers. */
function lineUp(x: PathLog, y: PathLog, write: number, counterpart: number): Operands {
  const unused = new Map<number, number[]>();
  for (const read of y.operands(counterpart).reverse()) {
    if (!unused.has(y.register(read))) unused.set(y.register(read), []);
    unused.get(y.register(read))!.push(read);
  }
  const pairs = x
    .operands(write)
    .map((read) => [read, unused.get(x.register(read))?.pop() ?? NO_EVENT] as const);
  // A guard that ends the run stands just before one assignment, but decides all the later ones too.
  const isGuard = (log: PathLog, other: PathLog, read: number, target: number): boolean => {
    const twin = other.opposite(log, read);
    return twin !== NO_EVENT && other.decides(twin, target) && other.targetOf(twin) !== target;
  };
  const own = pairs.filter(([, twin]) => twin === NO_EVENT).map(([read]) => read);
  const theirs = [...unused.values()].flat().sort((one, other) => one - other);
  return {
    common: pairs.filter(([, twin]) => twin !== NO_EVENT),
    own: own.filter((read) => !isGuard(x, y, read, counterpart)),
    theirs: theirs.filter((read) => !isGuard(y, x, read, write)),
  };
}

function operandPair(
  x: PathLog,
  y: PathLog,
  read: number,
  other: number,
  generations: number,
): DifferentOperands {
  const [source, otherSource] = [x.lastWriteBefore(read), y.lastWriteBefore(other)];
  const goesBack = generations > 0 && source !== NO_EVENT && otherSource !== NO_EVENT;
  const { common, own, theirs } = goesBack
    ? lineUp(x, y, source, otherSource)
    : { common: [], own: [], theirs: [] };
  const shifted =
    own.length + theirs.length === 0 && common.find(([one, twin]) => x.turn(one) !== y.turn(twin));
  return {
    kind: "different-operands",
    reads: actsAt(x, y, read, other),
    writes: [optionalAct(x, source), optionalAct(y, otherSource)],
    ...(shifted && { earlier: shiftedOperand(x, y, ...shifted) }),
    ...(own.length > 0 &&
      theirs.length > 0 && { earlier: operandPair(x, y, own[0], theirs[0], generations - 1) }),
  };
}

/** Both assignments read a register, but at different turns. */
function shiftedOperand(x: PathLog, y: PathLog, read: number, twin: number): Mismatch {
  const register = x.register(read);
  const turns = [x.turn(read), y.turn(twin)].sort((one, other) => one - other);
  const [own, theirs] = [x, y].map((log) => turns.map((turn) => log.eventOn(register, turn)));
  const uses = (log: PathLog, [first, second]: number[]): [Use, Use] => {
    const use = (event: number): Use => ({
      read: actAt(log, event),
      target: optionalAct(log, log.targetOf(event)),
    });
    return [use(first), use(second)];
  };
  for (const writes of [true, false]) {
    const [mine, others] = [x, y].map((log) => log.eventsOn(register, writes));
    if (mine.length > others.length) return extraAction(x, y, mine[firstUnlike(x, y, mine, others)]);
    if (mine.length < others.length) return extraAction(y, x, others[firstUnlike(y, x, others, mine)]);
  }
  const moved = x.eventsOn(register, true).find((write) => !y.isWrite(y.opposite(x, write)));
  if (moved !== undefined) return { kind: "changed-order", acts: actsAt(x, y, moved, y.opposite(x, moved)) };
  const [one, other] = [uses(x, own), uses(y, theirs)];
  return { kind: "changed-order", uses: own[0] === read ? [one, other] : [other, one] };
}

/** The bit that a write writes in its own program, whatever the pairing. */
function bitOf({ thread, nodes }: PathLog, write: number): number {
  return methodOf(thread.actions[nodes[write]]);
}

/**
 * The pairing takes `c = 0` against `c = 1` for an exchange, and so the paths part only where c is used. This
 * goes back for as long as `y` would have written the same bit as `x`, had it got the same replies.
 */
function sourceOf(
  x: PathLog,
  y: PathLog,
  write: number,
  counterpart: number,
  generations: number,
): Acts | undefined {
  const { common } = lineUp(x, y, write, counterpart);
  const opposed = common.find(([read, twin]) => x.replies[read] !== y.replies[twin]);
  if (opposed === undefined || generations === 0 || bitOf(x, write) === bitOf(y, counterpart))
    return undefined;
  const { actions, onTrue, onFalse } = y.thread;
  const replies = new Map(common.map(([read, twin]) => [symbolOf(actions[y.nodes[twin]]), x.replies[read]]));
  let node = y.nodes[y.operands(counterpart)[0]];
  while (node >= FIRST_ACTION_NODE && methodOf(actions[node]) === GET && replies.has(symbolOf(actions[node])))
    node = replies.get(symbolOf(actions[node])) === 1 ? onTrue[node] : onFalse[node];
  const [source, otherSource] = [x.lastWriteBefore(opposed[0]), y.lastWriteBefore(opposed[1])];
  const agrees =
    node >= FIRST_ACTION_NODE &&
    actions[node] === actionOf(symbolOf(actions[y.nodes[counterpart]]), bitOf(x, write));
  if (!agrees || source === NO_EVENT || otherSource === NO_EVENT) return undefined;
  return sourceOf(x, y, source, otherSource, generations - 1) ?? actsAt(x, y, source, otherSource);
}
