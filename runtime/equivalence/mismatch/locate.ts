// Finds where two threads that are known to differ part, by differential testing.
//
// It pairs their registers, runs both on one input, and looks for an action without a match. Take
// `t = a; z = t & b;` against `u = !a; z = !u | b;`. Their values pair t with u, exchanged. On a=1 b=0 every
// action matches until one side writes 0 to z and the other 1, from the same operands: "another value".
// Only if no input shows a difference do registers give any replies, and then the path is an impossible one.

import type { Budget } from "../../../lang/limits/budget.js";
import { AUX } from "../../alphabet.js";
import { branchingOf, type Branching } from "../../threads/branching.js";
import { compareThreads } from "../../threads/order.js";
import { usedRegisters } from "../../threads/registers.js";
import type { Thread } from "../../threads/thread.js";
import {
  emptyRenaming,
  identityRenaming,
  imageOf,
  inverse,
  namesakeOf,
  NO_IMAGE,
  targetOf,
  type Renaming,
} from "../renaming.js";
import type { NearMiss } from "../structural/search.js";
import { leadingActs, type Mismatch } from "./mismatch.js";
import { pairings, type NameOf } from "./pairing.js";
import { NO_SYMBOL, type Paired } from "./path-log.js";
import { falseReplyOf, type FalseReply, type Path } from "./path.js";
import { rankOf, Tester, type Parting, type TestOptions } from "./tester.js";

export interface LocateOptions extends TestOptions {
  /** The search's last renaming is the best pairing there is, if it got that far. */
  readonly nearMiss?: NearMiss;
  readonly nameOf: NameOf;
  readonly namesAreNumbers: boolean;
}

export interface Located {
  readonly mismatch: Mismatch;
  /** By side. Unless there is a false reply, they are the two runs on one input. */
  readonly paths: readonly Path[];
  readonly falseReply?: FalseReply;
}

/** Where the two sides see different causes, the one that says more comes first. */
const TELLING: readonly Mismatch["kind"][] = [
  "reused-register",
  "changed-order",
  "different-operands",
  "different-value",
  "extra-action",
  "different-action",
  "different-ending",
];

/** Undefined if no run that was tried shows one. The order of `a` and `b` changes only what the sides are called. */
export function locateMismatch(
  a: Thread,
  b: Thread,
  options: LocateOptions,
  budget: Budget,
): Located | undefined {
  budget.begin("looking for the first difference");
  const isSwapped = compareThreads(a, b) > 0;
  const sides = isSwapped ? ([1, 0] as const) : ([0, 1] as const);
  const branchings = sides.map((side) => branchingOf([a, b][side]));
  const { nearMiss, nameOf, namesAreNumbers } = options;
  const renamings = nearMiss
    ? [isSwapped ? inverse(nearMiss.renaming, a, b) : nearMiss.renaming]
    : pairings(branchings, (index, symbol) => nameOf(sides[index], symbol), namesAreNumbers);
  const suspect = (nearMiss?.suspect ?? 0) * (isSwapped ? -1 : 1);
  const testers = renamings.map(
    (renaming) => new Tester(paired(sides, branchings, renaming), suspect, options, budget),
  );

  const reals = testers.map((tester) => tester.partings("real"));
  const isConfirmed = testers.some((tester) => tester.isConfirmed);
  const trials = testers.map((tester, index) => {
    // Free replies refute a pairing that only fits because registers hold constants, and names give a better one.
    const free = isConfirmed && namesAreNumbers ? [] : tester.partings("free", reals[index].length > 0);
    return trialOf(tester, reals[index], free, isConfirmed);
  });
  // The likeliest pairing is one that no input refutes, or else the one that gets furthest.
  const best = trials
    .filter(({ partings }) => partings.length > 0)
    .sort((one, other) => Number(one.isRefuted) - Number(other.isRefuted) || one.earliness - other.earliness)
    .at(0);
  if (best === undefined) return undefined;
  const [{ mismatch, logs, event }] = causes(best.partings).sort(
    (one, other) => weakness(one) - weakness(other),
  );
  const paths = logs.toSorted((one, other) => one.side - other.side);
  if (best.isReal) return { mismatch, paths };
  const [own, other] = logs;
  const falseReply =
    falseReplyOf(own, (earlier) => own.decides(earlier, event)) ?? falseReplyOf(own) ?? falseReplyOf(other);
  return { mismatch, paths, falseReply };
}

