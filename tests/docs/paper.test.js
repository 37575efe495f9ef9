// The errata of docs/paper.md, and the commands and functions that its table names.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as library from "../../compiler/index.js";
import * as algebra from "../../runtime/algebra.js";
import { folderWith, pgac, ROOT } from "../support/command.js";

const page = readFileSync(join(ROOT, "docs/paper.md"), "utf8");
const transcripts = [...page.matchAll(/^```console\n([^]*?)^```$/gm)].map(([, text]) => text);
const [table] = /(^\|.*\n)+/m.exec(page);
const rows = table
  .trim()
  .split("\n")
  .slice(2)
  .map((line) => line.split(/(?<!\\)\|/).slice(1, -1));

test.each(transcripts)("erratum %#: the commands print what the page shows", (transcript) => {
  const cwd = folderWith();
  let printed = "";
  for (const line of transcript.match(/^\$ .*/gm)) {
    printed += `${line}\n`;
    const [, text, name] = /^\$ echo '(.*)' > (\S+)$/.exec(line) ?? [];
    if (name !== undefined) writeFileSync(join(cwd, name), text);
    else {
      const [, command] = /^\$ pgac (.*) \| head -1$/.exec(line);
      printed += `${pgac(command.split(" "), { cwd }).stdout.split("\n")[0]}\n`;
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
