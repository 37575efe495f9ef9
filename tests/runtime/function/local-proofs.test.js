// Local proofs and sweeping against truth tables, on sums that are wide enough for decision diagrams.

import { expect, test } from "vitest";
import { Budget } from "../../../lang/limits/budget.js";
import { Circuit, FALSE, TRUE } from "../../../runtime/function/circuit/circuit.js";
import { LocalProver } from "../../../runtime/function/search/local.js";
import { search } from "../../../runtime/function/search/search.js";
import { Random, SEED } from "../../support/random.js";
import { range } from "../../support/shapes.js";
import { only } from "./brute-force.js";

const ROUNDS = Number(process.env.ROUNDS ?? 30);
const [WIDTH, VARIABLES] = [6, 18];
const WORDS = 2 ** VARIABLES / 32;

const COLUMNS = range(VARIABLES, (variable) => {
  const column = new Int32Array(WORDS);
  for (let input = 0; input < 2 ** VARIABLES; input++)
    column[input >> 5] |= ((input >> variable) & 1) << input;
  return column;
});

/** Gives the truth table of any literal. */
function tablesOf(circuit) {
  const tables = [new Int32Array(WORDS)];
  for (let node = 1; node < circuit.size; node++) {
    if (!circuit.isGate(node)) {
      tables.push(COLUMNS[circuit.nameOf(node)]);
      continue;
    }
    const [left, right, isAnd] = [circuit.left(node), circuit.right(node), circuit.isAnd(node)];
    const table = (tables[node] = new Int32Array(WORDS));
    for (let word = 0; word < WORDS; word++) {
      const x = tables[left >> 1][word] ^ -(left & 1);
      const y = tables[right >> 1][word] ^ -(right & 1);
      table[word] = isAnd ? x & y : x ^ y;
    }
  }
  return (literal) => tables[literal >> 1].map((word) => word ^ -(literal & 1));
}

/** One sum of three words in two orders. In the second, a carry may be wrong on a few inputs. */
function randomSums(random) {
  const circuit = new Circuit();
  const [and, xor] = [(x, y) => circuit.and(x, y), (x, y) => circuit.xor(x, y)];
  const inputs = range(VARIABLES, (name) => circuit.variable(name));
  const someInput = () => random.pick(inputs) ^ random.below(2);
  const bits = inputs.map((own) => (random.chance(0.2) ? random.pick([and, xor])(own, someInput()) : own));
  const words = range(3, (at) => bits.slice(at * WIDTH, (at + 1) * WIDTH));
  const rarely = () =>
    random
      .shuffled(inputs)
      .slice(random.below(6))
      .reduce((all, own) => and(all, own ^ random.below(2)), TRUE);
  const sum = (xs, ys, faultyBit) => {
    let carry = FALSE;
    return xs.map((x, at) => {
      if (at === faultyBit) carry = xor(carry, rarely());
      const [y, before] = [ys[at], carry];
      carry = random.chance(0.5)
        ? xor(and(x, y), and(before, xor(x, y)))
        : xor(x, and(xor(x, y), xor(x, before)));
      return xor(xor(x, y), before);
    });
  };
  const own = sum(sum(words[0], words[1]), words[2]);
  const seam = circuit.size;
  const other = sum(sum(words[0], words[2], random.below(2 * WIDTH)), words[1]);
  return { circuit, seam, own, other, roots: own.map((bit, at) => xor(bit, other[at])) };
}

test("what is proved holds on every input, and what is found makes a root true", async () => {
  const random = new Random(SEED);
  const tally = { widest: 0, different: 0 };
  for (let round = 0; round < ROUNDS; round++) {
    const { circuit, seam, own, other, roots } = randomSums(random);
    const tables = roots.map(tablesOf(circuit));
    const agrees = tables.map((table) => table.every((word) => word === 0));
    const prover = new LocalProver(circuit, circuit.size, new Budget());
    own.forEach((bit, at) => {
      expect(prover.prove(bit, other[at] ^ 1, true), `round ${round}`).toBe(false);
      if (!prover.prove(bit, other[at], true)) return;
      expect(agrees[at], `round ${round}`).toBe(true);
      if (at === WIDTH - 1) tally.widest++;
    });
    if (agrees.includes(false)) tally.different++;
    for (const stage of ["windows", "sweeping", "diagrams", "enumeration"]) {
      const { status, ones } = await search(
        () => ({ circuit, seam, roots }),
        new Budget(),
        only(stage, "solver"),
      );
      expect(status, `${stage}, round ${round}`).toBe(agrees.includes(false) ? "found" : "none");
      const input = ones?.reduce((all, name) => all | (1 << name), 0);
      if (ones)
        expect(
          tables.some((table) => (table[input >> 5] >>> input) & 1),
          stage,
        ).toBe(true);
    }
  }
  expect(Math.min(tally.widest, tally.different)).toBeGreaterThan(ROUNDS / 6);
});
