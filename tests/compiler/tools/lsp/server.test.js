import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { STANDARD_LIBRARY } from "../../../../compiler/generated/stdlib.js";
import { Editor } from "./client.js";

const [ERROR, WARNING, INFORMATION] = [1, 2, 3];

const ARITH = new URL("../../../../stdlib/arith.alg", import.meta.url);
const ADD_LINE = readFileSync(ARITH, "utf8")
  .split("\n")
  .findIndex((line) => line.startsWith("proc add("));

const editor = new Editor();
let capabilities;

beforeAll(async () => {
  editor.save(
    "lib.alg",
    "/** The width\n * of a word. */\nconst WIDTH = 8;\n// Sets `x`,\n// so 2 * x <= 2.\nproc helper(x: bit) {}\n",
  );
  editor.save("broken.alg", "proc f() { nothing = 1; }");
  capabilities = await editor.start();
});
afterEach(() => editor.closeAll());
afterAll(async () => expect(await editor.stop()).toBe(0));

function range(line, from, to) {
  return { start: { line, character: from }, end: { line, character: to } };
}

async function diagnose(text, name = "main.alg") {
  await editor.type(name, text);
  return editor.diagnostics(name);
}

test("the server announces its features", () => {
  expect(capabilities).toMatchObject({
    hoverProvider: true,
    definitionProvider: true,
    completionProvider: {},
    documentFormattingProvider: true,
  });
});

describe("diagnostics", () => {
  test("come with their place and hint, and go when the text is mended", async () => {
    expect(await diagnose("var carry = 0;\r\n/* 𝑥 */ cary = 1;")).toMatchObject([
      {
        severity: ERROR,
        range: range(1, 9, 13),
        message: "unknown name `cary`\nhint: did you mean `carry`?",
      },
    ]);
    expect(await diagnose("var carry = 0;")).toEqual([]);
  });

  test("include the compiler's errors and warnings", async () => {
    expect(await diagnose("output z[2];\nfor i in 0..3 { z[i] = 1; }")).toMatchObject([
      { severity: ERROR, range: { start: { line: 1 } } },
    ]);
    expect(await diagnose("output z; var t;\nz = t;")).toMatchObject([
      { severity: WARNING, range: { start: { line: 1 } } },
    ]);
  });

  test("show a fault in the library at the call that led there", async () => {
    const [diagnostic] = await diagnose('import "std/bits";\nvar x[2], y[2];\nrotate_left(x, 1, y[0..1]);');
    expect(diagnostic.range.start.line).toBe(2);
    expect(diagnostic.relatedInformation[0].location.uri).toBe(new URL("bits.alg", ARITH).href);
  });

  test("show a fault in an imported file at its import", async () => {
    expect(await diagnose('import "./lib.alg";\nimport "./broken.alg";')).toMatchObject([
      { range: range(1, 7, 21), message: expect.stringContaining("broken.alg:1:12: unknown name") },
    ]);
  });

  test("follow an unsaved buffer, and the disk again once it is closed", async () => {
    expect(await diagnose('import "./lib.alg"; assert WIDTH == 8;')).toEqual([]);
    await editor.type("lib.alg", "const WIDTH = 9;");
    expect(await editor.diagnostics("main.alg")).toHaveLength(1);
    await editor.close("lib.alg");
    expect(await editor.diagnostics("main.alg")).toEqual([]);
  });

  test("work for buffers that were never saved", async () => {
    await editor.type("new.alg", "const N = 1;");
    expect(await diagnose('import "./new.alg"; assert N;')).toEqual([]);
    expect(await diagnose('import "std/arith"; x = 1;', "untitled:1")).toMatchObject([
      { range: range(0, 20, 21) },
    ]);
  });

  test("start an import from the real place of a linked file", async () => {
    editor.save("real/deep/keep", "");
    editor.save("real/lib.alg", "const WIDTH = 3;");
    symlinkSync("real/deep", join(editor.folder, "link"));
    expect(await diagnose('import "../lib"; assert WIDTH == 3;', "link/unsaved.alg")).toEqual([]);
  });

  test("read a sequence in the notation of its extension, and leave its text alone", async () => {
    expect(await diagnose("a;\n##1", "main.pgld")).toEqual([]);
    expect(await diagnose("a;\n##1", "main.pga")).toMatchObject([{ range: { start: { line: 1 } } }]);
    expect(await editor.ask("formatting", "‸a;b;", "main.pga")).toBeNull();
  });

  test("never pass a program that is too long to check", async () => {
    const [{ severity, message }] = await diagnose(
      "output z; for i in 0..1000000000000 { if i % 999983 == 7 { z = 1; } }",
    );
    expect(message).toMatch(severity === INFORMATION ? /not fully checked/ : /limit/);
  });
});

