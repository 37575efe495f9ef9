// The bit expressions that the decompiler finds, and their text.
//
// Three operators and negation say everything, because De Morgan's laws and regrouping a chain of one
// operator leave the thread as it is. `|` and `||` appear only in the text.

/** The formatter's. Its own module is not imported, since that would load Prettier. */
export const LINE_WIDTH = 100;

export type Operator = "&&" | "&" | "^";

export type Expression =
  | { readonly kind: "read"; readonly symbol: number }
  /** `(x := 0)` or `(x := 1)`. */
  | { readonly kind: "set"; readonly symbol: number; readonly bit: number }
  | { readonly kind: "assign"; readonly symbol: number; readonly value: Expression }
  | { readonly kind: "not"; readonly operand: Expression }
  | { readonly kind: Operator; readonly left: Expression; readonly right: Expression };

export function not(operand: Expression): Expression {
  return operand.kind === "not" ? operand.operand : { kind: "not", operand };
}

/** How tightly each operator binds. */
const LEVELS = { "||": 0, "&&": 1, "|": 2, "^": 3, "&": 4 } as const;
const DUALS = { "&&": "||", "&": "|" } as const;

export class ExpressionPrinter {
  private readonly names: readonly string[];

  constructor(names: readonly string[]) {
    this.names = names;
  }

  /** The statement that does the actions of `expression` and drops its value. */
  statement(expression: Expression): string {
    const isWrite = expression.kind === "set" || expression.kind === "assign";
    return isWrite ? `${this.write(expression, "=")};` : `if ${this.text(expression)} {}`;
  }

  /** In parentheses if it binds less tightly than `level`. */
  text(expression: Expression, negated = false, level = 0): string {
    const sign = negated ? "!" : "";
    switch (expression.kind) {
      case "read":
        return sign + this.names[expression.symbol];
      case "set":
      case "assign":
        return `${sign}(${this.write(expression, ":=")})`;
      case "not":
        return this.text(expression.operand, !negated, level);
      case "^": {
        if (negated !== prefersNegation(expression)) return `!(${this.text(expression, !negated)})`;
        const [left, right] = [expression.left, expression.right].map((operand) =>
          this.text(operand, prefersNegation(operand), LEVELS["^"]),
        );
        return LEVELS["^"] < level ? `(${left} ^ ${right})` : `${left} ^ ${right}`;
      }
      default: {
        const operator = negated ? DUALS[expression.kind] : expression.kind;
        const left = this.text(expression.left, negated, LEVELS[operator]);
        const chain = `${left} ${operator} ${this.text(expression.right, negated, LEVELS[operator])}`;
        return LEVELS[operator] < level ? `(${chain})` : chain;
      }
    }
  }

  private write(expression: Expression & { kind: "set" | "assign" }, sign: string): string {
    const value = expression.kind === "set" ? expression.bit : this.text(expression.value);
    return `${this.names[expression.symbol]} ${sign} ${value}`;
  }
}

/** Whether the text of its negation has fewer `!` than its own. */
export function prefersNegation(expression: Expression): boolean {
  return addedByNegation(expression) < 0;
}

function addedByNegation(expression: Expression): number {
  switch (expression.kind) {
    case "not":
      return -addedByNegation(expression.operand);
    case "^":
      return prefersNegation(expression.left) === prefersNegation(expression.right) ? 1 : -1;
    case "&&":
    case "&":
      return addedByNegation(expression.left) + addedByNegation(expression.right);
    default:
      return 1;
  }
}
