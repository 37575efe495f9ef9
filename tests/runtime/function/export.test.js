import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { Budget } from "../../../lang/limits/budget.js";
import { LimitError } from "../../../lang/limits/limits.js";
import { exportFunction } from "../../../runtime/function/export.js";
import { Random } from "../../support/random.js";
import { threadOf } from "../../support/sequences.js";
import { tableOf } from "./brute-force.js";
import { arithmetic, randomThread, threadFrom } from "./programs.js";

const hasAbc = spawnSync("berkeley-abc", ["-q", "quit"]).error === undefined;

async function exported(thread, shape, options) {
  return Buffer.from((await exportFunction(thread, shape, options, new Budget())).bytes);
}

function evaluateAiger(file, bits) {
  const lines = file.toString("latin1").split("\n");
  const [most, inputs, latches, outputs, ands] = lines[0].split(" ").slice(1).map(Number);
  expect([most, inputs, latches]).toEqual([inputs + ands, bits.length, 0]);
  let at = lines.slice(0, outputs + 1).join("\n").length + 1;
  const delta = () => (file[at] < 128 ? file[at++] : file[at++] - 128 + 128 * delta());
  const values = [0, ...bits.split("").map(Number)];
  const valueOf = (literal) => values[literal >> 1] ^ (literal & 1);
  while (values.length <= most) {
    const larger = 2 * values.length - delta();
    values.push(valueOf(larger) & valueOf(larger - delta()));
  }
  return lines
    .slice(1, outputs + 1)
    .map((line) => valueOf(Number(line)))
    .join("");
}

/** Propagates units from the inputs. That must set every variable and satisfy every clause. */
function evaluateDimacs(file, bits) {
  const text = file.toString();
  const ports = (kind) =>
    [...text.matchAll(new RegExp(`^c ${kind}:\\d+ is variable (\\d+)`, "gm"))].map((match) =>
      Number(match[1]),
    );
  const [header, ...lines] = text
    .trimEnd()
    .split("\n")
    .filter((line) => !line.startsWith("c "));
  const clauses = lines.map((line) => line.split(" ").slice(0, -1).map(Number));
  const holds = new Set(ports("in").map((variable, i) => (bits[i] === "1" ? variable : -variable)));
  for (let before = -1; before < holds.size;) {
    before = holds.size;
    for (const clause of clauses) {
      const possible = clause.filter((literal) => !holds.has(-literal));
      if (possible.length === 1) holds.add(possible[0]);
    }
  }
  expect(clauses.every((clause) => clause.some((literal) => holds.has(literal)))).toBe(true);
  expect(header).toBe(`p cnf ${holds.size} ${clauses.length}`);
  return ports("out")
    .map((variable) => Number(holds.has(variable)))
    .join("");
}

/** A ripple-carry adder in AIGER, which shares no code with the exporter. It can lose the carry out of one place. */
function adderAiger(width, lostCarry) {
  const deltas = [];
  const and = (x, y) => {
    const own = 2 * (2 * width + deltas.length / 2 + 1);
    deltas.push(own - Math.max(x, y), Math.abs(x - y));
    return own;
  };
  const or = (x, y) => and(x ^ 1, y ^ 1) ^ 1;
  const xor = (x, y) => or(and(x, y ^ 1), and(x ^ 1, y));
  const outputs = [];
  let carry = 0;
  for (let i = 1; i <= width; i++) {
    const [x, y] = [2 * i, 2 * (width + i)];
    outputs.push(xor(xor(x, y), carry));
    carry = i === lostCarry ? and(x, y) : or(and(x, y), and(carry, or(x, y)));
  }
  const ands = deltas.length / 2;
  const encode = (delta) => (delta < 128 ? [delta] : [128 + (delta % 128), ...encode(delta >> 7)]);
  const head = [`aig ${2 * width + ands} ${2 * width} 0 ${width + 1} ${ands}`, ...outputs, carry, ""].join(
    "\n",
  );
  return Buffer.concat([Buffer.from(head), Buffer.from(deltas.flatMap(encode))]);
}

