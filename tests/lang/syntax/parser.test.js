import { describe, expect, test } from "vitest";
import { Budget, OutOfTime } from "../../../lang/limits/budget.js";
import { locate } from "../../../lang/diagnostics/source.js";
import { printAst } from "../../../lang/print.js";
import { parseOrThrow } from "../../../lang/syntax/parser.js";
import { scan } from "../../../lang/syntax/scanner.js";
import { analyseText, errorsOf, EVERY_FORM, messagesOf, sourceOf, syntaxOf } from "../support.js";

function parseText(text) {
  return parseOrThrow(scan(sourceOf(text)), new Budget());
}

function bracketed(expression) {
  if (expression.kind === "not") return `!${bracketed(expression.operand)}`;
  if (expression.kind !== "chain")
    return expression.span.source.text.slice(expression.span.start, expression.span.end);
  const { operands, operators } = expression;
  return `(${operands.map((operand, index) => bracketed(operand) + (operators[index] ?? "")).join("")})`;
}

test.each([
  ["a||b&&c==d|e^f&g<<h+i*!j", "(a||(b&&(c==(d|(e^(f&(g<<(h+(i*!j)))))))))"],
  ["!a*b+c>>d&e^f|g<h&&i||j", "(((((((((!a*b)+c)>>d)&e)^f)|g)<h)&&i)||j)"],
  ["a&b++c<<<d>>e++f+g", "(a&(b++(c<<<d>>e)++(f+g)))"],
  ["a-b+c-d", "(a-b+c-d)"],
  ["a*b+c*d%e+f", "((a*b)+(c*d%e)+f)"],
  ["a||b*c^d||e", "(a||((b*c)^d)||e)"],
  ["a<=b!=c>=d", "(a<=b!=c>=d)"],
  ["!!x[1..2][0]&f(a,b)", "(!!x[1..2][0]&f(a,b))"],
])("%s groups as %s", (text, expected) => {
  expect(bracketed(parseText(`z=${text};`).statements[0].value)).toBe(expected);
});

test.each([
  "z = a < < b;",
  "z = a & & b;",
  "z = a = = b;",
  "z = a ! = b;",
  "z = (a : = b);",
  "z = a | | b;",
  "z = a + + b;",
  "z + = b;",
  "z = a << < b;",
])("the halves of an operator do not join across a space: %s", (text) =>
  expect(() => parseText(text)).toThrow(/^main\.alg:1:/),
);

test("numbers are decimal, hexadecimal or binary, with underscores anywhere", () => {
  const { entries } = parseText("z = [0, 010, 1_000, 0xFf, 0X_1f, 0b10_1, 9007199254740991];").statements[0]
    .value;
  expect(entries.map(({ value }) => value)).toEqual([0, 10, 1000, 255, 31, 5, 2 ** 53 - 1]);
});

test("a number above 2^53-1 is exact", () => {
  expect(parseText("z = 0x20000000000001;").statements[0].value.value).toBe(2n ** 53n + 1n);
});

test.each(["1e3", "0o7", "0x", "0b"])("%s is no natural", (number) => {
  expect(messagesOf(`const k = ${number};`)).toEqual([expect.stringMatching(/natural/)]);
});

test("the printed tree shows every form", async () => {
  await expect(printAst(sourceOf(EVERY_FORM), new Budget())).toMatchFileSnapshot(
    "__snapshots__/every-form.txt",
  );
});

describe("text as people type it", () => {
  test.each([
    ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
    ["CR", (text) => text.replaceAll("\n", "\r")],
    ["tabs", (text) => text.replaceAll(" ", "\t")],
    ["no-break spaces", (text) => text.replaceAll(" ", "\u00a0")],
    ["zero-width spaces", (text) => text.replaceAll(";", ";\u200b")],
    ["a byte-order mark", (text) => `\ufeff${text}`],
    ["no final newline", (text) => `${text}// the end`],
    ["a semicolon after a block", (text) => text.replaceAll("}\n", "};\n")],
  ])("%s", (_, change) => expect(syntaxOf(change(EVERY_FORM))).toBe(syntaxOf(EVERY_FORM)));

  // prettier-ignore
  test.each([
    "iffy", "format", "variable", "inputs", "in_", "if1", "returné", "größe", "перенос", "進位", "𝑥", "_",
    "constructor", "__proto__", "N", "S", "len", "bit", "in", "input", "output", "reverse", "stack",
    "while", "limit", "table", "zext",
  ])("%s is a name", (name) => {
    const program = analyseText(`
      input ${name}[2]; output z;
      proc f(${name}: bits) { ${name}[0] = 1; ${name} = 0; goto ${name}; ${name}: }
      for ${name} in reverse 0..2 { for j in ${name}..2 { z = ${name}; } }`);
    expect(program.inputs[0].name).toBe(name);
  });

  test("a proc may be called reverse", () => {
    const { main } = analyseText('import "std/bits"; var w[2]; for i in reverse (0)..2 { reverse(w); }');
    expect(main.statements[1]).toMatchObject({
      reverse: true,
      body: { statements: [{ proc: { name: "reverse" } }] },
    });
  });

  test.each([
    ["reverse [1, 2][0]..3", true],
    ["reverse[reverse[0..1][0]][0]..3", true],
    ["reverse[0]..3", false],
    ["reverse[0..2][1]..3", false],
  ])("`for i in %s` counts down: %s", (range, reverse) => {
    const { main } = analyseText(`const reverse = [1, 2]; for i in ${range} {}`);
    expect(main.statements.at(-1)).toMatchObject({ kind: "for", reverse });
  });

  test("the stack bound may start with a table", () => {
    const { statements } = parseText("stack [4, 5][0]; stack[0] = 1; stack[0..2][1] = 1;");
    expect(statements.map(({ kind }) => kind)).toEqual(["stack", "assign", "assign"]);
  });

  test("an accent is one name however it is composed", () => {
    expect(messagesOf("var caf\u00e9; cafe\u0301 = 1;")).toEqual([]);
  });

  test.each(["\n", "\r\n", "\r"])("lines are counted with %j", (end) => {
    const [{ span }] = errorsOf(`var t;${end}// note${end}  t = u;`);
    expect(locate(span)).toMatchObject({ line: 3, column: 7 });
  });
});

