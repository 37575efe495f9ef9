import { describe, expect, test } from "vitest";
import { check, load, renderResult } from "../../../compiler/index.js";
import { Random } from "../../support/random.js";
import { range, SHAPES } from "../../support/shapes.js";
import { assign, disguised, textOf } from "../../support/statements.js";

const PORTS = "input a, b, x[4]; output y, z, w[4];\n";
const lines = (text) => PORTS + text.replaceAll(" ⏎ ", "\n");
const compare = (a, b, relation) =>
  check(load(lines(a), { path: "old.alg" }), load(lines(b), { path: "new.alg" }), { relation });
const firstLine = ({ difference }, side) => difference.places.find((place) => place.side === side).line;
const LONG_GUARD = "input key[200]; for i in 0..200 { if !key[i] { halt; } } ⏎ ";

/** The kind, both programs, and the line in each where they part. The ports take line 1. */
const DIFFERENCES = [
  ["extra-action", "z = a && b;", "y = 0; ⏎ z = a && b;", 2, 2],
  ["extra-action", "y = a; ⏎ z = a && b;", "y = a; ⏎ z = a & b;", 3, 3],
  ["extra-action", "var t = a; ⏎ z = t;", "var u = 0; ⏎ u = a; ⏎ z = u;", 2, 2],
  ["extra-action", "y = b; ⏎ z = a;", "y = b; ⏎ var spare = a; ⏎ z = a;", 3, 3],
  ["changed-order", "y = a; ⏎ z = a;", " ⏎ z = a; ⏎ y = a;", 2, 3],
  ["changed-order", "var t = a; ⏎ y = t; ⏎ t = b;", "var t = a; ⏎ t = b; ⏎ y = t;", 3, 3],
  ["changed-order", `${LONG_GUARD}y = a; ⏎ z = a;`, `${LONG_GUARD}z = a; ⏎ y = a;`, 3, 3],
  ["reused-register", "var t = a; y = t; ⏎ t = b; z = t;", "var t = a; y = t; ⏎ var u = b; z = u;", 3, 3],
  [
    "reused-register",
    "for i in 0..4 { ⏎ var t = x[i]; w[i] = t; }",
    "var t; ⏎ for i in 0..4 { ⏎ t = x[i]; w[i] = t; }",
    3,
    4,
  ],
  ["early-halt", "z = 0; ⏎ if a { halt; }", "if a { ⏎ halt; ⏎ } ⏎ z = 0;", 2, 3],
  ["early-halt", "if a { y = 1; } ⏎ z = b;", "if a { y = 1; ⏎ halt; } ⏎ z = b;", 3, 3],
  ["different-operands", "y = b; ⏎ z = a ^ x[1];", "y = b; ⏎ z = a ^ x[2];", 3, 3],
  [
    "different-operands",
    "var r[4]; ⏎ for i in 0..4 { r[i] = x[(i + 1) % 4]; } ⏎ w = r ^ 5;",
    "var r[4]; ⏎ for i in 0..4 { r[i] = x[(i + 2) % 4]; } ⏎ w = r ^ 5;",
    3,
    3,
  ],
  [
    "different-operands",
    'import "std/bits"; ⏎ rotate_left(x, 1, w);',
    'import "std/bits"; ⏎ rotate_left(x, 2, w);',
    3,
    3,
  ],
  [
    "different-operands",
    "var k[4] = 6, r[4]; ⏎ for i in 0..4 { r[i] = k[i] ^ k[(i + 1) % 4]; } ⏎ w = r & x;",
    "var k[4] = 6, r[4]; ⏎ for i in 0..4 { r[i] = k[i] ^ k[(i + 2) % 4]; } ⏎ w = r & x;",
    3,
    3,
  ],
  ["different-action", "y = b; ⏎ w = x + 3;", "y = b; ⏎ w = x - 3;", 3, 3],
  ["extra-action", "if a { if !a { ⏎ y = 1; } }", "if a { ⏎ if !a { } }", 3, 3],
  ["different-value", "y = b; ⏎ z = a & b;", "y = b; ⏎ z = a | b;", 3, 3],
  ["different-value", "var t = a & b; ⏎ z = t;", " ⏎ var u = a ^ b; ⏎ z = u;", 2, 3],
  ["different-action", "y = a;", "z = a;", 2, 2],
  ["different-ending", "y = a; ⏎ halt;", "y = a; ⏎ abort;", 3, 3],
];

