// Offers what may stand at the cursor: modules in an import, labels after `goto`, types in a signature, else names and keywords.

import { readdirSync } from "node:fs";
import { basename, dirname } from "node:path";
import { CompletionItemKind, type CompletionItem } from "vscode-languageserver/node";
import type { SourceFile } from "../../../lang/diagnostics/source.js";
import type { Meaning, Survey } from "../../../lang/survey.js";
import { CONTEXTUAL_WORDS, RESERVED_WORDS, scan, type Tokens } from "../../../lang/syntax/scanner.js";
import { BUILT_IN } from "../../../lang/semantics/scope.js";
import { STANDARD_LIBRARY } from "../../generated/stdlib.js";
import { declarationOf, documentationOf } from "./describe.js";
import { rangeOf } from "./workspace.js";

export function complete(source: SourceFile, offset: number, survey: Survey | undefined): CompletionItem[] {
  const tokens = scan({ ...source, text: source.text.slice(0, offset) });
  if (endsInComment(tokens)) return [];
  const typedPath = /\bimport\s*"([^"\n\r]*)$/.exec(tokens.source.text)?.[1];
  if (typedPath !== undefined) return modules(source, offset - typedPath.length, offset);

  const { symbols, ends } = tokens;
  const isInWord = ends.at(-1) === offset && /^[a-zN]/.test(symbols[symbols.length - 1]);
  const before = symbols.slice(0, isInWord ? -1 : undefined);
  if (tokens.source.text.endsWith('"')) return [];
  if (before.at(-1) === "goto") return (survey?.labelsAt(offset) ?? []).map(itemFor);
  const phrase = before.slice(before.findLastIndex((symbol) => ";{}".includes(symbol)) + 1);
  const isInBrackets = phrase.lastIndexOf("[") > phrase.lastIndexOf("]");
  if (phrase.includes("proc") && phrase.at(-1) === ":" && !isInBrackets)
    return words(phrase.at(-2) === ")" ? ["bit", "bits"] : ["bit", "bits", "nat", "table"]);

  const names = (survey?.namesAt(offset) ?? []).map(itemFor);
  const taken = new Set(names.map(({ label }) => label));
  return [
    ...names,
    ...words([...RESERVED_WORDS, ...CONTEXTUAL_WORDS, ...BUILT_IN.keys()].filter((word) => !taken.has(word))),
  ];
}

function endsInComment(tokens: Tokens): boolean {
  if (tokens.text(tokens.symbols.length - 1) === "/*") return true;
  const last = tokens.comments.at(-1);
  return last !== undefined && /^\/\/[^\n\r]*$/.test(tokens.source.text.slice(last.start));
}

function words(labels: readonly string[]): CompletionItem[] {
  return labels.map((label) => ({ label, kind: CompletionItemKind.Keyword }));
}

function itemFor(meaning: Meaning): CompletionItem {
  const kinds: Partial<Record<Meaning["kind"], CompletionItemKind>> = {
    proc: CompletionItemKind.Function,
    const: CompletionItemKind.Constant,
    label: CompletionItemKind.Reference,
  };
  return {
    label: meaning.name,
    kind: kinds[meaning.kind] ?? CompletionItemKind.Variable,
    detail: declarationOf(meaning),
    documentation: documentationOf(meaning) || undefined,
  };
}

/** Editors end a word at `/`, so each item says that it replaces all of the path typed so far. */
function modules(source: SourceFile, start: number, end: number): CompletionItem[] {
  const range = rangeOf({ source, start, end });
  return [...STANDARD_LIBRARY.keys(), ...neighbours(source.path)].map((label) => ({
    label,
    kind: CompletionItemKind.Module,
    textEdit: { range, newText: label },
  }));
}

function neighbours(path: string): string[] {
  try {
    const files = readdirSync(dirname(path)).filter(
      (file) => file.endsWith(".alg") && file !== basename(path),
    );
    return files.map((file) => `./${file}`);
  } catch {
    return [];
  }
}
