// The TextMate grammar, run by the engine that VS Code uses.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { beforeAll, expect, test } from "vitest";
import { RESERVED_WORDS } from "../../lang/syntax/scanner.js";

let grammar;

beforeAll(async () => {
  await oniguruma.loadWASM(
    readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")),
  );
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () =>
      JSON.parse(readFileSync(new URL("../../lang/alg.tmLanguage.json", import.meta.url), "utf8")),
  });
  grammar = await registry.loadGrammar("source.alg");
});

/** The innermost scope of the first token that reads `word`. */
function scopeOf(text, word) {
  let state = textmate.INITIAL;
  for (const line of text.split("\n")) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    const token = tokens.find(({ startIndex, endIndex }) => line.slice(startIndex, endIndex) === word);
    if (token) return token.scopes.at(-1);
    state = ruleStack;
  }
  return undefined;
}

test.each(RESERVED_WORDS)("%s is a keyword, but not at the start of a name", (word) => {
  expect(scopeOf(`${word};`, word)).toMatch(/^(?:keyword|storage)\./);
  expect(scopeOf(`${word}é = 1;`, `${word}é`)).toBe("variable.other.alg");
});

test.each([
  ["z = 1; // if", "// if", "comment.line.double-slash"],
  ["/* a\nif\n*/", "if", "comment.block"],
  ['import "std//x";', '"std//x"', "string.quoted.double"],
  ["w = 0xFF_00;", "0xFF_00", "constant.numeric"],
  ["for i in 0..8 {", "8", "constant.numeric"],
  ["for i in 0..8 {", "..", "keyword.operator"],
  ["for i in reverse 0..8 {", "reverse", "keyword.control"],
  ["for i in reverse [1, 2][0]..8 {", "reverse", "keyword.control"],
  ["reverse(w);", "reverse", "entity.name.function"],
  ["input a[8];", "input", "storage.type"],
  ["input = 1;", "input", "variable.other"],
  ["stack 8;", "stack", "storage.type"],
  ["proc add(\n  xs: bits,\n): bit {", "add", "entity.name.function"],
  ["proc add(\n  xs: bits,\n): bit {", "xs", "variable.parameter"],
  ["proc add(\n  xs: bits,\n): bit {", "bit", "support.type.primitive"],
  ["proc f() {\n  bit = 1;", "bit", "variable.other"],
  ["assert len(x);", "len", "support.function.builtin"],
  ["z = zext(x, 8);", "zext", "support.function.builtin"],
  ["x <<<= 3;", "<<<=", "keyword.operator"],
  ["z = x ++ y;", "++", "keyword.operator"],
  ["z = c ? x : y;", "x", "variable.other"],
  ["z = c ? x : y; done:", "done", "entity.name.label"],
  ["z = c ? x : y;", ":", "keyword.operator.ternary"],
  ["while a != 0 limit 8 {", "while", "keyword.control"],
  ["while (a)\n  && b[0] limit N {", "limit", "keyword.control"],
  ["while a < limit limit 8 {", "limit", "variable.other"],
  ["while limit[0] limit 8 {", "limit", "variable.other"],
  ["while = 1;", "while", "variable.other"],
  ["while[0] = limit;", "while", "variable.other"],
  ["while(x);", "while", "entity.name.function"],
  ["proc f(t: table) {", "table", "support.type.primitive"],
  ["proc f(x: bits[][8]): bits[len(x)] {", "8", "constant.numeric"],
  ["proc f(x: bits[][8]): bits[len(x)] {", "len", "support.function.builtin"],
  ["done:", "done", "entity.name.label"],
  ["goto done;", "done", "entity.name.label"],
  ["if (t := 1) {", "t", "variable.other"],
])("in %j, %s is %s", (text, word, scope) => expect(scopeOf(text, word)).toBe(`${scope}.alg`));
