// Explains "different": the first place where the two cannot be matched, as a reason and places in both.

import { OutOfTime, type Budget } from "../../lang/limits/budget.js";
import { GET } from "../../runtime/alphabet.js";
import { locateMismatch, type LocateOptions } from "../../runtime/equivalence/mismatch/locate.js";
import type { Mismatch, OperandMismatch } from "../../runtime/equivalence/mismatch/mismatch.js";
import { registerCounts } from "../../runtime/threads/registers.js";
import type { Thread } from "../../runtime/threads/thread.js";
import type { Pair } from "../verdict/pair.js";
import type { Answer, DifferencePlace } from "../verdict/result.js";
import { counted } from "../wording/names.js";
import { Narrator } from "./narrator.js";

interface Account {
  readonly reason: string;
  readonly places: readonly (readonly DifferencePlace[])[];
}

type Of<Kind extends Mismatch["kind"]> = Mismatch & { kind: Kind };

export function explainDifference(
  pair: Pair,
  threads: readonly [Thread, Thread],
  options: Pick<LocateOptions, "nearMiss" | "constantInputs">,
  budget: Budget,
): Pick<Answer, "reason" | "difference"> {
  const narrator = new Narrator(pair, threads);
  const names = { nameOf: narrator.nameHash, namesAreNumbers: !pair.a.compiled && !pair.b.compiled };
  let mismatch: Mismatch | undefined;
  try {
    mismatch = locateMismatch(...threads, { ...options, ...names }, budget);
  } catch (error) {
    // The verdict stands without its explanation.
    if (!(error instanceof OutOfTime)) throw error;
  }
  if (mismatch === undefined)
    return { reason: generalReason(pair, threads), difference: { kind: "no-matching", places: [] } };
  const { reason, places } = accountOf(mismatch, narrator);
  const ordered = places.flat().sort((one, other) => Number(one.side === "b") - Number(other.side === "b"));
  return { reason, difference: { kind: mismatch.kind, places: ordered } };
}

function generalReason({ labels }: Pair, threads: readonly Thread[]): string {
  const [a, b] = threads.map((thread) => registerCounts(thread).aux);
  return a === b
    ? "no renumbering and exchange of the auxiliary registers makes their actions match"
    : `${labels.a} uses ${counted(a, "auxiliary register")}, and ${labels.b} uses ${b}`;
}

function accountOf(mismatch: Mismatch, say: Narrator): Account {
  switch (mismatch.kind) {
    case "extra-action":
      return extraAction(mismatch, say);
    case "changed-order":
      return changedOrder(mismatch, say);
    case "reused-register":
      return reusedRegister(mismatch, say);
    case "early-halt":
      return earlyHalt(mismatch, say);
    case "different-operands":
      return differentOperands(mismatch, say);
    case "different-ending": {
      const { stops } = mismatch;
      const endings = stops.map((stop) => `${say.program(stop)} ${say.ending(stop)}`).join(" and ");
      return {
        reason: `another ending: after the same actions, ${endings}`,
        places: stops.map((stop) => say.stopPlace(stop)),
      };
    }
    default:
      return differentWrites(mismatch, say);
  }
}

function differentWrites({ kind, acts }: Of<"different-value" | "different-action">, say: Narrator): Account {
  const writes = say.inOrder(acts);
  // Either register may be stored inverted, so two equal bits would not show that the values differ.
  if (kind === "different-value" && say.method(writes[0]) === say.method(writes[1])) {
    const registers = writes.map((write) => `${say.register(write)} in ${say.program(write)}`).join(" and ");
    return {
      reason: `another value: from the same operands, ${registers} are computed differently`,
      places: writes.map((write) => say.place(write, `computes ${say.register(write)}`)),
    };
  }
  const deeds = writes.map((write) => `${say.program(write)} ${say.deed(write)}`).join(" and ");
  return {
    reason: `${kind === "different-value" ? "another value" : "another action"}: after the same replies, ${deeds}`,
    places: writes.map((write) => say.place(write, say.deed(write))),
  };
}