/** How one pairing fared. */
interface Trial {
  /** Those to tell of, and whether they are on real runs. */
  readonly partings: Parting[];
  readonly isReal: boolean;
  /** Whether any real run parts. */
  readonly isRefuted: boolean;
  readonly earliness: number;
}

/**
 * Real partings are preferred. But unless it `isConfirmed` that an input tells the two apart under every pairing,
 * they may only follow from an earlier parting on an impossible path, which has misled the pairing.
 */
function trialOf(tester: Tester, real: Parting[], free: Parting[], isConfirmed: boolean): Trial {
  const trial = { isRefuted: real.length > 0, earliness: Math.max(earliness(real), earliness(free)) };
  const isFreeEarlier = earliness(free) > earliness(real);
  const realised = isFreeEarlier ? free.flatMap((parting) => tester.realised(parting) ?? []) : [];
  if (realised.length > 0) return { ...trial, partings: realised, isReal: true };
  const isReal = trial.isRefuted && (isConfirmed || !isFreeEarlier);
  return { ...trial, partings: isReal ? real : free, isReal };
}

function earliness(partings: readonly Parting[]): number {
  return partings.reduce((sum, { rank }) => sum + rank, 0);
}

/** Leaves out a parting whose counterpart comes after the other side has parted, since it may follow from that. */
function causes(partings: Parting[]): Parting[] {
  const follows = ({ mismatch, logs: [, other] }: Parting, rival: Parting): boolean => {
    const act =
      mismatch.kind === "extra-action"
        ? undefined
        : leadingActs(mismatch)?.find(({ path }) => path === other);
    return act !== undefined && rankOf(other, act.event) < rival.rank;
  };
  const found = partings.filter(
    (parting, index) => partings.length < 2 || !follows(parting, partings[1 - index]),
  );
  return found.length > 0 ? found : partings;
}

/** Of two extra actions, a register that the other side lacks says most, and then one that it leaves alone. */
function weakness({ mismatch }: Parting): number {
  const rank = 3 * TELLING.indexOf(mismatch.kind);
  if (mismatch.kind !== "extra-action" || mismatch.partner === "lacking") return rank;
  return rank + (mismatch.counts[1] === 0 ? 1 : 2);
}

/** The second thread's symbols are the shared numbers. A register without a partner gets one past them. */
function paired(sides: readonly (0 | 1)[], branchings: readonly Branching[], pairing: Renaming): Paired[] {
  const [a, b] = branchings.map(({ thread }) => thread);
  const renamings = [emptyRenaming(a.alphabet.size), identityRenaming(b.alphabet.size)];
  let count = b.alphabet.size;
  const used = [a, b].map((thread) => usedRegisters(thread));
  for (let place = 0; place < used[0].length; place++) {
    const symbol = used[0][place];
    const image = a.alphabet.kinds[symbol] === AUX ? pairing[symbol] : namesakeOf(symbol, a, b);
    renamings[0][symbol] = image === NO_IMAGE ? imageOf(count++) : image;
  }
  const symbols = used.map((list, index) => {
    const own = new Int32Array(count).fill(NO_SYMBOL);
    for (let place = 0; place < list.length; place++)
      own[targetOf(renamings[index][list[place]])] = list[place];
    return own;
  });
  return [a, b].map(({ alphabet }, index) => ({
    side: sides[index],
    branching: branchings[index],
    renaming: renamings[index],
    symbols: symbols[index],
    isAllPaired: symbols[index].every(
      (symbol, register) =>
        symbol === NO_SYMBOL || alphabet.kinds[symbol] !== AUX || symbols[1 - index][register] !== NO_SYMBOL,
    ),
  }));
}
