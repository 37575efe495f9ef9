import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it, onTestFinished } from "vitest";
import { RELATIONS } from "../../../../compiler/verdict/result.js";
import { folderWith, pgac } from "../../../support/command.js";
import { CHROMIUM, launch, watchedPage } from "../playground/browser.js";
import { EDITED } from "./edited.js";

const PORTS = "input a, b;\noutput z;\n";
const AND = `${PORTS}var t = a && b;\nz = t;\n`;
const OR = AND.replace("&&", "||");

/** The first two files are the programs. */
function report(files, flags = [], { command = "check", ...options } = {}) {
  const cwd = folderWith(files);
  const ran = pgac([command, ...Object.keys(files).slice(0, 2), "--report", "out.html", ...flags], {
    cwd,
    ...options,
  });
  const path = join(cwd, "out.html");
  const html = readFileSync(path, "utf8");
  for (const [, anchor] of html.matchAll(/href="#([^"]*)"/g)) expect(html).toContain(`id="${anchor}"`);
  return { ...ran, path, html, text: textOf(html.slice(html.indexOf("<body>"))) };
}

function textOf(html) {
  return html.replace(/<[^>]*>/g, "").replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
}

const matches = (html, pattern) => Array.from(html.matchAll(pattern), ([, inner]) => textOf(inner));
const offending = (html) => matches(html, /<mark class="offending[^"]*">(.*?)<\/mark>/g);