function extraAction({ act, overwrite, near }: Of<"extra-action">, say: Narrator): Account {
  const [doer, other] = [say.program(act), say.otherProgram(act)];
  return {
    reason: overwrite
      ? `an extra action, a dead store: ${doer} ${say.deed(act)} and overwrites it unread, and ${other} has no such write`
      : `an extra action: on some path ${doer} ${say.deed(act)}, and ${other} has no action to match it`,
    places: [
      say.place(act, `${say.deed(act)}, the extra action`),
      say.place(overwrite, `overwrites ${say.register(act)}`),
      say.place(near, `${near && say.deed(near)}, without that action`),
    ],
  };
}

function changedOrder({ first, second, targets }: Of<"changed-order">, say: Narrator): Account {
  const acts = say.inOrder(first);
  const names = [...new Set(acts.map((act) => say.register(act)))].join(" ↔ ");
  const deeds = acts.map((act) => {
    const target = targets?.find(({ side }) => side === act.side);
    return `first ${say.deed(act)}${target && target.node !== act.node ? ` for ${say.register(target)}` : ""}`;
  });
  const contrast = acts.map((act, index) => `${say.program(act)} ${deeds[index]}`).join(", and ");
  const areReads = acts.every((act) => say.method(act) === GET);
  return {
    reason: `a changed order on ${names}: ${contrast}${areReads ? ". Even two reads of one register keep their order" : ""}`,
    places: [
      ...acts.map((act, index) => say.place(act, deeds[index])),
      ...(second ?? []).map((act) => say.place(act, `then ${say.deed(act)}`)),
    ],
  };
}

function reusedRegister({ act, earlier, fresh }: Of<"reused-register">, say: Narrator): Account {
  const name = say.register(act);
  const contrast = `${say.program(act)} writes ${name} again where ${say.program(fresh)} takes a new register, ${say.register(fresh)}`;
  return {
    reason: `a register reused: ${contrast}. Registers may be renumbered, but not merged`,
    places: [
      say.place(act, `reuses ${name}`),
      say.place(earlier, `wrote ${name} before`),
      say.place(fresh, `writes the new register ${say.register(fresh)}`),
    ],
  };
}

function earlyHalt({ act, decision, reply, isImpossible, stop }: Of<"early-halt">, say: Narrator): Account {
  const [name, bit] = [say.register(decision), Number(reply)];
  const read = isImpossible
    ? `when ${name} is read as ${1 - bit} and then as ${bit}`
    : `when ${name} is ${bit}`;
  const when = say.method(decision) === GET ? read : `when the write to ${name} replies ${bit}`;
  const contrast = `${say.program(stop)} ${say.ending(stop)} without an action that ${say.program(act)} performs: it ${say.deed(act)}`;
  return {
    reason: `an early halt: ${when}, ${contrast}`,
    places: [
      say.place(act, `${say.deed(act)}, even ${when}`),
      say.stopPlace(stop, `${say.ending(stop)} ${when}`),
    ],
  };
}

function differentOperands(found: OperandMismatch, say: Narrator): Account {
  let mismatch = found;
  // Operands with one name differ only through what was stored in them, so that is where the programs part.
  const alike = ({ reads }: OperandMismatch): boolean => say.register(reads[0]) === say.register(reads[1]);
  while (mismatch.earlier && alike(mismatch)) mismatch = mismatch.earlier;
  const reads = say.inOrder(mismatch.reads);
  const contrast = reads.map((read) => `${say.program(read)} ${say.deed(read)}`).join(" where ");
  // The writes say nothing new when the operands are two bits of one array.
  const showsWrites = alike(mismatch) || say.variable(reads[0]) !== say.variable(reads[1]);
  const writes = showsWrites ? mismatch.writes : [];
  return {
    reason: `another operand: ${contrast}${alike(mismatch) ? ", and the two do not correspond" : ""}`,
    places: [
      ...reads.map((read) => say.place(read, say.deed(read))),
      ...writes.map((write) => say.place(write, `${write && say.register(write)} was last written here`)),
    ],
  };
}
