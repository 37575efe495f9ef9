// What the examples compute, and which of them are one algorithm, beyond what their own commands show.

import { createHash } from "node:crypto";
import { basename } from "node:path";
import { expect, test } from "vitest";
import { check, classify, compile, load, run } from "../../compiler/index.js";
import { randomBits } from "../stdlib/programs.js";
import { combinations, range } from "../stdlib/support.js";
import { Random } from "../support/random.js";
import { example, sourcesIn, textOf } from "./support.js";

function operandsOf(width) {
  if (width <= 4) return combinations(range(2 ** width).map(BigInt), range(2 ** width).map(BigInt));
  const random = new Random(width);
  const largest = (1n << BigInt(width)) - 1n;
  return [[largest, largest], ...range(8).map(() => [randomBits(random, width), randomBits(random, width)])];
}

test.each([
  ["adder/loop", "sum", (a, b) => a + b, [1, 3, 33]],
  ["adder/recursive", "sum", (a, b) => a + b, [1, 3, 300]],
  ["multiply/long", "p", (a, b) => a * b, [1, 2, 3, 4, 7, 33]],
  ["multiply/karatsuba", "p", (a, b) => a * b, [1, 2, 3, 4, 5, 6, 7, 8, 9, 11, 17, 33]],
])("%s agrees with BigInt", (name, output, model, widths) => {
  for (const N of widths) {
    const program = example(name, { N });
    expect(program.warnings).toEqual([]);
    for (const [a, b] of operandsOf(N))
      expect(run(program, { a, b }).outputs[output]).toBe(String(model(a, b)));
  }
});

test("sha256 agrees with node:crypto, from its source and from its compiled form", () => {
  const source = example("sha256");
  const compiled = load(compile(source), { path: "sha256.pga" });
  const random = new Random(1);
  for (const length of [0, 1, 31, 55]) {
    const message = Buffer.from(range(length).map(() => random.below(256)));
    const block = Buffer.alloc(64);
    message.copy(block);
    block[length] = 0x80;
    block.writeUInt16BE(8 * length, 62);
    const digest = String(BigInt(`0x${createHash("sha256").update(message).digest("hex")}`));
    for (const program of [source, compiled])
      expect(run(program, { block: BigInt(`0x${block.toString("hex")}`) }).outputs).toEqual({ digest });
  }
});

test("the wrong rotation is the only change to sha256", () => {
  const code = (name) => textOf(`examples/${name}.alg`).split("\n").slice(2).join("\n");
  expect(code("sha256-wrong-rotation")).toBe(code("sha256").replace("e[(i + 11)", "e[(i + 12)"));
});

test("the parity programs compute parity, and share an algorithm exactly if their names start alike", async () => {
  const programs = sourcesIn("examples/parity").map((path) => load(textOf(path), { path }));
  for (const x of range(256)) {
    const odd = String(x.toString(2).replaceAll("0", "").length % 2);
    expect(new Set(programs.map((program) => run(program, { x }).outputs.odd))).toEqual(new Set([odd]));
  }
  const { classes } = await classify(programs);
  const styles = classes.map((members) =>
    [...new Set(members.map((index) => basename(programs[index].path).split("-")[0]))].join(),
  );
  expect(styles.sort()).toEqual(["accumulate", "stateless", "toggle", "tree"]);
});

const page = textOf("docs/examples.md");

test.each([...page.matchAll(/^\| `([a-z-]+)` .*\| (yes|no) +\|$/gm)].map((row) => row.slice(1)))(
  "the surprise %s is one function and two algorithms, with ≅sc %s",
  async (name, isComputational) => {
    const pair = ["before", "after"].map((side) => example(`surprises/${name}/${side}`));
    expect((await check(...pair, { relation: "function" })).verdict).toBe("equivalent");
    expect(await check(...pair)).toMatchObject({
      verdict: "different",
      closeness: { sc: isComputational === "yes" ? "equivalent" : "different" },
    });
  },
);

test("long multiplication is linear with loops and quadratic without, at the lengths in the docs", async () => {
  const rows = [];
  for (const N of [8, 16, 32, 64, 128, 256]) {
    const program = example("multiply/long", { N });
    const texts = [compile(program), compile(program, { flat: true })];
    expect(texts.map((text) => text.includes(")*"))).toEqual([true, false]);
    if (N <= 64) expect((await check(...texts.map((text) => load(text)))).verdict).toBe("equivalent");
    rows.push([N, ...texts.map((text) => Number(/^\/\/! length (\d+)/m.exec(text)[1]))]);
  }
  const [[, looping, flat], [, doubledLooping, doubledFlat]] = rows.slice(-2);
  expect(doubledLooping / looping).toBeLessThan(2.1);
  expect(doubledFlat / flat).toBeGreaterThan(3.9);

  // `vitest -u` writes new lengths into the page.
  const cell = (number, column) => number.toLocaleString("en-US").padStart([3, 13, 9][column]);
  const table = rows.map((row) => `| ${row.map(cell).join(" | ")} |\n`).join("");
  await expect(page.replace(/(?<=--: \|\n)(\|.*\n)+/, table)).toMatchFileSnapshot("../../docs/examples.md");
});
