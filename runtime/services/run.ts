// Runs a register program on one input. It is use and apply with Boolean registers, on a byte array.
//
// The registers are finite, so a run either ends or comes back to an earlier state. Brent's cycle detection
// finds that: the state is saved after 1, 2, 4, … steps, and each later one is compared with the last saved.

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
import type { ActionId, SymbolId } from "../ids.js";
import { FIRST_ACTION_NODE, TERMINATION, type Thread } from "../threads/thread.js";

export interface RunOptions {
  /** 0 or 1 for each input register, `in:1` first. */
  readonly inputs: ArrayLike<number>;
  /** How many output registers there are. */
  readonly outputCount: number;
  /** The initial content, 0 or 1, of the auxiliary register with this symbol. The default is 0. */
  readonly aux?: (symbol: SymbolId) => number;
  /** Told each action in turn: the tracking use. */
  readonly onStep?: (action: ActionId, reply: boolean, origin: number) => void;
}

export interface Run {
  /** A run that never ends has no result, so it counts as inaction, and has `endless`. */
  readonly outcome: "terminated" | "inaction";
  /** The state after `steps` steps is the one `period` steps earlier. `origin` is that of the action to come. */
  readonly endless?: { readonly period: number; readonly origin: number };
  /** What the output registers hold at the end, `out:1` first. */
  readonly outputs: Uint8Array;
  readonly steps: number;
  /** The first read of an auxiliary register that had not been written. */
  readonly unwrittenRead?: { readonly action: ActionId; readonly origin: number };
}

/** The thread may be infinite, and must have register actions only. An origin is that of some instruction which behaves as the node. */
export function runThread(thread: Thread, options: RunOptions, budget: Budget): Run {
  const { actions, onTrue, onFalse, origins } = thread;
  const registers = new Registers(thread.alphabet, options, actions.length, budget);
  let node = thread.root;
  while (node >= FIRST_ACTION_NODE && (thread.finite || !registers.repeatsAt(node, origins[node])))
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
      if (landings && registers.repeatsAt(position, origins[position])) return registers.result(false);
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
  /** By symbol, 0 until an auxiliary or output register is first used, and then its content plus one. */
  private readonly contents: Uint8Array;
  private readonly outputs: Uint8Array;
  private steps = 0;
  private unwrittenRead: Run["unwrittenRead"];
  private endless: Run["endless"];
  private saved:
    { readonly place: number; readonly steps: number; readonly contents: Uint8Array } | undefined;
  /** How many registers differ from the saved state, so that comparing costs nothing. */
  private changed = 0;

  constructor(alphabet: Alphabet, options: RunOptions, size: number, budget: Budget) {
    if (options.outputCount > budget.limits.registers) throw new LimitError("registers", budget.limits);
    this.alphabet = alphabet;
    this.options = options;
    // A run that passes no instruction twice is never too long.
    this.mostSteps = Math.max(size, budget.limits.steps);
    this.budget = budget;
    this.contents = new Uint8Array(alphabet.size);
    this.outputs = new Uint8Array(options.outputCount);
  }

  perform(action: ActionId, origin: number): boolean {
    this.budget.tick();
    if (++this.steps > this.mostSteps) throw new LimitError("steps", this.budget.limits);
    const reply = this.process(action, origin) === 1;
    this.options.onStep?.(action, reply, origin);
    return reply;
  }

  /** Whether the run has been at this place with these contents. */
  repeatsAt(place: number, origin: number): boolean {
    const { saved, steps } = this;
    if (saved?.place === place && this.changed === 0) {
      this.endless = { period: steps - saved.steps, origin };
    } else if (saved === undefined || steps >= 2 * saved.steps) {
      this.saved = { place, steps, contents: this.contents.slice() };
      this.changed = 0;
    }
    return this.endless !== undefined;
  }

  result(hasTerminated: boolean): Run {
    const { outputs, steps, unwrittenRead, endless } = this;
    return {
      outcome: hasTerminated ? "terminated" : "inaction",
      outputs,
      steps,
      ...(unwrittenRead && { unwrittenRead }),
      ...(endless && { endless }),
    };
  }

  /** The methods SET_0 and SET_1 are their own replies. */
  private process(action: ActionId, origin: number): number {
    const { alphabet, contents, options } = this;
    const symbol = symbolOf(action);
    const method = methodOf(action);
    const kind = alphabet.kinds[symbol];
    if (kind === AUX) {
      if (method !== GET) {
        this.store(symbol, method);
      } else if (contents[symbol] === 0) {
        this.unwrittenRead ??= { action, origin };
        this.store(symbol, options.aux?.(symbol) ?? 0);
      }
      return contents[symbol] - 1;
    }
    const index = alphabet.numbers[symbol] - 1;
    if (kind === IN && method === GET && index < options.inputs.length) return options.inputs[index];
    if (kind === OUT && method !== GET && index < this.outputs.length) {
      this.store(symbol, method);
      return (this.outputs[index] = method);
    }
    throw inputError(`no register of this run can process \`${alphabet.actionText(action)}\``);
  }

  private store(symbol: SymbolId, bit: number): void {
    const { contents, saved } = this;
    if (saved)
      this.changed +=
        Number(contents[symbol] === saved.contents[symbol]) - Number(bit + 1 === saved.contents[symbol]);
    contents[symbol] = bit + 1;
  }
}
