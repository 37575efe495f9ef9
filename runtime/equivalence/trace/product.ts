// Two threads walked side by side. A pair of nodes is followed while their actions are the same, and not
// into subthreads that are identical.

import type { Budget } from "../../../lang/limits/budget.js";
import { LimitError } from "../../../lang/limits/limits.js";
import { IN, actionOf, methodOf, symbolOf } from "../../alphabet.js";
import { IntList } from "../../arrays.js";
import { Circuit, FALSE, TRUE } from "../../function/circuit/circuit.js";
import type { Cone } from "../../function/circuit/cone.js";
import { NonZeroPairTable } from "../../pair-table.js";
import type { Side } from "../../function/sides.js";
import { FIRST_ACTION_NODE, TERMINATION, ThreadBuilder } from "../../threads/thread.js";

const UNKNOWN = -1;

export class Product {
  private readonly first: Side;
  private readonly second: Side;
  private readonly budget: Budget;
  /** By side and node, a number that is the same for identical subthreads of either side. */
  private readonly identities: readonly Int32Array[];

  constructor(first: Side, second: Side, budget: Budget) {
    this.first = first;
    this.second = second;
    this.budget = budget;
    const builder = new ThreadBuilder(first.shared, second.thread.root);
    this.identities = [first, second].map((side) => {
      const { onTrue, onFalse, root } = side.thread;
      const identities = new Int32Array(root + FIRST_ACTION_NODE);
      identities[TERMINATION] = TERMINATION;
      for (let node = FIRST_ACTION_NODE; node <= root; node++) {
        budget.tick();
        identities[node] = builder.node(
          sharedAction(side, node),
          identities[onTrue[node]],
          identities[onFalse[node]],
          0,
        );
      }
      return identities;
    });
  }

  /**
   * A pair of nodes, one of each thread, at which the traces part when just the inputs `ones` hold 1.
   * Other registers may reply either way, as in the paper. The walk is breadth first, so no pair is nearer.
   */
  parting(ones: readonly number[]): [number, number] | undefined {
    const [x, y] = [this.first.thread, this.second.thread];
    const isOne = new Set(ones);
    const pairs = new NonZeroPairTable();
    pairs.intern(x.root, y.root);
    for (let pair = 1; pair < pairs.size; pair++) {
      this.spend(pairs);
      const [p, q] = [pairs.firsts.items[pair], pairs.seconds.items[pair]];
      const evident = this.evidentParting(p, q);
      if (evident === TRUE) return [p, q];
      if (evident === FALSE) continue;
      const input = this.inputAt(p);
      if (input === undefined || isOne.has(input)) pairs.intern(x.onTrue[p], y.onTrue[q]);
      if (input === undefined || !isOne.has(input)) pairs.intern(x.onFalse[p], y.onFalse[q]);
    }
    return undefined;
  }

  /** A circuit over the inputs, named by their shared symbols, that is true where the traces part. */
  partingCondition(): Cone {
    const [x, y] = [this.first.thread, this.second.thread];
    const circuit = new Circuit();
    const [pairs, conditions, path] = [new NonZeroPairTable(), new IntList(), new IntList()];
    conditions.push(UNKNOWN);
    const pairOf = (p: number, q: number): number => {
      const pair = pairs.intern(p, q);
      if (pair === conditions.length) conditions.push(this.evidentParting(p, q));
      return pair;
    };
    const start = pairOf(x.root, y.root);
    if (conditions.items[start] === UNKNOWN) path.push(start);
    while (path.length > 0) {
      this.spend(pairs);
      const pair = path.items[path.length - 1];
      const [p, q] = [pairs.firsts.items[pair], pairs.seconds.items[pair]];
      const [onTrue, onFalse] = [pairOf(x.onTrue[p], y.onTrue[q]), pairOf(x.onFalse[p], y.onFalse[q])];
      const [yes, no] = [conditions.items[onTrue], conditions.items[onFalse]];
      const input = this.inputAt(p);
      if (yes === UNKNOWN || no === UNKNOWN) path.push(yes === UNKNOWN ? onTrue : onFalse);
      else if (input === undefined) conditions.items[path.pop()] = circuit.or(yes, no);
      else conditions.items[path.pop()] = circuit.mux(circuit.variable(input), yes, no);
    }
    return { circuit, roots: [conditions.items[start]] };
  }

  /** TRUE if the traces part at these nodes, FALSE if they never do from here on, and else UNKNOWN. */
  private evidentParting(p: number, q: number): number {
    if (this.identities[0][p] === this.identities[1][q]) return FALSE;
    if (p < FIRST_ACTION_NODE || q < FIRST_ACTION_NODE) return TRUE;
    return sharedAction(this.first, p) === sharedAction(this.second, q) ? UNKNOWN : TRUE;
  }

  /** The shared symbol of the input that a node of the first thread reads, if it reads one. */
  private inputAt(node: number): number | undefined {
    const symbol = symbolOf(sharedAction(this.first, node));
    return this.first.shared.kinds[symbol] === IN ? symbol : undefined;
  }

  private spend(pairs: NonZeroPairTable): void {
    const { limits } = this.budget;
    this.budget.tick(4);
    if (pairs.size > limits.states) throw new LimitError("states", limits);
  }
}

function sharedAction({ thread, symbols }: Side, node: number): number {
  return actionOf(symbols[symbolOf(thread.actions[node])], methodOf(thread.actions[node]));
}