describe("different", () => {
  test.each(DIFFERENCES)("%s: %s against %s", async (kind, a, b, lineOfA, lineOfB) => {
    const [forward, backward] = [await compare(a, b), await compare(b, a)];
    expect([forward.difference.kind, firstLine(forward, "a"), firstLine(forward, "b")]).toEqual([
      kind,
      lineOfA,
      lineOfB,
    ]);
    expect([backward.difference.kind, firstLine(backward, "b"), firstLine(backward, "a")]).toEqual([
      kind,
      lineOfA,
      lineOfB,
    ]);
  });

  test("finds two exchanged reads in a shuffled, renumbered and exchanged circuit", async () => {
    const random = new Random(Number(process.env.SEED ?? 1));
    const wire = (index) => (index < 0 ? `in:${-index}` : `aux:${index + 1}`);
    const gate = (index, operands) => assign(wire(index), operands.map(wire), (p, q) => p ^ q);
    const gates = range(400, (index) =>
      gate(index, [index - 1 - random.below(3), index - 4 - random.below(30)]),
    );
    [gates[300], gates[301]] = [gate(300, [299, 290]), gate(301, [299, 280])];
    const swapped = gates.with(300, gates[301]).with(301, gates[300]);
    const result = await check(load(textOf(gates)), load(textOf(disguised(swapped, random))));
    expect(result.reason).toMatch(/^a changed order on `aux:300`.* for `aux:301`/);
  });

  test.each(SHAPES)("has a place in both programs for $name", async ({ make, small }) => {
    const { original, miss } = make(small, new Random(1));
    const { difference } = await check(load(textOf(original)), load(textOf(miss)));
    expect(new Set(difference.places.map(({ side }) => side))).toEqual(new Set(["a", "b"]));
  });
});

describe("in the user's words", () => {
  const WORDS = "input A[2][3][4], v[4], u[4]; output r[4]; ⏎ ";
  test.each([
    ["r = v + u;", "r = v - u;", "old.alg computes `v + u` where new.alg computes `v - u`"],
    ["r = v * u;", "r = v * x;", "old.alg reads `u[0]` where new.alg reads `x[0]`"],
    ["r = (v / u) ^ x;", "r = (v % u) ^ x;", "computes `v / u` where"],
    [
      "var B[2][3][4] = A; r = B[1][2] + v;",
      "var B[2][3][4] = A; r = B[1][1] + v;",
      "reads `B[1][2][0]` where",
    ],
    ["var t = v; t = t <<< 1; r = t;", "var t = v; t = t <<< 2; r = t;", "reads a copy of `t[3]` where"],
  ])("%s against %s", async (a, b, wanted) => {
    const result = await compare(WORDS + a, WORDS + b);
    expect(result.reason).toContain(wanted);
    expect(renderResult(result)).not.toMatch(/std\/|carry|call of|aux:/);
  });

  test("a moved statement does not take the blame for a raised limit", async () => {
    const loop = (limit, body) =>
      `${WORDS}var n[4] = 0, t = v; while t != 0 limit ${limit} { ⏎ ${body} ⏎ } r = n;`;
    const { reason, difference } = await compare(
      loop(4, "t &= t - 1; ⏎ n += 1;"),
      loop(6, "n += 1; ⏎ t &= t - 1;"),
    );
    expect(reason).toMatch(/new.alg, which writes 1 to bit 0 of the constant `1`/);
    expect(difference.places[0].trail.at(-1).message).toBe("after 4 rounds");
  });

  test("a mapping has rows of an array, and sums up the rest", async () => {
    const [a, b] = [
      "var B[2][3][4]; B[1] = A[1]; var k = v + u; r = k;",
      "var C[12] = A[1]; var k = v + u; r = k;",
    ];
    const mapping = renderResult(await compare(WORDS + a, WORDS + b))
      .split("\n")
      .slice(1, -1);
    expect(mapping).toEqual(["  B[1] ↔ C[0..12]", "  unchanged: k"]);
  });

  test("two reads for one register are still told apart", async () => {
    const swapped = await compare(
      "for i in 0..2 { var t = a; w[i] = t; }",
      "for i in reverse 0..2 { var t = a; w[i] = t; }",
    );

    expect(swapped.reason).toMatch(
      /^a changed order on `a`: \w+\.alg reads it for `t` at an earlier turn than/,
    );
  });

  test("a cause is told, and not what follows from it", async () => {
    const loop = (from) => `var equal = 1; for i in ${from}..4 { if x[i] { equal = 0; } } z = equal;`;
    expect((await compare(loop(0), loop(1))).reason).toContain(
      "old.alg reads `x[0]`, and new.alg does not read it",
    );
  });

  test("a long trail is folded", async () => {
    const deep = (bit) =>
      `proc f(n: nat, t: bit) { if n == 0 { t = ${bit}; } else { f(n - 1, t); } } f(7, z);`;
    const [{ trail }] = (await compare(deep(0), deep(1))).difference.places;
    expect(trail.map(({ message }) => /n = \d|…/.exec(message)[0])).toEqual([
      "n = 0",
      "n = 1",
      "…",
      "n = 6",
      "n = 7",
    ]);
  });
});

