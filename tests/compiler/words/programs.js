// Seeded random programs on words, each with its meaning as a function on BigInts. That follows docs/words.md, and
// shares nothing with the compiler. Operands and targets are cut from one short array, so most of them overlap.
//
// An expression is `{ text, value(frame), isNew }`. A frame maps a name to a natural, or to a list of cells `{ bit }`.

import { Random } from "../../support/random.js";

export class Inaction extends Error {}

const W = 3;
const TABLES = { T: [5, 0, 7, 2, 6, 1, 3, 4], SHORT: [1, 3, 0], BITS: [0, 1, 1, 0] };
const NESTED = [[1, 2], [7, 0, 4], [3], [6, 5, 2, 1]];
export const INPUT_BITS = 21;

const mask = (n) => (1n << BigInt(n)) - 1n;
const cellsOf = (n) => Array.from({ length: n }, () => ({ bit: 0n }));
const load = (cells) => cells.reduceRight((sum, { bit }) => 2n * sum + bit, 0n);
const store = (cells, value) => cells.forEach((cell, index) => (cell.bit = (value >> BigInt(index)) & 1n));
const rotate = (x, by, n) => ((x << (by % BigInt(n))) | (x >> (BigInt(n) - (by % BigInt(n))))) & mask(n);

function stop() {
  throw new Inaction();
}

// prettier-ignore
const BINARY = {
  "+": (x, y) => x + y, "-": (x, y) => x - y, "*": (x, y) => x * y,
  "/": (x, y) => (y ? x / y : stop()), "%": (x, y) => (y ? x % y : stop()),
  "&": (x, y) => x & y, "|": (x, y) => x | y, "^": (x, y) => x ^ y,
};
// prettier-ignore
const SHIFTS = {
  "<<": (x, by) => x << by, ">>": (x, by) => x >> by,
  "<<<": rotate, ">>>": (x, by, n) => rotate(x, BigInt(n) - (by % BigInt(n)), n),
};
// prettier-ignore
const COMPARISONS = {
  "==": (x, y) => x === y, "!=": (x, y) => x !== y, "<": (x, y) => x < y,
  "<=": (x, y) => x <= y, ">": (x, y) => x > y, ">=": (x, y) => x >= y,
};

const PRELUDE = `${Object.entries(TABLES)
  .map(([name, entries]) => `const ${name} = [${entries.join()}];`)
  .join("\n")}
const NESTED = ${JSON.stringify(NESTED)};
proc twice(x: bits): bits[len(x)] { return x + x; }
proc swapped(x: bits, low: nat): bits[len(x)] { var t = x[low..len(x)] ++ x[0..low]; return t; }
proc entry(t: table, x: bits[2]): bits[${W}] { if len(t) > 4 { return entry(t[1..len(t)], x); } return t[x]; }
proc stir(x: bits, y: bits, z: bits): bit { x += y; z ^= x <<< 1; x += y; return x < z; }
proc put(x: bits, y: bits, z: bits) { z = x - y; }
proc both(p: bit, q: bit): bit { return p && q; }
`;

/** `run(input)` gives the output, or throws `Inaction`. */
export function randomWordProgram(seed) {
  return new Generator(seed).program();
}

class Generator {
  constructor(seed) {
    this.random = new Random(seed);
    this.procs = [];
    this.names = 0;
  }

  program() {
    const shape = { m: 9, S: 4 * W };
    for (let count = 0; count < 2; count++) {
      const scope = { arrays: { x: 6, y: 5 }, rows: "R", bit: "p", naturals: ["n"] };
      this.procs.push({ name: `f${count}`, body: this.block(scope, 1) });
    }
    const main = this.block({ arrays: { m: shape.m }, rows: "S", naturals: [] }, 2);
    const procs = this.procs.map(
      ({ name, body }) => `proc ${name}(x: bits, y: bits[5], R: bits[][${W}], p: bit, n: nat) ${body.text}`,
    );
    const text = `${PRELUDE}${procs.join("\n")}
input given[${INPUT_BITS}];
output final[${INPUT_BITS}];
var m = given[0..${shape.m}], S[4][${W}] = given[${shape.m}..len(given)];
${main.text}
final = m ++ S;
`;
    const run = (input) => {
      const cells = cellsOf(INPUT_BITS);
      store(cells, input);
      main.run({ m: cells.slice(0, shape.m), S: cells.slice(shape.m) });
      return load(cells);
    };
    return { text, run };
  }

