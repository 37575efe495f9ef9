// φ′ on small programs, against sequences that follow from the manual. φ must agree each time.

import { describe, expect, test } from "vitest";
import { lineText, locate } from "../../../lang/diagnostics/source.js";
import { instructionText } from "../../../runtime/pga/write.js";
import { behaveAlike, compileBothWays, readText, threadOf } from "../../support/compiling.js";

const PORTS = "input a, b; output z;";

function expectBehaviour(text, expected) {
  const { thread } = compileBothWays(text);
  expect(behaveAlike(thread, threadOf(readText(expected)))).toBe(true);
}

/** The actions of a program that does not branch. */
function expectWrites(text, numbers) {
  expectBehaviour(text, [...numbers.map((number) => `aux:${number}.set:1`), "!"].join(";"));
}

describe("the compiler never optimises", () => {
  test.each([
    ["a dead store stays", "var t = 0; t = 1;", "aux:1.set:0; aux:1.set:1; !"],
    ["a repeated store stays", "z = 1; z = 1;", "out:1.set:1; out:1.set:1; !"],
    ["an output is set to the 0 that it holds", "z = 0;", "out:1.set:0; !"],
    ["a & 0 reads a", "z = a & 0;", "in:1.get; out:1.set:0; !"],
    ["0 & a reads a", "z = 0 & a;", "in:1.get; out:1.set:0; !"],
    ["a && 0 reads a", "z = a && 0;", "in:1.get; out:1.set:0; !"],
    ["1 | a reads a", "z = 1 | a;", "in:1.get; out:1.set:1; !"],
    ["an empty if reads", "if a { }", "in:1.get; !"],
    ["a known value still branches", "var t = 1; if t { z = 1; }", "aux:1.set:1; +aux:1.get; out:1.set:1; !"],
    ["a second read still branches", "if a { if !a { abort; } }", "-in:1.get; !; +in:1.get; !; #0"],
    ["a write's reply still branches", "if (z := 1) { halt; } abort;", "+out:1.set:1; !; #0"],
    ["a copy to itself stays", "var t; t = t;", "+aux:1.get; #3; aux:1.set:0; !; aux:1.set:1; !"],
    ["a dropped result is computed", "proc f(x: bit): bit { return x; } f(a);", "in:1.get; !"],
    ["actions before inaction stay", "z = 1; abort;", "out:1.set:1; #0"],
  ])("%s", (_, body, expected) => expectBehaviour(`${PORTS} ${body}`, expected));

  test("an assignment does not rely on the reply of a write", () => {
    const { thread } = compileBothWays(`${PORTS} z = a;`);
    expect(behaveAlike(thread, threadOf(readText("+in:1.get; #3; out:1.set:0; !; out:1.set:1; !")))).toBe(
      true,
    );
    expect(behaveAlike(thread, threadOf(readText("-in:1.get; +out:1.set:0; out:1.set:1; !")))).toBe(false);
  });
});

describe("expressions", () => {
  test.each([
    ["if a && b { z = 1; }", "-in:1.get; !; +in:2.get; out:1.set:1; !"],
    ["if b & a { z = 1; }", "+in:2.get; #3; in:1.get; !; +in:1.get; out:1.set:1; !"],
    ["if a || b { z = 1; }", "+in:1.get; #2; +in:2.get; out:1.set:1; !"],
    ["if 0 && a || 1 || b { z = 1; }", "out:1.set:1; !"],
    ["z = (1 << 52 | 6 & 3 ^ 1) % 8 == 3;", "out:1.set:1; !"],
  ])("%s", (body, expected) => expectBehaviour(`${PORTS} ${body}`, expected));
});

describe("register numbers", () => {
  test.each([
    ["top-level vars count from 1", "var p, w[2], none[0]; var q; q = 1; w[1] = 1; p = 1;", [4, 3, 1]],
    ["even after a call", "proc f() { var t = 1; } f(); var p = 1; f(); var q = 1;", [3, 1, 4, 2]],
    ["an untouched array is free", "var pad[4294967296]; var t = 1; pad[0] = 1;", [4294967297, 1]],
    ["so is the largest", "var pad[9007199254740990], t = 1;", [9007199254740991]],
    ["each round has its own", "for i in reverse 0..3 { var w[i + 1]; w[i] = 1; }", [3, 5, 6]],
    ["what naturals rule out takes none", "for i in 0..3 { if i != 1 { var t = 1; } }", [1, 2]],
    [
      "a nested loop gives each round its own values",
      "var w[9]; for i in 0..3 { const row = 3 * i; for j in i..3 { const at = row + j; w[at] = 1; } }",
      [1, 2, 3, 5, 6, 9],
    ],
    [
      "a call's own come before its callees'",
      "proc f(n: nat) { if n > 0 { f(n - 1); f(n - 1); } var t = 1; } f(2);",
      [3, 4, 2, 6, 7, 5, 1],
    ],
  ])("%s", (_, text, numbers) => expectWrites(text, numbers));

  test("the arms of an if share none, and what follows has one number", () => {
    expectBehaviour(
      `${PORTS} if a { var t = 1; } else { var u[2]; u[1] = 1; } var v = 1;`,
      "+in:1.get; #3; aux:3.set:1; #2; aux:1.set:1; aux:4.set:1; !",
    );
  });

  test("a call in a right operand has one set of registers, whatever the left one gave", () => {
    expectBehaviour(
      `${PORTS} proc f(): bit { var t = 1; return 1; } if a ^ f() { abort; }`,
      "+in:1.get; #3; aux:1.set:1; #0; aux:1.set:1; !",
    );
  });
});

