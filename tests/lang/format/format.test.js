import fc from "fast-check";
import prettier from "prettier";
import { describe, expect, test } from "vitest";
import { lower, projectFlat } from "../../../compiler/program/compile.js";
import { Budget } from "../../../lang/limits/budget.js";
import { PgacError } from "../../../lang/diagnostics/diagnostic.js";
import { formatSource } from "../../../lang/format/format.js";
import plugin from "../../../lang/format/plugin.js";
import { printAst } from "../../../lang/print.js";
import { scan } from "../../../lang/syntax/scanner.js";
import { compareBehaviour } from "../../../runtime/equivalence/behavioural.js";
import { extract } from "../../../runtime/threads/extract.js";
import { Random } from "../../support/random.js";
import { EVERY_FORM, sharedSources, sourceOf, tokensOf } from "../support.js";

const format = (text) => formatSource(sourceOf(text));
const syntaxOf = (text) => printAst(sourceOf(text), new Budget()).replace(/ @\d+:\d+$/gm, "");

const WORD_FORMS = `const T = [[1, 2], [3, 0xffff_ffff_ffff_ffff]];
proc f(x: bits[][8], t: table): bits[len(x)][8] { return x[0] ++ zext(x[1], 9) <<< t[0][1]; }
while a < b ? c : d ? e : f limit 2 * N { A[x][y] ^= S[a + b] >>> 3; if c { break; } }`;

// prettier-ignore
test.each([
  ["spacing", "var t=a [ 0 ]^! b,w [2];f( a,w[0 .. 1], ) ;", "var t = a[0] ^ !b, w[2];\nf(a, w[0..1]);\n"],
  ["numbers and parentheses", "z=((0x_Ff))&(t:=1);", "z = ((0x_Ff)) & (t := 1);\n"],
  ["a short body on one line", "if c{x=1;}else{x=0;}", "if c { x = 1; } else { x = 0; }\n"],
  ["a short body on several", "if c\n{x=1;}", "if c {\n  x = 1;\n}\n"],
  ["two statements", "for i in reverse 0..2{x=1;y=1;}", "for i in reverse 0..2 {\n  x = 1;\n  y = 1;\n}\n"],
  ["empty things", "proc f(){\n\n};;const K=[ ];", "proc f() {}\nconst K = [];\n"],
  ["blank lines", "\n\nx=1;\n\n\n{\n\ny=1;\n\n}\n\n", "x = 1;\n\n{\n  y = 1;\n}\n"],
  ["shapes", "var A[5] [2*n];proc f(x:bits [ ] [8],t:table):bits[ len(x) ]{}", "var A[5][2 * n];\nproc f(x: bits[][8], t: table): bits[len(x)] {}\n"],
  ["word operators", "x<<<=1;x+=c?a++b:a>>>0xffffffffffffffff;", "x <<<= 1;\nx += c ? a ++ b : a >>> 0xffffffffffffffff;\n"],
  ["a loop on data", "while(a)limit(3){a-=1;}while=limit;", "while (a) limit (3) { a -= 1; }\nwhile = limit;\n"],
  ["labels", "goto l;l:x=1;", "goto l;\nl:\nx = 1;\n"],
  ["comments", "// a\nif c{// b\nx=1;/* c */\n   // d\n}// e\nelse{}", "// a\nif c { // b\n  x = 1; /* c */\n  // d\n} // e\nelse {}\n"],
  ["a commented table", "const K = [\n  1,  2, // low\n];x=1;", "const K = [\n  1,  2, // low\n];\nx = 1;\n"],
  ["an ignored statement", "// prettier-ignore\nx  =  1;y  =  1;", "// prettier-ignore\nx  =  1;\ny = 1;\n"],
  ["an ignored line", "x  =  1;  y  =  1; // prettier-ignore\nz  =  1;", "x  =  1;  y  =  1; // prettier-ignore\nz = 1;\n"],
  ["an ignored head", "if a  &&  b { // prettier-ignore\nz  =  1;}", "if a  &&  b { // prettier-ignore\n  z = 1;\n}\n"],
  ["a block comment that moves in", "{\n/* a\n * b\n\n     c\n */\nx=1; /* d\n   e */}", "{\n  /* a\n   * b\n\n       c\n   */\n  x = 1; /* d\n     e */\n}\n"],
  ["a block comment that moves out", "    /* a\n       b */\nx=1;", "/* a\n   b */\nx = 1;\n"],
  ["CRLF", "\ufeffx=1;\r\n/* a\r\n b */", "\ufeffx = 1;\r\n/* a\r\n b */\r\n"],
  ["CR", "x=1;// a\ry=1;", "x = 1; // a\ny = 1;\n"],
  ["nothing", " \n", ""],
])("%s", async (_, text, expected) => expect(await format(text)).toBe(expected));

