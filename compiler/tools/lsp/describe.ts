// Describes a name for hover and completion: its declaration, and the comment that documents it.

import { MarkupKind, type MarkupContent } from "vscode-languageserver/node";
import { lineStarts, locate, type SourceFile, type Span } from "../../../lang/diagnostics/source.js";
import { signatureOf } from "../../../lang/semantics/expressions.js";
import type { Meaning } from "../../../lang/survey.js";
import { scan } from "../../../lang/syntax/scanner.js";

const LONGEST_SHOWN = 80;

const commentsBySource = new WeakMap<SourceFile, Map<number, Span>>();

export function declarationOf(meaning: Meaning): string {
  const { name } = meaning;
  switch (meaning.kind) {
    case "proc":
      return signatureOf(meaning);
    case "const":
      return `const ${name} = ${abridge(meaning.value.span)}`;
    case "parameter":
      return `${name}: ${meaning.typeText}`;
    case "loopIndex":
      return `${name}: nat`;
    case "label":
      return `${name}:`;
    default:
      if (meaning.inferred) return `var ${name} = ${abridge(meaning.lengths[0].span)}`;
      return `${meaning.kind} ${name}${meaning.lengths.map(({ span }) => `[${abridge(span)}]`).join("")}`;
  }
}

export function hoverText(meaning: Meaning, takesMarkdown: boolean): MarkupContent {
  if (!takesMarkdown) {
    const value = `${declarationOf(meaning)}\n\n${documentationOf(meaning)}`.trimEnd();
    return { kind: MarkupKind.PlainText, value };
  }
  // A comment inside a table could otherwise close the fence.
  const code = declarationOf(meaning).replaceAll("```", "'''");
  const parts = ["```alg\n" + code + "\n```", escapeMarkdown(documentationOf(meaning))];
  return { kind: MarkupKind.Markdown, value: parts.join("\n\n").trimEnd() };
}

/** The comments on the lines just above the declaration, or else the one that ends its line. */
export function documentationOf({ kind, span }: Meaning): string {
  if (kind === "parameter" || kind === "loopIndex") return "";
  const comments = commentsByLastLine(span.source);
  const { line } = locate(span);
  const found: Span[] = [];
  for (
    let above = comments.get(line - 1);
    above && standsAlone(above);
    above = comments.get(locate(above).line - 1)
  ) {
    found.unshift(above);
  }
  const beside = comments.get(line);
  if (found.length === 0 && beside) found.push(beside);
  return found.map(withoutMarks).join("\n").trim();
}

function commentsByLastLine(source: SourceFile): Map<number, Span> {
  let comments = commentsBySource.get(source);
  if (comments === undefined) {
    comments = new Map(
      scan(source).comments.map((span) => [locate({ ...span, start: span.end }).line, span]),
    );
    commentsBySource.set(source, comments);
  }
  return comments;
}

function standsAlone(comment: Span): boolean {
  const { source, start } = comment;
  return source.text.slice(lineStarts(source)[locate(comment).line - 1], start).trim() === "";
}

function withoutMarks({ source, start, end }: Span): string {
  const text = source.text.slice(start, end);
  if (text.startsWith("//")) return text.replace(/^\/+ ?/, "");
  return text.slice(2, -2).replace(/^[ \t]*(?:\* ?)?/gm, "");
}

function abridge({ source, start, end }: Span): string {
  const text = source.text.slice(start, end).replace(/\s+/g, " ");
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
}

/** A comment is plain text, in which only `code` between backticks is markup. */
function escapeMarkdown(text: string): string {
  return text.replace(/(`[^`\n]+`)|[\\`*_<>[\]#|~&]/g, (found, code?: string) => code ?? `\\${found}`);
}
