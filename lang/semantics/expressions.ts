// Gives each expression its type, from the leaves up. Undefined stands for one whose error has been reported.

import type * as ast from "../ast.js";
import type { Call, Constant, Declaration, Expression, Natural, Proc, Table, Word } from "../checked.js";
import type { ErrorList } from "../diagnostics/errors.js";
import { LimitError } from "../limits/limits.js";
import {
  allDefined,
  asBit,
  asTable,
  Conversions,
  describeType,
  mayBeRow,
  hintForBit,
  rankOf,
} from "./conversions.js";
import { Operators } from "./operators.js";
import { BUILT_IN, type Scope } from "./scope.js";

type Of<Kind> = Extract<ast.Expression, { kind: Kind }>;

export function signatureOf({ name, parameters, resultText }: Proc): string {
  const list = parameters.map((parameter) => `${parameter.name}: ${parameter.typeText}`).join(", ");
  return `proc ${name}(${list})${resultText === undefined ? "" : `: ${resultText}`}`;
}

/** The lengths that `var t = value;` gives t. A call hands over its result whole, with its shape. */
export function inferredLengths(value: Expression): Natural[] {
  if (value.type !== "array" || asBit(value, false)) return [];
  const { span } = value;
  const of: Word = value.kind === "call" ? value : { type: "array", kind: "join", span, parts: [value] };
  return Array.from({ length: rankOf(of) }, (_, dimension) => ({
    type: "natural",
    kind: "length",
    span,
    of,
    dimension,
  }));
}

export class ExpressionChecker {
  readonly convert: Conversions;
  readonly operators: Operators;
  /** What was met since `forget`: the declarations, and whether a shape or a `? :` was among it. */
  mentioned = new Set<Declaration>();
  hasWordForm = false;
  private readonly scope: Scope;
  private readonly errors: ErrorList;
  private readonly onCall: (proc: Proc) => void;

  constructor(scope: Scope, onCall: (proc: Proc) => void) {
    this.scope = scope;
    this.errors = scope.context.errors;
    this.convert = new Conversions(this.errors);
    this.operators = new Operators(this.convert);
    this.onCall = onCall;
  }

  forget(): void {
    this.mentioned = new Set();
    this.hasWordForm = false;
  }

  check(syntax: ast.Expression): Expression | undefined {
    const { span } = syntax;
    switch (syntax.kind) {
      case "number":
        return { type: "natural", kind: "number", span, value: syntax.value };
      case "name":
        return this.name(syntax);
      case "parentheses":
        return this.check(syntax.inner);
      case "table":
        return this.table(syntax);
      case "not": {
        const operand = this.check(syntax.operand);
        return operand && this.operators.not(span, operand);
      }
      case "chain":
        return this.chain(syntax);
      case "conditional": {
        const [test, yes, no] = [syntax.condition, syntax.ifTrue, syntax.ifFalse].map((part) =>
          this.check(part),
        );
        this.hasWordForm = true;
        return test && yes && no && this.operators.conditional(span, test, yes, no);
      }
      case "index":
        return this.index(syntax);
      case "slice":
        return this.slice(syntax);
      case "write":
        return this.write(syntax);
      case "call":
        return this.isBuiltIn(syntax) ? this.builtIn(syntax) : this.callForResult(syntax);
    }
  }

  natural(syntax: ast.Expression, role: string, hintForData?: string): Natural | undefined {
    return this.convert.natural(this.check(syntax), role, hintForData);
  }

  lengths(written: readonly ast.Expression[]): Natural[] | undefined {
    const lengths = written.map((length) => this.natural(length, "a length"));
    return allDefined(lengths) ? lengths : undefined;
  }

  constantValue({ name, lengths, value }: ast.Declarator): Constant["value"] | undefined {
    if (value === undefined || lengths.length > 0) {
      const message =
        lengths.length > 0
          ? "a table takes its length from its entries"
          : `the const \`${name.text}\` needs a value`;
      this.errors.add((lengths.at(0) ?? name).span, message, {
        hint: "write `const k = 8;` or `const K = [1, 2, 3];`",
      });
      return undefined;
    }
    const checked = this.check(value);
    if (checked === undefined || checked.type === "natural" || checked.type === "table") return checked;
    return this.convert.refuse(checked, "a const must be a natural or a table", "bits are kept in a `var`");
  }

  /** These are no keywords, and a proc of the same name takes their place. */
  isBuiltIn({ callee }: ast.Call): boolean {
    return BUILT_IN.has(callee.text) && !this.scope.hasProc(callee.text);
  }

  /** `hintIfShort` is for a call that lacks only its last argument, of a proc that returns nothing. */
  call({ callee, args: written, span }: ast.Call, hintIfShort?: string): Call | undefined {
    const proc = this.scope.resolveProc(callee);
    const values = written.map((argument) => this.check(argument));
    if (proc === undefined) return undefined;
    this.onCall(proc);
    const { parameters } = proc;
    if (values.length !== parameters.length) {
      this.errors.add(span, wrongCount(proc.name, parameters.length, values.length), {
        notes: [{ message: `it is declared as \`${signatureOf(proc)}\``, span: proc.span }],
        hint:
          proc.resultText === undefined && values.length === parameters.length - 1 ? hintIfShort : undefined,
      });
      return undefined;
    }
    const args = values.map((value, index) => this.convert.argument(value, parameters[index]));
    return allDefined(args) ? { span, proc, args } : undefined;
  }

