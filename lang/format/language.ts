// Describes `.alg` to Prettier. The printer lays out the whole file at once, so Prettier sees a single node.

import type { Plugin } from "prettier";
import type { Module } from "../ast.js";
import type { Budget } from "../limits/budget.js";
import type { Span } from "../diagnostics/source.js";
import { printTree } from "../print.js";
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

/** `guard` runs the steps that may refuse a text, and can put their errors into another form. */
export function createPlugin(
  budgetForFile: () => Budget,
  guard = <Result>(step: () => Result): Result => step(),
): Plugin {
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
          return {
            module: guard(() => parseOrThrow(tokens, budgetForFile())),
            commentSpans: tokens.comments,
          };
        },
        hasPragma: (text) => opensWith(/@(?:format|prettier)/, text),
        hasIgnorePragma: (text) => opensWith(/@no(?:format|prettier)/, text),
        locStart: ({ module }) => module.span.start,
        locEnd: ({ module }) => module.span.end,
      },
    },
    printers: {
      alg: {
        print: ({ node }) =>
          guard(() =>
            withinStack(
              () => printModule(node.module, node.commentSpans),
              () => node.module.span,
            ),
          ),
        insertPragma: (text) => `/** @format */\n\n${text}`,
        // What `--debug-check` compares before and after: the tree without its places.
        massageAstNode: ({ module }: File) => ({ lines: printTree(module, { places: false }).split("\n") }),
        getVisitorKeys: () => [],
      },
    },
  };
  return plugin;
}

/** Whether a line of the comments before all code starts with the pragma. */
function opensWith(pragma: RegExp, text: string): boolean {
  const tokens = scan({ path: "", text });
  const code = tokens.symbols.length > 0 ? tokens.span(0).start : text.length;
  return new RegExp(`^[ \\t/*]*${pragma.source}(?![\\w-])`, "m").test(text.slice(0, code));
}
