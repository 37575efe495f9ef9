// Parses a source phrase by phrase, and nests the blocks with a stack of its own.
// Time and memory are linear, and a phrase that does not parse is reported and skipped.

import type * as ast from "../ast.js";
import type { Budget } from "../limits/budget.js";
import { ErrorList } from "../diagnostics/errors.js";
import { LimitError } from "../limits/limits.js";
import type { Span } from "../diagnostics/source.js";
import { Builder, type Head } from "./builder.js";
import { matchPhrase, type Mismatch, type Tree } from "./grammar.js";
import { explainMismatch } from "./mismatch.js";
import { checkNesting, phraseEnd, withinStack } from "./phrases.js";
import { scan, type Tokens } from "./scanner.js";

export interface ParseOptions {
  readonly errors: ErrorList;
  readonly budget: Budget;
  /**
   * The scan has skipped the procs' bodies, and each is scanned and parsed when it is first asked for.
   * A program uses little of the library it imports.
   */
  readonly deferBodies?: boolean;
}

interface OpenBlock {
  readonly head: Head;
  readonly statements: ast.Statement[];
  /** The arms of an `if` that an `else` may still continue. */
  arms: ast.Arm[];
}

/** Where there are errors, the tree holds the phrases that did parse. */
export function parse(tokens: Tokens, options: ParseOptions): ast.Module {
  const span = { source: tokens.source, start: 0, end: tokens.source.text.length };
  return {
    kind: "module",
    span,
    statements: new Parser(tokens, options, span).run(0, tokens.symbols.length),
  };
}

export function parseOrThrow(tokens: Tokens, budget: Budget): ast.Module {
  const errors = new ErrorList();
  const module = parse(tokens, { errors, budget });
  errors.throwIfAny();
  return module;
}

/** The cost of one token, in the budget's cheap steps. */
const TICKS_PER_TOKEN = 50;

class Parser {
  private readonly tokens: Tokens;
  private readonly options: ParseOptions;
  private readonly enclosing: OpenBlock[] = [];
  private block: OpenBlock;
  private next = 0;

  constructor(tokens: Tokens, options: ParseOptions, span: Span) {
    this.tokens = tokens;
    this.options = options;
    this.block = { head: { kind: "bare", span }, statements: [], arms: [] };
  }

  run(from: number, to: number): ast.Statement[] {
    const { errors } = this.options;
    this.next = from;
    withinStack(
      () => {
        while (this.next < to && !errors.isFull) this.step();
      },
      () => this.tokens.span(this.next),
    );
    if (this.enclosing.length > 0 && !errors.isFull) {
      const { span } = this.block.head;
      errors.add({ ...span, start: span.end - 1 }, "this `{` is never closed", {
        hint: "a `}` is missing in this block or at its end",
      });
    }
    while (this.enclosing.length > 0) this.close(this.tokens.source.text.length);
    this.endIf();
    return this.block.statements;
  }

  private step(): void {
    const { tokens, next } = this;
    if (tokens.symbols[next] !== "}") return this.phrase(next, phraseEnd(tokens, next));
    if (this.enclosing.length > 0) this.close(tokens.ends[next]);
    else this.options.errors.add(tokens.span(next), "this `}` has no `{` to close");
    this.next++;
  }

  private phrase(from: number, end: number): void {
    const { budget, errors } = this.options;
    // A phrase past the limit may be many that lack their `;`, so its beginning is matched all the same.
    const to = Math.min(end, from + budget.limits.tokens);
    checkNesting(this.tokens, from, to, this.enclosing.length, budget.limits);
    budget.tick((to - from) * TICKS_PER_TOKEN);
    const result = matchPhrase(this.tokens.symbols, from, to);
    if ("rule" in result) {
      this.accept(result.children[0], new Builder(this.tokens, from, errors), to);
    } else if (to < end && from + result.at === to) {
      throw new LimitError("tokens", budget.limits, { span: this.tokens.span(from) });
    } else {
      this.recover(result, from, end);
    }
  }

  private accept(tree: Tree, builder: Builder, end: number): void {
    if (tree.rule === "phrase_opening") return this.open(builder.head(tree), end);
    this.endIf();
    const statement = tree.rule === "label" ? builder.label(tree) : builder.simple(tree);
    if (statement) this.block.statements.push(statement);
    this.next = end;
  }

  private recover(mismatch: Mismatch, from: number, to: number): void {
    const { span, message, hint, resume } = explainMismatch(this.tokens, from, to, mismatch);
    this.options.errors.add(span, message, hint === undefined ? {} : { hint });
    if (this.tokens.symbols[resume - 1] === "{")
      this.open({ kind: "bare", span: this.tokens.span(resume - 1) }, resume);
    else this.next = resume;
  }

  private open(head: Head, bodyStart: number): void {
    const { errors, deferBodies } = this.options;
    const continuesIf = head.kind === "else" || (head.kind === "arm" && head.followsElse);
    if (!continuesIf) this.endIf();
    // After an error, the `if` may be the phrase that was skipped.
    else if (this.block.arms.length === 0 && errors.isEmpty) {
      errors.add(
        { ...head.span, end: head.span.start + "else".length },
        "this `else` does not follow an `if` block",
      );
    }
    if (head.kind === "proc" && deferBodies && this.tokens.symbols[bodyStart] === "}")
      return this.defer(head, bodyStart);
    this.enclosing.push(this.block);
    this.block = { head, statements: [], arms: [] };
    this.next = bodyStart;
  }

  private defer(head: Omit<ast.Proc, "body">, bodyStart: number): void {
    const { tokens, options } = this;
    const span = tokens.span(bodyStart - 1, bodyStart + 1);
    let body: ast.Block | undefined;
    this.block.statements.push({
      ...head,
      span: { ...head.span, end: span.end },
      get body() {
        if (body) return body;
        const inside = scan(span.source, { start: span.start + 1, end: span.end - 1 });
        const parser = new Parser(inside, { ...options, deferBodies: false }, span);
        return (body = { kind: "block", span, statements: parser.run(0, inside.symbols.length) });
      },
    });
    this.next = bodyStart + 1;
  }

  private close(end: number): void {
    this.endIf();
    const { head, statements } = this.block;
    const { source, start } = head.span;
    const span = { source, start, end };
    const body: ast.Block = { kind: "block", span: { source, start: head.span.end - 1, end }, statements };
    this.block = this.enclosing.pop()!;
    if (head.kind === "arm") this.block.arms.push({ kind: "arm", span, condition: head.condition, body });
    else if (head.kind === "proc" || head.kind === "for" || head.kind === "while")
      this.block.statements.push({ ...head, span, body });
    else if (head.kind === "else" && this.block.arms.length > 0) this.endIf(body);
    else this.block.statements.push(body);
  }

  private endIf(otherwise?: ast.Block): void {
    const { arms, statements } = this.block;
    if (arms.length === 0) return;
    const { source, start } = arms[0].span;
    const { end } = (otherwise ?? arms[arms.length - 1]).span;
    statements.push({ kind: "if", span: { source, start, end }, arms, otherwise });
    this.block.arms = [];
  }
}
