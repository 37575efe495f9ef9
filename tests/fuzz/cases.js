// The fuzzers of the compiler and of both parsers. Each makes one input from a seed, and checks that it ends in
// a result that is right or in diagnostics that can be shown.

import assert from "node:assert/strict";
import { printIr } from "../../compiler/program/compile.js";
import { PgacError } from "../../lang/diagnostics/diagnostic.js";
import { renderDiagnostic } from "../../lang/diagnostics/render.js";
import { Budget } from "../../lang/limits/budget.js";
import { compareBehaviour } from "../../runtime/equivalence/behavioural.js";
import { lowered } from "../../runtime/pga/ladder.js";
import { readPga } from "../../runtime/pga/read.js";
import { extract } from "../../runtime/threads/extract.js";
import { sequenceText } from "../../runtime/pga/write.js";
import { EVERY_FORM, sharedSources, tokensOf } from "../lang/support.js";
import { BeyondCore } from "../oracle/interpreter.js";
import {
  assertInterpreted,
  compileBothWays,
  flatOf,
  irOf,
  pgaOf,
  projectionOf,
  readText,
  threadOf,
} from "../support/compiling.js";
import { ALG_ODDITIES, mutator } from "../support/mutations.js";
import { NOTATION_NAMES, randomListing } from "../support/notations.js";
import { randomProgram } from "../support/programs.js";
import { Random } from "../support/random.js";

/** Low, so that a mutant which runs away costs little. */
const LIMITS = { steps: 300_000, instructions: 300_000, registers: 100_000, states: 300_000 };

const EDGE_NUMBERS = ["0", "1", "2", "3", "5", "31", "32", "53", "64", "4294967296", "9007199254740991"];
/** One token for another of its class keeps the syntax and mostly the types, and so reaches the expansion. */
const CLASSES = [
  ["+", "-", "*", "/", "%", "<<", ">>"],
  ["&", "|", "^", "&&", "||", "==", "!="],
  ["<", "<=", ">", ">="],
  ["halt", "abort", "break", "continue"],
];

// prettier-ignore
const PGA_ODDITIES = [
  "(", ")", ")*", ")^3", "^w", "ω", "^99999999999", "\\#2", "\\\\#3", "#0", "#99999999999999999999999", "−", "//", "//!",
  "\r", "\ud800", "\0", "99999999999999999999", "topeq", "put", "cut", "queue",
];

const NOTATION_ODDITIES = [
  ...PGA_ODDITIES,
  "£",
  "L",
  "##",
  "{",
  "}",
  "{*",
  "*}",
  "}{",
  "i/i",
  " ",
  "L99999999999999999999",
];

function withChangedValues(text, random) {
  const tokens = tokensOf(text);
  const names = tokens.filter((token) => /^[a-zA-Z]+\d+$/.test(token));
  for (let edits = 1 + random.below(3); edits > 0;) {
    const at = random.below(tokens.length);
    const token = tokens[at];
    let others = CLASSES.find((members) => members.includes(token));
    if (/^\d/.test(token)) others = EDGE_NUMBERS;
    else if (names.includes(token)) others = names.filter((name) => name[0] === token[0]);
    if (others === undefined) continue;
    tokens[at] = random.pick(others);
    edits--;
  }
  return tokens.join(" ");
}

/** The result of `work`, or undefined if it is refused properly. */
function attempt(work, { located }) {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof PgacError)) throw error;
    assertShowable(error.diagnostics, located);
    return undefined;
  }
}

function assertShowable(diagnostics, located) {
  for (const diagnostic of diagnostics) {
    const { span } = diagnostic;
    if (span) assert.ok(0 <= span.start && span.start <= span.end && span.end <= span.source.text.length);
    else assert.ok(!located, `${diagnostic.message}: no place`);
    assert.doesNotMatch(renderDiagnostic(diagnostic), /undefined|NaN|Infinity/);
  }
}

