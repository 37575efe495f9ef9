// Files this large are loaded and classified partly in a worker. The library, which has none, is the reference.

import { expect, test } from "vitest";
import { check, load } from "../../../../compiler/index.js";
import { folderWith, pgac } from "../../../support/command.js";

const GATES = 70_000;

/** Copies of the inputs in registers that are numbered from `first`. `last` is what it ends with. */
function copies(first, last = "out:1.set:1") {
  const copy = (gate) =>
    `+in:${gate + 1}.get; #3; aux:${first + gate}.set:0; #2; aux:${first + gate}.set:1;\n`;
  return `${Array.from({ length: GATES }, (_, gate) => copy(gate)).join("")}+aux:${first + GATES - 1}.get; ${last}; !\n`;
}

const FILES = {
  "a.pga": copies(1),
  "b.pga": copies(7),
  "c.pga": copies(1, "out:1.set:0"),
  "d.pga": copies(3, "out:1.set:0"),
};

test.each([
  ["b.pga", "sa"],
  ["c.pga", "b"],
])("a.pga against %s under %s has the library's result", async (other, relation) => {
  const { stdout } = pgac(["check", "a.pga", other, "-r", relation, "--json"], { cwd: folderWith(FILES) });
  const [a, b] = ["a.pga", other].map((path) => load(FILES[path], { path }));
  expect(stdout).toBe(`${JSON.stringify(await check(a, b, { relation }))}\n`);
});

test("an error in the second file has its place", () => {
  const cwd = folderWith({ ...FILES, "b.pga": copies(1, "aux:0.get") });
  const { status, stderr } = pgac(["check", "a.pga", "b.pga"], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringContaining(`b.pga:${GATES + 1}:`)]);
});

test("classify groups them, and refuses the one that it does not cover", () => {
  const cwd = folderWith({ ...FILES, "b2.pga": copies(1, "other") });
  const { classes, errors } = JSON.parse(
    pgac(["classify", ...Object.keys(FILES), "b2.pga", "--json"], { cwd }).stdout,
  );
  expect(classes).toEqual([
    ["a.pga", "b.pga"],
    ["c.pga", "d.pga"],
  ]);
  expect(errors.map(({ file }) => file)).toEqual(["b2.pga"]);
});
