// What to say about a name that is not declared: a missing import, a word from another language, or a near name.

import type * as ast from "../ast.js";
import { ErrorList } from "../diagnostics/errors.js";
import { nearestName } from "../diagnostics/nearest.js";
import type { Context } from "./context.js";
import { isExported, readModule, type Module } from "./modules.js";

const FOREIGN_WORDS: readonly (readonly [RegExp, string])[] = [
  [/^(?:true|false)$/i, "the two bits are written `1` and `0`"],
  [/^(?:length|size|sizeof)$/, "the length of an array or table is `len(x)`"],
  [/^(?:not|and|or|xor)$/, "write `&&`, `||`, `^` and `!` for and, or, xor and not"],
  [/^(?:print|printf|println)$/, "a program gives its results by writing to an `output`"],
  [/^(?:exit|stop)$/, "write `halt;` to terminate, or `abort;` for inaction"],
];

/** What other libraries call the procs of ours, in lower case and without `_`. */
// prettier-ignore
const OTHER_NAMES: Readonly<Record<string, string>> = {
  increment: "inc incr", negate: "neg", add: "plus addripple rippleadd", subtract: "sub minus",
  add_lookahead: "lookahead lookaheadadd", multiply: "mul mult times mullong multiplylong",
  multiply_karatsuba: "karatsuba mulkaratsuba", divide: "div mod rem divmod divrem remainder",
  shift_left: "shl lsl", shift_right: "shr lsr", rotate_left: "rotl rol", rotate_right: "rotr ror",
  select: "mux", popcount: "countones populationcount", leading_zeros: "clz",
  equal: "eq equals", less: "lt lessthan", less_equal: "le leq", greater: "gt greaterthan", greater_equal: "ge geq",
  less_signed: "slt signedless", shift_right_signed: "asr sar sra ashr arithmeticshiftright",
  min: "minimum", max: "maximum", compare_swap: "cas compareandswap", bitonic_sort: "sort",
};

export function adviseOnUnknown(
  name: ast.Name,
  wanted: "name" | "proc",
  visible: Iterable<string>,
  context: Context,
): string | undefined {
  const foreign = FOREIGN_WORDS.find(([words]) => words.test(name.text));
  if (foreign) return foreign[1];
  const library = libraryNames(name, wanted, context);
  const importOf = (text: string): string => `\`import "${library.get(text)}";\``;
  if (library.has(name.text)) return `add ${importOf(name.text)}`;
  const inScope = [...visible];
  const renamed = ourNameFor(name.text);
  const near =
    nearestName(name.text, inScope) ??
    (renamed !== undefined && library.has(renamed) ? renamed : nearestName(name.text, library.keys()));
  if (near !== undefined)
    return `did you mean \`${near}\`${inScope.includes(near) ? "" : `, with ${importOf(near)}`}?`;
  return wanted === "name"
    ? "declare it before this line, with `input`, `output`, `var` or `const`"
    : undefined;
}

function ourNameFor(text: string): string | undefined {
  const plain = text.toLowerCase().replaceAll("_", "");
  return Object.keys(OTHER_NAMES).find((ours) => OTHER_NAMES[ours].split(" ").includes(plain));
}

const libraries = new WeakMap<ErrorList, readonly (readonly [string, Module])[]>();

/** From each name that the standard library exports to its module. The library is read once for a run's errors. */
function libraryNames(name: ast.Name, wanted: "name" | "proc", context: Context): Map<string, string> {
  let modules = libraries.get(context.errors);
  if (modules === undefined) {
    const quiet = { ...context, errors: new ErrorList() };
    modules = [...(context.libraryModules?.() ?? [])].flatMap((specifier) => {
      const file = context.importer?.(specifier, name.span.source);
      return file ? [[specifier, readModule(file, true, quiet)] as const] : [];
    });
    libraries.set(context.errors, modules);
  }
  const names = new Map<string, string>();
  for (const [specifier, { globals }] of modules) {
    for (const global of globals) {
      if (isExported(global) && (global.keyword === "proc") === (wanted === "proc"))
        names.set(global.syntax.name.text, specifier);
    }
  }
  return names;
}