describe.each(["sa", "sc", "b", "ct"])("under %s", (relation) => {
  const reasonOf = async (a, b) => (await compare(a, b, relation)).reason;

  test("a path that no input takes is called so, and a possible one is preferred", async () => {
    const dead = (bit) => `var t = 1; if !t { y = ${bit}; }`;
    expect(await reasonOf(dead(0), dead(1))).toContain(
      "no input takes, where `t` is set to 1 and then read as 0",
    );
    expect(await reasonOf(`${dead(0)} z = a;`, `${dead(1)} z = !a;`)).toMatch(/^(?!.*no input).*to `z`/);
  });

  test("only a `halt` before the end is early", async () => {
    const kindOf = async (a, b) => (await compare(a, b, relation)).difference.kind;
    expect(await kindOf("y = a;", "y = a; z = b;")).toBe("extra-action");
    expect(await kindOf("y = a; halt;", "y = a; z = b;")).toBe("extra-action");
    expect(await kindOf("y = a; halt; z = b;", "y = a; z = b;")).toBe("early-halt");
    expect(await kindOf("if a { y = 1; halt; } z = b;", "if a { y = 1; } z = b;")).toBe("early-halt");
  });
});

test("the wording", async () => {
  const same = [
    ["var carry = a; z = carry;", "var borrow = !a; z = !borrow;"],
    [
      "var t[4] = x; w = t;",
      "var u[4]; for i in 0..4 { u[3 - i] = x[i]; } for i in 0..4 { w[i] = u[3 - i]; }",
    ],
    ["for i in 0..4 { var t = x[i]; w[i] = t; }", "var u[6]; u[2..6] = x ^ 3; w = u[2..6] ^ 3;"],
    [
      "for i in 0..2 { var t = x[i]; w[i] = t; }",
      "var q = x[1]; w[1] = q; ⏎ if 1 { var q = x[0]; w[0] = q; }",
    ],
    ["y = a; z = b;", "z = b; y = a;", "t"],
    ["var t; var u; t = a; u = t;", "var u; var t; t = a; u = t;", "r"],
    ["y = a; z = a;", "z = a; y = a;", "sc"],
    ["if a { y = a; }", "if a { y = a || 1; }", "ct"],
  ];
  const different = [
    ...DIFFERENCES.filter(([, a]) => !a.startsWith(LONG_GUARD)).map(([, a, b]) => [a, b]),
    ...["b", "r", "t", "ct", "sc"].map((relation) => ["var t = a; z = t;", "var t = a; z = !t;", relation]),
    ["w = x; z = a;", "w = x; z = a & x[2];", "function"],
  ];
  const entries = [];
  for (const [a, b, relation] of [...same, ...different]) {
    const text = renderResult(await compare(a, b, relation), ["old.alg", "new.alg"]);
    entries.push(`=== old.alg: ${a}\n=== new.alg: ${b}\n${text}\n`);
  }
  await expect(entries.join("\n")).toMatchFileSnapshot("__snapshots__/wording.txt");
});
