import { spawnSync } from "node:child_process";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, ROOT } from "../../../support/command.js";

/** Starts a copy of the command after `change` has had one of its files. */
function startAfter(file, change) {
  const cwd = folderWith();
  for (const name of ["pgac.js", "command.js", "command.cache", "package.json"])
    copyFileSync(join(ROOT, "dist", name), join(cwd, name));
  writeFileSync(join(cwd, file), change(readFileSync(join(cwd, file), "latin1")), "latin1");
  const node = (...args) => spawnSync(process.execPath, args, { cwd, encoding: "utf8" }).stdout;
  return {
    isCached: node("-p", "String(require('./pgac.js').isCached)") === "true\n",
    help: node("pgac.js", "--help"),
  };
}

test("the cache that this Node made is used", () => {
  expect(startAfter("command.cache", (text) => text).isCached).toBe(true);
});

test.each([
  [
    "from another release of Node",
    (text) => text.replace(`"node":"${process.versions.node}"`, '"node":"20.0.0"'),
  ],
  ["from another architecture", (text) => text.replace(`"${process.arch}"`, '"s390"')],
  ["damaged", (text) => text.slice(0, 5000) + "\xff".repeat(5000) + text.slice(10_000)],
  ["cut short", (text) => text.slice(0, text.length >> 1)],
  ["empty", () => ""],
])("a cache that is %s is left unused", (_, change) => {
  expect(startAfter("command.cache", change)).toEqual({
    isCached: false,
    help: expect.stringContaining("Usage: pgac"),
  });
});

test("an edit that keeps the bundle's length takes effect", () => {
  const { help } = startAfter("command.js", (text) => text.replaceAll("Are these two", "ARE THESE TWO"));
  expect(help).toContain("ARE THESE TWO programs");
});
