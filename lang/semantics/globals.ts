// Checks the top-level declarations of a module. They may come in any order, so each is checked after those it uses.

import type * as ast from "../ast.js";
import type { Constant, Natural, Parameter, Proc, Register } from "../checked.js";
import { withinStack } from "../syntax/phrases.js";
import type { Context } from "./context.js";
import { ExpressionChecker } from "./expressions.js";
import { isConstOrProc, type Global, type Module } from "./modules.js";
import { reportDuplicate, Scope } from "./scope.js";

type Value = Exclude<Global, { keyword: "proc" }>;

interface Visit {
  readonly global: Value;
  readonly usesLeft: Value[];
}

/** The types of other languages that come closest to each of ours. */
const FOREIGN_TYPES = {
  bit: /^(?:bool|boolean|wire|reg)$/i,
  nat: /^(?:u?int\d*|[ui]\d+|usize|number|natural)$/i,
};

export class GlobalsChecker {
  private readonly context: Context;
  private readonly module: Module;
  private readonly expressions: ExpressionChecker;
  private readonly overrides: ReadonlyMap<Global, number>;
  private readonly constants: Constant[];
  private readonly visited = new Map<Global, "open" | "done">();

  /** The module's consts are appended to `constants`. */
  constructor(
    context: Context,
    module: Module,
    overrides: ReadonlyMap<Global, number>,
    constants: Constant[],
  ) {
    this.context = context;
    this.module = module;
    this.overrides = overrides;
    this.constants = constants;
    this.expressions = new ExpressionChecker(new Scope(context, module, "globals"), () => {});
  }

  /** The registers of a module that is only imported matter no further than its consts use them. */
  check(isMain: boolean): void {
    const wanted = this.module.globals.filter((global) => isMain || isConstOrProc(global));
    for (const global of wanted) {
      const first = this.module.globalsByName.get(global.syntax.name.text)!;
      if (first !== global) reportDuplicate(global.syntax.name, first.syntax.name.span, this.context);
      if (global.keyword === "proc") global.declaration = this.signature(global.syntax);
    }
    for (const global of wanted) {
      if (global.keyword === "proc" || this.visited.has(global)) continue;
      withinStack(
        () => this.checkAfterUses(global),
        () => global.syntax.name.span,
      );
    }
  }

  stackDepth(): Natural | undefined {
    const [first, ...others] = this.module.syntax.statements.filter(
      (statement) => statement.kind === "stack",
    );
    for (const { span } of others) {
      const notes = [{ message: "the first is here", span: first.span }];
      this.context.errors.add(span, "a program has only one `stack` line", { notes });
    }
    if (first === undefined) return undefined;
    return withinStack(
      () => this.expressions.natural(first.depth, "the stack's depth"),
      () => first.span,
    );
  }

  /** The body is filled in later, since procs call each other. */
  private signature({ name, parameters, result }: ast.Proc): Proc {
    if (result && result.name.text !== "bit") {
      this.context.errors.add(result.span, `a proc can only return a \`bit\`, not \`${result.name.text}\``, {
        hint: FOREIGN_TYPES.bit.test(result.name.text)
          ? "write `bit`"
          : "let it write its results to a `bits` parameter",
      });
    }
    return {
      kind: "proc",
      name: name.text,
      span: name.span,
      parameters: parameters.map((parameter) => this.parameter(parameter)),
      returnsBit: result !== undefined,
      body: { kind: "block", span: name.span, statements: [] },
    };
  }

  private parameter({
    name,
    type: {
      name: { text, span },
    },
  }: ast.Parameter): Parameter {
    const parameter = { kind: "parameter", name: name.text, span: name.span } as const;
    if (text === "bit" || text === "bits" || text === "nat") return { ...parameter, type: text };
    this.context.errors.add(span, `unknown type \`${text}\``, {
      hint: "a parameter is a `bit`, `bits` or a `nat`",
    });
    return {
      ...parameter,
      type: FOREIGN_TYPES.bit.test(text) ? "bit" : FOREIGN_TYPES.nat.test(text) ? "nat" : "bits",
    };
  }

