// Seeded random programs that use every form of the language and always compile.
//
// A style changes how a program is written and leaves the random choices alone. So one seed in two styles gives
// the two sides of a law: `rename`, `reorder`, `unroll`, `inline`, `recurse`, `swapArms`, `exchange`, `invert`.

import { Expressions } from "./expressions.js";
import { Random, SEED } from "./random.js";

/** `cutsStack` makes recursion endless under a small stack bound, where the laws do not hold. */
export function randomProgram(seed, style = {}) {
  return new Generator(seed, style).program();
}

/** The seeds for one test. */
export const programSeeds = (count) => Array.from({ length: count }, (_, index) => SEED * 100_000 + index);

const braces = (lines) => `{\n${lines.join("\n").replaceAll(/^/gm, "  ")}\n}`;
const typeOf = ({ least }) => (least > 0 ? "bits" : "bit");

class Generator extends Expressions {
  constructor(seed, style) {
    super();
    this.random = new Random(seed);
    /** For the choices that only one style makes. */
    this.styleRandom = new Random(~seed);
    this.style = style;
    this.cutsStack = style.cutsStack;
    this.names = 0;
    this.declarations = [];
  }

  fresh(stem) {
    this.names++;
    return this.style.rename ? `größe_${9999 - this.names}` : `${stem}${this.names}`;
  }

  /** Returns a function that makes the same choices each time it runs `make`. */
  replayable(make) {
    const seed = this.random.below(2 ** 30);
    return (...args) => {
      const { random } = this;
      this.random = new Random(seed);
      const result = make(...args);
      this.random = random;
      return result;
    };
  }

  reordered(items) {
    return this.style.reorder ? this.styleRandom.shuffled(items) : items;
  }

  program() {
    const { random, declarations } = this;
    const [width, table] = [this.fresh("N"), this.fresh("K")];
    const constants = [
      `const ${width} = ${2 + random.below(3)};`,
      `const ${table} = [3, ${width}, 0, 7, 1];`,
    ];
    this.globals = { naturals: [width], tables: [table], registers: [], procs: [], labels: [], loops: 0 };
    this.globals.leaves = true;
    const library = [...constants, ...this.procs(random.below(2), false), ...declarations.splice(0)];
    const imports = random.chance(0.3);
    declarations.push(...(imports ? ['import "./library.alg";'] : library));
    declarations.push(...this.procs(random.below(2), false), ...this.procs(random.below(3), true));
    if (this.cutsStack) declarations.push(`stack ${width} - ${random.below(3)};`);
    const [a, c, z, y, w] = ["a", "c", "z", "y", "w"].map((stem) => this.fresh(stem));
    const registers = [
      { text: a, least: 2, readable: true },
      { text: c, least: 0, readable: true },
      { text: z, least: 2, exact: true, writable: true },
      { text: y, least: 0, writable: true },
      { text: w, least: 2, readable: true, writable: true },
    ];
    // Top-level consts come in any order, so the code has a block of its own.
    const body = this.block({ ...this.globals, registers, top: true }, 3, 3 + random.below(4));
    const ports = `input ${a}[${width}], ${c}; // the ports\noutput ${z}[2], ${y};`;
    const text = [...this.reordered([ports, ...declarations]), `var ${w}[len(${a})];`, body].join("\n");
    return { text: `${text}\n`, files: imports ? { "./library.alg": library.join("\n") } : {} };
  }

  /** Those of one recursive group may call each other. */
  procs(count, recursive) {
    const { random, globals } = this;
    const group = this.several(count, () => ({
      name: this.fresh("f"),
      recursive,
      returnsBit: random.chance(0.5),
      leaves: recursive || random.chance(0.5),
      parameters: [
        ...(recursive ? [{ type: "nat" }] : []),
        ...this.several(1 + random.below(3), () => ({
          type: random.pick(["bit", "bits", "bits", "nat"]),
          ...random.pick([{ readable: true }, { writable: true }, { readable: true, writable: true }]),
        })),
      ],
    }));
    const procs = recursive ? [...globals.procs, ...group, ...group] : globals.procs;
    globals.procs = [...globals.procs, ...group];
    return group.map((proc) => {
      proc.body = this.replayable((args, leave) => this.body(proc, procs, args, leave));
      const names = proc.parameters.map(() => this.fresh("p"));
      const parameters = names.map((name, position) => `${name}: ${proc.parameters[position].type}`);
      const body = proc.body(names, (result) => (result ? `return ${result};` : "return;"));
      return `proc ${proc.name}(${parameters.join(", ")})${proc.returnsBit ? ": bit" : ""} ${body}`;
    });
  }

