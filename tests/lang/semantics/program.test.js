import { describe, expect, test } from "vitest";
import { analyse } from "../../../lang/analyse.js";
import { Budget } from "../../../lang/limits/budget.js";
import { inputError } from "../../../lang/diagnostics/diagnostic.js";
import { analyseText, diagnosticsFrom, EVERY_FORM, messagesOf, sharedSources, sourceOf } from "../support.js";

/** An expression with its conversions and the type of each chain spelt out. */
function show(expression) {
  const { kind, type } = expression;
  if (kind === "number") return String(expression.value);
  if (kind === "name") return expression.declaration.name;
  if (kind === "natural") return `${type}<${show(expression.value)}>`;
  if (kind === "not") return `!${show(expression.operand)}`;
  const { operands, operators } = expression;
  return `${type}(${operands.map((operand, index) => show(operand) + (operators[index] ?? "")).join("")})`;
}

function pathsOf(declarations) {
  return declarations.map(({ name, span }) => `${span.source.path}:${name}`);
}

test("the shared sources and every form are accepted", () => {
  expect(sharedSources()).toHaveLength(28);
  for (const text of [...sharedSources(), EVERY_FORM]) expect(messagesOf(text), text).toEqual([]);
});

test.each([
  "",
  "input a[N]; const N = M + 1; const M = 2;",
  "z = a; input a; output z;",
  "input a[3]; const N = len(a); output z[len(a[1..N])]; proc f(x: bits) { x[N] = 0; }",
  "var w[4]; const N = len(w);",
  "proc f(x: bits, i: nat) { const half = len(x) / 2 + i; const T = [half, i]; var w[T[0]]; }",
  "const K = [1, 2, 3,], L = K[1..3]; assert len(L) == 2 && L[0..1][0] == [2][0];",
  "proc f(x: bits,) {} var w[4]; w[0..2] = w[2..4]; f(w[1..3][0..1],);",
  "output z[2]; proc f(x: bits) { x = 1; } f(z); z[len(z) - 1] = 0;",
  "var t; { var t; { const t = 1; { const t = t + 1; } } }",
  "for i in 0..2 { for i in 0..i { var i; } }",
  "const N = 1; proc f(N: nat) {}",
  "for i in 0..2 { goto next; { var t; } next: } for i in 0..2 { goto next; next: }",
  "{ goto done; const unused = 1; done: }",
  "{ again: goto again; } again:",
  "proc even(i: nat): bit { return i == 0 || odd(i - 1); } proc odd(i: nat): bit { return !even(i); } even(2);",
  "var t; (t := 1);",
  "proc len(x: bit) {} var t; len(t);",
  "var len[2]; len[len(len) - 1] = 0;",
  'import "std/bits"; import "std/bits"; input a[2]; output parity; parity = parity(a);',
])("accepted: %s", (text) => expect(messagesOf(text)).toEqual([]));

test.each([
  ["z = 1", "bit<1>"],
  ["z = i < 3 && i > 0", "bit<natural(natural(i<3)&&natural(i>0))>"],
  ["z = i < 3 == x", "bit(bit<natural(i<3)>==x)"],
  ["z = 2 ^ 3 ^ x ^ 1", "bit(bit<natural(2^3)>^x^bit<1>)"],
  ["z = !i", "bit<!i>"],
  ["w = 256 & 3", "array<natural(256&3)>"],
  ["w = !0", "!array<0>"],
  ["w = (!1) & 3 | i + 1", "array(array(!array<1>&array<3>)|array<natural(i+1)>)"],
  ["w = !0 + 1", "array<natural(!0+1)>"],
  ["w = !w ^ !(5 | i)", "array(!w^!array<natural(5|i)>)"],
])("%s is typed as %s", (assignment, expected) => {
  const { main } = analyseText(`input x; output z; const i = 1; var w[4]; ${assignment};`);
  expect(show(main.statements.at(-1).value)).toBe(expected);
});

test.each(["t = !z", "t = t & z", "if z {}", "w = y", "w = !y[0..2]", "t = y[1]", "t = (t := z)"])(
  "an output is not read by %s",
  (statement) =>
    expect(messagesOf(`output z, y[2]; var t, w[2]; ${statement};`)).toEqual([
      expect.stringContaining("write-only"),
    ]),
);

test("a name means its innermost declaration, and a `var` is declared before its value is read", () => {
  const [outer, block, after] = analyseText("var t; { var t = t; } t = 0;").main.statements;
  const [inner, assignment] = block.statements;
  expect(assignment.value.declaration).toBe(inner.declaration);
  expect(after.target.declaration).toBe(outer.declaration);
});

test("a `goto` takes the nearest label ahead", () => {
  const [block, outer] = analyseText("{ goto l; l: goto l; } l:").main.statements;
  const [first, inner, second] = block.statements;
  expect(first.label).toBe(inner.label);
  expect(second.label).toBe(outer.label);
});

