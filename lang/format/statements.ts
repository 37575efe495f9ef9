// Lays out statements. No comment is ever moved across code: a simple statement or a head that has one inside
// is left as written, which also keeps the hand-made layout of a commented table.

import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import type * as ast from "../ast.js";
import type { Span } from "../diagnostics/source.js";
import { Comments, isIgnore, Lines, shareLine, textOf, verbatim } from "./comments.js";
import { printExpression, printLengths, printList, printRange } from "./expressions.js";

const { group, hardline, indent, join, line } = builders;

type Headed = ast.For | ast.While | ast.Proc;
type Compound = ast.Block | ast.If | Headed;
type Simple = Exclude<ast.Statement, Compound>;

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
    let before = start === undefined ? undefined : { ...span, end: start };
    for (const row of rowsOf(statements)) {
      const whole = { ...row[0].span, end: row[row.length - 1].span.end };
      if (this.comments.spares(whole, span.end)) {
        lines.addComments(this.comments.takeBefore(whole.start));
        lines.add(whole, this.asWritten(whole));
        before = whole;
        continue;
      }
      for (const statement of row) {
        const above = this.comments.takeBefore(statement.span.start);
        const last = above.at(-1);
        const isSpared = last && isIgnore(last) && !(before && shareLine(before, last));
        lines.addComments(above);
        lines.add(statement.span, isSpared ? this.asWritten(statement.span) : this.statement(statement));
        before = statement.span;
      }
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

  private headed({ span, body }: ast.Arm | Headed, head: Doc, isShort: boolean): Doc {
    const end = body.span.start;
    const isSpared = this.comments.spares(
      { ...span, end: end + 1 },
      body.statements.at(0)?.span.start ?? body.span.end,
    );
    return [
      isSpared || this.comments.hasBefore(end) ? this.asWritten({ ...span, end }) : [head, " "],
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

/** Runs of statements with no line break between them. */
function rowsOf(statements: readonly ast.Statement[]): ast.Statement[][] {
  const rows: ast.Statement[][] = [];
  for (const [index, statement] of statements.entries()) {
    if (index > 0 && shareLine(statements[index - 1].span, statement.span))
      rows[rows.length - 1].push(statement);
    else rows.push([statement]);
  }
  return rows;
}

function isCompound(statement: ast.Statement): statement is Compound {
  return ["block", "if", "for", "while", "proc"].includes(statement.kind);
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

function printHead(statement: Headed): Doc {
  if (statement.kind === "while") {
    const [condition, limit] = [statement.condition, statement.limit].map(printExpression);
    return ["while ", indent([condition, " limit ", limit])];
  }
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
    parameters.map((parameter) => [textOf(parameter.name.span), ": ", printType(parameter.type)]),
  );
  return ["proc ", textOf(name.span), list, result ? [": ", printType(result)] : ""];
}

function printType({ name, open, lengths }: ast.Type): Doc {
  return [textOf(name.span), open ? "[]" : "", printLengths(lengths)];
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
      return [
        printExpression(statement.target),
        ` ${statement.operator ?? ""}= `,
        printExpression(statement.value),
        ";",
      ];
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

function printDeclarator({ name, lengths, value }: ast.Declarator): Doc {
  return [textOf(name.span), printLengths(lengths), value ? [" = ", printExpression(value)] : ""];
}
