// What `diff` makes of the edits that people make.

import { describe, expect, onTestFinished, test, vi } from "vitest";
import { compile, diff, load, renderDiff, run } from "../../../compiler/index.js";
import { caseText } from "../../support/cases.js";
import { diffOf, edited, outline } from "./support.js";

const SPECK = caseText("programs/speck.alg");

const extraction = (rotation = 7) => [
  [/ {2}for i in 0..W \{ t\[i\].*\n.*\n/, "  mix(x, y, t);\n"],
  [/ {2}for i in 0..W \{ p\[i\].*\n.*\n/, "  mix(l, k, p);\n"],
  [
    /$/,
    `proc mix(a: bits, b: bits, t: bits) {\n  for i in 0..W { t[i] = a[(i + ${rotation}) % W]; }\n  add(t, b, a);\n}\n`,
  ],
];
const INVERSION = [
  ["odd = 0", "odd = 1"],
  ["if odd", "if !odd"],
];
const HOISTING = [
  ["var t[W], u[W];", "var u[W];"],
  ["for r in", "var t[W]; for r in"],
];
const FUSION = ["}\nfor j in 0..W {\n  ct[W + j] = y[j];", "  ct[W + i] = y[i];"];
const ARMS = [/if odd \{\n(.*)\n\} else \{\n(.*)\n/, "if !odd {\n$2\n} else {\n$1\n"];
const BUG = ["q[(i + 2)", "q[(i + 3)"];

const EDITS = {
  "layout, comments and the spelling of numbers": [
    [/\n/g, " // !\n\n"],
    ["W = 8", "W = 0x08"],
    ["var t[W], u[W]", "var t[W]; var u[W],"],
  ],
  "names changed and exchanged": [
    [/\bW\b/g, "WIDTH"],
    [/\b[xy]\b/g, (name) => (name === "x" ? "y" : "x")],
  ],
  "a bug among renamings": [
    [/\bk\b/g, "subkey"],
    [/\bi\b/g, "j"],
    ["q[(j + 2)", "q[(j + 3)"],
  ],
  "a name taken over from an inner block": [[/\bodd\b/g, "t"], BUG],
  "a proc extracted": extraction(),
  "a proc extracted, with a bug in its body": extraction(6),
  "a proc extracted, with a bug in one call": [...extraction(), ["mix(l, k", "mix(l, y"]],
  "a variable inverted": INVERSION,
  "a variable inverted and renamed, beside a bug": [...INVERSION, [/odd/g, "even"], BUG],
  "a variable hoisted": HOISTING,
  "variables reused": [
    ["  var p[W], q[W];\n", "\n"],
    [/\bp\b/g, "t"],
    [/\bq\b/g, "u"],
  ],
  "loops fused": [FUSION],
  "loops fused, with a bug": [FUSION, ["ct[W + i] = y", "ct[W + i] = x"]],
  "a loop unrolled": [
    ["for i in 0..W {\n  ct[i] = x[i];\n}", "ct[0] = x[0];\nct[1] = x[1];\nct[2..W] = x[2..W];"],
  ],
  "a loop counted from elsewhere": [["0..W {\n  ct[W + j] = y[j]", "W..2 * W {\n  ct[j] = y[j - W]"], BUG],
  "arms exchanged, with a bug in one": [ARMS, ["k[0] & l", "k[0] | l"]],
  "a statement moved": [
    ["  l = l ^ r;\n", ""],
    ["  k = q", "  l = l ^ r;\n  k = q"],
  ],
  "a const for a number, once wrongly": [
    ["input key", "const LEFT = 2; input key"],
    ["u[(i + 2)", "u[(i + LEFT)"],
    ["l[(i + 7)", "l[(i + LEFT)"],
  ],
  "a subexpression named wrongly": [["parity = k[0] & l[1];", "var both = k[0] | l[1];\n  parity = both;"]],
  "a dead store and a bug, added side by side": [["  y = u ^ x;", "  y = u ^ x;\n  t = 0;\n  x[0] = 0;"]],
  "a const and a variable, added side by side": [
    ["  x = x ^ k;", "  const LEFT = 2;\n  var keyed[W] = x ^ k;\n  x = keyed;"],
    ["u[(i + 2)", "u[(i + LEFT)"],
  ],
  "two bugs in one statement": [["x[(i + 7)", "y[(i + 6)"]],
  "a bug that masks another": [
    ["if odd", "if 1"],
    ["l[1]", "l[2]"],
  ],
  "two bugs that cancel": [
    ["x = x ^ k;", "x = x ^ !k;"],
    ["add(t, y, x);", "add(t, y, x); x = !x;"],
  ],
  "other ports": [["W = 8", "W = 9"]],
  "a variable left unwritten": [["odd = 0", "odd"]],
  "operators for calls and loops": [
    ["add(t, y, x);", "x = t + y;"],
    [/for i in 0..W \{ u.*/, "u = y <<< 2;"],
    ["l = l ^ r", "l ^= r"],
    [/for i in 0..W \{ q.*/, "q = k <<< 3;"],
  ],
  "much at once": [...INVERSION, ...HOISTING, FUSION, BUG],
};

test("each refactoring is one edit, and each bug another", async () => {
  const reports = [];
  for (const [name, edits] of Object.entries(EDITS))
    reports.push(`=== ${name}\n${renderDiff(await diffOf(SPECK, edited(SPECK, ...edits)))}\n`);
  await expect(reports.join("\n")).toMatchFileSnapshot("__snapshots__/edits.txt");
});

test("an edit's input shows that edit alone, and tells the two programs apart as well", async () => {
  const bugs = [BUG, ["k[0] & l", "k[0] | l"]];
  const after = edited(SPECK, ...INVERSION, ...bugs);
  const found = (await diffOf(SPECK, after)).edits.filter(({ keeps }) => keeps === "nothing");
  expect(found).toHaveLength(2);
  found.forEach(({ counterexample: { inputs, a, b } }, index) => {
    const [old, alone, both] = [SPECK, edited(SPECK, bugs[index]), after].map(
      (text) => run(load(text), inputs).bits,
    );
    expect([a.bits, b.bits]).toEqual([old, alone]);
    expect([alone, both]).not.toContain(old);
  });
});

describe("among statements that look alike", () => {
  const mixer = (lines, rest = "") =>
    `input s[4][4];\noutput z[4][4];\nvar x[4][4] = s;\n${lines.join("\n")}\nfor i in 0..4 { z[i] = x[i] + s[(i + 1) % 4]; }\n${rest}`;

  test("two that are exchanged are one edit, and a slip in one of them another", async () => {
    const line = (i, n = 1) => `x[${i}] = (x[${i}] ^ s[${(i + 1) % 4}]) <<< ${n};`;
    const result = await diffOf(
      mixer([0, 1, 2, 3].map((i) => line(i))),
      mixer([line(3), line(1), line(2), line(0, 2)]),
    );
    expect(outline(result)).toEqual(["sa 4,7 → 4,7", "nothing 4 → 7"]);
  });

  test("the one wrong call of a new proc is found", async () => {
    const pairs = [0, 1, 2].map((i) => `x[${i}] += x[3]; x[3] <<<= ${i + 1};`);
    const calls = [1, 1, 3].map((n, i) => `step(x[${i}], x[3], ${n});`);
    const proc = "proc step(p: bits, q: bits, n: nat) { p += q; q <<<= n; }";
    expect(outline(await diffOf(mixer(pairs), mixer(calls, proc)))).toEqual([
      "sa 4,6 → 4,6,8",
      "nothing 5 → 5",
    ]);
  });
});

describe("bugs that random inputs miss", () => {
  const program = (rare) => `import "std/compare";
input a[32], b;
output y, z;
var key[32] = 0x1234567${rare};
y = equal(a, key);
z = ${rare === 0 ? "b & b" : "b"};`;

  test("are found by the proof", async () => {
    const result = await diffOf(program(0), program(1));
    expect(outline(result)).toEqual(["nothing 4 → 4", "function 6 → 6"]);
    expect([0x12345670, 0x12345671]).toContain(Number(result.counterexample.inputs.a));
  });
});

test("each wrong entry of a table is shown where it stands, and so is one that nothing uses", async () => {
  const before =
    "const T = [\n1, 2,\n3, 0,\n1, 7];\ninput a[2];\noutput z[10];\nfor i in 0..5 { z[2 * i..2 * i + 2] = a ^ T[i]; }";
  const result = await diffOf(before, edited(before, ["1, 2", "1, 0"], ["3, 0", "2, 1"], ["7", "6"]));
  expect(outline(result)).toEqual(["nothing 2 → 2", "nothing 3 → 3", "nothing 3 → 3", "sa 4 → 4"]);
});

test("edits whose costs cancel are one edit", async () => {
  const before = "input a, b;\noutput y, z;\nvar t, u;\nt = a;\ny = a & b;\nz = a ^ b;";
  const after =
    "input a, b;\noutput y, z;\nvar t, u;\ny = a & b;\nz = a | b;\nif a { u = 1; } else { u = 0; }";
  expect(outline(await diffOf(before, after))).toEqual(["steps 4 → 6", "nothing 6 → 5"]);
});

describe("imports", () => {
  const text = 'import "./lib";\ninput a[4];\noutput z[4];\nvar t[4] = a ^ KEY;\nturn(t, z);\n';
  const lib =
    "const KEY = 5;\nproc turn(x: bits, z: bits) {\n  for i in 0..4 { z[i] = x[(i + 1) % 4]; }\n}\n";
  const withLib = (main, module, path = "./lib") => ({ text: main, files: { [path]: module } });

  test("an edit in an imported file is shown there", async () => {
    const result = await diffOf(
      withLib(text, lib),
      withLib(text, edited(lib, ["5", "6"], ["in 0", "in reverse 0"])),
    );
    expect(outline(result)).toEqual(["nothing 1 → 1", "sa 3 → 3"]);
    expect(result.edits[0].files).toEqual({ a: "old/lib", b: "new/lib" });
  });

  test("a file and its names may be renamed", async () => {
    const [main, module] = [text, lib].map((each) => each.replace("turn", "rotate").replace("lib", "other"));
    expect(outline(await diffOf(withLib(text, lib), withLib(main, module, "./other")))).toEqual([]);
  });

  test("moving code into a new file is one edit, and a slip in it another", async () => {
    const result = await diffOf(
      edited(text, ['import "./lib";\n', lib]),
      withLib(text, edited(lib, ["+ 1", "+ 2"])),
    );
    expect(result.edits.map(({ keeps }) => keeps)).toEqual(["sa", "nothing"]);
    expect(result.edits[1].lines.map(({ file, line }) => `${file}:${line}`)).toEqual([
      "old/main.alg:3",
      "new/lib:3",
    ]);
  });
});

describe("a loop and what takes its place", () => {
  const program = (...lines) =>
    `input a[4], b[4];\noutput z, y[4];\nvar same = 1;\n${lines.join("\n")}\nz = same;`;
  const compare = (i, j = i) => `if a[${i}] != b[${j}] { same = 0; }`;
  const before = program(`for i in 0..4 { ${compare("i")} }`, "y = a;");
  const copies = [compare(0), compare(1), compare(2, 1), compare(3)];

  test.each([
    ["alone", "y = a;", []],
    ["beside another bug", "y = b;", ["nothing 5 → 8"]],
  ])("the wrong copy of an unrolled loop is pointed at, %s", async (_, last, others) => {
    const result = await diffOf(before, program(...copies, last));
    expect(outline(result)).toEqual(["nothing 4 → 4,5,6,7", ...others]);
    expect(renderDiff(result)).toContain("first difference, at new/main.alg:6: ");
  });

  test("a loop over the bits replaces a statement on the word", async () => {
    const { edits } = await diffOf(before, edited(before, ["y = a;", "for k in 0..4 { y[k] = a[k]; }"]));
    expect(edits.map(({ text }) => text)).toEqual(["keeps the algorithm: `y = a` is replaced by a loop"]);
  });

  test("a loop whose body was fused into another is not taken for a new loop elsewhere", async () => {
    const loops = (first, between) => `input s[3][3];\noutput z[3][3], w[3];\nvar c[3], m[3][3] = s;
for x in 0..3 { ${first} }
for x in 0..3 { for y in 0..3 { m[x][y] ^= c[x]; }
${between}
for y in 0..3 { z[y][(x + y) % 3] = m[x][y]; } }\nw = c;`;
    const result = await diffOf(
      loops("c[x] = m[x][0] ^ m[x][1] ^ m[x][2];", "} for x in 0..3 {"),
      loops("c[x] = m[x][0]; for y in 1..3 { c[x] ^= m[x][y]; }", ""),
    );
    expect(result.edits.map(({ keeps }) => keeps)).toEqual(["function", "sa"]);
    expect(result.edits[1].text).toContain("two loops are fused");
  });
});

test("a declaration that is hoisted away from its value is one edit", async () => {
  const before = "input a[2];\noutput z[2];\nfor i in 0..2 {\nvar t = !a[i];\nz[i] = t;\n}";
  const after = edited(before, ["var t", "t"], ["for", "var t; for"]);
  for (const pair of [
    [before, after],
    [after, before],
  ])
    expect((await diffOf(...pair)).edits).toMatchObject([
      { keeps: "function", text: expect.stringContaining("`t` is declared elsewhere") },
    ]);
});

test("an edit that keeps the steps names the variable whose reads it reorders", async () => {
  const [head, one, other] = ["input a, b;\noutput y, z;\nvar e = a;", "y = e & b;", "z = !e;"];
  const { edits } = await diffOf(head + one + other, head + other + one);
  expect(edits).toMatchObject([
    { keeps: "steps", text: expect.stringContaining("reorders the uses of `e`") },
  ]);
});

test("to rename a const that -D sets is an edit, and no other is blamed for it", async () => {
  const before = "const K = 1;\ninput a[2], b;\noutput z[2], y;\nz = a ^ K;\ny = a[0] & b;";
  const after = edited(before, [/K/g, "KEY"], ["a[0] & b", "b & a[0]"]);
  for (const defines of [{ K: 2 }, { KEY: 2 }])
    expect(outline(await diffOf({ text: before, defines }, { text: after, defines }))).toEqual([
      "nothing 1,4 → 1,4",
      expect.stringMatching(/^(function|steps|sa) 5 → 5$/),
    ]);
});

test("-D reaches every program on the way", async () => {
  const [a, b] = [SPECK, edited(SPECK, ["ROUNDS = 3", "ROUNDS = 4"], BUG)].map((text) => ({
    text,
    defines: { ROUNDS: 2 },
  }));
  expect(outline(await diffOf(a, b))).toEqual(["sa 4 → 4", "nothing 20 → 20"]);
});

describe("the whole is one edit", () => {
  const loop = "input a[3];\noutput z;\nvar p = 0;\nfor i in 0..3 { p = p ^ a[i]; }\nz = p;";

  test("where the texts share too little", async () => {
    const other =
      "input x[3];\noutput y;\nif x[0] != x[1] { y = !x[2]; } else if x[2] && 1 || 0 { y = 1; halt; }";
    const { keeps, edits } = await diffOf(
      SPECK,
      "input a[32];\noutput z[17];\nif a[0] || a[5] && !a[1] { z = 5; halt; }\nabort;",
    );
    expect([keeps, edits.length, edits[0].explanation.verdict]).toEqual(["nothing", 1, "different"]);
    expect(edits[0].b).toEqual([1, 2, 3, 4]);
    expect((await diffOf(loop, other)).keeps).toBe("function");
  });

  test("where one is no source", async () => {
    const sequence = load(compile(load(edited(loop, ["in 0", "in reverse 0"]))), { path: "p.pga" });
    expect(await diff(load(loop), sequence)).toMatchObject({
      keeps: "function",
      edits: [{ keeps: "function" }],
    });
    expect((await diff(load(loop), load(compile(load(loop))))).keeps).toBe("sa");
  });
});

test("a time-out leaves the settled edits labelled", async () => {
  const before = `import "std/arith";
input a[16], b[16], c[2];
output p[32], y[2], z;
multiply(a, b, p);
for i in 0..2 { y[i] = c[i]; }
z = c[0] & c[1];`;
  const after = edited(before, ["(a, b,", "(b, a,"], ["in 0", "in reverse 0"], ["&", "|"]);
  // The clock stands still, except that it races while gates are compared.
  let now = Date.now();
  const clock = vi.spyOn(Date, "now").mockImplementation(() => now);
  onTestFinished(() => clock.mockRestore());
  const onProgress = (phase) => void (now += /gates|SAT solver/.test(phase) ? 10_000 : 0);
  const result = await diffOf(before, after, { timeout: 60, onProgress });
  expect(outline(result)).toEqual(["unknown 4 → 4", "sa 5 → 5", "nothing 6 → 6"]);
  expect(result).toMatchObject({ keeps: "nothing", notes: [expect.stringContaining("--timeout")] });
});

test("a time-out while the edits are sorted leaves the bugs that runs have shown", async () => {
  let now = Date.now();
  const clock = vi.spyOn(Date, "now").mockImplementation(() => now);
  onTestFinished(() => clock.mockRestore());
  const onProgress = (phase) => void (now += phase.startsWith("sorting") ? 100_000 : 0);
  const after = edited(SPECK, ...HOISTING, BUG, ["k[0] & l", "k[0] | l"]);
  const { edits } = await diffOf(SPECK, after, { timeout: 60, onProgress });
  expect(edits.map(({ keeps }) => keeps).sort()).toEqual(["nothing", "nothing", "unknown"]);
});

test("progress names the edit that is being proved", async () => {
  const phases = new Set();
  await diffOf(SPECK, edited(SPECK, ...HOISTING, FUSION, BUG), {
    onProgress: (phase) => phases.add(phase.split(":")[0]),
  });
  expect([...phases]).toEqual(expect.arrayContaining(["sorting the edits", "edit 2 of 3", "edit 3 of 3"]));
});
