// Finds the first place where two threads that are known to differ cannot be matched.

import type { Budget } from "../../../lang/limits/budget.js";
import { AUX } from "../../alphabet.js";
import { mix } from "../../arrays.js";
import { FIRST_ACTION_NODE, type Thread } from "../../threads/thread.js";
import { usedRegisters } from "../../threads/registers.js";
import { identityRenaming, imageOf, NO_IMAGE, sameNames, targetOf, type Renaming } from "../renaming.js";
import { STEERING_MARGIN } from "../structural/lanes.js";
import type { NearMiss } from "../structural/search.js";
import { diagnose, stopOf } from "./diagnose.js";
import type { Mismatch } from "./mismatch.js";
import { branchingOf, type Branching } from "../../threads/branching.js";
import { pairNamesakes, pairRegisters, type NameOf } from "./pairing.js";
import { NO_EVENT, PathLog, type Replies, type Steering } from "./path-log.js";

export interface LocateOptions {
  /** The search's last renaming is the best pairing there is, if it got that far. */
  readonly nearMiss?: NearMiss;
  /** Whether each input keeps its reply throughout a run, as under ≅sc. */
  readonly constantInputs: boolean;
  readonly nameOf: NameOf;
  readonly namesAreNumbers: boolean;
}

/** Runs go on after a first parting, in case another shows an earlier one. Their cost is counted in nodes. */
const RUNS_FOR_EARLIEST = { least: 4, most: 64, nodes: 4_000_000 };
const RUNS_FOR_ANY = { least: 40, most: 4000, nodes: 40_000_000 };

/** Where the two sides see different causes, the one that says more comes first. */
const TELLING: readonly Mismatch["kind"][] = [
  "reused-register",
  "early-halt",
  "changed-order",
  "different-operands",
  "different-value",
  "extra-action",
  "different-action",
  "different-ending",
];

/** Undefined if no run that was tried shows one. */
export function locateMismatch(
  a: Thread,
  b: Thread,
  options: LocateOptions,
  budget: Budget,
): Mismatch | undefined {
  budget.begin("looking for the first difference");
  const branchings = [branchingOf(a), branchingOf(b)];
  const { nearMiss, nameOf, namesAreNumbers } = options;
  const search = (renaming: Renaming): Parting[] => partings(branchings, renaming, options, budget);
  const byValues = nearMiss?.renaming ?? pairRegisters(branchings, nameOf, namesAreNumbers);
  let found = search(byValues);
  // Registers that hold constants cannot be paired by their values, so the names may get further.
  if (nearMiss === undefined && !namesAreNumbers) {
    // Where both pick one partner, the values know better whether it is exchanged.
    const byNames = pairNamesakes(branchings, nameOf).map((image, symbol) =>
      targetOf(image) === targetOf(byValues[symbol]) ? byValues[symbol] : image,
    );
    const rival = byNames.some((image, symbol) => image !== byValues[symbol]) ? search(byNames) : [];
    if (rival.length > 0 && matchedEvents(rival) > matchedEvents(found)) found = rival;
  }
  const mismatches = found.map(({ mismatch }) => mismatch);
  return mismatches.sort((one, other) => TELLING.indexOf(one.kind) - TELLING.indexOf(other.kind)).at(0);
}

/** Where one side first has no match, and how many of its events came before. */
interface Parting {
  readonly node: number;
  readonly event: number;
  readonly mismatch: Mismatch;
}

function matchedEvents(found: readonly Parting[]): number {
  return found.length === 0 ? 0 : Math.min(...found.map(({ event }) => event));
}

/** The earliest parting of each side that has one. */
function partings(
  branchings: readonly Branching[],
  renaming: Renaming,
  options: LocateOptions,
  budget: Budget,
): Parting[] {
  const [a, b] = branchings.map(({ thread }) => thread);
  const logs = pairedLogs(branchings, renaming);
  const size = a.root + b.root + 1;
  const [enough, most] = [RUNS_FOR_EARLIEST, RUNS_FOR_ANY].map((runs) =>
    Math.max(runs.least, Math.min(runs.most, runs.nodes / size)),
  );
  const earliest: Parting[] = [];
  for (let round = 0; round < (earliest.length > 0 ? enough : most); round++) {
    budget.tick(size);
    const replies: Replies = { round, fixed: new Map(), constantInputs: options.constantInputs };
    const { side, steering } = planOf(round, enough, branchings, options.nearMiss?.suspect ?? 0);
    logs[side].run(replies, steering);
    // A fixed reply may have come too late for an earlier read of the same input.
    if (options.constantInputs && replies.fixed.size > 0) logs[side].run(replies);
    logs[1 - side].run(replies);
    const events = logs.map((log) => log.firstUnmatched(logs[1 - log.side]));
    for (const log of logs) {
      const event = events[log.side];
      if (event === NO_EVENT || log.node(event) <= (earliest[log.side]?.node ?? 0)) continue;
      earliest[log.side] = {
        node: log.node(event),
        event,
        mismatch: diagnose(log, logs[1 - log.side], event),
      };
    }
    if (earliest.length === 0 && logs[0].leaf !== logs[1].leaf)
      earliest[0] = {
        node: 0,
        event: logs[0].length,
        mismatch: { kind: "different-ending", stops: [stopOf(logs[0]), stopOf(logs[1])] },
      };
  }
  return Object.values(earliest);
}

/** The second thread's symbols are the shared numbers. A register without a partner gets one past them. */
function pairedLogs([first, second]: readonly Branching[], renaming: Renaming): PathLog[] {
  const [a, b] = [first.thread, second.thread];
  const registers = new Int32Array(a.alphabet.size);
  const used = usedRegisters(a);
  const namesakes = sameNames(a, b);
  for (const symbol of used)
    registers[symbol] = (a.alphabet.kinds[symbol] === AUX ? renaming : namesakes)[symbol];
  let count = b.alphabet.size;
  const own = identityRenaming(count);
  for (const symbol of used) if (registers[symbol] === NO_IMAGE) registers[symbol] = imageOf(count++);
  return [new PathLog(0, first, registers, count), new PathLog(1, second, own, count)];
}

/** Runs take turns: free, as deep as one side goes, toward the suspect, and later toward any node. */
function planOf(
  round: number,
  enough: number,
  branchings: readonly Branching[],
  suspect: number,
): { side: number; steering?: Steering } {
  const toward = (side: number, target: number): ReturnType<typeof planOf> => {
    const leads = branchings[side].leadsTo((node) => node === target);
    return { side, steering: (yes, no) => leads[yes] - leads[no] };
  };
  if (round % 3 === 2 && Math.abs(suspect) >= FIRST_ACTION_NODE)
    return toward(suspect > 0 ? 0 : 1, Math.abs(suspect));
  const side = (round >> 1) & 1;
  const { heights, thread } = branchings[side];
  if (round >= enough && round % 2 === 0) return toward(side, (mix(round, 0) >>> 0) % (thread.root + 1));
  if (round % 2 === 0) return { side };
  return {
    side,
    steering: (yes, no) =>
      Math.abs(heights[yes] - heights[no]) > STEERING_MARGIN ? heights[yes] - heights[no] : 0,
  };
}
