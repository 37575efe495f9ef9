// The examples of examples/standards/, each with a restructured copy that is the same algorithm.

import { readFileSync } from "node:fs";

/** Exchanged statements, procs extracted and inlined, loops turned round, and operators written out. */
const EDITS = {
  sha256: [
    [/var T1 = (.*), T2 = (.*);/, "var T2 = $2, T1 = $1;"],
    ["Ch(e, f, g)", "(e & f ^ !e & g)"],
    ["{ H[j] += working[j]; }", "{ add(H[7 - j], working[7 - j], H[7 - j]); }"],
    ['import "std/crypto";', 'import "std/crypto"; import "std/arith";'],
  ],
  aes128: [
    [
      "for c in 0..4 { sub_word(s[c]); }",
      "for c in reverse 0..4 { for r in 0..4 { s[c][r] = SBOX[s[c][r]]; } }",
    ],
    ["for c in 0..4 { mix_column(", "for c in reverse 0..4 { mix_column("],
  ],
  chacha20: [
    ["for i in 0..4 { quarter_round(x[i], x[4 + i]", "for i in reverse 0..4 { quarter_round(x[i], x[4 + i]"],
    ["d <<<= 16;", "rotate_left(d, 16, d);"],
    ["input key", 'import "std/bits"; input key'],
  ],
  keccak: [
    ["for x in 0..5 { C[x]", "for x in reverse 0..5 { C[x]"],
    ["for y in 0..5 { A[x][y] ^= D[x]; }", "spread(D[x], A[x]);"],
    ["const R =", "proc spread(d: bits, sheet: bits[5][64]) { for y in 0..5 { sheet[y] ^= d; } }\nconst R ="],
  ],
  euclid: [
    ["var a = m, b = n;", 'import "std/arith"; var b = n, a = m;'],
    ["var r = a % b;", "var r[N], none[0]; divide(a, b, none, r);"],
  ],
};

export const STANDARDS = Object.keys(EDITS);

export const standardText = (name) =>
  readFileSync(new URL(`../../../examples/standards/${name}.alg`, import.meta.url), "utf8");

export function restructuredText(name) {
  return EDITS[name].reduce((text, [before, after]) => {
    const edited = text.replace(before, after);
    if (edited === text) throw new Error(`${name}.alg has no ${before}`);
    return edited;
  }, standardText(name));
}
