// A program's files as trees of phrases, in which layout and comments have left no trace.
//
// The tree knows only `;`, braces and `else`, so it serves every form of statement:
//
//   for i in 0..N { var s, t = a[i]; }      compound ─┬─ head `for i in 0 .. N`
//                                                     └─ block ─┬─ simple `var s`
//                                                               └─ simple `var t = a [ i ]`

import { ErrorList } from "../../lang/diagnostics/errors.js";
import type { SourceFile, Span } from "../../lang/diagnostics/source.js";
import type { Budget } from "../../lang/limits/budget.js";
import type { Observer } from "../../lang/semantics/context.js";
import { loadModules, type Module } from "../../lang/semantics/modules.js";
import { checkProgram } from "../../lang/semantics/program.js";
import { NAME, NUMBER, scan } from "../../lang/syntax/scanner.js";
import type { Compiled } from "../program/subject.js";
import { withStandardLibrary } from "../program/compile.js";

export type Origin = Compiled["origin"];

export interface Token {
  readonly symbol: string;
  readonly span: Span;
  /** What is compared and printed: a number in decimal, and a name after any renaming. */
  key: string;
  /** For a name, where it is declared. What the standard library declares has the path in its `import`. */
  declaration?: Token;
  /** For the name in a declaration, what it declares, such as "var" or "proc". */
  declares?: string;
}

export interface Part {
  readonly kind: "file" | "block" | "compound" | "head" | "label" | "simple";
  /** A phrase has no `;` or `{`. A block has its closing brace. */
  readonly tokens: Token[];
  readonly children: Part[];
  readonly parent?: Part;
}

export interface FileTree {
  readonly source: SourceFile;
  readonly root: Part;
  /** The user's files that it imports, by the path in the `import`. */
  readonly imports: Map<Token, FileTree>;
}

const DECLARING = ["var", "const", "input", "output"];
const OPENING = ["(", "["];
const CLOSING = [")", "]"];

/** The program's own file comes first. Throws a `PgacError` if a name or a type is wrong. */
export function readTrees({ source, importer, defines }: Origin, budget: Budget): FileTree[] {
  const mentions: [Span, { readonly kind: string; readonly span: Span }][] = [];
  const observer: Observer = {
    declared: (meaning) => void mentions.push([meaning.span, meaning]),
    used: (span, meaning) => void mentions.push([span, meaning]),
  };
  const context = {
    importer: withStandardLibrary(importer),
    defines,
    budget,
    observer,
    errors: new ErrorList(),
  };
  const modules = loadModules(source, context);
  context.errors.throwIfAny();
  checkProgram(modules, context);
  context.errors.throwIfAny();

  const own = modules.filter(({ isLibrary }) => !isLibrary).reverse();
  const files = new Map(own.map((module) => [module.syntax.span.source, fileOf(module, budget)]));
  const tokenAt = ({ source, start }: Span): Token | undefined => files.get(source)?.tokens.get(start);
  for (const { syntax, imports, globals } of own) {
    const { tree, libraries } = files.get(syntax.span.source)!;
    for (const [{ specifierSpan }, imported] of imports) {
      const [path, { source }] = [tokenAt(specifierSpan)!, imported.syntax.span];
      if (imported.isLibrary) libraries.set(source, Object.assign(path, { declares: "import" }));
      else tree.imports.set(path, files.get(source)!.tree);
    }
    for (const { declaration } of globals) if (declaration) observer.used(declaration.span, declaration);
  }
  for (const [span, meaning] of mentions) {
    const [token, declaration] = [tokenAt(span), tokenAt(meaning.span)];
    if (token?.symbol !== NAME) continue;
    token.declaration = declaration ?? files.get(span.source)!.libraries.get(meaning.span.source);
    if (declaration) declaration.declares = meaning.kind;
  }
  return [...files.values()].map(({ tree }) => tree);
}

