// The only module that knows Ohm. It matches the symbols of one phrase against alg.ohm.
// Symbols hide names and numbers, so even a long program has few different phrases, and each is matched once.

import grammar from "../generated/alg.ohm-bundle.js";

/** A rule that matched the symbols `from..to`, with the rules inside it in reading order. */
export interface Tree {
  readonly rule: string;
  readonly from: number;
  readonly to: number;
  readonly children: readonly Tree[];
}

export interface Mismatch {
  /** The first symbol that does not fit, which may be one past the last. */
  readonly at: number;
  /** In Ohm's words, such as `";"` or `a name`. Empty if not known. */
  readonly expected: string;
}

/** Ohm's own tree, whose shape the pinned version fixes. Its public wrappers take far more time and stack. */
interface OhmNode {
  readonly ruleName?: string;
  readonly matchLength: number;
  readonly children?: readonly OhmNode[];
  readonly childOffsets: readonly number[];
}

const MOST_REMEMBERED = 20_000;
const LONGEST_REMEMBERED = 400;

const remembered = new Map<string, Tree | Mismatch>();

export function matchPhrase(symbols: readonly string[], from: number, to: number): Tree | Mismatch {
  if (to - from > LONGEST_REMEMBERED) return match(symbols.slice(from, to));
  let key = "";
  for (let index = from; index < to; index++) key += `${symbols[index]} `;
  let result = remembered.get(key);
  if (result === undefined) {
    if (remembered.size === MOST_REMEMBERED) remembered.clear();
    remembered.set(key, (result = match(symbols.slice(from, to))));
  }
  return result;
}

function match(symbols: readonly string[]): Tree | Mismatch {
  const { input, symbolAt } = spell(symbols);
  const result = grammar.match(input, "phrase");
  if (result.failed()) {
    const position = result.getRightmostFailurePosition();
    const at = symbolAt[position];
    return { at, expected: symbolAt[position - 1] === at ? "" : result.getExpectedText() };
  }
  const trees: Tree[] = [];
  collect((result as unknown as { _cst: OhmNode })._cst, 0, 0, symbolAt, trees);
  return trees[0];
}

/** The grammar's input, and for each of its positions the index of the symbol there. */
export function spell(symbols: readonly string[]): { input: string; symbolAt: number[] } {
  let input = "";
  const symbolAt: number[] = [];
  symbols.forEach((symbol, index) => {
    // No rule has two such symbols in a row, and side by side they could pass for one operator.
    const wouldMerge =
      index > 0 && "<>=!&|:+-*/%^".includes(symbols[index - 1].at(-1)!) && "<>=&|+".includes(symbol[0]);
    input += wouldMerge ? ` ${symbol}` : symbol;
    while (symbolAt.length < input.length) symbolAt.push(index);
  });
  symbolAt.push(symbols.length);
  return { input, symbolAt };
}

/** Ohm counts offsets from the enclosing rule, at `base`, and gives `(a b)*` as all a, then all b. */
function collect(node: OhmNode, start: number, base: number, symbolAt: number[], into: Tree[]): void {
  const { ruleName, children = [], childOffsets } = node;
  if (ruleName === "operator" || ruleName === "compound") return;
  const [inner, innerBase] = ruleName === undefined ? [into, base] : [[], start];
  for (let index = 0; index < children.length; index++) {
    collect(children[index], innerBase + childOffsets[index], innerBase, symbolAt, inner);
  }
  if (ruleName === undefined) return;
  inner.sort((a, b) => a.from - b.from);
  into.push({
    rule: ruleName,
    from: symbolAt[start],
    to: symbolAt[start + node.matchLength],
    children: inner,
  });
}
