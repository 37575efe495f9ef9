// Runs the common commands once, and saves the code that V8 compiled for them.

import { createRequire } from "node:module";
import { join } from "node:path";

const folder = process.argv[2];
const { main, saveCache } = createRequire(import.meta.url)(join(folder, "pgac.js"));
const [loop, recursive, long] = ["adder/loop", "adder/recursive", "multiply/long"].map(
  (name) => `examples/${name}.alg`,
);

for (const args of [
  ["check", loop, recursive],
  ["check", long, "examples/multiply/karatsuba.alg", "-D", "N=4"],
  ["compile", recursive],
  ["run", long, "a=2", "b=3"],
]) {
  await main(args, folder);
}
saveCache();
process.exit(0);
