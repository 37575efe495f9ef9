// Whether a thread or a sequence is one of the paper's register programs, and which registers it has.

import { adoptAll, Alphabet, AUX, FOREIGN, IN, OUT, symbolOf } from "../alphabet.js";
import { IntList } from "../arrays.js";
import type { ActionId, Column, NodeId, SymbolId } from "../ids.js";
import { whyForeign } from "../pga/advice.js";
import { JUMP, symbolsOf, type Sequence } from "../pga/sequence.js";
import { assert } from "../assert.js";
import { FIRST_ACTION_NODE, type Thread } from "./thread.js";

export interface Objection {
  readonly message: string;
  /** The origin of the offending instruction. */
  readonly origin: number;
}

/** The first action that is not a register instruction, in a thread that may be infinite. */
export function whyNotRegisterActions({ alphabet, actions, origins }: Thread): Objection | undefined {
  for (let node = actions.length - 1; node >= FIRST_ACTION_NODE; node--) {
    if (!alphabet.isRegisterAction(actions[node])) return objection(alphabet, actions[node], origins[node]);
  }
  return undefined;
}

/** Why this is not a finite thread over the register instructions, if it is not. */
export function whyNotRegisterThread(thread: Thread): Objection | undefined {
  const { alphabet, actions, origins } = thread;
  const foreign = whyNotRegisterActions(thread);
  if (foreign !== undefined || thread.finite) return foreign;
  const node = nodeOnCycle(thread);
  const message = `the thread is infinite: \`${alphabet.actionText(actions[node])}\` can be performed again and again`;
  return { message, origin: origins[node] };
}

/** The first instruction, reachable or not, that is not a register instruction, a jump or `!`. */
export function whyNotRegisterSequence({
  alphabet,
  opcodes,
  operands,
  origins,
}: Sequence): Objection | undefined {
  const position = opcodes.findIndex(
    (opcode, at) => opcode < JUMP && !alphabet.isRegisterAction(operands[at]),
  );
  return position < 0 ? undefined : objection(alphabet, operands[position], origins[position]);
}

function objection(alphabet: Alphabet, action: ActionId, origin: number): Objection {
  const kind = alphabet.kinds[symbolOf(action)];
  const reason =
    kind === FOREIGN
      ? whyForeign(alphabet.actionText(action))
      : kind === IN
        ? "writes an input register, which may only be read"
        : "reads an output register, which may only be written";
  return { message: `\`${alphabet.actionText(action)}\` ${reason}`, origin };
}

function nodeOnCycle({ root, onTrue, onFalse }: Thread): NodeId {
  const [ON_PATH, DONE] = [1, 2];
  const marks = new Uint8Array(onTrue.length).fill(DONE, 0, FIRST_ACTION_NODE);
  const path = new IntList();
  for (path.push(root); ;) {
    const node = path.items[path.length - 1];
    marks[node] = ON_PATH;
    const pending = marks[onTrue[node]] === DONE ? onFalse[node] : onTrue[node];
    if (marks[pending] === ON_PATH) return pending;
    if (marks[pending] === DONE) marks[path.pop()] = DONE;
    else path.push(pending);
  }
}

export interface RegisterCounts {
  /** The highest i of any `in:i`, or 0. */
  readonly inputs: number;
  /** The highest i of any `out:i`, or 0. */
  readonly outputs: number;
  /** How many distinct auxiliary registers occur. */
  readonly aux: number;
}

export function registerCounts(program: Thread | Sequence): RegisterCounts {
  const { kinds, numbers, size } = program.alphabet;
  const counts = { inputs: 0, outputs: 0, aux: 0 };
  const occurs = occurringSymbols(program);
  for (let symbol = 0; symbol < size; symbol++) {
    if (occurs[symbol] === 0) continue;
    if (kinds[symbol] === IN) counts.inputs = Math.max(counts.inputs, numbers[symbol]);
    else if (kinds[symbol] === OUT) counts.outputs = Math.max(counts.outputs, numbers[symbol]);
    else if (kinds[symbol] === AUX) counts.aux++;
  }
  return counts;
}

/** 1 for each symbol that some action has. An alphabet may hold others, from dead or dropped instructions. */
export function occurringSymbols(program: Thread | Sequence): Uint8Array {
  if (!("root" in program)) return symbolsOf(program);
  const occurs = new Uint8Array(program.alphabet.size);
  const used = usedRegisters(program);
  for (let place = 0; place < used.length; place++) occurs[used[place]] = 1;
  return occurs;
}

const usedByThread = new WeakMap<Thread, Column<SymbolId>>();

/** The symbols that a thread acts on. For a finite one they are in order of first use. No caller may change the list. */
export function usedRegisters(thread: Thread): Column<SymbolId> {
  let used = usedByThread.get(thread);
  if (used === undefined) usedByThread.set(thread, (used = findUsedRegisters(thread)));
  return used;
}

function findUsedRegisters({ alphabet, actions }: Thread): Column<SymbolId> {
  const seen = new Uint8Array(alphabet.size);
  const registers = new IntList(alphabet.size + 1);
  for (let node = actions.length - 1; node >= FIRST_ACTION_NODE; node--) {
    const symbol = symbolOf(actions[node]);
    if (seen[symbol] === 0) registers.push(symbol);
    seen[symbol] = 1;
  }
  return registers.view();
}

/** An alphabet that may be added to, in which each symbol of the thread keeps its number. */
export function copyOfAlphabet({ alphabet, actions }: Thread): Alphabet {
  const copy = new Alphabet();
  const symbols = adoptAll(copy, alphabet);
  ASSERT: assert(
    actions.subarray(FIRST_ACTION_NODE).every((action) => symbols[symbolOf(action)] === symbolOf(action)),
    "no duplicate stands before a symbol of the thread",
  );
  return copy;
}
