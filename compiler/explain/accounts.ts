// The sentence and the places for each kind of mismatch. A sentence speaks only of the two paths that were run.

import { AUX, methodOf } from "../../runtime/alphabet.js";
import type { Located } from "../../runtime/equivalence/mismatch/locate.js";
import {
  leadingActs,
  type DifferentOperands,
  type DifferentValue,
  type ExchangedReads,
  type ExtraAction,
  type Mismatch,
  type Use,
} from "../../runtime/equivalence/mismatch/mismatch.js";
import {
  actionAt,
  isRead,
  replyAt,
  symbolAt,
  type Act,
  type Acts,
  type Path,
} from "../../runtime/equivalence/mismatch/path.js";
import type { DifferenceKind, DifferencePlace } from "../verdict/result.js";
import { grouped } from "../wording/names.js";
import type { Narrator } from "./narrator.js";

interface Account {
  readonly reason: string;
  readonly places: readonly (readonly DifferencePlace[])[];
  /** An action on the register whose order changes. */
  readonly reordered?: Act;
}

export function accountOf({ mismatch, paths }: Located, say: Narrator): Account & { kind: DifferenceKind } {
  // Operands with one name differ only through what was stored in them, so that is where the programs part.
  if (mismatch.kind === "different-operands" && mismatch.earlier && areAlike(mismatch.reads, say))
    return accountOf({ mismatch: mismatch.earlier, paths }, say);
  const operations = differentOperations(mismatch, say);
  if (operations) return { kind: "different-action", ...operations };
  const { kind } = mismatch;
  switch (kind) {
    case "extra-action": {
      const other = paths[1 - mismatch.act.path.side];
      return haltsEarly(mismatch, other, say)
        ? { kind: "early-halt", ...earlyHalt(mismatch, other, say) }
        : { kind, ...extraAction(mismatch, other, say) };
    }
    case "changed-order":
      return {
        kind,
        ...("uses" in mismatch ? exchangedReads(mismatch, say) : readAndWrite(mismatch.acts, say)),
      };
    case "reused-register":
      return { kind, ...reusedRegister(mismatch, say) };
    case "different-operands":
      return { kind, ...differentOperands(mismatch, say) };
    case "different-value":
      return { kind, ...differentValue(mismatch, say) };
    case "different-action":
      return {
        kind,
        reason: `another action: ${say.setting()}, ${contrast(mismatch.acts, " where ", say)}`,
        places: deedPlaces(mismatch.acts, say),
      };
    case "different-ending": {
      const endings = paths.map((path) => `${say.program(path)} ${say.ending(path)}`).join(" and ");
      return {
        kind,
        reason: `another ending: ${say.setting()}, after the same actions, ${endings}`,
        places: paths.map((path) => say.stopPlace(path)),
      };
    }
  }
}

/** Where the paths part deep inside two operators or library calls, it is those that the user should compare. */
function differentOperations(mismatch: Mismatch, say: Narrator): Account | undefined {
  const acts = leadingActs(mismatch);
  if (acts === undefined || acts.every((act) => say.usersWords(act))) return undefined;
  const [first, second] = inOrder(acts);
  const [one, other] = [say.operation(first), say.operation(second)];
  if (one === undefined || other === undefined || one === other) return undefined;
  return {
    reason: `another operation: ${unlessPossible(say)}${say.program(first.path)} computes ${one} where ${say.program(second.path)} computes ${other}`,
    places: [say.place(first, () => `computes ${one}`), say.place(second, () => `computes ${other}`)],
  };
}

function inOrder([one, other]: Acts): Acts {
  return one.path.side === 0 ? [one, other] : [other, one];
}

/** "a.alg reads `x` where b.alg reads `y`" */
function contrast(acts: Acts, conjunction: string, say: Narrator): string {
  return inOrder(acts)
    .map((act) => `${say.program(act.path)} ${say.deed(act)}`)
    .join(conjunction);
}

