// Random programs, rewritten by the laws of the language or edited at random.

import { expect, test } from "vitest";
import { checkSubjects } from "../../../compiler/check/check.js";
import { diffSubjects } from "../../../compiler/diff/diff.js";
import { RUNGS } from "../../../compiler/diff/result.js";
import { scriptBetween } from "../../../compiler/edits/script.js";
import { loadSubject } from "../../../compiler/program/subject.js";
import { PgacError } from "../../../lang/diagnostics/diagnostic.js";
import { Budget } from "../../../lang/limits/budget.js";
import { programSeeds, randomProgram } from "../../support/programs.js";
import { Random } from "../../support/random.js";
import { diffOf, mutated, subject } from "./support.js";

const STYLES = ["reorder", "unroll", "inline", "recurse", "swapArms", "exchange", "invert"];

const check = (a, b, relation, explain = false) => checkSubjects(a, b, { relation, explain }, new Budget());

async function keeps(a, b) {
  for (const rung of RUNGS) if ((await check(a, b, rung)).verdict === "equivalent") return rung;
  return "nothing";
}

/** The seeds of short programs that pass a test. */
function* shortSeeds(count, passes = () => true) {
  for (let [seed] = programSeeds(1); count > 0; seed++) {
    const program = randomProgram(seed);
    if (program.text.length > 2500 || !passes(program)) continue;
    count--;
    yield seed;
  }
}

/** These write each variable before they read it, and so compute a function. */
const soundSeeds = (count) =>
  shortSeeds(count, (program) => subject("old", program).code.warnings.length === 0);

/** The program with `count` random edits that compile, and their lines. */
function withEdits(program, count, random) {
  let [{ text }, lines] = [program, []];
  for (let tries = 0; lines.length < count && tries < 20 * count; tries++) {
    const change = mutated(text, random);
    try {
      if (change === undefined || lines.includes(change.line)) continue;
      subject("new", { ...program, text: change.text });
      [text, lines] = [change.text, [...lines, change.line]];
    } catch (error) {
      if (!(error instanceof PgacError)) throw error;
    }
  }
  return { ...program, text, lines };
}

/** Equal statements side by side cannot be told apart. */
function isAt(text, line, found) {
  const lines = text.split("\n").map((each) => each.trim());
  return found === line || (Math.abs(found - line) === 1 && lines[found - 1] === lines[line - 1]);
}

test("a renaming is no edit", async () => {
  for (const seed of shortSeeds(15)) {
    const { keeps, edits } = await diffOf(randomProgram(seed), randomProgram(seed, { rename: true }));
    expect({ seed, keeps, edits }).toEqual({ seed, keeps: "sa", edits: [] });
  }
});

test.each(STYLES)("every edit of the law `%s` keeps the algorithm", async (style) => {
  for (const seed of shortSeeds(5)) {
    const result = await diffOf(
      randomProgram(seed),
      randomProgram(seed, { [style]: true, rename: seed % 2 }),
    );
    expect(new Set([result, ...result.edits].map(({ keeps }) => keeps)), `seed ${seed}`).toEqual(
      new Set(["sa"]),
    );
  }
});

test("no piece gives the first program, and all of them the second", async () => {
  let scripts = 0;
  for (const seed of shortSeeds(30)) {
    const random = new Random(seed);
    const rewritten = randomProgram(seed, { [random.pick(STYLES)]: true, rename: random.chance(0.5) });
    const [a, b] = [subject("old", randomProgram(seed)), subject("new", withEdits(rewritten, 3, random))];
    const script = scriptBetween(a.compiled.origin, b.compiled.origin, new Budget());
    if (script === undefined) continue;
    scripts++;
    for (const [pieces, end] of [
      [[], a],
      [script.pieces, b],
    ]) {
      const { source, ...options } = script.programWith(pieces);
      const { verdict } = await check(loadSubject(source, options, new Budget()), end, "b");
      expect(verdict, `seed ${seed}`).toBe("equivalent");
    }
  }
  expect(scripts).toBeGreaterThan(20);
});

test("one random edit gets the label that `check` gives it, and both commands show its line", async () => {
  const seen = new Set();
  for (const seed of soundSeeds(60)) {
    const before = randomProgram(seed);
    const after = withEdits(before, 1, new Random(seed));
    const [a, b] = [subject("old", before), subject("new", after)];
    const isThere = (line) => isAt(before.text, after.lines[0], line);
    const [expected, result] = [await keeps(a, b), await diffSubjects(a, b, new Budget())];
    seen.add(expected);
    expect([result.keeps, ...result.edits.map((edit) => edit.keeps)], `seed ${seed}`).toEqual([
      expected,
      expected,
    ]);
    expect([...result.edits[0].a, ...result.edits[0].b].some(isThere), `seed ${seed}`).toBe(true);
    if (expected === "sa") continue;
    const { difference } = await check(a, b, "sa", true);
    const places = difference.places.filter(({ file }) => file.endsWith("main.alg"));
    expect(
      places.some(({ line }) => isThere(line)),
      `seed ${seed}`,
    ).toBe(true);
  }
  expect([...seen]).toEqual(expect.arrayContaining(["sa", "function", "nothing"]));
});

test("after several random edits the whole has its exact label, and each edited line is listed", async () => {
  for (const seed of soundSeeds(15)) {
    const before = randomProgram(seed);
    const after = withEdits(before, 4, new Random(seed));
    const [a, b] = [subject("old", before), subject("new", after)];
    const result = await diffSubjects(a, b, new Budget());
    expect(result.keeps, `seed ${seed}`).toBe(await keeps(a, b));
    const listed = result.edits.flatMap((edit) => [...edit.a, ...edit.b]);
    expect(
      after.lines.filter((line) => !listed.some((found) => isAt(before.text, line, found))),
      `seed ${seed}`,
    ).toEqual([]);
    expect(
      result.edits.filter((edit) => edit.keeps === "unknown"),
      `seed ${seed}`,
    ).toEqual([]);
    if (result.keeps === "nothing")
      expect(
        result.edits.map((edit) => edit.keeps),
        `seed ${seed}`,
      ).toContain("nothing");
  }
});