  private name(name: ast.Name): Expression | undefined {
    const declaration = this.scope.resolve(name);
    const [kind, { span }] = ["name", name] as const;
    if (declaration === undefined) return undefined;
    this.mentioned.add(declaration);
    switch (declaration.kind) {
      case "proc":
        this.errors.add(span, `\`${name.text}\` is a proc, not a value`, {
          hint: `call it: \`${name.text}(…)\``,
        });
        return undefined;
      case "const":
        if (declaration.value.type === "natural") return { type: "natural", kind, span, declaration };
        return { type: "table", kind, span, declaration, nests: declaration.value.nests };
      case "loopIndex":
        return { type: "natural", kind, span, declaration };
      case "parameter":
        if (declaration.type === "nat") return { type: "natural", kind, span, declaration };
        if (declaration.type === "table") return { type: "table", kind, span, declaration, nests: true };
    }
    const word = { type: "array", kind, span, declaration } as const;
    this.hasWordForm ||= rankOf(word) > 1;
    return rankOf(word) > 0 ? word : { ...word, type: "bit" };
  }

  private table({ span, entries: written }: Of<"table">): Table | undefined {
    const entries = written.map((entry) => {
      const value = this.check(entry);
      return value?.type === "table" ? value : this.convert.natural(value, "an entry of a table");
    });
    if (!allDefined(entries)) return undefined;
    return { type: "table", kind: "table", span, entries, nests: entries.some(mayBeRow) };
  }

  private chain({ span, operands: written, operators }: ast.Chain): Expression | undefined {
    // A plain loop takes less stack than `map`, and one pair of parentheses may hold ten chains.
    const operands: (Expression | undefined)[] = [];
    for (const operand of written) operands.push(this.check(operand));
    if (!allDefined(operands)) return undefined;
    const chain = this.operators.chain(operands, operators, (last) => ({
      ...span,
      end: written[last].span.end,
    }));
    // Each shift of a word wraps the position that the one before it reads, so later passes recurse on them.
    const { limits } = this.scope.context.budget;
    if (chain?.kind === "shift" && operators.length > limits.nesting)
      throw new LimitError("nesting", limits, { span });
    return chain;
  }

  private index({ span, of: written, index: position }: Of<"index">): Expression | undefined {
    const of = this.sequence(written, "has elements");
    const index = this.convert.index(this.check(position), "an index");
    if (of === undefined || index === undefined) return undefined;
    if (of.type === "table") {
      if (index.type === "natural") return { type: "natural", kind: "index", span, of, index };
      return { type: "array", kind: "lookup", span, of, indices: [index] };
    }
    if (of.kind === "lookup" && of.of.nests) return { ...of, span, indices: [...of.indices, index] };
    return { type: rankOf(of) > 1 ? "array" : "bit", kind: "index", span, of, index };
  }

  private slice(syntax: Of<"slice">): Expression | undefined {
    const of = this.sequence(syntax.of, "has slices");
    const hint = "to pick by data, index an array of several lengths, or shift: `(x >> k)[0..n]`";
    const [from, to] = [syntax.from, syntax.to].map((bound) =>
      this.natural(bound, "a bound of a slice", hint),
    );
    if (of === undefined || from === undefined || to === undefined) return undefined;
    const slice = { kind: "slice", span: syntax.span, from, to } as const;
    return of.type === "table"
      ? { type: "table", ...slice, of, nests: of.nests }
      : { type: "array", ...slice, of };
  }

  private builtIn({ span, callee: { text }, args }: ast.Call): Expression | undefined {
    if (args.length !== BUILT_IN.get(text)) {
      this.errors.add(span, wrongCount(text, BUILT_IN.get(text)!, args.length));
      return undefined;
    }
    if (text === "len") {
      const of = this.sequence(args[0], "has a length");
      return of && { type: "natural", kind: "length", span, of, dimension: 0 };
    }
    const value = this.check(args[0]);
    const role = `the first argument of \`${text}\``;
    const operand = value?.type === "bit" ? this.convert.bit(value, role) : this.convert.array(value, role);
    const length = this.natural(args[1], "a length");
    return operand && length && { type: "array", kind: text as "zext" | "sext", span, operand, length };
  }

  private sequence(syntax: ast.Expression, ability: string): Table | Word | undefined {
    const value = this.check(syntax);
    if (value === undefined || value.type === "array") return value;
    const hint = value.type === "natural" ? "digit i of a natural k is `k >> i & 1`" : hintForBit(value);
    return asTable(value) ?? this.convert.refuse(value, `only an array or a table ${ability}`, hint);
  }

  private write(syntax: Of<"write">): Expression | undefined {
    const target = this.convert.target(this.check(syntax.target));
    const value = this.convert.bit(this.check(syntax.value), "the right side of `:=`");
    if (target?.type === "array") {
      this.errors.add(target.span, `\`:=\` writes one register, but ${describeType(target)}`);
      return undefined;
    }
    return target && value && { type: "bit", kind: "write", span: syntax.span, target, value };
  }

  private callForResult(syntax: ast.Call): Expression | undefined {
    const call = this.call(
      syntax,
      "this proc returns nothing: pass the registers for its result as an argument",
    );
    if (call === undefined) return undefined;
    const { proc } = call;
    if (proc.resultText !== undefined)
      return { type: proc.returnsBit ? "bit" : "array", kind: "call", ...call };
    this.errors.add(call.span, `\`${proc.name}\` returns nothing, so it cannot stand in an expression`, {
      notes: [{ message: `it is declared as \`${signatureOf(proc)}\``, span: proc.span }],
    });
    return undefined;
  }
}

function wrongCount(name: string, wanted: number, given: number): string {
  return `\`${name}\` takes ${wanted} argument${wanted === 1 ? "" : "s"}, but this call gives ${given}`;
}
