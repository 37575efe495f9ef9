import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { check, classify, load, renderResult, run } from "../../../compiler/index.js";

const under = (relation, a, b) => check(load(a, { path: "x.alg" }), load(b, { path: "y.alg" }), { relation });

describe("ports with other names", () => {
  test.each([
    ["input a, b; output z; z = a && !b;", "input b, a; output z; z = a && !b;"],
    ["input a[2], b; output z; z = a[1] && !b;", "input a, b[2]; output z; z = a && b[1];"],
    ["input p, q; output z; z = p && q;", "input v[2]; output z; z = v[0] || v[1];"],
  ])("each side's input reproduces its result: %s against %s", async (...texts) => {
    const { counterexample } = await under("function", ...texts);
    const endings = [counterexample.a, counterexample.b];
    expect(endings[0].bits).not.toBe(endings[1].bits);
    endings.forEach(({ inputs, bits }, side) => expect(run(load(texts[side]), inputs).bits).toBe(bits));
  });

  test("the pairing comes first, whatever the verdict", async () => {
    const first = "input a, b; output z; z = a && !b;";
    for (const body of ["a && !b", "b && !a"]) {
      const result = await under("sa", first, `input b, a; output z; z = ${body};`);
      expect(renderResult(result).split("\n")[1]).toBe(
        "  ports pair by position, not by name: inputs `a` ↔ `b` and `b` ↔ `a`",
      );
    }
    expect((await under("sa", first, first)).ports).toBeUndefined();
  });

  test("ports that are cut differently pair in parts", async () => {
    const { ports } = await under("sa", "input a[4]; output z; z = 0;", "input a[1], b[3]; output y; y = 0;");
    expect(ports).toBe("ports pair by position, not by name: input `a[1..4]` ↔ `b`; output `z` ↔ `y`");
  });

  test("reordered outputs show their bits", async () => {
    const body = "s = a ^ b; c = a & b;";
    const result = await under(
      "function",
      `input a, b; output s, c; ${body}`,
      `input a, b; output c, s; ${body}`,
    );
    expect(renderResult(result)).toMatch(/s=1 c=0 \(output bits 10\)\n.*c=0 s=1 \(output bits 01\)/);
  });
});

describe("a program that computes no function", () => {
  const NONE = "input a; output z; var t; z = t ^ a;";

  test("is shown with two auxiliary contents", async () => {
    const result = await under("function", "input a; output z; z = a;", NONE);
    const starts = result.counterexample.auxiliary.map(({ contents, outputs }) => [contents, outputs]);
    expect(starts).toEqual([
      [{ t: 0 }, { z: "0" }],
      [{ t: 1 }, { z: "1" }],
    ]);
    expect(renderResult(result, ["x", "y"])).toMatch(/input: +a=0\n +y from t=0: z=0\n +y from t=1: z=1$/);
  });

  test("stands alone in a classification, with the reason", async () => {
    const programs = [NONE, NONE, "input a; output z; z = a;"].map((text, at) =>
      load(text, { path: `${at}.alg` }),
    );
    const { classes, notes } = await classify(programs, { relation: "function" });
    expect(classes).toEqual([[0], [1], [2]]);
    const cause = "it computes no function: on a=0 its result depends on what `t` held at the start";
    expect(notes).toEqual([0, 1].map((at) => `${at}.alg stands alone because ${cause}`));
  });
});

test.each([
  ["aux:1.set:0; ", "equivalent"],
  ["", "different"],
])("the same steps after `%s` make the function %s", async (start, verdict) => {
  const [first, second] = [1, 2].map((out) => `+aux:1.get; out:${out}.set:1; `);
  const { closeness } = await check(load(`${start}${first}${second}!`), load(`${start}${second}${first}!`));
  expect(closeness).toMatchObject({ steps: "equivalent", function: verdict });
});

test("≅sa shows the same function where the circuit would pass a limit", async () => {
  const text = readFileSync(new URL("../../cases/programs/quicksort.alg", import.meta.url), "utf8");
  const exchanged = text.replace(/(qsort\(A, lo, i\);)(\s*)(qsort\(A, i \+ 1, hi\);)/, "$3$2$1");
  expect(exchanged).not.toBe(text);
  const [a, b] = [text, exchanged].map((source) => load(source, { defines: { N: 5 } }));
  expect((await check(a, b, { relation: "function", limits: { states: 6000 } })).verdict).toBe("equivalent");
});
