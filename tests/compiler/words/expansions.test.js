// Each word form is the same algorithm as its expansion in docs/words.md.

import { expect, test } from "vitest";
import { bitName } from "../../../runtime/pga/code.js";
import { AUX } from "../../../runtime/alphabet.js";
import { compileBothWays, flatOf, pgaOf, projectionOf } from "../../support/compiling.js";
import { runThread, verdictOf } from "./support.js";

const program = (body) => `import "std/arith"; import "std/bits"; import "std/compare";
const n = 4, T = [5, 0, 7, 2];
input p[n], b[n], c[n], k[2], s;
output z[n], y;
var a[n] = p, x[n] = b, S[4][2] = p ++ b;
${body}`;

const LOOK_UP = (body) =>
  `if k[1] { if k[0] { ${body(3)} } else { ${body(2)} } } else if k[0] { ${body(1)} } else { ${body(0)} }`;

// prettier-ignore
const SAME = [
  ["z = a + b;", "add(a, b, z);"],
  ["a += b;", "add(a, b, a);"],
  ["z = (a + b) ^ c;", "var t = a + b; z = t ^ c;"],
  ["x = x <<< 3;", "rotate_left(x, 3, x);"],
  ["z = x >>> 1 ^ x >> 2;", "for i in 0..n { z[i] = x[(i + 1) % n] ^ (i + 2 < n && x[i + 2]); }"],
  ["if a < b { y = 1; }", "if less(a, b) { y = 1; }"],
  ["y = a == b; y = a != b; y = a <= b;", "y = equal(a, b); y = !equal(a, b); y = less_equal(a, b);"],
  ["y = a > b; y = a >= b;", "y = greater(a, b); y = greater_equal(a, b);"],
  ["z = a - b; a *= b;", "subtract(a, b, z); multiply(a, b, a);"],
  ["z = a / b;", "var none[0]; divide(a, b, z, none);"],
  ["z = a % b;", "var none[0]; divide(a, b, none, z);"],
  ["z = a + b + c;", "var t[n]; add(a, b, t); add(t, c, z);"],
  ["z = (a ^ b) + 3;", "var t[n] = a ^ b, u[n] = 3; add(t, u, z);"],
  ["z = zext(k, n) + a;", "add(k, a, z);"],
  ["x <<= 1; a >>= 1;", "shift_left(x, 1, x); shift_right(a, 1, a);"],
  ["x = (x ^ a) <<< 1;", "var t = (x ^ a) <<< 1; x = t;"],
  ["x[1..4] = x[0..3] + b[0..3];", "var t[3]; add(x[0..3], b[0..3], t); x[1..4] = t;"],
  ["x[0..3] = x[1..4] + b[0..3];", "add(x[1..4], b[0..3], x[0..3]);"],
  ["z = k ++ s ++ 1;", "z[0..2] = k; z[2] = s; z[3] = 1;"],
  ["z = sext(k, n);", "z[0..2] = k; z[2] = k[1]; z[3] = k[1];"],
  ["z = s ? a : b + c;", "if s { z = a; } else { add(b, c, z); }"],
  ["z = (s ? a : b) ^ c;", "var t[n]; if s { t = a; } else { t = b; } z = t ^ c;"],
  ["for i in 0..2 { z = (i > 0 ? a << i - 1 : b) ^ c; }", "z = b ^ c; z = a ^ c;"],
  ["y = s ^ (a + b < c);", "proc f(a: bits, b: bits, c: bits): bit { var t[n]; add(a, b, t); return less(t, c); } y = s ^ f(a, b, c);"],
  ["z = T[k];", LOOK_UP((i) => `z = T[${i}];`)],
  ["S[k] = a[0..2];", LOOK_UP((i) => `S[${i}] = a[0..2];`)],
  ["S[k] += a[0..2];", LOOK_UP((i) => `add(S[${i}], a[0..2], S[${i}]);`)],
  ["swap(S[1], S[k]);", LOOK_UP((i) => `swap(S[1], S[${i}]);`)],
  ["y = a[k];", LOOK_UP((i) => `y = a[${i}];`)],
  ["z = a >> k;", LOOK_UP((i) => `z = a >> ${i};`)],
  ["z = T[k] ^ a;", "var t[n] = T[k]; z = t ^ a;"],
  ["z = T[0..3][k];", LOOK_UP((i) => (i < 3 ? `z = T[${i}];` : "abort;"))],
  ["proc f(v: bits): bits[len(v)] { return !v; } var t = f(a); z = f(t);", "var t[n] = !a, u[n] = !t; z = u;"],
  ["copy(a ^ b, z);", "var t[n] = a ^ b; copy(t, z);"],
  ["proc f(u: bits, v: bits) { u = v >>> 1; } f(a, x); f(x, x);", "a = x >>> 1; x = x >>> 1;"],
  ["while a[0] limit 2 { a >>= 1; }", "if a[0] { a >>= 1; if a[0] { a >>= 1; if a[0] { abort; } } }"],
];

