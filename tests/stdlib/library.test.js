// What holds for the library as a whole: its reference, its messages, and both projections of every proc.

import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { STANDARD_LIBRARY } from "../../compiler/generated/stdlib.js";
import { renderDiagnostic } from "../../lang/diagnostics/render.js";
import { diagnosticsFrom } from "../lang/support.js";
import { compileBothWays, flatOf } from "../support/compiling.js";
import { compileText } from "./programs.js";
import { declarationsOf, IMPORTS, MODULES } from "./support.js";

const reference = readFileSync(new URL("../../docs/stdlib.md", import.meta.url), "utf8");
const declarations = MODULES.flatMap(declarationsOf);
const procs = declarations.filter(({ signature }) => signature);

test("the modules are those of the folder", () => {
  expect([...STANDARD_LIBRARY.keys()].sort()).toEqual(MODULES.map((module) => `std/${module}`).sort());
});

test("the reference has each declaration with the contract of its source, and no other", () => {
  const entries = [...reference.matchAll(/^- `(.*)`\\\n((?: {2}.*\n)+)/gm)].map(([, head, contract]) => [
    head,
    contract.replaceAll(/^ {2}|\\/gm, "").trim(),
  ]);
  expect(entries).toEqual(
    declarations.map(({ name, signature, contract }) => [signature ?? `const ${name}`, contract]),
  );
});

test("the reference's example computes what it says", () => {
  const [, text, a, b, distance] = /```alg\n([^]*?)\/\/ a=(\d+) b=(\d+) gives distance=(\d+)/.exec(reference);
  expect(compileText(text)({ a: BigInt(a), b: BigInt(b) })).toEqual({ distance: BigInt(distance) });
});

test("a proc that writes one array and takes another says how they may overlap", () => {
  const writers = procs.filter(({ signature }) => /bits.*bits.*\)$/.test(signature));
  expect(writers.filter(({ contract }) => !contract.includes("Aliasing: "))).toEqual([]);
});

test("every proc is named in the tests of its module", () => {
  expect(readdirSync(new URL(".", import.meta.url))).toEqual(
    expect.arrayContaining(MODULES.map((module) => `${module}.test.js`)),
  );
  for (const module of MODULES) {
    const tests = readFileSync(new URL(`${module}.test.js`, import.meta.url), "utf8");
    for (const { name, signature } of declarationsOf(module))
      if (signature) expect(tests).toMatch(new RegExp(`\\b${name}\\b`));
  }
});

// The examples' tests run the compiled form of SHA-256, whose whole thread is too large to build here.
test.each(procs.filter(({ name }) => !name.startsWith("sha256")))(
  "both projections of $name agree",
  ({ name, signature }) => {
    const widths = { crc32: [8, 32], insertion_sort: [6], bitonic_sort: [6] }[name] ?? [5, 5, 5, 5];
    const types = [...signature.matchAll(/\w: (\w+)/g)].map(([, type]) => type);
    const args = types.map((type, index) => ({ nat: "2", bit: `w${index}[0]`, bits: `w${index}` })[type]);
    const arrays = widths.map((width, index) => `var w${index}[${width}] = 0;`).join(" ");
    expect(compileBothWays(`${IMPORTS}${arrays} ${name}(${args.join(", ")});`).flat.warnings).toEqual([]);
  },
);

const MISTAKES = [
  "z = add(a, b);",
  "mul(a, b, z);",
  "rotr(a, 1, z);",
  "y = lessEqual(a, b);",
  "_ripple(a, b, 0, y, z);",
  "add(a, b, a);",
  "increment(z, z);",
  "var t[4];\nfor i in 0..2 { add(a, t, z); }",
  'import "std/bits"; rotate_left(a, 1, z[0..3]);',
  'import "std/sort"; proc tidy(x: bits) { bitonic_sort(x, 3); }\nvar w[4] = a; tidy(w);',
  "stack 1; add(a, b, z);",
];

test("a mistake in using the library is reported once, in the user's own file", async () => {
  const reports = MISTAKES.map((lines) => {
    const text = `import "std/arith"; input a[4], b[4]; output y, z[4];\n${lines}`;
    let warnings = [];
    const found = [...diagnosticsFrom(() => ({ warnings } = flatOf(text))), ...warnings];
    expect(
      found.map(({ span }) => span.source.path),
      lines,
    ).toEqual(["main.alg"]);
    return `${"=".repeat(80)}\n${text}\n${"-".repeat(80)}\n${renderDiagnostic(found[0])}\n`;
  });
  await expect(reports.join("")).toMatchFileSnapshot("__snapshots__/mistakes.txt");
});

test("a limit that is passed inside the library is reported at the call", () => {
  const text = 'import "std/arith"; input a[64]; output z[64];\ngcd(a, a, z);';
  const [{ message, span }] = diagnosticsFrom(() => flatOf({ text, limits: { steps: 20_000 } }));
  expect(message).toContain("limit");
  expect(span.source.text.slice(span.start, span.end)).toBe("gcd(a, a, z)");
});

test("a file of the user's exports its names that start with `_`", () => {
  const program = {
    text: 'import "./own"; output z; _set(z);',
    files: { "./own": "proc _set(z: bit) { z = 1; }" },
  };
  expect(diagnosticsFrom(() => flatOf(program))).toEqual([]);
});
