// The values of naturals, with the faults that only values reveal: ranges, overflow and division by zero.

import type { Operator } from "../../lang/ast.js";
import { inputError, PgacError } from "../../lang/diagnostics/diagnostic.js";
import type { Span } from "../../lang/diagnostics/source.js";
import { calculate, isNatural, LARGEST_NATURAL } from "../../runtime/services/builtin/arithmetic.js";
import type { Chain, Description, Nat, Report, Selection, Selector } from "./ir.js";

const LONGEST_QUOTATION = 40;

export class Evaluator {
  /** The slots of all open frames. The present one starts at `frame`. Folding a constant needs none. */
  slots = new Float64Array(0);
  frame = 0;
  /** Operators and selectors applied so far. They count toward the limit on steps. */
  work = 0;
  /** The number of elements that the last `select` left. */
  selectedLength = 0;

  value(nat: Nat): number {
    switch (nat.kind) {
      case "slot":
        return this.slots[this.frame + nat.slot.index];
      case "constant":
        return nat.value;
      case "chain":
        return this.chain(nat);
      case "not":
        this.work++;
        return 1 - asBit(this.value(nat.operand), nat.span);
      case "length":
        this.select(nat.of);
        return this.selectedLength;
      case "lookup":
        return this.value(nat.of.entries[this.select(nat.of)]);
      case "conditional":
        this.work++;
        return this.value(asBit(this.value(nat.condition), nat.span) ? nat.ifTrue : nat.ifFalse);
      case "fault":
        throw new PgacError([{ severity: "error", ...this.report(nat) }]);
    }
  }

  report({ values, describe }: Report): Description {
    return describe(values.map((value) => this.value(value)));
  }

  /** The position of the first element selected. */
  select(selection: Selection): number {
    const { selectors } = selection;
    let start = 0;
    let length = this.value(selection.length);
    for (let position = 0; position < selectors.length; position++) {
      const selector = selectors[position];
      const from = this.value(selector.from);
      const to = selector.to === undefined ? from + 1 : this.value(selector.to);
      if (from > to || to > length) throw rangeFault(selection, selector, from, to, length);
      start += from;
      length = to - from;
    }
    this.work += selectors.length;
    this.selectedLength = length;
    return start;
  }

  private chain(chain: Chain): number {
    const { operands, operations } = chain;
    if (operations[0] < 0) return this.shortCircuit(chain);
    let left = this.value(operands[0]);
    for (let position = 0; position < operations.length; position++) {
      const right = this.value(operands[position + 1]);
      const result = calculate(operations[position], left, right);
      if (!isNatural(result)) throw arithmeticFault(chain, position, left, right);
      left = result;
    }
    this.work += operations.length;
    return left;
  }

  private shortCircuit({ operands, operators, spans }: Chain): number {
    const deciding = operators[0] === "||" ? 1 : 0;
    for (let position = 0; position < operands.length; position++) {
      this.work++;
      if (asBit(this.value(operands[position]), spans[position]) === deciding) return deciding;
    }
    return 1 - deciding;
  }
}

export function asBit(value: number, span: Span | undefined): number {
  if (value <= 1) return value;
  throw inputError(`a natural used as a bit must be 0 or 1, but this is ${value}`, {
    span,
    hint: "to test whether it is zero, compare it with `!= 0`",
  });
}

/** The user's text, on one line and of a readable length. */
export function textOf({ source, start, end }: Span): string {
  const text = source.text.slice(start, Math.min(end, start + 4 * LONGEST_QUOTATION)).replace(/\s+/g, " ");
  return text.length > LONGEST_QUOTATION ? `${text.slice(0, LONGEST_QUOTATION)}…` : text;
}

export function quote(span: Span): string {
  return `\`${textOf(span)}\``;
}

function rangeFault(of: Selection, selector: Selector, from: number, to: number, length: number): PgacError {
  const { span } = selector;
  const before = of.selectors[of.selectors.indexOf(selector) - 1] as Selector | undefined;
  const isOwnSlice = before?.span.source === span.source && before.span.start === span.start;
  const whole = `${isOwnSlice ? quote(before.span) : `\`${of.name}\``}, which has length ${length}`;
  if (selector.to === undefined) return inputError(`index ${from} is out of range for ${whole}`, { span });
  if (from > to) return inputError(`the slice ${from}..${to} ends before it starts`, { span });
  return inputError(`the slice ${from}..${to} is out of range for ${whole}`, { span });
}

function arithmeticFault(chain: Chain, position: number, left: number, right: number): PgacError {
  const operator: Operator = chain.operators[position];
  const last = chain.spans.at(position + 1);
  const span = last && { ...chain.spans[0], end: last.end };
  const sum = `${left} ${operator} ${right}`;
  if (operator === "/" || operator === "%") return inputError(`division by zero: ${sum}`, { span });
  if (operator === "-") {
    return inputError(`${sum} is negative, and a natural cannot be`, {
      span,
      hint: "rule this case out with an `if`, or add before subtracting",
    });
  }
  return inputError(`${sum} is too large: the largest natural is 2^53-1 = ${LARGEST_NATURAL}`, {
    span,
    hint:
      operator === "<<" ? `for a wider value, shift a word of n bits: \`zext(${left}, n) << …\`` : undefined,
  });
}
