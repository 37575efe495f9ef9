import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { check, compile, load, PgacError, run } from "../../../compiler/index.js";
import { programSeeds, randomProgram } from "../../support/programs.js";

const cases = (name) => readFileSync(new URL(`../../cases/${name}`, import.meta.url), "utf8");
const RELATIONS = ["b", "x", "r", "t", "sa", "ct", "sc", "function"];
const IMPLICATIONS = [
  ["b", "t"],
  ["b", "ct"],
  ["x", "sa"],
  ["r", "sa"],
  ["t", "sa"],
  ["sa", "sc"],
  ["ct", "sc"],
];
const verdictFor = (holds) => (holds ? "equivalent" : "different");
const verdict = async (a, b, relation) => (await check(a, b, { relation })).verdict;

describe("the independently confirmed sources", () => {
  const pairs = [
    ...cases("sources.txt").matchAll(/^=== (.*): (\w+)\n([^]*?)^---\n([^]*?)(?=^===|$(?![^]))/gm),
  ];

  test("are all found", () => expect(pairs).toHaveLength(14));

  test.each(pairs.map((match) => match.slice(1)))(
    "%s: %s, in each form and order",
    async (_, expected, ...texts) => {
      const forms = texts
        .map((text) => load(text))
        .map((source) => [source, load(compile(source)), load(compile(source, { flat: true }))]);
      for (const a of forms[0]) {
        for (const b of forms[1]) {
          expect([await verdict(a, b), await verdict(b, a)]).toEqual(
            Array(2).fill(verdictFor(expected === "same")),
          );
        }
      }
    },
  );
});

test("the independently computed pairs get their verdicts, and the relations agree with each other", async () => {
  let placed = 0;
  for (const line of cases("pairs.jsonl").trim().split("\n")) {
    const { verdicts, ...texts } = JSON.parse(line);
    const [a, b] = [load(texts.a), load(texts.b)];
    const results = {};
    for (const relation of RELATIONS) results[relation] = await check(a, b, { relation });
    const holds = (relation) => results[relation].verdict === "equivalent";
    for (const [relation, expected] of Object.entries(verdicts))
      expect(results[relation].verdict, `${relation} ${line}`).toBe(verdictFor(expected));
    expect(
      IMPLICATIONS.filter(([stronger, weaker]) => holds(stronger) && !holds(weaker)),
      line,
    ).toEqual([]);
    if (holds("sa")) continue;
    const { closeness, difference } = results.sa;
    expect([closeness.sc, closeness.function], line).toEqual([
      results.sc.verdict,
      holds("sc") ? undefined : results.function.verdict,
    ]);
    expect(difference.kind, line).not.toBe("no-matching");
    placed++;
  }
  expect(placed).toBeGreaterThan(100);
});

test("every program is equivalent to itself", async () => {
  for (const seed of programSeeds(60)) {
    const { text, files, defines } = randomProgram(seed);
    const [a, b] = [0, 1].map(() =>
      load(text, { defines, importer: (path) => ({ path, text: files[path] }) }),
    );
    for (const relation of RELATIONS.slice(0, -1))
      expect(await verdict(a, b, relation), text).toBe("equivalent");
  }
});

describe("declared ports", () => {
  const [two, three] = [2, 3].map((width) =>
    load(`input a[${width}]; output z; z = a[0];`, { path: `${width}.alg` }),
  );

  test.each(RELATIONS)("that differ in number are different under %s", async (relation) => {
    expect(await check(two, three, { relation })).toMatchObject({
      verdict: "different",
      reason: "2.alg declares 2 input bits, and 3.alg declares 3",
    });
  });

  test("are taken over by a bare sequence", async () => {
    const bare = load("+in:1.get; #3; out:1.set:0; !; out:1.set:1; !");
    expect([await verdict(two, bare), await verdict(bare, three)]).toEqual(["equivalent", "equivalent"]);
    const other = await check(load("out:1.set:0; !"), three, { relation: "function" });
    expect(other.counterexample).toMatchObject({ bits: "100", inputs: { a: "1" } });
  });
});

describe("what is not a thread over the registers", () => {
  const texts = ["a; !", "in:1.set:1; !", "+out:1.get; !; !", "(a)*", "f.m:3; !"];

  test.each(texts)(
    "%s is refused by every relation but b and congruent, even against itself",
    async (text) => {
      const program = load(text);
      const general = ["b", "congruent"];
      for (const relation of general) expect(await verdict(program, program, relation)).toBe("equivalent");
      for (const relation of RELATIONS.filter((name) => !general.includes(name)))
        await expect(check(program, program, { relation })).rejects.toThrow(PgacError);
    },
  );
});

