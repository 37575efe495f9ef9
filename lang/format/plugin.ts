// The Prettier plugin for `.alg`, which the package exports as `pgac/prettier-plugin`.

import type { Plugin } from "prettier";
import { PgacError } from "../diagnostics/diagnostic.js";
import { locate } from "../diagnostics/source.js";
import { Budget } from "../limits/budget.js";
import { createPlugin } from "./language.js";

const plugin: Plugin = createPlugin(() => new Budget(), withLocatedErrors);

/** Prettier shows an error that has a `loc` with an excerpt, and any other with a stack trace. */
function withLocatedErrors<Result>(step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof PgacError)) throw error;
    const [{ message, span, hint }] = error.diagnostics;
    const { line, column } = span ? locate(span) : { line: 1, column: 1 };
    const text = `${message} (${line}:${column})${hint === undefined ? "" : `\nhint: ${hint}`}`;
    const located = { loc: { start: { line, column } }, diagnostics: error.diagnostics };
    throw Object.assign(new SyntaxError(text, { cause: error }), located);
  }
}

export default plugin;
