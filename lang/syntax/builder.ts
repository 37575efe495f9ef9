// Turns the grammar's tree of one phrase into syntax nodes, with the names and numbers of the tokens at hand.
// Methods carry the grammar's names.

import type * as ast from "../ast.js";
import type { ErrorList } from "../diagnostics/errors.js";
import type { Span } from "../diagnostics/source.js";
import type { Tree } from "./grammar.js";
import { groupByPrecedence } from "./precedence.js";
import type { Tokens } from "./scanner.js";

type WithoutBody<Node> = Node extends unknown ? Omit<Node, "body"> : never;

/** What stands before a `{`. */
export type Head =
  | WithoutBody<ast.Proc | ast.For | ast.While>
  | (WithoutBody<ast.Arm> & { readonly followsElse: boolean })
  | { readonly kind: "else" | "bare"; readonly span: Span };

const WELL_FORMED_NUMBER = /^(?:\d+|0x[\da-f]+|0b[01]+)$/i;

export class Builder {
  private readonly tokens: Tokens;
  private readonly errors: ErrorList;
  /** The index of the phrase's first token, from which its tree counts. */
  private readonly base: number;

  constructor(tokens: Tokens, base: number, errors: ErrorList) {
    this.tokens = tokens;
    this.base = base;
    this.errors = errors;
  }

  label(tree: Tree): ast.Statement {
    return { kind: "label", span: this.span(tree), label: this.name(tree.children[0]) };
  }

  /** A lone `;` gives nothing. */
  simple(simple: Tree): ast.Statement | undefined {
    if (simple.children.length === 0) return undefined;
    const span = this.span(simple);
    const { rule, children } = simple.children[0];
    const [first, second] = children;
    switch (rule) {
      case "action": {
        if (second === undefined) return { kind: "perform", span, expression: this.operand(first) };
        const operator = (this.symbol(first.to).slice(0, -1) || undefined) as ast.Operator | undefined;
        return {
          kind: "assign",
          span,
          target: this.operand(first),
          operator,
          value: this.expression(second),
        };
      }
      case "declarations": {
        const keyword = this.symbol(0) as ast.Declarations["keyword"];
        return { kind: rule, span, keyword, declarators: children.map((child) => this.declarator(child)) };
      }
      case "return":
        return { kind: rule, span, value: first && this.expression(first) };
      case "assert":
        return { kind: rule, span, condition: this.expression(first) };
      case "goto":
        return { kind: rule, span, label: this.name(first) };
      case "import":
        return {
          kind: rule,
          span,
          specifier: this.text(first).slice(1, -1),
          specifierSpan: this.span(first),
        };
      case "stack":
        return { kind: rule, span, depth: this.expression(first) };
      default:
        return { kind: this.symbol(0) as "break" | "continue" | "halt" | "abort", span };
    }
  }

  head(opening: Tree): Head {
    const span = this.span(opening);
    if (opening.children.length === 0) return { kind: "bare", span };
    const { rule, children } = opening.children[0];
    const [first, second, third] = children;
    switch (rule) {
      case "elseHead":
        return { kind: "else", span };
      case "forHead": {
        const [from, to] = [this.expression(second), this.expression(third)];
        return {
          kind: "for",
          span,
          index: this.name(first),
          reverse: this.symbol(3) === "reverse",
          from,
          to,
        };
      }
      case "whileHead":
        return { kind: "while", span, condition: this.expression(first), limit: this.expression(second) };
      case "procHead": {
        const parameters = children.filter((child) => child.rule === "parameter");
        const result = children.at(parameters.length + 1);
        return {
          kind: "proc",
          span,
          name: this.name(first),
          parameters: parameters.map((parameter) => this.parameter(parameter)),
          result: result && this.type(result),
        };
      }
      default:
        return { kind: "arm", span, condition: this.expression(first), followsElse: rule === "elseIfHead" };
    }
  }

  private parameter(tree: Tree): ast.Parameter {
    const [name, type] = tree.children;
    return { kind: "parameter", span: this.span(tree), name: this.name(name), type: this.type(type) };
  }

  private type(tree: Tree): ast.Type {
    const open = tree.children.at(1)?.rule === "anyLength";
    return {
      kind: "type",
      span: this.span(tree),
      name: this.name(tree.children[0]),
      open,
      lengths: this.lengths(tree),
    };
  }

  private lengths({ children }: Tree): ast.Expression[] {
    return children
      .filter(({ rule }) => rule === "length")
      .map((length) => this.expression(length.children[0]));
  }

  private declarator(tree: Tree): ast.Declarator {
    const value = tree.children.find((child) => child.rule === "expression");
    return {
      kind: "declarator",
      span: this.span(tree),
      name: this.name(tree.children[0]),
      lengths: this.lengths(tree),
      value: value && this.expression(value),
    };
  }

  private expression(tree: Tree): ast.Expression {
    const { children } = tree;
    if (children[children.length - 1].rule === "operand") return this.operands(children);
    const condition = this.operands(children.slice(0, -2));
    const [ifTrue, ifFalse] = children.slice(-2).map((arm) => this.expression(arm));
    return { kind: "conditional", span: this.span(tree), condition, ifTrue, ifFalse };
  }

  private operands(children: readonly Tree[]): ast.Expression {
    if (children.length === 1) return this.operand(children[0]);
    const operators = children.slice(1).map((operand) => this.symbol(operand.from - 1) as ast.Operator);
    return groupByPrecedence(
      children.map((operand) => this.operand(operand)),
      operators,
    );
  }

  private operand(tree: Tree): ast.Expression {
    const primary = tree.children[0];
    let result = this.primary(primary);
    for (const subscript of tree.children.slice(1)) {
      const span = this.span({ from: primary.from, to: subscript.to });
      const [from, to] = subscript.children.map((child) => this.expression(child));
      result = to
        ? { kind: "slice", span, of: result, from, to }
        : { kind: "index", span, of: result, index: from };
    }
    for (let from = primary.from - 1; from >= tree.from; from--) {
      result = { kind: "not", span: this.span({ from, to: tree.to }), operand: result };
    }
    return result;
  }

  private primary(tree: Tree): ast.Expression {
    const { rule, children } = tree;
    if (rule === "name") return this.name(tree);
    const span = this.span(tree);
    if (rule === "number") return { kind: rule, span, value: this.number(this.text(tree), span) };
    const parts = children.slice(rule === "call" ? 1 : 0).map((child) => this.expression(child));
    if (rule === "call") return { kind: rule, span, callee: this.name(children[0]), args: parts };
    if (rule === "table") return { kind: rule, span, entries: parts };
    if (parts.length === 1) return { kind: "parentheses", span, inner: parts[0] };
    return { kind: "write", span, target: parts[0], value: parts[1] };
  }

  private number(text: string, span: Span): number | bigint {
    const digits = text.replaceAll("_", "");
    if (WELL_FORMED_NUMBER.test(digits))
      return Number.isSafeInteger(Number(digits)) ? Number(digits) : BigInt(digits);
    this.errors.add(span, "this is not a natural number", { hint: "write it like 42, 0x2a or 0b101010" });
    return 0;
  }

  /** Editors differ in how they compose accents, and what looks like one name should be one. */
  private name(tree: Tree): ast.Name {
    return { kind: "name", span: this.span(tree), text: this.text(tree).normalize() };
  }

  private symbol(index: number): string {
    return this.tokens.symbols[this.base + index];
  }

  private text({ from }: Tree): string {
    return this.tokens.text(this.base + from);
  }

  private span({ from, to }: Pick<Tree, "from" | "to">): Span {
    return this.tokens.span(this.base + from, this.base + to);
  }
}
