import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  check,
  compile,
  decompile,
  load,
  PgacError,
  renderDiagnostic,
  renderResult,
  run,
} from "../../../compiler/index.js";
import { programOf } from "../../../compiler/program/program.js";
import { circuitFormatOf } from "../../../runtime/circuits/read.js";
import { folderWith } from "../../support/command.js";
import { Random, SEED } from "../../support/random.js";
import { range } from "../../support/shapes.js";
import * as circuits from "./support.js";

const program = (...args) => programOf(circuits.circuitOf(...args));
const allInputs = (count) => range(2 ** count, (value) => range(count, (bit) => (value >> bit) & 1).join(""));
const table = (circuit, inputs) => allInputs(inputs).map((bits) => run(circuit, bits).bits);
const portsText = (ports) =>
  ports
    .map(({ name, width, isArray, shape = [width] }) => name + (isArray ? `[${shape.join("][")}]` : ""))
    .join(" ");
const HALF_ADDER = "2 4|2 1 1|1 2||2 1 0 1 2 XOR|2 1 0 1 3 AND|";
const NAND = "aag 3 2 0 1 1|2|4|7|6 4 2|";

function refusal(...args) {
  try {
    circuits.circuitOf(...args).code.sequence.opcodes.at(0);
  } catch (error) {
    if (error instanceof PgacError) return error;
    throw error;
  }
  return undefined;
}

describe("the function", () => {
  test("of random AIGER, binary and in any ASCII order", () => {
    const random = new Random(SEED);
    for (let round = 0; round < 150; round++) {
      const aig = circuits.randomAig(random);
      const expected = allInputs(aig.inputs).map((bits) => circuits.aigValue(aig, bits));
      for (const file of [circuits.binaryAiger(aig), circuits.asciiAiger(aig, random)])
        expect(table(program(file), aig.inputs)).toEqual(expected);
    }
  });

  test("of random Bristol Fashion, with every type of gate", () => {
    const random = new Random(SEED);
    for (let round = 0; round < 200; round++) {
      const circuit = circuits.randomBristol(random);
      expect(table(program(circuits.bristolText(circuit)), circuit.inputs)).toEqual(
        allInputs(circuit.inputs).map((bits) => circuits.bristolValue(circuit, bits)),
      );
    }
  });

  test.each([
    ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
    ["CR", (text) => text.replaceAll("\n", "\r")],
    ["a byte-order mark", (text) => `\ufeff${text}`],
    ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
    ["loose blanks", (text) => `\n${text.replaceAll(" ", " \t").replaceAll("\n", " \n\n")}`],
    ["no last line break", (text) => text.trimEnd()],
  ])("survives %s", (_, save) => {
    expect(table(program(save(NAND.replaceAll("|", "\n"))), 2)).toEqual(["1", "1", "1", "0"]);
    expect(table(program(save(HALF_ADDER.replaceAll("|", "\n"))), 2)).toEqual(["00", "10", "10", "01"]);
  });

  test.each([
    ["an empty circuit", "aag 0 0 0 0 0|", 0, [""]],
    ["a bad-state property, as an output", "aag 1 1 0 1 0 1 0 0 0|2|2|3|b0 never|", 1, ["01", "10"]],
    ["comments", `${NAND}c|6 6 6|i9 ünïcode \0|`, 2, ["1", "1", "1", "0"]],
    ["the older Bristol Format", "1 3|1 1 1||2 1 0 1 2 AND|", 2, ["0", "0", "0", "1"]],
  ])("of %s", (_, text, inputs, expected) => expect(table(program(text), inputs)).toEqual(expected));
});

describe("the notation", () => {
  test("has the thread of a source with one `var` a gate", async () => {
    const gates = "5 7|2 1 1|1 1|2 1 0 1 2 XOR|2 1 2 0 3 AND|1 1 3 4 INV|1 1 1 5 EQ|1 1 4 6 EQW|";
    const source = "input a, b; output z; var p = a ^ b, q = p & a, r = !q, s = 1, t = r; z = t;";
    expect((await check(program(gates), load(source), { relation: "b" })).verdict).toBe("equivalent");
  });

  test("makes the binary and the ASCII form one algorithm", async () => {
    const random = new Random(SEED);
    for (let round = 0; round < 30; round++) {
      const aig = circuits.randomAig(random);
      const [binary, ascii] = [circuits.binaryAiger(aig), circuits.asciiAiger(aig)].map((file) =>
        program(file),
      );
      expect((await check(binary, ascii)).verdict).toBe("equivalent");
    }
  });

  test("is kept by compile and decompile, whatever the symbols", async () => {
    const circuit = program("aag 4 2 0 2 2|2|4|9|2|8 6 3|6 4 2|i0 my in=1|i1 for|o0 for|o1 q[0]|");
    for (const text of [compile(circuit), decompile(circuit)])
      expect((await check(circuit, load(text))).verdict).toBe("equivalent");
  });

  test("names the gate that differs, on its line", async () => {
    const changed = await check(
      program(HALF_ADDER, "a.txt"),
      program(HALF_ADDER.replace("AND", "XOR"), "b.txt"),
    );
    expect(changed.reason).toContain("`wire[3]`");
    expect(changed.difference.places[0]).toMatchObject({ file: "a.txt", line: 6 });
    const aig = (last) => ({ inputs: 2, gates: [[6, 4, 2], [8, 7, last]], outputs: [8] }); // prettier-ignore
    const [first, second] = [2, 4].map((last) => program(circuits.binaryAiger(aig(last)), `${last}.aig`));
    expect(renderResult(await check(first, second))).toMatch(/2\.aig:6:1: .*\n +6 \| 8 7 2\n/);
  });
});

