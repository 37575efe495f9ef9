// Past a limit the compiler says which and where. Below the limits it refuses nothing.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { lower, project } from "../../compiler/program/compile.js";
import { Budget, OutOfTime } from "../../lang/limits/budget.js";
import { LIMITS } from "../../lang/limits/limits.js";
import { renderDiagnostic } from "../../lang/diagnostics/render.js";
import { diagnosticsFrom } from "../lang/support.js";
import { compileBothWays, flatOf, projectionOf, threadOf } from "../support/compiling.js";

const LOW = { steps: 200_000 };
const PORTS = "input a; output z;";
const twice = (body) =>
  `proc f(z: bit, n: nat) { ${body} if n > 0 { f(z, n - 1); f(z, n - 1); } } f(z, 200);`;
const list = (count, make, separator) =>
  Array.from({ length: count }, (_, index) => make(index)).join(separator);

test.each([
  ["a silent loop", "for i in 0..1000000000000 { }", LOW, "steps"],
  ["a loop of actions", "for i in 0..1000000000000 { z = a; }", LOW, "steps"],
  ["a loop of calls", "proc f(i: nat) {} for i in 0..1000000000000 { f(i); }", LOW, "steps"],
  ["binary recursion with actions", twice("z = 1;"), LOW, "steps"],
  ["binary recursion with registers", twice("var t;"), {}, "registers"],
  ["endless recursion", "stack 1000000000000; proc f() { f(); } f();", LOW, "steps"],
  ["a huge array that is written", "var w[1000000000000] = 0;", LOW, "steps"],
  ["a huge input", "input w[1000000000000];", {}, "registers"],
  ["many registers", "var w[2000] = 0;", { registers: 1000 }, "registers"],
  ["many instructions", "for i in 0..1000 { z = a; }", { instructions: 1000 }, "instructions"],
  [
    "an expression whose branches double",
    `z = ${"(a ^ (a & ".repeat(60)}a${") ^ a) & a".repeat(60)};`,
    LOW,
    "steps",
  ],
])("%s passes a limit", (_, body, limits, name) => {
  for (const compile of [flatOf, projectionOf]) {
    const [error] = diagnosticsFrom(() => compile({ text: `${PORTS}\n${body}`, limits }));
    expect(renderDiagnostic(error)).toMatch(
      new RegExp(`^main.alg:2:\\d+: error: .*limit[^]*${LIMITS[name].flag}`),
    );
  }
});

test("silent binary recursion has a flat form, and passes a limit when φ is run", () => {
  const text = `${PORTS} ${twice("")}`;
  expect(flatOf(text).sequence.opcodes).toHaveLength(1);
  expect(() => threadOf(projectionOf(text), LOW)).toThrow("limit");
});

test("with the limit on nesting raised, any depth ends in a result or in a message about nesting", () => {
  for (const depth of [1000, 1500, 2200, 3300, 5000]) {
    const text = `${PORTS} ${"if a {".repeat(depth)} z = 1; ${"}".repeat(depth)}`;
    const errors = diagnosticsFrom(() => projectionOf({ text, limits: { nesting: 10_000 } }));
    expect(errors.filter(({ message }) => !message.includes("nesting"))).toEqual([]);
  }
});

test("the SHA-256 example fits in a tenth of each limit", () => {
  const text = readFileSync(new URL("../../examples/sha256.alg", import.meta.url), "utf8");
  const limits = Object.fromEntries(
    Object.entries(LIMITS).map(([name, limit]) => [name, limit.default / 10]),
  );
  expect(compileBothWays({ text, limits }).flat.warnings).toEqual([]);
});

test.each([
  ["5,000 operands on bits", `z = ${list(5000, () => "a", " ^ ")};`, 2 * 5000 + 1],
  ["5,000 operands on naturals", `for i in 0..2 { z = ${list(5000, () => "i", " + ")} > 0; }`, 2],
  ["5,000 arms", list(5000, () => "if a { z = 1; }", " else "), 5001],
  [
    "10,000 labels",
    `${list(10_000, (n) => `l${n}: if a { goto l${n + 2}; }`, "\n")} l10000: l10001:`,
    10_000,
  ],
  [
    "10,000 open calls",
    "stack 10000; proc f(z: bit, n: nat) { if n > 1 { f(z, n - 1); } z = 1; } f(z, 10000);",
    10_000,
  ],
  [
    "3,000 slices of slices of a table",
    `for i in 0..2 { const t0 = [i, 1]; ${list(3000, (n) => `const t${n + 1} = t${n}[0..2];`, "\n")} z = t3000[0]; }`,
    2,
  ],
])("%s are no trouble", (_, body, actions) => {
  expect(compileBothWays(`${PORTS} ${body}`).thread.actions).toHaveLength(2 + actions);
});

test.each([
  ["expanding loops and calls", "for i in 0..1000000000000 { }"],
  ["writing the flat sequence", twice("z = 1;")],
  ["projecting", "var w[20000] = 0;"],
])("the clock is read while %s", (phase, body) => {
  let looks = 0;
  const onProgress = (present) => {
    if (present === phase && ++looks > 3) throw new OutOfTime(phase);
  };
  const budget = new Budget({ onProgress });
  expect(() => project(lower({ path: "main.alg", text: `${PORTS} ${body}` }, { budget }), budget)).toThrow(
    OutOfTime,
  );
});
