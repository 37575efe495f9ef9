import { expect, it } from "vitest";
import { Budget } from "../../../lang/limits/budget.js";
import { Circuit } from "../../../runtime/function/circuit/circuit.js";
import { coneOf } from "../../../runtime/function/circuit/cone.js";
import { translate } from "../../../runtime/function/circuit/translate.js";
import { sideOf } from "../../../runtime/function/sides.js";
import { Random } from "../../support/random.js";
import { resultOf } from "./brute-force.js";
import { abort, assign, block, branch, foci, halt, set, skip, threadFrom, when } from "./programs.js";

function translated(thread) {
  const [circuit, side] = [new Circuit(), sideOf(thread)];
  return { circuit, shared: side.shared, ...translate(circuit, side, new Budget()) };
}

function evaluator({ circuit, shared }, ones) {
  const values = [0];
  const valueOf = (literal) => values[literal >> 1] ^ (literal & 1);
  for (let node = 1; node < circuit.size; node++) {
    if (circuit.isGate(node)) {
      const [left, right] = [valueOf(circuit.left(node)), valueOf(circuit.right(node))];
      values.push(circuit.isXor(node) ? left ^ right : left & right);
    } else values.push(Number(ones.includes(shared.focusText(circuit.nameOf(node)))));
  }
  return valueOf;
}

/** Hundreds of steps that nest deeply, jump anywhere and write few registers many times. */
function tangledThread(random, inputs, auxiliaries) {
  const pick = () =>
    assign(
      random.pick([...auxiliaries, "out:1", "out:2"]),
      [random.pick([...inputs, ...auxiliaries])],
      (x) => x,
    );
  const [farJumps, reach] = [random.pick([0, 0.05, 0.5]), random.pick([3, 8, 400])];
  const tangle = (make, end) => {
    const places = [end];
    for (let step = 0; step < 200; step++) {
      const near = places.at(-1 - random.below(Math.min(places.length, reach)));
      const other = () => (random.chance(farJumps) ? pick()(make, end) : near);
      const test = branch(
        random.pick(random.chance(0.8) ? inputs : auxiliaries),
        skip,
        random.chance(0.01) ? abort : other,
      );
      places.push((random.chance(0.5) ? pick() : test)(make, places.at(-1)));
    }
    return places.at(-1);
  };
  return threadFrom(block([branch(inputs[0], tangle, tangle), pick(), tangle]));
}

it("agrees with runs of large tangled threads", () => {
  const random = new Random(Number(process.env.SEED ?? 1));
  const inputs = foci("in", 60);
  for (let round = 0; round < 60; round++) {
    const auxiliaries = foci("aux", random.pick([1, 2, 12]));
    const thread = tangledThread(random, inputs, auxiliaries);
    const translation = translated(thread);
    const { result, dependence, shared } = translation;
    const outputs = new Map(
      [...result.outputs].map(([symbol, literal]) => [shared.focusText(symbol), literal]),
    );
    for (let run = 0; run < 30; run++) {
      const density = random.pick([0.5, 0.9, 0.98]);
      const ones = inputs.filter(() => random.chance(density));
      const auxOnes = auxiliaries.filter(() => random.chance(0.5));
      const bits = inputs.map((focus) => Number(ones.includes(focus))).join("");
      const valueOf = evaluator(translation, [...ones, ...auxOnes]);
      const computed = foci("out", 2)
        .map((focus) => valueOf(outputs.get(focus) ?? 0))
        .join("");
      expect(valueOf(result.terminates) ? computed : undefined).toBe(resultOf(thread, bits, 2));
      expect(dependence.some(valueOf)).toBe(resultOf(thread, bits, 2) !== resultOf(thread, bits, 2, auxOnes));
    }
  }
});

it("gives each gate of two operands at most one gate, in either order of the reads", () => {
  for (let table = 0; table < 16; table++) {
    const rule = (x, y) => (table >> (2 * x + y)) & 1;
    const swapped = assign("out:2", ["in:2", "in:1"], (y, x) => 1 - rule(x, y));
    const { circuit, result } = translated(
      threadFrom(block([assign("out:1", ["in:1", "in:2"], rule), swapped])),
    );
    const [direct, negated] = result.outputs.values();
    expect(negated).toBe(direct ^ 1);
    expect(coneOf(circuit, [direct], new Budget()).circuit.size).toBeLessThanOrEqual(4);
  }
});

const COUNT = 3000;
const inputs = foci("in", COUNT);
const copy = (to, from) => assign(to, [from], (x) => x);
const toggle = assign("aux:1", ["aux:1"], (x) => 1 - x);
const nested = (level) => (make, end) =>
  inputs.reduceRight((inner, focus, i) => level(focus, i, () => inner)(make, end), end);

it.each([
  [
    "nested tests",
    nested((focus, i, inner) => branch(focus, block([set(`out:${i + 1}`, 1), toggle, inner]))),
  ],
  [
    "a chain of else-if",
    nested((focus, i, inner) => branch(focus, block([toggle, set(`out:${i + 1}`, 1)]), inner)),
  ],
  [
    "conditional updates",
    block(inputs.map((focus, i) => branch(focus, block([toggle, copy(`out:${i + 1}`, "aux:1")])))),
  ],
  [
    "early halts",
    block(inputs.map((focus, i) => branch(focus, block([toggle, copy(`out:${i + 1}`, "aux:1"), halt])))),
  ],
  [
    "a long condition",
    when(
      inputs,
      inputs.map(() => 1),
      block(inputs.map((focus, i) => copy(`out:${i + 1}`, focus))),
    ),
  ],
])("makes a circuit of near-linear size for %s", (_, body) => {
  const { circuit, dependence } = translated(
    threadFrom(block([set("aux:1", 0), body, copy("out:1", "aux:1")])),
  );
  expect(dependence).toEqual([]);
  expect(circuit.size).toBeLessThan(30 * COUNT);
});
