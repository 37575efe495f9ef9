// A finite instruction sequence whose behaviour is a given finite thread.

import type { Budget } from "../../lang/limits/budget.js";
import { LimitError } from "../../lang/limits/limits.js";
import type { NodeId } from "../ids.js";
import { HALT, JUMP, PLAIN, POSITIVE_TEST, SequenceBuilder, type Sequence } from "../pga/sequence.js";
import { FIRST_ACTION_NODE, INACTION, TERMINATION, type Thread } from "./thread.js";

/** Nodes stand from the root down, so every jump goes forward. Each takes at most three instructions. */
export function sequenceOfThread(thread: Thread, budget: Budget): Sequence {
  const { alphabet, root, actions, onTrue, onFalse, origins } = thread;
  const builder = new SequenceBuilder(alphabet);
  const starts = new Int32Array(root + FIRST_ACTION_NODE);
  // A jump holds the node that it leads to until all positions are known.
  const goTo = (node: NodeId, origin: number): number =>
    node === TERMINATION ? builder.add(HALT, 0, origin) : builder.add(JUMP, node, origin);
  if (root < FIRST_ACTION_NODE) goTo(root, 0);
  for (let node = root; node >= FIRST_ACTION_NODE; node--) {
    budget.tick();
    const branches = onTrue[node] !== onFalse[node];
    starts[node] = builder.add(branches ? POSITIVE_TEST : PLAIN, actions[node], origins[node]);
    if (branches) goTo(onTrue[node], origins[node]);
    if (onFalse[node] !== node - 1 || node === FIRST_ACTION_NODE) goTo(onFalse[node], origins[node]);
    if (builder.length > budget.limits.instructions) throw new LimitError("instructions", budget.limits);
  }
  const { opcodes, operands } = builder;
  for (let position = 0; position < builder.length; position++) {
    if (opcodes[position] === JUMP && operands[position] !== INACTION)
      operands[position] = starts[operands[position]] - position;
  }
  return builder.finish();
}
