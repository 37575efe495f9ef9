import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { afterAll, expect, test } from "vitest";
import { fileImporter, readInput, readSourceFile } from "../../../compiler/tools/files.js";

const folder = realpathSync(mkdtempSync(join(tmpdir(), "pgac é ")));
const library = join(folder, "lib.alg");
mkdirSync(join(folder, "sub"));
writeFileSync(library, Buffer.from("\ufeffconst N = 1;", "utf16le"));
symlinkSync(library, join(folder, "sub", "link.alg"));
afterAll(() => rmSync(folder, { recursive: true }));

test("a file is read and decoded under the path given", () => {
  expect(readSourceFile(library)).toEqual({ path: library, text: "const N = 1;" });
});

test.each([
  ["gone.alg", "there is no such file"],
  ["lib.alg/x", "there is no such file"],
  ["sub", "it is a folder, not a file"],
])("%s cannot be read", (name, reason) => {
  expect(() => readSourceFile(join(folder, name))).toThrow(
    `error: cannot read ${join(folder, name)}: ${reason}`,
  );
});

test.each(["../lib.alg", "../lib", "./link.alg", "link.alg", "../sub/../lib.alg"])(
  "%s leads to one path",
  (specifier) => {
    const from = join(folder, "sub", "main.alg");
    expect(fileImporter(specifier, { path: from, text: "" }).path).toBe(library);
    expect(fileImporter(specifier, { path: relative(".", from), text: "" }).path).toBe(
      relative(".", library),
    );
  },
);

test.each(["./gone.alg", "./sub", "", "a\0b", "std/arith"])("%j is not found", (specifier) => {
  expect(fileImporter(specifier, { path: join(folder, "main.alg"), text: "" })).toBeUndefined();
});

test("the bytes of a file stay as they are when another is read", () => {
  const [first, second] = ["first", "other"].map((text) => {
    writeFileSync(join(folder, text), text);
    return readInput(join(folder, text)).bytes;
  });
  expect([String(first), String(second)]).toEqual(["first", "other"]);
});