function checkSource(input, random) {
  const program = { ...input, limits: LIMITS };
  if (!attempt(() => printIr(irOf(program)), { located: true })) return "refused as text";
  const flat = attempt(() => flatOf(program), { located: true });
  if (!flat) return "refused in expansion";
  assertShowable(flat.warnings, true);
  // What fits the low limits when flat must fit the ordinary ones in every other way.
  try {
    return checkAgreement(input, random);
  } catch (error) {
    // A mutation can make a word of a bit. The two projections have been compared by then.
    if (error instanceof BeyondCore) return "compiled with words";
    throw error;
  }
}

function checkAgreement(program, random) {
  assertInterpreted(program, compileBothWays(program).thread, random, 4);
  return "compiled";
}

function checkSequence({ text }) {
  const read = attempt(() => readText(text, LIMITS), { located: false });
  if (!read) return "refused as text";
  assert.equal(sequenceText(readText(pgaOf(read)).sequence), sequenceText(read.sequence));
  return attempt(() => threadOf(read, LIMITS), { located: false }) ? "read" : "refused in use";
}

/** Whatever is read must project, step by step, to text that is read again with the same thread. */
function checkListing({ name, text }) {
  const budget = new Budget({ limits: LIMITS });
  const readAs = (dialect, written) => readPga({ path: "fuzz", text: written }, budget, dialect);
  const read = attempt(() => readAs(name, text), { located: true });
  if (!read) return "refused as text";
  assertShowable(read.warnings, true);
  const thread = extract(read.sequence, budget);
  for (const lower of NOTATION_NAMES.slice(0, NOTATION_NAMES.indexOf(name) + 1)) {
    const { sequence } = readAs(lower, sequenceText(lowered(read.listing, lower, budget)));
    assert.ok(compareBehaviour(thread, extract(sequence, budget), budget).equivalent, lower);
  }
  return "read";
}

const programFrom = (random) => randomProgram(random.below(2 ** 30), { cutsStack: random.chance(0.2) });
const handWritten = [...sharedSources(), EVERY_FORM.replace('"std/arith"', '"./add.alg"')];
const ADD = { "./add.alg": "proc add(x: bits, y: bits, z: bits) { z = x ^ y; }" };

const FUZZERS = {
  programs: [programFrom, checkAgreement],
  values: [
    (random) => {
      const { text, files } = programFrom(random);
      return { text: withChangedValues(text, random), files };
    },
    checkSource,
  ],
  tokens: [
    (random) => {
      const { text, files } = random.chance(0.5)
        ? programFrom(random)
        : { text: random.pick(handWritten), files: ADD };
      return { text: mutator([tokensOf(text)], ALG_ODDITIES)(random), files };
    },
    checkSource,
  ],
  sequences: [
    (random) => {
      const text = pgaOf(random.pick([flatOf, projectionOf])(random.pick(sharedSources())));
      return { text: mutator([text.match(/\w+|\/\/!|[^]/g)], PGA_ODDITIES, [""])(random) };
    },
    checkSequence,
  ],
  notations: [
    (random) => {
      const name = random.pick(NOTATION_NAMES);
      const text = randomListing(random.chance(0.9) ? name : random.pick(NOTATION_NAMES), random).join(";");
      return { name, text: mutator([text.match(/\w+|[^]/g)], NOTATION_ODDITIES, [""])(random) };
    },
    checkListing,
  ],
};

export const FUZZER_NAMES = Object.keys(FUZZERS);

/** Returns how the case ended. A fault is thrown with the seed and the input. */
export function fuzz(name, seed) {
  const [make, check] = FUZZERS[name];
  const random = new Random(seed);
  const input = make(random);
  try {
    return check(input, random);
  } catch (cause) {
    throw new Error(`the fuzzer "${name}" found a fault at seed ${seed}:\n${input.text}`, { cause });
  }
}