  /** One of the makers, the first `leaves` of which need no depth. */
  oneOf(depth, leaves, makers) {
    return this.random.pick(depth > 0 ? makers : makers.slice(0, leaves))();
  }

  /** A natural of at most `most`. */
  natural(scope, most) {
    const number = this.random.below(most + 1);
    if (scope.naturals.length === 0 || this.random.chance(0.5))
      return { text: `${number}`, value: () => BigInt(number) };
    const name = this.random.pick(scope.naturals);
    return {
      text: `((${name} + ${number}) % ${most + 1})`,
      value: (frame) => (frame[name] + BigInt(number)) % BigInt(most + 1),
    };
  }

  /** `size` bounds the natural. Data may pass it now and then. */
  index(scope, depth, size) {
    return this.oneOf(depth, 1, [
      () => this.natural(scope, size - 1),
      () => ({
        ...this.word(scope, depth - 1, this.random.chance(0.1) ? 3 : Math.floor(Math.log2(size))),
        isNew: true,
      }),
      () => ({ ...this.bitPlace(scope, 0), isNew: true }),
      () => this.lookup(scope, depth, "SHORT"),
      () =>
        this.conditional(
          this.bit(scope, depth - 1),
          this.natural(scope, size - 1),
          this.natural(scope, size - 1),
        ),
    ]);
  }

  /** Has `cells(frame)` too. */
  place(scope, depth, n, rowChance = 0.3) {
    const withValue = (text, cells, isNew) => ({ text, cells, isNew, value: (frame) => load(cells(frame)) });
    const arrays = Object.entries(scope.arrays).filter(([, length]) => length >= n);
    if (n <= W && this.random.chance(rowChance)) {
      const [row, from] = [this.index(scope, depth, 4), this.random.below(W - n + 1)];
      const cells = (frame) => {
        const start = W * Number(row.value(frame));
        return start < 4 * W ? frame[scope.rows].slice(start + from, start + from + n) : stop();
      };
      return withValue(`${scope.rows}[${row.text}]${n < W ? `[${from}..${from + n}]` : ""}`, cells, true);
    }
    const [name, length] = this.random.pick(arrays);
    const from = this.natural(scope, length - n);
    const cells = (frame) => frame[name].slice(Number(from.value(frame)), Number(from.value(frame)) + n);
    return withValue(n === length ? name : `${name}[${from.text}..${from.text} + ${n}]`, cells, false);
  }

  bitPlace(scope, depth) {
    if (scope.bit && this.random.chance(0.3))
      return {
        text: scope.bit,
        cells: (frame) => frame[scope.bit],
        value: (frame) => load(frame[scope.bit]),
      };
    const [array, index] = [this.place(scope, depth, W), this.index(scope, depth, W)];
    const cells = (frame) => [array.cells(frame)[index.value(frame)] ?? stop()];
    return { text: `${array.text}[${index.text}]`, cells, value: (frame) => load(cells(frame)) };
  }

  lookup(scope, depth, name) {
    const index = this.word(scope, depth - 1, name === "T" ? 3 : 2);
    return {
      text: `${name}[${index.text}]`,
      value: (frame) => BigInt(TABLES[name][index.value(frame)] ?? stop()),
      isNew: true,
    };
  }