  body({ parameters, returnsBit, recursive, leaves }, procs, args, leave) {
    const scope = { ...this.globals, procs, leaves, fuel: recursive ? args[0] : undefined };
    scope.return = (inner) => leave(returnsBit ? this.bit(inner) : undefined);
    parameters.forEach((parameter, position) => {
      const text = args[position];
      if (parameter.type === "nat") scope.naturals = [...scope.naturals, text];
      else
        scope.registers = [
          ...scope.registers,
          { ...parameter, text, least: parameter.type === "bit" ? 0 : 2 },
        ];
    });
    const last = returnsBit ? scope.return : (inner) => (recursive && this.callStatement(inner)) || "";
    return this.block(scope, 2, 1 + this.random.below(3), last);
  }

  block(outer, depth, count = 1 + this.random.below(3), last) {
    const scope = { ...outer };
    const lines = [];
    for (let made = 0; made < count; made++) {
      if (this.random.chance(0.3)) lines.push(this.declaration(scope, outer));
      lines.push(this.statement(scope, depth));
    }
    if (last) lines.push(last(scope));
    return braces(lines);
  }

  /** Adds to the scope. */
  declaration(scope, outer) {
    const { random } = this;
    const constant = (list, stem, value) => {
      const name = this.fresh(stem);
      scope[list] = [...scope[list], name];
      return `const ${name} = ${value};`;
    };
    const variable = () => {
      const [least, hidden] = [random.pick([0, 0, 2]), random.pick(outer.registers)];
      const isComputed = least > 0 && random.chance(0.4);
      const length = isComputed ? `[2 + ${this.natural(scope)} % 2]` : least > 0 ? "[2]" : "";
      const hides = hidden?.own && scope.registers.includes(hidden) && random.chance(0.3);
      const text = hides && !this.style.rename ? hidden.text : this.fresh("t");
      const invertible = random.chance(0.5);
      const inverted = invertible && this.style.invert;
      const register = {
        text,
        least,
        exact: !isComputed,
        readable: true,
        writable: true,
        invertible,
        inverted,
      };
      const others = scope.registers.filter((other) => !hides || other !== hidden);
      scope.registers = [...others, { ...register, own: true }];
      return { ...register, declarator: text + length, before: { ...scope, registers: others } };
    };
    const initialised = () => {
      const { least, exact, inverted, declarator, before } = variable();
      const value = least === 0 ? this.bit(before) : exact ? this.bits(before, 2) : this.number(4);
      return `var ${declarator} = ${inverted ? "!" : ""}${value};`;
    };
    const group = () => {
      const names = this.several(3, () => this.fresh("g"));
      const registers = names.map((text) => ({ text, least: 0, readable: true, writable: true, own: true }));
      scope.registers = [...scope.registers, ...registers];
      return `var ${this.reordered([...names, `${this.fresh("empty")}[0]`]).join(", ")};`;
    };
    return this.choose(
      initialised,
      initialised,
      () => `var ${variable().declarator};`,
      group,
      () => constant("naturals", "k", `${this.natural(scope, 2)} % 8`),
      () => constant("tables", "T", this.table(scope)),
    );
  }

  statement(scope, depth) {
    const assign = () => {
      const place = this.place(scope, { writable: true });
      return place && `${place.text} = ${place.not}${this.bit(scope)};`;
    };
    const assignArray = () => {
      const length = 1 + this.random.below(2);
      const run = this.run(scope, length, { writable: true });
      return run && `${run.text} = ${run.not}${this.bits(scope, length)};`;
    };
    const assertion = () => {
      const value = this.natural(scope);
      return `assert ${value} < ${value} + 1 && ${this.smallNatural(scope)} <= 7; /* always */`;
    };
    const call = () => this.callStatement(scope);
    const compound = ["branch", "branch", "loop", "loop", "loop", "labelled", "independent", "block"].map(
      (form) => depth > 0 && (() => this[form](scope, depth - 1)),
    );
    const leave = () => this.leave(scope);
    return this.choose(assign, assign, assign, assignArray, assertion, call, call, leave, leave, ...compound);
  }

  leave(scope) {
    const { random } = this;
    const exits = [
      ...scope.labels.map((label) => () => `goto ${label};`),
      ...(scope.exits ?? []).map((exit) => () => exit),
      scope.return && (() => scope.return(scope)),
      scope.leaves && random.chance(0.5) && (() => random.pick(["halt;", "abort;"])),
    ].filter(Boolean);
    if (exits.length === 0) return undefined;
    const exit = random.pick(exits)();
    return !scope.top && random.chance(0.1) ? braces([exit]) : `if ${this.bit(scope, 1)} ${braces([exit])}`;
  }

