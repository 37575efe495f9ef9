// Lowers the body of one proc. A block is first read forward, to give its declarations their slots,
// and then backward, so that each statement knows the step that follows it.

import type * as Checked from "../../lang/checked.js";
import type { Span } from "../../lang/diagnostics/source.js";
import { withinStack } from "../../lang/syntax/phrases.js";
import type { ProcBuilder } from "./builder.js";
import { argumentOf, callSiteOf, Conditions } from "./conditions.js";
import type { Loop, Nat, Slot, Step } from "./ir.js";
import { constant, isConstant, type Naturals } from "./naturals.js";

/** Makes the steps of a piece of text, given the step that follows it, and returns the first. */
type Piece = (next: Step) => Step;
type StatementOf<Kind> = Checked.Statement & { readonly kind: Kind };

export class Statements {
  private readonly builder: ProcBuilder;
  private readonly naturals: Naturals;
  private readonly labels = new Map<Checked.Label, Step>();
  /** The `repeat` of the innermost loop that the user wrote. */
  private repeat: Step | undefined;
  /** The steps that return false and true. They are shared, so that a call in tail position shows as such. */
  private returns: readonly Step[] = [];
  /** The declarations and statements of the block that is being read forward. */
  private pieces: { readonly scope: Slot | undefined; readonly lower: Piece }[] = [];
  private latestSpan: Span | undefined;

  constructor(builder: ProcBuilder) {
    this.builder = builder;
    this.naturals = builder.surroundings.naturals;
  }

  lowerMain(body: Checked.Block): void {
    this.lowerBody(body, this.builder.add("halt", undefined, lastCharacter(body.span)));
  }

  lowerProc({ parameters, body, returnsBit }: Checked.Proc): void {
    const { builder } = this;
    const end = lastCharacter(body.span);
    this.returns = [false, true].map((result) => builder.add("return", result, end));
    const last = returnsBit ? builder.add("missingResult", undefined, end) : this.returns[1];
    for (const parameter of parameters) this.parameter(parameter);
    this.lowerBody(body, last);
  }

  private lowerBody(body: Checked.Block, last: Step): void {
    const entry = withinStack(
      () => this.block(body, last),
      () => this.latestSpan ?? body.span,
    );
    this.builder.finish(entry);
  }

  private parameter(parameter: Checked.Parameter): void {
    const { name, span, type } = parameter;
    const addParameter = (slotName: string, isAddress: boolean): Slot => {
      const slot = this.builder.addSlot(slotName);
      this.builder.proc.parameters.push({ slot, isAddress });
      return slot;
    };
    const slot = addParameter(name, type !== "nat");
    if (type === "nat") {
      this.naturals.values.set(parameter, { kind: "slot", slot });
      return;
    }
    const isArray = type === "bits";
    const length: Nat = isArray ? { kind: "slot", slot: addParameter(`len(${name})`, false) } : constant(1);
    this.naturals.variables.set(parameter, { kind: "parameter", name, span, isArray, length, slot });
  }

  private block({ statements }: Checked.Block, next: Step): Step {
    const outerScope = this.builder.scope;
    this.pieces = [];
    for (const statement of statements) {
      if (statement.kind === "const") this.constant(statement.declaration);
      else if (statement.kind === "var") this.variable(statement.declaration);
      else this.defer((following) => this.statement(statement, following));
    }
    for (const { scope, lower } of this.pieces.reverse()) {
      this.builder.scope = scope;
      next = lower(next);
    }
    this.builder.scope = outerScope;
    return next;
  }

  private defer(lower: Piece): void {
    this.pieces.push({ scope: this.builder.scope, lower });
  }

  /** Keeps a natural in a new slot, unless it is at hand anyway. */
  private bound(name: string, value: Nat, span: Span): Nat {
    if (isConstant(value) || value.kind === "slot") return value;
    this.defer((next) => this.builder.add("let", { slot, value }, span, next));
    const slot = this.builder.addSlot(name);
    return { kind: "slot", slot };
  }

  private constant(declaration: Checked.Constant): void {
    const { naturals } = this;
    const { name, value, span } = declaration;
    if (value.type === "natural") {
      naturals.values.set(declaration, this.bound(name, naturals.lower(value), span));
      return;
    }
    const table = naturals.table(value);
    const entries = naturals.isNamed(value)
      ? table.entries
      : table.entries.map((entry, position) => this.bound(`${name}[${position}]`, entry, span));
    let { selectors } = table;
    if (value.kind === "slice") {
      // The length comes first, since computing it checks the slices. One slice then stands for them all.
      const length = this.bound(`len(${name})`, naturals.lengthOf(table), span);
      const from = this.bound(
        `from(${name})`,
        naturals.sum(
          selectors.map((slice) => slice.from),
          span,
        ),
        span,
      );
      selectors = [{ from, to: this.bound(`to(${name})`, naturals.sum([from, length], span), span), span }];
    }
    naturals.tables.set(declaration, { ...table, name, entries, selectors });
  }