  conditional(test, yes, no) {
    return {
      text: `(${test.text} ? ${yes.text} : ${no.text})`,
      value: (frame) => (test.value(frame) ? yes : no).value(frame),
      isNew: true,
    };
  }

  /** A word of n bits that may have no length of its own. */
  operand(scope, depth, n) {
    const { random } = this;
    if (random.chance(0.7)) return this.word(scope, depth, n);
    if (n < W || depth <= 0 || random.chance(0.5)) return this.natural(scope, 2 ** n - 1);
    if (random.chance(0.5)) return this.lookup(scope, depth, "T");
    const [row, column] = [
      random.chance(0.5) ? this.natural(scope, 3) : this.word(scope, 0, 2),
      this.word(scope, 0, 1),
    ];
    const value = (frame) => BigInt(NESTED[row.value(frame)][column.value(frame)] ?? stop());
    return { text: `NESTED[${row.text}][${column.text}]`, value, isNew: true };
  }

  word(scope, depth, n) {
    const { random } = this;
    const inner = (length = n) => this.word(scope, depth - 1, length);
    const made = (text, value, isNew = true) => ({ text, value: (frame) => value(frame) & mask(n), isNew });
    const binary = (operators) => () => {
      const operator = random.pick(operators);
      const [x, y] = random.shuffled([inner(), this.operand(scope, depth - 1, n)]);
      const isNew = x.isNew || y.isNew || !"&|^".includes(operator);
      return made(
        `(${x.text} ${operator} ${y.text})`,
        (frame) => BINARY[operator](x.value(frame), y.value(frame)),
        Boolean(isNew),
      );
    };
    const shift = () => {
      const [operator, x, by] = [
        random.pick(Object.keys(SHIFTS)),
        inner(),
        this.index(scope, depth - 1, n + 2),
      ];
      return made(`(${x.text} ${operator} ${by.text})`, (frame) =>
        SHIFTS[operator](x.value(frame), by.value(frame), n),
      );
    };
    const part = (length) =>
      length === 1 && random.chance(0.6) ? this.bit(scope, depth - 1) : inner(length);
    return this.oneOf(depth, 1, [
      () => this.place(scope, depth, n),
      () => this.place(scope, depth, n),
      binary(["&", "|", "^"]),
      binary(["+", "-", "+", "-", "*", "/", "%"]),
      shift,
      shift,
      (x = inner()) => made(`(!${x.text})`, (frame) => ~x.value(frame), Boolean(x.isNew)),
      () => {
        if (n === 1) return inner();
        const low = 1 + random.below(n - 1);
        const [x, y] = [part(low), part(n - low)];
        return made(`(${x.text} ++ ${y.text})`, (frame) => x.value(frame) | (y.value(frame) << BigInt(low)));
      },
      () => {
        const [kind, length] = [random.pick(["zext", "sext"]), 1 + random.below(n)];
        const x = part(length);
        return made(`${kind}(${x.text}, ${n})`, (frame) =>
          kind === "sext" ? BigInt.asIntN(length, x.value(frame)) : x.value(frame),
        );
      },
      () =>
        this.conditional(
          this.bit(scope, depth - 1),
          ...random.shuffled([inner(), this.operand(scope, depth - 1, n)]),
        ),
      () => {
        if (n >= 5) return inner();
        const [x, y, from] = [inner(n + 1), inner(n + 1), random.below(2)];
        const operator = random.pick(["^", "+"]);
        return made(
          `(${x.text} ${operator} ${y.text})[${from}..${from + n}]`,
          (frame) => BINARY[operator](x.value(frame), y.value(frame)) >> BigInt(from),
        );
      },
      (x = inner()) => made(`twice(${x.text})`, (frame) => 2n * x.value(frame)),
      (x = inner(), low = this.natural(scope, n)) =>
        made(`swapped(${x.text}, ${low.text})`, (frame) =>
          SHIFTS[">>>"](x.value(frame), low.value(frame), n),
        ),
      () => {
        if (n !== W) return inner();
        const x = this.operand(scope, depth - 1, 2);
        const [table, entries] = random.pick([
          ["T", TABLES.T.slice(4)],
          ["NESTED[3]", NESTED[3]],
          ["[2, 7, 1]", [2, 7, 1]],
        ]);
        return made(`entry(${table}, ${x.text})`, (frame) => BigInt(entries[x.value(frame)] ?? stop()));
      },
    ]);
  }

