// The service family S and a machine that runs `.pga` text on it, written from docs/projection.md alone.

const LARGEST = 2n ** 53n - 1n;

const OPERATIONS = new Map(
  Object.entries({
    add: (x, y) => x + y,
    sub: (x, y) => x - y,
    mul: (x, y) => x * y,
    div: (x, y) => (y === 0n ? undefined : x / y),
    mod: (x, y) => (y === 0n ? undefined : x % y),
    // Beyond 64 places, only 0 stays in bounds.
    shl: (x, y) => x * 2n ** (y > 64n ? 64n : y),
    shr: (x, y) => x >> y,
    and: (x, y) => x & y,
    or: (x, y) => x | y,
    xor: (x, y) => x ^ y,
    eq: (x, y) => BigInt(x === y),
    ne: (x, y) => BigInt(x !== y),
    lt: (x, y) => BigInt(x < y),
    le: (x, y) => BigInt(x <= y),
    gt: (x, y) => BigInt(x > y),
    ge: (x, y) => BigInt(x >= y),
  }),
);

export const OPERATION_NAMES = [...OPERATIONS.keys()];

/** By a method's form: the cells that it needs, the cells afterwards with the top first, and its reply. */
const METHODS = {
  "push:n": (cells, n) => [0, [n, ...cells]],
  pop: (cells) => [1, cells.slice(1)],
  "drop:n": (cells, n) => [n, cells.slice(Number(n))],
  "topeq:n": (cells, n) => [1, cells, cells[0] === n],
  "toplt:n": (cells, n) => [1, cells, cells[0] < n],
  test: (cells) => [1, cells.slice(1), cells[0] !== 0n],
  "pick:n": (cells, n) => [n + 1n, [cells[n], ...cells]],
  "put:n": ([top, ...rest], n) => [n + 2n, rest.toSpliced(Number(n), 1, top)],
  "cut:n:n": (cells, n, m) => [n + m, cells.toSpliced(Number(n), Number(m))],
};

export class PlainStack {
  cells = [];

  constructor({ size, max = LARGEST }) {
    Object.assign(this, { size, max });
  }

  perform(method) {
    const [name, ...digits] = method.split(":");
    const outcome = digits.every((text) => /^\d+$/.test(text)) && this.outcome(name, digits.map(BigInt));
    if (!outcome) return "cannot-process";
    const [needed, cells, reply = true] = outcome;
    const fits = cells.length <= this.size && cells.every((cell) => cell >= 0n && cell <= this.max);
    if (needed > this.cells.length || !fits) return false;
    this.cells = cells;
    return reply;
  }

  outcome(name, args) {
    const form = name + ":n".repeat(args.length);
    if (Object.hasOwn(METHODS, form)) return METHODS[form](this.cells, ...args);
    if (!OPERATIONS.has(name) || args.length > 1) return undefined;
    const [y = 0n, x = 0n, ...rest] = [...args, ...this.cells];
    return [2 - args.length, [y > LARGEST ? undefined : OPERATIONS.get(name)(x, y), ...rest]];
  }
}

/** Runs a compiled file. `perform(action, stacks)` gives the reply to each action that S does not serve. */
export function runCompiled(text, perform) {
  const stacks = new Map();
  for (const [, focus, size, max] of text.matchAll(/^\/\/! service (\S+) stack size=(\d+) max=(\d+)$/gm)) {
    stacks.set(focus, new PlainStack({ size: BigInt(size), max: BigInt(max) }));
  }
  const term = text.replaceAll(/\/\/.*|\s/g, "");
  const repeats = term.startsWith("(");
  const instructions = (repeats ? term.slice(1, -")*".length) : term).split(";");
  for (let position = 0; ;) {
    const instruction = instructions[repeats ? position % instructions.length : position] ?? "#0";
    if (instruction === "!") return "terminated";
    if (instruction === "#0") return "inaction";
    if (instruction.startsWith("#")) {
      position += Number(instruction.slice(1));
      continue;
    }
    const [, sign, focus, method] = /^([+-]?)(.*?)\.(.*)$/.exec(instruction);
    const reply = stacks.has(focus)
      ? stacks.get(focus).perform(method)
      : perform(`${focus}.${method}`, stacks);
    if (reply === "cannot-process") return "inaction";
    position += sign === (reply ? "-" : "+") ? 2 : 1;
  }
}
