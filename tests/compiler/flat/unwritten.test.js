import { expect, test } from "vitest";
import { findUnwrittenReads } from "../../../compiler/flat/unwritten.js";
import { Budget } from "../../../lang/limits/budget.js";
import { readText } from "../../support/compiling.js";
import { Random, SEED } from "../../support/random.js";

/** Follows every path. */
function unwrittenReads(instructions, position = 0, written = [], found = new Set()) {
  const instruction = instructions[position];
  if (instruction === "!") return found;
  if (instruction[0] === "#")
    return unwrittenReads(instructions, position + Number(instruction[1]), written, found);
  const [, sign, focus, method] = /^([+-]?)(.*)\.(.*)$/.exec(instruction);
  if (method === "get" && focus !== "in:1" && !written.includes(focus)) found.add(position);
  for (const distance of sign ? [1, 2] : [1]) {
    unwrittenReads(
      instructions,
      position + distance,
      method === "get" ? written : [...written, focus],
      found,
    );
  }
  return found;
}

test("exactly the reads that some path reaches before a write are found", () => {
  const random = new Random(SEED);
  const instruction = () => {
    const focus = `aux:${1 + random.below(3)}`;
    return random.pick([
      "+in:1.get",
      `#${2 + random.below(6)}`,
      `${focus}.set:1`,
      `-${focus}.set:0`,
      `+${focus}.get`,
    ]);
  };
  for (let round = 0; round < 500; round++) {
    const instructions = [...Array.from({ length: 20 }, instruction), ...Array(8).fill("!")];
    const found = new Set();
    findUnwrittenReads(readText(instructions.join(";")).sequence, new Budget(), (position) =>
      found.add(position),
    );
    expect(found, instructions.join("; ")).toEqual(unwrittenReads(instructions));
  }
});