  bit(scope, depth) {
    const { random } = this;
    const inner = () => this.bit(scope, depth - 1);
    const made = (text, value) => ({ text, value: (frame) => BigInt(value(frame)), isNew: true });
    const comparison = () => {
      const [operator, n] = [random.pick(Object.keys(COMPARISONS)), 1 + random.below(W)];
      const [x, y] = random.shuffled([this.word(scope, depth - 1, n), this.operand(scope, depth - 1, n)]);
      return made(`(${x.text} ${operator} ${y.text})`, (frame) =>
        COMPARISONS[operator](x.value(frame), y.value(frame)),
      );
    };
    return this.oneOf(depth, 2, [
      () => this.bitPlace(scope, depth),
      (x = this.natural(scope, 1)) => made(`(${x.text} == 1)`, x.value),
      comparison,
      comparison,
      (x = inner(), y = inner(), operator = random.pick(["&", "|", "^"])) =>
        made(`(${x.text} ${operator} ${y.text})`, (frame) =>
          BINARY[operator](x.value(frame), y.value(frame)),
        ),
      (x = inner(), y = inner()) =>
        made(`(${x.text} && ${y.text})`, (frame) => x.value(frame) && y.value(frame)),
      (x = this.bitPlace(scope, 0), y = this.lookup(scope, depth, "BITS")) =>
        made(`(${x.text} ^ ${y.text})`, (frame) => x.value(frame) ^ y.value(frame)),
      () => this.conditional(inner(), this.bitPlace(scope, 0), inner()),
      (x = inner(), y = inner()) =>
        made(`both(${x.text}, ${y.text})`, (frame) => x.value(frame) & y.value(frame)),
    ]);
  }

  /** A statement is `{ text, run(frame) }`, and `run` gives "break" or "continue" if it leaves that way. */
  block(scope, depth) {
    scope = { ...scope, arrays: { ...scope.arrays } };
    const statements = Array.from({ length: 1 + this.random.below(3) }, () => this.statement(scope, depth));
    const run = (frame) => statements.reduce((exit, statement) => exit ?? statement.run(frame), undefined);
    return { text: `{\n${statements.map(({ text }) => text).join("\n")}\n}`, run };
  }

