import { expect, it } from "vitest";
import { Budget } from "../../../lang/limits/budget.js";
import { AUX, GET, SET_0, SET_1, methodOf, symbolOf } from "../../../runtime/alphabet.js";
import { Lifetimes } from "../../../runtime/function/circuit/lifetimes.js";
import { FIRST_ACTION_NODE } from "../../../runtime/threads/thread.js";
import { Random } from "../../support/random.js";
import { allBits, resultOf } from "./brute-force.js";
import { assign, block, branch, foci, halt, set, skip, threadFrom } from "./programs.js";

/** Many registers, of which most live for a few statements. Some are read before they are written. */
function threadWithTemporaries(random) {
  let registers = 0;
  const statement = (scope, depth) => {
    const operand = () =>
      random.chance(0.01) ? `aux:${1 + random.below(registers + 3)}` : random.pick(scope);
    const output = `out:${1 + random.below(3)}`;
    if (depth === 0)
      return random.chance(0.02) ? halt : assign(output, [operand(), operand()], (x, y) => x ^ y);
    if (random.chance(0.3))
      return branch(operand(), statement(scope, depth - 1), statement(scope, depth - 1));
    const own = `aux:${++registers}`;
    const first = random.chance(0.05)
      ? branch(operand(), set(own, 1), skip)
      : assign(own, [operand(), operand()], (x, y) => x & ~y);
    const inner = [...scope, own, own, own];
    return block([first, statement(inner, depth - 1), statement(inner, random.below(depth))]);
  };
  return threadFrom(block([0, 1, 2, 3, 4].map(() => statement(foci("in", 3), 5))));
}

function isReadFirst({ actions, onTrue, onFalse, root }, symbol) {
  const reached = new Set([root]);
  for (const node of reached) {
    if (node < FIRST_ACTION_NODE) continue;
    const method = methodOf(actions[node]);
    if (symbolOf(actions[node]) === symbol) {
      if (method === GET) return true;
      continue;
    }
    if (method !== SET_0) reached.add(onTrue[node]);
    if (method !== SET_1) reached.add(onFalse[node]);
  }
  return false;
}

it("finds the registers that are read first, and keeps every result when the others are shared", () => {
  const random = new Random(Number(process.env.SEED ?? 1));
  const seen = { readFirst: 0, batches: 0, saved: 0 };
  for (let round = 0; round < 50; round++) {
    const thread = threadWithTemporaries(random);
    const { alphabet } = thread;
    const lifetimes = new Lifetimes(thread, new Budget());
    const auxiliaries = [...lifetimes.mayBeReadFirst.keys()].filter(
      (symbol) => alphabet.kinds[symbol] === AUX,
    );
    const readFirst = auxiliaries.filter((symbol) => isReadFirst(thread, symbol));
    expect(auxiliaries.filter((symbol) => lifetimes.mayBeReadFirst[symbol])).toEqual(readFirst);
    const shared = lifetimes.withSharedTemporaries();
    for (const bits of allBits(3)) {
      const ones = auxiliaries.filter(() => random.chance(0.5)).map((symbol) => alphabet.focusText(symbol));
      expect(resultOf(shared, bits, 3, ones)).toBe(resultOf(thread, bits, 3, ones));
    }
    seen.readFirst += readFirst.length;
    seen.batches += Number(auxiliaries.length > 40);
    seen.saved += thread.root - shared.root;
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(3);
});