test.each([
  ["", "i[4]", "o[1]"],
  ["i0 a[0]|i1 a[1]|i2 a[2]|i3 c|o0 z[0]", "a[3] c", "z[1]"],
  ["i3 b[1]|i1 a[1]|i2 b[0]|i0 a[0]", "a[2] b[2]", "o[1]"],
  ["i0 m[0][0]|i1 m[0][1]|i2 m[1][0]|i3 m[1][1]", "m[2][2]", "o[1]"],
  ["i1 x|o0 x", "i0 x i2 i3", "x_2"],
  ["i0 carry in|i1 a=b|i2 größe|i3 -x", "carry_in a_b größe _x", "o[1]"],
  ["i0 a[0]|i1 b[0]|i2 a[1]|i3 b[1]", "a[2] b[2]", "o[1]", 1],
  ["i0 a[1]|i1 a[0]|i2 b[999999999]", "a[2] b_999999999 i3", "o[1]", 1],
  ["i0 a[1]|i1 a[2]|i2 b[0]|i3 b[0]", "a_1 a_2 b_0 b_0_2", "o[1]"],
])("the symbols %j give ports", (symbols, inputs, outputs, warnings = 0) => {
  const circuit = program(`aag 4 4 0 1 0|2|4|6|8|2|${symbols}|`);
  expect([portsText(circuit.inputs), portsText(circuit.outputs)]).toEqual([inputs, outputs]);
  expect(circuit.warnings.length).toBe(warnings);
});

test("scattered bits are found by their names", () => {
  const circuit = program("aag 4 3 0 2 1|2|4|6|8|2|8 4 7|i0 a[1]|i1 c|i2 a[0]|o0 z[1]|o1 z[0]|");
  expect([0, 1, 2, 3].map((a) => run(circuit, { a, c: 1 }).outputs.z).join()).toBe("2,0,3,1");
});

const hasYosys = spawnSync("yosys", ["-V"]).status === 0;

test.runIf(hasYosys)("a circuit from Yosys is checked against a source", async () => {
  const folder = folderWith({
    "top.v": `module top(input [3:0] a, input [3:0] b, output [3:0] s, output [1:0] k);
      assign s = a + b; assign k = {1'b1, b[0]}; endmodule`,
  });
  const script =
    "read_verilog top.v; synth; aigmap; write_aiger -symbols top.aig; write_aiger -ascii -symbols top.aag";
  spawnSync("yosys", ["-q", "-p", script], { cwd: folder });
  const source = load(
    'import "std/arith"; input a[4], b[4]; output s[4], k[2]; add(a, b, s); k[0] = b[0]; k[1] = 1;',
  );
  for (const name of ["top.aig", "top.aag"]) {
    const circuit = program(readFileSync(join(folder, name)), name);
    expect((await check(circuit, source, { relation: "function" })).verdict).toBe("equivalent");
  }
});

test.each([
  ["x.aig", "", "aiger"],
  ["x.AAG.gz", "", "aiger"],
  ["x.bristol", "", "bristol"],
  ["x.txt", "aag 0 0 0 0 0", "aiger"],
  ["x.txt", "376 504 \n", "bristol"],
  ["x.pga", "376 504\n", undefined],
  ["<stdin>", "aig; aag; !", undefined],
  ["<stdin>", "input aig;", undefined],
])("%s with %j has the format %s", (path, text, format) => {
  expect(circuitFormatOf({ path, bytes: Buffer.from(text) })).toBe(format);
});

