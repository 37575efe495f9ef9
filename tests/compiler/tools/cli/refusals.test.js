// What a command refuses is named as the user wrote it, and nothing needless is asked for.

import { expect, test } from "vitest";
import { folderWith, pgac } from "../../../support/command.js";

const EXPORT = ["export", "--to", "dimacs"];

test.each([
  [
    ["decompile"],
    "f.pga",
    "aux:9007199254740993.get; !",
    "no source program can name `aux:9007199254740993`",
  ],
  [["decompile"], "f.pga", "in:4294967297.get; !", "this passes the limit of 4,000,000 registers"],
  [EXPORT, "f.pga", "in:4294967297.get; !", "this passes the limit of 4,000,000 registers"],
  [
    EXPORT,
    "f.pga",
    "-in:1.get; #0; out:1.set:1; !",
    "this computes a partial function: on --bits 0 it has no result",
  ],
  [
    EXPORT,
    "f.alg",
    "input a[2]; output z; if a[1] & !a[0] { abort; }",
    "this computes a partial function: on a=2 it has no result",
  ],
  [
    EXPORT,
    "f.alg",
    "input a; output z; var t; z = t & a;",
    "this computes no function: on a=1 the result depends on what `t` held at the start",
  ],
])("%j names %s, which holds %s", (command, file, text, message) => {
  expect(pgac([...command, file], { cwd: folderWith({ [file]: text }) })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`error: ${file}: ${message}`),
  });
});

test("an input of no bits needs no value", () => {
  const { stdout } = pgac(["run", "-", "b=1", "--json"], { input: "input a[0], b; output z; z = b;" });
  expect(JSON.parse(stdout).outputs).toEqual({ z: "1" });
});

test("`fmt` does not mix source text into its JSON", () => {
  const input = "var  t;";
  expect(pgac(["fmt", "-", "--json"], { input })).toMatchObject({ status: 2, stdout: "" });
  expect(JSON.parse(pgac(["fmt", "-", "--json", "--check"], { input }).stdout)).toEqual({ changed: ["-"] });
});
