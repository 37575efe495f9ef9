// Programs that loop, through the library.

import { expect, test } from "vitest";
import { check, classify, exportCircuit, info, load, renderResult, run } from "../../compiler/index.js";
import { pageText } from "../support/pages.js";

const [looping, flat] = ["looping.pga", "flat.pga"].map((path) =>
  load(pageText(`examples/multiply/${path}`), { path }),
);
const COUNTER = ["aux:22", "aux:23", "aux:24"];
const checked = (a, b, options, language = "pga") =>
  check(load(a, { path: `a.${language}` }), load(b, { path: `b.${language}` }), options);

test("the looping multiplier multiplies, and computes a total function", async () => {
  for (let a = 0; a < 16; a++)
    for (let b = 0; b < 16; b++) expect(run(looping, { a, b }).outputs.p).toBe(String(a * b));
  expect(await info(looping)).toMatchObject({
    length: 232,
    computesFunction: { answer: "yes" },
    total: { answer: "yes" },
  });
  expect((await exportCircuit(looping, { to: "aiger" })).status).toBe("exported");
  expect((await check(looping, flat, { relation: "function" })).verdict).toBe("equivalent");
});

test("it is the flat one's algorithm exactly when its whole counter is in S", async () => {
  for (const [a, b] of [
    [looping, flat],
    [flat, looping],
  ]) {
    expect(await check(a, b)).toMatchObject({ verdict: "different", control: COUNTER });
    expect(await check(a, b, { control: COUNTER })).toMatchObject({
      verdict: "equivalent",
      notes: [expect.stringContaining("aux:22, aux:23 and aux:24 of looping.pga")],
    });
    expect(await check(a, b, { control: COUNTER.slice(0, 2) })).toMatchObject({ verdict: "different" });
  }
  expect((await classify([looping, flat], { control: COUNTER })).classes).toEqual([[0, 1]]);
  expect((await check(flat, flat, { control: COUNTER })).notes).toEqual([
    expect.stringContaining("hid nothing"),
  ]);
});

test.each([
  [["in:1"], "`in:1` cannot be a control register"],
  [["aux:1", "aux:99"], "aux:99, which does not occur in a.pga"],
  [["aux:2"], "a.pga:1:15: error: this can read the control register aux:2 before it is written"],
])("the control registers %j are refused", async (control, message) => {
  await expect(checked("aux:1.set:0; (aux:2.get; aux:2.set:0)*", "!", { control })).rejects.toThrow(message);
});

test("a run that never ends has no result, like inaction", async () => {
  const [waits, gives] = ["+in:1.get; \\#1; out:1.set:1; !", "+in:1.get; #0; out:1.set:1; !"];
  expect(run(load(waits), "1")).toMatchObject({ outcome: "endless", bits: null });
  expect(await info(load(waits))).toMatchObject({
    length: 4,
    computesFunction: { answer: "yes" },
    total: { answer: "no" },
  });
  expect((await checked(waits, gives, { relation: "function" })).verdict).toBe("equivalent");
  expect(await checked(waits, "out:1.set:1; !", { relation: "function" })).toMatchObject({
    verdict: "different",
    counterexample: { bits: "1" },
  });
});

test("loops that cannot be unrolled within the limits are undecided", async () => {
  const limits = { states: 150 };
  expect((await check(looping, looping, { relation: "function", limits })).verdict).toBe("undecided");
  expect((await info(looping, { limits })).computesFunction.answer).toBe("unknown");
  expect((await exportCircuit(looping, { to: "aiger", limits })).status).toBe("undecided");
});

const LOOP = "(+aux:1.get; out:1.set:1; aux:2.set:0)*";
const VARIANTS = {
  unrolled: "+aux:1.get; out:1.set:1; aux:2.set:0; (+aux:1.get; out:1.set:1; aux:2.set:0; #1)*",
  exchanged: "(-aux:1.get; out:1.set:1; aux:2.set:0)*",
  renumbered: "(+aux:7.get; out:1.set:1; aux:1.set:0)*",
  reordered: "(aux:2.set:0; +aux:1.get; out:1.set:1)*",
  changed: "(+aux:1.get; out:1.set:0; aux:2.set:0)*",
};

test.each([
  ["x", "=", "exchanged"],
  ["r", "=", "renumbered"],
  ["t", "=", "unrolled reordered"],
  ["sa", "=", "unrolled exchanged renumbered reordered"],
  ["ct", "?", "unrolled"],
  ["sc", "?", "unrolled exchanged renumbered reordered"],
  ["steps", "?", "unrolled exchanged renumbered reordered"],
])("the relation %s on infinite threads", async (relation, kind, equivalent) => {
  const otherwise = kind === "=" ? "different" : "undecided";
  for (const [name, text] of Object.entries(VARIANTS))
    expect((await checked(LOOP, text, { relation })).verdict, name).toBe(
      equivalent.split(" ").includes(name) ? "equivalent" : otherwise,
    );
});

test("classify sorts infinite threads among finite ones", async () => {
  const programs = [LOOP, ...Object.values(VARIANTS), "out:1.set:1; !"].map((text) => load(text));
  expect(await classify(programs)).toMatchObject({
    classes: [[0, 1, 2, 3, 4], [5], [6]],
    undecided: [],
    refused: [],
  });
  const functions = await classify([flat, looping], { relation: "function" });
  expect(functions.classes).toEqual([[0, 1]]);
});