describe("sizes", () => {
  const HEAD = "input a[9], x; output z; const K = [0]; proc f(y: bit): bit { return y; }\n";
  const NESTED = {
    parentheses: (depth) => `z = ${"(".repeat(depth)}x${")".repeat(depth)};`,
    negations: (depth) => `z = ${"!".repeat(depth)}x;`,
    indices: (depth) => `z = ${"K[".repeat(depth)}0${"]".repeat(depth)};`,
    slices: (depth) => `z = a${"[0..1]".repeat(depth - 1)}[0];`,
    writes: (depth) => `z = ${"(z := ".repeat(depth)}x${")".repeat(depth)};`,
    chains: (depth) => `z = ${"x || x && x ^ (".repeat(depth)}x${")".repeat(depth)};`,
    conditionals: (depth) => `z = ${"x ? x : ".repeat(depth)}x;`,
    blocks: (depth) => "if x {".repeat(depth) + "}".repeat(depth),
    braces: (depth) => "{".repeat(depth) + "}".repeat(depth),
  };

  describe.each(Object.entries(NESTED))("nested %s", (_, nest) => {
    test("work up to the limit", () => expect(messagesOf(HEAD + nest(200))).toEqual([]));

    test.each([201, 50_000])("are refused at %i, with the place and the flag", (depth) => {
      const [error] = errorsOf(HEAD + nest(depth));
      expect(error.message).toMatch(/limit of 200 levels of nesting/);
      expect(error.hint).toContain("--max-nesting");
      expect(locate(error.span).line).toBe(2);
    });

    test("past the engine's stack still give a diagnostic", () => {
      const messages = messagesOf(HEAD + nest(20_000), { limits: { nesting: 1e6 } });
      expect(messages).toEqual([expect.stringMatching(/nesting.*limit/)]);
    });
  });

  test("the shifts of a word count as nesting", () => {
    const shifts = (count) => messagesOf(`${HEAD}var t = a${" <<< 1".repeat(count)};`);
    expect([shifts(200), shifts(201)]).toEqual([[], [expect.stringMatching(/200 levels of nesting/)]]);
  });

  test("a long expression is one chain", () => {
    const { main } = analyseText(`${HEAD}z = x${" ^ !(a[1])".repeat(4999)};`);
    expect(main.statements[0].value.operands).toHaveLength(5000);
  });

  test("a long `else if` chain is one statement", () => {
    const { main } = analyseText(`${HEAD}if x {}${" else if x { z = 1; }".repeat(4999)} else {}`);
    expect(main.statements[0].arms).toHaveLength(5000);
  });

  test("a long chain of consts needs no stack", () => {
    const lines = Array.from({ length: 20_000 }, (_, index) => `const k${index} = k${index + 1} + 1;`);
    const { constants } = analyseText(`${lines.join("\n")} const k20000 = 0;`);
    expect([constants[0].name, constants.at(-1).name]).toEqual(["k20000", "k0"]);
  });

  test("100,000 lines of labels and jumps parse inside one proc", () => {
    const lines = Array.from({ length: 100_000 }, (_, index) => `l${index}: if y { goto l${index + 1}; }`);
    const { procs } = analyseText(`proc long(y: bit) {\n${lines.join("\n")}\nl100000: }`);
    expect(procs[0].body.statements).toHaveLength(200_001);
  });

  test("one statement has a limit of its own, which statements without their `;` do not trip", () => {
    const limits = { tokens: 50 };
    const [error] = errorsOf(`${HEAD}z = x${" ^ x".repeat(50)};`, { limits });
    expect([error.message, error.hint]).toEqual([
      expect.stringContaining("limit"),
      expect.stringContaining("--max-tokens"),
    ]);
    expect(messagesOf(HEAD + "z = x\n".repeat(50), { limits })[0]).toContain("expected `;`");
  });

  test("parsing stops when the time is up", () => {
    const tokens = scan(sourceOf("z = x;".repeat(1000)));
    expect(() => parseOrThrow(tokens, new Budget({ timeout: -1 }))).toThrow(OutOfTime);
  });
});
