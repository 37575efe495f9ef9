// `node typing.js examples|runaways` types in a short buffer with others open, and prints the seconds of the slowest request.

import assert from "node:assert";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { Editor } from "../compiler/tools/lsp/client.js";

const RUNAWAY = "output z; for i in 0..1000000000000 { if i % 999983 == 7 { z = 1; } }";
const OTHERS = {
  examples: ["", "-restructured", "-wrong-rotation"].map((suffix) =>
    readFileSync(new URL(`../../examples/sha256${suffix}.alg`, import.meta.url), "utf8"),
  ),
  runaways: [RUNAWAY, RUNAWAY, RUNAWAY, `var t;\n${"t = t ^ t;\n".repeat(100_000)}`],
};

const editor = new Editor();
await editor.start();
for (const [index, text] of OTHERS[process.argv[2]].entries()) await editor.type(`other${index}.alg`, text);
let slowest = 0;
for (let round = 0; round < 25; round++) {
  // Some pauses are long enough for the server to go on with the other buffers.
  await sleep(round % 3 === 0 ? 400 : 50);
  for (const method of ["completion", "hover", "definition", "formatting"]) {
    const start = performance.now();
    assert.ok(await editor.ask(method, `import "std/arith"; var t${round}[8]; ad‸d(t0, t0, t0);`));
    slowest = Math.max(slowest, performance.now() - start);
  }
}
await editor.stop();
console.log(slowest / 1000);
