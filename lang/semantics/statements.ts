// Checks the statements of one proc, or of the top level.

import type * as ast from "../ast.js";
import type { Block, Constant, LoopIndex, Proc, Register, Statement } from "../checked.js";
import type { Span } from "../diagnostics/source.js";
import { withinStack } from "../syntax/phrases.js";
import { AssignmentChecker } from "./assignments.js";
import type { Context } from "./context.js";
import { allDefined } from "./conversions.js";
import { ExpressionChecker } from "./expressions.js";
import { Labels } from "./labels.js";
import type { Module } from "./modules.js";
import { Scope } from "./scope.js";
import { declareParameters } from "./signatures.js";

type Of<Kind> = Extract<ast.Statement, { kind: Kind }>;

/** A proc as written, and its checked signature. */
export interface ProcInProgress {
  readonly syntax: ast.Proc;
  readonly proc: Proc;
}

/** The cost of one statement, in the budget's cheap steps. */
const TICKS_PER_STATEMENT = 50;

function describeResult({ returnsBit }: Proc): string {
  return returnsBit ? "a bit" : "a word";
}

export class BodyChecker {
  private readonly context: Context;
  private readonly scope: Scope;
  private readonly expressions: ExpressionChecker;
  private readonly assignments: AssignmentChecker;
  private readonly labels: Labels;
  private readonly root: ast.Block | ast.Module;
  private readonly owner: ProcInProgress | undefined;
  private openLoops = 0;
  private place: Span;
  /** Whether anything so far could keep control from reaching the end. */
  private mayLeave = false;

  /** Without an `owner`, the body is the module's top level. */
  constructor(
    context: Context,
    module: Module,
    owner: ProcInProgress | undefined,
    onCall: (proc: Proc) => void,
  ) {
    this.context = context;
    this.owner = owner;
    this.root = owner?.syntax.body ?? module.syntax;
    this.place = this.root.span;
    this.scope = new Scope(context, module, owner ? "proc" : "main");
    this.labels = new Labels(context, this.root.statements);
    this.expressions = new ExpressionChecker(this.scope, (proc) => {
      this.mayLeave = true;
      onCall(proc);
    });
    this.assignments = new AssignmentChecker(this.scope, this.expressions);
  }

  check(): Block {
    const { owner, root } = this;
    const body = withinStack(
      () => this.block(root),
      () => this.place,
    );
    if (owner?.proc.resultText !== undefined && !this.mayLeave) {
      this.context.errors.add(
        owner.proc.span,
        `\`${owner.proc.name}\` must return ${describeResult(owner.proc)}, but has no \`return\``,
      );
    }
    return body;
  }

  private block(syntax: ast.Block | ast.Module): Block {
    const { span } = syntax;
    const statements: Statement[] = [];
    this.scope.enter();
    this.labels.enter(syntax);
    if (syntax === this.root && this.owner)
      declareParameters(this.owner.syntax, this.owner.proc, this.scope, this.expressions);
    for (const statement of syntax.statements) {
      this.context.budget.tick(TICKS_PER_STATEMENT);
      this.place = statement.span;
      this.expressions.forget();
      if (statement.kind === "declarations") this.declarations(statement, syntax, statements);
      else {
        const checked = this.statement(statement, syntax);
        if (checked) statements.push(checked);
      }
    }
    this.labels.leave();
    this.scope.leave();
    return { kind: "block", span, statements };
  }

  private statement(
    syntax: Exclude<ast.Statement, ast.Declarations>,
    parent: ast.Block | ast.Module,
  ): Statement | undefined {
    const { span } = syntax;
    switch (syntax.kind) {
      case "import":
      case "proc":
      case "stack":
        return this.requireTopLevel(syntax.kind, span, parent);
      case "block":
        return this.block(syntax);
      case "if":
        return this.if(syntax);
      case "for":
        return this.for(syntax);
      case "while":
        return this.while(syntax);
      case "assign":
        return this.assignments.assignment(syntax);
      case "perform":
        return this.perform(syntax);
      case "return":
        return this.return(syntax);
      case "assert": {
        const hint = "`assert` is decided when compiling; to stop on a bit, write `if !x { abort; }`";
        const condition = this.expressions.natural(syntax.condition, "the condition of `assert`", hint);
        return condition && { kind: "assert", span, condition };
      }
      case "goto": {
        const label = this.labels.jump(syntax.label, span);
        return label && { kind: "goto", span, label };
      }
      case "label":
        return { kind: "label", span, label: this.labels.arrive(syntax.label) };
      case "break":
      case "continue":
        if (this.openLoops === 0) this.context.errors.add(span, `\`${syntax.kind}\` must be inside a loop`);
        return syntax;
      case "halt":
      case "abort":
        this.mayLeave = true;
        return syntax;
    }
  }

  /** At the top level these belong to the module, which has checked them already. */
  private requireTopLevel(keyword: string, span: Span, parent: ast.Block | ast.Module): undefined {
    if (parent.kind === "module") return;
    const hint =
      keyword === "proc" ? "move it out of this block, or look for a missing `}` above" : undefined;
    this.context.errors.add(
      { ...span, end: span.start + keyword.length },
      `\`${keyword}\` belongs at the top level`,
      { hint },
    );
  }

