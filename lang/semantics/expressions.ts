// Gives each expression its type, from the leaves up. Undefined stands for one whose error has been reported.

import type * as ast from "../ast.js";
import type { BitOperator, Call, Constant, Expression, Natural, Proc } from "../checked.js";
import type { ErrorList } from "../diagnostics/errors.js";
import type { Span } from "../diagnostics/source.js";
import { adviseOnArrayOperator } from "./advice.js";
import { allDefined, Conversions, describeType, isBitwise, isPlace } from "./conversions.js";
import type { Scope } from "./scope.js";

type Of<Kind> = Extract<ast.Expression, { kind: Kind }>;

function isBitOperator(operator: ast.Operator): operator is BitOperator {
  return isBitwise(operator) || ["||", "&&", "==", "!="].includes(operator);
}

export function signatureOf({ name, parameters, returnsBit }: Proc): string {
  const list = parameters.map((parameter) => `${parameter.name}: ${parameter.type}`).join(", ");
  return `proc ${name}(${list})${returnsBit ? ": bit" : ""}`;
}

export class ExpressionChecker {
  readonly convert: Conversions;
  private readonly scope: Scope;
  private readonly errors: ErrorList;
  private readonly onCall: (proc: Proc) => void;

  constructor(scope: Scope, onCall: (proc: Proc) => void) {
    this.scope = scope;
    this.errors = scope.context.errors;
    this.convert = new Conversions(this.errors);
    this.onCall = onCall;
  }

  check(syntax: ast.Expression): Expression | undefined {
    const { span } = syntax;
    switch (syntax.kind) {
      case "number":
        if (typeof syntax.value === "bigint") return void this.errors.add(span, "this natural is too large");
        return { type: "natural", kind: "number", span, value: syntax.value };
      case "conditional":
        return void this.errors.add(span, "`? :` cannot be compiled");
      case "name":
        return this.name(syntax);
      case "parentheses":
        return this.check(syntax.inner);
      case "table": {
        const entries = syntax.entries.map((entry) => this.natural(entry, "an entry of a table"));
        return allDefined(entries) ? { type: "table", kind: "table", span, entries } : undefined;
      }
      case "not":
        return this.not(syntax);
      case "chain":
        return this.chain(syntax);
      case "index":
        return this.index(syntax);
      case "slice":
        return this.slice(syntax);
      case "write":
        return this.write(syntax);
      case "call":
        return this.isLength(syntax) ? this.length(syntax) : this.callForResult(syntax);
    }
  }

  natural(syntax: ast.Expression, role: string, hintForBit?: string): Natural | undefined {
    return this.convert.natural(this.check(syntax), role, hintForBit);
  }

  constantValue({ name, lengths: [length], value }: ast.Declarator): Constant["value"] | undefined {
    if (value === undefined || length !== undefined) {
      const message = length
        ? "a table takes its length from its entries"
        : `the const \`${name.text}\` needs a value`;
      this.errors.add((length ?? name).span, message, {
        hint: "write `const k = 8;` or `const K = [1, 2, 3];`",
      });
      return undefined;
    }
    const checked = this.check(value);
    if (checked === undefined || checked.type === "natural" || checked.type === "table") return checked;
    return this.convert.refuse(checked, "a const must be a natural or a table", "bits are kept in a `var`");
  }

  /** `len` is no keyword, and a proc of that name takes its place. */
  isLength({ callee }: ast.Call): boolean {
    return callee.text === "len" && !this.scope.hasProc("len");
  }

  /** `hintIfShort` is for a call that lacks only its last argument, of a proc that returns nothing. */
  call({ callee, args: written, span }: ast.Call, hintIfShort?: string): Call | undefined {
    const proc = this.scope.resolveProc(callee);
    const values = written.map((argument) => this.check(argument));
    if (proc === undefined) return undefined;
    this.onCall(proc);
    const { parameters } = proc;
    if (values.length !== parameters.length) {
      const wanted = `${parameters.length} argument${parameters.length === 1 ? "" : "s"}`;
      this.errors.add(span, `\`${proc.name}\` takes ${wanted}, but this call gives ${values.length}`, {
        notes: [{ message: `it is declared as \`${signatureOf(proc)}\``, span: proc.span }],
        hint: !proc.returnsBit && values.length === parameters.length - 1 ? hintIfShort : undefined,
      });
      return undefined;
    }
    const args = values.map((value, index) => this.convert.argument(value, parameters[index]));
    return allDefined(args) ? { span, proc, args } : undefined;
  }

  private name(name: ast.Name): Expression | undefined {
    const declaration = this.scope.resolve(name);
    const { span } = name;
    if (declaration === undefined) return undefined;
    switch (declaration.kind) {
      case "proc":
        this.errors.add(span, `\`${name.text}\` is a proc, not a value`, {
          hint: `call it: \`${name.text}(…)\``,
        });
        return undefined;
      case "const":
        return { type: declaration.value.type, kind: "name", span, declaration };
      case "loopIndex":
        return { type: "natural", kind: "name", span, declaration };
      case "parameter":
        if (declaration.type === "nat") return { type: "natural", kind: "name", span, declaration };
        return { type: declaration.type === "bit" ? "bit" : "array", kind: "name", span, declaration };
      default:
        return { type: declaration.length ? "array" : "bit", kind: "name", span, declaration };
    }
  }