test.each([
  ["#2; a; #1; b; !", "#3; a; #1; b; !", "equivalent"],
  ["(#3; a)*", "#1; (a; #1)*", "equivalent"],
  ["a; #5; (b; c)*", "a; #1; (b; c)*", "equivalent"],
  ["#1; a; !", "a; !", "different"],
  ["+a; !; !", "a; !; !", "different"],
  ["a; #2", "a; #3", "different"],
  ["a", "a; #0", "different"],
])("%s and %s, as to congruence, are %s", async (a, b, verdict) => {
  expect((await checked(a, b, { relation: "congruent" })).verdict).toBe(verdict);
  const { classes } = await classify([load(a), load(b)], { relation: "congruent" });
  expect(classes).toHaveLength(verdict === "equivalent" ? 1 : 2);
});

test("a changed statement in a long body is found round by round", async () => {
  const copy = (index, bit) => `+in:${index}.get; -aux:${index}.set:${bit}; aux:${index}.set:0;\n`;
  const lines = Array.from({ length: 400 }, (_, index) => copy(index + 1, 1));
  const loop = (body) => `${body.join("")}+in:999.get; \\#1201; !`;
  // This limit stops hoisting long before it gets there.
  const limits = { states: 5000 };
  const { verdict, difference } = await checked(
    loop(lines),
    loop(lines.with(200, copy(201, 0)).toReversed()),
    { limits },
  );
  expect([verdict, ...new Set(difference.places.map(({ side, line }) => side + line))]).toEqual([
    "different",
    "a201",
    "b200",
  ]);
});

test("a difference is shown in the user's own text", async () => {
  const pairs = [
    ["aux:1.set:1;\n+in:1.get{*;\n  out:1.set:1;\n*}", "+in:1.get{*;\n  out:1.set:1;\n*};\naux:5.set:0"],
    ["out:1.set:1; {*; in:1.get; *}", "{*; in:1.get; *}"],
    ["out:1.set:1; {*; in:1.get; *}", "{*; out:1.set:1; in:1.get; *}"],
    ["+in:1.get{*; out:1.set:1; *}", "+in:1.get{*; out:1.set:0; *}"],
    ["+in:1.get{*; *}; out:1.set:1", "+in:1.get{*; *}; out:1.set:1; out:1.set:1"],
    ["+in:1.get{*; *}", "+in:1.get{*; *}; L0; ##L0"],
    ["+in:1.get{*; aux:1.set:0; aux:2.set:0; *}", "+in:1.get{*; aux:1.set:0; *}"],
    ["+in:1.get{*; *}", "in:1.get"],
    ["{*; in:1.get; in:2.get; *}", "{*; in:1.get; in:1.get; in:2.get; *}"],
  ];
  let text = "";
  for (const [a, b] of pairs) {
    const result = await checked(a, b, { limits: { states: 100_000 } }, "pglecw");
    text += `=== ${JSON.stringify(a)} against ${JSON.stringify(b)}\n${renderResult(result)}\n\n`;
  }
  await expect(text).toMatchFileSnapshot("__snapshots__/loops.txt");
});

test("a difference says how close the two are", async () => {
  expect((await check(looping, flat)).closeness).toMatchObject({ sc: "undecided", function: "equivalent" });
  expect((await checked("+in:1.get; \\#1; out:1.set:1; !", "out:1.set:1; !")).closeness).toMatchObject({
    function: "different",
    counterexample: { bits: "1" },
  });
  expect((await checked(LOOP, VARIANTS.renumbered, { relation: "t" })).closeness.sc).toBe("equivalent");
  expect((await check(looping, flat, { limits: { states: 150 } })).closeness.function).toBe("undecided");
});

test("the advice warns where one program's counter is the other's data", async () => {
  const twice = (counter, data, bit) =>
    `${counter}.set:0; L0; +in:1.get{; ${data}.set:1; }; out:1.set:${bit}; -${counter}.get{; ${counter}.set:1; ##L0; }`;
  const notesOn = async (counter, data) =>
    (await checked(twice("aux:1", "aux:2", 0), twice(counter, data, 1), {}, "pglec")).notes;
  expect(await notesOn("aux:3", "aux:2")).toEqual([expect.stringContaining("--control aux:1,aux:3")]);
  expect(await notesOn("aux:3", "aux:1")).toContainEqual(
    expect.stringContaining("also hide aux:1 of b.pglec"),
  );
});

test("a circuit is not projected to compare its function with that of a loop", async () => {
  const gates = Array.from({ length: 20 }, (_, at) => `${2 * at + 4} ${2 * at + 2} 2\n`).join("");
  const limits = { instructions: 30 };
  const circuit = load(`aag 21 1 0 1 20\n2\n42\n${gates}`, { path: "copy.aag", limits });
  const loop = load("aux:1.set:0; +aux:1.get; \\#1; +in:1.get; out:1.set:1; !", { path: "loop.pga" });
  expect((await check(circuit, loop, { relation: "function", limits })).verdict).toBe("equivalent");
});
