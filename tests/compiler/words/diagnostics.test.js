// The errors and warnings of word forms, beside their sources. The snapshot is meant to be read.

import { expect, test } from "vitest";
import { renderDiagnostic } from "../../../lang/diagnostics/render.js";
import { diagnosticsFrom } from "../../lang/support.js";
import { flatOf } from "../../support/compiling.js";

const CASES = [
  "z = a + k;",
  "var t[5] = a + a;",
  "z = (a + 1) ^ (k - 1);",
  "y = a < k;",
  "z = a ++ k;",
  "z = a + 16;",
  "y = a == 99;",
  "z = 1 << 64;",
  "const K = [1, 1 << 60]; for i in 0..2 { z = K[i]; }",
  "const T = [1, 2, 3, 16]; z = T[k];",
  "const BIG = 0x1_0000_0000_0000_0000; for i in 0..BIG {}",
  "for i in 60..64 { var w[64] = 1 << i; }",
  "proc f(t: table) { f([t, t]); } f([1]);",
  "z = zext(a ++ a, 4);",
  "z = k ++ 2;",
  "z = c;",
  "z = c + c;",
  "if a { y = 1; }",
  "z += 1;",
  "var t = 1 << k;",
  "const T = [1, 2, 3, 0]; y = T[T[k] + T[k]];",
  "var t = t + a;",
  "var A[2][3][4] = 0; for i in 0..4 { z = A[1][i]; }",
  "var A[2][4] = 0; y = A[1][4];",
  "const T = [[1], [2, 3]]; for i in 0..2 { z = T[i][1]; }",
  "const T = [[1], [2, 3]]; z = T[0];",
  "const T = [1, [2]];",
  "proc f(t: table, w: bits) { w = t[0][0]; } f([1], z);",
  "proc f(x: bits[2][3]) {} f(a);",
  "proc f(x: bits[][3]) {} f(a);",
  "proc f(x: bits[2]) {} f(7);",
  "proc f(x: bits) {} f(7);",
  "proc f(x: bits[len(x)]) {}",
  "proc f(x: nat[2]): bits { return 0; }",
  "proc f(x: bits): bits[2] { return x; } var t = f(a);",
  "proc f(n: nat): bits[2] { if n > 0 { return 1; } } var t = f(0);",
  "proc f(x: bits) { x += 1; } f(a ^ 1);",
  "proc f(x: bit) { x = 1; } f(!c);",
  'import "std/bits"; var t = a; swap(t, t + 1);',
  "proc f(x: bits, w: bits) { w = x + x; } f(z, z);",
  "var t[4]; z = t + 1;",
  "const T = [1, 2, 3]; z = T[k];",
  "var S[3][4] = 0; S[k] = a;",
  "var M[1 << 40]; y = M[zext(a, 40)];",
  "while c { y = 1; }",
  "while c limit a { y = 1; }",
  "z = a[k..k + 4];",
  "const T = [1, 2, 3, 0]; var t = T[k] << 2 | T[k];",
  "const T = [1, 2, 3, 0]; y = a[T[k] << 1];",
  "const K = [1, 1 << 60]; var w[64]; for i in 0..2 { w = K[i] + 1; }",
  "var i = 0; while i < 3 limit 3 { i += 1; }",
  "var A[2][2] = a, B = A; y = B[0] < B[1]; y = B[0][1];",
  "proc f(x: bits) { x[0][1] = 1; x[0] += 1; }",
  "var A[2][2] = [1, 2];",
  "proc f(n: nat) {} f(k);",
  "var A[2, 2];",
  "var t = a; t ++= k;",
];

test("each says what is wrong in the user's own text", async () => {
  const reports = CASES.map((body) => {
    const text = `input a[4], k[2], c; output z[4], y;\n${body}`;
    let warnings = [];
    const found = [...diagnosticsFrom(() => ({ warnings } = flatOf(text))), ...warnings];
    expect(found.at(0)?.span.source.path, body).toBe("main.alg");
    return `${"=".repeat(80)}\n${found.map((diagnostic) => renderDiagnostic(diagnostic)).join("\n")}\n`;
  });
  await expect(reports.join("")).toMatchFileSnapshot("__snapshots__/diagnostics.txt");
});
