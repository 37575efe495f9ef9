// The product of two threads over the same registers: a miter, which is a thread that acts as both do, and
// becomes inactive where they part. The two take the same steps if no run of the miter does that.
//
// A state of the product is a node of each thread and a lag: the events that one has had and the other still
// owes. For `a.get; t.set:1` against `t.set:1; a.get`, the first reads a, and the second owes "a.get replies 1"
// or "a.get replies 0". Then both set t, and the second pays. They part if a side does something else on a
// register on which it owes, or ends in debt.
//
// That is exact, but a lag of n reads makes 2^n states. So blocks are first put side by side and proved locally.
// The lag that is left is followed only so far, and beyond that the miter becomes inactive too, to be safe.

import type { Budget } from "../../../lang/limits/budget.js";
import { LimitError } from "../../../lang/limits/limits.js";
import { GET, methodOf, symbolOf } from "../../alphabet.js";
import { IntList } from "../../arrays.js";
import { assert } from "../../assert.js";
import type { ActionId, NodeId } from "../../ids.js";
import { PairTable } from "../../pair-table.js";
import { INACTION, TERMINATION, ThreadBuilder, type Thread } from "../../threads/thread.js";
import { Path } from "../transposition/path.js";
import type { BlockStore } from "../transposition/store.js";
import { Aligner, type NodePair } from "./align.js";
import { casesOf } from "./cases.js";
import { LocalProver, SMALL_HEIGHT } from "./local.js";

const NOT_BUILT = -1;
/** A pass over small threads counts as one over so many nodes more. */
const SMALL_THREADS = 10_000;
/** How often a failed local proof is tried again with the blocks that follow. */
const WIDENINGS = 3;

interface Event {
  /** The side that has had it. */
  readonly side: number;
  readonly action: ActionId;
  readonly reply: number;
}

/** How much is tried before the miter gives up on a place. */
export interface Allowance {
  /** The most reads in a lag. */
  readonly reads: number;
  /** The most moves for which a lag may last. */
  readonly moves: number;
  /** The work on rearranging blocks, in passes over both threads. */
  readonly passes: number;
}

interface State {
  readonly id: number;
  readonly nodes: NodePair;
  /** Oldest first. On each register they are all of one side. */
  readonly lag: readonly Event[];
  /** The moves since the last state without lag. */
  readonly moves: number;
  move?: Move;
}

/** The states that follow, and the miter's node for this one, given theirs. */
interface Move {
  readonly next: readonly State[];
  readonly build: (built: readonly NodeId[]) => NodeId;
}

const PART: Move = { next: [], build: () => INACTION };
const AGREE: Move = { next: [], build: () => TERMINATION };

export function miterOf(store: BlockStore, roots: NodePair, allowance: Allowance, budget: Budget): Thread {
  return new MiterBuilder(store, allowance, budget).build(roots);
}

class MiterBuilder {
  private readonly store: BlockStore;
  private readonly allowance: Allowance;
  private readonly budget: Budget;
  private readonly prover: LocalProver;
  private readonly aligner: Aligner;
  private readonly path: Path;
  private readonly miter: ThreadBuilder;
  /** When the store has visited so many nodes, no more blocks are rearranged. */
  private readonly lastVisit: number;
  /** Numbers the states: first the pair of nodes, and then that number with each event of the lag in turn. */
  private readonly states = new PairTable();
  /** By state, its node in the miter. */
  private readonly built = new IntList();

  constructor(store: BlockStore, allowance: Allowance, budget: Budget) {
    this.store = store;
    this.allowance = allowance;
    this.budget = budget;
    this.prover = new LocalProver(store, budget);
    this.aligner = new Aligner(store, this.prover, budget);
    this.path = new Path(store, budget);
    this.lastVisit = store.visits + allowance.passes * (store.nodes.size + SMALL_THREADS);
    this.miter = new ThreadBuilder(store.nodes.alphabet);
  }

  build(roots: NodePair): Thread {
    const nodeOf = ({ id }: State): NodeId => this.built.items[id];
    const root = this.stateOf(roots);
    for (const path = [root]; path.length > 0;) {
      const state = path[path.length - 1];
      const { next, build } = (state.move ??=
        state.lag.length === 0 ? this.inStep(state) : this.apart(state));
      const open = next.find((successor) => nodeOf(successor) === NOT_BUILT);
      if (open !== undefined) path.push(open);
      else this.built.items[path.pop()!.id] = build(next.map(nodeOf));
    }
    return this.miter.finish(nodeOf(root));
  }