test.each([
  "goto a; goto b; var t; a: b:",
  "if 1 { goto l; } var t; { goto l; } l:",
  "{ { goto l; } var t; l: }",
])("a jump past a `var` is refused: %s", (text) =>
  expect(messagesOf(text)[0]).toContain("into the scope of `t`"),
);

describe("imports", () => {
  const files = {
    "./lib.alg": "const N = 1, M = 5; proc inner() {} proc outer() { inner(); assert N; }",
    "./other.alg": 'import "./lib.alg"; const M = 6; proc relay() { outer(); }',
    "./whole.alg":
      "input a[4], b[nonsense]; const WIDTH = len(a); stack 1; var t = missing; proc f() {} f();",
  };

  test("own names win, while a module's procs keep seeing their own", () => {
    const { main } = analyseText('import "./lib.alg"; const N = 2; proc inner() {} inner(); outer();', {
      files,
    });
    const [inner, outer] = main.statements.map(({ proc }) => proc);
    const [call, assertion] = outer.body.statements;
    expect(pathsOf([inner, call.proc, assertion.condition.declaration])).toEqual([
      "main.alg:inner",
      "lib.alg:inner",
      "lib.alg:N",
    ]);
  });

  test("a module reached twice is one module, and a clash matters only when the name is used", () => {
    const imports = 'import "./lib.alg"; import "./other.alg";';
    const [outer, relay] = analyseText(`${imports} outer(); relay();`, { files }).main.statements;
    expect(relay.proc.body.statements[0].proc).toBe(outer.proc);
    expect(messagesOf(`${imports} assert M;`, { files })).toEqual([expect.stringContaining("ambiguous")]);
  });

  test("imports are not passed on", () => {
    expect(messagesOf('import "./other.alg"; outer();', { files })).toEqual(["unknown proc `outer`"]);
  });

  test("a whole program gives only its consts and procs", () => {
    const program = analyseText('import "./whole.alg"; output a[WIDTH]; f();', { files });
    expect(program).toMatchObject({ inputs: [], stack: undefined, main: { statements: [{ kind: "call" }] } });
    expect(pathsOf(program.constants)).toEqual(["whole.alg:len(a)", "whole.alg:WIDTH", "main.alg:len(a)"]);
    expect(messagesOf('import "./whole.alg"; t = 1;', { files })).toEqual(["unknown name `t`"]);
  });

  test("a library proc is parsed only if it is called", () => {
    expect(pathsOf(analyseText('import "std/arith"; var w[1]; add(w, w, w);').procs)).toEqual([
      "std/arith:add",
    ]);
    expect(messagesOf('import "std/arith"; unused();')).toEqual(["unexpected character `@`"]);
  });

  test("a long chain of imports needs no stack, and its cycle is found", () => {
    const chain = Object.fromEntries(
      Array.from({ length: 5000 }, (_, index) => [`./${index}`, `import "./${(index + 1) % 5000}";`]),
    );
    expect(messagesOf('import "./0";', { files: chain })).toEqual([
      expect.stringMatching(/^import cycle: 0 → 1 → .* → 4999 → 0$/),
    ]);
  });

  test("an importer's own error is placed at the import", () => {
    const importer = () => {
      throw inputError("cannot read it");
    };
    const errors = diagnosticsFrom(() =>
      analyse(sourceOf('import "./x.alg";'), { importer, budget: new Budget() }),
    );
    expect(errors).toMatchObject([{ message: "cannot read it", span: { start: 7, end: 16 } }]);
  });
});

describe("-D", () => {
  const valuesOf = ({ constants }) =>
    Object.fromEntries(constants.map(({ name, value }) => [name, show(value)]));

  test("overrides top-level consts, and tells which names matched", () => {
    const text = "const N = 1 + 1, M = N; input a; { const local = 1; }";
    const program = analyseText(text, { defines: { N: 9, a: 1, local: 2, absent: 3 } });
    expect(valuesOf(program)).toEqual({ N: "9", M: "N" });
    expect([...program.matchedDefines]).toEqual(["N"]);
  });

  test("reaches an imported file's const unless an own one wins, but never the library's", () => {
    const options = { files: { "./sizes.alg": "const N = 1, M = 2;" }, defines: { N: 8, M: 9, WORD: 7 } };
    const { constants } = analyseText('import "./sizes.alg"; import "std/arith"; const M = 3;', options);
    expect(constants.map(({ name, value }) => `${name}=${value.value}`)).toEqual([
      "N=8",
      "M=2",
      "WORD=32",
      "M=9",
    ]);
  });

  test.each([-1, 1.5, 2 ** 53, NaN])("refuses %d", (N) => {
    expect(messagesOf("const N = 1;", { defines: { N } })).toEqual([
      expect.stringContaining("not a natural"),
    ]);
  });

  test("refuses a table", () => {
    expect(messagesOf("const K = [1];", { defines: { K: 1 } })).toEqual([
      expect.stringContaining("is a table"),
    ]);
  });
});
