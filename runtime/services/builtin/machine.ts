// Runs a sequence against stacks, from one action that they do not serve to the next.

import type { Budget } from "../../../lang/limits/budget.js";
import type { LimitName } from "../../../lang/limits/limits.js";
import { actionOf, FOREIGN, OTHER, symbolOf } from "../../alphabet.js";
import { landingPositions } from "../../pga/jumps.js";
import { HALT, NEGATIVE_TEST, POSITIVE_TEST, positionAfter, type Sequence } from "../../pga/sequence.js";
import { PairTable } from "../../pair-table.js";
import { parseMethod } from "./methods.js";
import type { Stack } from "./stack.js";

/** In place of the number of a stack. */
const UNSERVED = -1;
const CANNOT_PROCESS = -2;

/** A run this long is watched for a cycle, by Brent's method. Ordinary runs end sooner and pay nothing. */
const FIRST_CHECKPOINT = 1024;
/** A round of a loop in φ takes this many service actions for each step that its expansion was charged. */
const ACTIONS_PER_STEP = 2;
/** Each visible action earns this much work for finding the next, so that only long silences meet the limit. */
const WORK_PER_RUN = 200;
/** A state of the machine also becomes a node, so it counts for more than a state of one stack. */
const STATE_WEIGHT = 3;

export class Machine {
  private readonly sequence: Sequence;
  private readonly stacks: readonly Stack[];
  private readonly budget: Budget;
  private readonly refuse: (limit: LimitName, position: number) => never;
  private readonly landings: Int32Array;
  /** By symbol, four numbers: the stack that serves it, and the three of its method. */
  private readonly requests: Float64Array;
  /** A state is a position, paired with one stack's state after another. Only the last pairs are many. */
  private readonly partialStates = new PairTable();
  private readonly states = new PairTable();
  private workLeft: number;

  constructor(
    sequence: Sequence,
    stacks: ReadonlyMap<string, Stack>,
    budget: Budget,
    refuse: Machine["refuse"],
  ) {
    this.sequence = sequence;
    this.stacks = [...stacks.values()];
    this.budget = budget;
    this.refuse = refuse;
    this.landings = landingPositions(sequence, budget);
    this.requests = requestsOf(sequence, [...stacks.keys()], budget);
    this.workLeft = ACTIONS_PER_STEP * budget.limits.steps;
  }

  get start(): number {
    return this.landings[0];
  }

  /** The next instruction that is no jump, after the action at `position` had this reply. Negative is inaction. */
  successor(position: number, reply: boolean): number {
    const { sequence, landings } = this;
    const distance = sequence.opcodes[position] === (reply ? NEGATIVE_TEST : POSITIVE_TEST) ? 2 : 1;
    if (position + distance < landings.length) return landings[position + distance];
    const next = positionAfter(sequence, position, distance);
    return next < 0 ? next : landings[next];
  }

  /** The position of the next unserved action or `!`. It is negative for inaction, an endless run included. */
  run(position: number): number {
    const { stacks, requests } = this;
    const { opcodes, operands } = this.sequence;
    let checkpoint = FIRST_CHECKPOINT;
    let markedPosition = -1;
    let markedStates: number[] = [];
    let actions = 0;
    while (position >= 0 && opcodes[position] !== HALT) {
      const request = 4 * symbolOf(operands[position]);
      const stack = requests[request] | 0;
      if (stack === UNSERVED) break;
      if (stack === CANNOT_PROCESS) return -1;
      if (position === markedPosition && this.isIn(markedStates)) return -1;
      if (++actions % FIRST_CHECKPOINT === 0) {
        this.account(FIRST_CHECKPOINT, position);
        if (actions === checkpoint) {
          checkpoint *= 2;
          markedPosition = position;
          markedStates = stacks.map((each) => each.save());
        }
      }
      const reply = stacks[stack].perform(
        requests[request + 1] | 0,
        requests[request + 2],
        requests[request + 3],
      );
      position = this.successor(position, reply);
    }
    this.workLeft += WORK_PER_RUN;
    this.account(actions % FIRST_CHECKPOINT, position);
    return position;
  }

  /** A number for this position with the present states of all stacks. The numbers count up from 0. */
  save(position: number): number {
    const { stacks } = this;
    const last = stacks.length - 1;
    let partial = position;
    for (let index = 0; index < last; index++)
      partial = this.partialStates.intern(partial, stacks[index].save());
    return this.states.intern(partial, stacks[last].save());
  }

  /** Puts the stacks back as they were in `state`. */
  load(state: number): void {
    let table = this.states;
    for (let index = this.stacks.length - 1; index >= 0; index--, table = this.partialStates) {
      this.stacks[index].load(table.seconds.items[state]);
      state = table.firsts.items[state];
    }
  }

  private isIn(states: readonly number[]): boolean {
    for (let index = states.length - 1; index >= 0; index--) {
      if (!this.stacks[index].isIn(states[index])) return false;
    }
    return true;
  }

  private account(work: number, position: number): void {
    let cells = STATE_WEIGHT * this.states.size + this.partialStates.size;
    for (const stack of this.stacks) {
      work += stack.work;
      stack.work = 0;
      cells += stack.stateCount + stack.height;
    }
    this.budget.tick(work);
    if ((this.workLeft -= work) < 0) this.refuse("steps", position);
    if (cells > this.budget.limits.states) this.refuse("states", position);
  }
}

function requestsOf({ alphabet }: Sequence, foci: readonly string[], budget: Budget): Float64Array {
  const requests = new Float64Array(4 * alphabet.size).fill(UNSERVED);
  for (let symbol = 0; symbol < alphabet.size; symbol++) {
    budget.tick();
    if (alphabet.kinds[symbol] !== FOREIGN) continue;
    const text = alphabet.actionText(actionOf(symbol, OTHER));
    const dot = text.indexOf(".");
    const stack = dot < 0 ? -1 : foci.indexOf(text.slice(0, dot));
    if (stack < 0) continue;
    const method = parseMethod(text.slice(dot + 1));
    requests.set(method ? [stack, method.code, method.first, method.second] : [CANNOT_PROCESS], 4 * symbol);
  }
  return requests;
}