test("the mapping goes from the first program to the second", async () => {
  const a = load("aux:1.set:0; +aux:1.get; out:1.set:1; aux:4294967297.set:1; !");
  const b = load("aux:1.set:1; aux:3.set:1; -aux:3.get; out:1.set:1; !");
  expect(JSON.parse(JSON.stringify(await check(a, b)))).toMatchObject({
    mapping: [
      { from: "aux:1", to: "aux:3", exchanged: true },
      { from: "aux:4294967297", to: "aux:1", exchanged: false },
    ],
    ingredients: ["exchange", "renumbering", "transposition"],
  });
  expect((await check(b, a)).mapping).toContainEqual({ from: "aux:3", to: "aux:1", exchanged: true });
});

test("`run` reproduces a counterexample", async () => {
  const program = (guard) => load(`input a[20], c; output z[20]; z = a; if ${guard} { abort; }`);
  const [a, b] = [program("c && a[3]"), program("c && a[3] && (a[7] || !a[19])")];
  const { counterexample } = await check(a, b, { relation: "function" });
  expect(counterexample.a).toEqual({ outcome: "inaction", bits: null, outputs: {} });
  expect(run(a, counterexample.inputs)).toMatchObject(counterexample.a);
  expect(run(b, counterexample.bits)).toMatchObject({ ...counterexample.b, outcome: "terminated" });
});

test("a counterexample hides no bit that lies beyond the declared ports", async () => {
  const [source, options] = [load("input a; output z;"), { relation: "function" }];
  const reading = load("+in:1.get; !; +in:2.get; out:1.set:1; !");
  const { bits, inputs } = (await check(source, reading, options)).counterexample;
  expect([bits, inputs]).toEqual(["01", {}]);
  const { a, b } = (await check(source, load("out:2.set:1; !"), options)).counterexample;
  expect([a.bits, a.outputs, b.bits, b.outputs]).toEqual(["00", {}, "01", {}]);
  const { reason } = await check(source, load("in:2.get; !"), { relation: "ct" });
  expect(reason).toMatch(/^on --bits [01]{2},/);
});

test("a program that computes no function is named as the reason", async () => {
  const [a, b] = [
    load("output z; z = 0;", { path: "a.alg" }),
    load("output z; var t; z = t;", { path: "b.alg" }),
  ];
  expect(await check(a, b, { relation: "function" })).toMatchObject({
    verdict: "different",
    reason: "b.alg computes no function: its result depends on what `t` held at the start",
    counterexample: { computesNoFunction: "b" },
  });
});

test("a stack bound that cuts a path is noted, also for the compiled file", async () => {
  const source = load("stack 1; input a; proc f(x: bit) { if x { f(x); } } f(a);", { path: "f.alg" });
  const { notes } = await check(source, load(compile(source), { path: "f.pga" }));
  expect(notes).toEqual(
    ["f.alg", "f.pga"].map((path) => expect.stringContaining(`in ${path} the stack bound of 1 cuts`)),
  );
});

test.each(RELATIONS)("%s is undecided, with the flag, when time is up", async (relation) => {
  const [a, b] = ["a ^ b", "a | b"].map((value) => load(`input a, b; output z; z = ${value};`));
  expect(await check(a, b, { relation, timeout: -1 })).toMatchObject({
    verdict: "undecided",
    reason: expect.stringContaining("--timeout"),
  });
});

test("an unknown relation is refused with the known ones", async () => {
  const error = await check(load("!"), load("!"), { relation: "same" }).catch((thrown) => thrown);
  expect(error.diagnostics[0].hint).toBe(
    "the relations are b, x, r, t, sa, ct, sc, steps, function, congruent",
  );
});

test("a long expression in which nothing joins is the same algorithm backward, within few states", async () => {
  const terms = Array.from({ length: 48 }, (_, index) => `(a[${index}] & b[${index}])`);
  const [a, b] = [terms, terms.toReversed()].map((list) =>
    load(`input a[48], b[48]; output z; z = ${list.join(" ^ ")};`),
  );
  expect((await check(a, b, { limits: { states: 50_000 } })).verdict).toBe("equivalent");
});

describe("inputs that are read in another order", () => {
  const products = (loops, operator) =>
    load(`input a[24], b[24]; output z[576]; ${loops} { z[24 * i + j] = ${operator}; } }`);
  const forward = products("for i in 0..24 { for j in 0..24", "a[i] & b[j]");
  const backward = (operator) => products("for j in reverse 0..24 { for i in reverse 0..24", operator);
  const options = { relation: "sc", limits: { states: 20_000 } };

  test("are ≅sc, though pruning would take 2^24 states", async () => {
    expect((await check(forward, backward("b[j] & a[i]"), options)).verdict).toBe("equivalent");
  });

  test("are not ≅sc when another input is read", async () => {
    expect((await check(forward, backward("b[i] & a[j]"), options)).verdict).toBe("different");
  });
});