test("long lines break within 100 columns", async () => {
  const name = "a_name_of_thirty_one_characters";
  const list = Array(4).fill(name);
  const text = `const K=[${"0x12345678,".repeat(20)}];input ${list.join()};proc f(${list.join(":bit,")}:bit){
    if ${list.join("&&")}{f(${list.join()});}z=${list.join("^")};if ${name}{${name}=${name};}}`;
  await expect(await format(text)).toMatchFileSnapshot("__snapshots__/long-lines.txt");
});

test("a syntax error is located, and unknown names are none of the formatter's business", async () => {
  await expect(format("x = 1;\nx = ;")).rejects.toThrow(PgacError);
  await expect(format("x = 1;\nx = ;")).rejects.toThrow("main.alg:2:5");
});

test("long chains and deep nesting are formatted", async () => {
  const text = `z=x${"^x".repeat(5000)};if x{}${"else if x{z=1;}".repeat(5000)}${"{".repeat(200)}${"}".repeat(200)}`;
  expect(syntaxOf(await format(text))).toBe(syntaxOf(text));
});

test("Prettier finds the plugin by the file's name, and honours its own options", async () => {
  const options = { filepath: "x.alg", plugins: [plugin], useTabs: true };
  expect(await prettier.format("{x=1;y=1;}", options)).toBe("{\n\tx = 1;\n\ty = 1;\n}\n");
  const wide = `x = ${Array(24).fill("y").join(" ^ ")};\n`;
  expect(await prettier.format(wide, options)).toBe(wide);
});

describe("whatever the layout and the comments", () => {
  const GAPS = [
    "\n",
    "\n\n\n",
    "\t",
    " // c# \n",
    "\n// c#\n",
    "/* c# */",
    "\n/* c#\n  more */ ",
    "/*#*//*#*/",
    " // prettier-ignore\n",
  ];

  function scrambled(text, seed) {
    const random = new Random(seed);
    const density = random.pick([0, 0.03, 0.15, 0.6]);
    const gap = (index) => (random.chance(density) ? ` ${random.pick(GAPS).replaceAll("#", index)}` : " ");
    return [...tokensOf(text), ""].map((token, index) => gap(index) + token).join("");
  }

  const commentsOf = (text) =>
    scan(sourceOf(text)).comments.map(({ start, end }) => text.slice(start, end).replace(/\n\s*/g, "\n"));
  const layouts = (texts) => fc.tuple(texts, fc.nat()).map(([text, seed]) => scrambled(text, seed));

  test("the syntax and every comment are kept, and a second pass changes nothing", () =>
    fc.assert(
      fc.asyncProperty(
        layouts(fc.oneof(fc.constantFrom(EVERY_FORM, WORD_FORMS), fc.constantFrom(...sharedSources()))),
        fc.integer({ min: 10, max: 100 }),
        async (text, printWidth) => {
          const options = { parser: "alg", plugins: [plugin], printWidth };
          const formatted = await prettier.format(text, options);
          expect(syntaxOf(formatted)).toBe(syntaxOf(text));
          expect(commentsOf(formatted)).toEqual(commentsOf(text));
          expect(await prettier.format(formatted, options)).toBe(formatted);
        },
      ),
      { numRuns: 400 },
    ));

  test("the thread is kept", () =>
    fc.assert(
      fc.asyncProperty(layouts(fc.constantFrom(...sharedSources())), async (text) => {
        const budget = new Budget();
        const threadOf = (source) =>
          extract(projectFlat(lower(sourceOf(source), { budget }), budget).sequence, budget);
        expect(compareBehaviour(threadOf(text), threadOf(await format(text)), budget).equivalent).toBe(true);
      }),
    ));
});