  /** A depth-first walk with its own stack: a chain of consts may be as long as the file. */
  private checkAfterUses(root: Value): void {
    const trail = [this.open(root)];
    while (trail.length > 0) {
      this.context.budget.tick();
      const { global, usesLeft } = trail[trail.length - 1];
      const used = usesLeft.pop();
      if (used === undefined) {
        global.declaration =
          global.keyword === "const" ? this.constant(global) : this.register(global.keyword, global.syntax);
        this.visited.set(global, "done");
        trail.pop();
      } else if (!this.visited.has(used)) trail.push(this.open(used));
      else if (this.visited.get(used) === "open") this.reportCycle(trail, used);
    }
  }

  private open(global: Value): Visit {
    this.visited.set(global, "open");
    const names = new Set<string>();
    const defining = global.keyword === "const" ? global.syntax.value : global.syntax.lengths[0];
    if (defining) collectNames(defining, names);
    const uses = [...names].map((name) => this.module.globalsByName.get(name));
    return {
      global,
      usesLeft: uses.filter((used) => used !== undefined && used.keyword !== "proc").reverse(),
    };
  }

  private reportCycle(trail: readonly Visit[], start: Value): void {
    if (this.context.errors.isFull) return;
    const cycle = trail.slice(trail.findIndex(({ global }) => global === start)).map(({ global }) => global);
    const names = [...cycle, start].map(({ syntax }) => syntax.name.text);
    this.context.errors.add(
      start.syntax.name.span,
      `\`${names[0]}\` is defined by itself: ${names.join(" → ")}`,
    );
  }

  private constant(global: Value): Constant | undefined {
    const { text, span } = global.syntax.name;
    let value = this.expressions.constantValue(global.syntax);
    const override = this.overrides.get(global);
    if (value && override !== undefined) {
      if (value.type === "table")
        this.context.errors.add(span, `-D cannot override \`${text}\`, which is a table`);
      else if (Number.isSafeInteger(override) && override >= 0)
        value = { type: "natural", kind: "number", span: value.span, value: override };
      else
        this.context.errors.add(
          span,
          `-D gives \`${text}\` the value ${override}, which is not a natural in 0..2^53-1`,
        );
    }
    return value && this.addConstant({ kind: "const", name: text, span, value, global: true });
  }

  private register(
    kind: Register["kind"],
    { name, lengths: [written], value }: ast.Declarator,
  ): Register | undefined {
    if (value && kind !== "var") {
      const hint =
        kind === "input"
          ? "give it a value when you run the program"
          : "it starts at 0; assign it in a statement";
      this.context.errors.add(value.span, `an ${kind} has no initial value`, { hint });
    }
    const register = { kind, name: name.text, span: name.span };
    if (written === undefined) return register;
    const length = this.expressions.natural(written, "a length");
    if (length === undefined) return undefined;
    const { span } = length;
    const declaration = this.addConstant({
      kind: "const",
      name: `len(${name.text})`,
      span,
      value: length,
      global: true,
    });
    return { ...register, length: { type: "natural", kind: "name", span, declaration } };
  }

  private addConstant(constant: Constant): Constant {
    this.constants.push(constant);
    return constant;
  }
}

function collectNames(expression: ast.Expression, into: Set<string>): void {
  if (expression.kind === "name") into.add(expression.text);
  for (const part of partsOf(expression)) collectNames(part, into);
}

function partsOf(expression: ast.Expression): readonly ast.Expression[] {
  switch (expression.kind) {
    case "name":
    case "number":
      return [];
    case "chain":
      return expression.operands;
    case "conditional":
      return [expression.condition, expression.ifTrue, expression.ifFalse];
    case "call":
      return expression.args;
    case "table":
      return expression.entries;
    case "not":
      return [expression.operand];
    case "parentheses":
      return [expression.inner];
    case "index":
      return [expression.of, expression.index];
    case "slice":
      return [expression.of, expression.from, expression.to];
    case "write":
      return [expression.target, expression.value];
  }
}
