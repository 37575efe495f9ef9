// Types the operators, whose operands are typed already. The same symbol may work on naturals, bits or words.

import type { Operator } from "../ast.js";
import type {
  Arithmetic,
  Bit,
  BitOperator,
  Comparison,
  Expression,
  Natural,
  Shift,
  Word,
} from "../checked.js";
import type { Span } from "../diagnostics/source.js";
import { allDefined, asBit, hintForBit, isBitwise, type Conversions } from "./conversions.js";

const WORDS_ONLY: readonly Operator[] = ["++", "<<<", ">>>"];
const SHIFTS: readonly Operator[] = ["<<", ">>", "<<<", ">>>"];
const ARITHMETIC: readonly Operator[] = ["+", "-", "*", "/", "%"];

function isBitOperator(operator: Operator): operator is BitOperator {
  return isBitwise(operator) || ["||", "&&", "==", "!="].includes(operator);
}

/** Whether these operands make a word rather than a bit. Beside a bit, `T[x]` and `c ? 1 : 0` are bits. */
function areWords(values: readonly Expression[]): boolean {
  return (
    values.every(({ type }) => type !== "bit") ||
    values.some((value) => value.type === "array" && !asBit(value))
  );
}

export class Operators {
  private readonly convert: Conversions;

  constructor(convert: Conversions) {
    this.convert = convert;
  }

  not(span: Span, value: Expression): Expression | undefined {
    if (value.type === "natural") return { type: "natural", kind: "not", span, operand: value };
    if (value.type === "array") {
      const operand = this.convert.array(value, "the operand of `!`");
      return operand && { type: "array", kind: "not", span, operand };
    }
    const operand = this.convert.bit(value, "the operand of `!`");
    return operand && { type: "bit", kind: "not", span, operand };
  }

  conditional(span: Span, test: Expression, yes: Expression, no: Expression): Expression | undefined {
    const kind = "conditional";
    if (test.type === "natural" && yes.type === "natural" && no.type === "natural")
      return { type: "natural", kind, span, condition: test, ifTrue: yes, ifFalse: no };
    const condition = this.convert.bit(test, "a condition");
    if (areWords([yes, no])) {
      const [ifTrue, ifFalse] = [yes, no].map((arm) => this.convert.array(arm, "an arm of this `? :`"));
      return condition && ifTrue && ifFalse && { type: "array", kind, span, condition, ifTrue, ifFalse };
    }
    const [ifTrue, ifFalse] = [yes, no].map((arm) => this.convert.bit(arm, "an arm of this `? :`"));
    return condition && ifTrue && ifFalse && { type: "bit", kind, span, condition, ifTrue, ifFalse };
  }

  /** The operators have one precedence. `spanTo(i)` is the text up to and with operand i. */
  chain(
    values: readonly Expression[],
    operators: readonly Operator[],
    spanTo: (last: number) => Span,
  ): Expression | undefined {
    let count = 0;
    while (values[count]?.type === "natural" && !WORDS_ONLY.includes(operators[count - 1])) count++;
    if (count < 2) return this.onData(values, operators, spanTo);
    // Grouping to the left makes the leading naturals one operand, as in `i < 3 == x`.
    const leading: Natural = {
      type: "natural",
      kind: "chain",
      span: spanTo(count - 1),
      operands: values.slice(0, count) as Natural[],
      operators: operators.slice(0, count - 1),
    };
    if (count === values.length) return leading;
    return this.onData([leading, ...values.slice(count)], operators.slice(count - 1), (last) =>
      spanTo(last + count - 1),
    );
  }

  private onData(
    values: readonly Expression[],
    operators: readonly Operator[],
    spanTo: (last: number) => Span,
  ): Expression | undefined {
    const [operator] = operators;
    const span = spanTo(operators.length);
    const role = `an operand of \`${operator}\``;
    const table = values.find(({ type }) => type === "table");
    if (table) return this.convert.refuse(table, `${role} cannot be a table`, "pick an entry with `[i]`");
    if (operator === "&&" || operator === "||") return this.onBits(span, values, operators);
    if (operator === "++") return this.join(span, values);
    if (SHIFTS.includes(operator)) return this.shifts(values, operators as Shift[], spanTo);
    if (ARITHMETIC.includes(operator)) {
      const operands = this.words(values, role);
      return (
        operands && {
          type: "array",
          kind: "arithmetic",
          span,
          operands,
          operators: operators as Arithmetic[],
        }
      );
    }
    if (operators.every(isBitwise)) {
      if (!areWords(values)) return this.onBits(span, values, operators);
      const operands = this.words(values, `${role} beside an array`);
      return operands && { type: "array", kind: "chain", span, operands, operators };
    }
    if (!areWords(values.slice(0, 2))) return this.onBits(span, values, operators);
    const [left, right] = this.words(values.slice(0, 2), `${role} beside an array`) ?? [];
    if (left === undefined) return undefined;
    const compared: Bit = {
      type: "bit",
      kind: "comparison",
      span: spanTo(1),
      left,
      operator: operator as Comparison,
      right,
    };
    return values.length === 2
      ? compared
      : this.onBits(span, [compared, ...values.slice(2)], operators.slice(1));
  }

  private onBits(span: Span, values: readonly Expression[], operators: readonly Operator[]): Bit | undefined {
    if (!operators.every(isBitOperator)) {
      const bit = values.find(({ type }) => type === "bit")!;
      return this.convert.refuse(
        bit,
        `\`${operators.find((operator) => !isBitOperator(operator))}\` takes naturals or words`,
        hintForBit(
          bit,
          "bits have `!`, `&`, `|`, `^`, `&&`, `||`, `==` and `!=`, and `zext(x, n)` makes a word of one",
        ),
      );
    }
    const operands = values.map((value) => this.convert.bit(value, `an operand of \`${operators[0]}\``));
    return allDefined(operands) ? { type: "bit", kind: "chain", span, operands, operators } : undefined;
  }

  private words(values: readonly Expression[], role: string): Word[] | undefined {
    const words = values.map((value) => this.convert.array(value, role));
    return allDefined(words) ? words : undefined;
  }

  private shifts(
    values: readonly Expression[],
    operators: readonly Shift[],
    spanTo: (last: number) => Span,
  ): Word | undefined {
    let operand = this.convert.array(values[0], `the left operand of \`${operators[0]}\``);
    operators.forEach((operator, position) => {
      const count = this.convert.index(values[position + 1], "a shift count");
      operand = operand &&
        count && { type: "array", kind: "shift", span: spanTo(position + 1), operand, operator, count };
    });
    return operand;
  }

  /** Nothing could give a natural its length here, so it is one bit. */
  private join(span: Span, values: readonly Expression[]): Word | undefined {
    const role = "an operand of `++`";
    const parts = values.map((value) => {
      if (value.kind === "number" && value.value > 1)
        return this.convert.refuse(
          value,
          `${role} must be a bit or have a length`,
          "give it one with `zext(k, n)`",
        );
      if (value.type !== "array") return this.convert.bit(value, role);
      return asBit(value, false) ?? this.convert.array(value, role);
    });
    return allDefined(parts) ? { type: "array", kind: "join", span, parts } : undefined;
  }
}
