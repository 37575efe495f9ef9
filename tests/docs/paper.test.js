// The transcripts of docs/paper.md, notations.md and examples.md, and the names in the first one's table.

import { symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as library from "../../compiler/index.js";
import * as algebra from "../../runtime/algebra.js";
import { folderWith, pgac, ROOT } from "../support/command.js";
import { codeBlocks, pageText } from "../support/pages.js";

const page = pageText("docs/paper.md");
const transcripts = ["paper", "notations", "examples"].flatMap((name) =>
  codeBlocks(pageText(`docs/${name}.md`), "console").map((text) => [name, text]),
);
const [table] = /(^\|.*\n)+/m.exec(page);
const rows = table
  .trim()
  .split("\n")
  .slice(2)
  .map((line) => line.split(/(?<!\\)\|/).slice(1, -1));

test.each(transcripts)("%s, transcript %#: the commands print what the page shows", (_, transcript) => {
  const cwd = folderWith();
  symlinkSync(join(ROOT, "examples"), join(cwd, "examples"));
  let printed = "";
  for (const line of transcript.match(/^\$ .*/gm)) {
    printed += `${line}\n`;
    const [, text, name] = /^\$ echo '(.*)' > (\S+)$/.exec(line) ?? [];
    if (name !== undefined) writeFileSync(join(cwd, name), text);
    else {
      const [, command, isCut] = /^\$ pgac (.*?)( \| head -1)?$/.exec(line);
      const { stdout } = pgac(command.split(" "), { cwd });
      printed += isCut ? `${stdout.split("\n")[0]}\n` : stdout;
    }
  }
  expect(printed).toBe(transcript);
});

test("the proof of Theorem 2 fails for a sequence that overwrites its 1", async () => {
  const [x, changed] = [1, 0].map((bit) => library.load(`out:1.set:${bit}; out:1.set:0; !`));
  expect((await library.check(x, changed, { relation: "function" })).verdict).toBe("equivalent");
  expect((await library.check(x, changed, { relation: "sc" })).verdict).toBe("different");
});

test("the table names only commands and functions that exist", () => {
  const help = pgac(["--help"]).stdout;
  expect.hasAssertions();
  for (const [, commands, functions] of rows) {
    for (const [, name] of commands.matchAll(/`([a-z]+)[^`]*`/g)) expect(help).toContain(`\n  ${name} `);
    for (const [, name, mark] of functions.matchAll(/`(\w+)`(°?)/g))
      expect(Object.keys(mark ? algebra : library)).toContain(name);
  }
});
