// The README, docs/command.md and docs/library.md, against the product.

import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import * as library from "../../compiler/index.js";
import { LIMITS } from "../../lang/limits/limits.js";
import * as algebra from "../../runtime/algebra.js";
import { pgac, ROOT } from "../support/command.js";
import { asAssertions, codeBlocks, pageText } from "../support/pages.js";

const AsyncFunction = (async () => {}).constructor;
const pages = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

test("the README's commands print what the README shows", () => {
  const readme = pageText("README.md");
  const commands = codeBlocks(readme, "sh").filter((command) => command.includes("dist/pgac.js"));
  const results = commands.map((command) => spawnSync(command, { shell: true, cwd: ROOT, encoding: "utf8" }));
  expect(results.map(({ stdout, stderr }) => stdout + stderr)).toEqual(codeBlocks(readme, "text"));
  expect(results.map(({ status }) => status)).toEqual([1, 0]);
});

test("the README lists every page", () => {
  expect(pages.slice(1).filter((page) => !pageText("README.md").includes(`(${page})`))).toEqual([]);
});

test.each(pages)("the links of %s lead somewhere", (page) => {
  const anchorsOf = (path) =>
    [...pageText(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\d -]/gu, "")
        .replaceAll(" ", "-"),
    );
  const prose = pageText(page).replace(/```.*?```|`[^`]*`/gs, "");
  const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(([, file, anchor]) => {
    const path = file === "" ? page : join(dirname(page), file);
    return !existsSync(join(ROOT, path)) || (anchor !== undefined && !anchorsOf(path).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test.each(codeBlocks(pageText("docs/library.md"), "js"))("example %# of the library", async (code) => {
  expect.assertions(code.split("// →").length - 1);
  await new AsyncFunction("modules", "expect", asAssertions(code))(
    { pgac: library, "pgac/algebra": algebra },
    expect,
  );
});

test("the library's page names every export", () => {
  const text = pageText("docs/library.md");
  expect(Object.keys(library).filter((name) => !new RegExp(`\`${name}[\`(]`).test(text))).toEqual([]);
});

test("the command's page has every command, and every limit with its default", () => {
  const text = pageText("docs/command.md");
  const commands = [...pgac(["--help"]).stdout.matchAll(/^ {2}(?!pgac|help)([a-z]+) \[/gm)].map(
    ([, name]) => name,
  );
  expect(commands).toContain("decompile");
  expect(commands.filter((name) => !text.includes(`\`${name}`))).toEqual([]);
  for (const { flag, default: limit } of Object.values(LIMITS))
    expect(text).toMatch(new RegExp(`\`${flag}\` +\\| ${limit.toLocaleString("en-US")} `));
});
