// φ is a real projection: it keeps loops and calls, and S can run it without a blow-up of states.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { printIr } from "../../../compiler/program/compile.js";

import { isFiniteSequence } from "../../../runtime/pga/sequence.js";
import { sequenceText } from "../../../runtime/pga/write.js";
import { runCompiled } from "../../oracle/stack.js";
import { compileBothWays, flatOf, irOf, pgaOf, projectionOf } from "../../support/compiling.js";

const read = (path) => readFileSync(new URL(`../../../${path}`, import.meta.url), "utf8");
const lengthOf = ({ sequence }) => sequence.opcodes.length;
const differences = (values) => values.slice(1).map((value, index) => value - values[index]);

test("long multiplication's φ is linear in N, and its φ′ quadratic", () => {
  const text = read("examples/multiply/long.alg");
  const compiled = [8, 16, 32].map((N) => compileBothWays({ text, defines: { N } }));
  const growth = (which) => {
    const [first, second] = differences(compiled.map((each) => lengthOf(each[which])));
    return second / first;
  };
  expect(growth("projection")).toBeCloseTo(2, 1);
  expect(growth("flat")).toBeGreaterThan(3.7);
  expect(growth("flat")).toBeLessThanOrEqual(4);
  expect(isFiniteSequence(compiled[0].projection.sequence)).toBe(false);
  expect(isFiniteSequence(compiled[0].flat.sequence)).toBe(true);
});

test.each([
  ["a loop", "for i in 0..N { z = a; }"],
  ["nested loops", "for i in 0..N { for j in reverse 0..i % 3 { z = a; } }"],
  ["recursion", "proc f(x: bit, y: bit, n: nat) { if n > 0 { f(x, y, n - 1); y = x; } } f(a, z, N);"],
])("the length of φ for %s does not depend on how long it runs", (_, body) => {
  const lengthAt = (N) => lengthOf(compileBothWays(`const N = ${N}; input a; output z; ${body}`).projection);
  expect(lengthAt(200)).toBe(lengthAt(5));
});

test.each([
  ["rounds", "for i in 0..N { for j in 0..3 { var t[2]; t[1] = 1; } }"],
  ["calls of uneven size", "proc f(n: nat) { var t[n % 3 + 1]; t[0] = 1; } for i in 0..N { f(i); }"],
  ["many uses of one array", "var w[N]; for i in 0..N { w[i] = 1; w[N - 1 - i] = w[i / 2] ^ w[i]; }"],
])("φ is linear in the registers of %s", (_, body) => {
  const lengths = [30, 60, 120].map((N) => lengthOf(compileBothWays(`const N = ${N}; ${body}`).projection));
  const [first, second] = differences(lengths);
  expect(second / first).toBeLessThan(2.1);
});

const counter = (body) => `input a[64]; output z[7], y;
  proc count(x: bits, z: bits, y: bit, i: nat, c: nat) { ${body} }
  count(a, z, y, 0, 0);`;
const [ONE, ZERO] = ["count(x, z, y, i + 1, c + 1);", "count(x, z, y, i + 1, c);"];
const END = "if i == len(x) { z = c; return; }";

// With 2^64 paths, these fit the limits only if the paths join.
test.each([
  ["in tail position", counter(`${END} if x[i] { ${ONE} } else { ${ZERO} }`)],
  ["before a common rest", counter(`${END} if x[i] { const k = c + 1; ${ONE} } else { ${ZERO} } y = 1;`)],
  ["before assertions", counter(`${END} if x[i] { ${ONE} assert c < 64; } else { ${ZERO} assert c <= i; }`)],
  ["before halts", counter(`${END} if x[i] { ${ONE} halt; } ${ZERO} halt;`)],
  ["that never returns", counter(`if i == 64 { z = c; halt; } if x[i] { ${ONE} y = c < i; } ${ZERO}`)],
  ["from a loop", counter("for j in i..32 { if x[j] { count(x, z, y, j + 1, c + 1); break; } } y = 1;")],
  [
    "whose result is negated",
    `input a[64]; output z; z = odd(a);
    proc odd(x: bits): bit { return len(x) > 0 && x[0] ^ odd(x[1..len(x)]); }`,
  ],
])("recursion on the data %s compiles both ways, to the same thread", (_, text) => {
  const { thread } = compileBothWays({ text, limits: { states: 200_000 } });
  expect(thread.actions.length).toBeLessThan(64 * 64);
});

test("paths join after a goto that skips a const", () => {
  const skips = Array.from(
    { length: 40 },
    (_, n) => `if a { goto l${n}; } const k${n} = i + 1; l${n}: z = 1;`,
  );
  const text = `input a; output z; for i in 0..2 { ${skips.join(" ")} }`;
  expect(compileBothWays({ text, limits: { states: 10_000 } }).thread.actions).toHaveLength(2 + 2 * 40 * 2);
});

/** The outcome when every read replies true, and the most return addresses that `stack` held. */
function runOnOnes(text) {
  let addresses = 0;
  const outcome = runCompiled(pgaOf(projectionOf(text)), (_, stacks) => {
    addresses = Math.max(addresses, stacks.get("stack").cells.length);
    return true;
  });
  return [outcome, addresses];
}

test.each([
  ["a call in tail position keeps no return address", 10, "", ["terminated", 1]],
  ["any other call keeps one", 10, "if x {}", ["terminated", 10]],
  ["a call in tail position counts toward the bound", 9, "", ["inaction", 1]],
])("%s", (_, bound, rest, expected) => {
  const proc = `proc f(x: bit, n: nat) { if x && n > 1 { f(x, n - 1); ${rest} } }`;
  expect(runOnOnes(`stack ${bound}; input a; ${proc} f(a, 10);`)).toEqual(expected);
});

test("S is declared by its bounds alone, and a table is code", () => {
  const servicesWith = (table) =>
    projectionOf(`const K = [${table}]; proc f(z: bits, i: nat) { z = K[i]; } output z[4]; f(z, 0); f(z, 2);`)
      .header.services;
  const stack = (focus) => ({
    focus,
    kind: "stack",
    bounds: { size: expect.any(Number), max: expect.any(Number) },
  });
  expect(servicesWith("1, 2, 3")).toEqual(["stack", "link", "nat"].map(stack));
  expect(servicesWith("15, 0, 9, 4, 4")).toEqual(servicesWith("1, 2, 3"));
});

test("a program with no loop and no call needs no service", () => {
  const { header, sequence } = projectionOf("input a[2]; output z; var t = a[0]; if t { z = a[1]; }");
  expect([header.services, isFiniteSequence(sequence)]).toEqual([[], true]);
});

test("the examples of docs/projection.md are true", () => {
  const page = read("docs/projection.md");
  const blocks = (kind) =>
    [...page.matchAll(new RegExp(`\`\`\`${kind}\n([^\`]*)\`\`\``, "g"))].map(([, text]) => text);
  const [[text], [ir], [flat, projected]] = ["alg", "ir", "pga"].map(blocks);
  expect(printIr(irOf(text))).toBe(ir);
  expect(`${sequenceText(flatOf(text).sequence)}\n`).toBe(flat);
  expect(pgaOf(projectionOf(text)).split(/\s/)).toEqual(projected.split(/\s/));
});
