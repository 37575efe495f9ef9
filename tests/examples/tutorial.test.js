// Follows docs/tutorial.md: saves its programs, runs its commands, and compares the page with what they print.
// After a change to the command's wording, `vitest -u` writes the new output into the page.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { formatSource } from "../../lang/format/format.js";
import { folderWith, pgac, ROOT } from "../support/command.js";

const path = join(ROOT, "docs/tutorial.md");
const page = readFileSync(path, "utf8");
const programs = [...page.matchAll(/```alg\n(\/\/ (\S+)\n[^]*?)```/g)].map(([, text, name]) => [name, text]);

test("the commands print what the page shows", async () => {
  const cwd = folderWith(Object.fromEntries(programs));
  const failed = [];
  function transcript(command) {
    const { status, stdout, stderr } = pgac(command.split(" ").slice(2), { cwd });
    expect(stderr, command).toBe("");
    if (status !== 0) failed.push([command, status]);
    return `${command}\n${stdout}`;
  }
  const followed = page.replaceAll(/(?<=```console\n)[^]*?(?=^```$)/gm, (block) =>
    block
      .match(/^\$ pgac .*/gm)
      .map(transcript)
      .join(""),
  );
  expect(failed).toEqual([
    ["$ pgac check first.alg early.alg", 1],
    ["$ pgac check first.alg wrong.alg", 1],
    ["$ pgac diff first.alg tidy.alg", 1],
  ]);
  await expect(followed).toMatchFileSnapshot(path);
});

test("the input that is run again is the one that the check gave", () => {
  expect(page).toContain(`$ pgac run wrong.alg ${/input: +(.*)/.exec(page)[1]}\n`);
});

test("the programs are named and formatted", async () => {
  expect(programs).toHaveLength(page.split("```alg").length - 1);
  for (const [name, text] of programs) expect(await formatSource({ path: name, text })).toBe(text);
});
