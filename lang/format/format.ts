// Formats a source in the standard style, with no configuration and no access to files.

import { format } from "prettier/standalone";
import { Budget } from "../limits/budget.js";
import type { SourceFile } from "../diagnostics/source.js";
import { createPlugin, PRINT_WIDTH } from "./language.js";

/** Rejects with a `PgacError` on a syntax error. Lines end as the first line of the source does. */
export function formatSource({ path, text }: SourceFile, budget = new Budget()): Promise<string> {
  const endOfLine = /\r\n?|\n/.exec(text)?.[0] === "\r\n" ? "crlf" : "lf";
  const plugins = [createPlugin(() => budget)];
  return format(text, { parser: "alg", plugins, filepath: path, printWidth: PRINT_WIDTH, endOfLine });
}