  private stateOf(nodes: NodePair, lag: readonly Event[] = [], moves = 0): State {
    const { states, built, budget } = this;
    let id = states.intern(nodes[0], nodes[1]);
    // Being negative, `~id` is not taken for a node.
    for (const { side, action, reply } of lag) id = states.intern(~id, 4 * action + 2 * reply + side);
    budget.tick(16 + 4 * lag.length);
    if (states.size > budget.limits.states) throw new LimitError("states", budget.limits);
    while (built.length < states.size) built.push(NOT_BUILT);
    return { id, nodes, lag, moves: lag.length > 0 ? moves : 0 };
  }

  private inStep(state: State): Move {
    const { store, aligner, prover } = this;
    const [p, q] = state.nodes;
    if (p === q) return AGREE;
    const ends = aligner.balancedEnds(p, q);
    if (ends === undefined) return this.apart(state);
    const isSmall = store.height(p, ends[0]) <= SMALL_HEIGHT;
    if (isSmall && store.identical(p, ends[0], q, ends[1])) return this.skip(p, ends);
    if (store.visits > this.lastVisit) return this.apart(state);
    const aligned = aligner.aligned(state.nodes, ends);
    if (aligned) return silently(this.stateOf(aligned));
    let wider = isSmall ? ends : undefined;
    for (let tries = 0; wider && tries <= WIDENINGS; tries++, wider = aligner.balancedEnds(...wider))
      if (prover.provesByCases(p, wider[0], q, wider[1])) return this.skip(p, wider);
    if (store.join(p) === ends[0] && store.join(q) === ends[1]) {
      if (prover.provesAsExpression(p, ends[0], q, ends[1])) return this.skip(p, ends);
      if (store.nodes.actions[p] === store.nodes.actions[q]) return this.apart(state);
      if (prover.provesByTransposition(p, ends[0], q, ends[1])) return this.skip(p, ends);
    }
    const cases = casesOf(store, this.path, state.nodes, ends);
    return cases ? this.act(cases.action, (reply) => this.stateOf(cases.rests[reply])) : this.apart(state);
  }

  /** Passes blocks that are proved alike. The miter does the first of them, if anything later can part. */
  private skip(start: NodeId, ends: NodePair): Move {
    return {
      next: [this.stateOf(ends)],
      build: ([rest]) => (rest <= TERMINATION ? rest : this.store.copyTo(this.miter, start, ends[0], rest)),
    };
  }

  /** One action of one side, or of both. */
  private apart({ nodes, lag, moves }: State): Move {
    const { actions, onTrue, onFalse } = this.store.nodes;
    const branch = (node: NodeId, reply: number): NodeId => (reply === 1 ? onTrue : onFalse)[node];
    const advanced = (side: number, reply: number): NodePair =>
      side === 0 ? [branch(nodes[0], reply), nodes[1]] : [nodes[0], branch(nodes[1], reply)];
    const isOn = (node: NodeId) => (event: Event) => symbolOf(event.action) === symbolOf(actions[node]);
    const areAlike = !nodes.includes(TERMINATION) && actions[nodes[0]] === actions[nodes[1]];
    const reads = lag.filter(({ action }) => methodOf(action) === GET).length;
    if (moves > this.allowance.moves || reads > this.allowance.reads) return PART;

    for (const side of [0, 1]) {
      const owed = nodes[side] === TERMINATION ? undefined : lag.find(isOn(nodes[side]));
      if (owed === undefined || owed.side === side) continue;
      if (owed.action !== actions[nodes[side]]) return PART;
      return silently(
        this.stateOf(
          advanced(side, owed.reply),
          lag.filter((event) => event !== owed),
          moves + 1,
        ),
      );
    }
    if (nodes.includes(TERMINATION)) return PART;
    if (areAlike) {
      ASSERT: assert(!lag.some(isOn(nodes[0])), "a side that owes on its register has paid");
      return this.act(actions[nodes[0]], (reply) =>
        this.stateOf([branch(nodes[0], reply), branch(nodes[1], reply)], lag, moves + 1),
      );
    }
    // The side with the oldest debt goes on, since only that can shorten the lag.
    const side = lag.length === 0 ? 0 : 1 - lag[0].side;
    const action = actions[nodes[side]];
    const after = (reply: number): State =>
      this.stateOf(advanced(side, reply), [...lag, { side, action, reply }], moves + 1);
    const content = lag.findLast(isOn(nodes[side]))?.reply;
    return methodOf(action) === GET && content !== undefined
      ? silently(after(content))
      : this.act(action, after);
  }

  /** The miter does the action on its own registers, which hold what the side that is ahead has written. */
  private act(action: ActionId, after: (reply: number) => State): Move {
    const isRead = methodOf(action) === GET;
    return {
      next: isRead ? [after(1), after(0)] : [after(methodOf(action))],
      build: ([yes, no = yes]) =>
        yes === no && (isRead || yes <= TERMINATION) ? yes : this.miter.node(action, yes, no, 0),
    };
  }
}

function silently(state: State): Move {
  return { next: [state], build: ([node]) => node };
}
