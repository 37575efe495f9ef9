// Writes instructions that jump to labels. If any jump goes backward, the whole sequence is repeated,
// and that jump goes forward into the next copy.

import type { Budget } from "../../lang/limits/budget.js";
import { LimitError } from "../../lang/limits/limits.js";
import { Alphabet } from "../../runtime/alphabet.js";
import { IntList } from "../../runtime/arrays.js";
import {
  HALT,
  JUMP,
  NEGATIVE_TEST,
  PLAIN,
  POSITIVE_TEST,
  SequenceBuilder,
  type Sequence,
} from "../../runtime/pga/sequence.js";
import type { Step } from "../ir/ir.js";

export type Label = number;
/** The foci of S: frames of naturals, the return addresses of calls, and those of the shared dispatch code. */
export type Focus = "nat" | "stack" | "link";

/** A jump to this is `#0`. */
export const NOWHERE: Label = 0;

export class Assembler {
  readonly alphabet = new Alphabet();
  readonly usedFoci = new Set<Focus>();
  /** The step that the coming instructions belong to. Its id is their origin. */
  step: Step;
  private readonly budget: Budget;
  /** Until `finish`, the operand of a jump is its label. */
  private readonly builder = new SequenceBuilder(this.alphabet);
  private readonly positions = new IntList();
  /** What was written last, if the next label may shorten it. */
  private tail: "jump" | "test" | undefined;

  constructor(firstStep: Step, budget: Budget) {
    this.step = firstStep;
    this.budget = budget;
    this.newLabel();
  }

  newLabel(): Label {
    this.positions.push(-1);
    return this.positions.length - 1;
  }

  /** Puts the label here, and drops a jump that would only lead to it. */
  bind(label: Label): void {
    const { builder } = this;
    const last = builder.length - 1;
    if (this.tail === "test" && builder.operands[last - 1] === label) {
      builder.opcodes[last - 2] = NEGATIVE_TEST;
      builder.operands[last - 1] = builder.operands[last];
      builder.length--;
    } else if (this.tail !== undefined && builder.operands[last] === label) {
      builder.length--;
    }
    this.tail = undefined;
    this.positions.items[label] = builder.length;
  }

  request(focus: Focus, method: string): number {
    this.usedFoci.add(focus);
    return this.alphabet.action(`${focus}.${method}`);
  }

  plain(action: number): void {
    this.add(PLAIN, action);
  }

  test(action: number, onTrue: Label, onFalse: Label): void {
    this.add(onTrue === onFalse ? PLAIN : POSITIVE_TEST, action);
    this.jump(onTrue);
    if (onTrue === onFalse) return;
    this.jump(onFalse);
    this.tail = "test";
  }

  /** Jumps if the action has this reply, and otherwise goes on. */
  jumpOn(reply: boolean, action: number, label: Label): void {
    this.add(reply ? POSITIVE_TEST : NEGATIVE_TEST, action);
    this.add(JUMP, label);
  }

  jump(label: Label): void {
    this.add(JUMP, label);
    this.tail = "jump";
  }

  halt(): void {
    this.add(HALT, 0);
  }

  /** A binary search for the top of a stack among sorted keys. Each leaf must end in a jump. */
  search(
    focus: Focus,
    keys: ArrayLike<number>,
    leaf: (position: number) => void,
    from = 0,
    to = keys.length,
  ): void {
    if (to === from) return this.jump(NOWHERE);
    if (to === from + 1) return leaf(from);
    const middle = (from + to) >>> 1;
    const upperHalf = this.newLabel();
    this.jumpOn(false, this.request(focus, `toplt:${keys[middle]}`), upperHalf);
    this.search(focus, keys, leaf, from, middle);
    this.bind(upperHalf);
    this.search(focus, keys, leaf, middle, to);
  }

  finish(): Sequence {
    const { opcodes, operands, length } = this.builder;
    let repeats = false;
    for (let position = 0; position < length; position++) {
      if (opcodes[position] !== JUMP || operands[position] === NOWHERE) continue;
      const distance = this.positions.items[operands[position]] - position;
      repeats ||= distance <= 0;
      operands[position] = distance > 0 ? distance : distance + length;
    }
    return this.builder.finish(repeats ? 0 : length);
  }

  private add(opcode: number, operand: number): void {
    const { budget, step } = this;
    budget.tick();
    this.tail = undefined;
    if (this.builder.add(opcode, operand, step.id) < budget.limits.instructions) return;
    throw new LimitError("instructions", budget.limits, { span: step.span });
  }
}