  private declarations(
    { keyword, declarators, span }: ast.Declarations,
    parent: ast.Block | ast.Module,
    into: Statement[],
  ): void {
    const isGlobal = parent.kind === "module";
    if (keyword === "input" || keyword === "output") this.requireTopLevel(keyword, span, parent);
    if (isGlobal && keyword !== "var") return;
    for (const declarator of declarators) {
      const { name, value } = declarator;
      let declaration: Constant | Register | undefined;
      if (isGlobal) declaration = this.globalVar(declarator);
      else declaration = keyword === "const" ? this.constant(declarator) : this.register(declarator);
      this.labels.pass(
        isGlobal ? { name, declaration } : this.scope.declare(name, declaration, parent.span.end),
      );
      if (declaration === undefined) continue;

      const place = declarators.length === 1 ? span : declarator.span;
      if (declaration.kind === "const") {
        into.push({ kind: "const", span: place, declaration });
        continue;
      }
      into.push({ kind: "var", span: place, declaration });
      const assignment = value && this.assignments.initialise(place, declaration, name, value);
      if (assignment) into.push(assignment);
    }
  }

  private globalVar(declarator: ast.Declarator): Register | undefined {
    const global = this.scope.module.globalsByName.get(declarator.name.text);
    return global?.syntax === declarator && global.declaration?.kind === "var"
      ? global.declaration
      : undefined;
  }

  private constant(declarator: ast.Declarator): Constant | undefined {
    const { text, span } = declarator.name;
    const value = this.expressions.constantValue(declarator);
    return value && { kind: "const", name: text, span, value, global: false };
  }

  private register({ name, lengths: written }: ast.Declarator): Register | undefined {
    const lengths = this.expressions.lengths(written);
    return lengths && { kind: "var", name: name.text, span: name.span, lengths };
  }

  private perform({ span, expression }: Of<"perform">): Statement | undefined {
    if (expression.kind === "call" && !this.expressions.isBuiltIn(expression)) {
      const call = this.expressions.call(expression);
      return call && { kind: "call", ...call };
    }
    const value = this.expressions.check(expression);
    if (value?.kind === "write") return { kind: "assignBit", span, target: value.target, value: value.value };
    if (value) {
      this.context.errors.add(expression.span, "this value is not used", {
        hint: "a statement assigns or calls; to read a bit and ignore the reply, write `if x {}`",
      });
    }
    return undefined;
  }

  private if(syntax: ast.If): Statement | undefined {
    const arms = syntax.arms.map((arm) => {
      const condition = this.expressions.convert.bit(this.expressions.check(arm.condition), "a condition");
      const body = this.block(arm.body);
      return condition && { condition, body };
    });
    const otherwise = syntax.otherwise && this.block(syntax.otherwise);
    return allDefined(arms) ? { kind: "if", span: syntax.span, arms, otherwise } : undefined;
  }

  private for(syntax: ast.For): Statement | undefined {
    const hint =
      "to loop on data, write `while c limit n { … }`, or leave a `for` early with `if … { break; }`";
    const [from, to] = [syntax.from, syntax.to].map((bound) =>
      this.expressions.natural(bound, "a loop bound", hint),
    );
    const index: LoopIndex = { kind: "loopIndex", name: syntax.index.text, span: syntax.index.span };
    this.scope.enter();
    this.scope.declare(syntax.index, index, syntax.span.end);
    const body = this.loopBody(syntax.body);
    this.scope.leave();
    return from && to && { kind: "for", span: syntax.span, index, reverse: syntax.reverse, from, to, body };
  }

  private while(syntax: ast.While): Statement | undefined {
    const condition = this.expressions.convert.bit(this.expressions.check(syntax.condition), "a condition");
    const limit = this.expressions.natural(
      syntax.limit,
      "a limit",
      "write the most rounds that any input needs",
    );
    const body = this.loopBody(syntax.body);
    this.mayLeave = true;
    // The head stands for the loop: it is where a run that passes the limit ends.
    const span = { ...syntax.span, end: syntax.limit.span.end };
    return condition && limit && { kind: "while", span, condition, limit, body };
  }

  private loopBody(syntax: ast.Block): Block {
    this.openLoops++;
    const body = this.block(syntax);
    this.openLoops--;
    return body;
  }

  private return({ span, value: written }: Of<"return">): Statement | undefined {
    const { errors } = this.context;
    const { convert } = this.expressions;
    const proc = this.owner?.proc;
    const checked = written && this.expressions.check(written);
    this.mayLeave = true;
    if (proc === undefined) {
      errors.add(span, "`return` must be inside a proc", { hint: "write `halt;` to end the program" });
    } else if (proc.resultText !== undefined && written === undefined) {
      errors.add(span, `\`${proc.name}\` returns ${describeResult(proc)}, so this \`return\` needs a value`);
    } else if (proc.resultText === undefined && written !== undefined) {
      errors.add(written.span, `\`${proc.name}\` is not declared to return a value`, {
        hint: `add \`: ${checked?.type === "array" ? "bits[n]" : "bit"}\` after its parameters`,
      });
    } else {
      const value = proc.returnsBit
        ? convert.bit(checked, "a result")
        : convert.array(checked, "this result");
      return { kind: "return", span, value };
    }
    return undefined;
  }
}
