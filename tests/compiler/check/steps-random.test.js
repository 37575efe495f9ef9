// Random edits of random sources, against an oracle that makes every run.

import { expect, test } from "vitest";
import { check, load } from "../../../compiler/index.js";
import { subjectOf } from "../../../compiler/program/program.js";
import { Budget } from "../../../lang/limits/budget.js";
import { decideFunction } from "../../../runtime/equivalence/function.js";
import { decideSteps } from "../../../runtime/equivalence/steps/decide.js";
import { stepsFingerprint } from "../../../runtime/equivalence/steps/runs.js";
import { AllRuns, runOf, takeSameSteps } from "../../oracle/runs.js";
import { only } from "../../runtime/function/brute-force.js";
import { Random, SEED } from "../../support/random.js";
import { range } from "../../support/shapes.js";

const ROUNDS = Number(process.env.ROUNDS ?? 25);
/** So many that programs of a few hundred steps are left to the miter. */
const SHAPE = { inputs: 9, outputs: 6 };
const verdictFor = (holds) => (holds ? "equivalent" : "different");

/** Two versions of one program. Each choice between two texts is an edit, which may be harmless or not. */
function randomPair(random) {
  const unwritten = random.pick([[], [], ["g"], ["g", "h"]]);
  const word = () => random.pick(["a", "b", "c", "u", "v", "w"]);
  const bit = () => random.pick([...range(4, () => `${word()}[${random.below(3)}]`), "f", ...unwritten]);
  const target = () => random.pick(["u", "v", "w", "y", "z"]);
  const edit = (before, after, chance = 0.15) => [before, random.chance(chance) ? after : before];
  const operator = () => random.pick(["^", "&", "|", "+", "-"]);
  const test = () =>
    random.pick([bit(), `${bit()} & !${bit()}`, `${word()} < ${word()}`, `a ++ b == ${random.below(64)}`]);
  const both = (make) => [0, 1].map(make);
  const KINDS = [
    () => {
      const [to, x, y, own] = [target(), word(), word(), operator()];
      return edit(`${to} = ${x} ${own} ${y};`, `${to} = ${y} ${own} ${x};`);
    },
    () => {
      const [to, terms] = [`${target()}[${random.below(3)}]`, range(4, () => `${bit()} & ${bit()}`)];
      return edit(`${to} = ${terms.join(" ^ ")};`, `${to} = ${random.shuffled(terms).join(" ^ ")};`, 0.5);
    },
    () => {
      const body = `{ var t = ${word()}[i] ^ ${word()}[(i + 1) % 3]; ${target()}[i] = t & ${bit()}; }`;
      return edit(`for i in 0..3 ${body}`, `for i in reverse 0..3 ${body}`, 0.5);
    },
    () => {
      const [one, two] = range(2, () => `${target()}[i] = ${word()}[(i + ${random.below(3)}) % 3];`);
      return edit(
        `for i in 0..3 { ${one} } for i in 0..3 { ${two} }`,
        `for i in 0..3 { ${one} ${two} }`,
        0.5,
      );
    },
    () => {
      const [own, limit] = [random.pick(["u", "v"]), 2 + random.below(3)];
      const loop = (bound) => `while ${own} != 0 limit ${bound} { ${own} = ${own} >> 1; }`;
      return edit(loop(limit), loop(limit + 1), 0.4);
    },
    () => {
      const guard = test();
      return edit(...range(2, () => `if ${guard} { ${random.pick(["halt", "abort", `f = ${bit()}`])}; }`));
    },
    () => edit(...range(2, () => `${random.pick(["f", ...unwritten])} = ${bit()};`), 0.05),
    (depth) => {
      const [guard, yes, no] = [test(), block(depth - 1, 1), block(depth - 1, 0)];
      return both((side) => `if ${guard} { ${yes[side]} } else { ${no[side]} }`);
    },
    (depth) => {
      const [guard, moved, yes] = [bit(), block(0, 1), block(depth - 1, 1)];
      const inside = `if ${guard} { ${moved[1]} ${yes[1]} } else { ${moved[1]} }`;
      return [`${moved[0]} if ${guard} { ${yes[0]} }`, inside];
    },
  ];
  function block(depth, least) {
    const statements = range(least + random.below(2), () =>
      random.pick(KINDS.slice(0, depth > 0 ? 9 : 7))(depth),
    );
    const at = random.below(statements.length);
    const edited = random.chance(0.3)
      ? statements.toSpliced(at, 2, ...statements.slice(at, at + 2).reverse())
      : statements;
    return [statements, edited].map((list, side) => list.map((own) => own[side]).join("\n"));
  }
  const body = block(2, 3);
  return both(
    (side) => `input a[3], b[3], c[3]; output y[3], z[3];
      var u = a, v = b ^ c, w = a + c, f = 0, g, h;\n${body[side]}\nz[0] = u[0] ^ v[1] ^ w[2] ^ f;`,
  );
}

