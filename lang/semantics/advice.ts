// What to say about a name that is not declared: a missing import, a word from another language, or a near name.

import type * as ast from "../ast.js";
import { ErrorList } from "../diagnostics/errors.js";
import { nearestName } from "../diagnostics/nearest.js";
import type { Context } from "./context.js";
import { isExported, readModule } from "./modules.js";

const FOREIGN_WORDS: readonly (readonly [RegExp, string])[] = [
  [/^(?:true|false)$/i, "the two bits are written `1` and `0`"],
  [/^(?:length|size|sizeof)$/, "the length of an array or table is `len(x)`"],
  [/^(?:not|and|or|xor)$/, "write `&&`, `||`, `^` and `!` for and, or, xor and not"],
  [/^(?:print|printf|println)$/, "a program gives its results by writing to an `output`"],
  [/^(?:exit|stop)$/, "write `halt;` to terminate, or `abort;` for inaction"],
];

export function adviseOnUnknown(
  name: ast.Name,
  wanted: "name" | "proc",
  visible: Iterable<string>,
  context: Context,
): string | undefined {
  const foreign = FOREIGN_WORDS.find(([words]) => words.test(name.text));
  if (foreign) return foreign[1];
  const specifier = libraryModuleWith(name, wanted, context);
  if (specifier !== undefined) return `add \`import "${specifier}";\``;
  const near = nearestName(name.text, visible);
  if (near !== undefined) return `did you mean \`${near}\`?`;
  return wanted === "name"
    ? "declare it before this line, with `input`, `output`, `var` or `const`"
    : undefined;
}

function libraryModuleWith(name: ast.Name, wanted: "name" | "proc", context: Context): string | undefined {
  const quiet = { ...context, errors: new ErrorList() };
  return [...(context.libraryModules?.() ?? [])].find((specifier) => {
    const file = context.importer?.(specifier, name.span.source);
    const global = file && readModule(file, true, quiet).globalsByName.get(name.text);
    return global && isExported(global) && (global.keyword === "proc") === (wanted === "proc");
  });
}
