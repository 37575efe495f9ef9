// Fits a typed expression to the place where it stands, or says why it does not fit.
// Undefined stands for an expression whose error has been reported, and passes through in silence.

import type {
  ArrayPlace,
  Bit,
  BitArray,
  BitPlace,
  Declaration,
  Expression,
  Natural,
  Parameter,
} from "../checked.js";
import type { ErrorList } from "../diagnostics/errors.js";
import { describeDeclaration } from "./scope.js";

type Place = BitPlace | ArrayPlace;
type Checked = Expression | undefined;

const TYPE_NAMES = {
  natural: "a natural",
  table: "a table",
  bit: "a bit",
  array: "an array of bits",
} as const;

const BIT_IS_NO_NATURAL =
  "no bit ever becomes a natural: branch on it with `if`, and use a natural in each arm";

export function isPlace(expression: Expression): expression is Place {
  const { type, kind } = expression;
  return (type === "bit" || type === "array") && (kind === "name" || kind === "index" || kind === "slice");
}

export function isBitwise(operator: string): operator is "|" | "^" | "&" {
  return operator === "|" || operator === "^" || operator === "&";
}

export function allDefined<Item>(items: (Item | undefined)[]): items is Item[] {
  return !items.includes(undefined);
}

/** The start of a sentence, such as "`x` is a bit". */
export function describeType(expression: Expression): string {
  const subject = expression.kind === "name" ? `\`${expression.declaration.name}\`` : "this";
  return `${subject} is ${TYPE_NAMES[expression.type]}`;
}

function declarationOf(place: Place): Declaration {
  return place.kind === "name" ? place.declaration : declarationOf(place.of);
}

/** `!5` inverts binary digits, so it cannot be worked out as a natural first. */
function invertsDigits(natural: Natural): boolean {
  if (natural.kind === "not") return true;
  return natural.kind === "chain" && isBitwise(natural.operators[0]) && natural.operands.some(invertsDigits);
}

function digitsOf(natural: Natural): BitArray {
  const { span } = natural;
  if (natural.kind === "not") return { type: "array", kind: "not", span, operand: digitsOf(natural.operand) };
  if (natural.kind === "chain" && invertsDigits(natural)) {
    const [operands, operators] = [natural.operands.map(digitsOf), natural.operators.filter(isBitwise)];
    return { type: "array", kind: "chain", span, operands, operators };
  }
  return { type: "array", kind: "natural", span, value: natural };
}

export class Conversions {
  private readonly errors: ErrorList;

  constructor(errors: ErrorList) {
    this.errors = errors;
  }

  /** `role` completes "… must be a natural". */
  natural(expression: Checked, role: string, hintForBit = BIT_IS_NO_NATURAL): Natural | undefined {
    if (expression === undefined || expression.type === "natural") return expression;
    const hint = { bit: hintForBit, array: "its length is `len(…)`", table: "pick an entry with `[i]`" }[
      expression.type
    ];
    return this.refuse(expression, `${role} must be a natural`, hint);
  }

  /** The value of a bit, which is read if it is a register. */
  bit(expression: Checked, role: string): Bit | undefined {
    if (expression === undefined) return undefined;
    if (expression.type === "bit") return this.readable(expression);
    if (expression.type === "natural")
      return { type: "bit", kind: "natural", span: expression.span, value: expression };
    return this.refuse(expression, `${role} must be a bit`, "pick one element with `[i]`");
  }

  array(expression: Checked, role: string): BitArray | undefined {
    if (expression === undefined) return undefined;
    if (expression.type === "array") return this.readable(expression);
    if (expression.type === "natural") return digitsOf(expression);
    const hint =
      expression.type === "bit"
        ? "go bit by bit, with `for i in 0..len(…) { … }`"
        : "pick an entry with `[i]`";
    return this.refuse(expression, `${role} must be an array or a natural`, hint);
  }

  /** The left side of an assignment. */
  target(expression: Checked): Place | undefined {
    if (expression === undefined) return undefined;
    const { span } = expression;
    if (isPlace(expression)) {
      const { kind, name } = declarationOf(expression);
      if (kind !== "input") return expression;
      this.errors.add(span, `\`${name}\` is an input, and inputs are read-only`, {
        hint: "copy it into a `var` first",
      });
    } else if (expression.kind === "name") {
      const { declaration } = expression;
      const message = `cannot assign to \`${declaration.name}\`: it is ${describeDeclaration(declaration)}, and naturals never change`;
      this.errors.add(span, message, {
        hint: "name the new value with another `const`, or keep what changes in a `var`",
      });
    } else {
      const reason = expression.type === "natural" ? "naturals never change" : "it is not a register";
      this.errors.add(span, `cannot assign to this: ${reason}`);
    }
    return undefined;
  }

  argument(expression: Checked, parameter: Parameter): Natural | Place | undefined {
    if (expression === undefined) return undefined;
    const role = `the argument for \`${parameter.name}: ${parameter.type}\``;
    if (parameter.type === "nat") return this.natural(expression, role);
    const isBit = parameter.type === "bit";
    if (isPlace(expression)) {
      if ((expression.type === "bit") === isBit) return expression;
      if (isBit) return this.refuse(expression, `${role} must be one register`, "pick one with `[i]`");
      return this.refuse(
        expression,
        `${role} must be an array`,
        "a slice such as `x[i..i + 1]` is an array of one bit",
      );
    }
    const what =
      expression.type === "natural" || expression.type === "table" ? "a constant" : "a computed value";
    const store = isBit ? "var t = …;" : "var w[n] = …;";
    this.errors.add(
      expression.span,
      `${role} must be ${isBit ? "a register" : "an array of registers"}, but this is ${what}`,
      {
        hint: `registers go by reference: store the value with \`${store}\` and pass that`,
      },
    );
    return undefined;
  }

  refuse(expression: Expression, rule: string, hint?: string): undefined {
    this.errors.add(expression.span, `${rule}, but ${describeType(expression)}`, { hint });
    return undefined;
  }

  private readable<Value extends Expression>(value: Value): Value | undefined {
    if (!isPlace(value)) return value;
    const { kind, name } = declarationOf(value);
    if (kind !== "output") return value;
    this.errors.add(value.span, `\`${name}\` is an output, and outputs are write-only`, {
      hint: "work in a `var`, and copy it to the output at the end",
    });
    return undefined;
  }
}
