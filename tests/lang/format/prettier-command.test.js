// The built plugin under Prettier's own command.

import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../../support/command.js";
import { EVERY_FORM } from "../support.js";

function prettier(input, ...flags) {
  const plugin = `--plugin=${join(ROOT, "dist/library/prettier-plugin.js")}`;
  const command = join(ROOT, "node_modules/prettier/bin/prettier.cjs");
  const args = [command, plugin, "--no-config", "--no-color", "--stdin-filepath=a.alg", ...flags];
  return spawnSync(process.execPath, args, { input, encoding: "utf8" });
}

test.each([
  ["x = 1;\nx = ;", /a\.alg: SyntaxError: .* \(2:5\)\n[^]*> 2 \| x = ;/],
  [`x = ${"(".repeat(300)}1${")".repeat(300)};`, /SyntaxError: .*levels of nesting/],
])("a text that is refused gets its place and no stack trace", (text, message) => {
  const { status, stderr } = prettier(text);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/\sat .*:\d+:\d+/);
});

test("--debug-check passes", () => {
  expect(prettier(`// A comment.\n\n\n${EVERY_FORM}`, "--debug-check")).toMatchObject({
    status: 0,
    stderr: "",
  });
});

test.each([
  ["--require-pragma", "x=1;// @format\n", "x=1;// @format\n"],
  ["--require-pragma", "// Mind the @format.\nx=1;", "// Mind the @format.\nx=1;"],
  ["--require-pragma", "/**\n * @prettier\n */\nx=1;", "/**\n * @prettier\n */\nx = 1;\n"],
  ["--insert-pragma", "x=1;", "/** @format */\n\nx = 1;\n"],
  ["--insert-pragma", "// @format\nx=1;", "// @format\nx = 1;\n"],
  ["--check-ignore-pragma", "// @noformat\nx=1;", "// @noformat\nx=1;"],
  ["--check-ignore-pragma", "x=1;", "x = 1;\n"],
])("%s on %j", (flag, text, expected) => expect(prettier(text, flag).stdout).toBe(expected));
