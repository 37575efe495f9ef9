// Edits of source programs, each decided by the stage that is meant for it and no other.

import { describe, expect, it } from "vitest";
import { Budget } from "../../../lang/limits/budget.js";
import { decideFunction } from "../../../runtime/equivalence/function.js";
import { flatOf, threadOf } from "../../support/compiling.js";
import { only } from "./brute-force.js";

function decide(text, edits, options) {
  const edited = edits.reduce((own, [from, to]) => own.replace(from, to), text);
  expect(edited).not.toBe(text);
  const [a, b] = [text, edited].map((own) => threadOf(flatOf(own)));
  return decideFunction(a, b, { inputs: 0, outputs: 0 }, new Budget(), options);
}

const HASH = `import "std/arith"; import "std/bits";
const W = 24;
input x[W], y[W], k[W]; output z[W];
var a[W] = x, b[W] = y, c[W] = k, spare[W];
for round in 0..6 {
  var s[W], t[W] = 0x5a8279 + round;
  for i in 0..W { s[i] = a[(i + 2) % W] ^ a[(i + 13) % W] ^ b[(i + 7) % W]; }
  var m[W] = a & b ^ a & c ^ b & c;
  add(t, k, t); add(t, c, t); add(t, s, t); add(t, m, t);
  c = b; b = a; a = t;
}
z = a;`;

describe("a local proof", () => {
  it.each([
    ["a named subexpression", [["var m[W] = a & b ^", "var ab[W] = a & b; var m[W] = ab ^"]]],
    ["another formula", [["a & b ^ a & c ^ b & c", "a & b | c & (a | b)"]]],
    ["exchanged additions", [["add(t, c, t); add(t, s, t);", "add(t, s, t); add(t, c, t);"]]],
    ["reassociated additions", [["add(t, s, t); add(t, m, t);", "add(s, m, spare); add(t, spare, t);"]]],
    ["four additions reversed", [[/add\(t, k.*/, "add(t, m, t); add(t, s, t); add(t, c, t); add(t, k, t);"]]],
    ["another adder", [["add(t, s, t)", "add_lookahead(t, s, t)"]]],
    ["a sum by two subtractions", [["add(t, s, t)", "negate(s, spare); subtract(t, spare, t)"]]],
    [
      "two edits that meet",
      [
        ["a & b ^ a & c ^ b & c", "a & (b ^ c) ^ b & c"],
        ["add(t, s, t); add(t, m, t);", "add(t, m, t); add(t, s, t);"],
      ],
    ],
  ])("settles %s", async (_, edits) => {
    expect(await decide(HASH, edits, only("windows"))).toEqual({ verdict: "equivalent", by: "windows" });
  });

  it.each([
    ["a dead store", [["var s[W],", "var s[W] = c,"]]],
    ["a hoisted var", [["add(t, m, t);", "add(t, m, spare); t = spare;"]]],
  ])("is not needed for %s", async (_, edits) => {
    expect(await decide(HASH, edits, only())).toEqual({ verdict: "equivalent", by: "structure" });
  });

  it("does not hide a change that one input in 2^25 shows", async () => {
    const edits = [
      ["add(t, c, t); add(t, s, t);", "add(t, s, t); add(t, c, t);"],
      ["c = b;", "if round == 0 && is_zero(y) && k[0] { t[3] = !t[3]; } c = b;"],
    ];
    expect((await decide(HASH, edits)).verdict).toBe("different");
  });
});

const quicksort = (first) => `import "std/compare"; import "std/bits";
const N = 5, W = 4;
input list[N * W]; output sorted[N * W];
proc part(A: bits, lo: nat, hi: nat, i: nat, j: nat) {
  if j == hi - 1 {
    swap(A[W * i..W * i + W], A[W * j..W * j + W]);
    sort(A, lo, i); sort(A, i + 1, hi);
  } else if less(A[W * j..W * j + W], A[W * hi - W..W * hi]) {
    swap(A[W * i..W * i + W], A[W * j..W * j + W]);
    part(A, lo, hi, i + 1, j + 1);
  } else { part(A, lo, hi, i, j + 1); }
}
proc sort(A: bits, lo: nat, hi: nat) { if lo + 1 < hi { part(A, lo, hi, lo, lo); } }
var A[N * W];
${first};
sort(A, 0, N);
sorted = A;`;

describe("a temporary in a recursive proc, which keeps equal subthreads apart", () => {
  const [x, y] = ["A[W * i..W * i + W]", "A[W * j..W * j + W]"];
  it.each([
    ["names a condition", [/else if (less.*) \{([^]*?j \+ 1\); \})/, "else { var c = $1; if c {$2 }"]],
    ["swaps", [`swap(${x}, ${y});\n    part`, `var t[W] = ${x}; ${x} = ${y}; ${y} = t; part`]],
  ])("leaves the circuit as it was when it %s", async (_, edit) => {
    expect(await decide(quicksort("A = list"), [edit], only())).toEqual({
      verdict: "equivalent",
      by: "structure",
    });
  });
});

describe("a stronger relation", () => {
  const exchange = [["sort(A, lo, i); sort(A, i + 1, hi);", "sort(A, i + 1, hi); sort(A, lo, i);"]];

  it("counts", async () => {
    const result = await decide(quicksort("A = list"), exchange, only("stronger relation"));
    expect(result).toEqual({ verdict: "equivalent", by: "stronger relation" });
  });

  it("counts once a dead store is gone", async () => {
    const edits = [...exchange, ["if j == hi - 1 {", "if j == hi - 1 { var dead = 0;"]];
    const result = await decide(quicksort("A = list"), edits, only("stronger relation"));
    expect(result).toEqual({ verdict: "equivalent", by: "stronger relation" });
  });

  it("does not count for programs that compute no function", async () => {
    const text = quicksort("A[1..N * W] = list[1..N * W]");
    const result = await decide(text, exchange, only("stronger relation", "simulation"));
    expect(result).toMatchObject({ verdict: "different", noFunction: {} });
    expect((await decide(text, exchange, only("stronger relation", "solver"))).noFunction).toBeDefined();
  });
});
