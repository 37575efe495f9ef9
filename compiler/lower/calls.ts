// Lowers calls. Registers go by reference, and any other argument for `bit` or `bits` goes in a fresh `var`.

import type * as Checked from "../../lang/checked.js";
import { isPlace } from "../../lang/checked.js";
import { quote } from "../ir/evaluate.js";
import type { Argument, CallSite, Nat } from "../ir/ir.js";
import { op } from "../ir/nats.js";
import { withNaturalsAsParameters } from "../words/constants.js";
import { hiddenRun, registersOf, type Run } from "../words/views.js";
import { allOf, type Choice, type Context } from "./context.js";
import { bitsIn, namesInCall, ownShape, shapeOf, type Names } from "./shapes.js";

export class Calls {
  private readonly context: Context;

  constructor(context: Context) {
    this.context = context;
  }

  prepare(call: Checked.Call, given?: Run): Choice<CallSite> {
    const { emitter, naturals, overlaps } = this.context;
    const { proc, args, span } = call;
    const caller = emitter.builder.proc;
    const hasLengths = proc.resultRank > 0 || proc.parameters.some(({ lengths }) => lengths.length > 0);
    const names = hasLengths ? namesInCall(call, naturals) : undefined;
    let result = given;
    if (proc.resultRank > 0)
      result ??= hiddenRun(
        emitter,
        proc.resultLengths.map((length) => names!.natural(length)),
        span,
      );
    const tables = args.flatMap((argument) => (argument.type === "table" ? [naturals.table(argument)] : []));
    const callee = this.context.procFor(proc, tables, caller);
    const choices = args.map((argument, position) =>
      this.argument(argument, proc.parameters[position], names),
    );
    return (fill) =>
      allOf(choices)((chosen) => {
        const site = { callee, args: chosen.flat() };
        if (result) site.args.push({ kind: "bits", registers: registersOf(result) });
        overlaps.noteCall(caller, site);
        fill(site);
      });
  }

  private argument(
    argument: Checked.Expression,
    parameter: Checked.Parameter,
    names: Names | undefined,
  ): Choice<Argument[]> {
    const { emitter, naturals, places, bits, words } = this.context;
    if (argument.type === "natural")
      return (fill) => fill([{ kind: "nat", value: naturals.natural(argument) }]);
    if (argument.type === "table") {
      const parts: Argument[] = [];
      withNaturalsAsParameters(
        naturals.table(argument),
        (value) => (parts.push({ kind: "nat", value }), value),
      );
      return (fill) => fill(parts);
    }
    const kind = argument.type === "bit" ? "bit" : "bits";
    const length = argument.type === "array" ? this.lengthFor(argument, parameter, names) : undefined;
    if (isPlace(argument)) {
      const choice = places.locate(argument);
      return (fill) => choice((registers) => fill([{ kind, registers }]));
    }
    const run =
      argument.type === "bit"
        ? bits.stored(argument)
        : words.stored(argument, {
            length: emitter.bind("length", length!),
            span: parameter.lengths.length > 0 ? parameter.span : argument.span,
          });
    return (fill) => fill([{ kind, registers: registersOf(run), isValue: true }]);
  }

  /** The argument's number of bits, which must suit the parameter's shape. */
  private lengthFor(argument: Checked.Word, parameter: Checked.Parameter, names: Names | undefined): Nat {
    const { emitter, naturals } = this.context;
    if (parameter.lengths.length === 0) return bitsIn(ownShape(argument, naturals));
    const shape = names!.shapeOf(parameter);
    const own = shapeOf(argument, naturals) ?? (parameter.open ? ownShape(argument, naturals) : shape);
    const [length, unit] = [bitsIn(own), bitsIn(parameter.open ? shape.slice(1) : shape)];
    emitter.require(op(length, "==", bitsIn(shape)), [length, unit], ([given, wanted]) => ({
      message: `the lengths differ: ${quote(argument.span)} has ${given} bits, and \`${parameter.name}: ${parameter.typeText}\` takes ${parameter.open ? "a multiple of " : ""}${wanted}`,
      span: argument.span,
      hint: "widen the argument with `zext(x, n)`, or pass a slice of it",
    }));
    return length;
  }
}
