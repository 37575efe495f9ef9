// Quotes as much of a statement as it takes to see what has changed in it.

import { counted } from "../wording/names.js";
import type { Change } from "./changes.js";
import { isSubstitution } from "./links.js";
import { depthChange, spanOf, tokensOf, type Part, type Token } from "./tree.js";

const LONGEST_QUOTE = 40;
const LONGEST_CONTEXT = 20;
const MOST_SUBSTITUTIONS = 3;
/** With brackets, these end the expression around a token. */
const SEPARATORS = [",", "=", "..", "if", "in", "reverse", "return", "limit", "while"];
const NOUNS: Readonly<Record<string, string>> = {
  for: "a loop",
  while: "a loop",
  if: "an `if`",
  else: "an `else`",
};

/** Such as "a loop", or the statement itself if it is short. */
export function nounOf(part: Part): string {
  if (part.kind === "block" || part.children[0]?.kind === "block") return "a block";
  const tokens = part.kind === "compound" ? tokensOf(part.children[0]) : part.tokens;
  if (part.kind !== "simple") {
    if (tokens[0].symbol === "proc") return `\`${tokens[1].key}\``;
    return NOUNS[tokens[0].symbol] ?? "a label";
  }
  if (tokens[0].symbol === "const") return `\`${tokens[1].key}\``;
  return quote(textOf(tokens)) ?? "a statement";
}

/** The changes are those of one phrase. */
export function replacementsIn(changes: readonly Change[]): string[] {
  const [{ a, b, removed, added, at }] = changes;
  const [keyword, name] = b!.tokens;
  if (changes.every(isSubstitution)) {
    const [from, to] = (["removed", "added"] as const).map((field) =>
      changes.map((change) => textOf(change[field])),
    );
    if (changes.length === 2 && from[0] === to[1] && from[1] === to[0] && quote(from[0]) && quote(from[1]))
      return [`${quote(from[0])} and ${quote(from[1])} change places`];
    if (changes.length <= MOST_SUBSTITUTIONS)
      return changes.map((change) => substitution(change, changes.length === 1));
    if (keyword.symbol === "const") return [`${counted(changes.length, "value")} in \`${name.key}\` change`];
  }
  if (changes.length === 1 && [...removed, ...added].map(({ symbol }) => symbol).join() === "reverse")
    return ["the loop runs the other way"];
  // The value, the condition or the bounds, if that is all that changes.
  const start = a!.tokens.slice(0, at[0]).findIndex(({ symbol }) => ["=", "if", "in"].includes(symbol)) + 1;
  const limits = [a!, b!].map(({ tokens }) => tokens.findLastIndex(({ key }) => key === "limit"));
  const isInLimit = keyword.key === "while" && limits.every((limit, side) => 0 < limit && limit < at[side]);
  const [before, after] = [a!, b!].map(({ tokens }, side) =>
    quote(textOf(tokens.slice(isInLimit ? limits[side] : start))),
  );
  const where = keyword.symbol === "const" && start > 0 ? ` in \`${name.key}\`` : "";
  return [before && after ? `${before} becomes ${after}${where}` : `${nounOf(b!)} is rewritten`];
}

function substitution({ a, removed, added, at: [at] }: Change, withContext: boolean): string {
  const { tokens } = a!;
  const [before, after] = withContext ? contextOf(tokens, at) : ["", ""];
  const [from, to] = [removed, added].map((one) => quote(before + textOf(one) + after) ?? "a long number");
  return `${from} becomes ${to}${tokens[0].symbol === "const" ? ` in \`${entryAt(tokens, at)}\`` : ""}`;
}

/** The text on each side of a token that makes it a short expression, as in `i + 13` or `H[2]`. */
function contextOf(tokens: readonly Token[], at: number): [string, string] {
  const reach = (step: number): number => {
    let end = at;
    for (let depth = 0; tokens[end + step]; end += step) {
      depth += step * depthChange(tokens[end + step]);
      if (depth < 0 || (depth === 0 && SEPARATORS.includes(tokens[end + step].symbol))) break;
    }
    return end;
  };
  let [first, last] = [reach(-1), reach(1)];
  if (first === last && tokens[0].symbol !== "const") {
    const [left, right] = [tokens[at - 1]?.symbol, tokens[at + 1]?.symbol];
    const isNamed = tokens[at - 2]?.declaration !== undefined;
    if (left === "[" && right === "]" && isNamed) [first, last] = [at - 2, at + 1];
    else if (at === tokens.length - 1 || right === "..") [first, last] = [0, tokens.length - 1];
  }
  const [whole, own] = [textOf(tokens.slice(first, last + 1)), textOf([tokens[at]])];
  if (whole.length > LONGEST_CONTEXT) return ["", ""];
  const before = textOf(tokens.slice(first, at + 1)).slice(0, -own.length);
  return [before, whole.slice(before.length + own.length)];
}

/** `SBOX[34]`, for a token in the declaration of a const. */
function entryAt(tokens: readonly Token[], at: number): string {
  const open: { isTable: boolean; index: number }[] = [];
  tokens.slice(0, at).forEach((token, position) => {
    const isTable = token.symbol === "[" && ["=", "[", ","].includes(tokens[position - 1].symbol);
    if (depthChange(token) > 0) open.push({ isTable, index: 0 });
    else if (depthChange(token) < 0) open.pop();
    else if (token.symbol === ",") open.at(-1)!.index++;
  });
  return tokens[1].key + open.map(({ isTable, index }) => (isTable ? `[${index}]` : "")).join("");
}

function textOf(tokens: readonly Token[]): string {
  if (tokens.length === 0) return "";
  const { source, start, end } = spanOf(tokens);
  // The keyword of a declarator takes no room, since it need not stand right before it.
  const keyword = tokens[0].span.end === start ? `${tokens[0].key} ` : "";
  return keyword + source.text.slice(start, end).replace(/\s+/g, " ");
}

function quote(text: string): string | undefined {
  return text.length > 0 && text.length <= LONGEST_QUOTE ? `\`${text}\`` : undefined;
}
