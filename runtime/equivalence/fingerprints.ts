// Hashes for the two ends of the scale of relations. Unequal ones prove "different", and equal ones nothing.

import type { Budget } from "../../lang/limits/budget.js";
import { methodOf, OUT, symbolOf } from "../alphabet.js";
import { mix } from "../arrays.js";
import { FIRST_ACTION_NODE, type Thread } from "../threads/thread.js";
import { initialColours } from "./structural/colouring.js";
import { Lanes } from "./structural/lanes.js";

const PASSES = 4;

/** Invariant under ≡b, for any thread: no two nodes behave alike, so equal threads have the same actions. */
export function behaviourFingerprint({ alphabet, actions, onTrue, onFalse, root }: Thread): number {
  const label = (node: number): number => {
    if (node < FIRST_ACTION_NODE) return node;
    const symbol = symbolOf(actions[node]);
    return mix(4 * alphabet.kinds[symbol] + methodOf(actions[node]), alphabet.numbers[symbol] | 0);
  };
  let sum = label(root);
  for (let node = FIRST_ACTION_NODE; node < actions.length; node++)
    sum = (sum + mix(mix(label(node), label(onTrue[node])), label(onFalse[node]))) | 0;
  return sum;
}

/**
 * Equal for threads that compute one function: the outputs that end at 1 on fixed inputs, 32 inputs a pass.
 * Inaction counts as no output at 1, since a function without outputs cannot tell it from termination.
 */
export function functionFingerprint(thread: Thread, budget: Budget): number {
  const { kinds, numbers, size } = thread.alphabet;
  const [lanes, seeds] = [new Lanes(thread), initialColours(thread.alphabet)];
  let sum = 0;
  for (let salt = 1; salt <= PASSES; salt++) {
    budget.tick(thread.root);
    lanes.run({ salt, seeds, noisy: "none" }, thread);
    for (let symbol = 0; symbol < size; symbol++) {
      const ones = kinds[symbol] === OUT ? lanes.contentOf(symbol) & lanes.terminated : 0;
      if (ones !== 0) sum = (sum + mix(mix(salt, numbers[symbol] | 0), ones)) | 0;
    }
  }
  return sum;
}
