import fc from "fast-check";
import { expect, test } from "vitest";
import {
  algNotation,
  backwardJumpNotation,
  behaviour,
  check,
  compile,
  load,
  pglbNotation,
  pglcNotation,
  pgldgNotation,
  pgldNotation,
  pglecNotation,
  pglecwNotation,
  pgleNotation,
  plainNotation,
  programIn,
  run,
} from "../../compiler/index.js";
import { booleanRegister, equal, extract, family, use } from "../../runtime/algebra.js";
import { finiteTexts } from "../support/sequences.js";

const COPY_TWICE = [
  [plainNotation, "+in:1.get; out:1.set:1; +in:2.get; out:2.set:1; !"],
  [backwardJumpNotation, "#4; +in:1.get; out:1.set:1; !; +in:2.get; out:2.set:1; \\#5"],
  [pglbNotation, "#4; +in:1.get; out:1.set:1; !; +in:2.get; out:2.set:1; \\#5"],
  [pglcNotation, "+in:1.get; out:1.set:1; +in:2.get; out:2.set:1"],
  [pgldNotation, "-in:1.get; ##4; out:1.set:1; -in:2.get; ##0; out:2.set:1"],
  [pgldgNotation, "+in:1.get; out:1.set:1; -in:2.get; ##L7; out:2.set:1"],
  [pgleNotation, "-in:1.get; ##L0; out:1.set:1; L0; -in:2.get; !; out:2.set:1"],
  [pglecNotation, "+in:1.get{; out:1.set:1; }; -in:2.get{; }{; out:2.set:1; }"],
  [pglecwNotation, "+in:1.get{; out:1.set:1; }; +in:2.get{*; out:2.set:1; !; *}"],
  [
    algNotation,
    "input a[2]; output z[2]; proc f(x: bits, y: bits, i: nat) { if i < 2 { if x[i] { y[i] = 1; } f(x, y, i + 1); } } f(a, z, 0);",
  ],
];

test.each(COPY_TWICE)("the behaviour in $name is |φ(P)| / S", (notation, text) => {
  const defined = use(extract(notation.project(text)), notation.services(text));
  expect(equal(behaviour(programIn(notation, text)), defined)).toBe(true);
});

test("≅sa is lifted over any two notations, shipped or wrapped as a user's own", async () => {
  const programs = COPY_TWICE.flatMap(([notation, text]) => [
    programIn(notation, text),
    programIn({ ...notation }, text),
  ]);
  const other = programIn(plainNotation, "+in:1.get; out:1.set:1; !");
  for (const a of programs) {
    for (const b of programs) expect((await check(a, b)).verdict).toBe("equivalent");
    expect((await check(a, other)).verdict).toBe("different");
  }
});

test("a program of a user's notation compiles to a flat sequence with its behaviour", () => {
  const own = { name: "own", project: (text) => text, services: () => family() };
  fc.assert(
    fc.property(finiteTexts(), (text) =>
      equal(behaviour(load(compile(programIn(own, text)))), extract(text)),
    ),
  );
  expect(run(programIn(own, COPY_TWICE[1][1]), "01").bits).toBe("01");
});

test("the paper's first two conditions are enforced", () => {
  const clashing = {
    name: "clash",
    project: () => "!",
    services: () => family({ "aux:1": booleanRegister(0) }),
  };
  expect(() => programIn(clashing, "")).toThrow("breaks the first condition: its S has the focus aux:1");
  expect(() => programIn(backwardJumpNotation, "in:1.get; \\#1")).toThrow("the thread is infinite");
  expect(() => programIn({ ...clashing, project: () => "f.m; !", services: () => family() }, "")).toThrow(
    "`f.m` is not",
  );
  expect(() => programIn(plainNotation, "#2; !; \\#1")).toThrow("no backward jump");
});

test("a program on the ladder may loop, and have any basic instructions", () => {
  expect(
    equal(behaviour(programIn(pglecwNotation, "+a{*; b; *}; c")), extract("-a; #3; b; \\#3; c; !")),
  ).toBe(true);
});

test("a program compiles to any lower step and keeps its ports, but to no higher one", () => {
  const program = load("//! pgac format 1\n//! input a\n//! output z\n+in:1.get{; out:1.set:1; }", {
    path: "x.pglec",
  });
  for (const to of ["pglec", "pgle", "pgldg", "pgld", "pglc", "pglb", "pga"])
    expect(run(load(compile(program, { to }), { language: to }), { a: 1 }).outputs).toEqual({ z: "1" });
  expect(() => compile(program, { to: "pglecw" })).toThrow("does not project to PGLEcw");
  expect(() => compile(load("output z;"), { to: "pglb" })).toThrow("does not project to PGLB");
});
