// Syntax colouring, a line at a time, for the report and the playground.

import {
  CONTEXTUAL_WORDS,
  NAME,
  NUMBER,
  RESERVED_WORDS,
  scan,
  STRING,
} from "../../../lang/syntax/scanner.js";
import type { Format } from "../../operations/load.js";

export type Colour = "comment" | "keyword" | "number" | "string" | "call" | "type";

/** A range of UTF-16 offsets, `end` excluded. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
}

export interface Coloured extends Stretch {
  readonly colour: Colour;
}

export interface ColouredLine {
  /** In order, and without overlap. */
  readonly stretches: readonly Coloured[];
  readonly endsInComment: boolean;
}

const TYPES = ["bit", "bits", "nat", "table"];

export function colourLine(text: string, language: Format, startsInComment: boolean): ColouredLine {
  if (language === "aiger" || language === "bristol") return colourCircuit(text);
  return language === "alg" ? colourSource(text, startsInComment) : colourSequence(text);
}

function colourSource(text: string, startsInComment: boolean): ColouredLine {
  const stretches: Coloured[] = [];
  let start = 0;
  if (startsInComment) {
    const close = text.indexOf("*/");
    start = close < 0 ? text.length : close + 2;
    stretches.push({ start: 0, end: start, colour: "comment" });
    if (close < 0) return { stretches, endsInComment: true };
  }
  const tokens = scan({ path: "", text }, { start });
  const { symbols, starts, ends, comments } = tokens;
  const endsInComment = tokens.text(symbols.length - 1) === "/*";
  for (const { start, end } of comments) stretches.push({ start, end, colour: "comment" });
  if (endsInComment) stretches.push({ start: starts.at(-1)!, end: text.length, colour: "comment" });
  symbols.forEach((symbol, index) => {
    let colour: Colour | undefined;
    if (RESERVED_WORDS.includes(symbol) || CONTEXTUAL_WORDS.includes(symbol)) colour = "keyword";
    else if (symbol === NUMBER) colour = "number";
    else if (symbol === STRING) colour = "string";
    else if (symbol === NAME && symbols[index + 1] === "(") colour = "call";
    else if (symbols[index - 1] === ":" && TYPES.includes(tokens.text(index))) colour = "type";
    if (colour) stretches.push({ start: starts[index], end: ends[index], colour });
  });
  return { stretches: stretches.sort((first, second) => first.start - second.start), endsInComment };
}

function colourSequence(text: string): ColouredLine {
  const token =
    /(\/\/.*)|(\\*##?L?\d+|(?:\bL|£)\d+\b(?![.:])|\^\s*(?:\d+|w)|[!*ω+−{}-])|(\b(?:in|out|aux):\d+)|((?<=\.)\w+)|((?<=:)\d+)/g;
  const colours: readonly Colour[] = ["comment", "keyword", "type", "call", "number"];
  const stretches = Array.from(text.matchAll(token), (match) => ({
    start: match.index,
    end: match.index + match[0].length,
    colour: colours[match.slice(1).findIndex(Boolean)],
  }));
  return { stretches, endsInComment: false };
}

/** A circuit is nearly all numbers, so only its few words stand out. */
function colourCircuit(text: string): ColouredLine {
  const word = /^aag\b|^[io]\d+\b|\b[A-Z]+\b/.exec(text);
  const stretches: Coloured[] = word
    ? [{ start: word.index, end: word.index + word[0].length, colour: "keyword" }]
    : [];
  return { stretches, endsInComment: false };
}

/** The block comments of a source, so that colouring can start anywhere in it. */
export function blockComments(text: string): Stretch[] {
  const comments: Stretch[] = [];
  for (const { 0: found, index } of text.matchAll(/\/\/[^\n\r]*|"[^"\n\r]*"|\/\*[^]*?(?:\*\/|$)/g)) {
    if (found.startsWith("/*")) comments.push({ start: index, end: index + found.length });
  }
  return comments;
}
