// Threads for the tests of functions and traces: random ones, and arithmetic written gate by gate.

import { Alphabet } from "../../../runtime/alphabet.js";
import { INACTION, TERMINATION, ThreadBuilder } from "../../../runtime/threads/thread.js";
import { registerActions } from "../../support/sequences.js";

// A statement is a function from a `make(action, onTrue, onFalse)` and the node after it to its first node.

export const halt = () => TERMINATION;
export const abort = () => INACTION;
export const block = (statements) => (make, next) =>
  statements.reduceRight((rest, statement) => statement(make, rest), next);
export const skip = block([]);
export const set = (focus, bit) => (make, next) => make(`${focus}.set:${bit}`, next, next);
export const branch =
  (focus, yes, no = skip) =>
  (make, next) =>
    make(`${focus}.get`, yes(make, next), no(make, next));

/** Reads all `operands`, and sets `target` to what `rule` makes of their bits. */
export function assign(target, operands, rule, bits = []) {
  if (bits.length === operands.length) return set(target, Number(rule(...bits)));
  return branch(
    operands[bits.length],
    ...[1, 0].map((bit) => assign(target, operands, rule, [...bits, bit])),
  );
}

/** Runs `body` if each focus holds its bit. */
export const when = (foci, bits, body) => (make, next) =>
  foci.reduceRight(
    (rest, focus, i) => (bits[i] ? make(`${focus}.get`, rest, next) : make(`${focus}.get`, next, rest)),
    body(make, next),
  );

export function threadFrom(statement) {
  const builder = new ThreadBuilder(new Alphabet());
  const make = (action, onTrue, onFalse) =>
    builder.node(builder.alphabet.action(action), onTrue, onFalse, builder.size);
  return builder.finish(statement(make, TERMINATION));
}

export const foci = (kind, count, first = 1) =>
  Array.from({ length: count }, (_, i) => `${kind}:${first + i}`);

/** Nested tests, assignments, early ends, and jumps to any later place. */
export function randomThread(random, { inputs, aux, outputs }) {
  const readable = [...foci("in", inputs), ...foci("aux", aux)];
  const writable = [...foci("aux", aux), ...foci("out", outputs)];
  const actions = registerActions({ inputs, aux, outputs });
  const jumpiness = random.pick([0, 0.1, 0.5]);
  const places = [TERMINATION];
  const somewhere = () => places.at(-1 - random.below(Math.min(places.length, 8)));
  const statement = (depth) => (make, next) => {
    places.push(next);
    if (random.chance(0.03)) return random.pick([TERMINATION, INACTION]);
    if (random.chance(jumpiness)) return make(random.pick(actions), ...random.shuffled([next, somewhere()]));
    if (depth > 0 && random.chance(0.5))
      return branch(random.pick(readable), some(depth - 1, 0), some(depth - 1, 0))(make, next);
    const table = random.below(16);
    const operands = [random.pick(readable), random.pick(readable)].slice(random.below(3));
    return assign(random.pick(writable), operands, (x = 0, y = 0) => (table >> (2 * x + y)) & 1)(make, next);
  };
  const some = (depth, least) =>
    block(Array.from({ length: least + random.below(4) }, () => statement(depth)));
  const cleared = foci("aux", aux).filter(() => random.chance(0.7));
  return threadFrom(block([...cleared.map((focus) => set(focus, random.below(2))), some(3, 2)]));
}

/** A decision tree for a table from inputs to output bits, or to undefined for inaction. */
export function threadOfTable(table, inputs) {
  const from = (bits) => {
    if (bits.length < inputs) return branch(`in:${bits.length + 1}`, from(`${bits}1`), from(`${bits}0`));
    return table.get(bits) === undefined
      ? abort
      : block(
          table
            .get(bits)
            .split("")
            .map((bit, i) => set(`out:${i + 1}`, bit)),
        );
  };
  return threadFrom(from(""));
}

/** A straight-line program with a fresh auxiliary register for each gate. */
export class Gates {
  statements = [];

  gate(operands, rule) {
    const target = `aux:${this.statements.length + 1}`;
    this.statements.push(assign(target, operands, rule));
    return target;
  }

  and = (x, y) => this.gate([x, y], (p, q) => p & q);
  or = (x, y) => this.gate([x, y], (p, q) => p | q);
  xor = (x, y) => this.gate([x, y], (p, q) => p ^ q);
  not = (x) => this.gate([x], (p) => 1 - p);
  zero = () => this.gate([], () => 0);

  /** The sum, one bit longer than `xs`. */
  ripple(xs, ys) {
    let carry = this.zero();
    const sum = xs.map((x, i) => {
      const operands = [x, ys[i] ?? this.zero(), carry];
      carry = this.gate(operands, (p, q, r) => p + q + r > 1);
      return this.gate(operands, (p, q, r) => p ^ q ^ r);
    });
    return [...sum, carry];
  }

  /** The same sum by Kogge and Stone's parallel prefixes. */
  lookahead(xs, ys) {
    const halves = xs.map((x, i) => this.xor(x, ys[i] ?? this.zero()));
    let [generates, passes] = [xs.map((x, i) => this.and(x, ys[i] ?? this.zero())), halves];
    for (let span = 1; span < xs.length; span *= 2) {
      const [g, p] = [generates, passes];
      generates = g.map((own, i) => (i < span ? own : this.or(own, this.and(p[i], g[i - span]))));
      passes = p.map((own, i) => (i < span ? own : this.and(own, p[i - span])));
    }
    return [
      ...halves.map((half, i) => (i === 0 ? half : this.xor(half, generates[i - 1]))),
      generates.at(-1),
    ];
  }

  /** Rounds of addition, rotation and exclusive or, as in a hash function. */
  scramble(xs, ys, add, rounds) {
    for (let round = 0; round < rounds; round++) {
      const sum = this[add](xs, ys).slice(0, -1);
      [xs, ys] = [sum, ys.map((_, i) => this.xor(ys.at(i - 7), sum.at(i - 3)))];
    }
    return xs;
  }

  longProduct(xs, ys, add = "ripple") {
    let product = xs.map(this.zero);
    ys.forEach((y, i) => {
      const row = xs.map((x) => this.and(x, y));
      product = [...product.slice(0, i), ...this[add](row, product.slice(i))];
    });
    return product;
  }

  karatsuba(xs, ys) {
    if (xs.length <= 3) return this.longProduct(xs, ys);
    const half = xs.length >> 1;
    const [low, high] = [[0, half], [half]].map((range) =>
      this.karatsuba(xs.slice(...range), ys.slice(...range)),
    );
    const [x, y] = [xs, ys].map((bits) => this.ripple(bits.slice(half), bits.slice(0, half)));
    const minus = (from, bits) => this.ripple(from.map(this.not), bits).slice(0, -1).map(this.not);
    const middle = minus(minus(this.karatsuba(x, y), low), high);
    return [...low.slice(0, half), ...this.ripple([...low.slice(half), ...high], middle).slice(0, -1)];
  }

  /** The gates, and then `results` copied to the outputs. */
  writing(results) {
    return block([
      ...this.statements,
      ...results.map((focus, i) => assign(`out:${i + 1}`, [focus], (bit) => bit)),
    ]);
  }
}

/** The statement for an operation of `Gates` on two numbers of `width` input bits each. */
export function arithmetic(operation, width, ...rest) {
  const gates = new Gates();
  return gates.writing(gates[operation](foci("in", width), foci("in", width, width + 1), ...rest));
}
