// Lowers the parameters and the statements of one proc.

import type * as Checked from "../../lang/checked.js";
import type { Span } from "../../lang/diagnostics/source.js";
import { withinStack } from "../../lang/syntax/phrases.js";
import type { ProcBuilder } from "../ir/builder.js";
import { Emitter, type Label, type LoopExits } from "../ir/emitter.js";
import type { IrProc, Nat, Slot, Step, Variable } from "../ir/ir.js";
import { constant } from "../ir/nats.js";
import { withNaturalsAsParameters, type Table } from "../words/constants.js";
import { Expansions } from "../words/expansions.js";
import type { Overlaps } from "../words/overlaps.js";
import type { Run } from "../words/views.js";
import { Bits } from "./bits.js";
import { Calls } from "./calls.js";
import type { Context, Surroundings } from "./context.js";
import type { Naturals } from "./naturals.js";
import { Places } from "./places.js";
import { shapeParameters } from "./shapes.js";
import { Words } from "./words.js";

export interface ProgramParts extends Surroundings {
  readonly globals: Naturals;
  operatorProc(name: string): IrProc;
}

export class Statements implements Context {
  readonly emitter: Emitter;
  readonly naturals: Naturals;
  readonly expansions: Expansions;
  readonly overlaps: Overlaps;
  readonly procFor: Surroundings["procFor"];
  readonly variables = new Map<Checked.Declaration, Variable>();
  readonly bits: Bits = new Bits(this);
  readonly words: Words = new Words(this);
  readonly places: Places = new Places(this);
  readonly calls: Calls = new Calls(this);
  private readonly builder: ProcBuilder;
  private readonly labels = new Map<Checked.Label, Label>();
  /** Of the innermost loop that the user wrote. */
  private exits: LoopExits | undefined;
  /** The steps that return false and true. They are shared, so that a call in tail position shows as such. */
  private returns: readonly Label[] = [];
  /** The caller's fresh `var` for a result that is a word. */
  private result: Run | undefined;

  constructor(builder: ProcBuilder, program: ProgramParts, span: Span) {
    this.builder = builder;
    this.emitter = new Emitter(builder, span);
    this.naturals = program.globals.globals();
    this.overlaps = program.overlaps;
    this.procFor = (proc, tables, caller) => program.procFor(proc, tables, caller);
    this.expansions = new Expansions(this.emitter, program.overlaps, (name) => program.operatorProc(name));
  }

  lowerMain(body: Checked.Block): void {
    this.lowerBody(this.builder.add("halt", undefined, lastCharacter(body.span)), () =>
      this.statements(body),
    );
  }

  lowerProc(proc: Checked.Proc, tables: readonly Table[]): void {
    const { builder } = this;
    const end = lastCharacter(proc.body.span);
    this.returns = [false, true].map((result) => ({ step: builder.add("return", result, end) }));
    const last =
      proc.resultText === undefined ? this.returns[1].step! : builder.add("missingResult", undefined, end);
    this.lowerBody(last, () => {
      this.parameters(proc, [...tables]);
      this.statements(proc.body);
    });
  }

  private lowerBody(last: Step, fill: () => void): void {
    const { emitter } = this;
    this.builder.finish(
      withinStack(
        () => emitter.capture(fill)(last),
        () => emitter.span,
      ),
    );
  }

  private parameters(proc: Checked.Proc, tables: Table[]): void {
    const { naturals, emitter } = this;
    const addresses = new Map<Checked.Parameter, { slot: Slot; length: Nat }>();
    for (const parameter of proc.parameters) {
      const { name, type, lengths } = parameter;
      if (type === "nat") naturals.values.set(parameter, this.naturalParameter(name, false));
      else if (type === "table") {
        const table = withNaturalsAsParameters(tables.shift()!, () =>
          this.naturalParameter(`part(${name})`, true),
        );
        naturals.values.set(parameter, { ...table, name });
      } else {
        const slot = this.parameterSlot(name, true, false);
        const length =
          type === "bits" ? this.naturalParameter(`len(${name})`, lengths.length > 0) : constant(1);
        addresses.set(parameter, { slot, length });
      }
    }
    if (proc.resultRank > 0) this.resultParameter(proc);
    shapeParameters(
      proc,
      naturals,
      (parameter) => addresses.get(parameter)!.length,
      (length, { name, span }) => emitter.bind(`len(${name})`, length, span),
    );
    for (const [parameter, { slot, length }] of addresses) {
      const { name, span } = parameter;
      this.variables.set(parameter, {
        kind: "parameter",
        name,
        span,
        shape: naturals.shapeOf(parameter),
        length,
        slot,
      });
    }
  }