it.each([
  ["aiger", evaluateAiger],
  ["dimacs", evaluateDimacs],
])("exports exactly the functions of random threads as %s", async (format, evaluate) => {
  const random = new Random(Number(process.env.SEED ?? 1));
  const seen = new Set();
  for (let round = 0; round < 200; round++) {
    const shape = { inputs: 1 + random.below(4), aux: random.below(3), outputs: 1 + random.below(3) };
    const thread = randomThread(random, shape);
    const { table, isFunction, isTotal } = tableOf(thread, shape);
    const partial = random.chance(0.5);
    const refusal = !isFunction
      ? "computes no function"
      : !isTotal && !partial
        ? "partial function"
        : undefined;
    const attempt = exported(thread, shape, { format, partial });
    seen.add(refusal ?? isTotal);
    if (refusal) {
      await expect(attempt).rejects.toThrow(refusal);
      continue;
    }
    const file = await attempt;
    for (const [bits, result] of table) {
      const flag = partial ? String(Number(result !== undefined)) : "";
      expect(evaluate(file, bits)).toBe((result ?? "0".repeat(shape.outputs)) + flag);
    }
  }
  expect(seen.size).toBe(4);
});

it("names the ports, one a line", async () => {
  const [thread, shape] = [threadOf("-in:2.get; out:1.set:1; !"), { inputs: 2, outputs: 1 }];
  const names = { inputs: ["größe", "b\np cnf"], outputs: ["z"] };
  expect(String(await exported(thread, shape, { format: "aiger", names, partial: true }))).toBe(
    "aig 2 2 0 2 0\n5\n1\ni0 größe\ni1 b p cnf\no0 z\no1 defined\n",
  );
  expect(String(await exported(thread, shape, { format: "dimacs", names }))).toBe(
    "c in:1 is variable 1 (größe)\nc in:2 is variable 2 (b p cnf)\nc out:1 is variable 3 (z)\np cnf 3 2\n-3 -2 0\n3 2 0\n",
  );
});

it("gives no two ports one name", async () => {
  const names = { inputs: ["defined", "a b", "a\tb"], outputs: ["defined_2", "a b "] };
  const options = { format: "aiger", names, partial: true };
  const file = await exported(threadOf("+in:1.get; out:1.set:1; !"), { inputs: 3, outputs: 2 }, options);
  expect(String(file)).toContain("i0 defined\ni1 a b\ni2 a b_2\no0 defined_2\no1 a b_3\no2 defined_3\n");
  if (!hasAbc) return;
  const folder = mkdtempSync(join(tmpdir(), "pgac-export-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "ours.aig"), file);
  const abc = spawnSync("berkeley-abc", ["-q", "read ours.aig; print_stats"], { cwd: folder });
  expect(String(abc.stdout)).toMatch(/i\/o = +3\/ +3/);
});

it("exports nothing when it cannot list the ports or has no time", async () => {
  const [shape, options] = [{ inputs: 0, outputs: 1 }, { format: "aiger" }];
  await expect(exported(threadOf("in:4294967297.get; !"), shape, options)).rejects.toThrow(LimitError);
  expect((await exportFunction(threadOf("!"), shape, options, new Budget({ timeout: -1 }))).status).toBe(
    "undecided",
  );
});

it.skipIf(!hasAbc)("is confirmed by berkeley-abc", async () => {
  const folder = mkdtempSync(join(tmpdir(), "pgac-export-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const names = {
    inputs: Array.from({ length: 64 }, (_, i) => `x[${i}]`),
    outputs: Array.from({ length: 33 }, (_, i) => `s[${i}]`),
  };
  const thread = threadFrom(arithmetic("lookahead", 32));
  writeFileSync(
    join(folder, "ours.aig"),
    await exported(thread, { inputs: 64, outputs: 33 }, { format: "aiger", names }),
  );
  const compare = (reference) => {
    writeFileSync(join(folder, "reference.aig"), reference);
    return spawnSync("berkeley-abc", ["-q", "cec -n ours.aig reference.aig"], {
      cwd: folder,
      encoding: "utf8",
    }).stdout;
  };
  expect(compare(adderAiger(32))).toContain("Networks are equivalent");
  expect(compare(adderAiger(32, 20))).toContain("NOT EQUIVALENT");
});
