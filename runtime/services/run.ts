// Runs a register program on one input. It is use and apply with Boolean registers, on a byte array.

import type { Budget } from "../../lang/limits/budget.js";
import { inputError } from "../../lang/diagnostics/diagnostic.js";
import { LimitError } from "../../lang/limits/limits.js";
import { AUX, GET, IN, methodOf, OUT, symbolOf, type Alphabet } from "../alphabet.js";
import { landingPositions } from "../pga/jumps.js";
import {
  HALT,
  isFiniteSequence,
  JUMP,
  NEGATIVE_TEST,
  POSITIVE_TEST,
  positionAfter,
  type Sequence,
} from "../pga/sequence.js";
import { FIRST_ACTION_NODE, TERMINATION, type Thread } from "../threads/thread.js";

export interface RunOptions {
  /** 0 or 1 for each input register, `in:1` first. */
  readonly inputs: ArrayLike<number>;
  /** How many output registers there are. */
  readonly outputCount: number;
  /** The initial content, 0 or 1, of the auxiliary register with this symbol. The default is 0. */
  readonly aux?: (symbol: number) => number;
  /** Told each action in turn: the tracking use. */
  readonly onStep?: (action: number, reply: boolean, origin: number) => void;
}

export interface Run {
  readonly outcome: "terminated" | "inaction";
  /** What the output registers hold at the end, `out:1` first. */
  readonly outputs: Uint8Array;
  readonly steps: number;
  /** The first read of an auxiliary register that had not been written. */
  readonly unwrittenRead?: { readonly action: number; readonly origin: number };
}

/** The thread must pass `whyNotRegisterThread`. An origin is that of some instruction which behaves as the node. */
export function runThread(thread: Thread, options: RunOptions, budget: Budget): Run {
  const { actions, onTrue, onFalse, origins } = thread;
  const registers = new Registers(thread.alphabet, options, actions.length, budget);
  let node = thread.root;
  while (node >= FIRST_ACTION_NODE)
    node = registers.perform(actions[node], origins[node]) ? onTrue[node] : onFalse[node];
  return registers.result(node === TERMINATION);
}

/** Like `runThread` on the sequence's thread, but each origin is that of the very instruction executed. */
export function runSequence(sequence: Sequence, options: RunOptions, budget: Budget): Run {
  const { opcodes, operands, origins } = sequence;
  const registers = new Registers(sequence.alphabet, options, opcodes.length, budget);
  const landings = isFiniteSequence(sequence) ? undefined : landingPositions(sequence, budget);
  let position = 0;
  while (position >= 0 && opcodes[position] !== HALT) {
    const opcode = opcodes[position];
    if (opcode !== JUMP) {
      const reply = registers.perform(operands[position], origins[position]);
      position = positionAfter(
        sequence,
        position,
        opcode === (reply ? NEGATIVE_TEST : POSITIVE_TEST) ? 2 : 1,
      );
    } else if (landings) {
      position = landings[position];
    } else {
      position = operands[position] === 0 ? -1 : positionAfter(sequence, position, operands[position]);
    }
  }
  return registers.result(position >= 0);
}

class Registers {
  private readonly alphabet: Alphabet;
  private readonly options: RunOptions;
  private readonly mostSteps: number;
  private readonly budget: Budget;
  /** By symbol, 0 until an auxiliary register is first used, and then its content plus one. */
  private readonly contents: Uint8Array;
  private readonly outputs: Uint8Array;
  private steps = 0;
  private unwrittenRead: Run["unwrittenRead"];

  constructor(alphabet: Alphabet, options: RunOptions, mostSteps: number, budget: Budget) {
    if (options.outputCount > budget.limits.registers) throw new LimitError("registers", budget.limits);
    this.alphabet = alphabet;
    this.options = options;
    this.mostSteps = mostSteps;
    this.budget = budget;
    this.contents = new Uint8Array(alphabet.size);
    this.outputs = new Uint8Array(options.outputCount);
  }

  perform(action: number, origin: number): boolean {
    this.budget.tick();
    if (++this.steps > this.mostSteps) throw inputError("an infinite thread cannot be run");
    const reply = this.process(action, origin) === 1;
    this.options.onStep?.(action, reply, origin);
    return reply;
  }

  result(hasTerminated: boolean): Run {
    const { outputs, steps, unwrittenRead } = this;
    return {
      outcome: hasTerminated ? "terminated" : "inaction",
      outputs,
      steps,
      ...(unwrittenRead && { unwrittenRead }),
    };
  }

  /** The methods SET_0 and SET_1 are their own replies. */
  private process(action: number, origin: number): number {
    const { alphabet, contents, options } = this;
    const symbol = symbolOf(action);
    const method = methodOf(action);
    const kind = alphabet.kinds[symbol];
    if (kind === AUX) {
      if (method !== GET) {
        contents[symbol] = method + 1;
      } else if (contents[symbol] === 0) {
        this.unwrittenRead ??= { action, origin };
        contents[symbol] = (options.aux?.(symbol) ?? 0) + 1;
      }
      return contents[symbol] - 1;
    }
    const index = alphabet.numbers[symbol] - 1;
    if (kind === IN && method === GET && index < options.inputs.length) return options.inputs[index];
    if (kind === OUT && method !== GET && index < this.outputs.length) return (this.outputs[index] = method);
    throw inputError(`no register of this run can process \`${alphabet.actionText(action)}\``);
  }
}