/** Holds the reason to the runs on the input that comes with it. */
function expectTrueReason({ reason, counterexample: { bits } }, threads, context) {
  const runs = threads.map((thread) =>
    runOf(thread, (focus) => (focus[0] === "i" ? bits[focus.slice(3) - 1] : 0)),
  );
  const readsUnwritten = runs.map(({ words }) =>
    [...words].some(([focus, word]) => focus[0] === "a" && word[0] === "g"),
  );
  const [own, other] = runs.map(({ steps }) => steps.toLocaleString("en-US"));
  const endings = runs.map(({ terminates }) => (terminates ? "terminates" : "becomes inactive"));
  const truths = [
    readsUnwritten[0] !== readsUnwritten[1] &&
      `only ${readsUnwritten[0] ? "a" : "b"}.alg reads a register before`,
    endings[0] !== endings[1] && `a.alg ${endings[0]} and b.alg ${endings[1]}`,
    own === other
      ? `both take ${own} steps, but not the same`
      : `a.alg takes ${own} steps and b.alg takes ${other}`,
    "no one matching of their registers fits",
  ];
  expect(
    truths.some((truth) => truth && reason.includes(truth)),
    `${reason}\n${context}`,
  ).toBe(true);
}

test("`steps` and `function` agree with every run of two sources", { timeout: 600_000 }, async () => {
  const random = new Random(SEED);
  const tally = { steps: 0, function: 0, nothing: 0 };
  for (let round = 0; round < ROUNDS; round++) {
    const texts = randomPair(random);
    const context = texts.join("\n\n");
    const programs = texts.map((text, side) => load(text, { path: `${"ab"[side]}.alg` }));
    const threads = programs.map((program) => subjectOf(program).thread(new Budget()));
    const runs = threads.map((thread) => new AllRuns(thread, SHAPE.inputs));
    const tables = runs.map((own) => own.table());
    const [sameSteps, sameFunction] = [
      takeSameSteps(...runs),
      tables[0] !== undefined && tables[0] === tables[1],
    ];
    tally[sameSteps ? "steps" : sameFunction ? "function" : "nothing"]++;

    const result = await check(...programs, { relation: "steps" });
    expect(result.verdict, context).toBe(verdictFor(sameSteps));
    if (sameSteps)
      expect(new Set(threads.map((own) => stepsFingerprint(own, new Budget()))).size, context).toBe(1);
    else expectTrueReason(result, threads, context);
    const alone = await decideSteps(threads[1], threads[0], new Budget(), {
      structural: { verdict: "different" },
    });
    expect(alone.verdict, context).toBe(verdictFor(sameSteps));
    for (const stage of ["windows", "stronger relation", "sweeping"]) {
      const { verdict } = await decideFunction(...threads, SHAPE, new Budget(), only(stage, "solver"));
      expect(verdict, `${stage}\n${context}`).toBe(verdictFor(sameFunction));
    }
  }
  expect(Math.min(tally.steps, tally.nothing)).toBeGreaterThan(ROUNDS / 8);
});
