// An order on threads. A procedure that takes its two threads in this order does the same work for
// either order of its arguments, so not even "undecided" depends on it.

import { methodOf, symbolOf } from "../alphabet.js";
import { FIRST_ACTION_NODE, type Thread } from "./thread.js";

/** Negative if `a` comes first. It is 0 only for threads that are equal node for node. */
export function compareThreads(a: Thread, b: Thread): number {
  const bySize = a.actions.length - b.actions.length || a.root - b.root;
  if (bySize !== 0) return bySize;
  for (let node = FIRST_ACTION_NODE; node < a.actions.length; node++) {
    const x = symbolOf(a.actions[node]);
    const y = symbolOf(b.actions[node]);
    const order =
      a.onTrue[node] - b.onTrue[node] ||
      a.onFalse[node] - b.onFalse[node] ||
      methodOf(a.actions[node]) - methodOf(b.actions[node]) ||
      a.alphabet.kinds[x] - b.alphabet.kinds[y];
    if (order !== 0) return order;
    const exact =
      a.alphabet.numbers[x] <= Number.MAX_SAFE_INTEGER && b.alphabet.numbers[y] <= Number.MAX_SAFE_INTEGER;
    const own = exact ? a.alphabet.numbers[x] : a.alphabet.focusText(x);
    const other = exact ? b.alphabet.numbers[y] : b.alphabet.focusText(y);
    if (own !== other) return own < other ? -1 : 1;
  }
  return 0;
}
