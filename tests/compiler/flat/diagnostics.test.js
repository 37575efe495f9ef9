// Every error and warning that depends on values, beside its source. The snapshots are meant to be read.

import { expect, test } from "vitest";
import { renderDiagnostic } from "../../../lang/diagnostics/render.js";
import { diagnosticsFrom } from "../../lang/support.js";
import { flatOf, projectionOf } from "../../support/compiling.js";

const withPorts = (body) => `input a[4], c;\noutput z[4], y;\n${body}`;

const ERRORS = [
  "for i in 0..4 {\n  for j in 0..i - 1 { z[j] = c; }\n}",
  "for i in 0..4 { z[i] = a[i + 1]; }",
  "proc get(x: bits, i: nat): bit { return x[2 * i]; }\nfor k in 0..4 { y = get(a[1..4], k); }",
  "y = a[1..3][2];",
  "z = a[1..5];",
  "for i in 0..4 { z[i..2] = 0; }",
  "const K = [1, 0];\nfor i in 0..4 { z[i] = K[i]; }",
  "const K = [1, 0, 1];\nfor i in 0..4 { const REST = K[1..3], TAIL = REST[0..i]; }",
  "for i in reverse 0..4 { y = 4 / i == 2; }",
  "for i in 0..4 { y = 4 % i == 2; }",
  "const ZERO = 0;\nconst k = 1 / ZERO;",
  "for i in 50..60 { y = 1 << i > 0; }",
  "for i in 0..4 { z[i] = c & i; }",
  "proc half(x: bits) { assert len(x) > 0 && len(x) % 2 == 0; }\nhalf(a);\nhalf(a[0..3]);",
  "for i in 0..4 { assert i < 2 || i > 2; }",
  "z = a[0..3] ^ a;",
  "for i in 0..20 { z = i; }",
  "proc set(x: bit) { x = 1; }\nset(y);\nset(c);",
  "proc copy(x: bits, w: bits) { w = x; }\nvar t[4];\ncopy(z, t);",
  "proc low(x: bit, i: nat): bit { if i < 2 { return x; } }\nfor i in 0..4 { z[i] = low(c, i); }",
  "proc down(n: nat) { down(n - 1); }\ndown(30);",
  "for i in 0..1000000000000 { y = c; }",
  "proc twice(n: nat) { var t = 0; if n > 0 { twice(n - 1); twice(n - 1); } }\ntwice(200);",
];

const WARNINGS = [
  "var t;\ny = t;",
  "var t = !t;",
  "var t;\nif c { t = 1; }\ny = t;",
  "var t;\nif c { goto done; }\nt = 1;\ndone:\ny = t;",
  "var w[4];\nfor i in 0..3 { w[i] = 0; }\nz = w;",
  "for i in 0..2 { var t; if i == 0 { t = 1; } y = t; }",
  "proc show(x: bit, out: bit) { out = x; }\nvar w[2];\nshow(w[1], y);",
  "stack 2;\nproc spin(x: bit) { if x { spin(x); } }\nspin(c);",
  "stack 0;\nproc nothing() {}\nnothing();",
  "proc down(n: nat) { if n > 0 { down(n - 1); } }\ndown(256);",
];

function report(body, diagnose) {
  const program = { text: withPorts(body), limits: { steps: 100_000 } };
  const [flat, projected] = [flatOf, projectionOf].map((compile) =>
    diagnose(() => compile(program))
      .map((diagnostic) => renderDiagnostic(diagnostic))
      .join("\n"),
  );
  expect(flat, body).not.toBe("");
  expect(projected).toBe(flat);
  return `${"=".repeat(80)}\n${program.text}\n${"-".repeat(80)}\n${flat}\n`;
}

test("errors", async () => {
  const reports = ERRORS.map((body) => report(body, diagnosticsFrom));
  await expect(reports.join("")).toMatchFileSnapshot("__snapshots__/errors.txt");
});

test("warnings", async () => {
  const reports = WARNINGS.map((body) => report(body, (compile) => compile().warnings));
  await expect(reports.join("")).toMatchFileSnapshot("__snapshots__/warnings.txt");
});

test.each([
  "var t; if c { t = 1; } else { t = 0; } y = t;",
  "var t; if c { t = 1; } else if a[0] { t = 0; } else { t = a[1]; } y = t;",
  "var t; if c { t = 1; } else { halt; } y = t;",
  "var t, u; if c { t = 1; u = 0; } else { u = 1; t = 0; } y = t ^ u;",
  "var w[4]; for i in 0..4 { if i > 0 { w[i] = w[i - 1]; } else { w[i] = c; } } z = w;",
  "proc set(x: bit) { x = 1; } var t; if c { set(t); } else { t = 0; } y = t;",
  "var t; if (t := c) && t { y = t; }",
  "var unused; if 0 { y = unused; }",
  "proc down(n: nat) { if n > 0 { down(n - 1); } } down(255);",
])("no warning for %s", (body) => {
  const { warnings, header } = flatOf(withPorts(body));
  expect(warnings).toEqual([]);
  expect(header.cuttingStackBound).toBeUndefined();
});

test("a stack bound that cuts a path is in the header of both projections", () => {
  const text = withPorts("stack 3; proc spin(x: bit) { if x { spin(x); } } spin(c);");
  for (const { header, deepestStack } of [flatOf(text), projectionOf(text)]) {
    expect([header.cuttingStackBound, deepestStack]).toEqual([3, 3]);
  }
});
