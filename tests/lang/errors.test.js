// Every message of the front end, beside the source that brings it about. The snapshots are meant to be read.

import { expect, test } from "vitest";
import { renderDiagnostic } from "../../lang/diagnostics/render.js";
import { errorsOf } from "./support.js";

const HABITS = [
  "while a { z = 1; }",
  "while (a) { z = 1; }",
  "let t = a;",
  "bit t = a;",
  "function f(x: bit) { x = 1; }",
  "for (var i = 0; i < 3; i++) { z = a; }",
  "for (;;) { z = a; }",
  "for i = 0 to 3 { z = a; }",
  "for i in range(3) { z = a; }",
  "for i in 0..=3 { z = a; }",
  "if a = 1 { z = 1; }",
  "if (a = 1) { z = 1; }",
  "if a === 1 { z = 1; }",
  "if a { z = 1; } elif b { z = 0; }",
  "if (a) z = 1;",
  "switch a { }",
  "z = (a = b);",
  "z := a;",
  "z == a;",
  "z ^= a;",
  "i++;",
  "z = a and b;",
  "z = not a;",
  "z = ~a;",
  "z = a ? b;",
  "do { z = 1; }",
  "while a z = 1;",
  "w--;",
  "z = w[-1];",
  "z = true;",
  "const k = 2 ** 3;",
  "const k = w.length;",
  "const k = length(w);",
  "const K = {1, 2, 3};",
  "const K[2] = [1, 2];",
  "var u[2] = w[0:2];",
  "var u[2] = w[..2];",
  "var t: bit;",
  "var[4] u;",
  "proc f(x) {}",
  "proc f(bit x) {}",
  "proc f(x: bits[8][]) {}",
  "proc f(x: bit) -> bit { return x; }",
  "proc f(x: bool, i: int): bool { return x; }",
  "import std/arith;",
  "use std::arith;",
  "# a comment; really\nz = a;",
  "#define N 8",
];

const SYNTAX = [
  "z = a\nz = b;",
  "z = a z = b;",
  "if a { z = b }",
  "z = a",
  "loop = a\nrepeat(a)\nmatch[0] = b",
  "z = ;",
  "z = a ^",
  "z = (a ^ b;",
  "z = w[0;",
  "z = a);",
  "z = a b;",
  "f(a b);",
  "if { z = 1; }",
  "var if;",
  "else { z = 1; }",
  "if a {\n  z = 1;",
  "z = 1; }",
  "z = a; /* never closed",
  'import "std/arith;',
  "import “std/arith”;",
  "const k = 3 − 1;",
  "z = a @ b;",
  "z = \u0007;",
  "const k = 12ab, l = 1.5, m = 0b12;",
  "z = a\nwhile a {\n  let t = 1;\n}\nz = (;",
];

const NAMES = [
  "var carry = 0; z = cary;",
  "z = q; z = q;",
  "if a { var t = 1; } z = t;",
  "z = t; var t = 1;",
  "add(w, w, w);",
  "const k = WORD;",
  "proc ripple() {} riple();",
  "z = w(0);",
  "proc f(): bit { return 1; } z = f;",
  "proc f() { z = 1; }",
  "var a;",
  "proc f(x: bit, x: bit) {}",
  "const p = q + 1, q = p;",
  "const k;",
  "input c = 1;",
  "stack 1; stack 2;",
  "if a { proc f() {} input c; }",
  'import "std/arithh"; import "std/nothing"; import "./gone.alg";',
  'import "./cycle.alg";',
  'import "./one.alg"; import "./two.alg"; shared();',
  'import "./faulty.alg"; z = nothing;',
];

const TYPES = [
  "for i in 0..a { z = 1; }",
  "z = w[[1]];",
  "var u[a];",
  "const k = a;",
  "assert a;",
  "const k = 1; k = 2;",
  "for i in 0..3 { i = 1; }",
  "proc f(i: nat) { i = i + 1; }",
  "const K = [1]; K[0] = 1;",
  "a = 1;",
  "if (w[0] := 1) {}",
  "var t = z;",
  "proc f(x: bits) {} f(1);",
  "proc f(t: table) {} f(w);",
  "proc f(x: bit, xs: bits, i: nat) {} f(w, a, a);",
  "proc f(x: bit) {} f(a, b);",
  "proc f() {} z = f();",
  "proc f(): bit { return; }",
  "proc f(x: bit) { return x; }",
  "proc f(): bit {}",
  "z = w;",
  "var u[4] = a;",
  "var u[4] = w & a;",
  "var u[4] = w + a;",
  "z = a < b;",
  "z = w && a;",
  "var u[4] = a ? w : b;",
  "if w {}",
  "z = a + b;",
  "z = a[0];",
  "const k = 5; z = k[0];",
  "(w ^ w)[0] = 1;",
  "z = zext(w);",
  "const K = [1]; z = K & 1;",
  "const k = len(a), l = len();",
  "var u[4]; if (u := 1) {}",
  "a;",
];

const CONTROL = [
  "break;",
  "return;",
  "again: z = a; goto again;",
  "goto inner; if a { inner: z = 1; }",
  "goto don; done:",
  "proc f() { goto done; } done:",
  "goto done; var t = 1; done: z = t;",
  "if a { goto done; const k = 1; done: z = k; }",
  "done: done:",
];

const files = {
  "./cycle.alg": 'import "./main.alg";',
  "./one.alg": "proc shared() {}",
  "./two.alg": "proc shared() {}",
  "./faulty.alg": "proc f(x: bit) { x = y; }",
};

function report(lines) {
  const text = `input a, b, w[4]; output z;\n${lines}`;
  const errors = errorsOf(text, { files });
  expect(errors, text).not.toEqual([]);
  return `${"=".repeat(80)}\n${text}\n${"-".repeat(80)}\n${errors.map((error) => renderDiagnostic(error)).join("\n")}\n`;
}

test.each(Object.entries({ HABITS, SYNTAX, NAMES, TYPES, CONTROL }))("%s", async (title, cases) => {
  await expect(cases.map(report).join("")).toMatchFileSnapshot(`__snapshots__/${title.toLowerCase()}.txt`);
});

test("errors are sorted by place, though procs are checked after the top level", () => {
  const errors = errorsOf("proc f() { p = 1; }\nq = 1;\nconst k = r;");
  expect(errors.map(({ message }) => message)).toEqual(
    ["p", "q", "r"].map((name) => `unknown name \`${name}\``),
  );
});

test.each([
  ["syntax", (index) => `x${index} = \n;`],
  ["name", (index) => `x${index} = 1;`],
  ["semicolon", (index) => `x${index} = 1`],
])("thousands of %s errors are capped, and say so", (_, line) => {
  const errors = errorsOf(Array.from({ length: 3000 }, (_, index) => line(index)).join("\n"));
  expect(errors).toHaveLength(20);
  expect(errors[19].notes.at(-1).message).toMatch(/more errors/);
});
