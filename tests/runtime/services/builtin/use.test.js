import { expect, test } from "vitest";
import { Budget, OutOfTime } from "../../../../lang/limits/budget.js";
import { familyOf } from "../../../../runtime/services/builtin/family.js";
import { useBuiltin } from "../../../../runtime/services/builtin/use.js";
import { use } from "../../../../runtime/services/use.js";
import { extract } from "../../../../runtime/threads/extract.js";
import { behaveAlike, readText, threadOf } from "../../../support/compiling.js";
import { Random, SEED } from "../../../support/random.js";

const stack = (focus, size, max) => ({ focus, kind: "stack", bounds: { size, max } });
const COUNTER = [stack("n", 1, 10 ** 12)];
const used = (text, services, budget = new Budget(), spanOf) =>
  useBuiltin(readText(text).sequence, services, budget, spanOf);

test("the fast use agrees with the general one on random sequences, finite or not", () => {
  const random = new Random(SEED);
  const methods = ["push:0", "push:1", "push:2", "pop", "test", "topeq:1", "add:1", "sub", "pick:1", "put:0"];
  const action = () =>
    random.chance(0.65)
      ? `${random.pick(["s", "s", "t", "u"])}.${random.chance(0.02) ? "fly" : random.pick(methods)}`
      : random.pick(["in:1.get", "aux:1.set:1", "a", "other.pop"]);
  const instruction = () =>
    random.chance(0.8) ? random.pick(["", "+", "-"]) + action() : random.pick(["!", "#2", "#3", "#7", "#11"]);
  const part = () => Array.from({ length: 1 + random.below(9) }, instruction).join(";");
  let infinite = 0;
  for (let round = 0; round < 500; round++) {
    const text = random.chance(0.2) ? part() : `${part()}; (${part()})*`;
    const services = [stack("s", 3, 2), stack("t", 1, 3), stack("u", 2, 1)].slice(0, 1 + random.below(3));
    const general = use(extract(readText(text).sequence, new Budget()), familyOf(services), new Budget());
    const fast = used(text, services);
    expect(behaveAlike(fast, general), text).toBe(true);
    expect(fast.finite, text).toBe(general.finite);
    infinite += !fast.finite;
  }
  expect(infinite).toBeGreaterThan(50);
});

test.each([
  ["a long silent run that ends", "n.push:0; (n.add:1; -n.toplt:50000; !)*", "a; !"],
  ["a silent cycle of a long period", "n.push:0; (n.add:1; n.mod:50000)*", "a; #0"],
  ["a silent cycle after a long run", "n.push:50000; (n.sub:1)*", "a; #0"],
])("%s", (_, text, expected) => {
  expect(behaveAlike(used(`a; ${text}`, COUNTER), threadOf(readText(expected)))).toBe(true);
});

test.each([
  ["n.push:0; (-n.add:1; !)*", { steps: 10_000 }, "--max-steps"],
  ["n.push:0; (a; -n.add:1; !)*", { states: 10_000 }, "--max-states"],
])("%s passes a limit, at a place", (text, limits, flag) => {
  const spanOf = (start) => ({ source: { path: "main.pga", text }, start, end: start + 1 });
  const diagnostics = [
    expect.objectContaining({ hint: `raise the limit with ${flag}`, span: expect.any(Object) }),
  ];
  expect(() => used(text, COUNTER, new Budget({ limits }), spanOf)).toThrow(
    expect.objectContaining({ diagnostics }),
  );
});

test("a silent run looks at the clock", () => {
  let looks = 0;
  const onProgress = (phase) => {
    if (++looks > 10) throw new OutOfTime(phase);
  };
  expect(() => used("n.push:0; (-n.add:1; !)*", COUNTER, new Budget({ onProgress }))).toThrow(
    "time ran out while using the services",
  );
});
