// Compares two long expressions whose operands stand in different orders, by disjoint-support decomposition.
//
// Hoisting n operands one by one costs n². Instead each thread is parsed back into a formula: two neighbouring
// operands become one if what follows depends only on their conjunction, or only on their exclusive or. So
// `a ^ b & c ^ d` becomes xor(a, and(b, c), d). With its operands sorted, that is also what `d ^ c & b ^ a` becomes.
// Equal formulas take the same replies to the same outcome, so only what follows each outcome is left to compare.

import type { Budget } from "../../../lang/limits/budget.js";
import type { NodeId } from "../../ids.js";
import type { Commuting } from "./block-list.js";
import { OperandReader, type Operand } from "./operands.js";
import type { BlockStore } from "./store.js";

/** An operand alone is an exclusive or of one. A negation of the whole is kept in where the outcomes lead. */
interface Formula {
  readonly operator: "and" | "xor";
  /** Literals: twice the number of a formula, plus 1 for its negation. */
  readonly literals: number[];
}

/** Neighbouring operands, and the formula that gives their outcome. */
interface Term extends Pick<Operand, "from" | "to"> {
  readonly formula: Formula;
}

export class Expressions {
  private readonly store: BlockStore;
  private readonly budget: Budget;
  private readonly reader: OperandReader;
  private readonly numbers = new Map<string, number>();
  /** The nodes that may still be read in vain. Otherwise each node of an expression would read the rest of it. */
  private credit: number;

  constructor(store: BlockStore, budget: Budget, commuting: Commuting) {
    this.store = store;
    this.budget = budget;
    this.reader = new OperandReader(store, commuting);
    this.credit = 16 * store.nodes.size;
  }

  /** If two blocks start with one expression: the pairs of nodes that the same replies lead to. */
  outcomes(start: NodeId, end: NodeId, otherStart: NodeId, otherEnd: NodeId): [NodeId, NodeId][] | undefined {
    if (this.credit < 0) return undefined;
    const visitsBefore = this.store.visits;
    const operands = [this.reader.read(start, end), this.reader.read(otherStart, otherEnd)];
    this.credit -= this.store.visits - visitsBefore;
    this.budget.tick(this.store.visits - visitsBefore);
    const length = sharedLength(operands[0], operands[1]);
    if (length === 0) return undefined;
    this.numbers.clear();
    const [own, others] = operands.map((list) => this.parse(list.slice(0, length)));
    if (own.length !== others.length) return undefined;
    let pairs: [NodeId, NodeId][] = [[start, otherStart]];
    for (const [index, term] of own.entries()) {
      if (this.literalOf(term.formula) !== this.literalOf(others[index].formula)) return undefined;
      const next = pairs.flatMap(([p, q]) =>
        [0, 1].map((bit): [NodeId, NodeId] => [after(term, bit, p), after(others[index], bit, q)]),
      );
      pairs = [...new Map(next.map((pair) => [pair.join(), pair])).values()];
    }
    return pairs;
  }

  /** Shifts and reduces. An operand whose outcome does not matter is left out of the formulas, unless it is first. */
  private parse(operands: readonly Operand[]): Term[] {
    const terms: Term[] = [];
    for (const { key, from, to } of operands) {
      this.budget.tick(64);
      let term: Term = { from, to, formula: { operator: "xor", literals: [2 * this.numberOf(key)] } };
      for (let merged; terms.length > 0 && (merged = this.merged(terms[terms.length - 1], term)); terms.pop())
        term = merged;
      terms.push(term);
    }
    return terms;
  }

  private merged(first: Term, second: Term): Term | undefined {
    // By twice the first outcome plus the second.
    const ends = [0, 1, 2, 3].map((bits) => first.to[bits >> 1].map((node) => after(second, bits & 1, node)));
    const alike = (x: number, y: number): boolean => ends[x].every((node, index) => node === ends[y][index]);
    const term = (formula: Formula, zero: number, one: number): Term => ({
      formula,
      from: first.from,
      to: [ends[zero], ends[one]],
    });
    if (alike(0, 1) && alike(2, 3)) return term(first.formula, 0, 2);
    if (alike(0, 3) && alike(1, 2)) return term(this.xor(first.formula, second.formula), 0, 1);
    const odd = [0, 1, 2, 3].find((bits) => alike(bits ^ 1, bits ^ 2) && alike(bits ^ 1, bits ^ 3));
    if (odd === undefined) return undefined;
    const parts = [this.conjuncts(first.formula, odd >> 1), this.conjuncts(second.formula, odd & 1)];
    return term({ operator: "and", literals: joined(parts) }, odd ^ 1, odd);
  }

  private xor(...formulas: [Formula, Formula]): Formula {
    const parts = formulas.map((own) => (own.operator === "xor" ? own.literals : [this.literalOf(own)]));
    return { operator: "xor", literals: joined(parts) };
  }

  /** The literals that are all true when the formula has this value. */
  private conjuncts(formula: Formula, value: number): number[] {
    return formula.operator === "and" && value === 1
      ? formula.literals
      : [this.literalOf(formula) ^ value ^ 1];
  }

  private literalOf({ operator, literals }: Formula): number {
    return 2 * this.numberOf(`${operator} ${Int32Array.from(literals).sort().join()}`);
  }

  private numberOf(key: string): number {
    if (!this.numbers.has(key)) this.numbers.set(key, this.numbers.size);
    return this.numbers.get(key)!;
  }
}

/** The most operands from the start that both sides have, in any order. */
function sharedLength(own: readonly Operand[], others: readonly Operand[]): number {
  const surpluses = new Map<string, number>();
  const count = (key: string, change: number): void => {
    const surplus = (surpluses.get(key) ?? 0) + change;
    if (surplus === 0) surpluses.delete(key);
    else surpluses.set(key, surplus);
  };
  let length = 0;
  for (let index = 0; index < Math.min(own.length, others.length); index++) {
    count(own[index].key, 1);
    count(others[index].key, -1);
    if (surpluses.size === 0) length = index + 1;
  }
  return length;
}

function after({ from, to }: Term, outcome: number, node: NodeId): NodeId {
  return to[outcome][from.indexOf(node)];
}

/** Adds the shorter list to the longer, which a term gives up when it is merged. */
function joined(parts: readonly number[][]): number[] {
  const [shorter, longer] = parts.toSorted((x, y) => x.length - y.length);
  for (const literal of shorter) longer.push(literal);
  return longer;
}
