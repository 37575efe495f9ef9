// Small random programs in pairs that are nearly the same, so that either verdict is common.

import { range } from "./shapes.js";
import { ABORT, HALT, branch, interleaved, set, shuffled } from "./statements.js";

/** At most `room.left` actions, so that the paths can be listed. */
export function randomStatements(random, foci, room, length) {
  const statements = [];
  while (statements.length < length && room.left-- > 0) {
    const focus = random.pick(foci);
    const methods = { in: ["get"], aux: ["get", "get", "set:0", "set:1"], out: ["set:1", "set:1", "set:0"] };
    const method = random.pick(methods[focus.split(":")[0]]);
    const arm = () => {
      if (method !== "get" && random.chance(0.9)) return [];
      return random.chance(0.04)
        ? [random.pick([HALT, ABORT])]
        : randomStatements(random, foci, room, random.below(3));
    };
    statements.push({ focus, method, yes: arm(), no: arm() });
  }
  return statements;
}

/** Exchanges two neighbours somewhere, which may or may not change the algorithm. */
export function perturbed(statements, random) {
  const index = random.below(statements.length);
  const statement = statements[index];
  if (statement?.yes?.length > 1 && random.chance(0.5))
    return statements.with(index, { ...statement, yes: perturbed(statement.yes, random) });
  return index === 0 ? statements : statements.with(index, statements[index - 1]).with(index - 1, statement);
}

/** Guards of their own around one body or two, which commute only if the bodies do. */
function guardedBodies(random, count) {
  const body = () =>
    random.pick([
      [set("aux:1", 0), set("aux:1", 1)],
      [branch("aux:1", [set("out:1", 1)])],
      [branch("aux:1", [], [set("aux:1", 1)])],
    ]);
  const usual = body();
  return range(count, (index) => branch(`in:${index + 1}`, random.chance(0.8) ? usual : body()));
}

export function randomPair(random, foci, actions) {
  // The literal closure of these would be too large.
  if (actions > 4 && random.chance(0.15)) {
    const statements = guardedBodies(random, 4);
    return [statements, random.shuffled(statements)].map((list) => [...list, set("out:1", 0)]);
  }
  const original = randomStatements(random, foci, { left: actions }, 6);
  let other = original;
  for (let round = random.below(4); round > 0; round--) other = shuffled(perturbed(other, random), random);
  return [original, other].map((statements) => interleaved(statements, random, 0.3));
}
