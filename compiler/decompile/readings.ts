// Finds the expressions that the compiler would turn into exactly the nodes of a thread.
//
// A node's shortest reading is its own action. A reading grows by an operator and a reading of one of its
// exits, or by the write that both exits do. Children come first, so their readings are at hand.

import type { Budget } from "../../lang/limits/budget.js";
import { actionOf, GET, methodOf, SET_0, SET_1, symbolOf } from "../../runtime/alphabet.js";
import { FIRST_ACTION_NODE, type Thread } from "../../runtime/threads/thread.js";
import type { Tree } from "../../runtime/tree.js";
import { findDominators } from "./dominators.js";
import { ExpressionPrinter, not, type Expression, type Operator } from "./expressions.js";

/** The nodes at which the thread goes on, for each value of an expression. */
interface Exits {
  readonly yes: number;
  readonly no: number;
}

export interface Reading extends Exits {
  readonly expression: Expression;
  /** About how many characters its text takes. */
  readonly width: number;
}

/** Bounds the work for each node, and leaves room on a line for the indentation and a target. */
const WIDEST_EXPRESSION = 64;
const OPERATOR_WIDTH = " && !".length;

export class Readings {
  readonly printer: ExpressionPrinter;
  private readonly thread: Thread;
  private readonly names: readonly string[];
  private readonly dominators: Tree;
  /** By node, its readings of more than one action, from short to long. */
  private readonly longer: (Reading[] | undefined)[];

  constructor(thread: Thread, names: readonly string[], budget: Budget) {
    this.printer = new ExpressionPrinter(names);
    this.thread = thread;
    this.names = names;
    this.dominators = findDominators(thread.root, (node) => this.exitsOf(node), budget).tree;
    this.longer = Array.from({ length: thread.root + 1 });
    for (let node = FIRST_ACTION_NODE; node <= thread.root; node++) {
      for (
        let reading = this.grown(node, this.shortest(node));
        reading;
        reading = this.grown(node, reading)
      ) {
        this.longer[node] = [...(this.longer[node] ?? []), reading];
      }
      budget.tick();
    }
  }

  longest(node: number): Reading {
    return this.longer[node]?.at(-1) ?? this.shortest(node);
  }

  private exitsOf(node: number): Exits {
    return { yes: this.thread.onTrue[node], no: this.thread.onFalse[node] };
  }

  private shortest(node: number): Reading {
    const { actions, onTrue, onFalse } = this.thread;
    const [symbol, method] = [symbolOf(actions[node]), methodOf(actions[node])];
    const expression: Expression =
      method === GET ? { kind: "read", symbol } : { kind: "set", symbol, bit: method };
    const width = this.names[symbol].length + (method === GET ? 0 : "( := 0)".length);
    return { expression, yes: onTrue[node], no: onFalse[node], width };
  }

  private grown(node: number, reading: Reading): Reading | undefined {
    if (reading.yes === reading.no) return undefined;
    const negation = negated(reading);
    return (
      this.assigned(reading) ??
      this.assigned(negation) ??
      this.joined(node, reading) ??
      this.joined(node, negation)
    );
  }

  /** `(x := value)`. A statement may be wider than an expression, but writes nest only within the bound. */
  private assigned(value: Reading): Reading | undefined {
    const symbol = symbolOf(this.thread.actions[value.yes]);
    const exits = this.afterWrite(symbol, value);
    if (exits === undefined) return undefined;
    const width = value.width + this.names[symbol].length + "( := )".length;
    if (width > WIDEST_EXPRESSION && exits.yes !== exits.no) return undefined;
    return {
      expression: { kind: "assign", symbol, value: value.expression },
      yes: exits.yes,
      no: exits.no,
      width,
    };
  }

  /** `left`, an operator, and the shortest reading of its true exit that fits. */
  private joined(node: number, left: Reading): Reading | undefined {
    if (left.yes < FIRST_ACTION_NODE) return undefined;
    for (const operand of [this.shortest(left.yes), ...(this.longer[left.yes] ?? [])]) {
      const width = left.width + OPERATOR_WIDTH + operand.width;
      if (width > WIDEST_EXPRESSION || operand.yes === operand.no) break;
      // A test that other code reaches too reads better once, after both.
      const isOwn = this.dominators.contains(node, left.yes);
      const otherCopy = this.follow(operand.expression, left.no);
      for (const right of [operand, negated(operand)]) {
        const { yes, no } = right;
        const join = (kind: Operator): Expression => ({
          kind,
          left: left.expression,
          right: right.expression,
        });
        if (isOwn && left.no === no) return { expression: join("&&"), yes, no, width };
        if (isSame(otherCopy, no, no)) return { expression: join("&"), yes, no, width };
        if (isSame(otherCopy, no, yes)) return { expression: join("^"), yes: no, no: yes, width };
      }
    }
    return undefined;
  }

  /** The exits with which `expression` compiles to `node`, if there are any. */
  private follow(expression: Expression, node: number): Exits | undefined {
    switch (expression.kind) {
      case "read":
        return this.afterAction(actionOf(expression.symbol, GET), node);
      case "set":
        return this.afterAction(actionOf(expression.symbol, expression.bit), node);
      case "assign": {
        const value = this.follow(expression.value, node);
        return value && this.afterWrite(expression.symbol, value);
      }
      case "not": {
        const exits = this.follow(expression.operand, node);
        return exits && { yes: exits.no, no: exits.yes };
      }
      default: {
        const left = this.follow(expression.left, node);
        const right = left && this.follow(expression.right, left.yes);
        if (left === undefined || right === undefined) return undefined;
        if (expression.kind === "&&") return left.no === right.no ? right : undefined;
        const otherCopy = this.follow(expression.right, left.no);
        if (expression.kind === "&") return isSame(otherCopy, right.no, right.no) ? right : undefined;
        return isSame(otherCopy, right.no, right.yes) ? otherCopy : undefined;
      }
    }
  }

  private afterAction(action: number, node: number): Exits | undefined {
    return node >= FIRST_ACTION_NODE && this.thread.actions[node] === action ? this.exitsOf(node) : undefined;
  }

  /** Where the thread goes on, if the exits of a value write it to `symbol` and then behave alike. */
  private afterWrite(symbol: number, value: Exits): Exits | undefined {
    const exits = this.afterAction(actionOf(symbol, SET_1), value.yes);
    const others = this.afterAction(actionOf(symbol, SET_0), value.no);
    return exits && isSame(others, exits.yes, exits.no) ? exits : undefined;
  }
}

export function negated({ expression, yes, no, width }: Reading): Reading {
  return { expression: not(expression), yes: no, no: yes, width };
}

function isSame(exits: Exits | undefined, yes: number, no: number): boolean {
  return exits !== undefined && exits.yes === yes && exits.no === no;
}