test.each(SAME)("%s ≅sa %s", async (form, expansion) => {
  compileBothWays(program(form));
  expect(await verdictOf(program(form), program(expansion))).toBe("equivalent");
});

test.each([
  ["z = a + b;", "add_lookahead(a, b, z);"],
  ["x <<= 1;", "var t = x << 1; x = t;"],
  ["var t = a + b; z = t;", "z = a + b;"],
])("%s is not %s", async (one, other) => {
  expect(await verdictOf(program(one), program(other))).toBe("different");
});

const lengthOf = ({ sequence }) => sequence.opcodes.length;

test("operators do not count toward the stack bound, in either projection", () => {
  const text =
    "stack 1; input a[4], b[4]; output z[4]; proc f(x: bits, y: bits, w: bits) { w = x * y / y; } f(a, b, z);";
  const { thread, flat } = compileBothWays(text);
  expect([runThread(thread, 0x35n), flat.warnings, flat.deepestStack]).toEqual([5n, [], 1]);
});

test("an operator means the library's proc, whatever the program calls its own", () => {
  const { thread } = compileBothWays("input a[4]; output z[4]; proc add() { abort; } z = a + 3;");
  expect(runThread(thread, 5n)).toBe(8n);
});

test.each([
  ["z = T[a] ^ T[b] ^ T[c] ^ T[d];", 5],
  ["S[a] = S[b] + S[c];", 6],
  ["swap(S[a], S[b]);", 16],
  ["if less(S[a], S[b]) { add(S[a], S[b], S[c]); }", 40],
])("the costs in %s add", (statement, lookUps) => {
  const table = Array.from({ length: 256 }, (_, index) => (index * 167) % 256);
  const head = `import "std/arith"; import "std/bits"; import "std/compare"; const T = [${table.join()}];
    input a[8], b[8], c[8], d[8]; output z[8]; var S[256][8] = 0;`;
  const cost = (text) => lengthOf(flatOf(head + text)) - lengthOf(flatOf(head));
  expect(cost(statement)).toBeLessThan(
    lookUps * cost(statement.includes("T[") ? "z = T[a];" : "z = S[a];") * 1.1,
  );
});

test("an index or a count may be much wider than what it picks from", () => {
  const { thread } = compileBothWays(
    "input k[64]; output z[6]; const T = [1, 2]; z = (k[63] ? 5 <<< k : T[k]) ^ 32 >> k;",
  );
  expect([1n, 2n, 2n ** 63n + 1n].map((k) => runThread(thread, k))).toEqual([2n ^ 16n, "inaction", 40n]);
});

test("φ keeps its loops, and uses only the methods that S had", () => {
  const text = `const ROUNDS = 2; input a[8]; output z[8]; const K = [1 << 60, 3]; var x = a, w[64] = 0;
    while x != 0 limit ROUNDS { x = (x + a) <<< a[0..2]; w = K[x[0]]; } z = x;`;
  const [few, many] = [2, 20].map((ROUNDS) => ({ text, defines: { ROUNDS } }));
  expect(lengthOf(projectionOf(many)) - lengthOf(projectionOf(few))).toBeLessThan(
    (lengthOf(flatOf(many)) - lengthOf(flatOf(few))) / 2,
  );
  const methods = new Set(
    [...pgaOf(projectionOf(many)).matchAll(/(?:nat|stack|link)\.([a-z]+)/g)].map(([, name]) => name),
  );
  const known =
    "push pop drop topeq toplt test pick put cut add sub mul div mod shl shr and or xor eq ne lt le gt ge";
  expect([...methods].filter((name) => !known.split(" ").includes(name))).toEqual([]);
});

