// Says why an event of one side has no match on the other, by what happens around it in the same run.

import { AUX, symbolOf } from "../../alphabet.js";
import { INACTION } from "../../threads/thread.js";
import type { Act, Acts, Mismatch, OperandMismatch, Stop } from "./mismatch.js";
import { NO_EVENT, type PathLog } from "./path-log.js";

/** How far back the operands of operands are followed. */
const MOST_GENERATIONS = 4;
/** Each of the last decisions of a run takes a pass over the thread. */
const DECISIONS_TRIED = 3;

/** `event` is the first of `x` that `y` does not match. */
export function diagnose(x: PathLog, y: PathLog, event: number): Mismatch {
  const write = x.assignmentOf(event);
  const counterpart = write === NO_EVENT ? NO_EVENT : counterpartOf(x, y, write);
  return (
    deadStore(x, y, event) ??
    earlyHalt(x, y, event) ??
    reuse(x, y, write, counterpart) ??
    readAgainstWrite(x, y, event) ??
    (counterpart === NO_EVENT ? undefined : compareAssignments(x, y, write, counterpart)) ??
    extraAction(x, y, event, counterpart)
  );
}

export function stopOf(log: PathLog): Stop {
  const { side, leaf, length } = log;
  return length === 0
    ? { side, leaf, reply: true }
    : { side, leaf, last: actOf(log, length - 1), reply: replyAt(log, length - 1) };
}

function actOf(log: PathLog, event: number): Act {
  return { side: log.side, node: log.node(event) };
}

function optionalAct(log: PathLog, event: number): Act | undefined {
  return event === NO_EVENT ? undefined : actOf(log, event);
}

function actsOf(x: PathLog, y: PathLog, event: number, other: number): Acts {
  return [actOf(x, event), actOf(y, other)];
}

function replyAt(log: PathLog, event: number): boolean {
  return log.branching.thread.onTrue[log.node(event)] === log.node(event + 1);
}

function isAuxiliary(log: PathLog, event: number): boolean {
  const { alphabet, actions } = log.branching.thread;
  return alphabet.kinds[symbolOf(actions[log.node(event)])] === AUX;
}

/** The write of `y` that stands for a write of `x`: the same one on its register, or one with its operands. */
function counterpartOf(x: PathLog, y: PathLog, write: number): number {
  const opposite = y.opposite(x, write);
  if (y.isWrite(opposite)) return opposite;
  const operands = x.deciders(write);
  const registers = new Set(operands.map((operand) => x.register(operand)));
  const overlap = (event: number): number =>
    y.deciders(event).filter((read) => registers.has(y.register(read))).length;
  const anchors =
    operands.length > 0 ? operands.map((operand) => y.opposite(x, operand)) : [y.firstUnmatched(x)];
  const candidates = new Set(
    anchors.filter((anchor) => anchor !== NO_EVENT).map((anchor) => y.assignmentOf(anchor)),
  );
  const ranked = [...candidates]
    .filter((event) => event !== NO_EVENT && !y.isMatched(event, x))
    .filter((event) => operands.length > 0 || y.deciders(event).length === 0)
    .map((event) => ({ event, shared: overlap(event) }))
    .sort((one, other) => other.shared - one.shared || one.event - other.event);
  return ranked.at(0)?.event ?? NO_EVENT;
}

