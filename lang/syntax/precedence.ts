// Groups a flat run of operands and operators into chains, one for each run of equal precedence.

import type { Expression, Operator } from "../ast.js";

/** From loose to tight. */
const LEVELS: readonly (readonly Operator[])[] = [
  ["||"],
  ["&&"],
  ["==", "!=", "<", "<=", ">", ">="],
  ["|"],
  ["^"],
  ["&"],
  ["++"],
  ["<<", ">>", "<<<", ">>>"],
  ["+", "-"],
  ["*", "/", "%"],
];

function levelOf(operator: Operator): number {
  return LEVELS.findIndex((level) => level.includes(operator));
}

/** `operators[i]` stands between `operands[i]` and `operands[i + 1]`. */
export function groupByPrecedence(
  operands: readonly Expression[],
  operators: readonly Operator[],
): Expression {
  const levels = operators.map(levelOf);
  let next = 0;

  function chainAbove(floor: number): Expression {
    let left = operands[next];
    while (next < operators.length && levels[next] > floor) {
      const level = levels[next];
      const chain = { operands: [left], operators: [] as Operator[] };
      while (levels[next] === level) {
        chain.operators.push(operators[next++]);
        chain.operands.push(chainAbove(level));
      }
      left = { kind: "chain", span: { ...left.span, end: operands[next].span.end }, ...chain };
    }
    return left;
  }

  return chainAbove(-1);
}
