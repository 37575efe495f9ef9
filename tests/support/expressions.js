// Random expressions that are in range by construction, for programs.js.
//
// A scope lists `naturals` (each at most 7), `tables`, `procs` and `registers`. A register is
// `{ text, least, exact, readable, writable, inverted }`, where `least` is 0 for a single bit and else a lower
// bound on the array's length.

const COMPARISONS = ["==", "!=", "<", "<=", ">", ">="];

export class Expressions {
  /** Chooses among the forms that are not false, and tries again if one gives nothing. */
  choose(...forms) {
    const possible = forms.filter(Boolean);
    for (;;) {
      const result = this.random.pick(possible)();
      if (result !== undefined) return result;
    }
  }

  several(count, make) {
    return Array.from({ length: count }, make);
  }

  number(bound) {
    const value = this.random.below(bound);
    return this.random.pick([`${value}`, `${value}`, `0x${value.toString(16)}`, `0b${value.toString(2)}`]);
  }

  smallNatural(scope) {
    const { random } = this;
    const array = this.register(scope, { array: true });
    const named = scope.naturals.length > 0 && (() => random.pick(scope.naturals));
    return this.choose(() => this.number(8), named, named, named, array && (() => `len(${array.text})`));
  }

  natural(scope, depth = 1) {
    const { random } = this;
    const small = () => this.smallNatural(scope);
    if (depth === 0 || random.chance(0.4)) return small();
    const operand = () => this.natural(scope, depth - 1);
    const table = () => this.table(scope);
    return this.choose(
      () => `(${operand()} ${random.pick(["+", "*", "&", "|", "^", ">>"])} ${operand()})`,
      () => `(${operand()} + 7 - ${small()})`,
      () => `(${operand()} ${random.pick(["/", "%"])} (${small()} + 1))`,
      () => `((${small()} << 45 ^ 0xffff_ffff_ff) >> 43 + ${small()} % 3)`,
      () => this.truth(scope, depth - 1),
      () => `len(${table()})`,
      () => {
        const entries = table();
        return `${entries}[${operand()} % len(${entries})]`;
      },
    );
  }

  table(scope) {
    const entries = () =>
      `[${this.several(2 + this.random.below(3), () => this.smallNatural(scope)).join(", ")}]`;
    if (scope.tables.length === 0 || this.random.chance(0.2)) return entries();
    const table = this.random.pick(scope.tables);
    return this.random.chance(0.3)
      ? `${table}[${this.smallNatural(scope)} % len(${table})..len(${table})]`
      : table;
  }

  /** A natural that is 0 or 1. */
  truth(scope, depth = 1) {
    const { random } = this;
    const operand = () => this.truth(scope, depth - 1);
    return this.choose(
      () => `(${this.natural(scope, depth)} ${random.pick(COMPARISONS)} ${this.smallNatural(scope)})`,
      () => `(${this.natural(scope, depth)} % 2)`,
      depth > 0 && (() => `!${operand()}`),
      depth > 0 && (() => `(${operand()} ${random.pick(["&&", "||"])} ${operand()})`),
    );
  }

  register(scope, { array, readable, writable, passed }) {
    return this.random.pick(
      scope.registers.filter(
        (register) =>
          (!array || register.least > 0) &&
          (!readable || register.readable) &&
          (!writable || register.writable) &&
          !(passed && register.invertible),
      ),
    );
  }

  /** One register, with `not` for an inverted one. */
  place(scope, needs) {
    const register = this.register(scope, needs);
    if (register === undefined) return undefined;
    const { text, least, inverted } = register;
    const not = inverted ? "!" : "";
    if (least === 0) return { text, not };
    const index = this.random.chance(0.3) ? this.number(least) : `${this.natural(scope)} % len(${text})`;
    return { text: `${text}[${index}]`, not };
  }

  /** Exactly `length` registers, which is 1 or 2, unless `whole` allows more. */
  run(scope, length, needs, whole = false) {
    const register = this.register(scope, { ...needs, array: true });
    if (register === undefined) return undefined;
    const { text, least, exact, inverted } = register;
    const not = inverted ? "!" : "";
    if ((whole || (exact && least === length)) && this.random.chance(0.7)) return { text, not };
    const from = `${this.smallNatural(scope)} % (len(${text}) - ${length - 1})`;
    const slice = this.random.chance(0.2)
      ? `[${from}..len(${text})][0..${length}]`
      : `[${from}..${from} + ${length}]`;
    return { text: text + slice, not };
  }

  bit(scope, depth = 2) {
    const { random } = this;
    const operand = () => this.bit(scope, depth - 1);
    const read = () => {
      const place = this.place(scope, { readable: true });
      return place && place.not + place.text;
    };
    const chain = () => {
      const operators = random.pick([["&&"], ["||"], ["&"], ["|"], ["^"], ["==", "!="]]);
      const rest = this.several(1 + random.below(2), () => ` ${random.pick(operators)} ${operand()}`);
      return `(${operand()}${rest.join("")})`;
    };
    const write = () => {
      const place = this.place(scope, { writable: true });
      return place && `${place.not}(${place.text} := ${place.not}${operand()})`;
    };
    const guardedRead = () => {
      const [array, index] = [this.register(scope, { array: true, readable: true }), this.natural(scope)];
      return (
        array && `(${index} < len(${array.text}) && ${array.inverted ? "!" : ""}${array.text}[${index}])`
      );
    };
    const call = () => {
      const planned = this.call(scope, true);
      if (planned === undefined) return undefined;
      return planned.guard ? `(${planned.guard} && ${planned.text})` : planned.text;
    };
    const compound = depth > 0 ? [chain, chain, () => `!${operand()}`, write, call] : [];
    const constant = () => (random.chance(0.5) ? this.truth(scope) : this.number(2));
    return this.choose(read, read, read, read, read, guardedRead, constant, ...compound);
  }

  /** The right side of an assignment to `length` registers. */
  bits(scope, length, depth = 2) {
    const operand = () => this.bits(scope, length, depth - 1);
    const read = () => {
      const run = this.run(scope, length, { readable: true });
      return run && run.not + run.text;
    };
    return this.choose(
      read,
      read,
      () => `(${this.natural(scope)} % ${2 ** length})`,
      depth > 0 && (() => `!${operand()}`),
      depth > 0 && (() => `(${operand()} ${this.random.pick(["&", "|", "^"])} ${operand()})`),
    );
  }

  /** A call of a proc in the caller's own cycle spends fuel, and needs `guard` to hold. */
  call(scope, needsResult) {
    const proc = this.random.pick(
      scope.procs.filter(
        ({ returnsBit, leaves }) => (returnsBit || !needsResult) && (scope.leaves || !leaves),
      ),
    );
    if (proc === undefined || scope.loops > 1) return undefined;
    const args = proc.parameters.map((parameter) => {
      if (parameter.type === "nat") return `${this.natural(scope)} % 4`;
      const needs = { ...parameter, passed: true };
      return (parameter.type === "bit" ? this.place(scope, needs) : this.run(scope, 2, needs, true))?.text;
    });
    if (args.includes(undefined)) return undefined;
    let guard;
    if (proc.recursive && scope.fuel === undefined) args[0] = `${this.natural(scope)} % 3`;
    else if (proc.recursive && !this.cutsStack) [args[0], guard] = [`${scope.fuel} - 1`, `${scope.fuel} > 0`];
    return { proc, args, guard, text: `${proc.name}(${args.join(", ")})` };
  }
}