/** Both sides end a series of writes with the same assignment, and one has more before it. */
function deadStore(x: PathLog, y: PathLog, event: number): Mismatch | undefined {
  const register = x.register(event);
  let start = x.turn(event);
  while (x.isWrite(x.eventOn(register, start - 1))) start--;
  const series = (log: PathLog): number[] => {
    const writes: number[] = [];
    while (log.isWrite(log.eventOn(register, start + writes.length)))
      writes.push(log.eventOn(register, start + writes.length));
    return writes;
  };
  const [long, short] = series(x).length > series(y).length ? [x, y] : [y, x];
  const [more, fewer] = [series(long), series(short)];
  const text = (log: PathLog, write: number): string =>
    [
      log.method(write),
      ...log
        .deciders(write)
        .map((read) => log.register(read))
        .sort((i, j) => i - j),
    ].join();
  if (fewer.length === 0 || more.length === fewer.length) return undefined;
  if (text(long, more.at(-1)!) !== text(short, fewer.at(-1)!)) return undefined;
  const dead = more.findIndex(
    (write, index) => index === fewer.length - 1 || text(long, write) !== text(short, fewer[index]),
  );
  const [act, overwrite] = [actOf(long, more[dead]), actOf(long, more[dead + 1])];
  return { kind: "extra-action", act, overwrite, near: actOf(short, fewer[dead]) };
}

/** `y` stops on a decision whose other branch would still have done it. */
function earlyHalt(x: PathLog, y: PathLog, event: number): Mismatch | undefined {
  if (y.opposite(x, event) !== NO_EVENT) return undefined;
  const { onTrue, onFalse } = y.branching.thread;
  const write = x.assignmentOf(event);
  const register = x.register(write === NO_EVENT ? event : write);
  for (const decision of y.deciders(y.length).slice(0, DECISIONS_TRIED)) {
    const reply = replyAt(y, decision);
    const untaken = (reply ? onFalse : onTrue)[y.node(decision)];
    const twin = x.opposite(y, decision);
    const isLeaving = decision === y.length - 1 || y.leaf === INACTION;
    if (!isLeaving && twin !== NO_EVENT && x.decides(twin, event)) continue;
    if (!isLeaving && write !== NO_EVENT && y.opposite(x, write) !== NO_EVENT) continue;
    if (y.branching.leadsTo((_, symbol) => y.registerOf(symbol) === register, untaken)[untaken] === 0)
      continue;
    const before = y.eventOn(y.register(decision), y.turn(decision) - 1);
    const isImpossible =
      before !== NO_EVENT &&
      !y.isWrite(before) &&
      !y.isWrite(decision) &&
      y.decides(before, before + 1) &&
      replyAt(y, before) !== reply;
    return {
      kind: "early-halt",
      act: actOf(x, event),
      decision: actOf(y, decision),
      reply,
      isImpossible,
      stop: stopOf(y),
    };
  }
  return undefined;
}

function reuse(x: PathLog, y: PathLog, write: number, counterpart: number): Mismatch | undefined {
  if (counterpart === NO_EVENT || !isAuxiliary(x, write) || !isAuxiliary(y, counterpart)) return undefined;
  const earlier = x.lastWriteBefore(write);
  if (earlier === NO_EVENT || y.turn(counterpart) > 0 || x.count(y.register(counterpart)) > 0)
    return undefined;
  return {
    kind: "reused-register",
    act: actOf(x, write),
    earlier: actOf(x, earlier),
    fresh: actOf(y, counterpart),
  };
}

function readAgainstWrite(x: PathLog, y: PathLog, event: number): Mismatch | undefined {
  const opposite = y.opposite(x, event);
  if (opposite === NO_EVENT || x.isWrite(event) === y.isWrite(opposite)) return undefined;
  const surplus = x.count(x.register(event)) - y.count(x.register(event));
  if (surplus === 0) return { kind: "changed-order", first: actsOf(x, y, event, opposite) };
  return surplus > 0 ? extraAction(x, y, event, opposite) : extraAction(y, x, opposite, event);
}

