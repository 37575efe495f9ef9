// npm run fuzz -- [SECONDS] [FIRST_SEED]
// Runs every fuzzer on one seed after another, prints each fault with its input, and fails if there is one.

import { register } from "node:module";

register("./typescript.js", import.meta.url);
const { fuzz, FUZZER_NAMES } = await import("./cases.js");

const MOST_FAULTS = 5;
const [seconds = 300, firstSeed = 1] = process.argv.slice(2).map(Number);
if (!(seconds > 0 && Number.isInteger(firstSeed))) {
  console.error("usage: npm run fuzz -- [SECONDS] [FIRST_SEED]");
  process.exit(2);
}

const outcomes = Object.fromEntries(FUZZER_NAMES.map((name) => [name, {}]));
const deadline = Date.now() + 1000 * seconds;
let [seed, faults] = [firstSeed, 0];
for (; Date.now() < deadline && faults < MOST_FAULTS; seed++) {
  for (const name of FUZZER_NAMES) {
    try {
      const outcome = fuzz(name, seed);
      outcomes[name][outcome] = (outcomes[name][outcome] ?? 0) + 1;
    } catch (error) {
      console.error(error);
      faults++;
    }
  }
}
console.table(outcomes);
console.log(`seeds ${firstSeed} to ${seed - 1}: ${faults} faults`);
process.exitCode = faults > 0 ? 1 : 0;