describe("refusals", () => {
  test("say what is wrong, and where", async () => {
    const binary = (text) => Buffer.from(text.replaceAll("|", "\n"), "latin1");
    const aiger = [
      "",
      "agg 1 1 0 0 0|",
      "aag 1 1 0|",
      "aag 1 0 1 1 0|2 3|2|",
      "aag 1 1 0 0 0 0 1|2|2|",
      "aag 4000000000 0 0 0 4000000000|",
      "aag 1000000000 0 0 0 1000000000|",
      "aig 1000000000 1000000000 0 0 0|",
      "aag 1 2 0 0 0|2|2|",
      "aag 2 2 0 0 0|2|2|",
      "aag 1 1 0 0 0|3|",
      "aag 1 1 0 1 0|2|4|",
      "aag 2 1 0 1 0|2|5|",
      "aag 3 1 0 1 2|2|4|4 6 2|6 2 5|",
      "aag 30 2 0 1 2|20|40|60|60 20 40|",
      "aag 30 2 0 1 1|20|40|60|60 20 4",
      `${NAND}8 6 2|`,
      `${NAND}i0 größe|i2 x|`,
      `${NAND}i0 x|i0 y|`,
      binary("aig 3 2 0 1 1|7|\x82"),
      binary("aig 3 2 0 1 1|7|\0\0"),
      binary("aig 3 2 0 1 1|7|\x02\x05"),
      binary("aig 3 2 0 1 1|7|\x02\x02\x02\x02"),
    ];
    const bristol = [
      "2 4|2 1|1 2|",
      "2000000000 2000000002|2 1 1|1 1|",
      "0 2000000000|1 2000000000|1 1|",
      "0 1|2 1 1|1 1|",
      HALF_ADDER.replace("AND", "NAND"),
      HALF_ADDER.replace("AND", "INV"),
      HALF_ADDER.replace("0 1 2", "0 3 2"),
      HALF_ADDER.replace("0 1 3", "0 1 2"),
      HALF_ADDER.replace("0 1 3", "0 1 1"),
      HALF_ADDER.replace("0 1 3", "0 1 4"),
      HALF_ADDER.replace("0 1 3", "0 -1 3"),
      HALF_ADDER.replace("2 4", "2 5"),
      HALF_ADDER.replace("2 4", "1 4"),
      HALF_ADDER.replace("2 1 0 1 3 AND", "1 1 2 3 EQ"),
      HALF_ADDER.replace("2 1 0 1 3 AND|", "1 1 1 3 EQ"),
      HALF_ADDER.slice(0, -5),
    ];
    const errors = [
      ...aiger.map((file) => refusal(file, "x.aig")),
      ...bristol.map((file) => refusal(file, "x.bristol")),
    ];
    const texts = errors.map(({ diagnostics }) => `${renderDiagnostic(diagnostics[0])}\n`);
    await expect(texts.join("\n")).toMatchFileSnapshot("__snapshots__/refusals.txt");
  });

  test("hold a circuit to the limits", () => {
    expect(refusal(HALF_ADDER, "x", { registers: 5 }).limit).toBe("registers");
    expect(refusal(HALF_ADDER, "x", { instructions: 20 }).limit).toBe("instructions");
  });

  const randomFiles = (random) => {
    const aig = circuits.randomAig(random);
    return [
      ["x.aig", circuits.binaryAiger(aig)],
      ["x.aag", Buffer.from(circuits.asciiAiger(aig, random))],
      ["x.bristol", Buffer.from(circuits.bristolText(circuits.randomBristol(random)))],
    ];
  };

  test("meet a file that is cut short anywhere before its last line break", () => {
    const random = new Random(SEED);
    for (const [path, bytes] of range(12, () => randomFiles(random)).flat()) {
      const whole = path === "x.aig" && bytes.at(-1) !== 10 ? bytes.length : String(bytes).trimEnd().length;
      for (let length = Math.max(0, whole - 200); length < whole; length++)
        expect(refusal(bytes.subarray(0, length), path), `${bytes} at ${length}`).toBeDefined();
    }
  });

  test("are all that a damaged file can cause", () => {
    const random = new Random(SEED);
    const oddities = [
      "0",
      "1",
      "9",
      " ",
      "\n",
      "\r",
      "c",
      "-",
      "\xff",
      "\0",
      "99999999999",
      "2147483647",
      "\ni0 a[1]\n",
    ];
    const outcomes = { read: 0, refused: 0 };
    for (const [path, original] of range(1500, () => randomFiles(random)).flat()) {
      let bytes = original;
      for (let edits = 1 + random.below(2); edits > 0; edits--) {
        const at = random.below(bytes.length + 1);
        const parts = [
          bytes.subarray(0, at),
          Buffer.from(random.pick(oddities), "latin1"),
          bytes.subarray(at + random.below(3)),
        ];
        bytes = Buffer.concat(parts);
      }
      const error = refusal(bytes, path, { registers: 10_000 });
      outcomes[error ? "refused" : "read"]++;
      if (error) {
        expect(renderDiagnostic(error.diagnostics[0])).toContain(path);
      } else {
        const subject = circuits.circuitOf(bytes, path);
        expect(run(programOf(subject), "1".repeat(subject.shape.inputs)).outcome).toBe("terminated");
      }
    }
    expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(100);
  });
});

test("the extension of any notation outweighs how a file starts", () => {
  const bytes = Buffer.from("aag 0 0 0 0 0\n");
  const formats = ["c.txt", "c.pga", "c.pgld", "c.pglecw.gz"].map((path) => circuitFormatOf({ path, bytes }));
  expect(formats).toEqual(["aiger", undefined, undefined, undefined]);
});
