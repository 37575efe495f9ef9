// Lays out statements. No comment is ever moved across code: a simple statement or a head that has one inside
// is left as written, which also keeps the hand-made layout of a commented table.

import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import type * as ast from "../ast.js";
import type { Span } from "../diagnostics/source.js";
import { Comments, Lines, textOf, verbatim } from "./comments.js";
import { printExpression, printList, printRange } from "./expressions.js";

const { group, hardline, indent, join, line } = builders;

type Compound = ast.Block | ast.If | ast.For | ast.Proc;
type Simple = Exclude<ast.Statement, Compound>;

const IGNORE_NEXT = /^\/\/\s*prettier-ignore$/;

export function printModule(module: ast.Module, comments: readonly Span[]): Doc {
  const { parts } = new StatementPrinter(comments).lines(module, undefined);
  return parts.length === 0 ? "" : [parts, hardline];
}

class StatementPrinter {
  private readonly comments: Comments;

  constructor(comments: readonly Span[]) {
    this.comments = new Comments(comments);
  }

  lines({ statements, span }: ast.Block | ast.Module, start: number | undefined): Lines {
    const lines = new Lines(start);
    for (const statement of statements) {
      const above = this.comments.takeBefore(statement.span.start);
      const isIgnored = above.length > 0 && IGNORE_NEXT.test(textOf(above[above.length - 1]));
      lines.addComments(above);
      lines.add(statement.span, isIgnored ? this.asWritten(statement.span) : this.statement(statement));
    }
    lines.addComments(this.comments.takeBefore(span.end));
    return lines;
  }

  private asWritten(span: Span): Doc {
    this.comments.takeBefore(span.end);
    return verbatim(span);
  }

  private statement(statement: ast.Statement): Doc {
    const hasComments = this.comments.hasBefore(statement.span.end);
    if (!isCompound(statement)) return hasComments ? this.asWritten(statement.span) : printSimple(statement);
    const isShort = !hasComments && isOneLiner(statement);
    if (statement.kind === "if") return group(this.if(statement, isShort));
    if (statement.kind === "block") return group(this.block(statement, isShort));
    return group(this.headed(statement, printHead(statement), isShort));
  }

  private if({ arms, otherwise }: ast.If, isShort: boolean): Doc {
    const parts = arms.map((arm, index) => [
      index === 0 ? "" : this.beforeElse(arms[index - 1].span, arm.span),
      this.headed(arm, [index === 0 ? "if " : "else if ", indent(printExpression(arm.condition))], isShort),
    ]);
    if (otherwise === undefined) return parts;
    return [
      parts,
      this.beforeElse(arms[arms.length - 1].span, otherwise.span),
      "else ",
      this.block(otherwise, isShort),
    ];
  }

  private beforeElse(previous: Span, next: Span): Doc {
    const lines = new Lines(previous.end);
    lines.addComments(this.comments.takeBefore(next.start));
    return lines.parts.length === 0 ? " " : [lines.parts, hardline];
  }

  private headed({ span, body }: ast.Arm | ast.For | ast.Proc, head: Doc, isShort: boolean): Doc {
    const end = body.span.start;
    return [
      this.comments.hasBefore(end) ? this.asWritten({ ...span, end }) : [head, " "],
      this.block(body, isShort),
    ];
  }

  private block(block: ast.Block, isShort: boolean): Doc {
    const { statements, span } = block;
    if (isShort && statements.length > 0)
      return ["{", indent([line, this.statement(statements[0])]), line, "}"];
    const { parts } = this.lines(block, span.start + 1);
    return parts.length === 0 ? "{}" : ["{", indent(parts), hardline, "}"];
  }
}

function isCompound(statement: ast.Statement): statement is Compound {
  return ["block", "if", "for", "proc"].includes(statement.kind);
}

/** Written on one line, with at most one simple statement in each block. It stays so if it fits. */
function isOneLiner(statement: Compound): boolean {
  const blocks =
    statement.kind === "if"
      ? statement.arms.map(({ body }) => body).concat(statement.otherwise ?? [])
      : [statement.kind === "block" ? statement : statement.body];
  const isSmall = ({ statements }: ast.Block): boolean =>
    statements.length <= 1 && !statements.some(isCompound);
  return blocks.every(isSmall) && !textOf(statement.span).includes("\n");
}

function printHead(statement: ast.For | ast.Proc): Doc {
  if (statement.kind === "for") {
    return [
      "for ",
      textOf(statement.index.span),
      statement.reverse ? " in reverse " : " in ",
      indent(printRange(statement)),
    ];
  }
  const { name, parameters, result } = statement;
  const list = printList(
    parameters.map((parameter) => [textOf(parameter.name.span), ": ", textOf(parameter.type.span)]),
  );
  return ["proc ", textOf(name.span), list, result ? [": ", textOf(result.span)] : ""];
}

function printSimple(statement: Simple): Doc {
  switch (statement.kind) {
    case "import":
      return ["import ", textOf(statement.specifierSpan), ";"];
    case "declarations": {
      const declarators = statement.declarators.map(printDeclarator);
      const list = declarators.length === 1 ? declarators : group(indent(join([",", line], declarators)));
      return [statement.keyword, " ", list, ";"];
    }
    case "stack":
      return ["stack ", printExpression(statement.depth), ";"];
    case "assign":
      return [printExpression(statement.target), " = ", printExpression(statement.value), ";"];
    case "perform":
      return [printExpression(statement.expression), ";"];
    case "return":
      return statement.value ? ["return ", printExpression(statement.value), ";"] : "return;";
    case "assert":
      return ["assert ", printExpression(statement.condition), ";"];
    case "goto":
      return ["goto ", textOf(statement.label.span), ";"];
    case "label":
      return [textOf(statement.label.span), ":"];
    default:
      return [statement.kind, ";"];
  }
}

function printDeclarator({ name, length, value }: ast.Declarator): Doc {
  return [
    textOf(name.span),
    length ? ["[", printExpression(length), "]"] : "",
    value ? [" = ", printExpression(value)] : "",
  ];
}
