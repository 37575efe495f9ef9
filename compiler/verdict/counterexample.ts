// An input and how two programs end on it, each in its own names.

import type { Dependence, Outcome } from "../../runtime/function/witness.js";
import { lengthsText, type Port } from "../../runtime/pga/header.js";
import type { Subject } from "../program/subject.js";
import { auxName } from "../wording/evidence.js";
import { listsOfBits, valuesOfBits } from "../wording/values.js";
import type { Pair } from "./pair.js";
import type { AuxiliaryStart, Counterexample, Ending, Side } from "./result.js";

/** `found` has the input bits and the outcome of each side. A program without names borrows those of the other. */
export function counterexampleOf(
  { a, b }: Pair,
  found: { readonly bits: string } & Readonly<Record<Side, Outcome>>,
  noFunction?: Dependence & { readonly side: Side },
): Counterexample {
  const { bits } = found;
  const ports = { a: a.header.ports ?? b.header.ports, b: b.header.ports ?? a.header.ports };
  const inputs = { a: ports.a?.inputs ?? [], b: ports.b?.inputs ?? [] };
  const declared = (side: Side): string => inputs[side].map((port) => port.name + lengthsText(port)).join();
  const namesDiffer = declared("a") !== declared("b");
  const endingIn = (side: Side): Ending => {
    const ending = endingOf(ports[side]?.outputs ?? [], found[side]);
    if (!namesDiffer) return ending;
    const lists = { ...listsOfBits(inputs[side], bits).lists, ...ending.lists };
    return {
      ...ending,
      inputs: valuesOfBits(inputs[side], bits),
      ...(Object.keys(lists).length > 0 && { lists }),
    };
  };
  const start = (
    { side, auxOnes, fromZeros, fromOnes }: NonNullable<typeof noFunction>,
    bit: 0 | 1,
  ): AuxiliaryStart => ({
    contents: Object.fromEntries(distinctNames({ a, b }[side], auxOnes).map((name) => [name, bit])),
    ...endingOf(ports[side]?.outputs ?? [], bit === 0 ? fromZeros : fromOnes),
  });
  return {
    bits,
    inputs: valuesOfBits(inputs.a, bits),
    ...listsOfBits(inputs.a, bits),
    a: endingIn("a"),
    b: endingIn("b"),
    ...(noFunction && {
      computesNoFunction: noFunction.side,
      auxiliary: [start(noFunction, 0), start(noFunction, 1)] as const,
    }),
  };
}

function endingOf(outputs: readonly Port[], ending: Outcome): Ending {
  if (ending.outcome !== "terminated") return { outcome: "inaction", bits: null, outputs: {} };
  return { ...ending, outputs: valuesOfBits(outputs, ending.bits), ...listsOfBits(outputs, ending.bits) };
}

/** Each round and call has its own instance of a `var`, so a name that comes twice gets its focus too. */
function distinctNames(subject: Subject, foci: readonly string[]): string[] {
  const names = foci.map((focus) => auxName(subject, focus));
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return names.map((name, index) => (counts.get(name) === 1 ? name : `${name}(${foci[index]})`));
}
