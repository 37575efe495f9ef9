// Files as people save them, and nothing lost when writing goes wrong.

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  chmodSync,
  closeSync,
  existsSync,
  linkSync,
  openSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
} from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { COMMAND, folderWith, pgac } from "../../../support/command.js";

const SOURCE = "// Kopiert, größer nicht\ninput a;\noutput z;\nz = a;\n";
const SEQUENCE = "// Kopiert, größer nicht\n+in:1.get; #3;\nout:1.set:0; !;\nout:1.set:1; !\n";
const LARGE = "input a[30000]; output z[30000]; z = a;";

const SAVED_AS = {
  bom: (text) => `\ufeff${text}`,
  "utf-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "utf-16 big-endian": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "code page": (text) => Buffer.from(text, "latin1"),
  crlf: (text) => text.replaceAll("\n", "\r\n"),
  cr: (text) => text.replaceAll("\n", "\r"),
  tabs: (text) => text.replaceAll(" ", "\t"),
  "no-break spaces": (text) => text.replaceAll(" ", "\u00a0"),
  "no final newline": (text) => text.trimEnd(),
};

test("every way of saving gives the same program, under paths with spaces and accents", () => {
  const entries = Object.entries(SAVED_AS).flatMap(([name, save]) => [
    [`mes données/${name}.alg`, save(SOURCE)],
    [`mes données/${name}.PGA`, save(SEQUENCE)],
  ]);
  const { status, stdout } = pgac(["classify", "mes données", "-r", "b", "--json"], {
    cwd: folderWith(Object.fromEntries(entries)),
  });
  expect(status).toBe(0);
  expect(JSON.parse(stdout).classes).toEqual([
    entries.map(([path]) => path).sort((x, y) => (x < y ? -1 : 1)),
  ]);
});

test.each([SOURCE, SEQUENCE])("standard input may be UTF-16 too", (text) => {
  expect(
    JSON.parse(pgac(["run", "-", "--bits", "1", "--json"], { input: SAVED_AS["utf-16"](text) }).stdout).bits,
  ).toBe("1");
});

describe("`fmt` keeps the encoding of", () => {
  const utf32 = (text) =>
    Buffer.from(Uint32Array.from(`\ufeff${text}`, (letter) => letter.codePointAt(0)).buffer);
  const comment = (bytes) => (text) => Buffer.from(text.replaceAll("größer 𝑥", bytes), "latin1");
  const saves = Object.entries({
    bom: SAVED_AS.bom,
    crlf: SAVED_AS.crlf,
    "utf-16": SAVED_AS["utf-16"],
    "utf-16 big-endian": SAVED_AS["utf-16 big-endian"],
    "utf-16 without a mark": (text) => Buffer.from(text, "utf16le"),
    "utf-32": utf32,
    "utf-32 big-endian": (text) => utf32(text).swap32(),
    "windows-1251": comment("\xef\xf0\xe8\xe2\xe5\xf2 \x85"),
    "shift-jis that ends in the byte of a no-break space": comment("\x95\x5c\x82\xa0"),
    "utf-8 mixed with a code page": comment("\xc3\xa9 / \xe9"),
  });
  const [loose, tidy] = ["var   t;", "var t;"].map((code) => `/* größer 𝑥 */\n${code} // größer 𝑥\n`);

  test("a file", () => {
    const cwd = folderWith(Object.fromEntries(saves.map(([name, save]) => [`${name}.alg`, save(loose)])));
    expect(pgac(["fmt", "."], { cwd }).status).toBe(0);
    for (const [name, save] of saves)
      expect(readFileSync(join(cwd, `${name}.alg`)), name).toEqual(Buffer.from(save(tidy)));
    expect(pgac(["fmt", "--check", "."], { cwd }).status).toBe(0);
  });

  test("standard input", () => {
    const save = comment("\xef\xf0");
    const { stdout } = spawnSync(process.execPath, [COMMAND, "fmt", "-"], { input: save(loose) });
    expect(stdout).toEqual(save(tidy));
  });
});

describe("an output file", () => {
  test.each(["main.alg", "./sub/../main.alg", "sub/module.alg", "symbolic.pga", "hard.pga"])(
    "is never the input %s",
    (output) => {
      const files = { "main.alg": `import "./sub/module.alg";\n${SOURCE}`, "sub/module.alg": "const K = 1;" };
      const cwd = folderWith(files);
      symlinkSync("main.alg", join(cwd, "symbolic.pga"));
      linkSync(join(cwd, "main.alg"), join(cwd, "hard.pga"));
      expect(pgac(["compile", "main.alg", "-o", output], { cwd })).toMatchObject({
        status: 2,
        stderr: expect.stringContaining("it is an input"),
      });
      for (const [name, text] of Object.entries(files))
        expect(readFileSync(join(cwd, name), "utf8")).toBe(text);
    },
  );

  test.each([
    ["the source is bad", "z = ;", ""],
    ["the disk takes only part of it", LARGE, "ulimit -f 8;"],
  ])("stays as it was when %s", (_, text, prelude) => {
    const cwd = folderWith({ "a.alg": text, "a.pga": "old" });
    const script = `${prelude} trap '' XFSZ; exec "$0" "$1" compile --flat a.alg -o a.pga`;
    const { status, stderr } = spawnSync("sh", ["-c", script, process.execPath, COMMAND], {
      cwd,
      encoding: "utf8",
    });
    expect([status, readFileSync(join(cwd, "a.pga"), "utf8"), readdirSync(cwd)]).toEqual([
      2,
      "old",
      ["a.alg", "a.pga"],
    ]);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  test("is written through a link, and keeps its mode", () => {
    const cwd = folderWith({ "a.alg": SOURCE, "real.pga": "old" });
    symlinkSync("real.pga", join(cwd, "link.pga"));
    chmodSync(join(cwd, "real.pga"), 0o640);
    pgac(["compile", "a.alg", "-o", "link.pga"], { cwd });
    expect(readFileSync(join(cwd, "real.pga"), "utf8")).toMatch(/^\/\/! pgac format 1/);
    expect(statSync(join(cwd, "real.pga")).mode & 0o777).toBe(0o640);
  });
});

test.skipIf(!existsSync("/dev/full"))("a full disk gets one plain line", () => {
  const full = openSync("/dev/full", "w");
  const result = pgac(["compile", "-"], { input: SOURCE, stdio: ["pipe", full, "pipe"] });
  closeSync(full);
  expect(result).toMatchObject({
    status: 2,
    stderr: "error: cannot write to standard output: the disk is full\n",
  });
});

test("a reader that leaves early is no fault", async () => {
  const child = spawn(process.execPath, [COMMAND, "compile", "--flat", "a.alg"], {
    cwd: folderWith({ "a.alg": LARGE }),
  });
  let stderr = "";
  child.stderr.on("data", (data) => (stderr += data));
  child.stdout.once("data", () => child.stdout.destroy());
  const [status] = await once(child, "close");
  expect([status, stderr]).toEqual([0, ""]);
});

test("with --control, classify leaves out a file that passes a limit, and groups the rest", () => {
  const loop = "aux:1.set:0; +in:1.get; \\#1; !";
  const cwd = folderWith({ "a.pga": loop, "b.pga": loop, "long.pga": `${"in:1.get; ".repeat(200)}${loop}` });
  const { stdout } = pgac(["classify", ".", "--control", "aux:1", "--max-states", "100"], { cwd });
  expect(stdout).toMatch(/^2 programs, 1 algorithm, and 1 file left out/);
});