// prettier-ignore
test.each([
  ["output z[64]; z = 0xfedc_ba98_7654_3210;", 0xfedcba9876543210n],
  ["output z[255]; const P = (1 << 255) - 19; z = P;", 2n ** 255n - 19n],
  ["output z[200]; z = !(1 << 60);", 2n ** 200n - 1n - 2n ** 60n],
  ["output z[8]; const BIG = 0xab << 90; z = BIG >> 90;", 0xabn],
  ["output z[2][64]; const K = [1, 1 << 63], L = [2, 3]; for i in 0..2 { const k = K[i]; z[i] = k ^ L[i]; }", 3n + ((2n ** 63n + 3n) << 64n)],
  ["output z[2][64]; for i in 0..2 { z[i] = i > 0 ? 1 << 62 : i + 7; }", 7n + 2n ** 126n],
  ["output z[3][4]; const T = [[1], [], [2, 3]]; for i in 0..3 { const row = T[i]; z[i] = len(row) > 0 ? row[len(row) - 1] : 9; }", 0x391n],
  ["output z[4]; const A = [[1, 2]], T = [A, [[3], A[0][1..2]]]; z = T[1][1][0] + 4 * T[1][0][0];", 14n],
  ["output z[8]; proc sum(t: table, s: nat, w: bits) { if len(t) == 0 { w = s; } else { sum(t[1..len(t)], s + t[0], w); } } for i in 4..5 { sum([i, 2 * i, 30], 0, z); }", 42n],
  ["output z[4]; proc f(t: table, w: bits) { w = t[1][0]; } f([[1], [6, 7]], z);", 6n],
  ["output z[len(t)]; var u[3] = 5; var t = u ++ u; const N = len(t); z = t + N;", 51n],
  ["output z[3][4]; var A[2][3][5]; proc f(l: bits[][5], w: bits) { w = len(l); } z[0] = len(A); z[1] = len(A[1]); f(A, z[2]);", 0x632n],
  ["output z[4]; proc f(n: nat): bits[2][n] { return 0b1110; } var t = f(2); z = t[1] ++ f(2)[0];", 0b1011n],
  ["output z[4]; const T = [9, 3]; var i[1] = 1; var t = T[i]; z = t;", 3n],
  ["output z[2][2]; var stack[2][2] = 0; stack[1][0] = 1; stack[0][1] ^= 1; z = stack;", 6n],
  ["output z[2]; var limit[2] = 0; const while = 3; while limit != while limit while { limit += 1; } z = limit;", 3n],
])("%s", (text, output) => {
  const { thread, flat } = compileBothWays(text);
  expect([runThread(thread, 0n), flat.warnings]).toEqual([output, []]);
});

test("registers and places are named as the user wrote them", () => {
  const text = `input a[2], b[2]; output z[2];
    proc f(x: bits, y: bits): bits[2] { return x * y; }
    var A[3][4][18]; A[2][3][17] = 1; z = (a + b) ^ f(a, b); if a < b { halt; }`;
  const { flat, projection } = compileBothWays(text);
  const { alphabet } = flat.sequence;
  const variables = [...Array(alphabet.size).keys()]
    .filter((symbol) => alphabet.kinds[symbol] === AUX)
    .map((symbol) => flat.variableOf(alphabet.numbers[symbol]));
  expect(new Set(variables.map((variable) => bitName(variable).replace(/(?<=\))\[\d\]$/, "")))).toEqual(
    new Set([
      "A[2][3][17]",
      "(a + b)",
      "(carry of a + b)",
      "(f(a, b))",
      "(product of x * y)",
      "(carry of x * y)",
    ]),
  );
  for (const code of [flat, projection]) {
    const places = [...new Set(code.sequence.origins)].map((origin) => code.placeOf(origin));
    const spans = places.flatMap(({ span, trail }) => [span, ...trail.map((note) => note.span)]);
    expect(new Set(spans.map(({ source }) => source.path))).toEqual(new Set(["main.alg"]));
    expect(spans.map(({ start, end }) => text.slice(start, end))).toEqual(
      expect.arrayContaining(["a + b", "x * y", "a < b"]),
    );
  }
});