describe("a bound that consts, len and parameters decide is accepted", () => {
  test.each([
    ["const K = [1, 2]; var w[K[1] * len(K)]; for i in K[1]..len(w) - 1 { w[i] = 1; }", [3]],
    ["proc f(x: bits, n: nat) { for i in n / 2..len(x[1..n]) { x[i] = 1; } } var w[5]; f(w, 4);", [3]],
    ["proc f(x: bits) { const half = len(x) >> 1; var w[half + 1]; w[half] = 1; } var v[4]; f(v);", [7]],
    ["var w[3]; for i in 0..3 { for j in 0..[0, i, 1][i] { w[i] = 1; } }", [2, 3]],
    ["var w[3]; for i in 0..3 { if i > 0 { for j in 0..i - 1 { w[i] = 1; } } }", [3]],
    ["var w[1]; for i in 5..2 { w[i] = 1; } for i in reverse 0..0 { w[9] = 1; }", []],
    ["var t; for i in 9007199254740990..9007199254740991 { t = 1; }", [1]],
    ["var t; for i in 0..1000000000000 { t = 1; if i == 1 { break; } }", [1, 1]],
    ["var w[9]; for i in 1..3 { const T = [0, 2, 4, 6][i..4], U = T[1..2]; w[U[0]] = 1; }", [5, 7]],
  ])("%s", expectWrites);
});

describe("the way back to the source", () => {
  const text = `input a[2];
output z[2];
proc copy(x: bits, y: bits, at: nat) {
  var held[2];
  held[1] = x[at];
  y[at] = held[1];
}
var flag = 1;
for i in 0..2 {
  copy(a, z, i);
}`;
  const where = (span) => `${locate(span).line}: ${span.source.text.slice(span.start, span.end)}`;
  const placeOf = ({ sequence, placeOf }, action) =>
    placeOf(sequence.origins.find((_, position) => instructionText(sequence, position).endsWith(action)));

  test("a flat instruction has its place, with the rounds and calls that led there", () => {
    const { span, trail } = placeOf(compileBothWays(text).flat, "in:2.get");
    expect(where(span)).toBe("5: x[at]");
    expect(trail.map((note) => [note.message, where(note.span)])).toEqual([
      ["in the call of `copy` with len(x) = 2, len(y) = 2, at = 1", "10: copy(a, z, i)"],
      ["with i = 1", "9: i"],
    ]);
  });

  test("an instruction of φ has its place", () => {
    const { projection } = compileBothWays(text);
    const lineOf = (action) => {
      const { span } = placeOf(projection, action);
      return lineText(span.source, locate(span).line).trim();
    };
    expect(["aux:1.set:1", "out:2.set:0", "stack.push:0"].map(lineOf)).toEqual([
      "var flag = 1;",
      "y[at] = held[1];",
      "copy(a, z, i);",
    ]);
  });

  test.each(["flat", "projection"])("each register of the %s has its variable", (which) => {
    const { variableOf, placeOf } = compileBothWays(text)[which];
    const describe = ({ declaration, ...rest }) => ({ ...rest, at: where(declaration) });
    expect([1, 3, 4].map(variableOf).map(describe)).toEqual([
      { name: "flag", instance: 1, at: "8: flag" },
      { name: "held", proc: "copy", index: 1, instance: 2, at: "4: held" },
      { name: "held", proc: "copy", index: 0, instance: 4, at: "4: held" },
    ]);
    expect(variableOf(2).declaration).toBe(variableOf(5).declaration);
    expect([variableOf(0), variableOf(6), placeOf(-1), placeOf(10 ** 6)]).toEqual(Array(4).fill(undefined));
  });
});
