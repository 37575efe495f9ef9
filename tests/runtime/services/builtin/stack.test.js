import { expect, test } from "vitest";
import { familyOf } from "../../../../runtime/services/builtin/family.js";
import { OPERATION_NAMES, PlainStack } from "../../../oracle/stack.js";
import { Random, SEED } from "../../../support/random.js";

const stackWith = (bounds) => familyOf([{ focus: "s", kind: "stack", bounds }]).get("s");
const after = (service, methods) => methods.reduce((state, method) => state.derive(method), service);

const LARGE = [29n, 30n, 31n, 32n, 52n, 53n, 54n].flatMap((k) => [k, 2n ** k - 1n, 2n ** k, 2n ** k + 1n]);
const UNKNOWN = [
  "push",
  "pop:1",
  "get",
  "test:0",
  "cut:1",
  "add:1:2",
  "push:-1",
  "push:x",
  "constructor",
  "",
];

function randomMethod(random) {
  const number = () => (random.chance(0.7) ? random.below(4) : random.pick([...LARGE, 10n ** 400n]));
  return random.pick([
    ...Array(4).fill(() => `push:${number()}`),
    () => random.pick(["pop", "test", `cut:${number()}:${number()}`]),
    () => `${random.pick(["drop", "topeq", "toplt", "pick", "put"])}:${number()}`,
    () => random.pick(OPERATION_NAMES),
    () => `${random.pick(OPERATION_NAMES)}:${number()}`,
  ])();
}

test("a stack replies and changes as its documentation says, and equal contents have equal keys", () => {
  const random = new Random(SEED);
  for (let round = 0; round < 250; round++) {
    const bounds = { size: random.below(7), ...(random.chance(0.3) && { max: random.below(4) }) };
    const plain = new PlainStack(bounds);
    const empty = stackWith(bounds);
    let service = empty;
    for (let step = 0; step < 50; step++) {
      const method = randomMethod(random);
      const context = `${method} on ${plain.cells.join()}`;
      expect(service.reply(method), context).toBe(plain.perform(method));
      service = service.derive(method);
      const pushes = plain.cells.toReversed().map((cell) => `push:${cell}`);
      expect(service.key, context).toBe(after(empty, pushes).key);
    }
  }
});

test("different contents have different keys", () => {
  const empty = stackWith({ size: 2 });
  const contents = [[], [0], [1], [0, 0], [0, 1], [1, 0], [2 ** 31], [2 ** 32], [2 ** 32 + 1]];
  const keys = contents.map(
    (cells) =>
      after(
        empty,
        cells.map((cell) => `push:${cell}`),
      ).key,
  );
  expect(new Set(keys).size).toBe(contents.length);
});

test.each(UNKNOWN)("a stack cannot process %j, nor anything after it", (method) => {
  const service = stackWith({ size: 3 }).derive("push:1");
  expect(new PlainStack({ size: 3 }).perform(method)).toBe("cannot-process");
  expect(service.reply(method)).toBe("cannot-process");
  expect(service.derive(method).reply("pop")).toBe("cannot-process");
});

test.each([
  [[{ kind: "queue", bounds: { size: 1 } }], "unknown kind `queue`"],
  [[{ bounds: {} }], "lacks its bound `size`"],
  [[{ bounds: { size: 1, depth: 2 } }], "unknown bound `depth`"],
  [[{ bounds: { size: 2 ** 53 } }], "must be a natural"],
  [[{ bounds: { size: 1 } }, { bounds: { size: 2 } }], "declared twice"],
])("the declarations %j are refused", (declarations, message) => {
  expect(() => familyOf(declarations.map((each) => ({ focus: "s", kind: "stack", ...each })))).toThrow(
    message,
  );
});