interface ReadFile {
  readonly tree: FileTree;
  /** By offset. */
  readonly tokens: Map<number, Token>;
  readonly libraries: Map<SourceFile, Token>;
}

function fileOf({ syntax }: Module, budget: Budget): ReadFile {
  const { source } = syntax.span;
  const scanned = scan(source);
  const tokens = scanned.symbols.map((symbol, index): Token => {
    const text = scanned.text(index);
    const key = symbol === NUMBER ? String(BigInt(text.replaceAll("_", ""))) : text.normalize();
    return { symbol, key, span: scanned.span(index) };
  });
  budget.tick(tokens.length);
  return {
    tree: { source, root: nest(tokens), imports: new Map() },
    tokens: new Map(tokens.map((token) => [token.span.start, token])),
    libraries: new Map(),
  };
}

export function newPart(kind: Part["kind"], parent?: Part, tokens: Token[] = []): Part {
  const part = { kind, tokens, children: [], parent };
  parent?.children.push(part);
  return part;
}

function nest(tokens: readonly Token[]): Part {
  const root = newPart("file");
  let [block, phrase]: [Part, Token[]] = [root, []];
  for (const token of tokens) {
    const { symbol } = token;
    if (symbol === "}") {
      block.tokens.push(token);
      block = block.parent!.parent!;
    } else if (symbol === "{") {
      const compound = phrase[0]?.symbol === "else" ? block.children.at(-1)! : newPart("compound", block);
      if (phrase.length > 0) newPart("head", compound, phrase);
      block = newPart("block", compound);
    } else if (symbol === ";") {
      for (const statement of declarators(phrase)) newPart("simple", block, statement);
    } else if (symbol === ":" && phrase.length === 1) {
      newPart("label", block, phrase);
    } else {
      if (CLOSING.includes(symbol) && phrase.at(-1)!.symbol === ",") phrase.pop();
      phrase.push(token);
      continue;
    }
    phrase = [];
  }
  return root;
}

/** `var s, t` is `var s` and `var t`. Any other statement stays whole, and an empty one is none. */
function declarators(phrase: Token[]): Token[][] {
  if (phrase.length === 0) return [];
  const [keyword] = phrase;
  if (!DECLARING.includes(keyword.symbol)) return [phrase];
  const statements: Token[][] = [];
  let [depth, startsOne] = [0, true];
  for (const token of phrase.slice(1)) {
    if (startsOne) statements.push([{ ...keyword, span: { ...token.span, end: token.span.start } }]);
    depth += depthChange(token);
    startsOne = depth === 0 && token.symbol === ",";
    if (!startsOne) statements.at(-1)!.push(token);
  }
  return statements;
}

export function depthChange({ symbol }: Token): number {
  return Number(OPENING.includes(symbol)) - Number(CLOSING.includes(symbol));
}

export function isPhrase({ kind }: Part): boolean {
  return kind === "head" || kind === "label" || kind === "simple";
}

/** The part and all below it, in the order of the text. What fails `enters` is left out with all below it. */
export function partsOf(top: Part, enters: (part: Part) => boolean = () => true): Part[] {
  const parts: Part[] = [];
  const waiting = [top];
  for (let part = waiting.pop(); part !== undefined; part = waiting.pop()) {
    parts.push(part);
    for (const child of part.children.toReversed()) if (enters(child)) waiting.push(child);
  }
  return parts;
}

/** The innermost first. */
export function ancestorsOf(part: Part): Part[] {
  const ancestors: Part[] = [];
  for (let above = part.parent; above !== undefined; above = above.parent) ancestors.push(above);
  return ancestors;
}

/** The tokens of all phrases in a part. */
export function tokensOf(top: Part): Token[] {
  return partsOf(top).flatMap((part) => (isPhrase(part) ? part.tokens : []));
}

/** The text that holds the tokens, which are in order and in one file. */
export function spanOf(tokens: readonly Token[]): Span {
  return { ...tokens[0].span, end: tokens.at(-1)!.span.end };
}
