// Lowers naturals and tables, and remembers what each declaration of one proc has become.

import type * as Checked from "../../lang/checked.js";
import { inputError } from "../../lang/diagnostics/diagnostic.js";
import type { Span } from "../../lang/diagnostics/source.js";
import { Evaluator, quote } from "../ir/evaluate.js";
import type { Nat } from "../ir/ir.js";
import { chainOf, conditional, constant, folded, isConstant, lengthOf, narrowed } from "../ir/nats.js";
import {
  entryOf,
  exactly,
  isNat,
  pick,
  scalarOf,
  steering,
  tableOf,
  withNaturals,
} from "../words/constants.js";
import type { Scalar, Table, Value } from "../words/constants.js";
import { ownShape, type Names, type Shape } from "./shapes.js";

export class Naturals implements Names {
  readonly values = new Map<Checked.Declaration, Value>();
  readonly shapes = new Map<Checked.Declaration, Shape>();
  /** The one that holds the global consts. */
  private readonly root: Naturals;

  constructor(root?: Naturals) {
    this.root = root ?? this;
  }

  globals(): Naturals {
    return new Naturals(this.root);
  }

  /** Computes a natural that uses global consts alone. A fault in it is an error at once. */
  evaluate(natural: Checked.Natural): number {
    return new Evaluator().value(this.natural(natural));
  }

  /** A global const is worked out when it is first asked for. A fault in it is an error at once. */
  global(declaration: Checked.Constant): Value {
    const { root } = this;
    return (
      root.values.get(declaration) ?? root.define(declaration, (nat) => constant(new Evaluator().value(nat)))
    );
  }

  /** `keep` gives a constant or a slot for each natural that the const is made of. */
  define(declaration: Checked.Constant, keep: (nat: Nat) => Nat): Value {
    const kept = withNaturals(this.value(declaration.value), keep);
    const value = kept.kind === "table" ? { ...kept, name: declaration.name } : kept;
    this.values.set(declaration, value);
    return value;
  }

  /** A const or a length may ask for the lengths of a top-level array that has not been declared yet. */
  shapeOf(declaration: Checked.Register | Checked.Parameter): Shape {
    return this.shapes.get(declaration) ?? declaration.lengths.map((length) => this.natural(length));
  }

  /** A natural that steers. */
  natural(natural: Checked.Natural): Nat {
    return steering(this.scalar(natural), natural.span);
  }

  /** A natural of any size. */
  scalar(natural: Checked.Natural): Scalar {
    return asScalar(this.value(natural), natural.span);
  }

  table(table: Checked.Table): Table {
    return asTable(this.value(table), table.span);
  }

  /** The condition of an `assert`, with its comparisons left whole so that a failure can show both sides. */
  assertion(natural: Checked.Natural): Nat {
    if (natural.kind !== "chain") return this.natural(natural);
    const { operands, operators } = natural;
    if (operators[0] !== "&&" && !operands.every((operand) => isNat(this.value(operand))))
      return this.natural(natural);
    const lowered = operands.map((operand) =>
      operators[0] === "&&" ? this.assertion(operand) : this.natural(operand),
    );
    return chainOf(
      lowered,
      operators,
      operands.map(({ span }) => span),
    );
  }

  private value(expression: Checked.Natural | Checked.Table): Value {
    const { span } = expression;
    switch (expression.kind) {
      case "number":
        return scalarOf(expression.value);
      case "name":
        return (
          this.values.get(expression.declaration) ?? this.global(expression.declaration as Checked.Constant)
        );
      case "not": {
        const operand = this.natural(expression.operand);
        return folded({ kind: "not", operand, span: expression.operand.span }, isConstant(operand));
      }
      case "index":
        return entryOf(this.table(expression.of), {
          from: this.natural(expression.index),
          to: undefined,
          span,
        });
      case "length": {
        const { of, dimension } = expression;
        return of.type === "table" ? lengthOf(this.table(of)) : ownShape(of, this)[dimension];
      }
      case "chain":
        return this.chain(expression);
      case "conditional": {
        const condition = this.natural(expression.condition);
        const [ifTrue, ifFalse] = [expression.ifTrue, expression.ifFalse].map((arm) => this.scalar(arm));
        if (isNat(ifTrue) && isNat(ifFalse))
          return conditional(condition, ifTrue, ifFalse, expression.condition.span);
        const selectors = [
          { from: conditional(condition, 0, 1, expression.condition.span), to: undefined, span },
        ];
        return pick({ name: "? :", length: constant(2), selectors, span }, [ifTrue, ifFalse]);
      }
      case "table":
        return tableOf(
          expression.entries.map((entry) => this.value(entry)),
          span,
        );
      case "slice":
        return narrowed(this.table(expression.of), {
          from: this.natural(expression.from),
          to: this.natural(expression.to),
          span,
        });
      case "row":
        return this.value(expression.entry);
    }
  }

  private chain({ operands, operators }: Checked.Natural & { kind: "chain" }): Scalar {
    const scalars = operands.map((operand) => this.scalar(operand));
    const spans = operands.map(({ span }) => span);
    const nats = scalars.map((scalar, position) => steering(scalar, spans[position]));
    const chain = folded(chainOf(nats, operators, spans), nats.every(isConstant));
    return isConstant(chain) ? chain : (exactly(scalars, operators) ?? chain);
  }
}

export function asScalar(value: Value, span: Span): Scalar {
  if (value.kind !== "table") return value;
  throw inputError(`${quote(span)} is a table, but a natural is needed here`, {
    span,
    hint: "pick an entry with `[i]`",
  });
}

export function asTable(value: Value, span: Span): Table {
  if (value.kind === "table") return value;
  throw inputError(`${quote(span)} is a natural, but a table is needed here`, { span });
}
