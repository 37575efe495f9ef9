// Reads explanations of random pairs back as claims, and holds those to the traces of `run` on every input.

import { expect, test } from "vitest";
import { check, load, run } from "../../../compiler/index.js";
import { Random, SEED } from "../../support/random.js";
import { range } from "../../support/shapes.js";

const INPUTS = range(8, (value) => ({ a: value & 1, b: (value >> 1) & 1, c: value >> 2 }));
const PAIRS = Number(process.env.PAIRS ?? 60);

function statement(random, depth = 0) {
  const operand = () => `${random.pick(["", "", "!"])}${random.pick("abctu".split(""))}`;
  const value = () =>
    random.chance(0.4) ? operand() : `${operand()} ${random.pick(["&", "|", "^", "&&", "||"])} ${operand()}`;
  const inner = () => statement(random, depth + 1);
  if (depth > 0 && random.chance(0.2)) return random.pick(["halt;", "halt;", "abort;"]);
  if (depth < 2 && random.chance(0.3))
    return `if ${value()} { ${inner()} }${random.chance(0.3) ? ` else { ${inner()} }` : ""}`;
  return `${random.pick("tuyz".split(""))} = ${random.chance(0.15) ? random.below(2) : value()};`;
}

function randomPair(random) {
  const lines = range(2 + random.below(5), () => statement(random));
  const at = random.below(lines.length - 1);
  const swapped = (pattern, choices) => lines.with(at, lines[at].replace(pattern, random.pick(choices)));
  const edited = random.pick([
    () => lines.toSpliced(at, 0, statement(random)),
    () => lines.with(at, statement(random)),
    () => lines.toSpliced(at, 2, lines[at + 1], lines[at]),
    () => swapped(/[&|^]+/, ["&", "|", "^", "&&", "||"]),
    () => swapped(/\b[abctu]\b(?! =)/, "abctu".split("")),
  ])();
  return [lines, edited].map((body) =>
    ["input a, b, c; output y, z;", "var t = 0, u = 1;", ...body].join("\n"),
  );
}

function traceOf(program, input) {
  const steps = [];
  const { outcome, bits } = run(program, input, { onStep: (step) => steps.push(step) });
  const count = (pattern) => steps.filter(({ name }) => name.startsWith(pattern)).length;
  return { steps, outcome, bits, count };
}

const NUMBER = String.raw`(once|twice|\d+ times)`;
const numberOf = (text) => ({ once: 1, twice: 2 })[text] ?? parseInt(text, 10);
const METHODS = { read: "get", write: "set" };

/** What a reason says of one run of each program, as tests on the two traces. */
function claimsOf(reason) {
  const claims = [];
  const each = (pattern, claim) => {
    for (const [, ...parts] of reason.matchAll(new RegExp(pattern, "g")))
      claims.push((traces) => claim(traces, ...parts));
  };
  const subject = /(?:reads|writes)(?: \d to)? `(\w)`/.exec(reason)?.[1];
  each("`(\\w)` is (?:read as )?(\\d)", (traces, name, bit) =>
    Object.values(traces).some(({ steps }) =>
      steps.some((step) => step.name === `${name}.get` && +step.reply === +bit),
    ),
  );
  each(
    "(\\w)\\.alg(?:, which)? writes (\\d) to `(\\w)`",
    (traces, side, bit, name) => traces[side].count(`${name}.set:${bit}`) > 0,
  );
  each(
    "(\\w)\\.alg(?:, which)? reads `(\\w)`",
    (traces, side, name) => traces[side].count(`${name}.get`) > 0,
  );
  each("(\\w)\\.alg (?:halts|terminates)", (traces, side) => traces[side].outcome === "terminated");
  each("(\\w)\\.alg becomes inactive", (traces, side) => traces[side].outcome === "inaction");
  if (reason.includes("for one write")) return claims;
  each(
    `(\\w)\\.alg (read|write)s \`(\\w)\` ${NUMBER}`,
    (traces, side, verb, name, number) => traces[side].count(`${name}.${METHODS[verb]}`) === numberOf(number),
  );
  each(
    `(\\w)\\.alg (?:does not )?(read|write)s? (?:it|its counterpart \`(\\w)\`)(?:$| only ${NUMBER})`,
    (traces, side, verb, name = subject, number) =>
      traces[side].count(`${name}.${METHODS[verb]}`) === (number ? numberOf(number) : 0),
  );
  return claims;
}

test.each(["sa", "t", "sc", "b", "ct"])(
  "explanations under %s are true, in either order",
  async (relation) => {
    const random = new Random(SEED + relation.charCodeAt(relation.length - 1));
    let explained = 0;
    for (let round = 0; round < PAIRS; round++) {
      const [first, second] = randomPair(random);
      const programs = { p: load(first, { path: "p.alg" }), q: load(second, { path: "q.alg" }) };
      const { reason, difference, verdict } = await check(programs.p, programs.q, { relation });
      if (verdict === "equivalent") continue;
      const context = `${first}\n---\n${second}\n${reason}\n${difference.places.map(({ file, line, message }) => `${file}:${line}: ${message}`).join("\n")}`;
      explained++;
      expect(difference.kind, context).not.toBe("no-matching");
      expect((await check(programs.q, programs.p, { relation })).difference.kind, context).toBe(
        difference.kind,
      );
      if (difference.kind === "early-halt") {
        const texts = { "p.alg": first, "q.alg": second };
        const stops = difference.places.filter(({ file, start }) =>
          /^(halt|abort);.*[^\s}]/s.test(texts[file].slice(start)),
        );
        expect(stops.length, context).toBe(1);
      }
      const runs = INPUTS.map((input) => ({ p: traceOf(programs.p, input), q: traceOf(programs.q, input) }));
      if (reason.includes("no input takes")) {
        expect(
          runs.every(({ p, q }) => p.bits === q.bits),
          context,
        ).toBe(true);
        continue;
      }
      if (!["changed-order", "reused-register"].includes(difference.kind))
        expect(claimsOf(reason), context).not.toEqual([]);
      const visits = difference.places
        .filter(({ message }) => /^(first |then )?(reads|writes|goes past|reuses|overwrites)/.test(message))
        .map(
          ({ file, line, column }) =>
            (traces) =>
              traces[file[0]].steps.some(
                ({ location }) => location.line === line && location.column === column,
              ),
        );
      expect(
        runs.some((traces) => [...claimsOf(reason), ...visits].every((claim) => claim(traces))),
        context,
      ).toBe(true);
    }
    expect(explained).toBeGreaterThan(PAIRS / 3);
  },
);
