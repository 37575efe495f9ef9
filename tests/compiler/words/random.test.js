// Random word programs agree with their meaning on BigInts, in both projections.

import { expect, test } from "vitest";
import { compileBothWays } from "../../support/compiling.js";
import { programSeeds } from "../../support/programs.js";
import { Random } from "../../support/random.js";
import { Inaction, INPUT_BITS, randomWordProgram } from "./programs.js";
import { runThread } from "./support.js";

const COUNT = Number(process.env.WORD_PROGRAMS ?? 40);

function expected(program, input) {
  try {
    return program.run(input);
  } catch (error) {
    if (error instanceof Inaction) return "inaction";
    throw error;
  }
}

test(
  "operands and targets may overlap in any way, also through parameters",
  { timeout: 2000 * COUNT },
  () => {
    let results = 0;
    for (const seed of programSeeds(COUNT)) {
      const program = randomWordProgram(seed);
      const random = new Random(seed);
      try {
        // This also holds |φ| / S to the thread of φ′.
        const { thread, flat } = compileBothWays(program.text);
        expect(flat.warnings.filter(({ message }) => !message.includes("past the end"))).toEqual([]);
        for (let round = 0; round < 20; round++) {
          const input = BigInt(random.below(2 ** INPUT_BITS));
          const output = runThread(thread, input);
          expect(output, `given=${input}`).toBe(expected(program, input));
          results += output !== "inaction";
        }
      } catch (error) {
        throw new Error(`${error.message}, with seed ${seed} in\n${program.text}`, { cause: error });
      }
    }
    expect(results).toBeGreaterThan(10 * COUNT);
  },
);
