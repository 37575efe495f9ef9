import { expect, it } from "vitest";
import { blockComments, colourLine } from "../../../../compiler/tools/report/highlight.js";

function colours(text, language = "alg", startsInComment = false) {
  const { stretches } = colourLine(text, language, startsInComment);
  return stretches.map(({ start, end, colour }) => `${colour} ${text.slice(start, end)}`).join(", ");
}

it("colours a source, where some words are keywords only in their place", () => {
  expect(colours("proc reverse(input: bits) { x = 0x1f; } // if")).toBe(
    "keyword proc, call reverse, type bits, number 0x1f, comment // if",
  );
  expect(colours('input größe; import "a//b";')).toBe('keyword input, keyword import, string "a//b"');
});

it("carries a block comment from line to line", () => {
  expect(colourLine("halt; /* if", "alg", false).endsInComment).toBe(true);
  expect(colourLine("if", "alg", true).endsInComment).toBe(true);
  expect(colourLine("*/ // /*", "alg", true).endsInComment).toBe(false);
  expect(colours("if */ halt; /* if", "alg", true)).toBe("comment if */, keyword halt, comment /* if");
  expect(blockComments('"/*" // /*\n/* a */ /*')).toEqual([
    { start: 11, end: 18 },
    { start: 19, end: 21 },
  ]);
});

it("colours a sequence", () => {
  expect(colours("+aux:1.set:0; #2; ! // end", "pga")).toBe(
    "keyword +, type aux:1, call set, number 0, keyword #2, keyword !, comment // end",
  );
});
