// Checks the top-level declarations of a module. They may come in any order, so each is checked after those it uses.

import type * as ast from "../ast.js";
import type { Constant, Natural, Register } from "../checked.js";
import { ErrorList } from "../diagnostics/errors.js";
import { withinStack } from "../syntax/phrases.js";
import type { Context } from "./context.js";
import { ExpressionChecker, inferredLengths } from "./expressions.js";
import { isConstOrProc, type Global, type Module } from "./modules.js";
import { reportDuplicate, Scope } from "./scope.js";
import { checkSignature } from "./signatures.js";

type Value = Exclude<Global, { keyword: "proc" }>;

interface Visit {
  readonly global: Value;
  readonly usesLeft: Value[];
}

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
      if (global.keyword === "proc") global.declaration = checkSignature(global.syntax, this.context.errors);
    }
    for (const global of wanted) {
      if (global.keyword === "proc" || this.visited.has(global) || takesLengthOfValue(global)) continue;
      withinStack(
        () => this.checkAfterUses(global),
        () => global.syntax.name.span,
      );
    }
    // Unless a const or a length has asked for them, these get their lengths when their statement is checked.
    for (const global of wanted) {
      if (global.keyword !== "var" || this.visited.has(global)) continue;
      global.declaration = this.register("var", global.syntax, []);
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

  /** A depth-first walk with its own stack: a chain of consts may be as long as the file. */
  private checkAfterUses(root: Value): void {
    const trail = [this.open(root)];
    while (trail.length > 0) {
      this.context.budget.tick();
      const { global, usesLeft } = trail[trail.length - 1];
      const used = usesLeft.pop();
      if (used === undefined) {
        global.declaration =
          global.keyword === "const"
            ? this.constant(global)
            : this.register(global.keyword, global.syntax, this.lengthsOf(global));
        this.visited.set(global, "done");
        trail.pop();
      } else if (!this.visited.has(used)) trail.push(this.open(used));
      else if (this.visited.get(used) === "open") this.reportCycle(trail, used);
    }
  }

  private open(global: Value): Visit {
    this.visited.set(global, "open");
    const names = new Set<string>();
    const { value, lengths } = global.syntax;
    const isDefinedByValue = value && (global.keyword === "const" || takesLengthOfValue(global));
    for (const defining of isDefinedByValue ? [value] : lengths) collectNames(defining, names);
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

  private lengthsOf(global: Value): Natural[] | undefined {
    if (!takesLengthOfValue(global)) return this.expressions.lengths(global.syntax.lengths);
    // The statement is checked again in its turn, and reports its errors then.
    const quiet = { ...this.context, errors: new ErrorList(), observer: undefined };
    const value = new ExpressionChecker(new Scope(quiet, this.module, "globals"), () => {}).check(
      global.syntax.value!,
    );
    return value ? inferredLengths(value) : [];
  }

  private register(
    kind: Register["kind"],
    { name, lengths: written, value }: ast.Declarator,
    lengths: readonly Natural[] | undefined,
  ): Register | undefined {
    if (value && kind !== "var") {
      const hint =
        kind === "input"
          ? "give it a value when you run the program"
          : "it starts at 0; assign it in a statement";
      this.context.errors.add(value.span, `an ${kind} has no initial value`, { hint });
    }
    const named = lengths?.map((length): Natural => {
      const { span } = length;
      const constant = {
        kind: "const",
        name: `len(${name.text})`,
        span,
        value: length,
        global: true,
      } as const;
      return { type: "natural", kind: "name", span, declaration: this.addConstant(constant) };
    });
    return (
      named && {
        kind,
        name: name.text,
        span: name.span,
        lengths: named,
        inferred: named.length > written.length,
      }
    );
  }

  private addConstant(constant: Constant): Constant {
    this.constants.push(constant);
    return constant;
  }
}

function takesLengthOfValue(global: Value): boolean {
  return global.keyword === "var" && global.syntax.lengths.length === 0 && global.syntax.value !== undefined;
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
