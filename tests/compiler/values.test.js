import { expect, test } from "vitest";
import { compile, load, run } from "../../compiler/index.js";
import { folderWith, pgac } from "../support/command.js";

/** Copies an input to an output, both with these lengths. */
function copier(lengths, version = 2) {
  const width = lengths.reduce((bits, length) => bits * length);
  const brackets = lengths.map((length) => `[${length}]`).join("");
  const body = Array.from({ length: width }, (_, at) => `+in:${at + 1}.get; out:${at + 1}.set:1;`).join(" ");
  return `//! pgac format ${version}\n//! input x${brackets}\n//! output y${brackets}\n${body} !`;
}

test.each([
  [[3, 4], "[3,1,2]", 0x213, ["3", "1", "2"]],
  [[3, 4], " [ 0x3, 0b1, 2, ] ", 0x213, ["3", "1", "2"]],
  [[3, 4], [3, true, "2"], 0x213, ["3", "1", "2"]],
  [[3, 4], "0x213", 0x213, ["3", "1", "2"]],
  [
    [2, 2, 4],
    "[[1,2],0x43]",
    0x4321,
    [
      ["1", "2"],
      ["3", "4"],
    ],
  ],
  [[3, 8], "hex:616263", 0x636261, ["97", "98", "99"]],
  [[3, 8], "text:abc", 0x636261, ["97", "98", "99"]],
  [[3, 8], '"é"', 0xa9c3, ["195", "169", "0"]],
  [[3, 8], Uint8Array.of(1, 2, 3), 0x030201, ["1", "2", "3"]],
  [[2, 1, 8], "hex:0a0b", 0x0b0a, [["10"], ["11"]]],
])("a port %j takes %j", (lengths, x, number, list) => {
  const { outputs, lists } = run(load(copier(lengths)), { x });
  expect([outputs.y, lists.y]).toEqual([String(number), list]);
});

test.each([
  [[3, 4], "[1,2]", "the input `x` has 3 elements, but 2 are given"],
  [[3, 4], "[1,16,2]", "too wide for the input `x[1]`"],
  [[3, 4], "[1,,2]", "`` is not a value for the input `x[1]`"],
  [[3, 4], "[1,[2],3]", "`[2]` is not a value for the input `x[1]`"],
  [[3, 4], "[1],[2]", "is not a value"],
  [[3, 4], "text:a", "is not a value"],
  [[2, 8], "text:abc", "has 2 elements, but 3 are given"],
  [[2, 8], "hex:61", "has 2 elements, but 1 is given"],
  [[2, 8], "hex:616", "is not a value"],
  [[8], "[1]", "is not a value"],
])("a port %j refuses %j", (lengths, x, message) => {
  expect(() => run(load(copier(lengths)), { x })).toThrow(message);
});

test("the command prints lists, and pads hexadecimal numbers", () => {
  const cwd = folderWith({ "list.pga": copier([2, 6]), "word.pga": copier([13]) });
  const firstLine = (...args) => pgac(["run", ...args], { cwd }).stdout.split("\n")[0];
  expect(firstLine("list.pga", "x=[3,17]")).toBe("y = [3,17]");
  expect(firstLine("list.pga", "x=[3,17]", "--hex")).toBe("y = [0x03,0x11]");
  expect(firstLine("word.pga", "x=26", "--hex")).toBe("y = 0x001a");
  expect(JSON.parse(firstLine("word.pga", "x=26", "--hex", "--json")).outputs).toEqual({ y: "26" });
});

test("only a file with a shape says format 2", () => {
  expect(compile(load(copier([2, 3])))).toMatch(/^\/\/! pgac format 2\n\/\/! input x\[2\]\[3\]\n/);
  expect(compile(load(copier([6])))).toMatch(/^\/\/! pgac format 1\n/);
  expect(() => load(copier([2, 3], 1))).toThrow("format 1 has no port with several lengths");
});