  statement(scope, depth) {
    const { random } = this;
    const n = 1 + random.below(5);
    const assignment = () => {
      const [target, value] = [this.place(scope, 1, n), this.operand(scope, 1 + random.below(2), n)];
      const run = (frame) => {
        const cells = target.cells(frame);
        if (target.isNew || value.isNew) return store(cells, value.value(frame));
        cells.forEach((cell, index) => store([cell], value.value(frame) >> BigInt(index)));
      };
      return { text: `${target.text} = ${value.text};`, run };
    };
    const compound = (table, operandOf) => () => {
      const [operator, target, value] = [
        random.pick(Object.keys(table)),
        this.place(scope, 1, n),
        operandOf(),
      ];
      const run = (frame) =>
        store(target.cells(frame), table[operator](target.value(frame), value.value(frame), n));
      return { text: `${target.text} ${operator}= ${value.text};`, run };
    };
    const call = () => {
      if (this.procs.length === 0) return assignment();
      const { name, body } = random.pick(this.procs);
      const own = Object.entries(scope.arrays).find(([, length]) => length >= 6);
      const [x, y] = [this.place({ ...scope, arrays: { [own[0]]: own[1] } }, 0, 6), this.place(scope, 0, 5)];
      const [p, natural] = [this.bitPlace(scope, random.below(2)), this.natural(scope, 3)];
      const inRows = random.chance(0.3);
      const run = (frame) => {
        const R = frame[scope.rows];
        body.run({
          x: inRows ? R.slice(W, 3 * W) : x.cells(frame),
          y: y.cells(frame),
          R,
          p: p.cells(frame),
          n: natural.value(frame),
        });
      };
      return {
        text: `${name}(${inRows ? `${scope.rows}[1..3]` : x.text}, ${y.text}, ${scope.rows}, ${p.text}, ${natural.text});`,
        run,
      };
    };
    const elements = () => {
      const places = [0, 1, 2].map(() => this.place(scope, 1, W, 0.85));
      const [flag, name] = [this.bitPlace({ ...scope, bit: undefined }, 0), random.pick(["stir", "put"])];
      const run = (frame) => {
        const [x, y, z] = places.map((place) => place.cells(frame));
        if (name === "put") return store(z, load(x) - load(y));
        store(x, load(x) + load(y));
        store(z, load(z) ^ rotate(load(x), 1n, W));
        store(x, load(x) + load(y));
        if (load(x) < load(z)) store(flag.cells(frame), 1n);
      };
      const text = `${name}(${places.map((place) => place.text).join(", ")})`;
      return { text: name === "put" ? `${text};` : `if ${text} { ${flag.text} = 1; }`, run };
    };
    const loop = (header, rounds, bodyScope) => {
      const body = this.block({ ...bodyScope, isInLoop: true }, depth - 1);
      const run = (frame) => {
        for (const round of rounds(frame)) if (body.run(round) === "break") break;
      };
      return { text: `${header} ${body.text}`, run };
    };
    return this.oneOf(depth, 9, [
      elements,
      assignment,
      assignment,
      compound(BINARY, () => this.operand(scope, 1, n)),
      compound(SHIFTS, () => this.index(scope, 1, n + 2)),
      call,
      () => {
        const [target, value, operator] = [
          this.bitPlace(scope, 1),
          this.bit(scope, 2),
          random.pick(["", "^", "&&"]),
        ];
        const combine = {
          "": (_, right) => right(),
          "^": (left, right) => left ^ right(),
          "&&": (left, right) => left && right(),
        }[operator];
        const run = (frame) =>
          store(
            target.cells(frame),
            combine(target.value(frame), () => value.value(frame)),
          );
        return { text: `${target.text} ${operator}= ${value.text};`, run };
      },
      () => {
        const [name, value] = [`t${this.names++}`, this.word(scope, 2, n)];
        scope.arrays[name] = n;
        const run = (frame) => store((frame[name] = cellsOf(n)), value.value(frame));
        return { text: `var ${name} = ${value.text};`, run };
      },
      () => {
        if (!scope.isInLoop) return call();
        const [test, exit] = [this.bit(scope, 1), random.pick(["break", "continue"])];
        return {
          text: `if ${test.text} { ${exit}; }`,
          run: (frame) => (test.value(frame) ? exit : undefined),
        };
      },
      () => {
        const [test, yes, no] = [
          this.bit(scope, 2),
          this.block(scope, depth - 1),
          this.block(scope, depth - 1),
        ];
        return {
          text: `if ${test.text} ${yes.text} else ${no.text}`,
          run: (frame) => (test.value(frame) ? yes : no).run(frame),
        };
      },
      (i = `i${this.names++}`) =>
        loop(`for ${i} in 0..2`, (frame) => [0n, 1n].map((value) => ({ ...frame, [i]: value })), {
          ...scope,
          naturals: [...scope.naturals, i],
        }),
      (test = this.bit(scope, 1)) =>
        loop(
          `while ${test.text} limit 2`,
          function* (frame) {
            for (let round = 0; test.value(frame); round++) yield round < 2 ? frame : stop();
          },
          scope,
        ),
    ]);
  }
}