  private resultParameter({ name, span, resultSpan }: Checked.Proc): void {
    const slot = this.parameterSlot("result", true, true);
    const length = this.naturalParameter("len(result)", true);
    const variable = {
      kind: "parameter",
      name: `result of ${name}`,
      span,
      shape: [length],
      length,
      slot,
    } as const;
    this.overlaps.results.add(variable);
    this.result = { variable, start: constant(0), length, span: resultSpan! };
  }

  private parameterSlot(name: string, isAddress: boolean, isHidden: boolean): Slot {
    const slot = this.builder.addSlot(name);
    this.builder.proc.parameters.push({ slot, isAddress, isHidden });
    return slot;
  }

  private naturalParameter(name: string, isHidden: boolean): Nat {
    return { kind: "slot", slot: this.parameterSlot(name, false, isHidden) };
  }

  private statements({ statements }: Checked.Block): void {
    const { emitter, naturals } = this;
    for (const statement of statements) {
      emitter.span = statement.span;
      if (statement.kind === "const") {
        const { name, span } = statement.declaration;
        naturals.define(statement.declaration, (nat) => emitter.bind(name, nat, span));
      } else if (statement.kind === "var") {
        const { declaration } = statement;
        const variable = emitter.declare(declaration.name, naturals.shapeOf(declaration), declaration.span);
        naturals.shapes.set(declaration, variable.shape);
        this.variables.set(declaration, variable);
      } else this.statement(statement);
    }
  }

  private statement(statement: Exclude<Checked.Statement, { kind: "const" | "var" }>): void {
    const { emitter, naturals, bits } = this;
    const { span } = statement;
    switch (statement.kind) {
      case "block":
        return emitter.block(() => this.statements(statement));
      case "assignBit":
        return emitter.perform(bits.assignment(statement.target, statement.value));
      case "assignArray":
        return emitter.block(() => this.words.assignment(statement));
      case "if": {
        const { otherwise } = statement;
        const arms = statement.arms.map(({ condition, body }) => ({
          condition: bits.lower(condition),
          body: emitter.capture(() => this.statements(body)),
        }));
        return emitter.select(arms, otherwise && emitter.capture(() => this.statements(otherwise)));
      }
      case "for": {
        const { index, reverse, from, to, body } = statement;
        const range = { from: naturals.natural(from), to: naturals.natural(to), reverse, span: index.span };
        return emitter.for(index.name, { ...range, counts: "index" }, (counter, exits) => {
          naturals.values.set(index, counter);
          this.loopBody(body, exits);
        });
      }
      case "while": {
        const { condition, limit, body } = statement;
        return emitter.block(() =>
          this.expansions.while(
            () => bits.lower(condition),
            naturals.natural(limit),
            span,
            (exits) => this.loopBody(body, exits),
          ),
        );
      }
      case "call":
        return emitter.block(() => this.calls.perform(statement));
      case "return":
        return this.return(statement.value);
      case "assert":
        return emitter.step("assert", naturals.assertion(statement.condition), statement.condition.span);
      case "goto":
        return emitter.goto(this.labelFor(statement.label));
      case "label":
        return emitter.label(this.labelFor(statement.label));
      case "break":
        return emitter.goto(this.exits!.onBreak);
      case "continue":
        return emitter.goto(this.exits!.onContinue);
      case "halt":
      case "abort":
        return emitter.step(statement.kind, undefined, span);
    }
  }

  private loopBody(body: Checked.Block, exits: LoopExits): void {
    const outer = this.exits;
    this.exits = exits;
    this.statements(body);
    this.exits = outer;
  }

  private return(value: Checked.Bit | Checked.Word | undefined): void {
    const { emitter, result } = this;
    const [onFalse, onTrue] = this.returns;
    if (value?.type === "bit") return emitter.jumpOn(this.bits.lower(value), onTrue, onFalse);
    if (value)
      emitter.block(() =>
        this.words.assign({ ...result!, span: emitter.span, owner: result!.span }, value, true),
      );
    emitter.goto(onTrue);
  }

  private labelFor(label: Checked.Label): Label {
    if (!this.labels.has(label)) this.labels.set(label, {});
    return this.labels.get(label)!;
  }
}

function lastCharacter(span: Span): Span {
  return { ...span, start: Math.max(span.start, span.end - 1) };
}
