// Describes `.alg` to Prettier. The printer lays out the whole file at once, so Prettier sees a single node.

import type { Plugin } from "prettier";
import type { Module } from "../ast.js";
import type { Budget } from "../limits/budget.js";
import type { Span } from "../diagnostics/source.js";
import { parseOrThrow } from "../syntax/parser.js";
import { withinStack } from "../syntax/phrases.js";
import { scan } from "../syntax/scanner.js";
import { printModule } from "./statements.js";

/** Prettier would attach the comments itself if their field were called `comments`. */
interface File {
  readonly module: Module;
  readonly commentSpans: readonly Span[];
}

export const PRINT_WIDTH = 100;

export function createPlugin(budgetForFile: () => Budget): Plugin {
  const plugin: Plugin<File> = {
    languages: [
      {
        name: "alg",
        parsers: ["alg"],
        extensions: [".alg"],
        tmScope: "source.alg",
        vscodeLanguageIds: ["alg"],
      },
    ],
    defaultOptions: { printWidth: PRINT_WIDTH },
    parsers: {
      alg: {
        astFormat: "alg",
        parse(text, { filepath }) {
          const tokens = scan({ path: filepath ?? "<input>", text });
          return { module: parseOrThrow(tokens, budgetForFile()), commentSpans: tokens.comments };
        },
        locStart: ({ module }) => module.span.start,
        locEnd: ({ module }) => module.span.end,
      },
    },
    printers: {
      alg: {
        print: ({ node }) =>
          withinStack(
            () => printModule(node.module, node.commentSpans),
            () => node.module.span,
          ),
        getVisitorKeys: () => [],
      },
    },
  };
  return plugin;
}
