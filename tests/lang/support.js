// Runs the front end on texts held in memory.

import { readFileSync } from "node:fs";
import { analyse } from "../../lang/analyse.js";
import { Budget } from "../../lang/limits/budget.js";
import { PgacError } from "../../lang/diagnostics/diagnostic.js";
import { parseOrThrow } from "../../lang/syntax/parser.js";
import { scan } from "../../lang/syntax/scanner.js";

const LIBRARY = {
  "std/arith": "const WORD = 32;\nproc add(x: bits, y: bits, z: bits) { z = x ^ y; }\nproc unused() { @ }",
  "std/bits": "proc reverse(x: bits) {}\nproc parity(x: bits): bit { return x[0]; }",
};

export function sourceOf(text, path = "main.alg") {
  return { path, text };
}

/** `files` maps specifiers to texts. */
export function analyseText(text, { files = {}, defines = {}, limits } = {}) {
  const modules = new Map(Object.entries({ ...LIBRARY, "./main.alg": text, ...files }));
  return analyse(sourceOf(text), {
    importer: (specifier) =>
      modules.has(specifier) ? sourceOf(modules.get(specifier), specifier.replace("./", "")) : undefined,
    libraryModules: () => Object.keys(LIBRARY),
    defines: new Map(Object.entries(defines)),
    budget: new Budget({ limits }),
  });
}

/** The diagnostics that `work` throws, or none. Any other exception fails the test. */
export function diagnosticsFrom(work) {
  try {
    work();
    return [];
  } catch (error) {
    if (!(error instanceof PgacError)) throw error;
    return error.diagnostics;
  }
}

export function errorsOf(text, options) {
  return diagnosticsFrom(() => analyseText(text, options));
}

export function messagesOf(text, options) {
  return errorsOf(text, options).map(({ message }) => message);
}

/** Both sides of every pair in tests/cases/sources.txt. */
export function sharedSources() {
  const text = readFileSync(new URL("../cases/sources.txt", import.meta.url), "utf8");
  return text.split(/^(?:===.*|---)\n/m).slice(1);
}

/** A program that uses every form of the language. */
export const EVERY_FORM = `import "std/arith"; // the library
const N = 0x8, K = [1, 0b10, 1_000,];
stack 2 * N;
input a[N], b[len(a)], c;
output z[N + 1], y;
/* two
   lines */
proc majority(x: bit, y: bit, z: bit): bit {
  return x && y || z && (x || y);
}
proc ripple(x: bits, z: bits, carry: bit, i: nat) {
  if i == len(x) { z[i] = carry; return; }
  const next = i + 1;
  carry = majority(x[i], x[K[0] % N], carry) != !x[i];
  ripple(x, z, carry, next);
}
var carry = 0, w[N] = a & !b | 5 ^ !1;
assert N >= 2 && N << 1 > N / 2 - 1;
for i in reverse 0..N {
  if (carry := c) { break; } else if i < 3 { continue; } else { goto done; }
  { var t; t = w[1..3][0]; }
}
add(a, b, w[0..N]);
ripple(w, z, carry, 0);
done:
if c { halt; }
abort;
`;

/** A tree without its spans, for comparing the syntax of two texts. */
function withoutSpans(tree) {
  return JSON.stringify(tree, (key, value) => (/span$/i.test(key) ? undefined : value));
}

export function syntaxOf(text) {
  return withoutSpans(parseOrThrow(scan(sourceOf(text)), new Budget()));
}

export function tokensOf(text) {
  const tokens = scan(sourceOf(text));
  return tokens.symbols.map((_, index) => tokens.text(index));
}