it.each(RELATIONS)("says what the command says, for both verdicts of %s", (relation) => {
  for (const [second, expected] of [
    [AND, 0],
    [OR, 1],
  ]) {
    const { status, stdout, html, text } = report({ "a.alg": AND, "b.alg": second }, [
      "--relation",
      relation,
    ]);
    expect(status).toBe(expected);
    const [headline, reason] = stdout.split("\n");
    expect(matches(html, /<h1[^>]*>(.*)<\/h1>/g)).toEqual([headline]);
    // The page has room for every pair of the mapping, where the text sums some up.
    expect(text).toContain(
      reason
        .replace(/^needed:|`/g, "")
        .replace("unchanged: t", "t ↔ t")
        .trim(),
    );
    for (const line of (AND + second).split("\n")) expect(text).toContain(line);
  }
});

it("shows a counterexample, and the consts that were overridden", () => {
  const [a, b] = ["a", "0"].map((value) => `const N = 1;\ninput a[N];\noutput z[N];\nz = ${value} & 2;\n`);
  const { html, text } = report({ "a:1.alg": a, "b.alg": b }, ["-r", "function", "-D", "N=2"]);
  expect(matches(html, /<tr>(<th scope="row">.*?)<\/tr>/g)).toEqual(["inputa=2", "a:1.algz=2", "b.algz=0"]);
  expect(text).toContain("with N = 2");
});

describe("of `diff`", () => {
  const diff = (files, ...flags) => report(files, flags, { command: "diff" });
  const editedRows = (html) =>
    Array.from(
      html.matchAll(/<tr id="(.*?)" class="edited keeps-(\w+)"><td class="margin">(.*?)<\/td>/g),
      ([, id, keeps, badges]) => `${id} ${keeps} ${textOf(badges)}`,
    );

  it("marks every edit by what it keeps, and says what the command says", () => {
    const { status, stdout, html, text } = diff({ "a.alg": EDITED[0], "b.alg": EDITED[1] });
    expect([status, ...matches(html, /<h1[^>]*>(.*)<\/h1>/g)]).toEqual([1, stdout.split("\n")[0]]);
    expect(editedRows(html).map((row) => row.replace(/-[67] /, "-moved "))).toEqual(
      ["a0", "b0"].flatMap((id) => [`${id}-3 nothing 1 ≠`, `${id}-4 function 2 ƒ`, `${id}-moved sa 3 =`]),
    );
    expect(text).toMatch(/without itx=0.*with itx=1/);
  });

  it("shows an edit in the imported file where it was made", () => {
    const main = 'import "./k";\noutput z[2];\nz = K;\n';
    const { html, text } = diff({
      "old/a.alg": main,
      "new/a.alg": main,
      "old/k.alg": "const K = 1;",
      "new/k.alg": "const K = 2;",
    });
    expect(editedRows(html)).toEqual(["a1-1 nothing 1 ≠", "b1-1 nothing 1 ≠"]);
    expect(text).toContain("old/k.alg:1 → new/k.alg:1");
  });

  it("explains a whole program as `check` does, and has a page when time runs out", () => {
    const files = { "a.pga": "out:1.set:1; !", "b.pga": "out:1.set:0; !" };
    expect(offending(diff(files).html)).toEqual(["out:1.set:1", "out:1.set:0"]);
    expect(diff({ "a.alg": AND, "b.alg": OR }, "--timeout", "0").text).toContain("was not settled");
  });
});

it("leaves out the characters that a document may not hold", () => {
  const { html, text } = report({ "a.alg": `${AND}// \uffff\ufdd0\x01 é`, "b.alg": OR });
  expect(html).not.toMatch(/\p{Noncharacter_Code_Point}/u);
  expect(text).toContain("// \ufffd\ufffd\ufffd é");
});

it("says first which ports go together", () => {
  const { text } = report({ "a.alg": AND, "b.alg": AND.replace("a, b", "b, a") });
  expect(text).toContain("ports pair by position");
});

it("shows both programs when time ran out before they were read", () => {
  const { status, text } = report({ "a.alg": "for i in 0..1000000 { var t = i % 2; }", "b.alg": OR }, [
    "--timeout",
    "0",
  ]);
  expect(status).toBe(3);
  expect(text).toMatch(/undecided\s+time ran out[^]*var t = i % 2;[^]*a \|\| b/);
});

it("adds an imported file in which a place lies, and no other", () => {
  const { html } = report({
    "a.alg": `import "./lib.alg";\r\nimport "./idle.alg";\r\n${PORTS}copy(a, z);\r\n`,
    "b.alg": `${PORTS}z = b;\n`,
    "lib.alg": "proc copy(from: bit, to: bit) {\r\n\tto = from;\r\n}\r\n",
    "idle.alg": "const K = 1;",
  });
  expect(matches(html, /<h2>(.*?)<\/h2>/g)).toEqual(["a.alg", "lib.alg", "b.alg"]);
  expect(offending(html)).toEqual(["from", "b"]);
});

it("shows windows of a file with many lines, and of a long line", () => {
  const filler = Array(5000).fill("out:1.set:0");
  const around = (read, separator) => [...filler, read, "out:1.set:1", ...filler, "!"].join(separator);
  const { html, text } = report({ "a.pga": around("+in:1.get", ";\n"), "b.pga": around("+in:2.get", ";") }, [
    "-r",
    "b",
  ]);
  expect(offending(html)).toEqual(["+in:1.get", "+in:2.get"]);
  expect(matches(html, /<td colspan="2">(.*?)<\/td>/g)).toEqual([
    "4,980 lines left out",
    "4,994 lines left out",
  ]);
  expect(text).toContain("… 59,880 more …");
  expect(html.length).toBeLessThan(30_000);
});

it("takes a program from standard input, and writes the page alone to standard output", () => {
  const cwd = folderWith({ "b.alg": OR });
  const { status, stdout } = pgac(["check", "-", "b.alg", "--report", "-"], { cwd, input: AND });
  expect(status).toBe(1);
  expect(stdout).toMatch(/^<!doctype html>[^]*<\/html>\n$/);
  expect(matches(stdout, /<h2>(.*?)<\/h2>/g)).toEqual(["<stdin>", "b.alg"]);
  expect(pgac(["check", "b.alg", "b.alg", "--report", "-", "--json"], { cwd }).status).toBe(2);
});

it("writes nothing over an input, or for a program with an error", () => {
  const files = { "a.alg": `import "./lib.alg";\n${AND}`, "b.alg": OR, "bad.alg": "z = ;", "lib.alg": "" };
  const cwd = folderWith(files);
  for (const args of [
    "b.alg --report lib.alg",
    "b.alg --report b.alg --timeout 0",
    "bad.alg --report out.html",
  ])
    expect([args, pgac(["check", "a.alg", ...args.split(" ")], { cwd }).status]).toEqual([args, 2]);
  expect(
    Object.fromEntries(readdirSync(cwd).map((name) => [name, readFileSync(join(cwd, name), "utf8")])),
  ).toEqual(files);
});

describe.skipIf(!CHROMIUM)("in a browser without scripts", () => {
  it("stands alone, side by side, with users' text as text", async () => {
    const [name, comment] = [`<u>"a" & 'b'.alg`, "// </code></style> <u>x</u> &amp; <!--"];
    const { path } = report({ [name]: `${comment}\n${AND}`, "b.alg": AND.replace(/\bt\b/g, "both") });
    const browser = await launch();
    onTestFinished(() => browser.close());
    const { page, requests, errors } = await watchedPage(browser, { javaScriptEnabled: false });
    await page.goto(pathToFileURL(path).href);
    expect([requests.length, errors]).toEqual([1, []]);
    expect(await page.title()).toBe(`${name} and b.alg: same algorithm (≅sa)`);
    expect(await page.locator("h2").allTextContents()).toEqual([name, "b.alg"]);
    expect(await page.locator(".comment").allTextContents()).toEqual([comment]);
    expect(await page.locator("u, script").count()).toBe(0);

    const [left, right] = await Promise.all(
      [0, 1].map((side) => page.locator(".file").nth(side).boundingBox()),
    );
    expect([right.y, right.x > left.x + left.width]).toEqual([left.y, true]);

    const background = () =>
      page.locator("mark", { hasText: "both" }).evaluate((mark) => getComputedStyle(mark).backgroundColor);
    const before = await background();
    await page.locator("mark").first().hover();
    expect(await background()).not.toBe(before);
  });
});
