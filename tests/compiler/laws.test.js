// The rewrites that keep an algorithm the same, each on random programs, and two that do not.

import { expect, test } from "vitest";
import { Budget } from "../../lang/limits/budget.js";
import { decideStructural } from "../../runtime/equivalence/structural/decide.js";
import { flatOf, threadOf } from "../support/compiling.js";
import { programSeeds, randomProgram } from "../support/programs.js";

const CASES = 12;
const LAWS = {
  renaming: { rename: true },
  "reordering declarations": { reorder: true },
  "unrolling a loop": { unroll: true },
  "inlining or extracting a proc": { inline: true },
  "turning recursion into a loop": { recurse: true },
  "swapping the arms of a negated if": { swapArms: true },
  "exchanging statements that share no register and cannot leave early": { exchange: true },
  "storing a variable inverted": { invert: true },
};
LAWS["all at once"] = Object.assign({}, ...Object.values(LAWS), { unroll: false });

const threads = new Map();

function verdictOf(...programs) {
  const [left, right] = programs.map((program) => {
    if (!threads.has(program.text)) threads.set(program.text, threadOf(flatOf(program)));
    return threads.get(program.text);
  });
  return decideStructural(left, right, new Budget()).verdict;
}

test.each(Object.entries(LAWS))("%s gives the same algorithm", (_, style) => {
  let rewritten = 0;
  for (const seed of programSeeds(10 * CASES)) {
    const [plain, styled] = [randomProgram(seed), randomProgram(seed, style)];
    if (plain.text === styled.text) continue;
    expect(verdictOf(plain, styled), `${plain.text}\nagainst\n${styled.text}`).toBe("equivalent");
    if (++rewritten === CASES) break;
  }
  expect(rewritten).toBe(CASES);
});

test.each([
  ["var t; for i in 0..2 { t = a[i]; z[i] = t; }", "for i in 0..2 { var t = a[i]; z[i] = t; }"],
  ["var t; if a[0] { t = 1; } else { t = 0; }", "if a[0] { var t = 1; } else { var t = 0; }"],
])("sharing a register is another algorithm: %s", (...bodies) => {
  expect(verdictOf(...bodies.map((body) => ({ text: `input a[2]; output z[2]; ${body}` })))).toBe(
    "different",
  );
});
