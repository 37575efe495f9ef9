// Reads the start of a thread as the operands of an expression, one after another.
//
// After the first operand of `a ^ (b && c) ^ d` the thread is at one of two nodes, one for each parity, and both
// do `b && c` next. In general an operand is what all the nodes reached so far do alike, with two outcomes.

import { GET, methodOf, symbolOf } from "../../alphabet.js";
import type { NodeId, SymbolId } from "../../ids.js";
import { INACTION, TERMINATION, ThreadBuilder } from "../../threads/thread.js";
import type { Commuting } from "./block-list.js";
import type { BlockStore } from "./store.js";

/** Each level of brackets doubles the nodes that the thread may be at. */
const MOST_WIDTH = 64;
const LARGEST_OPERAND = 256;

export interface Operand {
  /** Equal for operands that do the same, and have the same place in the order of each of their registers. */
  readonly key: string;
  readonly from: readonly NodeId[];
  /** By outcome, where each of those nodes leads. Both are one list if the outcome does not matter. */
  readonly to: readonly (readonly NodeId[])[];
}

/** The nodes at which the thread is, for each node that the operand started from. */
interface Point {
  readonly nodes: readonly NodeId[];
  readonly height: number;
  /** By reply. */
  next?: readonly Point[];
}

export class OperandReader {
  private readonly store: BlockStore;
  private readonly commuting: Commuting;
  /** Each operand as a thread, which terminates for the outcome 1. */
  private readonly threads: ThreadBuilder;

  constructor(store: BlockStore, commuting: Commuting) {
    this.store = store;
    this.commuting = commuting;
    this.threads = new ThreadBuilder(store.nodes.alphabet);
  }

  /** As far as the branches do alike, and have not joined or met `end`. */
  read(start: NodeId, end: NodeId): Operand[] {
    const operands: Operand[] = [];
    const turns = new Map<SymbolId, number>();
    let from: readonly NodeId[] = [start];
    do {
      const operand = this.operandAt(from, end, turns);
      if (operand === undefined) break;
      operands.push(operand);
      from = [...new Set([...operand.to[0], ...operand.to[1]])];
    } while (from.length > 1 && from.length <= MOST_WIDTH);
    return operands;
  }

  private operandAt(from: readonly NodeId[], end: NodeId, turns: Map<SymbolId, number>): Operand | undefined {
    const { store } = this;
    const { actions, onTrue, onFalse } = store.nodes;
    const doAlike = (nodes: readonly NodeId[]): boolean =>
      nodes.every((node) => node !== end && actions[node] === actions[nodes[0]]);
    // Where the last operand of a conjunction is false, all the nodes have joined, and what follows is no part of it.
    const goesOn = ({ nodes }: Point): boolean =>
      doAlike(nodes) && (nodes.length === 1 || nodes.some((node) => node !== nodes[0]));
    const points: Point[] = [];
    const open: Point[] = [];
    const pointAt = (nodes: readonly NodeId[]): Point => {
      const known = points.find((point) => point.nodes.every((node, index) => node === nodes[index]));
      if (known !== undefined) return known;
      const point = { nodes, height: nodes.reduce((sum, node) => sum + store.height(node), 0) };
      points.push(point);
      open.push(point);
      return point;
    };
    const first = pointAt(from);
    // The highest point goes on, until the others have been caught up with.
    while (points.length <= LARGEST_OPERAND && goesOn(open[open.length - 1])) {
      const point = open.pop()!;
      point.next = [onFalse, onTrue].map((branches) => pointAt(point.nodes.map((node) => branches[node])));
      if (open.length <= 2 && doAlike([...open[0].nodes, ...open[open.length - 1].nodes])) break;
      open.sort((x, y) => x.height - y.height);
    }
    store.visits += points.length * from.length;
    if (first.next === undefined || open.length > 2) return undefined;
    // The outcome 1 is the one that true replies lead to.
    let one = first;
    while (one.next !== undefined) one = one.next[1];
    const zero = open.find((point) => point !== one) ?? one;
    return { key: this.keyOf(first, one, turns), from, to: [zero.nodes, one.nodes] };
  }

  /** The operand as a thread, and for each of its registers the earlier operands that it cannot pass. */
  private keyOf(first: Point, one: Point, turns: Map<SymbolId, number>): string {
    const built = new Map<Point, NodeId>();
    const takesTurn = new Map<SymbolId, boolean>();
    const build = (point: Point): NodeId => {
      if (point.next === undefined) return point === one ? TERMINATION : INACTION;
      if (!built.has(point)) {
        const action = this.store.nodes.actions[point.nodes[0]];
        const commutes = this.commuting === "any reads" && methodOf(action) === GET;
        takesTurn.set(symbolOf(action), takesTurn.get(symbolOf(action)) || !commutes);
        built.set(point, this.threads.node(action, build(point.next[1]), build(point.next[0]), 0));
      }
      return built.get(point)!;
    };
    let key = String(build(first));
    for (const [symbol, takes] of takesTurn) {
      const turn = turns.get(symbol) ?? 0;
      key += ` ${turn}`;
      if (takes) turns.set(symbol, turn + 1);
    }
    return key;
  }
}