  branch(scope, depth) {
    const [condition, body] = [this.bit(scope), this.block(scope, depth)];
    const otherwise = this.choose(
      () => "",
      () => this.block(scope, depth),
      () => this.branch(scope, 0),
    );
    if (this.style.swapArms) return `if !${condition} ${braces([otherwise])} else ${body}`;
    return `if ${condition} ${body}${otherwise && ` else ${otherwise}`}`;
  }

  /** A `goto` may skip a const, but no `var`. */
  labelled(scope, depth) {
    const label = this.fresh("l");
    const inner = { ...scope, labels: [...scope.labels, label] };
    const [first, second] = this.several(2, () => this.statement(inner, depth));
    const skipped = `const ${this.fresh("k")} = ${this.natural(scope)} + 1;`;
    const jump = `if ${this.bit(scope, 0)} { goto ${label}; }`;
    return braces([jump, first, skipped, second, `${label}:`, this.statement(scope, 0)]);
  }

  /** Two statements that share no register and cannot leave. Parameters may be aliases, so one side has all. */
  independent(scope, depth) {
    const moved = scope.registers.filter(({ own }) => (own || scope.top) && this.random.chance(0.5));
    const sides = [moved, scope.registers.filter((register) => !moved.includes(register))].map((registers) =>
      this.block({ ...this.closed(scope), registers, leaves: false }, depth),
    );
    return braces(this.style.exchange ? sides.reverse() : sides);
  }

  closed(scope) {
    return { ...scope, labels: [], exits: [], return: undefined };
  }

  loop(outer, depth) {
    const { random, style } = this;
    const bound = (limit) =>
      random.chance(0.5) ? this.number(limit) : `(${this.natural(outer)} % ${limit})`;
    const range = { from: bound(2), to: `1 + ${bound(3)}`, reverse: random.chance(0.3) };
    const extractable = random.chance(0.5);
    const scope = extractable ? { ...this.closed(outer), tables: this.globals.tables } : outer;
    const body = this.replayable((around, index, exits) =>
      this.block({ ...around, naturals: [...around.naturals, index], exits, loops: around.loops + 1 }, depth),
    );
    if (style.unroll) return this.unrolled(scope, range, body);
    if (style.recurse && extractable) return this.recursion(scope, range, body);
    const index = this.fresh("i");
    const head = `for ${index} in ${range.reverse ? "reverse " : ""}${range.from}..${range.to}`;
    return `${head} ${body(scope, index, ["break;", "continue;"])}`;
  }

  unrolled(scope, { from, to, reverse }, body) {
    const end = this.fresh("end");
    const rounds = (reverse ? [2, 1, 0] : [0, 1, 2]).map((index) => {
      const next = this.fresh("next");
      const round = body(scope, `${index}`, [`goto ${end};`, `goto ${next};`]);
      return `if ${from} <= ${index} && ${index} < ${to} ${round}\n${next}:`;
    });
    return braces([...rounds, `${end}:`]);
  }

  recursion(scope, { from, to, reverse }, body) {
    const [name, low, high, index, next] = ["rounds", "low", "high", "i", "next"].map((stem) =>
      this.fresh(stem),
    );
    const registers = scope.registers.map((register) => ({ ...register, text: this.fresh("r") }));
    const naturals = scope.naturals.map(() => this.fresh("n"));
    const inner = { ...scope, registers, naturals, fuel: naturals[scope.naturals.indexOf(scope.fuel)] };
    const call = (within, ...range) =>
      `${name}(${[...within.registers.map(({ text }) => text), ...within.naturals, ...range].join(", ")});`;
    const parameters = [
      ...registers.map((register) => `${register.text}: ${typeOf(register)}`),
      ...[...naturals, low, high].map((natural) => `${natural}: nat`),
    ];
    const lines = [
      `if ${low} >= ${high} { return; }`,
      `const ${index} = ${reverse ? `${high} - 1` : low};`,
      body(inner, index, ["return;", `goto ${next};`]),
      `${next}:`,
      reverse ? call(inner, low, index) : call(inner, `${low} + 1`, high),
    ];
    this.declarations.push(`proc ${name}(${parameters.join(", ")}) ${braces(lines)}`);
    return call(scope, from, to);
  }

  callStatement(scope) {
    const call = this.call(scope, false);
    if (call === undefined) return undefined;
    const { proc, args, guard, text } = call;
    if (!this.style.inline || proc.recursive) return guard ? `if ${guard} { ${text}; }` : `${text};`;
    const end = this.fresh("end");
    const values = args.map((arg, position) => (proc.parameters[position].type === "nat" ? `(${arg})` : arg));
    const body = proc.body(values, (result) => `${result ? `if ${result} {} ` : ""}goto ${end};`);
    return braces([body, `${end}:`]);
  }
}
