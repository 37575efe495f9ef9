// A repeating instruction sequence whose behaviour is a given infinite thread.

import type { Budget } from "../../lang/limits/budget.js";
import { LimitError } from "../../lang/limits/limits.js";
import { HALT, JUMP, POSITIVE_TEST, SequenceBuilder, type Sequence } from "../pga/sequence.js";
import { FIRST_ACTION_NODE, INACTION, TERMINATION, type Thread } from "../threads/thread.js";

/** A jump to the root, and then a period with a test and two jumps for each node. */
export function sequenceOfLoops(thread: Thread, budget: Budget): Sequence {
  const { alphabet, root, actions, onTrue, onFalse, origins } = thread;
  const period = 3 * (actions.length - FIRST_ACTION_NODE);
  if (period >= budget.limits.instructions) throw new LimitError("instructions", budget.limits);
  const builder = new SequenceBuilder(alphabet, period + 1);
  const goTo = (node: number, origin: number): void => {
    const distance = (1 + 3 * (node - FIRST_ACTION_NODE) - builder.length + period) % period;
    builder.add(
      node === TERMINATION ? HALT : JUMP,
      node === INACTION || node === TERMINATION ? 0 : distance,
      origin,
    );
  };
  goTo(root, origins[root]);
  for (let node = FIRST_ACTION_NODE; node < actions.length; node++) {
    budget.tick();
    builder.add(POSITIVE_TEST, actions[node], origins[node]);
    goTo(onTrue[node], origins[node]);
    goTo(onFalse[node], origins[node]);
  }
  return builder.finish(1);
}
