// Thread extraction, |X| in the paper.

import type { Budget } from "../../lang/limits/budget.js";
import { LimitError } from "../../lang/limits/limits.js";
import type { Span } from "../../lang/diagnostics/source.js";
import { IntList } from "../arrays.js";
import { landingPositions } from "../pga/jumps.js";
import {
  HALT,
  isFiniteSequence,
  JUMP,
  NEGATIVE_TEST,
  PLAIN,
  POSITIVE_TEST,
  positionAfter,
  type Sequence,
} from "../pga/sequence.js";
import { GraphBuilder } from "./minimise.js";
import { FIRST_ACTION_NODE, INACTION, TERMINATION, ThreadBuilder, type Thread } from "./thread.js";

/** The passes go in stretches: the engine compiles a function that it calls often better than one long loop. */
const STRETCH = 2048;

/** Refuses a thread that has grown to `size` nodes, if that is too many, at an instruction's origin. */
type SizeCheck = (size: number, origin: number) => void;

/** `spanOf` gives a limit's error its place, from an element of `Sequence.origins`. */
export function extract(
  sequence: Sequence,
  budget: Budget,
  spanOf?: (origin: number) => Span | undefined,
): Thread {
  budget.begin("extracting the thread");
  const checkSize: SizeCheck = (size, origin) => {
    if (size - FIRST_ACTION_NODE > budget.limits.states)
      throw new LimitError("states", budget.limits, { span: spanOf?.(origin) });
  };
  return (isFiniteSequence(sequence) ? extractFinite : extractRepeating)(sequence, budget, checkSize);
}

/** Jumps only go forward, so one backward pass finds each instruction's successors already shared. */
function extractFinite(sequence: Sequence, budget: Budget, checkSize: SizeCheck): Thread {
  const { length } = sequence.opcodes;
  // The two extra elements are the inaction past the end.
  const nodes = new Int32Array(length + 2);
  nodes[0] = 1;
  let actions = 0;
  for (let from = 0; from < length; from += STRETCH)
    actions += markReachable(sequence, nodes, from, Math.min(from + STRETCH, length));
  nodes.fill(INACTION, length);
  const builder = new ThreadBuilder(sequence.alphabet, actions);
  for (let to = length; to > 0; to -= STRETCH) {
    budget.tick(Math.min(to, STRETCH));
    replaceMarksByNodes(sequence, nodes, Math.max(to - STRETCH, 0), to, builder);
    checkSize(builder.size, builder.origins[builder.size - 1]);
  }
  return builder.finishWhole(nodes[0]);
}

/** Marks what can be executed, so that no origin points at dead code. Gives the number of such actions. */
function markReachable({ opcodes, operands }: Sequence, marks: Int32Array, from: number, to: number): number {
  let actions = 0;
  for (let position = from; position < to; position++) {
    const opcode = opcodes[position];
    if (marks[position] === 0 || opcode === HALT) continue;
    if (opcode === JUMP) {
      if (operands[position] < opcodes.length - position) marks[position + operands[position]] = 1;
    } else {
      actions++;
      marks[position + 1] = 1;
      if (opcode !== PLAIN) marks[position + 2] = 1;
    }
  }
  return actions;
}

function replaceMarksByNodes(
  { opcodes, operands, origins }: Sequence,
  nodes: Int32Array,
  from: number,
  to: number,
  builder: ThreadBuilder,
): void {
  for (let position = to - 1; position >= from; position--) {
    if (nodes[position] === 0) continue;
    const opcode = opcodes[position];
    const operand = operands[position];
    if (opcode === JUMP) {
      const lands = operand > 0 && operand < opcodes.length - position;
      nodes[position] = lands ? nodes[position + operand] : INACTION;
    } else if (opcode === HALT) {
      nodes[position] = TERMINATION;
    } else {
      const onTrue = nodes[position + (opcode === NEGATIVE_TEST ? 2 : 1)];
      const onFalse = nodes[position + (opcode === POSITIVE_TEST ? 2 : 1)];
      nodes[position] = builder.node(operand, onTrue, onFalse, origins[position]);
    }
  }
}

function extractRepeating(sequence: Sequence, budget: Budget, checkSize: SizeCheck): Thread {
  const { opcodes, operands, origins } = sequence;
  const landings = landingPositions(sequence, budget);
  const graph = new GraphBuilder();
  const nodes = new Int32Array(opcodes.length);
  const positions = new IntList();

  function nodeAfter(from: number, distance: number): number {
    const position = landings[positionAfter(sequence, from, distance)];
    if (position < 0) return INACTION;
    if (opcodes[position] === HALT) return TERMINATION;
    if (nodes[position] === 0) {
      nodes[position] = graph.add(operands[position], origins[position]);
      positions.push(position);
      checkSize(graph.size, origins[position]);
    }
    return nodes[position];
  }

  const root = nodeAfter(0, 0);
  for (let index = 0; index < positions.length; index++) {
    budget.tick();
    const position = positions.items[index];
    const onTrue = nodeAfter(position, opcodes[position] === NEGATIVE_TEST ? 2 : 1);
    const onFalse = nodeAfter(position, opcodes[position] === POSITIVE_TEST ? 2 : 1);
    graph.link(index + FIRST_ACTION_NODE, onTrue, onFalse);
  }
  return graph.finish(sequence.alphabet, root, budget);
}
