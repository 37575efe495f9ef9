// Runs a syntax tree along one path, straight from the language's manual. It shares only the parser with the
// compiler: names are looked up as it goes, naturals are BigInts, and nothing is expanded ahead of time.
//
// A port is named `in:3` or `out:1`. An auxiliary register is named by the calls and loop rounds that led to
// its declaration, which is all that the manual says about its identity.

const MOST_DIGITS = 2n ** 22n;
const DEFAULT_STACK_BOUND = 256;

/** Something that the manual calls an error. */
export class Fault extends Error {}
/** A form of docs/words.md. Those have an interpreter of their own, in tests/compiler/words/programs.js. */
export class BeyondCore extends Error {}
class Stop {
  constructor(outcome) {
    this.outcome = outcome;
  }
}

/**
 * `parse(specifier)` gives a module's tree, and `perform(register, method, span)` gives an action's reply.
 * The result is "terminated" or "inaction".
 */
export function interpret(main, { parse, perform }) {
  try {
    new Interpreter(parse, perform).run(main);
    return "terminated";
  } catch (error) {
    if (error instanceof Stop) return error.outcome;
    throw error;
  }
}

// A value is a natural (a BigInt), a bit that has been read (a Boolean), a table (an array), or `Registers`.
class Registers {
  constructor(prefix, first, length, isArray) {
    Object.assign(this, { prefix, first, length, isArray });
  }

  at(index) {
    return `${this.prefix}:${this.first + index}`;
  }
}

function demand(condition, what) {
  if (!condition) throw new Fault(what);
}

function onlyCore(condition) {
  if (!condition) throw new BeyondCore();
}

function once(compute) {
  let value;
  return () => (value ??= compute());
}

const ARITHMETIC = {
  "+": (x, y) => x + y,
  "-": (x, y) => x - y,
  "*": (x, y) => x * y,
  "/": (x, y) => (y === 0n ? -1n : x / y),
  "%": (x, y) => (y === 0n ? -1n : x % y),
  "<<": (x, y) => x << (y < MOST_DIGITS ? y : MOST_DIGITS),
  ">>": (x, y) => x >> y,
  "&": (x, y) => x & y,
  "|": (x, y) => x | y,
  "^": (x, y) => x ^ y,
  "==": (x, y) => BigInt(x === y),
  "!=": (x, y) => BigInt(x !== y),
  "<": (x, y) => BigInt(x < y),
  "<=": (x, y) => BigInt(x <= y),
  ">": (x, y) => BigInt(x > y),
  ">=": (x, y) => BigInt(x >= y),
};

/** `names` maps a name to a function that gives its value, since top-level ones may come in any order. */
function inner(scope, changes = {}) {
  return { ...scope, names: Object.create(scope.names), ...changes };
}

class Interpreter {
  constructor(parse, perform) {
    this.parse = parse;
    this.perform = perform;
  }

  run(main) {
    const { scope } = this.load(main);
    const bound = main.statements.find(({ kind }) => kind === "stack");
    this.stackBound = bound ? Number(this.value(bound.depth, scope)) : DEFAULT_STACK_BOUND;
    const isCode = ({ kind, keyword }) =>
      !["import", "proc", "stack"].includes(kind) && (kind !== "declarations" || keyword === "var");
    this.block({ statements: main.statements.filter(isCode) }, scope);
  }

  /** The scope of a module's top level, and what it offers to those that import it. */
  load({ statements }) {
    const scope = { names: Object.create(null), procs: new Map(), path: "", depth: 0 };
    const offered = { names: Object.create(null), procs: new Map() };
    for (const { specifier } of statements.filter(({ kind }) => kind === "import")) {
      const imported = this.load(this.parse(specifier)).offered;
      Object.assign(scope.names, imported.names);
      for (const [name, proc] of imported.procs) scope.procs.set(name, proc);
    }
    const ports = { input: [], output: [], var: [] };
    for (const statement of statements) {
      if (statement.kind === "proc") offered.procs.set(statement.name.text, { ...statement, home: scope });
      for (const {
        name,
        lengths: [length],
        value,
      } of statement.declarators ?? []) {
        const { keyword } = statement;
        if (keyword === "const") offered.names[name.text] = once(() => this.value(value, scope));
        else scope.names[name.text] = this.port(keyword, length, ports[keyword], scope);
      }
    }
    Object.assign(scope.names, offered.names);
    for (const [name, proc] of offered.procs) scope.procs.set(name, proc);
    return { scope, offered };
  }

