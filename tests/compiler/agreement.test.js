// On random programs, every route from a source to its behaviour gives the same thread.

import { expect, test } from "vitest";
import { Budget } from "../../lang/limits/budget.js";
import { familyOf } from "../../runtime/services/builtin/family.js";
import { use } from "../../runtime/services/use.js";
import { extract } from "../../runtime/threads/extract.js";
import { FIRST_ACTION_NODE, TERMINATION } from "../../runtime/threads/thread.js";
import { runCompiled } from "../oracle/stack.js";
import { syntaxOf } from "../lang/support.js";
import { assertInterpreted, behaveAlike, compileBothWays, pgaOf, threadOf } from "../support/compiling.js";
import { programSeeds, randomProgram } from "../support/programs.js";
import { Random } from "../support/random.js";

const programs = programSeeds(80).map((seed) => randomProgram(seed, { cutsStack: seed % 4 === 0 }));
const compiled = new Map();

function forEachProgram(count, check) {
  programs.slice(0, count).forEach((program, index) => {
    try {
      if (!compiled.has(program)) compiled.set(program, compileBothWays(program));
      check({ ...compiled.get(program), program, random: new Random(index) });
    } catch (error) {
      throw new Error(`${error.message}, in\n${program.text}`, { cause: error });
    }
  });
}

test("the programs use every form of the language", () => {
  const syntax = programs.map(({ text }) => syntaxOf(text)).join();
  const kinds =
    `import stack proc block if for assign perform return assert goto label break continue halt abort
    chain call number table not parentheses index slice write`.split(/\s+/);
  const operators = "|| && == != < <= > >= | ^ & << >> + - * / %".split(" ");
  const forms = [
    ...kinds.map((kind) => `"kind":"${kind}"`),
    ...["input", "output", "var", "const"].map((keyword) => `"keyword":"${keyword}"`),
    ...[...operators, "bit", "bits", "nat", "len", "otherwise", "result"].map((word) => `"${word}"`),
    '"reverse":true',
  ];
  expect(forms.filter((form) => !syntax.includes(form))).toEqual([]);
});

test("|φ(P)| / S = |φ′(P)|, before and after φ is written as text", () => {
  let cut = 0;
  forEachProgram(80, ({ flat, projection, thread }) => {
    expect(behaveAlike(threadOf(projection), thread)).toBe(true);
    expect(flat.header.services).toEqual([]);
    expect(thread.finite).toBe(true);
    expect(projection.warnings).toEqual(flat.warnings);
    cut += flat.header.cuttingStackBound !== undefined;
  });
  expect(cut).toBeGreaterThan(3);
});

test("the interpreter does the same, with fresh registers whose numbers do not depend on the path", () => {
  forEachProgram(80, ({ program, thread, random }) => assertInterpreted(program, thread, random, 8));
});

test("the general use operator gives the same thread", () => {
  forEachProgram(30, ({ projection: { sequence, header }, thread }) => {
    const used = use(extract(sequence, new Budget()), familyOf(header.services), new Budget());
    expect(behaveAlike(used, thread)).toBe(true);
  });
});

test("so does an implementation of S that follows its documentation", () => {
  forEachProgram(80, ({ projection, thread, random }) => {
    let node = thread.root;
    const outcome = runCompiled(pgaOf(projection), (action) => {
      expect(action).toBe(thread.alphabet.actionText(thread.actions[node]));
      const reply = random.chance(0.5);
      node = (reply ? thread.onTrue : thread.onFalse)[node];
      return reply;
    });
    expect(node).toBeLessThan(FIRST_ACTION_NODE);
    expect(outcome).toBe(node === TERMINATION ? "terminated" : "inaction");
  });
});

test("every instruction of both projections has a place in the source", () => {
  forEachProgram(80, ({ flat, projection }) => {
    for (const { sequence, placeOf } of [flat, projection]) {
      expect(sequence.origins.every((origin) => placeOf(origin).span.end > 0)).toBe(true);
    }
  });
});