  private not({ span, operand: written }: Of<"not">): Expression | undefined {
    const value = this.check(written);
    if (value?.type === "natural") return { type: "natural", kind: "not", span, operand: value };
    if (value?.type === "array") {
      const operand = this.convert.array(value, "the operand of `!`");
      return operand && { type: "array", kind: "not", span, operand };
    }
    const operand = this.convert.bit(value, "the operand of `!`");
    return operand && { type: "bit", kind: "not", span, operand };
  }

  private chain({ span, operands: written, operators }: ast.Chain): Expression | undefined {
    if (operators.some((operator) => ["++", "<<<", ">>>"].includes(operator)))
      return void this.errors.add(span, "this operator cannot be compiled");
    // A plain loop takes less stack than `map`, and one pair of parentheses may hold nine chains.
    const operands: (Expression | undefined)[] = [];
    for (const operand of written) operands.push(this.check(operand));
    if (!allDefined(operands)) return undefined;
    const naturals: Natural[] = [];
    for (const operand of operands) {
      if (operand.type !== "natural") break;
      naturals.push(operand);
    }
    const count = naturals.length;
    if (count === operands.length)
      return { type: "natural", kind: "chain", span, operands: naturals, operators };
    if (count < 2) return this.chainOfBits(span, operands, operators);
    // Grouping to the left makes the leading naturals one operand, as in `i < 3 == x`.
    const leading: Natural = {
      type: "natural",
      kind: "chain",
      span: { ...span, end: written[count - 1].span.end },
      operands: naturals,
      operators: operators.slice(0, count - 1),
    };
    return this.chainOfBits(span, [leading, ...operands.slice(count)], operators.slice(count - 1));
  }

  private chainOfBits(
    span: Span,
    values: Expression[],
    operators: readonly ast.Operator[],
  ): Expression | undefined {
    const culprit =
      values.find(({ type }) => type === "array") ?? values.find(({ type }) => type !== "natural")!;
    const role = `an operand of \`${operators[0]}\``;
    if (culprit.type === "table")
      return this.convert.refuse(culprit, `${role} cannot be a table`, "pick an entry with `[i]`");
    if (culprit.type === "array" && operators.every(isBitwise)) {
      const operands = values.map((value) => this.convert.array(value, `${role} beside an array`));
      return allDefined(operands) ? { type: "array", kind: "chain", span, operands, operators } : undefined;
    }
    if (culprit.type === "bit" && operators.every(isBitOperator)) {
      const operands = values.map((value) => this.convert.bit(value, role));
      return allDefined(operands) ? { type: "bit", kind: "chain", span, operands, operators } : undefined;
    }
    const operator = operators.find((each) => culprit.type === "array" || !isBitOperator(each))!;
    const takes = isBitOperator(operator) ? "bits or naturals" : "naturals";
    const hint =
      culprit.type === "bit"
        ? "bits have `!`, `&`, `|`, `^`, `&&`, `||`, `==` and `!=`"
        : adviseOnArrayOperator(operator);
    return this.convert.refuse(culprit, `\`${operator}\` takes ${takes}`, hint);
  }

  private index({ span, of: written, index: position }: Of<"index">): Expression | undefined {
    const of = this.sequence(written, "has elements");
    const index = this.natural(position, "an index");
    if (of === undefined || index === undefined) return undefined;
    if (of.type === "table") return { type: "natural", kind: "index", span, of, index };
    return { type: "bit", kind: "index", span, of, index };
  }

  private slice(syntax: Of<"slice">): Expression | undefined {
    const of = this.sequence(syntax.of, "has slices");
    const [from, to] = [syntax.from, syntax.to].map((bound) => this.natural(bound, "a bound of a slice"));
    if (of === undefined || from === undefined || to === undefined) return undefined;
    const slice = { kind: "slice", span: syntax.span, from, to } as const;
    return of.type === "table" ? { type: "table", ...slice, of } : { type: "array", ...slice, of };
  }

  private length({ span, args }: ast.Call): Natural | undefined {
    if (args.length !== 1) {
      this.errors.add(span, `\`len\` takes 1 argument, but this call gives ${args.length}`);
      return undefined;
    }
    const of = this.sequence(args[0], "has a length");
    return of && { type: "natural", kind: "length", span, of };
  }

  private sequence(
    syntax: ast.Expression,
    ability: string,
  ): Extract<Natural, { kind: "length" }>["of"] | undefined {
    const value = this.check(syntax);
    if (value === undefined || value.type === "table" || (value.type === "array" && isPlace(value)))
      return value;
    if (value.type !== "array") {
      const hint = value.type === "natural" ? "digit i of a natural k is `k >> i & 1`" : undefined;
      return this.convert.refuse(value, `only an array or a table ${ability}`, hint);
    }
    this.errors.add(value.span, `only an array of registers ${ability}, but this is a computed value`, {
      hint: "apply it to the operands instead",
    });
    return undefined;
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
      "a proc returns no array or natural: pass the registers for its result as an argument",
    );
    if (call === undefined || call.proc.returnsBit) return call && { type: "bit", kind: "call", ...call };
    this.errors.add(call.span, `\`${call.proc.name}\` returns nothing, so it cannot stand in an expression`, {
      notes: [{ message: `it is declared as \`${signatureOf(call.proc)}\``, span: call.proc.span }],
    });
    return undefined;
  }
}
