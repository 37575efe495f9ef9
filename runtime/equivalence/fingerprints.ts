// Hashes for the two ends of the scale of relations. Unequal ones prove "different", and equal ones nothing.

import type { Budget } from "../../lang/limits/budget.js";
import { GET, IN, methodOf, OUT, symbolOf } from "../alphabet.js";
import { mix } from "../arrays.js";
import { FIRST_ACTION_NODE, TERMINATION, type Thread } from "../threads/thread.js";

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
  const { alphabet, actions, onTrue, onFalse, root } = thread;
  const { kinds, numbers, size } = alphabet;
  let sum = 0;
  for (let salt = 1; salt <= PASSES; salt++) {
    budget.tick(root);
    const contents = new Int32Array(size).map((_, symbol) =>
      kinds[symbol] === IN ? mix(salt, numbers[symbol] | 0) : 0,
    );
    const reach = new Int32Array(root + FIRST_ACTION_NODE);
    reach[root] = -1;
    for (let node = root; node >= FIRST_ACTION_NODE; node--) {
      const [symbol, method] = [symbolOf(actions[node]), methodOf(actions[node])];
      if (method !== GET) contents[symbol] ^= (contents[symbol] ^ -method) & reach[node];
      reach[onTrue[node]] |= reach[node] & contents[symbol];
      reach[onFalse[node]] |= reach[node] & ~contents[symbol];
    }
    for (let symbol = 0; symbol < size; symbol++) {
      const ones = kinds[symbol] === OUT ? contents[symbol] & reach[TERMINATION] : 0;
      if (ones !== 0) sum = (sum + mix(mix(salt, numbers[symbol] | 0), ones)) | 0;
    }
  }
  return sum;
}