function deedPlaces(acts: Acts, say: Narrator): Account["places"] {
  return acts.map((act) => say.place(act, () => say.deed(act)));
}

function areAlike([one, other]: Acts, say: Narrator): boolean {
  return say.register(one) === say.register(other);
}

/** For a statement about the order or the registers, which needs a setting only if no run shows it. */
function unlessPossible(say: Narrator): string {
  return say.isPossible ? "" : `${say.setting()}, `;
}

function when(test: Act | undefined, say: Narrator): string {
  return test && say.isNamed(test) ? ` when ${say.reply(test)}` : "";
}

function times(count: number): string {
  return ["once", "twice"][count - 1] ?? `${grouped(count)} times`;
}

/** Where both stop early after a like test, the difference lies before the stop. */
function haltsEarly({ act, cutOff, within }: ExtraAction, other: Path, say: Narrator): boolean {
  return (
    cutOff !== undefined &&
    !within &&
    say.stopsEarly(other) &&
    (cutOff === "alone" || !say.stopsEarly(act.path))
  );
}

function earlyHalt({ act, skip, counts }: ExtraAction, other: Path, say: Narrator): Account {
  const deed = `${say.deed(act)}${counts[1] > 0 ? " once more" : ""}`;
  const stop = `${say.program(other)} ${say.ending(other)} without an action of ${say.program(act.path)}`;
  return {
    reason: `an early halt: ${say.setting(skip && [skip])}, ${stop}, which ${deed}`,
    places: [say.place(act, () => deed), say.stopPlace(other, say.ending(other) + when(skip, say))],
  };
}

function extraAction(extra: ExtraAction, other: Path, say: Narrator): Account {
  const { act, counts, within, partner, overwrite, skip, near } = extra;
  const [doer, rival] = [say.program(act.path), say.program(other)];
  const verb = isRead(act) ? "read" : "write";
  const isUnpaired = typeof partner !== "number" && act.path.thread.alphabet.kinds[symbolAt(act)] === AUX;
  const partnerName = typeof partner === "number" ? say.ownName(other, partner) : undefined;
  const isRenamed = partnerName !== undefined && partnerName !== say.register(act);
  const it = isRenamed ? `its counterpart ${partnerName}` : "it";
  const deed = counts[1] === 0 ? say.deed(act) : `${verb}s ${say.register(act)} ${times(counts[0])}`;
  const lack = counts[1] === 0 ? `does not ${verb} ${it}` : `${verb}s ${it} only ${times(counts[1])}`;
  const purpose = within ? `for one write to ${say.register(within[0])}, ` : "";
  const setting = say.setting(skip && [skip]);
  let reason = `an extra action: ${setting}, ${purpose}${doer} ${deed}, and ${rival} ${lack}`;
  if (isUnpaired && partner === "lacking")
    reason = `an extra register: ${unlessPossible(say)}${doer} ${say.deed(act)}, and ${rival} has no register left to match it`;
  else if (isUnpaired)
    reason = `an extra action: ${setting}, ${doer} ${say.deed(act)}, and no register of ${rival} was found to match it`;
  else if (overwrite)
    reason = `an extra action, a dead store: ${setting}, ${doer} ${say.deed(act)} and overwrites it unread, and ${rival} ${counts[1] === 0 ? lack : `writes ${it} less often`}`;
  return {
    reason,
    places: [
      say.place(act, () => `${say.deed(act)}, the extra action`),
      say.place(overwrite, () => `overwrites ${say.register(act)}`),
      skip
        ? say.place(skip, () => `goes past that action${when(skip, say)}`)
        : say.place(near, (next) => `${say.deed(next)}, without that action`),
    ],
  };
}

function readAndWrite(acts: Acts, say: Narrator): Account {
  const ordered = inOrder(acts);
  const names = [...new Set(ordered.map((act) => say.register(act)))].join(" ↔ ");
  const deeds = ordered.map(
    (act) => `${say.program(act.path)} ${say.deed(act)} before it ${isRead(act) ? "writes" : "reads"} it`,
  );
  return {
    reason: `a changed order on ${names}: ${unlessPossible(say)}${deeds.join(", and ")}`,
    places: acts.map((act) => say.place(act, () => `first ${say.deed(act)}`)),
    reordered: ordered[1],
  };
}