describe("hover", () => {
  test.each([
    ['import "./lib.alg"; hel‸per();', "proc helper(x: bit)", "Sets `x`,\nso 2 \\* x \\<= 2."],
    ['import "./lib.alg"; assert ‸WIDTH;', "const WIDTH = 8", "The width\nof a word."],
    ["var t; // not this\ninput a‸[2 * 4]; // The addend.", "input a[2 * 4]", "The addend."],
    ["// Of f.\nproc f(i: nat) { assert i‸; }", "i: nat", ""],
    ["const N = 5; var A[N][N][64]; ‸A[0][1] ^= 1;", "var A[N][N][64]", ""],
    ["input a[8]; var t = a + 1; while a < ‸t limit 3 {}", "var t = a + 1", ""],
    ["const N = 5; input a; while a limit ‸N {}", "const N = 5", ""],
    [
      "const K = 0xffff_ffff_ffff_ffff; input c; var t[64] = c ? 0 : ‸K;",
      "const K = 0xffff_ffff_ffff_ffff",
      "",
    ],
    ["proc f(x: bits[][8]): bits[len(‸x)] { return x[0]; }", "x: bits[][8]", ""],
    ["proc ‸f(x: bits[8], t: table): bits[8] { return t[x]; }", "proc f(x: bits[8], t: table): bits[8]", ""],
    ["const t = 1; { var t[3]; ‸t = 0; } syntax error", "var t[3]", ""],
  ])("%j", async (text, code, documentation) => {
    expect((await editor.ask("hover", text)).contents.value).toBe(
      `\`\`\`alg\n${code}\n\`\`\`\n\n${documentation}`.trimEnd(),
    );
  });

  test("says nothing where there is no name", async () => {
    expect(await editor.ask("hover", "var t; // t‸")).toBeNull();
    expect(await editor.ask("hover", `t‸ = ${"(".repeat(1000)}`)).toBeNull();
  });
});

test.each([
  ["var t;\n{ var t;\n‸t = 1; }", "main.alg", range(1, 6, 7)],
  ["goto do‸ne;\ndone:", "main.alg", range(1, 0, 4)],
  ['import "./lib.alg"; var t; hel‸per(t);', "lib.alg", range(5, 5, 11)],
  ['import "./l‸ib.alg";', "lib.alg", range(0, 0, 0)],
  ['import "std/arith"; ‸add(', undefined, undefined],
  ['import "std/arith"; proc f(x: bits) { ‸add(x, x, x); }', ARITH, range(ADD_LINE, 5, 8)],
])("the definition for %j", async (text, file, place) => {
  expect(await editor.ask("definition", text)).toEqual(
    file ? { uri: file.href ?? editor.uriOf(file), range: place } : null,
  );
});

describe("completion", () => {
  const KEYWORD = 14;
  const offered = async (text) =>
    (await editor.ask("completion", text))
      .filter(({ kind }) => kind !== KEYWORD)
      .map(({ label }) => label)
      .sort();

  test.each([
    ['import "./lib"; input a; var t; z = ‸\nvar later;', ["WIDTH", "a", "helper", "t"]],
    [
      "const N = 1; input a; proc f(x: bit) { { var gone; } for i in 0..N { var t; t = x‸",
      ["N", "f", "i", "t", "x"],
    ],
    ["input a; proc f(x: bit) {}‸", ["a", "f"]],
    ["input a; if a && ‸ { var t; }", ["a"]],
    ["input a; proc f(x: bit): bit { return x ? f(x) : ‸", ["f", "x"]],
    ["input a; while a limit 3 { var t; t ^= ‸", ["a", "t"]],
    ["proc f(x: bits[][8], t: table): bits[len(‸x)] { return x; }", ["f", "t", "x"]],
    ["early: { goto ‸; near: } far:", ["far", "near"]],
    ["proc f() { goto n‸; near: } far:", ["near"]],
    ['import "‸', ["./broken.alg", "./lib.alg", ...STANDARD_LIBRARY.keys()]],
    ["var t; // t‸", []],
    ["var t; /* t‸ */", []],
  ])("%j", async (text, names) => expect(await offered(text)).toEqual(names));

  test("gives signatures, keywords and types", async () => {
    const items = await editor.ask("completion", 'import "./lib.alg"; he‸');
    expect(items).toContainEqual(expect.objectContaining({ label: "helper", detail: "proc helper(x: bit)" }));
    expect(items).toContainEqual({ label: "halt", kind: KEYWORD });
    expect((await editor.ask("completion", "proc f(x: b‸")).map(({ label }) => label)).toEqual([
      "bit",
      "bits",
      "nat",
      "table",
    ]);
  });
});

test("formatting replaces the text, unless it is tidy or does not parse", async () => {
  expect(await editor.ask("formatting", "‸var t=1;")).toEqual([
    { range: range(0, 0, 8), newText: "var t = 1;\n" },
  ]);
  expect(await editor.ask("formatting", "‸var t = 1;\n")).toEqual([]);
  expect(await editor.ask("formatting", "‸var t=;")).toEqual([]);
});
