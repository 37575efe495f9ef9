// A circuit as an instruction sequence, and its variants with known verdicts.

import {
  assign,
  branch,
  copy,
  disguised,
  interleaved,
  renamed,
  set,
  shuffled,
  textOf,
} from "../support/statements.js";
import { aigerOf } from "./circuits.js";

function statementOf(gate) {
  const { kind, reads, writes } = gate;
  if (kind === "AND") return { ...branch(reads[0], [copy(writes, reads[1])], [set(writes, 0)]), gate };
  return { ...assign(writes, reads, (x, y = Number(kind === "INV")) => x ^ y), gate };
}

/** Whether exchanging two neighbours changes only the order of two reads, in a way that no renumbering undoes. */
function shareOneOperand(one, other, kind) {
  const shared = one.reads.filter((focus) => other.reads.includes(focus));
  return (
    shared.length === 1 &&
    shared[0].startsWith(kind) &&
    one.reads.length === 2 &&
    !other.reads.includes(one.writes)
  );
}

/** By file name, the contents. */
export function pairFiles(circuit, random) {
  const { gates } = circuit;
  const original = gates.map(statementOf);
  const reordered = shuffled(original, random);
  const late = (test) =>
    gates.findIndex((gate, index) => index > 0.6 * gates.length && test(gate, gates[index - 1]));
  const change = late(({ kind }) => kind === "AND");
  const miss = (statements) => textOf(disguised(statements, random));
  const swapped = (name, kind) => {
    const at = late((gate, before) => shareOneOperand(before, gate, kind));
    return at > 0 && { [name]: miss(original.with(at, original[at - 1]).with(at - 1, original[at])) };
  };
  return {
    "original.pga": textOf(original),
    "reordered.pga": textOf(renamed(reordered, random)),
    "interleaved.pga": textOf(renamed(interleaved(reordered, random, 0.1), random)),
    ...swapped("reads-swapped.pga", "aux"),
    ...swapped("input-reads-swapped.pga", "in"),
    ...(change > 0 && {
      "gate-changed.pga": miss(original.with(change, statementOf({ ...gates[change], kind: "XOR" }))),
    }),
    "original.aig": aigerOf(circuit, gates),
    "reordered.aig": aigerOf(
      circuit,
      reordered.map(({ gate }) => gate),
    ),
  };
}
