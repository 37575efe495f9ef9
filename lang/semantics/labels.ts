// The rules of `goto`: forward only, to this or an enclosing block, and never into the scope of a `var`.

import type * as ast from "../ast.js";
import type { Label } from "../checked.js";
import { nearestName } from "../diagnostics/nearest.js";
import type { Span } from "../diagnostics/source.js";
import type { Context } from "./context.js";
import { reportDuplicate, type Local } from "./scope.js";

interface Target {
  readonly label: Label;
  firstJump?: Span;
}

interface OpenBlock {
  readonly targets: Map<string, Target>;
  /** The declarations that no jump is known to skip, in order. */
  readonly declared: Local[];
}

/** The labels of one proc, or of the top level. */
export class Labels {
  private readonly context: Context;
  private readonly blocks: OpenBlock[] = [];
  private readonly body: readonly ast.Statement[];

  constructor(context: Context, body: readonly ast.Statement[]) {
    this.context = context;
    this.body = body;
  }

  enter({ statements, span }: ast.Block | ast.Module): void {
    const targets = new Map<string, Target>();
    for (const statement of statements) {
      if (statement.kind !== "label") continue;
      const name = statement.label;
      const first = targets.get(name.text);
      if (first) reportDuplicate(name, first.label.span, this.context);
      const label: Label = { kind: "label", name: name.text, span: name.span };
      targets.set(name.text, { label });
      this.context.observer?.declared(label, { ...span, end: name.span.end });
    }
    this.blocks.push({ targets, declared: [] });
  }

  leave(): void {
    this.blocks.pop();
  }

  pass(declared: Local): void {
    this.blocks[this.blocks.length - 1].declared.push(declared);
  }

  jump(name: ast.Name, span: Span): Label | undefined {
    let behind: Target | undefined;
    for (let depth = this.blocks.length - 1; depth >= 0; depth--) {
      const target = this.blocks[depth].targets.get(name.text);
      if (target && target.label.span.start > span.start) {
        target.firstJump ??= span;
        this.context.observer?.used(name.span, target.label);
        return target.label;
      }
      behind ??= target;
    }
    if (behind === undefined) this.reportUnknown(name);
    else {
      this.context.errors.add(span, `a \`goto\` jumps forward only, and \`${name.text}\` is behind it`, {
        notes: [{ message: "the label is here", span: behind.label.span }],
        hint: "repeat with `for` or `while`, or by recursion",
      });
    }
    return undefined;
  }

  /** By now every jump to the label has been seen, and the first of them skips the most. */
  arrive(name: ast.Name): Label {
    const { targets, declared } = this.blocks[this.blocks.length - 1];
    const { label, firstJump } = targets.get(name.text)!;
    let skippedVar: ast.Name | undefined;
    while (
      firstJump &&
      declared.length > 0 &&
      declared[declared.length - 1].name.span.start > firstJump.start
    ) {
      const skipped = declared.pop()!;
      if (skipped.declaration?.kind === "var") skippedVar = skipped.name;
      else skipped.skippedBy = firstJump;
    }
    if (firstJump && skippedVar) {
      this.context.errors.add(firstJump, `this \`goto\` jumps into the scope of \`${skippedVar.text}\``, {
        notes: [{ message: "it skips this declaration", span: skippedVar.span }],
        hint: "declare it above the `goto`, or put it in a block `{ … }` that ends before the label",
      });
    }
    return label;
  }

  private reportUnknown(name: ast.Name): void {
    const { errors } = this.context;
    if (errors.isFull) return;
    const elsewhere = findLabel(this.body, name.text);
    if (elsewhere) {
      errors.add(name.span, `a \`goto\` cannot enter the block that holds \`${name.text}\``, {
        notes: [{ message: "the label is here", span: elsewhere.span }],
        hint: "a label must be in the block of the `goto`, or in one around it",
      });
      return;
    }
    const near = nearestName(
      name.text,
      this.blocks.flatMap(({ targets }) => [...targets.keys()]),
    );
    const hint = near
      ? `did you mean \`${near}\`?`
      : `write \`${name.text}:\` later in this block or one around it, within the same proc`;
    errors.add(name.span, `unknown label \`${name.text}\``, { hint });
  }
}

function findLabel(statements: readonly ast.Statement[], text: string): ast.Name | undefined {
  for (const statement of statements) {
    if (statement.kind === "label" && statement.label.text === text) return statement.label;
    for (const block of blocksOf(statement)) {
      const found = findLabel(block.statements, text);
      if (found) return found;
    }
  }
  return undefined;
}

function blocksOf(statement: ast.Statement): ast.Block[] {
  if (statement.kind === "block") return [statement];
  if (statement.kind === "for" || statement.kind === "while") return [statement.body];
  if (statement.kind !== "if") return [];
  return statement.arms.map(({ body }) => body).concat(statement.otherwise ?? []);
}