  private variable(declaration: Checked.Register): void {
    const { name, span } = declaration;
    const isArray = declaration.length !== undefined;
    const length = isArray
      ? this.bound(`len(${name})`, this.naturals.lower(declaration.length), span)
      : constant(1);
    this.defer((next) => this.builder.add("declare", variable, span, next));
    const variable = { kind: "var", name, span, isArray, length, slot: this.builder.addSlot(name) } as const;
    this.naturals.variables.set(declaration, variable);
  }

  private statement(statement: Exclude<Checked.Statement, { kind: "const" | "var" }>, next: Step): Step {
    const { builder } = this;
    this.latestSpan = statement.span;
    switch (statement.kind) {
      case "block":
        return this.block(statement, next);
      case "assignBit":
        return new Conditions(builder).assignment(statement.target, statement.value, next, next);
      case "assignArray":
        return this.assignArray(statement, next);
      case "if":
        return statement.arms.reduceRight(
          (otherwise, { condition, body }) =>
            new Conditions(builder).lower(condition, this.block(body, next), otherwise),
          statement.otherwise ? this.block(statement.otherwise, next) : next,
        );
      case "for":
        return this.for(statement, next);
      case "call":
        return builder.add("call", callSiteOf(statement, builder), statement.span, next);
      case "return": {
        const [onFalse, onTrue] = this.returns;
        return statement.value ? new Conditions(builder).lower(statement.value, onTrue, onFalse) : onTrue;
      }
      case "assert":
        return builder.add(
          "assert",
          this.naturals.assertion(statement.condition),
          statement.condition.span,
          next,
        );
      case "goto":
        return this.labels.get(statement.label)!;
      case "label":
        this.labels.set(statement.label, next);
        return next;
      case "break":
        return this.repeat!.onFalse;
      case "continue":
        return this.repeat!;
      case "halt":
      case "abort":
        return builder.add(statement.kind, undefined, statement.span);
    }
  }

  private for({ index, reverse, from, to, body }: StatementOf<"for">, next: Step): Step {
    const { naturals } = this;
    const range = { from: naturals.lower(from), to: naturals.lower(to), reverse, implicit: false };
    const outerRepeat = this.repeat;
    const entry = this.loop(index.name, { ...range, span: index.span }, next, (counter, repeat) => {
      naturals.values.set(index, counter);
      return this.block(body, (this.repeat = repeat));
    });
    this.repeat = outerRepeat;
    return entry;
  }

  private assignArray({ target: place, value, span }: StatementOf<"assignArray">, next: Step): Step {
    const { builder, naturals } = this;
    const target = naturals.registers(place);
    const range = { from: constant(0), to: naturals.lengthOf(target), reverse: false, implicit: true, span };
    const entry = this.loop("bit", range, next, (counter, repeat) =>
      new Conditions(builder, counter).assignment(place, value, repeat, repeat),
    );
    return leavesOf(value).reduceRight((following, leaf) => {
      const source = argumentOf(leaf, builder.surroundings);
      return builder.add("match", { target, source }, leaf.span, following);
    }, entry);
  }

  private loop(
    name: string,
    range: Omit<Loop, "limit" | "counter" | "outer">,
    next: Step,
    lowerBody: (counter: Nat, repeat: Step) => Step,
  ): Step {
    const { builder } = this;
    const { scope, loop: outer } = builder;
    const loop = {
      ...range,
      limit: builder.addSlot(`limit(${name})`),
      counter: builder.addSlot(name),
      outer,
    };
    builder.loop = loop;
    const repeat = builder.add("repeat", loop, range.span, next);
    repeat.onTrue = lowerBody({ kind: "slot", slot: loop.counter }, repeat);
    builder.scope = scope;
    builder.loop = outer;
    return builder.add("enter", loop, range.span, repeat.onTrue, next);
  }
}

function leavesOf(value: Checked.BitArray): (Checked.ArrayPlace | Checked.Natural)[] {
  if (value.kind === "chain") return value.operands.flatMap(leavesOf);
  if (value.kind === "not") return leavesOf(value.operand);
  return [value.kind === "natural" ? value.value : value];
}

function lastCharacter(span: Span): Span {
  return { ...span, start: Math.max(span.start, span.end - 1) };
}
