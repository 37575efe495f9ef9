// |X| / S for the built-in services, without building |X| or keeping the states between visible actions.
//
// A depth-first search over pairs of a position and the stacks' states builds the thread from its leaves up.
// What that cannot do, such as an infinite thread, goes to the general `use`.

import type { Budget } from "../../../lang/limits/budget.js";
import { LimitError, type LimitName } from "../../../lang/limits/limits.js";
import type { Span } from "../../../lang/diagnostics/source.js";
import { actionOf, FOREIGN, OTHER } from "../../alphabet.js";
import { IntList } from "../../arrays.js";
import type { ServiceDeclaration } from "../../pga/header.js";
import { HALT, type Sequence } from "../../pga/sequence.js";
import { extract } from "../../threads/extract.js";
import { INACTION, TERMINATION, ThreadBuilder, type Thread } from "../../threads/thread.js";
import { use } from "../use.js";
import { familyOf, stacksOf } from "./family.js";
import { Machine } from "./machine.js";

/** The search saves every stack at each action, which suits only a few. */
const MOST_STACKS = 8;
/** The node of a state whose successors are still being searched. */
const OPEN = -1;

/** `spanOf` gives a limit's error its place, from an element of `Sequence.origins`. */
export function useBuiltin(
  sequence: Sequence,
  declarations: readonly ServiceDeclaration[],
  budget: Budget,
  spanOf?: (origin: number) => Span | undefined,
): Thread {
  const stacks = stacksOf(declarations);
  const refuse = (limit: LimitName, position: number): never => {
    throw new LimitError(limit, budget.limits, { span: spanOf?.(sequence.origins[Math.max(position, 0)]) });
  };
  if (isOrdinary(sequence, declarations)) {
    if (stacks.size === 0) return extract(sequence, budget, spanOf);
    budget.begin("using the services");
    const thread = finiteThread(sequence, new Machine(sequence, stacks, budget, refuse));
    if (thread !== undefined) return thread;
  }
  return use(extract(sequence, budget, spanOf), familyOf(declarations), budget);
}

/** Whether no service stands in for a register, and no action looks like one left by tracking use. */
function isOrdinary({ alphabet }: Sequence, declarations: readonly ServiceDeclaration[]): boolean {
  if (declarations.length > MOST_STACKS || declarations.some(({ focus }) => /^(in|aux|out):/.test(focus)))
    return false;
  for (let symbol = 0; symbol < alphabet.size; symbol++) {
    if (alphabet.kinds[symbol] === FOREIGN && alphabet.actionText(actionOf(symbol, OTHER)).includes("@"))
      return false;
  }
  return true;
}

/** Undefined if the thread is infinite. */
function finiteThread(
  { alphabet, opcodes, operands, origins }: Sequence,
  machine: Machine,
): Thread | undefined {
  const builder = new ThreadBuilder(alphabet);
  const nodes = new IntList();
  /** Triples of an open state, its position, and its node on true, which is OPEN while that is being searched. */
  const path = new IntList();
  let position = machine.run(machine.start);
  for (;;) {
    let node = position < 0 ? INACTION : TERMINATION;
    if (position >= 0 && opcodes[position] !== HALT) {
      const state = machine.save(position);
      if (state === nodes.length) {
        nodes.push(OPEN);
        path.push(state);
        path.push(position);
        path.push(OPEN);
        position = machine.run(machine.successor(position, true));
        continue;
      }
      if ((node = nodes.items[state]) === OPEN) return undefined;
    }
    // Hands `node` up the path, as far as a state whose false branch is still to be searched.
    for (; path.length > 0; path.length -= 3) {
      const state = path.items[path.length - 3];
      position = path.items[path.length - 2];
      if (path.items[path.length - 1] === OPEN) {
        path.items[path.length - 1] = node;
        if (machine.successor(position, true) !== machine.successor(position, false)) break;
      }
      node = nodes.items[state] = builder.node(
        operands[position],
        path.items[path.length - 1],
        node,
        origins[position],
      );
    }
    if (path.length === 0) return builder.finish(node);
    machine.load(path.items[path.length - 3]);
    position = machine.run(machine.successor(position, false));
  }
}
