// `check` points at the edit, where two sources share most of their text.

import { expect, test } from "vitest";
import { check, load } from "../../../compiler/index.js";
import { edited } from "./support.js";

async function explained(before, edits, relation) {
  const [a, b] = [load(before, { path: "a.alg" }), load(edited(before, ...edits), { path: "b.alg" })];
  const result = await check(a, b, { relation });
  const places = result.difference.places.map(({ side, line }) => side + line);
  return {
    ...result,
    places,
    leads: ["a", "b"].map((side) => places.find((place) => place.startsWith(side))),
  };
}

const COPY = "input a;\noutput z;\nvar c = 0;\nvar x = a;\nx = x ^ c;\nz = x;";

test.each(["sa", "steps", "function"])("under %s a changed constant comes first", async (relation) => {
  const { leads } = await explained(COPY, [["c = 0", "c = 1"]], relation);
  expect(leads).toEqual(["a3", "b3"]);
});

test("a const, a table entry and a bound are shown where they stand", async () => {
  const text =
    "const N = 2;\nconst T = [1,\n2];\ninput a[N];\noutput z[4];\nfor i in 0..2 {\n  z[2 * i..2 * i + 2] = a[0..2] ^ T[i];\n}";
  for (const [edit, line] of [
    [["N = 2", "N = 3"], 1],
    [["2];", "3];"], 3],
    [["0..2 {", "0..1 {"], 6],
  ])
    expect((await explained(text, [edit])).leads).toEqual(["a", "b"].map((side) => side + String(line)));
});

test("a long source is read again if it is nearly the same text", async () => {
  const filler = Array.from(
    { length: 300 },
    (_, index) => `const AN_UNUSED_CONSTANT_WITH_A_RATHER_LONG_NAME_${index} = 0;\n`,
  );
  const text = `const K = 0;\ninput a;\noutput z;\nz = a ^ K;\n${filler.join("")}`;
  expect((await explained(text, [["K = 0", "K = 1"]])).leads).toEqual(["a1", "b1"]);
});

test("an inserted line comes before the unchanged one after it", async () => {
  const text = "input a;\noutput y, z;\nvar t = 0;\nt = t ^ a;\nz = t;";
  const { places } = await explained(text, [["t = t", "y = t;\nt = t"]]);
  expect(places.find((place) => place.startsWith("b"))).toBe("b4");
});

test("a bug comes before a harmless edit above it", async () => {
  const text = "input a, b, c;\noutput y, z;\nvar t = a;\ny = t;\nz = b ^ c;";
  const { places } = await explained(text, [
    ["t = a", "t = 0; t = a"],
    ["^", "|"],
  ]);
  expect(places.slice(0, 2)).toEqual(["a5", "b5"]);
});

test("two bugs are both shown, the first one first", async () => {
  const text =
    'import "std/bits";\ninput a[4];\noutput z[4];\nvar k[4] = 2;\nvar x[4] = a ^ k;\nrotate_left(x, 1, z);';
  const { places } = await explained(text, [
    ["= 2", "= 3"],
    ["x, 1", "x, 3"],
  ]);
  expect(places.slice(0, 4)).toEqual(["a4", "b4", "a6", "b6"]);
});

test("exchanged arms are shown by their conditions", async () => {
  const text =
    "input a, b;\noutput z[2];\nvar p = a, q = b;\nif p && !q { z = 1; }\nelse if !p && q { z = 2; }";
  const { difference } = await explained(text, [
    [/if p.*\n.*/, "if !p && q { z = 2; }\nelse if p && !q { z = 1; }"],
  ]);
  const quoted = difference.places
    .filter(({ side }) => side === "a")
    .map(({ start, end }) => text.slice(start, end));
  expect(quoted.join()).toMatch(/[pq]/);
});

test("how close has the rung steps", async () => {
  const text = "input a;\noutput y, z;\nvar t = a;\ny = t;\nz = !t;";
  const { closeness } = await explained(text, [["y = t;\nz = !t;", "z = !t;\ny = t;"]]);
  expect(closeness).toEqual({
    sc: "different",
    steps: "equivalent",
    function: "equivalent",
    text: "they take the same steps on every input",
  });
  expect((await explained(text, [["y = t", "y = t & t"]])).closeness).toMatchObject({
    steps: "different",
    function: "equivalent",
  });
});

test.each(["sa", "steps"])(
  "under %s no edit changes the results of a program without outputs",
  async (relation) => {
    const result = await explained("input a;\nif a { abort; }", [["if a", "if !a"]], relation);
    expect(result.verdict).toBe("different");
    expect(JSON.stringify(result)).not.toContain("changes the results");
  },
);