  /** A top-level `var` is here for the sake of `len` alone, until its declaration runs. */
  port(keyword, length, siblings, scope) {
    const before = [...siblings];
    const width = once(() => (length ? this.value(length, scope) : 1n));
    siblings.push(width);
    const first = once(() => before.reduce((sum, other) => sum + other(), 1n));
    const prefix = keyword.replace("put", "");
    return once(() =>
      Object.defineProperty(new Registers(prefix, 0n, width(), length !== undefined), "first", {
        get: first,
      }),
    );
  }

  /** Statements give back how they leave, if not by their end: `break`, `continue`, `goto` or `return`. */
  block({ statements }, scope) {
    let exit;
    for (const statement of statements) {
      if (exit === undefined) {
        if (statement.kind === "declarations") scope = this.declare(statement, scope);
        else exit = this.statement(statement, scope);
      } else if (statement.kind === "label" && exit.label === statement.label.text) exit = undefined;
    }
    return exit;
  }

  declare({ keyword, declarators }, scope) {
    for (const {
      name,
      lengths: [length],
      value,
    } of declarators) {
      let meaning;
      if (keyword === "const") meaning = this.value(value, scope);
      else {
        const width = length ? this.value(length, scope) : 1n;
        meaning = new Registers(
          `${scope.path}/${name.text}@${name.span.start}`,
          0n,
          width,
          length !== undefined,
        );
      }
      scope = inner(scope);
      scope.names[name.text] = () => meaning;
      if (keyword === "var" && value) this.assign(meaning, name.span, value, scope);
    }
    return scope;
  }

  statement(statement, scope) {
    switch (statement.kind) {
      case "block":
        return this.block(statement, scope);
      case "assign":
        this.assign(this.value(statement.target, scope), statement.target.span, statement.value, scope);
        return undefined;
      case "perform":
        this.value(statement.expression, scope);
        return undefined;
      case "if": {
        const arm = statement.arms.find(({ condition }) => this.bit(condition, scope));
        const body = arm?.body ?? statement.otherwise;
        return body && this.block(body, scope);
      }
      case "for":
        return this.loop(statement, scope);
      case "assert":
        return demand(this.bit(statement.condition, scope), "assertion");
      case "return":
        return { kind: "return", result: statement.value && this.bit(statement.value, scope) };
      case "goto":
        return { kind: "goto", label: statement.label.text };
      case "break":
      case "continue":
        return { kind: statement.kind };
      case "halt":
        throw new Stop("terminated");
      case "abort":
        throw new Stop("inaction");
      case "label":
        return undefined;
      default:
        throw new Error(`unknown statement ${statement.kind}`);
    }
  }

  loop({ index, reverse, from, to, body, span }, scope) {
    const [low, high] = [this.value(from, scope), this.value(to, scope)];
    for (let round = 0n; round < high - low; round++) {
      const value = reverse ? high - 1n - round : low + round;
      const own = inner(scope, { path: `${scope.path}/for@${span.start}=${value}` });
      own.names[index.text] = () => value;
      const exit = this.block(body, own);
      if (exit?.kind === "break") break;
      if (exit !== undefined && exit.kind !== "continue") return exit;
    }
    return undefined;
  }

  assign(target, span, expression, scope) {
    const write = (index, bit) => this.act(target.at(index), `set:${Number(bit)}`, span);
    if (!target.isArray) return write(0n, this.bit(expression, scope));
    const bitAt = digits(this.bitwise(expression, target.length, scope), target.length);
    for (let index = 0n; index < target.length; index++) write(index, bitAt(index));
    return undefined;
  }

