// A hash that equivalent threads share. Unequal hashes prove "different", and equal ones prove nothing.

import type { Budget } from "../../../lang/limits/budget.js";
import { mix } from "../../arrays.js";
import type { Thread } from "../../threads/thread.js";
import { checksum, initialColouring } from "./colouring.js";
import { Lanes } from "./lanes.js";
import { newStrategy, run } from "./runs.js";
import { Weigher } from "./weights.js";

const PASSES = 3;
const ROUNDS = 3;
const RUNS_IN_A_ROUND = 6;

/** Invariant under ≅sa, and so under ≡b, ≡x, ≡r and ≡t. */
export function structuralFingerprint(thread: Thread, budget: Budget): number {
  const colouring = initialColouring(thread);
  const weigher = new Weigher(thread);
  let hash = 0;
  for (let round = 0, salt = 0; round < ROUNDS; round++) {
    budget.tick(RUNS_IN_A_ROUND * thread.root);
    for (const symbol of colouring.registers) weigher.select(symbol);
    const sum = weigher.weigh(colouring);
    if (sum !== 0) weigher.addSlopes(sum, 1);
    weigher.recolour(colouring);
    hash = mix(hash, sum);
    for (let count = 0; count < RUNS_IN_A_ROUND; count++)
      hash = mix(hash, run(colouring, newStrategy(++salt)));
  }
  return mix(hash, checksum(colouring));
}

/** Invariant under ≅sc, and so under ≡ct. It comes from runs alone, in which each input keeps its reply. */
export function computationalFingerprint(thread: Thread, budget: Budget, passes = PASSES): number {
  const colouring = initialColouring(thread);
  const lanes = new Lanes(thread);
  // Taking off the initial colours hides the registers that only impossible branches use.
  const untouched = checksum(colouring);
  let hash = 0;
  for (let salt = 1; salt <= passes; salt++) {
    budget.tick(thread.root);
    hash = mix(hash, lanes.recolour(colouring, salt, "all but inputs"));
  }
  return mix(hash, (checksum(colouring) - untouched) | 0);
}
