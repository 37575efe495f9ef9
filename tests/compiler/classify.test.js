import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { check, classify, load } from "../../compiler/index.js";

const programs = readFileSync(new URL("../cases/pairs.jsonl", import.meta.url), "utf8")
  .split("\n")
  .slice(0, 24)
  .flatMap((line) => [JSON.parse(line).a, JSON.parse(line).b])
  .map((text) => load(text));

test.each(["b", "x", "r", "t", "sa", "ct", "sc", "function"])(
  "the classes under %s are those of `check`",
  async (relation) => {
    const { classes, undecided, refused } = await classify(programs, { relation });
    expect([undecided, refused, classes.flat().length]).toEqual([[], [], programs.length]);
    const classOf = (index) => classes.findIndex((members) => members.includes(index));
    for (let i = 0; i < programs.length; i++) {
      for (let j = i + 1; j < programs.length; j++) {
        const { verdict } = await check(programs[i], programs[j], { relation });
        expect(classOf(i) === classOf(j), `${i} and ${j}`).toBe(verdict === "equivalent");
      }
    }
  },
);

test("a program that the relation does not cover is refused, and the rest are grouped", async () => {
  const result = await classify(["aux:1.set:0; !", "(a)*", "aux:2.set:1; !"].map((text) => load(text)));
  expect(result).toMatchObject({ classes: [[0, 2]], refused: [{ index: 1 }] });
});

test("a bare sequence does not link sources with different ports", async () => {
  const texts = ["out:1.set:1; !", "input a; output z; z = 1;", "input a[2]; output z; z = 1;"];
  expect((await classify(texts.map((text) => load(text)))).classes).toEqual([[0, 1], [2]]);
});

test("what is not settled in time is listed, not guessed", async () => {
  const result = await classify(
    ["aux:1.set:0; !", "aux:2.set:1; !"].map((text) => load(text)),
    { timeout: -1 },
  );
  expect(result).toMatchObject({ classes: [[0], [1]], undecided: [[0, 1]] });
});
