// Word programs with one token changed are refused with a place, or else both projections agree on them.

import { expect, test } from "vitest";
import { diagnosticsFrom, tokensOf } from "../../lang/support.js";
import { compileBothWays } from "../../support/compiling.js";
import { programSeeds } from "../../support/programs.js";
import { Random } from "../../support/random.js";
import { randomWordProgram } from "./programs.js";

const COUNT = Number(process.env.WORD_PROGRAMS ?? 40);
/** A token is replaced by another of its group, so that the text mostly still parses. */
const OPERANDS = "0 1 7 0x1000000000000000000 m S T NESTED x y R p n t given final twice len zext".split(" ");
const OPERATORS = "+ - * / % & | ^ && || == < ++ << >> <<< >>>".split(" ");

test("no change of a token is a fault in pgac", { timeout: 2000 * COUNT }, () => {
  let compiled = 0;
  for (const seed of programSeeds(COUNT)) {
    const [random, tokens] = [new Random(seed), tokensOf(randomWordProgram(seed).text)];
    const groupOf = (token) =>
      /^\d+$/.test(token) ? OPERANDS : [OPERANDS, OPERATORS].find((group) => group.includes(token));
    const positions = [...tokens.keys()].filter((position) => groupOf(tokens[position]));
    for (let round = 0; round < 4; round++) {
      const position = random.pick(positions);
      const text = tokens.with(position, random.pick(groupOf(tokens[position]))).join(" ");
      try {
        const errors = diagnosticsFrom(() => (compileBothWays(text), compiled++));
        expect(errors.filter(({ span }) => span?.source.path !== "main.alg")).toEqual([]);
      } catch (error) {
        throw new Error(
          `${error.message}, with seed ${seed} near ${text
            .split(" ")
            .slice(Math.max(position - 12, 0), position + 12)
            .join(" ")}`,
          { cause: error },
        );
      }
    }
  }
  expect(compiled).toBeGreaterThan(COUNT / 2);
});