function exchangedReads({ uses }: ExchangedReads, say: Narrator): Account {
  const sides = uses.toSorted(([one], [other]) => one.read.path.side - other.read.path.side);
  const names = [...new Set(sides.map(([{ read }]) => say.register(read)))].join(" ↔ ");
  const purpose = ({ target }: Use): string => (target ? `for ${say.register(target)}` : "for a test");
  const orders = sides.map(([first, second]) => `${purpose(first)} and then ${purpose(second)}`);
  const [a, b] = sides.map(([{ read }]) => say.program(read.path));
  const [sooner, later] = uses.map(([{ read }]) => say.program(read.path));
  const how =
    orders[0] === orders[1] || sides.some(([first, second]) => purpose(first) === purpose(second))
      ? `${sooner} reads it ${purpose(uses[0][0])} at an earlier turn than ${later} does`
      : `${a} reads it ${orders[0]}, and ${b} ${orders[1]}`;
  const why = say.isPossible ? "" : ", and this shows on a path that no input takes";
  return {
    reason: `a changed order on ${names}: ${how}. Even two reads of one register keep their order${why}`,
    reordered: sides[1][0].read,
    places: sides.flatMap((both) =>
      both.map((use, index) =>
        say.place(use.read, () => `${index ? "then" : "first"} ${say.deed(use.read)} ${purpose(use)}`),
      ),
    ),
  };
}

function reusedRegister(
  { act, earlier, fresh }: Mismatch & { kind: "reused-register" },
  say: Narrator,
): Account {
  const name = say.register(act);
  const again = `${say.program(act.path)} writes ${name} again where ${say.program(fresh.path)} takes a new register, ${say.register(fresh)}`;
  return {
    reason: `a register reused: ${unlessPossible(say)}${again}. Registers may be renumbered, but not merged`,
    places: [
      say.place(act, () => `reuses ${name}`),
      say.place(earlier, () => `wrote ${name} before`),
      say.place(fresh, () => `writes a new register, ${say.register(fresh)}`),
    ],
  };
}

function differentOperands({ reads, writes }: DifferentOperands, say: Narrator): Account {
  const isAlike = areAlike(reads, say);
  // The writes say nothing new when the operands are two bits of one array.
  const [one, other] = reads.map((read) => say.register(read).replace(/(?:\[\d+\])+`$|^bit \d+/, ""));
  const shown = isAlike || one !== other ? writes : [];
  return {
    reason: `another operand: ${unlessPossible(say)}${contrast(reads, " where ", say)}${isAlike ? ", and the two do not correspond" : ""}`,
    places: [
      ...deedPlaces(reads, say),
      ...shown.map((write) => say.place(write, (act) => `${say.register(act)} was last written here`)),
    ],
  };
}

function differentValue({ writes, operands, source }: DifferentValue, say: Narrator): Account {
  const shared = operands.filter((reads) => areAlike(reads, say) && replyAt(reads[0]) === replyAt(reads[1]));
  const setting = say.setting(shared.map(([read]): Act => read));
  const later = contrast(writes, " and ", say);
  // Under another name, opposite bits are more likely an inversion that the user meant.
  if (source && areAlike(source, say) && say.isNamed(source[0])) {
    return {
      reason: `another value: ${setting}, ${contrast(source, " and ", say)}, and later ${later}`,
      places: [...deedPlaces(source, say), ...deedPlaces(writes, say)],
    };
  }
  const isInverted = methodOf(actionAt(writes[0])) === methodOf(actionAt(writes[1]));
  return {
    reason: `another value: ${setting}, ${later}${isInverted ? ", though elsewhere the one is the opposite of the other" : ""}`,
    places: [...deedPlaces(writes, say), ...(source ? deedPlaces(source, say) : [])],
  };
}
