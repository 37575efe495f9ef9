// Lowers naturals, tables and places, and remembers what each declaration has become.
// What is constant is computed here, unless that fails: only expansion knows whether the fault is reached.

import type { Operator } from "../../lang/ast.js";
import type * as Checked from "../../lang/checked.js";
import { PgacError } from "../../lang/diagnostics/diagnostic.js";
import type { Span } from "../../lang/diagnostics/source.js";
import { OPERATIONS, type Operation } from "../../runtime/services/builtin/arithmetic.js";
import { Evaluator } from "./evaluate.js";
import type { Chain, Entries, Nat, Registers, Selection, Selector, Variable } from "./ir.js";

// prettier-ignore
const OPERATION_OF: Partial<Record<Operator, Operation>> = {
  "+": "add", "-": "sub", "*": "mul", "/": "div", "%": "mod", "<<": "shl", ">>": "shr", "&": "and",
  "|": "or", "^": "xor", "==": "eq", "!=": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge",
};

export function constant(value: number): Nat {
  return { kind: "constant", value };
}

export function isConstant(nat: Nat): nat is Nat & { readonly kind: "constant" } {
  return nat.kind === "constant";
}

export function chainOf(
  operands: readonly Nat[],
  operators: readonly Operator[],
  spans: readonly Span[],
): Chain {
  const operations = operators.map((operator) => OPERATIONS.indexOf(OPERATION_OF[operator]!));
  return { kind: "chain", operands, operators, operations, spans };
}

export function narrowed<Part extends Selection>(whole: Part, selector: Selector): Part {
  return { ...whole, selectors: [...whole.selectors, selector], span: selector.span };
}

function isClosed({ length, selectors }: Selection): boolean {
  return isConstant(length) && selectors.every(({ from, to }) => isConstant(from) && isConstant(to ?? from));
}

export class Naturals {
  readonly values = new Map<Checked.Declaration, Nat>();
  readonly tables = new Map<Checked.Declaration, Entries>();
  readonly variables = new Map<Checked.Declaration, Variable>();
  private readonly evaluator = new Evaluator();

  /** Computes a natural that uses global consts alone. A fault in it is an error at once. */
  evaluate(natural: Checked.Natural): number {
    return this.evaluator.value(this.lower(natural));
  }

  defineGlobal(declaration: Checked.Constant): void {
    const { name, value } = declaration;
    if (value.type === "natural") {
      this.values.set(declaration, constant(this.evaluate(value)));
      return;
    }
    const table = this.table(value);
    const entries = this.isNamed(value)
      ? table.entries
      : table.entries.map((nat) => constant(this.evaluator.value(nat)));
    const from = this.evaluator.select(table);
    const slice = {
      from: constant(from),
      to: constant(from + this.evaluator.selectedLength),
      span: value.span,
    };
    this.tables.set(declaration, {
      ...table,
      name,
      entries,
      selectors: value.kind === "table" ? [] : [slice],
    });
  }

  /** Whether the entries are those of a const that is already defined. */
  isNamed(table: Checked.Table): boolean {
    while (table.kind === "slice") table = table.of;
    return table.kind === "name";
  }

  lower(natural: Checked.Natural): Nat {
    switch (natural.kind) {
      case "number":
        return constant(natural.value);
      case "name":
        return this.values.get(natural.declaration)!;
      case "not": {
        const operand = this.lower(natural.operand);
        return this.folded({ kind: "not", operand, span: natural.operand.span }, isConstant(operand));
      }
      case "index": {
        const of = narrowed(this.table(natural.of), this.selector(natural));
        const position = isClosed(of) ? this.attempt(() => this.evaluator.select(of)) : undefined;
        return position === undefined ? { kind: "lookup", of } : of.entries[position];
      }
      case "length":
        return this.lengthOf(natural.of.type === "table" ? this.table(natural.of) : this.unbound(natural.of));
      case "chain": {
        const chain = this.chain(natural, (operand) => this.lower(operand));
        return this.folded(chain, chain.operands.every(isConstant));
      }
    }
  }

  /** The condition of an `assert`, with its comparisons left whole so that a failure can show both sides. */
  assertion(natural: Checked.Natural): Nat {
    if (natural.kind !== "chain") return this.lower(natural);
    const isConjunction = natural.operators[0] === "&&";
    return this.chain(natural, (operand) => (isConjunction ? this.assertion(operand) : this.lower(operand)));
  }

  lengthOf(of: Selection): Nat {
    return of.selectors.length === 0 ? of.length : this.folded({ kind: "length", of }, isClosed(of));
  }

  sum(terms: readonly Nat[], span: Span): Nat {
    if (terms.length === 1) return terms[0];
    const spans = terms.map(() => span);
    return this.folded(
      chainOf(
        terms,
        spans.slice(1).map(() => "+"),
        spans,
      ),
      terms.every(isConstant),
    );
  }

  table(table: Checked.Table): Entries {
    const { span } = table;
    if (table.kind === "slice") return narrowed(this.table(table.of), this.selector(table));
    if (table.kind === "name") return this.tables.get(table.declaration)!;
    const entries = table.entries.map((entry) => this.lower(entry));
    return { name: "[…]", length: constant(entries.length), selectors: [], span, entries };
  }

  registers(place: Checked.BitPlace | Checked.ArrayPlace): Registers {
    if (place.kind !== "name") return narrowed(this.registers(place.of), this.selector(place));
    const variable = this.variables.get(place.declaration)!;
    return { name: variable.name, length: variable.length, selectors: [], span: place.span, variable };
  }

  /** An array for the sake of its length, which a const or a proc may ask of a top-level array not yet seen. */
  private unbound(place: Checked.ArrayPlace): Selection {
    if (place.kind === "slice") return narrowed(this.unbound(place.of), this.selector(place));
    const { declaration, span } = place;
    const length =
      this.variables.get(declaration)?.length ?? this.lower((declaration as Checked.Register).length!);
    return { name: declaration.name, length, selectors: [], span };
  }

  private selector(
    node: { span: Span } & ({ index: Checked.Natural } | { from: Checked.Natural; to: Checked.Natural }),
  ): Selector {
    return "index" in node
      ? { from: this.lower(node.index), to: undefined, span: node.span }
      : { from: this.lower(node.from), to: this.lower(node.to), span: node.span };
  }

  private chain(
    { operands, operators }: Checked.Natural & { kind: "chain" },
    lower: (operand: Checked.Natural) => Nat,
  ): Chain {
    const spans = operands.map(({ span }) => span);
    return chainOf(operands.map(lower), operators, spans);
  }

  private folded(nat: Nat, closed: boolean): Nat {
    const value = closed ? this.attempt(() => this.evaluator.value(nat)) : undefined;
    return value === undefined ? nat : constant(value);
  }

  private attempt(compute: () => number): number | undefined {
    try {
      return compute();
    } catch (error) {
      if (error instanceof PgacError) return undefined;
      throw error;
    }
  }
}
