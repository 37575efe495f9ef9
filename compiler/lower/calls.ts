// Lowers calls. Registers go by reference, and any other argument for `bit` or `bits` goes in a fresh `var`.

import type * as Checked from "../../lang/checked.js";
import { isPlace, registerOf } from "../../lang/checked.js";
import { holds, type Condition } from "../ir/conditions.js";
import { quote } from "../ir/evaluate.js";
import type { Argument, CallSite, Nat, Registers } from "../ir/ir.js";
import { constant, op } from "../ir/nats.js";
import { withNaturalsAsParameters } from "../words/constants.js";
import { ElementCopies, type Element } from "../words/elements.js";
import { extentOf, type Extent } from "../words/overlaps.js";
import { hiddenRun, registersOf, runOf, viewOf, type Run } from "../words/views.js";
import { allOf, isChosen, type Choice, type Context } from "./context.js";
import { bitsIn, namesInCall, ownShape, shapeOf, widestLookup, type Names } from "./shapes.js";
import { READ, usesOfParameters, WRITTEN } from "./uses.js";

type Indexed = (Checked.Word | Checked.Bit) & { readonly kind: "index" };

export class Calls {
  private readonly context: Context;

  constructor(context: Context) {
    this.context = context;
  }

  perform(call: Checked.Call, result?: Run): void {
    const { emitter } = this.context;
    this.lower(call, result, (choice, copyOut) => {
      choice((site) => emitter.step("call", site, call.span));
      copyOut?.();
    });
  }

  condition(call: Checked.Call): Condition {
    const { emitter } = this.context;
    const { span } = call;
    return emitter.condition((decide) =>
      this.lower(call, undefined, (choice, copyOut) => {
        const result = emitter.condition((finish) => choice((site) => finish({ kind: "call", site, span })));
        if (copyOut === undefined) return decide(result);
        const [yes, no] = [1, 0].map((value) => () => (copyOut(), decide(holds(constant(value), span))));
        emitter.if(result, yes, no);
      }),
    );
  }

  /** `make` writes the call itself, and after it `copyOut` if there is one. */
  private lower(
    call: Checked.Call,
    given: Run | undefined,
    make: (choice: Choice<CallSite>, copyOut?: () => void) => void,
  ): void {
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
    const copied = copiedArguments(call, naturals);
    const elements = new Map<number, Element>();
    const choices = args.map((argument, position) => {
      if (copied.has(position))
        elements.set(position, this.element(argument as Indexed, copied.get(position)!));
      return this.argument(argument, proc.parameters[position], names, elements.get(position)?.locate);
    });
    const callWith =
      (all: readonly Choice<Argument[]>[]): Choice<CallSite> =>
      (fill) =>
        allOf(all)((chosen) => {
          const site = { callee, args: chosen.flat() };
          if (result) site.args.push({ kind: "bits", registers: registersOf(result) });
          overlaps.noteCall(caller, site);
          fill(site);
        });
    if (elements.size === 0) return make(callWith(choices));

    const copies = new ElementCopies(this.context, [...elements.values()]);
    const others = args.flatMap((argument, position) =>
      isPlace(argument) && !copied.has(position) ? [this.reach(argument as Checked.Word)] : [],
    );
    const withCopies = (runs: readonly Run[]): void => {
      const all = [...choices];
      [...elements.keys()].forEach((position, index) => {
        const kind = args[position].type === "bit" ? "bit" : "bits";
        all[position] = (fill) => fill([{ kind, registers: registersOf(runs[index]) }]);
      });
      make(callWith(all), () => copies.copyOut(runs));
    };
    emitter.if(
      holds(copies.wouldShow(others), span),
      () => make(callWith(choices)),
      () => copies.copyIn(withCopies),
    );
  }

  private element(argument: Indexed, isWritten: boolean): Element {
    const { emitter, naturals, places, words, expansions } = this.context;
    const { of, index: written, span } = argument;
    const [count, ...shape] = ownShape(of, naturals);
    let array: Run | undefined;
    places.locate(of)((registers) => (array = runOf(emitter, registers, bitsIn([count, ...shape]))));
    const value = words.ownView(written as Checked.Word);
    const isCopy = value.registers?.variable.isHidden === true;
    const index = isCopy
      ? value.registers!
      : expansions.operand({ ...value, registers: undefined }, written.span);
    words.known.set(written, viewOf(index));
    const locate = places.locate(argument);
    words.known.delete(written);
    return { array: array!, count, shape, index, locate, isWritten, span };
  }

  /** All the registers that an argument may turn out to be. */
  private reach(place: Checked.Word): Extent {
    while (isChosen(place)) place = (place as Indexed).of;
    let extent: Extent | undefined;
    this.context.places.locate(place)((registers) => (extent = extentOf(registers)));
    return extent!;
  }

  private argument(
    argument: Checked.Expression,
    parameter: Checked.Parameter,
    names: Names | undefined,
    located: Choice<Registers> | undefined,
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
      const choice = located ?? places.locate(argument);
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

/**
 * The arguments that may go by copy, each with whether the proc writes it. It takes two that data picks. A copy
 * reads its array, which could be an output unless the proc reads from it too.
 */
function copiedArguments({ proc, args }: Checked.Call, names: Names): Map<number, boolean> {
  const picked = [...args.keys()].filter(
    (position) => isPlace(args[position]) && isChosen(args[position] as Indexed),
  );
  if (picked.length < 2) return new Map();
  const uses = usesOfParameters(proc);
  const isUsed = (position: number, use: number): boolean =>
    ((uses.get(proc.parameters[position]) ?? 0) & use) !== 0;
  const readArrays = picked
    .filter((position) => isUsed(position, READ))
    .map((position) => registerOf(args[position]));
  const copied = picked.filter((position) => {
    const argument = args[position] as Checked.Word;
    if (argument.kind !== "index" || isChosen(argument.of) || !readArrays.includes(registerOf(argument)))
      return false;
    return (
      shapeOf(argument.index as Checked.Word, names) !== undefined ||
      widestLookup(argument.index as Checked.Word, names) > 0
    );
  });
  return new Map(copied.map((position) => [position, isUsed(position, WRITTEN)]));
}
