// Lays out expressions. Names, numbers and parentheses stay as they were written.

import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import type { Expression } from "../ast.js";
import { textOf } from "./comments.js";

const { fill, group, ifBreak, indent, join, line, softline } = builders;

export function printExpression(expression: Expression): Doc {
  switch (expression.kind) {
    case "name":
    case "number":
      return textOf(expression.span);
    case "chain": {
      const { operands, operators } = expression;
      const rest: Doc[] = [];
      for (let index = 1; index < operands.length; index++) {
        rest.push(" ", operators[index - 1], line, printExpression(operands[index]));
      }
      return group([printExpression(operands[0]), indent(rest)]);
    }
    case "conditional": {
      const [condition, ifTrue, ifFalse] = [expression.condition, expression.ifTrue, expression.ifFalse].map(
        printExpression,
      );
      return group([condition, indent([line, "? ", ifTrue, line, ": ", ifFalse])]);
    }
    case "call":
      return [textOf(expression.callee.span), printList(expression.args.map(printExpression))];
    case "table": {
      const entries = expression.entries.map(printExpression);
      if (expression.entries.at(0)?.kind === "table") return bracket("[", join([",", line], entries), "]");
      const separated = entries.map((entry, index) => (index < entries.length - 1 ? [entry, ","] : entry));
      return entries.length === 0 ? "[]" : bracket("[", fill(join(line, separated)), "]");
    }
    case "not":
      return ["!", printExpression(expression.operand)];
    case "parentheses":
      return ["(", printExpression(expression.inner), ")"];
    case "index":
      return [printExpression(expression.of), "[", printExpression(expression.index), "]"];
    case "slice":
      return [printExpression(expression.of), "[", printRange(expression), "]"];
    case "write":
      return ["(", printExpression(expression.target), " := ", printExpression(expression.value), ")"];
  }
}

export function printRange({ from, to }: { readonly from: Expression; readonly to: Expression }): Doc {
  return [printExpression(from), "..", printExpression(to)];
}

export function printLengths(lengths: readonly Expression[]): Doc {
  return lengths.map((length) => ["[", printExpression(length), "]"]);
}

/** Arguments or parameters: on one line, or one a line. */
export function printList(items: Doc[]): Doc {
  return items.length === 0 ? "()" : bracket("(", join([",", line], items), ")");
}

function bracket(open: string, content: Doc, close: string): Doc {
  return group([open, indent([softline, content, ifBreak(",")]), softline, close]);
}