function compareAssignments(
  x: PathLog,
  y: PathLog,
  write: number,
  counterpart: number,
): Mismatch | undefined {
  const operands = differentOperands(x, y, write, counterpart, MOST_GENERATIONS);
  if (operands) return operands;
  for (const [one, other, own, theirs] of [
    [x, y, write, counterpart],
    [y, x, counterpart, write],
  ] as const) {
    const spare = spareOperands(one, other, own, theirs).find(
      (read) => one.count(one.register(read)) > other.count(one.register(read)),
    );
    if (spare !== undefined) return extraAction(one, other, spare, theirs);
  }
  const shifted = shiftedOperand(x, y, write, counterpart);
  if (shifted || x.isMatched(write, y)) return shifted;
  const areUnpaired = y.count(x.register(write)) === 0 && x.count(y.register(counterpart)) === 0;
  const isOneRegister =
    x.register(write) === y.register(counterpart) ||
    (areUnpaired && isAuxiliary(x, write) && isAuxiliary(y, counterpart));
  return {
    kind: isOneRegister ? "different-value" : "different-action",
    acts: actsOf(x, y, write, counterpart),
  };
}

/** The operands of a write of `x` that are left when each operand of `y` has taken one on its register. */
function spareOperands(x: PathLog, y: PathLog, write: number, counterpart: number): number[] {
  const unused = y.deciders(counterpart).map((read) => y.register(read));
  return x
    .deciders(write)
    .reverse()
    .filter((read) => {
      const index = unused.indexOf(x.register(read));
      if (index >= 0) unused.splice(index, 1);
      return index < 0;
    });
}

function differentOperands(
  x: PathLog,
  y: PathLog,
  write: number,
  counterpart: number,
  generations: number,
): OperandMismatch | undefined {
  const [own, theirs] = [
    spareOperands(x, y, write, counterpart).at(0),
    spareOperands(y, x, counterpart, write).at(0),
  ];
  if (own === undefined || theirs === undefined) return undefined;
  const [source, otherSource] = [x.lastWriteBefore(own), y.lastWriteBefore(theirs)];
  const goesBack = generations > 0 && source !== NO_EVENT && otherSource !== NO_EVENT;
  return {
    kind: "different-operands",
    reads: actsOf(x, y, own, theirs),
    writes: [optionalAct(x, source), optionalAct(y, otherSource)],
    earlier: goesBack ? differentOperands(x, y, source, otherSource, generations - 1) : undefined,
  };
}

/** Both assignments read a register, but at different turns. */
function shiftedOperand(x: PathLog, y: PathLog, write: number, counterpart: number): Mismatch | undefined {
  const [own, theirs] = [x.deciders(write), y.deciders(counterpart)];
  for (const read of own.filter((event) => !theirs.includes(y.opposite(x, event)))) {
    const register = x.register(read);
    const twin = theirs.find(
      (event) => y.register(event) === register && !own.includes(x.opposite(y, event)),
    );
    if (twin === undefined) continue;
    const turns = [x.turn(read), y.turn(twin)];
    const [early, late] = [Math.min(...turns), Math.max(...turns)];
    const [delayed, prompt] = turns[0] > turns[1] ? [x, y] : [y, x];
    if (delayed.count(register) > prompt.count(register))
      return extraAction(delayed, prompt, delayed.eventOn(register, early), prompt.eventOn(register, early));
    const [first, otherFirst] = [x.eventOn(register, early), y.eventOn(register, early)];
    const [target, otherTarget] = [x.assignmentOf(first), y.assignmentOf(otherFirst)];
    return {
      kind: "changed-order",
      first: actsOf(x, y, first, otherFirst),
      second: actsOf(x, y, x.eventOn(register, late), y.eventOn(register, late)),
      ...(target !== NO_EVENT && otherTarget !== NO_EVENT && { targets: actsOf(x, y, target, otherTarget) }),
    };
  }
  return undefined;
}

function extraAction(x: PathLog, y: PathLog, event: number, known: number): Mismatch {
  let near = known;
  for (let later = event + 1; near === NO_EVENT && later < x.length; later++) {
    if (x.isMatched(later, y)) near = y.opposite(x, later);
  }
  return {
    kind: "extra-action",
    act: actOf(x, event),
    near: optionalAct(y, near === NO_EVENT ? y.length - 1 : near),
  };
}