  /** The right side of an assignment to an array: a natural, or a function from an index to that bit. */
  bitwise(expression, length, scope) {
    const { kind, operands, operators, span } = expression;
    if (kind === "parentheses") return this.bitwise(expression.inner, length, scope);
    if (kind === "not") {
      const operand = digits(this.bitwise(expression.operand, length, scope), length);
      return (index) => !operand(index);
    }
    if (kind === "chain" && "&|^".includes(operators[0])) {
      const parts = operands.map((operand) => this.bitwise(operand, length, scope));
      return parts.reduce((left, right) => {
        const combine = ARITHMETIC[operators[0]];
        if (typeof left === "bigint" && typeof right === "bigint") return combine(left, right);
        const sides = [left, right].map((side) => digits(side, length));
        return (index) => combine(...sides.map((side) => BigInt(side(index)))) === 1n;
      });
    }
    const value = this.value(expression, scope);
    if (!(value instanceof Registers)) return value;
    demand(value.length === length, "lengths differ");
    return (index) => this.act(value.at(index), "get", span);
  }

  act(register, method, span) {
    demand(!register.startsWith(method === "get" ? "out:" : "in:"), "misused port");
    return this.perform(register, method, span);
  }

  bit(expression, scope) {
    return asBit(this.operand(expression, scope));
  }

  /** Like `value`, but a register is read. */
  operand(expression, scope) {
    while (expression.kind === "parentheses") expression = expression.inner;
    const value = this.value(expression, scope);
    onlyCore(!value.isArray);
    return value instanceof Registers ? this.act(value.at(0n), "get", expression.span) : value;
  }

  value(expression, scope) {
    switch (expression.kind) {
      case "number":
        return BigInt(expression.value);
      case "name":
        return scope.names[expression.text]();
      case "parentheses":
        return this.value(expression.inner, scope);
      case "table":
        return expression.entries.map((entry) => this.value(entry, scope));
      case "not":
        return BigInt(!this.bit(expression.operand, scope));
      case "chain":
        return this.chain(expression, scope);
      case "index":
      case "slice":
        return this.select(expression, scope);
      case "write": {
        const { target, value } = expression;
        return this.assign(this.value(target, scope), target.span, value, scope);
      }
      default:
        return this.call(expression, scope);
    }
  }

  chain({ operands, operators }, scope) {
    if (operators[0] === "&&") return BigInt(operands.every((operand) => this.bit(operand, scope)));
    if (operators[0] === "||") return BigInt(operands.some((operand) => this.bit(operand, scope)));
    let left = this.operand(operands[0], scope);
    operators.forEach((operator, position) => {
      const right = this.operand(operands[position + 1], scope);
      const onBits = typeof left === "boolean" || typeof right === "boolean";
      const [x, y] = [left, right].map((side) => (onBits ? BigInt(asBit(side)) : side));
      const result = ARITHMETIC[operator](x, y);
      demand(result >= 0n, "no natural");
      left = onBits ? result === 1n : result;
    });
    return left;
  }

  select(expression, scope) {
    const whole = this.value(expression.of, scope);
    const isSlice = expression.kind === "slice";
    const from = this.value(expression.index ?? expression.from, scope);
    onlyCore(typeof from === "bigint");
    const to = isSlice ? this.value(expression.to, scope) : from + 1n;
    demand(from <= to && to <= whole.length, "out of range");
    if (whole instanceof Registers)
      return new Registers(whole.prefix, whole.first + from, to - from, isSlice);
    return isSlice ? whole.slice(Number(from), Number(to)) : whole[Number(from)];
  }

  call({ callee, args, span }, scope) {
    const proc = scope.procs.get(callee.text);
    if (proc === undefined) return BigInt(this.value(args[0], scope).length);
    if (scope.depth >= this.stackBound) throw new Stop("inaction");
    const own = inner(proc.home, { path: `${scope.path}/call@${span.start}`, depth: scope.depth + 1 });
    proc.parameters.forEach(({ name, type }, position) => {
      const value = this.value(args[position], scope);
      onlyCore(type.name.text === "nat" || value instanceof Registers);
      own.names[name.text] = () => value;
    });
    const result = this.block(proc.body, own)?.result;
    demand(!proc.result || result !== undefined, "missing result");
    return result;
  }
}

function digits(value, length) {
  if (typeof value === "function") return value;
  demand(value >> length === 0n, "does not fit");
  return (index) => ((value >> index) & 1n) === 1n;
}

function asBit(value) {
  demand(value <= 1, "no bit");
  return Boolean(value);
}
