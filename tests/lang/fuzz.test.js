// Seeded mutations of good programs: each ends in a result or in located diagnostics, and the phrase-by-phrase
// parser accepts exactly what the grammar accepts as a whole. FUZZ_ROUNDS and SEED make the run longer or different.

import { expect, test } from "vitest";
import { Budget } from "../../lang/limits/budget.js";
import { renderDiagnostic } from "../../lang/diagnostics/render.js";
import grammar from "../../lang/generated/alg.ohm-bundle.js";
import { Survey } from "../../lang/survey.js";
import { spell } from "../../lang/syntax/grammar.js";
import { scan } from "../../lang/syntax/scanner.js";
import { ALG_ODDITIES, mutator } from "../support/mutations.js";
import { Random } from "../support/random.js";
import {
  diagnosticsFrom,
  errorsOf,
  EVERY_FORM,
  sharedSources,
  sourceOf,
  syntaxOf,
  tokensOf,
} from "./support.js";

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 1500);
const mutant = mutator([...sharedSources(), ...Array(6).fill(EVERY_FORM)].map(tokensOf), ALG_ODDITIES);

test("every mutant ends in a result or in diagnostics", () => {
  const random = new Random(Number(process.env.SEED ?? 1));
  const outcomes = { accepted: 0, syntax: 0, meaning: 0 };
  for (let round = 0; round < ROUNDS; round++) {
    const text = mutant(random);
    const errors = errorsOf(text);
    for (const error of errors) {
      const { start, end, source } = error.span;
      expect(0 <= start && start <= end && end <= source.text.length, text).toBe(true);
      expect(renderDiagnostic(error), text).not.toMatch(/undefined|NaN|``/);
    }
    const syntaxErrors = diagnosticsFrom(() => syntaxOf(text));
    const fitsGrammar = grammar.match(spell(scan(sourceOf(text)).symbols).input, "module").succeeded();
    // The grammar does not look inside numbers.
    if (!text.includes("1e9")) expect(syntaxErrors.length === 0, text).toBe(fitsGrammar);
    new Survey(sourceOf(text), { budget: new Budget() }).namesAt(random.below(text.length));
    outcomes[errors.length === 0 ? "accepted" : fitsGrammar ? "meaning" : "syntax"]++;
  }
  expect(Math.min(...Object.values(outcomes))).toBeGreaterThan(ROUNDS / 20);
}, 3_600_000);
