// The Tseitin encoding of a gate.

import type { Circuit } from "./circuit.js";

/** Clauses of literals that hold exactly when `gate` has the value that its operands give it. */
export function clausesOf(circuit: Circuit, gate: number): number[][] {
  const [own, left, right] = [2 * gate, circuit.left(gate), circuit.right(gate)];
  if (!circuit.isXor(gate))
    return [
      [own ^ 1, left],
      [own ^ 1, right],
      [own, left ^ 1, right ^ 1],
    ];
  return [
    [own ^ 1, left, right],
    [own ^ 1, left ^ 1, right ^ 1],
    [own, left ^ 1, right],
    [own, left, right ^ 1],
  ];
}
