// Each piece of work here would take hours, so a command that ignores --timeout meets the guard against a hang.

import { expect, test } from "vitest";
import { folderWith, pgac } from "../../../support/command.js";

const endless = (value) =>
  `input a; output z; for i in 0..1000000000000000 { assert i + ${value} > 0; } z = a;`;
const FILES = { "a.alg": endless(1), "b.alg": endless(2) };
const FLAGS = ["--timeout", "0.3", "--max-steps", "9000000000000000"];

/** The arguments of each command, and its status when time runs out. */
const USES = {
  check: [["a.alg", "b.alg"], 3],
  classify: [["a.alg", "b.alg"], 2],
  compile: [["a.alg"], 3],
  decompile: [["a.alg"], 3],
  diff: [["a.alg", "b.alg"], 3],
  export: [["a.alg", "--to", "dimacs"], 3],
  info: [["a.alg"], 3],
  normalize: [["a.alg"], 3],
  run: [["a.alg", "a=1"], 3],
  thread: [["a.alg"], 3],
  verify: [["a.alg"], 3],
};

test("every command that has --timeout is listed here", () => {
  const commands = [
    ...pgac(["--help"])
      .stdout.split("Commands:")[1]
      .matchAll(/^ {2}(?!pgac|help)([a-z]+) /gm),
  ];
  const timed = commands
    .map(([, name]) => name)
    .filter((name) => pgac([name, "--help"]).stdout.includes("--timeout"));
  expect(timed.toSorted()).toEqual(Object.keys(USES).toSorted());
});

test.each(Object.entries(USES))("%s stops", (command, [args, expected]) => {
  const { status, stdout, stderr } = pgac([command, ...args, ...FLAGS], {
    cwd: folderWith(FILES),
    timeout: 120_000,
  });
  expect(stdout + stderr).toMatch(/time ran out[^]*--timeout/);
  expect(status).toBe(expected);
});

test("the layout of a picture stops", () => {
  const picture = ["examples/multiply/long.alg", "-D", "N=32", "--format", "svg", "--states", "100000"];
  const { status, stderr } = pgac(["thread", ...picture, "--timeout", "3"], { timeout: 120_000 });
  expect([status, stderr]).toEqual([3, expect.stringContaining("time ran out")]);
});
