// The page in real Chromium. The tests share one page where they can, since each load starts two workers.

import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { basename, extname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, afterEach, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { RELATIONS } from "../../../../compiler/verdict/result.js";
import { folderWith, pgac, ROOT } from "../../../support/command.js";
import { EDITED } from "../report/edited.js";
import { CHROMIUM, launch, watchedPage } from "./browser.js";
import { startPlayground } from "./serving.js";

const example = (name) => readFileSync(join(ROOT, "examples", `${name}.alg`), "utf8");
const ADDERS = [example("adder/loop"), example("adder/recursive")];
const COPY = "input a;\noutput z;\nz = a;\n";
const SAME = "same algorithm (≅sa)";

/** The format is written out here, so that links which people have kept go on working. */
function fragment(a, b, { relation = "sa", name = "one", language, control } = {}) {
  const work = { a: { name, text: a, language }, b: { name: "two", text: b }, relation, control };
  return `#v1=${gzipSync(JSON.stringify(work)).toString("base64url")}`;
}

describe.skipIf(!CHROMIUM)("the playground", () => {
  let server, browser, page, requests, errors;

  const editor = (side, selector = ".cm-content") => page.locator(`#editor-${side} ${selector}`);
  const texts = (selector) => page.locator(selector).allTextContents();
  const linesOf = async (side) => (await editor(side, ".cm-line").allTextContents()).join("\n");
  const lit = async () => [await texts("#editor-a .lit"), await texts("#editor-b .lit")];
  const eventually = (read) => expect.poll(read, { timeout: 120_000 });
  const settled = async (on = page) => {
    await on.waitForFunction(() => !document.querySelector("[aria-busy=true], #verdict.checking"));
    return on.textContent("#headline");
  };
  const start = async (...work) => {
    await page.evaluate(
      (hash) =>
        new Promise((resolve) => {
          new MutationObserver(() => resolve()).observe(document.querySelector(".name-a"), {
            childList: true,
          });
          history.replaceState(null, "", "#");
          location.hash = hash;
        }),
      fragment(...work),
    );
  };
  const open = async (...work) => {
    await start(...work);
    return settled();
  };
  const replace = async (side, text) => {
    await editor(side).press("ControlOrMeta+a");
    await page.keyboard.insertText(text);
    return settled();
  };
  const view = async (name) => {
    await page.getByRole("tab", { name }).click();
    await settled();
    return page.textContent("#content");
  };
  /** Points at the last place in an editor's lines where `name` stands. */
  const pointAt = async (side, name) => {
    const { x, y } = await editor(side).evaluate((content, name) => {
      const walker = document.createTreeWalker(content, NodeFilter.SHOW_TEXT);
      const range = new Range();
      while (walker.nextNode()) {
        const index = walker.currentNode.data.lastIndexOf(name);
        if (index >= 0) range.setStart(walker.currentNode, index + 1);
      }
      range.collapse(true);
      return range.getBoundingClientRect().toJSON();
    }, name);
    await page.mouse.move(x, y + 5);
    return lit();
  };

  beforeAll(async () => {
    [server, browser] = await Promise.all([startPlayground(), launch()]);
    const permissions = ["clipboard-read", "clipboard-write"];
    ({ page, requests, errors } = await watchedPage(browser, {
      viewport: { width: 1400, height: 1000 },
      permissions,
    }));
    await page.goto(server.url);
  });
  afterAll(() => Promise.all([browser?.close(), server?.stop()]));
  afterEach(() => {
    expect(errors.splice(0)).toEqual([]);
    expect(requests.filter((url) => !url.startsWith(server.url))).toEqual([]);
  });

  it("opens on the adders, coloured, and has not yet loaded Graphviz", async () => {
    expect(await settled()).toBe(SAME);
    expect(await linesOf("a")).toBe(ADDERS[0]);
    expect(await texts(".mapping li")).toEqual(["carry ↔ no_carry, inverted"]);
    const colours = await editor("b", ".cm-line span").evaluateAll((all) =>
      all.map((each) => getComputedStyle(each).color),
    );
    expect(new Set(colours).size).toBe(5);
    expect(requests.map((url) => basename(url))).toEqual(expect.arrayContaining(["worker.js"]));
    expect(requests.map((url) => basename(url))).not.toContain("graphviz.js");
  });

  it("lights up a variable's partner from any occurrence, from the mapping and from the cursor", async () => {
    await open(...ADDERS);
    const carries = [Array(5).fill("carry"), Array(8).fill("no_carry")];
    await eventually(() => pointAt("a", "carry")).toEqual(carries);
    expect(await texts(".pair.lit")).toHaveLength(1);
    expect((await pointAt("b", "y[i]"))[0]).toEqual(["b", "b", "b", "b"]);
    await page.hover("h1");
    expect(await lit()).toEqual([[], []]);
    await page.hover(".pair");
    expect(await lit()).toEqual(carries);
    await page.hover("h1");
    await editor("b").press("ControlOrMeta+End");
    for (const _ of "ry, 0);\n") await page.keyboard.press("ArrowLeft");
    await eventually(lit).toEqual(carries);
  });

  it("tells namesakes apart, and matches a source with a sequence", async () => {
    const source = "output z;\n{ var t = 0; }\n{ var t = 1; t = 1; }\n";
    expect(await open(source, "aux:7.set:1; aux:4.set:0; aux:7.set:1; !")).toBe(SAME);
    expect(await texts(".program h2")).toEqual(["one.alg", "two.pga"]);
    await eventually(() => pointAt("b", "aux:4")).toEqual([["t"], ["aux:4"]]);
    expect(await pointAt("b", "aux:7")).toEqual([
      ["t", "t"],
      ["aux:7", "aux:7"],
    ]);
    expect(await texts(".pair.lit")).toEqual([expect.stringContaining("aux:7")]);
  });

  it("has every example in its menu, marks the offending lines, and follows the relation", async () => {
    const menu = (await texts("#example option")).join(" ").replaceAll("-", " ");
    for (const path of readdirSync(join(ROOT, "examples"), { recursive: true })) {
      const name = basename(path, extname(path)).replaceAll("-", " ");
      if (!["before", "after", "surprises"].includes(name)) expect(menu).toContain(name);
    }
    await page.selectOption("#example", { label: "reads exchanged" });
    expect(await settled()).toBe("different algorithms (not ≅sa)");
    expect(await page.textContent(".reason")).toContain("a changed order on a");
    expect(await texts(".offending-line")).toEqual([
      expect.stringMatching(/^p = a;.*reads a/),
      expect.stringMatching(/^q = a;.*reads a/),
    ]);
    await page.selectOption("#relation", "sc");
    expect(await settled()).toContain("(≅sc)");
    expect(await texts(".offending-line")).toEqual([]);
  });

  it("marks every edit in the margins by what it keeps, and leads to its lines", async () => {
    await open(...EDITED);
    const badges = ["1 ≠", "2 ƒ", "3 ="];
    for (const list of ["#editor-a", "#editor-b", "#edits"])
      expect(await texts(`${list} .badge`)).toEqual(badges);
    expect(await texts("#editor-b .edited.keeps-function")).toEqual(["y = c & d & c;"]);
    expect(await editor("b", ".badge").first().getAttribute("title")).toMatch(/^edit 1 changes the results/);
    await page.locator("#edit-1").getByRole("button", { name: "two.alg:3" }).click();
    await page.keyboard.insertText("x = a & b;");
    await settled();
    expect(await texts("#editor-b .badge")).toEqual(["1 ƒ", "2 ="]);
    await replace("b", "x = ;");
    expect(await texts(".badge")).toEqual([]);
  });

  it("has the SAT solver", async () => {
    const product = (more) =>
      `import "std/arith"; input a[14], b[14]; output z; var p[28]; multiply(a, b, p); z = ${more};`;
    const factors = product(
      Array.from({ length: 28 }, (_, bit) => `p[${bit}] == ${((16381 * 12289) >> bit) & 1}`).join(" && "),
    );
    expect(await open(factors, `${product("0")}`, { relation: "function" })).toBe("different functions");
    expect(requests.map((url) => basename(url))).toContain("cadical.wasm");
  });

  it("takes words: it lights up a shape's partner, and runs on a list", async () => {
    const program = (name) =>
      `input list[2][4];\noutput z[2][4];\nvar ${name}[2][4] = list;\n${name}[0] += ${name}[1] <<< 1;\nz = ${name};\n`;
    expect(await open(program("one"), program("other"))).toBe(SAME);
    await eventually(() => pointAt("a", "one")).toEqual([Array(4).fill("one"), Array(4).fill("other")]);
    await view("Run");
    await page.locator("#fields input").fill("[3, 1]");
    expect(await view("Run")).toMatch(/z = .*\[5, ?1\]/);
    await view("IR");
  });

  it("offers every relation", async () => {
    const values = await page.locator("#relation option").evaluateAll((all) => all.map(({ value }) => value));
    expect(values.sort()).toEqual(RELATIONS.toSorted());
  });

  it("reads a text in the notation that its menu names, and keeps that in the link", async () => {
    const loop = "+in:1.get{*; out:1.set:1; *}; !";
    expect(await open(loop, "(-in:1.get; !; out:1.set:1)*", { relation: "b" })).toContain("no verdict");
    await page.selectOption("#notation-a", "pglecw");
    expect(await settled()).toContain("the same behaviour");
    await page.getByRole("button", { name: "Copy link" }).click();
    await page.getByText("The link is copied").waitFor();
    await page.reload();
    await settled();
    expect(await texts(".program h2")).toEqual(["one.pglecw", "two.pga"]);
    await view("Run");
    await page.getByLabel("input bits").fill("1");
    expect(await view("Run")).toContain("Never ends");
    await view(".pga");
    await page.uncheck("#flat");
    await page.selectOption("#dialect", "pgld");
    expect(await view(".pga")).toBe(
      pgac(["compile", "-", "--language", "pglecw", "--to", "pgld"], { input: loop }).stdout,
    );
    await view("IR");
  });

  it("shows the paper's multipliers, with and without the counter in S", async () => {
    await page.selectOption("#relation", "sa");
    await page.selectOption("#example", { label: "multiply: looping · flat, with the counter in S" });
    expect(await settled()).toBe(SAME);
    await page.getByLabel("Control").fill("");
    expect(await settled()).toBe("different algorithms (not ≅sa)");
    await page.getByLabel("Control").fill("<u>");
    await settled();
    expect(await page.textContent("#explanation")).toContain("<u> cannot be a control register");
  });

  it("takes circuits, and marks their lines", async () => {
    const [aiger, bristol] = ["aag 3 2 0 1 1\n2\n4\n6\n6 2 4\n", "1 3\n2 1 1\n1 1\n\n2 1 0 1 2 AND\n"];
    expect(await open(aiger, bristol)).toBe(SAME);
    expect(await texts(".program h2")).toEqual(["one.aag", "two.bristol"]);
    await replace("b", bristol.replace("AND", "XOR"));
    expect(await texts("#editor-b .offending-line")).toEqual([expect.stringMatching(/^2 1 0 1 2 XOR/)]);
    await replace("b", bristol.replace("AND", "NOPE"));
    expect(await texts("#editor-b .cm-lintRange-error")).toEqual(["NOPE"]);
  });

  it("follows the typing, with errors and warnings in place", async () => {
    await open(COPY, COPY);
    expect(await replace("b", "input a;\noutput z;\nvar t;\nz = t ^ c;")).toBe(
      "no verdict: there is an error",
    );
    expect(await texts("#editor-b .cm-lintRange-error")).toEqual(["c"]);
    await page.getByRole("button", { name: "second.alg:4:9" }).click();
    await page.keyboard.type("a");
    expect(await settled()).toBe("different algorithms (not ≅sa)");
    expect(await texts(".cm-lintRange-error")).toEqual([]);
    expect(await texts("#editor-b .cm-lintRange-warning")).toEqual(["t"]);
  });

  it("says what a browser cannot do", async () => {
    await open(
      `import "std/bits";\nimport "./lib.alg";\n${COPY}`,
      `const K = ${"(".repeat(500)}1${")".repeat(500)};`,
    );
    const explanation = await page.textContent("#explanation");
    expect(explanation).toContain('one.alg:2:8 a browser cannot import the file "./lib.alg"');
    expect(explanation).toContain("a browser keeps to the default limits");
    expect(await texts(".cm-lintRange-error")).toHaveLength(2);
  });

  it("ends a long check for the button, and for newer input", async () => {
    // Trying all 2^30 inputs takes minutes.
    const slow = ["long", "karatsuba"].map((name) => example(`multiply/${name}`).replace("N = 8", "N = 15"));
    const ended = async (act) => {
      await page.locator("#phase:not(:empty)").waitFor();
      const closed = Promise.any(page.workers().map((worker) => worker.waitForEvent("close")));
      await act();
      await closed;
    };
    await start(...slow, { relation: "function" });
    await ended(() => page.getByRole("button", { name: "Cancel" }).click());
    expect(await settled()).toBe("cancelled");
    await page.getByRole("button", { name: "Check again" }).click();
    await ended(() => replace("b", COPY));
    expect(await settled()).toBe("different functions");
  });

  it("shows the IR, both projections and the picture of either program", async () => {
    await open(...ADDERS);
    const compiled = (...flags) => pgac(["compile", "examples/adder/recursive.alg", ...flags]).stdout.trim();
    await page.getByRole("radio", { name: "two.alg" }).check();
    expect(await view("IR")).toBe(compiled("--emit", "ir"));
    expect((await view(".pga")).trim()).toBe(compiled());
    await page.check("#flat");
    expect((await view(".pga")).trim()).toBe(compiled("--flat"));
    expect(await view("Thread")).not.toContain("Cut off");
    expect(await texts(".picture text")).toContain("no_carry.set:1");
    await page.getByRole("radio", { name: "one.alg" }).check();
    await view("IR");
  });

  it("runs with inputs and a trace", async () => {
    await open(...ADDERS);
    await view("Run");
    await page.locator("#fields input").first().fill("200");
    await page.locator("#fields input").last().fill("0x65");
    await settled();
    expect(await page.textContent(".outputs")).toBe("sum = 301");
    expect(await texts(".trace tbody tr:nth-child(3) td")).toEqual([
      "3",
      "b[0].get",
      "1",
      "10 sum[i] = a[i] ^ b[i] ^ carry;",
    ]);
    await page.locator("#fields input").last().fill("256");
    expect(await view("Run")).toContain("too wide for the input b");
    await replace("a", "-in:2.get; #0; out:2.set:1; !");
    expect(await page.textContent("#content")).toContain("Inaction after 1 step");
    await page.getByLabel("input bits").fill("01");
    expect(await view("Run")).toContain("output bits: 01");
  });

  it("cuts long output off with a note", async () => {
    await open("output z[3000];\nz = 0;", COPY);
    expect(await view("Run")).toContain("Terminated after 3,000 steps. The trace shows the first 500");
    expect(await page.locator(".trace tbody tr").count()).toBe(500);
    expect(await view(".pga")).toContain("Cut off after 2,000 lines");
    expect(await view("Thread")).toContain("Cut off after 200 of 3,000 states");
    await view("IR");
  });

  it("copies a link that carries both programs and the relation", async () => {
    await open(COPY, COPY, { relation: "b" });
    const typed = `// größer 🙂\n${COPY}`;
    await replace("a", typed);
    await page.getByRole("button", { name: "Copy link" }).click();
    await page.getByText("The link is copied").waitFor();
    const link = await page.evaluate(() => navigator.clipboard.readText());
    await page.goto("about:blank");
    await page.goto(link);
    expect(await settled()).toBe("equivalent: the same behaviour (≡b)");
    expect([await linesOf("a"), await linesOf("b")]).toEqual([typed, COPY]);
  });

  it("loses nothing to a damaged link", async () => {
    await open(COPY, COPY);
    const good = fragment(...ADDERS);
    const changed = good.slice(0, 200) + (good[200] === "A" ? "B" : "A") + good.slice(201);
    for (const hash of [
      good.slice(0, -9),
      changed,
      "#v1=%",
      fragment(7, COPY),
      fragment("", "", { language: "z" }),
      fragment("", "", { control: 7 }),
      fragment("", "", { relation: "z" }),
    ]) {
      await page.evaluate((hash) => void (location.hash = hash), hash);
      await page.getByText("That link is damaged").waitFor();
      expect(await linesOf("a")).toBe(COPY);
      await page.getByRole("button", { name: "Dismiss" }).click();
    }
    await page.reload();
    await settled();
    expect(await linesOf("a")).toBe(COPY);
  });

  it("keeps users' text as text", async () => {
    const [name, comment] = [`<u>"x" & 'y'</u>`, "// <u>a</u> &amp; </pre></td>"];
    await open(`input a;\noutput z;\nz = !a; ${comment}`, COPY, { name });
    expect(await texts(".name-a")).toEqual([`${name}.alg`, `${name}.alg`]);
    expect(await page.textContent("#explanation")).toContain(`${name}.alg:3`);
    expect(await view("Run")).toContain(comment);
    expect(await page.locator("u").count()).toBe(0);
    await replace("b", 'import "<u>z</u>";');
    expect(await page.textContent("#explanation")).toContain('"<u>z</u>"');
    await view("IR");
  });

  it("works by keyboard", async () => {
    await open(...ADDERS);
    await page.focus("#example");
    const stops = [];
    for (let count = 0; count < 12; count++) {
      await page.keyboard.press("Tab");
      stops.push(await page.evaluate(() => document.activeElement.id || document.activeElement.className));
    }
    expect(stops.join(", ")).toBe(
      "relation, share, notation-a, editor-a, notation-b, editor-b, explanation, pair lit, tab-ir, side-a, enlarge, panel",
    );
    await page.focus("#tab-ir");
    for (const [key, name] of Object.entries({
      ArrowLeft: "Run",
      ArrowRight: "IR",
      End: "Run",
      Home: "IR",
    })) {
      await page.keyboard.press(key);
      expect(await texts("[role=tab][aria-selected=true][tabindex='0']:focus")).toEqual([
        expect.stringContaining(name),
      ]);
      expect(await page.getByRole("tabpanel", { name }).count()).toBe(1);
    }
  });

  it("fits a narrow screen, in dark too, and scrolls to a mark without moving the page", async () => {
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    const light = await background();
    await page.emulateMedia({ colorScheme: "dark" });
    await page.setViewportSize({ width: 340, height: 500 });
    await page.focus("#example");
    const padding = "// a line that is long enough to be wrapped on a narrow screen\n".repeat(300);
    await open(COPY, padding + COPY.replace("= a", "= !a"), { name: "long".repeat(30) });
    expect(await background()).not.toBe(light);
    const isInside = async () => {
      const [frame, line] = await Promise.all([
        editor("b", ".cm-scroller").boundingBox(),
        editor("b", ".offending-line").boundingBox(),
      ]);
      return line.y > frame.y && line.y < frame.y + frame.height;
    };
    await editor("b", ".offending-line").waitFor();
    expect(await page.evaluate(() => scrollY)).toBe(0);
    await editor("b", ".cm-scroller").scrollIntoViewIfNeeded();
    await eventually(isInside).toBe(true);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
  });

  it("works as static files under any path, and opens on an example if its link is damaged", async () => {
    const folder = folderWith();
    expect(pgac(["playground", "--build", folder]).status).toBe(0);
    const types = {
      ".html": "text/html",
      ".js": "text/javascript",
      ".css": "text/css",
      ".svg": "image/svg+xml",
    };
    const host = createServer(({ url }, response) => {
      const name = url.replace("/some%20where/deep/", "") || "index.html";
      if (!readdirSync(folder).includes(name)) return response.writeHead(404).end();
      response.writeHead(200, { "Content-Type": types[extname(name)] }).end(readFileSync(join(folder, name)));
    });
    await once(host.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void host.close());
    const other = await watchedPage(browser);
    const link = `http://127.0.0.1:${host.address().port}/some%20where/deep/#v1=H4sI`;
    await other.page.goto(link);
    await other.page.getByText("This link is damaged").waitFor();
    await other.page.click("#tab-thread");
    expect(await settled(other.page)).toBe(SAME);
    expect(await other.page.locator(".picture svg").count()).toBe(1);
    expect([other.page.url(), other.errors]).toEqual([link, []]);
  });
});
