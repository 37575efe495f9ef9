// Lays the flow out as statements, along its dominator tree.
//
// A node with one way in stands in that arm. A node where paths meet stands after the `if` that dominates it,
// where each of them can fall through or jump to it. Past a few levels only the smaller arm of an `if` is
// nested, so the nesting, and with it the recursion here, is logarithmic.

import type { Budget } from "../../lang/limits/budget.js";
import { INACTION, TERMINATION } from "../../runtime/threads/thread.js";
import { LINE_WIDTH, prefersNegation } from "./expressions.js";
import type { Flow } from "./flow.js";
import { negated, type Reading } from "./readings.js";

/** What follows a block that must not fall through. */
const NOTHING = -1;
const DEEPEST_FREE_NESTING = 8;
/** An arm of more statements reads better after an early exit than inside an `else`. */
const LONGEST_SHORT_ARM = 6;

export function writeStatements(flow: Flow, budget: Budget): string[] {
  const writer = new StatementWriter(flow, budget);
  writer.block(flow.root, TERMINATION, 0);
  return writer.lines;
}

class StatementWriter {
  readonly lines: string[] = [];
  private readonly flow: Flow;
  private readonly budget: Budget;
  /** Jumps go forward, so a node has its label by the time it is written. */
  private readonly labels = new Map<number, string>();

  constructor(flow: Flow, budget: Budget) {
    this.flow = flow;
    this.budget = budget;
  }

  /** Writes the code that goes to `first`, in a block whose end leads to `after`. */
  block(first: number, after: number, depth: number): void {
    const { flow } = this;
    const joins: number[] = [];
    for (let node = first, isPlaced = flow.isOwned(node); ;) {
      this.budget.tick();
      if (isPlaced) {
        if (this.labels.has(node)) this.line(depth, `${this.labels.get(node)}:`);
        for (const join of flow.joinsOf(node)) joins.push(join);
        node = this.statement(flow.readings.longest(node), joins.at(-1) ?? after, depth);
        isPlaced = flow.isOwned(node);
      } else {
        if (node !== (joins.at(-1) ?? after)) this.line(depth, this.jump(node));
        if (joins.length === 0) return;
        node = joins.pop()!;
        isPlaced = true;
      }
    }
  }

  /** Writes one statement, and gives the node that control is bound for after it. `next` takes no jump. */
  private statement(reading: Reading, next: number, depth: number): number {
    const { flow } = this;
    if (reading.yes === reading.no) {
      this.line(depth, flow.readings.printer.statement(reading.expression));
      return reading.yes;
    }
    const test = this.smallerArmFirst(reading, next);
    const { yes, no } = test;
    const isEarlyExit = flow.isDeadEnd(yes) && flow.armSize(no) > LONGEST_SHORT_ARM;
    const isJump = !flow.isOwned(yes) && yes !== next;
    if (isEarlyExit || isJump || (depth >= DEEPEST_FREE_NESTING && no !== next)) {
      this.arm("if", test, NOTHING, depth);
      return no;
    }
    this.ifChain(test, next, depth);
    return next;
  }

  /** Writes `if … else if … else`, all of whose arms go on at `next`. */
  private ifChain(first: Reading, next: number, depth: number): void {
    for (let test = first, head = "if"; ; head = "} else if") {
      const chained = this.soleTest(test.no);
      const isInverted =
        test.yes === next || (test.no !== next && !chained && prefersNegation(test.expression));
      if (isInverted) test = negated(test);
      this.arm(head, test, next, depth);
      if (test.no === next) return;
      this.lines.pop();
      if (isInverted || !chained) {
        this.line(depth, "} else {");
        this.block(test.no, next, depth + 1);
        return this.line(depth, "}");
      }
      test = this.smallerArmFirst(chained, next);
      this.budget.tick();
    }
  }

  /** The reading of `node`, if an arm that goes there would be one `if` and no more. */
  private soleTest(node: number): Reading | undefined {
    const { flow } = this;
    if (!flow.isOwned(node) || flow.joinsOf(node).length > 0) return undefined;
    const reading = flow.readings.longest(node);
    return reading.yes === reading.no ? undefined : reading;
  }

  private smallerArmFirst(test: Reading, next: number): Reading {
    const excess = this.flow.armSize(test.yes) - this.flow.armSize(test.no);
    return excess > 0 || (excess === 0 && test.yes === next) ? negated(test) : test;
  }

  /** Writes a head, the true arm and its closing brace. A lone jump that no `else` follows takes one line. */
  private arm(head: string, test: Reading, after: number, depth: number): void {
    const opening = `${head} ${this.flow.readings.printer.text(test.expression)} {`;
    if (after === NOTHING && !this.flow.isOwned(test.yes)) {
      const whole = `${opening} ${this.jump(test.yes)} }`;
      if (2 * depth + whole.length <= LINE_WIDTH) return this.line(depth, whole);
    }
    this.line(depth, opening);
    this.block(test.yes, after, depth + 1);
    this.line(depth, "}");
  }

  private jump(node: number): string {
    if (node === TERMINATION) return "halt;";
    if (node === INACTION) return "abort;";
    if (!this.labels.has(node)) this.labels.set(node, `l${this.labels.size + 1}`);
    return `goto ${this.labels.get(node)};`;
  }

  private line(depth: number, text: string): void {
    this.lines.push("  ".repeat(depth) + text);
  }
}
