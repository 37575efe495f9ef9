import fc from "fast-check";
import { expect, test } from "vitest";
import { Budget } from "../../../lang/limits/budget.js";
import {
  apply,
  booleanRegister,
  compose,
  depth,
  extract,
  family,
  trackingUse,
  use,
} from "../../../runtime/algebra.js";
import { runSequence, runThread } from "../../../runtime/services/run.js";
import { sequenceOf, sequenceTexts, threadOf } from "../../support/sequences.js";

const bits = fc.array(fc.nat(1), { minLength: 2, maxLength: 2 });
const registers = (kind, contents) =>
  family(Object.fromEntries(contents.map((bit, index) => [`${kind}:${index + 1}`, booleanRegister(bit)])));

test("both runners give what use, apply and tracking use give", () => {
  const texts = sequenceTexts().filter((text) => threadOf(text).finite);
  fc.assert(
    fc.property(texts, bits, bits, (text, inputs, aux) => {
      const [read, written] = [
        compose(registers("in", inputs), registers("aux", aux)),
        registers("out", [0, 0]),
      ];
      const left = apply(use(extract(text), read), written);
      const trace = trackingUse(trackingUse(extract(text), read), written);
      for (const [runner, program] of [
        [runThread, threadOf(text)],
        [runSequence, sequenceOf(text)],
      ]) {
        const { alphabet } = program;
        const steps = [];
        const onStep = (action, reply) => steps.push(`${alphabet.actionText(action)}@${Number(reply)}`);
        const options = {
          inputs,
          outputCount: 2,
          aux: (symbol) => aux[alphabet.numbers[symbol] - 1],
          onStep,
        };
        const run = runner(program, options, new Budget());
        expect(run.outcome === "terminated" ? registers("out", [...run.outputs]) : family()).toEqual(left);
        expect(run.steps).toBe(depth(trace));
        expect(steps).toEqual(String(trace).match(/\S+@./g) ?? []);
      }
    }),
    { numRuns: 400 },
  );
});

test("a sequence's run names the very instructions, and the first read of an unwritten register", () => {
  const text = "aux:1.set:1; +aux:1.get; #2; #3; aux:2.get; !; aux:2.get; !";
  const origins = [];
  const onStep = (_action, _reply, origin) => origins.push(origin);
  const run = runSequence(sequenceOf(text), { inputs: [], outputCount: 0, onStep }, new Budget());
  expect(origins).toEqual([0, text.indexOf("+"), text.indexOf("aux:2")]);
  expect(run.unwrittenRead.origin).toBe(text.indexOf("aux:2"));
});

test.each([
  ["in:2.get; !", 1, "can process `in:2.get`"],
  ["out:2.set:1; !", 1, "can process `out:2.set:1`"],
  ["a; !", 1, "can process `a`"],
  ["!", 2 ** 40, "limit"],
])("%s is refused", (text, outputCount, message) => {
  expect(() => runSequence(sequenceOf(text), { inputs: [0], outputCount }, new Budget())).toThrow(message);
});
